package format_test

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"knapipe/format"
)

// The files in testdata/v1 are version 1 as released. Never write them again:
// if this test fails, streams that people have saved no longer mean the same.

func savedStreams(t testing.TB) map[string][]byte {
	t.Helper()
	streams := map[string][]byte{}
	for name := range savedValues() {
		for _, file := range []string{name + ".kn", name + ".jsonl"} {
			stream, err := os.ReadFile(filepath.Join("testdata", "v1", file))
			if err != nil {
				t.Fatal(err)
			}
			streams[file] = stream
		}
	}
	return streams
}

// savedValues takes one instance through the stages. Its first profit is too large
// for a JSON number.
func savedValues() map[string][]any {
	const gold = 1 << 60
	units := format.Units{ProfitDecimals: 1, WeightDecimals: 2}
	origin := &format.Origin{Divisor: 5, Item: []int32{0, 3, 1, 2, 4, 5, 6, 7, format.TakeNone, format.TakeAll}, Instance: format.Instance{
		Name: "hike", Goal: format.AtMost, Capacity: 300, Units: units,
		Names: []string{"gold", "stove", "rope", "tent", "café", "map", "mug", "pot", "anvil", "air"},
		Items: format.Items{
			Profit: []int64{gold, 120, 60, 100, 70, 30, 9, 8, 5, 1},
			Weight: []int64{5, 150, 50, 100, 140, 75, 35, 40, 900, 0},
			Count:  []int64{1, 1, 1, 1, 1, 2, 1, 1, 1, 3},
		}}}
	items := format.Items{
		Profit: []int64{gold, 60, 100, 120, 70, 30, 9, 8},
		Weight: []int64{1, 10, 20, 30, 28, 15, 7, 8},
		Count:  []int64{1, 1, 1, 1, 1, 2, 1, 1},
	}
	history := []format.Step{{Stage: "sort", Rule: "merged", Items: 8, Copies: 9}}
	sorted := &format.Sorted{Name: "hike", Axis: format.WeightAxis, Capacity: 60, Items: items, Break: 3, History: history}
	reduced := &format.Reduced{Name: "hike", Axis: format.WeightAxis, Capacity: 59, Break: 2, History: history,
		Items:     format.Items{Profit: items.Profit[1:], Weight: items.Weight[1:], Count: items.Count[1:]},
		Item:      []int64{1, 2, 3, 4, 5, 6, 7},
		Fixed:     format.Selection{Prefix: 1, Profit: gold, Weight: 1},
		Incumbent: format.Selection{Prefix: 3, Item: []int64{5}, Count: []int64{1}, Profit: gold + 190, Weight: 46}}
	partitioned := &format.Partitioned{Reduced: *reduced, Parts: []format.Part{
		{Runs: []int64{0, 4, 5, 6}, Delta: 55, Bound: "weight", Bounds: []format.Bound{{Name: "paper", Delta: 1<<63 - 1}, {Name: "weight", Delta: 55}}},
		{Runs: []int64{1, 2, 3}, Delta: 78}}}
	solved := &format.Solved{Name: "hike", Status: format.Optimal, Bound: gold + 230, Reason: "table", Cells: 400, History: history,
		Solution: format.Selection{Prefix: 3, Item: []int64{4}, Count: []int64{1}, Profit: gold + 230, Weight: 59}}
	answer := &format.Answer{Name: "hike", Goal: format.AtMost, Status: format.Optimal, Capacity: 300, Units: units,
		Profit: gold + 233, Weight: 295, Bound: gold + 233, Count: []int64{1, 0, 1, 1, 1, 0, 0, 0, 0, 3}}
	end := &format.End{}
	return map[string][]any{
		"sorted":      {origin, sorted, end},
		"reduced":     {origin, reduced, end},
		"partitioned": {origin, partitioned, end},
		"solved":      {origin, solved, answer, end},
		"error":       {&format.Failure{Stage: "kn-sort", Message: "lost.txt: no such file or directory", Printed: true}, end},
	}
}

func TestSavedStreamsKeepTheirMeaning(t *testing.T) {
	streams := savedStreams(t)
	for name, want := range savedValues() {
		for file, newEncoder := range map[string]string{name + ".kn": "msgpack", name + ".jsonl": "json"} {
			if got, err := decodeAll(bytes.NewReader(streams[file])); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%s holds %+v, %v", file, got, err)
			}
			if got := encodeAll(t, encoders[newEncoder], want...); !bytes.Equal(got, streams[file]) {
				t.Errorf("%s is now written as %q", file, got)
			}
		}
	}
}

// The files in testdata/v2 are version 2 as released, and are never written again either.
func TestSavedConditionsKeepTheirMeaning(t *testing.T) {
	hike := &format.Origin{Divisor: 2, Item: []int32{format.TakeNone, 2, 0, 1, 4},
		Lift: &format.Lift{Copies: 5, Weight: 30, Profit: 2390, Bonus: 77, Filler: 3},
		Instance: format.Instance{
			Name: "hike.csv", Goal: format.Exact, Capacity: 60, Units: format.Units{ProfitDecimals: 1, WeightDecimals: 1},
			Names:    []string{"tent", "water", "stove", "mix", "rope"},
			Items:    format.Items{Profit: []int64{95, 35, 45, 12, 20}, Weight: []int64{24, 10, 6, 2, 8}, Count: []int64{1, 3, 1, 4, 2}},
			Required: []int64{1, 0, 0, 1, 0}, Chosen: &format.Range{Min: 4, Max: 7}}}
	large := &format.Origin{Divisor: 1, Item: []int32{3, 0, 2, 1}, Relaxed: true,
		Lift: &format.Lift{Copies: 2, Weight: 1e12 + 14, Profit: 208597000002920626, Bonus: 208616, Filler: format.TakeNone},
		Instance: format.Instance{Name: "large.txt", Goal: format.Exact, Capacity: 9e12 + 7, Chosen: &format.Range{Min: 2, Max: 2},
			Items: format.Items{Profit: []int64{1e12, 9e12, 1e12 + 1, 7e12}, Weight: []int64{4e12, 4e12 + 1, 5e12 + 7, 3e12}}}}
	for name, want := range map[string]*format.Origin{"sorted": hike, "reduced": hike, "partitioned": hike, "solved": hike, "relaxed": large} {
		for file, encoding := range map[string]string{name + ".kn": "msgpack", name + ".jsonl": "json"} {
			stream, err := os.ReadFile(filepath.Join("testdata", "v2", file))
			if err != nil {
				t.Fatal(err)
			}
			got, err := decodeAll(bytes.NewReader(stream))
			if err != nil || !reflect.DeepEqual(got[0], want) {
				t.Fatalf("%s holds %+v, %v", file, got, err)
			}
			if again := encodeAll(t, encoders[encoding], want); !bytes.HasPrefix(stream, again) {
				t.Errorf("the origin of %s is now written as %q", file, again)
			}
		}
	}
}

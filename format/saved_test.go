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

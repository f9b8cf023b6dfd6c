package inspect

import (
	"bytes"
	"io"
	"math"
	"regexp"
	"strconv"
	"testing"

	"knapipe/cmd/internal/audit"
	"knapipe/cmd/internal/filter"
	"knapipe/format"
	"knapipe/stages/combine"
	"knapipe/stages/partition"
	"knapipe/stages/reduce"
	"knapipe/stages/sort"
)

// streams returns sound streams of JSON lines, with each main kind and goal, and with groups.
func streams(tb testing.TB) (all [][]byte) {
	must := func(err error) {
		if err != nil {
			tb.Fatal(err)
		}
	}
	for i, goal := range []format.Goal{format.AtMost, format.Exact, format.AtLeast, format.AtMost} {
		items := format.Items{Profit: []int64{6, 10, 12, -1}, Weight: []int64{2, 4, 6, -2}, Count: []int64{1, 2, 3, 1}}
		in, reducing, cutting := &format.Instance{Goal: goal, Capacity: 12, Items: items}, reduce.Options{Paper: true}, partition.Options{Strategy: partition.Single}
		if i == 3 {
			in.Capacity, reducing, cutting = 9, reduce.Options{Incumbent: reduce.Greedy}, partition.Options{}
			in.Groups = &format.Groups{Of: []int32{0, 0, 1, 1}, Names: []string{"a", "b"}, Quota: []format.Range{{Min: 1, Max: 2}, {Max: 2}}}
		}
		origin, sorted, err := sort.Run(tb.Context(), in, sort.Options{})
		must(err)
		reduced, err := reduce.Run(tb.Context(), sorted, reducing)
		must(err)
		parted, err := partition.Run(tb.Context(), reduced, cutting)
		must(err)
		solved, err := combine.Run(tb.Context(), parted, combine.Options{})
		must(err)
		answer, err := origin.Answer(solved)
		must(err)
		for _, records := range [][]any{{origin, sorted}, {origin, parted}, {origin, solved, answer}} {
			var stream bytes.Buffer
			out := format.NewJSONEncoder(&stream)
			for _, record := range append(records, &format.End{}) {
				must(out.Encode(record))
			}
			all = append(all, stream.Bytes())
		}
	}
	return all
}

// survive runs kn-check and kn-inspect on a stream. Neither may panic, and what
// the first passes, the second can show.
func survive(t *testing.T, stream []byte) (checked bool) {
	auditor, out := audit.Auditor{Deep: true, States: 10_000}, filter.NewOutput("kn-check", io.Discard, io.Discard)
	checked = filter.Pass(t.Context(), bytes.NewReader(stream), out, auditor.Handle) == nil && out.Close() == nil
	for _, options := range []Options{{Parts: true}, {LP: true}, {HTML: "-"}} {
		var stderr bytes.Buffer
		in := New(options, io.Discard, &stderr)
		if err := in.Close(in.Read(t.Context(), bytes.NewReader(stream))); checked && in.instances > 0 && err != nil {
			t.Errorf("%s\npasses the check, but with %+v: %s", stream, options, &stderr)
		}
	}
	return checked
}

var integers = regexp.MustCompile(`-?\d+`)

// alter replaces the nth integer of a stream.
func alter(stream []byte, n int, value int64) []byte {
	places := integers.FindAllIndex(stream, -1)
	at, text := places[n%len(places)], strconv.FormatInt(value, 10)
	if value != int64(int32(value)) {
		text = strconv.Quote(text)
	}
	return bytes.Join([][]byte{stream[:at[0]], stream[at[1]:]}, []byte(text))
}

func TestEveryAlteredNumberIsSurvived(t *testing.T) {
	for _, stream := range streams(t) {
		if !survive(t, stream) {
			t.Errorf("a sound stream fails the check:\n%s", stream)
		}
		for n := range integers.FindAllIndex(stream, -1) {
			for _, value := range []int64{math.MinInt64, 0, 9, math.MaxInt64} {
				survive(t, alter(stream, n, value))
			}
		}
	}
}

func FuzzStream(f *testing.F) {
	for _, stream := range streams(f) {
		f.Add(stream)
	}
	f.Fuzz(func(t *testing.T, stream []byte) { survive(t, stream) })
}

// Changing several numbers gets past the parser, where changing bytes rarely does.
func FuzzNumbers(f *testing.F) {
	sound := streams(f)
	for i := range sound {
		f.Add(uint8(i), []byte{9, 3, 20, 200})
	}
	f.Fuzz(func(t *testing.T, which uint8, edits []byte) {
		stream := sound[int(which)%len(sound)]
		for i := 0; i+1 < min(len(edits), 16); i += 2 {
			value := int64(edits[i+1]) - 2
			if value >= 190 {
				value = 1<<(value-190) - 1
			}
			stream = alter(stream, int(edits[i]), value)
		}
		survive(t, stream)
	})
}

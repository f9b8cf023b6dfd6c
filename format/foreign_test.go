package format_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/vmihailenco/msgpack/v5"

	"knapipe/format"
)

// The tests here stand for other programs, which write what this package would not.

func marshal(t *testing.T, records ...map[string]any) []byte {
	t.Helper()
	var stream bytes.Buffer
	encoder := msgpack.NewEncoder(&stream).SetSortMapKeys(true)
	for _, record := range append(records, map[string]any{"kn": 1, "kind": "end"}) {
		if err := encoder.Encode(record); err != nil {
			t.Fatal(err)
		}
	}
	return stream.Bytes()
}

func TestRecordsOfOtherWritersAreRead(t *testing.T) {
	stream := marshal(t, map[string]any{
		"kn": uint64(1), "kind": "sorted", "axis": "weight", "capacity": 50.0, "break": int8(1), "taken": 0, "name": nil,
		"profit": []int64{9, 8, 7, 6, 5, 4, 3, 2, 1}, "weight": []byte{2, 0xfe, 0xff, 0, 1}, "count": []byte{8},
		"unknown": map[int]any{1: []any{time.Unix(0, 0)}},
	})
	want := &format.Sorted{Axis: format.WeightAxis, Capacity: 50, Break: 1,
		Items: format.Items{Profit: []int64{9, 8, 7, 6, 5, 4, 3, 2, 1}, Weight: []int64{-2, 256}}}
	if got, err := decodeAll(bytes.NewReader(stream)); err != nil || !reflect.DeepEqual(got[0], want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

// jsonPartitioned has empty columns as Go writes them, and room for more keys.
const jsonPartitioned = `{"kn":1,"kind":"partitioned","axis":"weight","capacity":5,"break":0,` +
	`"profit":null,"weight":null,"count":null,"item":null,` +
	`"fixed":{"prefix":0,"item":null,"count":null,"profit":0,"weight":0},` +
	`"incumbent":{"prefix":0,"item":null,"count":null,"profit":0,"weight":0},%s}` + jsonEnd

func TestWhatOnlyInformsNeverFailsAStream(t *testing.T) {
	bounds := func(all ...format.Bound) []format.Part { return []format.Part{{Delta: 1, Bounds: all}} }
	for keys, want := range map[string][]format.Part{
		`"parts":null`: nil,
		`"parts":[],"mine":[123456789012345678901234567890,9007199254740993,1e999]`: nil,
		`"parts":[],"name":7,"history":[7],"gap":"wide"`:                            nil,
		`"parts":[],"history":{},"name":"a","name":"b"`:                             nil,
		`"parts":[{"runs":null,"delta":1,"bound":[],"bounds":3}]`:                   bounds(),
		`"parts":[{"runs":[],"delta":1,"bounds":{"mine":null,"word":"x","a":2.6}}]`: bounds(format.Bound{Name: "a", Delta: 3}),
		`"parts":[{"runs":[],"delta":1,"bounds":{"a":9223372036854775808,"b":1e17}}]`: bounds(
			format.Bound{Name: "a", Delta: math.MaxInt64}, format.Bound{Name: "b", Delta: 1e17}),
	} {
		got, err := decodeAll(strings.NewReader(fmt.Sprintf(jsonPartitioned, keys)))
		record := &format.Partitioned{Reduced: format.Reduced{Axis: format.WeightAxis, Capacity: 5}, Parts: want}
		if err != nil || !reflect.DeepEqual(got[0], record) {
			t.Errorf("%s: got %+v, %v", keys, got, err)
		}
	}
}

func TestAFaultThatInformsHidesNoOther(t *testing.T) {
	_, err := decodeAll(strings.NewReader(fmt.Sprintf(jsonPartitioned, `"parts":[{"runs":[],"delta":1e17,"bounds":3}]`)))
	if err == nil || !strings.Contains(err.Error(), "parts[0].delta: 1e+17 may have been rounded") {
		t.Errorf("got %v", err)
	}
}

func TestUnknownRecordsSurviveCopiesAndJSON(t *testing.T) {
	stream := marshal(t, map[string]any{
		"kn": 1, "kind": "note", "text": "é\"\\\n\x00", "stray": "\xff", "digits": "9007199254740993",
		"profit": []byte{1, 2, 3}, "wide": int64(math.MinInt64), "wider": uint64(math.MaxUint64),
		"floats": []any{2.0, -0.5, 1e300, math.Inf(1)}, "time": time.Unix(7, 0), "none": nil, "flags": []bool{true, false},
		"keys": map[int]int{1: 2}, "mimic": map[string]any{"$msgpack": "AQ=="}, "empty": []any{map[string]any{}, []any{}},
	})
	if got, err := copyAll(stream, format.NewEncoder); err != nil || !bytes.Equal(got, stream) {
		t.Errorf("the copy is %x, %v; want %x", got, err, stream)
	}
	lines, err := copyAll(stream, format.NewJSONEncoder)
	if err != nil {
		t.Fatal(err)
	}
	var pretty bytes.Buffer
	for line := range bytes.Lines(lines) {
		if err := json.Indent(&pretty, line, "", "\t"); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := copyAll(pretty.Bytes(), format.NewEncoder); err != nil || !bytes.Equal(got, stream) {
		t.Errorf("through %s it is %x, %v; want %x", lines, got, err, stream)
	}
}

func TestJSONSpellsLargeIntegersAsStrings(t *testing.T) {
	lines := encodeAll(t, format.NewJSONEncoder, &format.Sorted{Items: format.Items{Profit: []int64{1<<53 - 1, 1 << 53, -1 << 53}}})
	if want := `"profit":[9007199254740991,"9007199254740992","-9007199254740992"]`; !strings.Contains(string(lines), want) {
		t.Errorf("got %s, want %s in it", lines, want)
	}
}

func TestNamesBecomeUTF8(t *testing.T) {
	got, err := decodeAll(bytes.NewReader(encodeAll(t, format.NewEncoder, &format.Sorted{Name: "caf\xe9"}, &format.End{})))
	if err != nil || got[0].(*format.Sorted).Name != "caf\uFFFD" {
		t.Errorf("got %+v, %v", got, err)
	}
}

// A pipe without a buffer blocks whichever side does too much or too little.
func TestNeitherSideHoldsARecordBack(t *testing.T) {
	for name, newEncoder := range encoders {
		r, w := io.Pipe()
		go func() { _ = newEncoder(w).Encode(&format.Sorted{}) }()
		if record, err := format.NewDecoder(r).Next(); err != nil || record.Kind != format.KindSorted {
			t.Errorf("%s: got %v, %v", name, record, err)
		}
	}
}

func TestCloneOutlivesTheDecoder(t *testing.T) {
	decoder := format.NewDecoder(bytes.NewReader(encodeAll(t, format.NewEncoder, &format.Sorted{Name: "a"}, &format.Sorted{Name: "b"})))
	first, _ := decoder.Next()
	first = first.Clone()
	if _, err := decoder.Next(); err != nil {
		t.Fatal(err)
	}
	if got, err := first.Decode(); err != nil || got.(*format.Sorted).Name != "a" {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestForwardingAllocatesNothing(t *testing.T) {
	const runs = 20
	rows := marshal(t, map[string]any{"kn": 1, "kind": "rows", "weight": make([]byte, 1<<17)})
	decoder, encoder := format.NewDecoder(bytes.NewReader(bytes.Repeat(rows, runs+1))), format.NewEncoder(io.Discard)
	allocations := testing.AllocsPerRun(runs, func() {
		for range 2 {
			if record, err := decoder.Next(); err != nil || encoder.Copy(record) != nil {
				t.Fatal(err)
			}
		}
	})
	if allocations > 0 {
		t.Errorf("%v allocations for each record", allocations)
	}
}

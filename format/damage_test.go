package format_test

import (
	"bytes"
	"errors"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"knapipe/format"
)

const (
	jsonEnd = `{"kn":1,"kind":"end"}`
	// A record of an unknown kind whose last value is still to come.
	foreignHead = "\x83\xa2kn\x01\xa4kind\xa1x\xa1v"
	jsonOrigin  = `{"kn":1,"kind":"origin","name":"a","goal":"at-most","capacity":5,"profit_decimals":0,` +
		`"weight_decimals":0,"rounded":false,"rows":2,"divisor":1,"bonus":0,"infeasible":false}`
	jsonRow = `{"kn":1,"kind":"rows","profit":[1],"weight":[1],"item":[0]}`
)

// jsonSorted returns a sorted record with one piece of its text replaced.
func jsonSorted(old, replacement string) string {
	return strings.Replace(`{"kn":1,"kind":"sorted","axis":"weight","capacity":5,"profit":[3],"weight":[2],`+
		`"count":[1],"break":1,"taken":0}`, old, replacement, 1)
}

var badStreams = []struct{ name, stream, want string }{
	{"empty", "", "the input is empty"},
	{"a text instance", "3 50\n60 10\n", "run kn-sort"},
	{"a JSON instance", `{"capacity":5,"items":[]}`, "run kn-sort"},
	{"no end", `{"kn":1,"kind":"x"}`, "no end record"},
	{"no end after an earlier one", jsonEnd + `{"kn":1,"kind":"x"}`, "no end record"},
	{"text after a record", jsonEnd + "\n7", "record 2, at byte 22: want a msgpack map"},
	{"a higher version", `{"kn":5,"type":"new"}`, "format version 5"},
	{"version 0", `{"kn":0,"kind":"end"}`, "kn: 0 is no format version"},
	{"no version", jsonEnd + `{"kind":"end"}`, "record 2: kn: missing"},
	{"no kind", `{"kn":1}`, "kind: missing"},
	{"an unused byte", foreignHead + "\xc1", "0xc1"},
	{"bad JSON", `{"kn":1,}`, "bad JSON"},

	{"a false length of a bin", foreignHead + "\xc6\xff\xff\xff\xff", "cut off in record 1"},
	{"a false length of a string", foreignHead + "\xdb\x7f\xff\xff\xff", "cut off in record 1"},
	{"a false length of an array", foreignHead + "\xdd\xff\xff\xff\xff", "cut off in record 1"},
	{"a false length of a map", "\xdf\xff\xff\xff\xff", "cut off in record 1"},
	{"a false number of rows", strings.Replace(jsonOrigin, `"rows":2`, `"rows":2000000000`, 1) + jsonRow + jsonSorted("", ""),
		"declares 2000000000 rows, but 1 came"},
	{"deep msgpack", foreignHead + strings.Repeat("\x91", 1000), "more than 64 deep"},
	{"deep JSON", `{"v":` + strings.Repeat("[", 1000), "more than 64 deep"},

	{"nil for a number", jsonSorted(`5`, `null`), "record 1 (sorted): capacity: missing"},
	{"nil in a column", jsonSorted(`[3]`, `[3,null]`), "profit[1]: want an integer, not nil"},
	{"a fraction", jsonSorted(`5`, `5.5`), "capacity: want an integer, not a fraction"},
	{"a word for a number", jsonSorted(`5`, `"five"`), "capacity: want an integer, not a string"},
	{"64 bits in msgpack", jsonSorted(`5`, `{"$msgpack":"z4AAAAAAAAAA"}`), "more than 63 bits"},
	{"64 bits in a string", jsonSorted(`5`, `"9223372036854775808"`), "capacity: want an integer"},
	{"a bare 2^53", jsonSorted(`5`, `9007199254740992`), "capacity: 9007199254740992 may have been rounded"},
	{"a bare large float", jsonSorted(`[3]`, `[1e+17]`), "profit[0]: 1e+17 may have been rounded"},
	{"a negative index", jsonSorted(`"break":1`, `"break":-1`), "break: -1 is not between"},
	{"a key twice", jsonSorted(`"taken":0`, `"taken":0,"taken":1`), "taken: the key appears twice"},
	{"a number for a column", jsonSorted(`[3]`, `3`), "profit: want a column"},
	{"a width of 3", jsonSorted(`[3]`, `{"$msgpack":"xAQDAQID"}`), "profit: a packed column is"},
	{"half an entry", jsonSorted(`[3]`, `{"$msgpack":"xAQCAQID"}`), "profit: a packed column is"},
	{"two values in an escape", jsonSorted(`5`, `{"$msgpack":"AQE="}`), "one msgpack value"},
	{"no column", jsonSorted(`"profit":[3],`, ``), "profit: missing"},
	{"a nested fault", jsonSorted(`"sorted"`, `"solved","status":"optimal","solution":{"prefix":"a"}`), "solution.prefix: want an integer"},
	{"a number for a map", jsonSorted(`"sorted"`, `"solved","status":"optimal","solution":7`), "solution: want a map"},

	{"a dropped main record", jsonOrigin + jsonEnd, `the instance "a" has no main record`},
	{"a dropped main record among others", jsonOrigin + jsonOrigin, `the instance "a" has no main record`},
	{"a dropped origin", jsonRow + jsonSorted("", ""), "no origin record"},
	{"repeated rows", jsonOrigin + jsonRow + jsonRow + jsonRow + jsonSorted("", ""), "more rows than the 2"},
	{"ragged rows", jsonOrigin + strings.Replace(jsonRow, "[0]", "[0,0]", 1) + jsonSorted("", ""), "item: 2 entries, not 1"},
	{"an item of 33 bits", jsonOrigin + strings.Replace(jsonRow, "[0]", "[4294967296]", 1) + jsonSorted("", ""), "out of range"},
	{"counts for some rows", jsonOrigin + jsonRow + strings.Replace(jsonRow, "}", `,"count":[2]}`, 1) + jsonSorted("", ""), "or in none"},
	{"an unknown goal", strings.Replace(jsonOrigin, "at-most", "most", 1) + jsonSorted("", ""), `goal: "most"`},
}

func TestBadStreamsAreRefusedInLittleMemory(t *testing.T) {
	for _, bad := range badStreams {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := decodeAll(strings.NewReader(bad.stream))
		runtime.ReadMemStats(&after)
		if !errors.Is(err, format.ErrInvalid) || !strings.Contains(err.Error(), bad.want) {
			t.Errorf("%s: got %v, want %q", bad.name, err, bad.want)
		}
		if used := after.TotalAlloc - before.TotalAlloc; used > 1<<20 {
			t.Errorf("%s: %d bytes were allocated", bad.name, used)
		}
	}
}

func TestStreamCutAtAnyByteIsAnError(t *testing.T) {
	for name, stream := range savedStreams(t) {
		stream = bytes.TrimSuffix(stream, []byte("\n"))
		for size := range stream {
			if _, err := decodeAll(bytes.NewReader(stream[:size])); !errors.Is(err, format.ErrInvalid) {
				t.Fatalf("%s cut to %d of %d bytes: got %v", name, size, len(stream), err)
			}
		}
	}
}

type fullDisk struct{}

var errDisk = errors.New("the disk failed")

func (fullDisk) Write([]byte) (int, error) { return 0, errDisk }

func TestErrorsOfTheFileComeThrough(t *testing.T) {
	for _, head := range []string{"", foreignHead, jsonEnd, jsonEnd[:5]} {
		_, err := decodeAll(io.MultiReader(strings.NewReader(head), iotest.ErrReader(errDisk)))
		if !errors.Is(err, errDisk) || errors.Is(err, format.ErrInvalid) {
			t.Errorf("reading after %q: got %v", head, err)
		}
	}
	for name, newEncoder := range encoders {
		if err := newEncoder(fullDisk{}).Encode(&format.End{}); !errors.Is(err, errDisk) {
			t.Errorf("writing %s: got %v", name, err)
		}
	}
}

func TestEncoderRefusesWhatIsNoRecord(t *testing.T) {
	for _, value := range []any{nil, format.Sorted{}, &format.Origin{Item: []int32{0}}} {
		if err := format.NewEncoder(io.Discard).Encode(value); !errors.Is(err, format.ErrInvalid) {
			t.Errorf("%T: got %v", value, err)
		}
	}
}

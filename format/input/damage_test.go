package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"knapipe/format"
	"knapipe/format/input/internal/source"
)

func TestForeignFiles(t *testing.T) {
	check(t, []sample{
		{about: "xlsx", text: "PK\x03\x04\x14\x00", want: "error: the workbook or zip archive is damaged"},
		{about: "xls", text: "\xd0\xcf\x11\xe0\xa1\xb1", want: "error: this is an .xls workbook"},
		{about: "xz", text: "\xfd7zXZ\x00", want: "error: this is compressed"},
		{about: "UTF-32", text: "\xff\xfe\x00\x00", want: "error: line 1: this is not text"},
		{about: "a stream", text: "\x85\xa2kn\x01", want: "error: this is a knapipe stream"},
		{about: "binary", text: "\x7fELF\x00\x1b[2J", want: `error: line 1: this is not text: it starts "\x7fELF\x00\x1b[2J"`},
	})
}

func TestGzipCutAtAnyByteIsAnError(t *testing.T) {
	for _, text := range []string{"2 50\n60 10\n120 30\n", "value,weight\n60,10\n120,30\n", oneInstance} {
		whole, packed := readAll(strings.NewReader(text), nine), gzipped(text)
		for length := range packed {
			got := readAll(bytes.NewReader(packed[:length]), nine)
			if len(got.errs) != 1 || len(got.instances) > 0 && got.lines[0] != whole.String() {
				t.Errorf("%d of %d bytes read as\n%s", length, len(packed), got)
			}
		}
	}
}

func TestGzipChecksum(t *testing.T) {
	packed := gzipped("1 9\n1 2\n")
	packed[len(packed)-5] ^= 1
	sample{want: "error: the gzip data is damaged"}.compare(t, readAll(bytes.NewReader(packed), Options{}))
}

func TestGzipMembersFollowEachOther(t *testing.T) {
	packed := append(gzipped("1 9\n1"), gzipped("0 2\n0 3\n")...)
	sample{want: "f 9: 10/2\nf#2 3:"}.compare(t, readAll(bytes.NewReader(packed), Options{}))
}

// endless repeats its text for ever, and counts the bytes.
type endless struct {
	text string
	read int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.read%len(e.text):])
	e.read += n
	return n, nil
}

func TestEndlessInputIsRefusedEarly(t *testing.T) {
	for _, c := range []struct{ about, head, repeated string }{
		{"a line", "1 9\n", "7"},
		{"blanks before anything", "", " "},
		{"comments before anything", "", "# nothing yet\n"},
		{"a quoted cell", "value,weight\n\"", "some text\n"},
		{"a JSON string", `{"name":"`, "a"},
		{"a JSON number", `{"capacity":`, "1"},
		{"a JSON item", `{"items":[{`, `"a":1,`},
		{"JSON nesting", `{"a":`, `{"a":`},
	} {
		t.Run(c.about, func(t *testing.T) {
			rest := &endless{text: strings.Repeat(c.repeated, 1<<16)}
			_, err := NewReader(io.MultiReader(strings.NewReader(c.head), rest), "f", nine).Next()
			if !errors.Is(err, format.ErrTooLarge) || rest.read > 3*source.MaxLine {
				t.Errorf("after %d bytes: %v", rest.read, err)
			}
		})
	}
}

func TestAnnouncedItemsAreNotAllocated(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	got := readAll(strings.NewReader("134217728 9\n"+strings.Repeat("1 1\n", 10_000)), Options{})
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; len(got.errs) != 1 || allocated > 4<<20 {
		t.Errorf("allocated %d bytes for %s", allocated, got)
	}
}

func TestPackedItemsAreLimited(t *testing.T) {
	for _, c := range []struct{ head, row string }{{"100000000 5\n", "1 1\n"}, {"value,weight\n", "1,1\n"}} {
		got := readAll(bytes.NewReader(gzipped(c.head+strings.Repeat(c.row, 3*source.FreeItems))), nine)
		if len(got.errs) != 1 || !errors.Is(got.errs[0], format.ErrTooLarge) || !strings.Contains(got.lines[0], "too many items") {
			t.Errorf("%q: %.200s", c.head, got.errs)
		}
	}
}

func TestNoAllocationForEachItem(t *testing.T) {
	const n = 10_000
	for _, c := range []struct{ head, row, tail string }{
		{"%d 9\n", "1 2\n", ""},
		{"%d 9\n", "-1 2\n", ""},
		{"%d 9\n", "1.5 2\n", ""},
		{"%d items\nname;value;weight\n", "\"rope\";1.200,50 €;2\n", ""},
		{`{"n":%d,"items":[`, `{"name":"rope","profit":1.5,"weight":2},`, "]}"},
	} {
		allocations := func(rows int) float64 {
			text := fmt.Sprintf(c.head, rows) + strings.Repeat(c.row, rows) + c.tail
			return testing.AllocsPerRun(1, func() {
				if _, err := NewReader(strings.NewReader(text), "f", nine).Next(); err != nil {
					t.Error(err)
				}
			})
		}
		if extra := allocations(2*n) - allocations(n); extra > n/20 {
			t.Errorf("%d more rows %q take %v more allocations", n, c.row, extra)
		}
	}
}

func TestReadErrorIsNoEndOfFile(t *testing.T) {
	failure := errors.New("disk on fire")
	for _, text := range []string{"", "1 9\n1 2", "value,weight\n1,2\n", `{"capacity":9`} {
		got := readAll(io.MultiReader(strings.NewReader(text), iotest.ErrReader(failure)), nine)
		if len(got.lines) != 1 || len(got.errs) != 1 || !errors.Is(got.errs[0], failure) {
			t.Errorf("%q reads as\n%s", text, got)
		}
	}
}

// stalled stands for a pipe whose writer is busy: reading it would block.
type stalled struct{ t *testing.T }

func (s stalled) Read([]byte) (int, error) {
	s.t.Error("the reader waits for more than the instance")
	return 0, io.EOF
}

func TestBadLineOfJSONIsNotHeldBack(t *testing.T) {
	for _, line := range []string{"foo", "7", `"a`, "}", `{"capacity" 9}`, `{"capacity":9}`, `{"capacity":9,"items":[{"weight":"x"}]}`} {
		reader := NewReader(io.MultiReader(strings.NewReader(oneInstance+"\n"+line+"\n"), stalled{t}), "f", Options{})
		if _, err := reader.Next(); err != nil {
			t.Fatal(err)
		}
		if _, err := reader.Next(); !errors.Is(err, format.ErrInvalid) {
			t.Errorf("%s: %v", line, err)
		}
	}
}

func TestFinishedInstanceIsNotHeldBack(t *testing.T) {
	for _, text := range []string{
		"0 7\n", "2 9\n1 2\n3 4\n", "1 9\r1 2\r", "1\n9\n1 2\n", "1\n0 1 2\n9\n", "a\nn 1\nc 9\n1,1,2,1\n-----\n",
		"n: 1\nc: 9\nbegin data\n1 2\nend data\n", oneInstance, "[" + oneInstance, oneInstance + "\n", oneInstance + "\r\n", `{"capacity": 9, "weights": [2]}` + "\n",
		string(gzipped("1 9\n1 2\n")),
		"\xff\xfe0\x00 \x007\x00\n\x00", "\uFEFF0 7\n",
	} {
		t.Run(source.Quote(text), func(t *testing.T) {
			if _, err := NewReader(io.MultiReader(strings.NewReader(text), stalled{t}), "f", Options{}).Next(); err != nil {
				t.Error(err)
			}
		})
	}
}

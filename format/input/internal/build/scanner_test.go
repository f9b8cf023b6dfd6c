package build

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/source"
)

// scannerOf returns a scanner of integers between commas into the columns, where nil is a spare one.
func scannerOf(columns ...[]int64) *Scanner {
	s := &Scanner{Separator: ','}
	for _, values := range columns {
		if s.Columns = append(s.Columns, nil); values != nil {
			s.Columns[len(s.Columns)-1] = &Column{Column: heading.Column{Role: heading.Count}, numbers: numbers{values: values}}
		}
	}
	s.prepare(new(Builder))
	return s
}

func (s *Scanner) scanUpTo(text []byte, end int) (row, offset int) {
	p := piece{text: text, end: end}
	s.scan(&p)
	return p.row, p.at
}

func TestScannerAtEveryLengthAndEveryByte(t *testing.T) {
	const digits = "98765432109876543210"
	for length := range len(digits) {
		for after := range 256 {
			text := append(make([]byte, 0, 2*source.Padding), digits[:length]+string([]byte{byte(after)})+"7\n"...)
			first, second := []int64{0}, []int64{0}
			rows, offset := scannerOf(first, second).scanUpTo(text, 1)
			if wanted := after == ',' && 1 <= length && length <= 18; wanted != (rows == 1) {
				t.Fatalf("%q: scanned %d rows", text, rows)
			}
			want, _ := strconv.ParseInt(digits[:length], 10, 64)
			if rows == 1 && (first[0] != want || second[0] != 7 || offset != len(text)) {
				t.Fatalf("%q: scanned %v and %v up to %d", text, first, second, offset)
			}
		}
	}
}

// The rows end at every offset of a window, with either line end, and a guard follows the last row.
func TestScannerAgreesWithItsPortableTwin(t *testing.T) {
	const guard = -7
	random := rand.New(rand.NewPCG(1, 2))
	for n := range 200 {
		var text []byte
		for range n + random.IntN(2) {
			text = fmt.Appendf(text, "%d,%d,%d%s\n", random.Int64N(1<<random.IntN(54)), random.IntN(20), random.Int64N(1<<random.IntN(54)), "\r"[:random.IntN(2)])
		}
		text = append(text, make([]byte, source.Padding)...)[:len(text)]
		guarded := func() []int64 { return slices.Repeat([]int64{guard}, n+1) }
		fast, portable := scannerOf(guarded(), nil, guarded()), scannerOf(guarded(), nil, guarded())
		portable.integers = nil
		row, offset := fast.scanUpTo(text, n)
		wantRow, wantOffset := portable.scanUpTo(text, n)
		if row != n || wantRow != n || offset != wantOffset || !reflect.DeepEqual(fast.cells, portable.cells) || fast.cells[2].values[n] != guard {
			t.Fatalf("%q: %v up to %d, want %v up to %d", text, fast.cells, offset, portable.cells, wantOffset)
		}
	}
}

package input

import (
	"fmt"
	"io"
)

// plainLayout reads the three layouts that are only numbers. They differ in
// where the capacity stands:
//
//	plain    "n capacity", then rows "profit weight [count]"
//	kplib    "n", "capacity", then the same rows
//	jooken   "n", then rows "id profit weight", then "capacity"
type plainLayout struct {
	format   string // one of those, or any other word for whichever is met
	previous rowSet // of the instance before
}

func (l *plainLayout) read(b *builder) error {
	line, ok := b.src.nextContent()
	if ok && l.isSolution(line) {
		line, ok = b.src.nextContent()
	}
	if !ok {
		return io.EOF
	}
	start := b.src.here()
	set, err := l.readInstance(b, line)
	if err != nil && b.rows == 0 && l.previous.announced.line > 0 {
		err = fmt.Errorf("%w; if line %d is an item, then line %d announces too few (%d)",
			err, start.line, l.previous.announced.line, l.previous.n)
	}
	l.previous = set
	return err
}

func (l *plainLayout) readInstance(b *builder, line []byte) (rowSet, error) {
	src := b.src
	header := splitFields(nil, line, ' ')
	alone := l.format == "kplib" || l.format == "jooken"
	if len(header) > 2 || len(header) == 2 && alone || len(header) == 1 && l.format == "plain" {
		want := "the number of items and the capacity"
		if alone {
			want = "the number of items"
		}
		return rowSet{}, src.invalid(src.here(), "expected %s, not %s "+
			"(for bare rows, give --format table, --columns and --capacity)", want, quote(line))
	}
	set, err := announcedRows(src, header[0], 1)
	if err != nil {
		return set, err
	}
	if len(header) == 2 {
		b.setCapacity(header[1], place{src.line, 2})
		return l.readRows(b, set)
	}
	line, ok := src.nextContent()
	if !ok {
		return set, src.invalid(set.announced, "announces %s, but neither they nor a capacity follow", plural(set.n, "item"))
	}
	if set.n > 0 && (l.format == "jooken" || l.format != "kplib" && len(splitFields(nil, line, ' ')) > 1) {
		return l.readCapacityLast(b, set, line)
	}
	b.setCapacity(line, place{src.line, 1})
	return l.readRows(b, set)
}

func (l *plainLayout) readRows(b *builder, set rowSet) (rowSet, error) {
	if set.n == 0 {
		return set, nil
	}
	first, ok := b.src.nextContent()
	if !ok {
		return set, set.errShort(b)
	}
	switch len(splitFields(nil, first, ' ')) {
	case 1:
		set.usual = []role{weight}
	case 2:
		set.usual = []role{profit, weight}
	default:
		set.usual = []role{profit, weight, count}
	}
	err := set.read(b, first)
	if err == nil && b.settings.Columns == "" && b.uses[count] && countsUp(b.numbers[profit].values[:b.rows]) {
		b.note(set.announced, "the rows are read as profit, weight and count; "+
			"if the first column only numbers them, give --columns id,profit,weight")
	}
	return set, err
}

func (l *plainLayout) readCapacityLast(b *builder, set rowSet, first []byte) (rowSet, error) {
	set.usual = []role{spare, profit, weight}
	if len(splitFields(nil, first, ' ')) == 2 {
		set.usual = set.usual[1:]
	}
	if err := set.read(b, first); err != nil {
		return set, err
	}
	line, ok := b.src.nextContent()
	if !ok || len(splitFields(nil, line, ' ')) != 1 {
		return set, b.src.invalid(b.src.here(), "expected the capacity alone on a line, after the %s that line %d announces",
			plural(set.n, "item"), set.announced.line)
	}
	b.setCapacity(line, place{b.src.line, 1})
	return set, nil
}

// isSolution recognises the row of zeros and ones, one for each item, that ends
// some public files. A line that could as well be an item or a header is not one.
func (l *plainLayout) isSolution(line []byte) bool {
	digits := 0
	for i, c := range line {
		if (c == '0' || c == '1') && (i == 0 || isBlank(line[i-1])) {
			digits++
		} else if !isBlank(c) {
			return false
		}
	}
	return digits == l.previous.n && digits > max(len(l.previous.usual), 2)
}

// countsUp reports whether the values are 0, 1, 2, ... or 1, 2, 3, ..., and too
// many for that to be chance.
func countsUp(values []int64) bool {
	for i, value := range values {
		if value != values[0]+int64(i) {
			return false
		}
	}
	return len(values) >= 5 && (values[0] == 0 || values[0] == 1)
}

package benchmark

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"strings"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// The layouts that are only numbers differ in where the capacity stands.
var (
	// Plain is "n capacity", then rows "profit weight [count]".
	Plain = build.Format{Name: "plain", Open: openPlain(oneLine)}
	// Kplib is "n", "capacity", then the same rows.
	Kplib = build.Format{Name: "kplib", Open: openPlain(twoLines)}
	// Jooken is "n", then rows "id profit weight", then "capacity".
	Jooken = build.Format{Name: "jooken", Open: openPlain(capacityLast)}
	// SUKP is Becker's unbounded instances: Kplib with rows "weight profit". Only their names tell them apart.
	SUKP = build.Format{Name: "sukp", Recognise: isSUKP, Open: openPlain(weightFirst)}
	// Numbers is whichever of them, or of CapacityFirst, is met.
	Numbers = build.Format{Name: "auto", Recognise: startsWithNumbers, Open: openPlain(whichever)}
)

type variant int

const (
	whichever variant = iota
	oneLine
	twoLines
	capacityLast
	capacityFirst
	weightFirst
)

func isSUKP(src *source.Source, s *build.Settings) bool {
	return s.Columns.List == "" && strings.HasSuffix(strings.TrimSuffix(strings.ToLower(src.Name), ".gz"), ".sukp") && startsWithNumbers(src, s)
}

// startsWithNumbers wants two, since one may be the title of a table.
func startsWithNumbers(src *source.Source, _ *build.Settings) (starts bool) {
	src.LookAhead(func() {
		line, _ := src.NextContent()
		fields := source.SplitFields(nil, line, ' ')
		if len(fields) == 0 || !number.IsPlain(fields[0]) {
			return
		}
		if len(fields) > 1 {
			starts = len(fields) == 2 && number.IsPlain(fields[1])
			return
		}
		line, _ = src.NextContent()
		fields = source.SplitFields(fields, line, ' ')
		starts = len(fields) > 0 && number.IsPlain(fields[0])
	})
	return starts
}

func openPlain(v variant) func(*source.Source, *build.Settings) (build.Layout, error) {
	return func(*source.Source, *build.Settings) (build.Layout, error) { return &plain{variant: v}, nil }
}

type plain struct {
	variant  variant
	previous rowSet // of the instance before
	lines    int    // the headers and rows so far
	surveyed int    // the line up to which checkSurplus has looked
	swapped  rowSet // what the first header announces if the capacity comes first
}

func (l *plain) Read(b *build.Builder) error {
	line, ok := b.Src.NextContent()
	if ok && isSolution(line, l.previous.n, l.previous.width) {
		line, ok = b.Src.NextContent()
	}
	if !ok {
		return io.EOF
	}
	start := b.Src.Here()
	set, err := l.readInstance(b, line)
	if err == nil {
		err = l.checkSurplus(b, set)
	}
	l.lines += 1 + b.Rows
	switch {
	case err == nil || l.previous.announced.Line == 0:
	case l.variant == whichever && l.lines-1 == l.swapped.n: // too much to look ahead at, or too slow to arrive
		err = fmt.Errorf("%w; %s", err, b.Settings.Names.Sprintf(
			"if line %d has the capacity first, no answer from this file holds: give {Format} capacity-first", l.swapped.announced.Line))
	case b.Rows == 0:
		err = fmt.Errorf("%w; if line %d is an item, then line %d announces too few (%d)",
			err, start.Line, l.previous.announced.Line, l.previous.n)
	}
	l.previous = set
	return err
}

// checkSurplus refuses an instance after which come more lines like its rows, unless those are further
// instances. They are, if the next has as many items, or if all that are in sight add up to some.
func (l *plain) checkSurplus(b *build.Builder, set rowSet) error {
	if b.Src.Line < l.surveyed || set.width == 0 || l.variant == capacityLast {
		return nil
	}
	rest := look{width: set.width, n: set.n, enough: math.MaxInt, stopsAtRepeat: true}
	if l.variant == capacityFirst {
		rest.position = 1
	}
	if rest.run(b.Src) == fails && !rest.uneven {
		return b.Src.Invalid(set.announced, "announces %s, but more rows follow line %d, and they are no further instances: "+
			"correct the number, or give {Format} capacity-first if it is the capacity", source.Plural(set.n, "item"), b.Src.Line)
	}
	l.surveyed = b.Src.Line + rest.lines
	return nil
}

func (l *plain) readInstance(b *build.Builder, line []byte) (rowSet, error) {
	src := b.Src
	header := source.SplitFields(nil, line, ' ')
	alone := l.variant == twoLines || l.variant == capacityLast || l.variant == weightFirst
	if len(header) > 2 || len(header) == 2 && alone || len(header) == 1 && l.variant == oneLine {
		want := "the number of items and the capacity"
		if alone {
			want = "the number of items"
		}
		return rowSet{}, src.Invalid(src.Here(), "expected %s, not %s "+
			"(if each line is an item, give {Format} table, {Columns} and {Capacity})", want, source.Quote(line))
	}
	first := fieldAt(src, header[0], 1)
	if len(header) == 2 {
		return l.readAfter(b, first, fieldAt(src, header[1], 2))
	}
	set, err := announcedRows(src, first)
	line, ok := src.NextContent()
	isRow := l.variant == capacityLast || l.variant == whichever && len(source.SplitFields(nil, line, ' ')) > 1
	switch {
	case err != nil && (!ok || isRow):
		return set, err
	case !ok:
		return set, src.Invalid(set.announced, "announces %s, but neither they nor a capacity follow", source.Plural(set.n, "item"))
	case isRow && set.n > 0:
		return l.readCapacityLast(b, set, line)
	}
	return l.readAfter(b, first, fieldAt(src, line, 1))
}

// readAfter reads the rows that follow the two numbers of a header.
func (l *plain) readAfter(b *build.Builder, first, second build.Field) (set rowSet, err error) {
	switch {
	case l.variant == capacityFirst:
		set, err = l.readAnnounced(b, second, first)
	case l.variant == whichever && l.lines == 0:
		set, err = l.readEitherOrder(b, first, second)
	default:
		set, err = l.readAnnounced(b, first, second)
	}
	switch s := b.Settings; {
	case err != nil:
	case l.variant == weightFirst && l.lines == 0 && s.Format == "auto":
		b.Note(set.announced, "as the file's name says, the weight comes before the profit and the copies are unlimited; if not, give {Format} kplib")
	case l.variant == whichever && l.lines == 0 && s.Unbounded && s.Columns.List == "" && set.width == 2 && set.tabbed && first.At.Line != second.At.Line:
		b.Note(set.announced, "the rows are read as profit and weight; if this is a .sukp file, which has the weight first, give {Format} sukp")
	case s.Columns.List == "" && b.Main[heading.Count] != nil && countsUp(b.Main[heading.Profit], b.Rows):
		b.Note(set.announced, "the rows are read as profit, weight and count; "+
			"if the first column only numbers them, give {Columns} id,profit,weight")
	case s.Columns.List != "" && s.Capacity != "" && l.variant == whichever && l.lines == 0 && set.width == 2 && first.At.Line == second.At.Line:
		b.Note(set.announced, "this line is read as the number of items and a capacity; if it is an item, give {Format} table")
	}
	return set, err
}

func (l *plain) readAnnounced(b *build.Builder, n, capacity build.Field) (rowSet, error) {
	set, err := announcedRows(b.Src, n)
	if err == nil {
		b.SetCapacity(capacity)
		set.weightFirst = l.variant == weightFirst
		b.Unbounded = b.Unbounded || set.weightFirst
		err = set.readPlain(b)
	}
	return set, err
}

// readPlain reads the rows that are due. The first shows what they hold.
func (set *rowSet) readPlain(b *build.Builder) error {
	if b.Rows == set.due() {
		return nil
	}
	line, ok := b.Src.NextContent()
	if !ok {
		return set.errShort(b)
	}
	set.tabbed = bytes.IndexByte(line, '\t') >= 0
	switch width := len(source.SplitFields(nil, line, ' ')); {
	case b.Rows > 0:
	case set.weightFirst:
		set.usual = []heading.Role{heading.Weight, heading.Profit}
	case width == 1:
		set.usual = []heading.Role{heading.Weight}
	case width == 2:
		set.usual = []heading.Role{heading.Profit, heading.Weight}
	default:
		set.usual = []heading.Role{heading.Profit, heading.Weight, heading.Count}
	}
	return set.read(b, line)
}

func (l *plain) readCapacityLast(b *build.Builder, set rowSet, first []byte) (rowSet, error) {
	set.usual = []heading.Role{heading.Spare, heading.Profit, heading.Weight}
	if len(source.SplitFields(nil, first, ' ')) == 2 {
		set.usual = set.usual[1:]
	}
	if err := set.read(b, first); err != nil {
		return set, err
	}
	line, ok := b.Src.NextContent()
	if !ok || len(source.SplitFields(nil, line, ' ')) != 1 {
		return set, b.Src.Invalid(b.Src.Here(), "expected the capacity alone on a line, after the %s that line %d announces",
			source.Plural(set.n, "item"), set.announced.Line)
	}
	b.SetCapacity(fieldAt(b.Src, line, 1))
	return set, nil
}

// isSolution recognises the row of zeros and ones, one for each item, that ends
// some public files. A line that could as well be an item or a header is not one.
func isSolution(line []byte, n, width int) bool {
	digits := 0
	for i, c := range line {
		if (c == '0' || c == '1') && (i == 0 || source.IsBlank(line[i-1])) {
			digits++
		} else if !source.IsBlank(c) {
			return false
		}
	}
	return digits == n && digits > max(width, 2)
}

// countsUp reports whether the numbers are 0, 1, 2, ... or 1, 2, 3, ..., and too
// many for that to be chance.
func countsUp(c *build.Column, rows int) bool {
	for row := range rows {
		if c.Float(row) != c.Float(0)+float64(row) {
			return false
		}
	}
	return rows >= 4 && (c.Float(0) == 0 || c.Float(0) == 1)
}

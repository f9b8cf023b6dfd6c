package layout

import (
	"fmt"
	"strings"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// The layouts that are only numbers differ in where the capacity stands.
type variant int

const (
	whichever     variant = iota // of the next four is met
	oneLine                      // "n capacity", then rows "profit weight [count]"
	twoLines                     // kplib's: "n", "capacity", then the same rows
	capacityLast                 // Jooken's: "n", then rows "id profit weight", then "capacity"
	capacityFirst                // one of the first two, with the two numbers exchanged
	weightFirst                  // Becker's: twoLines with rows "weight profit" and unlimited copies
)

// isSUKP goes by the file's name, since nothing else tells Becker's layout from kplib's.
func isSUKP(src *source.Source, s *build.Settings) bool {
	return s.Columns.List == "" && strings.HasSuffix(strings.TrimSuffix(strings.ToLower(src.Name), ".gz"), ".sukp") && startsWithNumbers(src, s)
}

// startsWithNumbers wants two, since one may be the title of a table.
func startsWithNumbers(src *source.Source, _ *build.Settings) bool {
	if numbers := numbersIn(src.NextContent()); numbers != 1 {
		return numbers == 2
	}
	second, _, _ := source.Cut(src.NextContent(), ' ')
	return number.IsPlain(second)
}

type plain struct {
	rowSet   // of the present instance, or between two of the one before
	variant  variant
	surveyed int // the line up to which the file is known to fall into instances
}

func newPlain(v variant) Layout { return (&plain{rowSet: rowSet{separator: ' '}, variant: v}).read }

func (l *plain) read(b *build.Builder) bool {
	line := b.Src.NextContent()
	if isSolution(line, l.n, len(l.roles)) {
		line = b.Src.NextContent()
	}
	if line == nil {
		return false
	}
	start, before := b.Src.Line, l.announced.Line
	l.readInstance(b, line)
	if b.Src.Stopped && b.Err != nil && b.Index > 0 {
		// The fault may lie further back than could be seen in time.
		b.Err = fmt.Errorf("%w; %s", b.Err, b.Src.Names.Sprintf("if line %d is an item, no answer from this file holds: "+
			"either line %d announces too few, or the file needs {Format} capacity-first", start, before))
	}
	return true
}

func (l *plain) readInstance(b *build.Builder, line []byte) {
	src := b.Src
	l.fields = split(l.fields, src, line, ' ')
	want, isAlone := "the number of items and the capacity", l.variant == twoLines || l.variant == capacityLast || l.variant == weightFirst
	if isAlone {
		want = "the number of items"
	}
	if width := len(l.fields); width > 2 || width == 2 && isAlone || width == 1 && l.variant == oneLine {
		b.Abort(src.Here(), "expected %s, not %q (if each line is an item, give {Format} table, {Columns} and {Capacity})", want, line)
		return
	}
	first, second := l.fields[0].Clone(), l.fields[len(l.fields)-1]
	if len(l.fields) == 1 {
		line = src.NextContent()
		l.fields, second = split(l.fields, src, line, ' '), build.Field{Text: line, At: source.Place{Line: src.Line, Column: 1}}
		if n, _ := asSize(first.Text); line == nil {
			b.Abort(first.At, "announces %s, but neither they nor a capacity follow", source.Plural(readSize(b, first), "item"))
			return
		} else if n > 0 && (l.variant == capacityLast || l.variant == whichever && len(l.fields) > 1) {
			src.PutBack()
			l.readCapacityLast(b, first)
			return
		}
	}
	second, l.roles, b.Unbounded = second.Clone(), nil, l.variant == weightFirst
	if l.variant == whichever && b.Index == 0 {
		l.settleOrder(b, first, second)
	}
	if l.variant == capacityFirst {
		first, second = second, first
	}
	l.n, l.announced, b.FileCapacity = readSize(b, first), first.At, second
	l.rowSet.read(b, l.n, l.usualRoles)
	l.checkSurplus(b)
	l.noteDoubts(b, first.At.Line == second.At.Line)
}

func (l *plain) usualRoles(width int) []heading.Role {
	switch {
	case l.variant == weightFirst:
		return []heading.Role{heading.Weight, heading.Profit}
	case width == 1:
		return []heading.Role{heading.Weight}
	}
	return []heading.Role{heading.Profit, heading.Weight, heading.Count}[:min(width, 3)]
}

func (l *plain) readCapacityLast(b *build.Builder, n build.Field) {
	l.announce(b, n)
	l.rowSet.read(b, l.n, func(width int) []heading.Role {
		if width == 2 {
			return l.usualRoles(width)
		}
		return []heading.Role{heading.Spare, heading.Profit, heading.Weight}
	})
	if l.fields = split(l.fields, b.Src, b.Src.NextContent(), ' '); len(l.fields) == 1 {
		b.FileCapacity = l.fields[0].Clone()
	} else {
		b.Abort(b.Src.Here(), "expected the capacity alone on a line, after the %s that line %d announces", source.Plural(l.n, "item"), l.announced.Line)
	}
}

// noteDoubts says how an instance was read, where the same numbers are also common in another layout.
func (l *plain) noteDoubts(b *build.Builder, isOneLine bool) {
	s := b.Settings
	switch isFirstPair := l.variant == whichever && b.Index == 0 && len(l.roles) == 2; {
	case l.variant == weightFirst && b.Index == 0 && s.Format == "auto":
		b.Note(l.announced, "as the file's name says, the weight comes before the profit and the copies are unlimited; if not, give {Format} kplib")
	case isFirstPair && !isOneLine && s.Unbounded && s.Columns.List == "" && l.scanner.Separator == '\t':
		b.Note(l.announced, "the rows are read as profit and weight; if this is a .sukp file, which has the weight first, give {Format} sukp")
	case isFirstPair && isOneLine && s.Columns.List != "" && s.Capacity != "":
		b.Note(l.announced, "this line is read as the number of items and a capacity; if it is an item, give {Format} table")
	case s.Columns.List == "" && len(l.roles) == 3 && countsUp(b.Main[heading.Profit], b.Rows):
		b.Note(l.announced, "the rows are read as profit, weight and count; if the first column only numbers them, give {Columns} id,profit,weight")
	}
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

package layout

import (
	"bytes"
	"strings"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// split cuts the line that was read last at each separator, or at blanks if that is a
// space, and reuses fields. It stops once there are more than any row may have.
func split(fields []build.Field, src *source.Source, line []byte, separator byte) []build.Field {
	for fields = fields[:0]; len(line) > 0 && len(fields) <= source.MaxColumns; {
		text, rest, _ := source.Cut(line, separator)
		fields, line = append(fields, build.Field{Text: text, At: source.Place{Line: src.Line, Column: len(fields) + 1}}), source.TrimBlanks(rest)
	}
	return fields
}

// numbersIn counts the fields of a line that has nothing but numbers, and else returns 0.
func numbersIn(line []byte) (fields int) {
	for field := range bytes.FieldsSeq(line) {
		if !number.IsPlain(field) {
			return 0
		}
		fields++
	}
	return fields
}

// asSize reads a number of items, and reports whether the text can be one.
func asSize(text []byte) (int, bool) {
	n, ok := number.Count(text)
	return int(min(n, source.MaxItems)), ok && n <= source.MaxItems
}

// readSize is asSize for a field that must be one.
func readSize(b *build.Builder, f build.Field) int {
	n, ok := asSize(f.Text)
	if value, _ := number.Parse(f.Text); !ok && value.Float() > source.MaxItems && value.Decimals() == 0 {
		b.Src.Exceed(f.At, "the number of items %q is too large: the limit is %d", f.Text, source.MaxItems)
	} else if !ok {
		b.Abort(f.At, "the number of items %q is not a whole number", f.Text)
	}
	return n
}

// A rowSet is an announced number of rows of one shape, as the benchmark layouts have them. They are the large files.
type rowSet struct {
	n         int
	announced source.Place
	separator byte   // a space stands for any blanks
	end       string // the line that follows the rows, if any

	roles   []heading.Role // nil before the first row
	fields  []build.Field
	scanner build.Scanner
}

// announce begins a set whose number of rows stands in a field.
func (set *rowSet) announce(b *build.Builder, f build.Field) {
	set.n, set.announced, set.roles = readSize(b, f), f.At, nil
}

// read reads rows until the instance has so many. Unless the user has given their roles, usual returns those for the
// number of fields that the first one has. Stretches of plain rows go to the scanner, and each line that stops it is read here.
func (set *rowSet) read(b *build.Builder, rows int, usual func(width int) []heading.Role) {
	src := b.Src
	for b.Expected = set.n; b.Rows < rows && !src.Stopped; {
		line := src.NextContent()
		if line == nil || string(line) == set.end {
			set.abortShort(b)
			return
		}
		set.fields = split(set.fields, src, line, set.separator)
		if set.roles == nil {
			set.begin(b, line, usual(len(set.fields)))
		}
		if len(set.fields) != len(set.roles) {
			set.abortWidth(b, line)
			return
		}
		b.AddRow(set.scanner.Columns, set.fields)
		if b.Rows < rows && set.scanner.Follows(b) {
			set.scanner.Scan(b, rows)
		}
	}
}

// begin gives the fields their roles, once the first row has been split.
func (set *rowSet) begin(b *build.Builder, line []byte, usual []heading.Role) {
	choice := &b.Settings.Columns
	set.roles = usual
	if choice.List != "" {
		set.roles = choice.InOrder()
	}
	if set.roles == nil {
		b.Abort(b.Src.Here(), "these rows have no header: give {Columns} in order, as in weight,profit")
	} else if choice.List != "" && choice.Order == nil { // columns that are chosen by their numbers leave the others spare
		set.roles = append(set.roles, make([]heading.Role, max(len(set.fields)-len(set.roles), 0))...)
	}
	set.scanner.Columns, set.scanner.Separator = b.UseAll(set.roles), set.separator
	if set.separator == ' ' && bytes.IndexByte(line, '\t') >= 0 {
		set.scanner.Separator = '\t'
	}
}

func (set *rowSet) abortShort(b *build.Builder) {
	advice := ""
	if b.Settings.Capacity != "" && set.end == "" {
		advice = " (if this line is an item, give {Format} table and {Columns})"
	}
	b.Abort(set.announced, "announces %s, but has %d"+advice, source.Plural(set.n, "item"), b.Rows)
}

func (set *rowSet) abortWidth(b *build.Builder, line []byte) {
	var names []string
	for _, r := range set.roles {
		names = append(names, r.String())
	}
	b.Abort(source.Place{Line: b.Src.Line, Column: min(len(set.fields), len(names)) + 1},
		"item %d of %d, %q, has %s, not %d (%s); {Columns} says what they are",
		b.Rows+1, set.n, line, source.Plural(len(set.fields), "field"), len(names), strings.Join(names, ", "))
}

// A stream is fields that run on from line to line, with any of the separators between them.
type stream struct {
	b          *build.Builder
	separators string
	rest       []byte // of the present line
	column     int
}

// more reports whether a field follows.
func (s *stream) more() bool {
	if len(s.rest) == 0 {
		s.rest, s.column = s.b.Src.NextContent(), 0
	}
	return len(s.rest) > 0 && !s.b.Src.Stopped
}

func (s *stream) next() build.Field {
	if !s.more() {
		s.b.Abort(s.b.Src.Here(), "the instance is cut short: its sizes announce more numbers")
	}
	end := bytes.IndexAny(s.rest, s.separators)
	if end < 0 {
		end = len(s.rest)
	}
	f := build.Field{Text: s.rest[:end], At: source.Place{Line: s.b.Src.Line, Column: s.column + 1}}
	s.rest, s.column = bytes.TrimLeft(s.rest[end:], s.separators), s.column+1
	return f
}

// readColumn reads a number for each of n items. The first column that is read adds them.
func (s *stream) readColumn(c *build.Column, n int) {
	for row := 0; row < n && !s.b.Src.Stopped; row++ {
		if f := s.next(); row == s.b.Rows {
			s.b.AddRow([]*build.Column{c}, []build.Field{f})
		} else {
			s.b.Put(c, row, &f)
		}
	}
}

// finish refuses numbers that are left on the line, or, if all must be read by now, in the file.
func (s *stream) finish(isLast bool) {
	if len(s.rest) > 0 || isLast && s.more() {
		s.b.Abort(s.b.Src.Here(), "more numbers follow than the sizes announce")
	}
}

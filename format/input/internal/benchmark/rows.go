// Package benchmark reads the layouts of the public benchmarks: an announced
// number of rows of plain numbers. They are the large files, and have a fast path.
package benchmark

import (
	"bytes"
	"cmp"
	"slices"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/bulk"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// A rowSet is an announced number of rows of one shape, as the benchmark
// layouts have them.
type rowSet struct {
	n         int
	announced source.Place
	separator byte           // a space stands for any blanks
	usual     []heading.Role // unless Options.Columns gives others
	end       string         // the line that follows the rows, if any
	later     int            // of the n rows, those that are not to be read yet
	width     int            // the fields of a row, once one was read

	weightFirst bool
	tabbed      bool // a row has a tab
}

// due returns how many rows are to be read by now.
func (set *rowSet) due() int { return set.n - set.later }

// fieldAt keeps a field of the line that was read last.
func fieldAt(src *source.Source, text []byte, column int) build.Field {
	return build.Field{Text: bytes.Clone(text), At: source.Place{Line: src.Line, Column: column}}
}

// announcedRows reads the number of items.
func announcedRows(src *source.Source, f build.Field) (rowSet, error) {
	text, at := f.Text, f.At
	value, ok := number.Parse(text)
	if !ok || value.Negative || value.Decimals() > 0 {
		return rowSet{}, src.Invalid(at, "the number of items %s is not a whole number", source.Quote(text))
	}
	n, ok := value.Scaled(0)
	if !ok || n > source.MaxItems {
		return rowSet{}, src.TooLarge(at, "the number of items %s is too large: the limit is %d", source.Quote(text), source.MaxItems)
	}
	return rowSet{n: int(n), announced: at, separator: ' '}, nil
}

// read reads the rows that are due, from the line first on. Stretches of plain integers
// go to the scanner, and each line that stops it is read here.
func (set *rowSet) read(b *build.Builder, first []byte) error {
	src := b.Src
	fields := source.SplitFields(nil, first, set.separator)
	roles, ok := set.roles(b.Settings, cmp.Or(set.width, len(fields)))
	if !ok {
		return src.Invalid(src.Here(), "these rows have no header: give {Columns} in order, as in weight,profit")
	}
	columns := b.Use(roles...)
	set.width = len(roles)
	b.Reserve(set.firstRoom(b))
	scanner := &bulk.Integers{Columns: make([][]int64, len(roles)), Separator: set.separator}
	at := func(column int) source.Place { return source.Place{Line: src.Line, Column: column + 1} }
	for line := first; ; {
		if string(line) == set.end {
			return set.errShort(b)
		}
		fields = source.SplitFields(fields, line, set.separator)
		if len(fields) != len(roles) {
			return set.errWidth(b, line, len(fields), roles)
		}
		if err := b.AddRow(fields, nil, columns, at); err != nil {
			return err
		}
		set.scanOn(b, scanner, columns)
		if b.Rows == set.due() {
			return nil
		}
		line, ok = src.NextContent()
		if !ok {
			return set.errShort(b)
		}
	}
}

// roles returns the roles of rows with so many fields, unless the user has
// chosen them by headers, which these rows lack.
func (set *rowSet) roles(s *build.Settings, width int) (roles []heading.Role, ok bool) {
	if s.Columns.List == "" {
		return set.usual, true
	}
	roles, ok = s.Columns.InOrder()
	if s.Columns.Order == nil {
		roles = heading.PadRoles(roles, width)
	}
	return roles, ok
}

// scanOn lets the scanner read all it can, and leaves room for another row.
func (set *rowSet) scanOn(b *build.Builder, scanner *bulk.Integers, columns []*build.Column) {
	for b.Rows < set.due() {
		if b.Rows == b.Room() {
			b.Reserve(set.roomAfter(b, b.Room()))
		}
		for k, c := range columns {
			switch {
			case c == nil:
			case b.Rows == b.Room() || !c.Role.Numeric() || c.Values == nil || c.Decimals > 0:
				return
			default:
				scanner.Columns[k] = c.Values
			}
		}
		scanner.Scan(b, min(b.Room(), set.due()))
		if b.Rows < b.Room() {
			return
		}
	}
}

// firstRoom trusts the announced number only if the file is long enough for it.
func (set *rowSet) firstRoom(b *build.Builder) int {
	size := b.Src.Size + int64(len(b.Src.Unread()))
	if b.Src.Size >= 0 && int64(set.n-b.Rows) <= 2+size/int64(2*set.width) {
		return set.n
	}
	return set.roomAfter(b, max(b.Rows, 1<<11))
}

// roomAfter returns the least of n, n/8, n/64, ... that is above rows. So the
// columns are never more than eight times what has arrived, and growing them
// copies a seventh of the rows. Packed rows come cheap, and are trusted less.
func (set *rowSet) roomAfter(b *build.Builder, rows int) int {
	room := set.n
	for room/8 > rows {
		room /= 8
	}
	if b.Src.Packed != nil {
		return min(room, max(2*rows, source.FreeItems))
	}
	return room
}

func (set *rowSet) errShort(b *build.Builder) error {
	advice := ""
	if b.Settings.Capacity != "" && set.end == "" {
		advice = " (if this line is an item, give {Format} table and {Columns})"
	}
	return b.Src.Invalid(set.announced, "announces %s, but has %d"+advice, source.Plural(set.n, "item"), b.Rows)
}

func (set *rowSet) errWidth(b *build.Builder, line []byte, width int, roles []heading.Role) error {
	names := ""
	for _, r := range roles {
		names += ", " + r.String()
	}
	advice := ""
	if b.Rows == 0 || slices.Equal(roles, b.Settings.Columns.Order) {
		advice = "; {Columns} says what they are"
	}
	return b.Src.Invalid(source.Place{Line: b.Src.Line, Column: min(width, len(roles)) + 1}, "item %d of %d, %s, has %s, not %d (%s)"+advice,
		b.Rows+1, set.n, source.Quote(line), source.Plural(width, "field"), len(roles), names[2:])
}

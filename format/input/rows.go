package input

import "slices"

// A rowSet is an announced number of rows of one shape, as the benchmark
// layouts have them.
type rowSet struct {
	n         int
	announced place
	separator byte   // a space stands for any blanks
	usual     []role // unless Options.Columns gives others
	end       string // the line that follows the rows, if any
}

// announcedRows reads the number of items.
func announcedRows(src *source, text []byte, column int) (rowSet, error) {
	at := place{src.line, column}
	value, ok := parseDecimal(text)
	if !ok || value.negative || value.decimals() > 0 {
		return rowSet{}, src.invalid(at, "the number of items %s is not a whole number", quote(text))
	}
	n, ok := value.scaled(0)
	if !ok || n > maxItems {
		return rowSet{}, src.tooLarge(at, "the number of items %s is too large: the limit is %d", quote(text), maxItems)
	}
	return rowSet{n: int(n), announced: at, separator: ' '}, nil
}

// read reads the rows, of which first is the first. Stretches of plain integers
// go to the scanner, and each line that stops it is read here.
func (set rowSet) read(b *builder, first []byte) error {
	src := b.src
	fields := splitFields(nil, first, set.separator)
	roles, ok := set.roles(b.settings, len(fields))
	if !ok {
		return src.invalid(src.here(), "these rows have no header: give --columns in order, as in weight,profit")
	}
	b.use(roles...)
	b.reserve(set.firstRoom(src, len(roles)))
	scanner := &rowScanner{columns: make([][]int64, len(roles)), separator: set.separator}
	at := func(column int) place { return place{src.line, column + 1} }
	for line := first; ; {
		if string(line) == set.end {
			return set.errShort(b)
		}
		if fields = splitFields(fields, line, set.separator); len(fields) != len(roles) {
			return set.errWidth(b, line, len(fields), roles)
		}
		if err := b.addRow(fields, roles, at); err != nil {
			return err
		}
		if set.scanOn(b, scanner, roles); b.rows == set.n {
			return nil
		}
		if line, ok = src.nextContent(); !ok {
			return set.errShort(b)
		}
	}
}

// roles returns the roles of rows with so many fields, unless the user has
// chosen them by headers, which these rows lack.
func (set rowSet) roles(s *settings, width int) (roles []role, ok bool) {
	if s.Columns == "" {
		return set.usual, true
	}
	if roles, ok = s.columns.inOrder(); s.columns.order == nil {
		roles = padRoles(roles, width)
	}
	return roles, ok
}

// scanOn lets the scanner read all it can, and leaves room for another row.
func (set rowSet) scanOn(b *builder, scanner *rowScanner, roles []role) {
	for b.rows < set.n {
		if b.rows == b.room {
			b.reserve(set.roomAfter(b.room))
		}
		if b.uses[name] || b.uses[required] || b.numbers[profit].decimals > 0 || b.numbers[weight].decimals > 0 {
			return
		}
		for k, r := range roles {
			scanner.columns[k] = b.numbers[r].values
		}
		if scanner.scanBuffered(b); b.rows < b.room {
			return
		}
	}
}

// firstRoom trusts the announced number only if the file is long enough for it.
func (set rowSet) firstRoom(src *source, width int) int {
	if bytes := src.size + int64(len(src.unread())); src.size >= 0 && int64(set.n) <= 2+bytes/int64(2*width) {
		return set.n
	}
	return set.roomAfter(1 << 11)
}

// roomAfter returns the least of n, n/8, n/64, ... that is above rows. So the
// columns are never more than eight times what has arrived, and growing them
// copies a seventh of the rows.
func (set rowSet) roomAfter(rows int) int {
	room := set.n
	for room/8 > rows {
		room /= 8
	}
	return room
}

func (set rowSet) errShort(b *builder) error {
	advice := ""
	if b.settings.Capacity != "" && set.end == "" {
		advice = " (if this line is an item, give --format table and --columns)"
	}
	return b.src.invalid(set.announced, "announces %s, but has %d%s", plural(set.n, "item"), b.rows, advice)
}

func (set rowSet) errWidth(b *builder, line []byte, width int, roles []role) error {
	names := ""
	for _, r := range roles {
		names += ", " + r.String()
	}
	advice := ""
	if b.rows == 0 || slices.Equal(roles, b.settings.columns.order) {
		advice = "; --columns says what they are"
	}
	return b.src.invalid(place{b.src.line, min(width, len(roles)) + 1}, "item %d of %d, %s, has %s, not %d (%s)%s",
		b.rows+1, set.n, quote(line), plural(width, "field"), len(roles), names[2:], advice)
}

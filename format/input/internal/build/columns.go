package build

import (
	"slices"
	"strconv"

	"knapipe/format"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
	"knapipe/format/pages"
)

// A Column holds one field of every item. If the file has no headers, its header is the word for its role.
type Column struct {
	heading.Column
	Unit string // what a row under the header says
	at   source.Place

	numbers
	groups
	Texts    []string // of a column of text
	isSample bool     // Texts has only the first cells, as the column is spare and looks innocent
	currency string
	evidence                                  // on its Claim
	ends     [heading.Unclear]*number.Decimal // the limits on its sum, by their side
}

// A furtherKey finds a column that is not a Main one, since the items of a JSON file may list their keys in many orders.
type furtherKey struct {
	role     heading.Role
	header   string
	position int // if there is no header
}

// Use returns the column of a role, which it adds if it is new, or nil if none is read.
// Rows that came before have one copy, no name and no group.
func (b *Builder) Use(r heading.Role) *Column {
	return b.use(&heading.Column{Role: r, Header: r.String()}, source.Place{})
}

func (b *Builder) use(h *heading.Column, at source.Place) *Column {
	switch {
	case h.Role == heading.Spare:
	case h.Role == heading.Group && !b.Settings.Groups && b.Quota == nil:
		b.NoteOnce(source.Place{}, b.Src.Names.Sprintf("the groups change nothing without {Groups}"))
	case b.Main[h.Role] == nil:
		b.Main[h.Role] = b.add(h, at)
	}
	return b.Main[h.Role]
}

// UseAll is Use for each of some roles.
func (b *Builder) UseAll(roles []heading.Role) []*Column {
	columns := make([]*Column, len(roles))
	for i, r := range roles {
		columns[i] = b.Use(r)
	}
	return columns
}

// Bind is UseAll for columns with headers, where spare ones are sampled too. It passes on what a user should know of them.
func (b *Builder) Bind(m *heading.Match, at source.Place) []*Column {
	columns := make([]*Column, len(m.Columns))
	for i, h := range m.Columns {
		key := furtherKey{role: h.Role, header: h.Header}
		if h.Header == "" {
			key.position = i
		}
		switch {
		case heading.Spare < h.Role && h.Role < heading.Roles:
			columns[i] = b.use(h, at)
		case b.further[key] != nil:
			columns[i] = b.further[key]
		case h.Role != heading.Spare || !h.IsIgnored && len(b.further) < source.MaxLimits:
			if b.further == nil {
				b.further = map[furtherKey]*Column{}
			}
			columns[i] = b.add(h, at)
			b.further[key] = columns[i]
		}
	}
	for _, note := range m.Notes {
		b.NoteOnce(at, note)
	}
	b.match = m
	return columns
}

// Limited adds a column of numbers that the layout will state a limit on. Each is 0 until it is put.
func (b *Builder) Limited(header string) *Column {
	return b.add(&heading.Column{Role: heading.Limited, Header: header}, source.Place{})
}

// Dimension returns the column of weights for the k-th of several capacities, counted from 0.
func (b *Builder) Dimension(k int) *Column {
	if k == 0 {
		return b.Use(heading.Weight)
	}
	return b.Limited("weight " + strconv.Itoa(k+1))
}

func (b *Builder) add(h *heading.Column, at source.Place) *Column {
	// An earlier instance may have left a Column behind, whose slices are its own.
	n := len(b.columns)
	b.columns = slices.Grow(b.columns, 1)[:n+1]
	if b.columns[n] == nil {
		b.columns[n] = new(Column)
	}
	c := b.columns[n]
	*c = Column{Column: *h, at: at, isSample: h.Role == heading.Spare && h.Suspicion == heading.Innocent}
	c.resize(b.room, 0)
	return c
}

// find returns the column that a user means by a name, or nil.
func (b *Builder) find(name string) *Column {
	var headers []string
	for _, c := range b.columns {
		headers = append(headers, c.Header)
	}
	if i := heading.Find(name, headers); i >= 0 {
		return b.columns[i]
	}
	return nil
}

// reserve makes room for so many rows, and reports whether the instance may have them.
//
// An expected number is trusted only if the file is long enough for it. Otherwise the room is the least of n, n/8,
// n/64, … that will do. So it is never more than eight times what has arrived, and growing copies a seventh of the rows.
func (b *Builder) reserve(rows int) bool {
	const trusted = 1 << 11 // rows that cost little if they never come
	if rows <= b.room || !b.Src.Allows(rows, b.Src.Here()) {
		return rows <= b.room
	}
	room := b.Expected
	if room < rows {
		room = max(rows, 2*b.room, 16)
	}
	for room/8 > max(rows, trusted) && int64(room-rows) > b.Src.Left()/2 {
		room /= 8
	}
	if b.Src.Packed != nil { // packed rows come cheap, and are trusted less
		room = min(room, max(2*rows, source.FreeItems))
	}
	b.room = min(room, source.MaxItems)
	for _, c := range b.columns {
		c.resize(b.room, b.Rows)
	}
	return true
}

// resize keeps so many rows. A JSON item may lack what others have, so the rest get their default.
func (c *Column) resize(room, rows int) {
	switch {
	case c.Role == heading.Capacity:
	case c.Role.IsGroup():
		c.of = resized(c.of, room)
		fill(c.of[rows:], format.NoGroup)
	case c.wide != nil:
		c.wide = resized(c.wide, room)
	case c.Role == heading.Count:
		c.values = resized(c.values, room)
		fill(c.values[rows:], 1)
	case c.Role.Numeric() || c.Role == heading.Required:
		c.values = resized(c.values, room)
	case c.isSample:
		c.Texts = resized(c.Texts, min(room, source.SampleRows))
	default:
		c.Texts = resized(c.Texts, room)
	}
}

func resized[T any](old []T, length int) []T {
	grown := pages.Make[T](length)
	copy(grown, old)
	return grown
}

func fill[T any](values []T, value T) {
	for i := range values {
		values[i] = value
	}
}

// AddRow adds an item with a field for each of the columns.
func (b *Builder) AddRow(columns []*Column, fields []Field) {
	if !b.reserve(b.Rows + 1) {
		return
	}
	for i, c := range columns {
		switch f := &fields[i]; {
		case c == nil:
		case c.Role == heading.Capacity:
			b.RepeatCapacity(*f)
		case c.Role.IsGroup():
			c.SetGroup(b.keep(f.Text), b.Rows, b.Rows+1)
		case c.Texts == nil:
			b.Put(c, b.Rows, f)
		case !c.isSample:
			c.Texts[b.Rows] = b.keep(f.Text)
		case b.Rows < len(c.Texts):
			const enough = 256 // bytes, to show what the cell is
			c.Texts[b.Rows] = b.keep(f.Text[:min(len(f.Text), enough)])
		}
	}
	b.Rows++
	if len(b.waiting) > source.MaxWaiting {
		b.Settle()
	}
}

// keep returns a text as a string.
func (b *Builder) keep(text []byte) string {
	if b.text.Cap()-b.text.Len() < len(text) {
		size := max(min(2*b.text.Cap(), 1<<20), len(text), 256)
		b.text.Reset()
		b.text.Grow(size)
	}
	b.text.Write(text)
	return b.text.String()[b.text.Len()-len(text):]
}

// nameOf returns that of an item, or "".
func (b *Builder) nameOf(row int) string {
	if names := b.Main[heading.Name]; names != nil {
		return names.Texts[row]
	}
	return ""
}

// Describe words an item for a message, as its author knows it.
func (b *Builder) Describe(row int) string {
	if name := b.nameOf(row); name != "" {
		return "item " + strconv.Itoa(row+1) + " (" + source.Quote(name) + ")"
	}
	return "item " + strconv.Itoa(row+1)
}

// String words a column for a message.
func (c *Column) String() string {
	if c.Header == c.Role.String() {
		return "the " + c.Header
	}
	return "the column " + source.Quote(c.Header)
}

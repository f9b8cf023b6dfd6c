package build

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"knapipe/format"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
	"knapipe/format/pages"
)

// A Column holds one field of every item.
type Column struct {
	Role   heading.Role
	Header string // the role's own word if the file has none
	Unit   string // what a row under the header says
	at     source.Place
	since  int // the rows that came before it

	// Values holds numbers as integers: each times 10^Decimals, with the fewest decimals that suit
	// all of them. Once one does not fit, Values is nil and wide has them all.
	Values   []int64
	Decimals int
	wide     []number.Decimal
	currency string
	claim    *claim

	Texts     []string // of a column of text
	suspicion heading.Suspicion
	isSample  bool // Texts has only the first cells, as the column is spare and looks innocent
	groups    *groups
}

// KeepsTexts reports whether Texts has a cell for every row.
func (c *Column) KeepsTexts() bool { return c.Texts != nil && !c.isSample }

// Use returns the columns of the roles, with nil for one that is not read, and adds those that
// are new. Rows that came before have one copy, no name and no group.
func (b *Builder) Use(roles ...heading.Role) []*Column {
	columns := make([]*Column, len(roles))
	for i, r := range roles {
		columns[i] = b.use(r)
	}
	return columns
}

func (b *Builder) use(r heading.Role) *Column {
	switch {
	case r == heading.Spare:
	case r == heading.Group && !b.ReadsGroups:
		b.NoteOnce(source.Place{}, "the groups change nothing without {Groups}")
	case b.Main[r] == nil:
		b.Main[r] = b.add(&Column{Role: r, Header: r.String()})
	}
	return b.Main[r]
}

// Bind is Use for columns with headers. It also passes on what a user should know of their roles.
func (b *Builder) Bind(m *heading.Match, at source.Place) []*Column {
	if b.headers == "" && b.ReadsGroups {
		b.headers = m.List()
	}
	columns := make([]*Column, len(m.Roles))
	for i, r := range m.Roles {
		switch header := m.Header(i); {
		case r == heading.Spare && m.IsIgnored(i):
		case r == heading.Spare || r >= heading.Roles:
			suspicion := m.Suspicion(i)
			columns[i] = b.furtherColumn(Column{Role: r, Header: string(header), at: at, suspicion: suspicion,
				isSample: r == heading.Spare && suspicion == heading.Innocent})
		case b.Main[r] != nil:
			columns[i] = b.Main[r]
		case b.use(r) != nil:
			columns[i] = b.Main[r]
			columns[i].Header, columns[i].at = string(header), at
			if c, ok := m.ClaimTo(r); ok {
				columns[i].claim = &claim{Claim: c}
			}
		}
	}
	for _, note := range m.Notes {
		if !slices.Contains(b.told, note) {
			b.told = append(b.told[:min(len(b.told), source.HeadRows)], note)
			b.Note(at, "%s", note)
		}
	}
	return columns
}

// CheckLacking refuses a row of these columns if an earlier row had a limited one that this lacks, or the reverse.
func (b *Builder) CheckLacking(columns []*Column) error {
	for _, c := range b.columns {
		if c.Role == heading.Limited && (!slices.Contains(columns, c) || c.since > 0) {
			return fmt.Errorf("%s has a limit, so each item needs a number for it", source.Quote(c.Header))
		}
	}
	return nil
}

// furtherColumn returns the column with that header and role, since the items of a JSON file
// may list their keys in many orders. It reads no further spare one once there are many.
func (b *Builder) furtherColumn(c Column) *Column {
	key := strconv.Itoa(int(c.Role)) + c.Header
	if b.further[key] == nil && c.Header != "" && (c.Role != heading.Spare || len(b.further) < source.MaxLimits) {
		if b.further == nil {
			b.further = map[string]*Column{}
		}
		b.further[key] = b.add(&c)
	}
	return b.further[key]
}

// Dimension returns the column of weights for the k-th of several capacities, counted from 0.
func (b *Builder) Dimension(k int) *Column {
	if k == 0 {
		return b.use(heading.Weight)
	}
	return b.Limited("weight " + strconv.Itoa(k+1))
}

// Limited adds a column of numbers that the layout will state a limit on. Each is 0 until it is put.
func (b *Builder) Limited(header string) *Column {
	return b.add(&Column{Role: heading.Limited, Header: header})
}

func (b *Builder) add(c *Column) *Column {
	if b.columns = append(b.columns, c); c.Role == heading.Group || c.Role == heading.Grouping {
		c.groups = new(groups)
	}
	c.since = b.Rows
	c.resize(b.room, 0)
	return c
}

// Room returns the length of each column.
func (b *Builder) Room() int { return b.room }

// Reserve makes the columns at least so long, unless there are too many items already.
func (b *Builder) Reserve(rows int) {
	if rows <= b.room || b.Rows >= b.Src.MostItems() {
		return
	}
	for _, c := range b.columns {
		c.resize(rows, b.Rows)
	}
	b.room = rows
}

// resize keeps so many rows. A JSON item may lack what others have, so the rest get their default.
func (c *Column) resize(room, rows int) {
	switch {
	case c.Role == heading.Capacity:
	case c.groups != nil:
		c.groups.of = resized(c.groups.of, room)
		fill(c.groups.of[rows:], format.NoGroup)
	case c.wide != nil:
		c.wide = resized(c.wide, room)
	case c.Role == heading.Count:
		c.Values = resized(c.Values, room)
		fill(c.Values[rows:], 1)
	case c.Role.Numeric() || c.Role == heading.Required:
		c.Values = resized(c.Values, room)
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

// WantsSample reports whether the spare columns have yet to show what they hold.
func (b *Builder) WantsSample() bool { return b.further != nil && b.Rows < source.SampleRows }

// AddRow adds an item whose fields belong to the given columns and have the given places. If typed
// is not nil, it gives each field's Typed.
func (b *Builder) AddRow(fields [][]byte, typed []bool, columns []*Column, at func(column int) source.Place) error {
	if b.Rows == b.room {
		b.Reserve(min(max(2*b.room, 16), source.MaxItems))
	}
	if b.Rows == b.room || b.Rows >= b.Src.MostItems() {
		return b.Src.ErrTooMany(at(0))
	}
	for i, c := range columns {
		var text []byte
		if i < len(fields) {
			text = fields[i]
		}
		switch isTyped := i < len(typed) && typed[i]; {
		case c == nil:
		case c.groups != nil:
			b.SetGroup(c, KeyOf(text), b.Rows, b.Rows+1)
		case c.Role == heading.Capacity:
			b.RepeatCapacity(Field{Text: text, At: at(i), Typed: isTyped})
		case c.isSample && b.Rows < len(c.Texts):
			const enough = 256 // bytes, to show what the cell is
			c.Texts[b.Rows] = b.Keep(text[:min(len(text), enough)])
		case c.KeepsTexts():
			c.Texts[b.Rows] = b.Keep(text)
		case !c.isSample:
			b.Put(c, b.Rows, Field{Text: text, At: at(i), Typed: isTyped})
		}
	}
	b.Rows++
	if len(b.waiting) > source.MaxWaiting {
		b.Settle()
	}
	return nil
}

// Put stores a number of an item.
func (b *Builder) Put(c *Column, row int, f Field) {
	if f.column, f.row = c, row; c.claim != nil && len(f.Text) > 0 {
		c.claim.filled++
	}
	b.put(f)
}

func (b *Builder) put(f Field) {
	switch c := f.column; {
	case b.Err != nil:
	case c.Role == heading.Required:
		b.putRequired(f)
	case c.Role == heading.Count:
		b.putCount(f)
	default:
		value, _ := b.parse(f) // zero if it waits, and then it comes here again
		if value.Negative && c.Role == heading.Weight && b.Tabular && !b.Settings.Columns.Turned[c.Role] {
			b.NoteOnce(f.At, "this weight is negative, so the item makes room for others")
		}
		b.store(f, value)
	}
}

// store puts a value in its column's scale, which it refines if need be.
func (b *Builder) store(f Field, value number.Decimal) {
	c := f.column
	b.checkMagnitude(f, value)
	if decimals := max(c.Decimals, value.Decimals()); c.wide == nil {
		if scaled, ok := value.Scaled(decimals); ok && (decimals == c.Decimals || c.refine(decimals, max(b.Rows, f.row))) {
			c.Values[f.row] = scaled
			return
		}
		wide := make([]number.Decimal, len(c.Values))
		for row := range wide[:max(b.Rows, f.row)] {
			wide[row] = c.At(row)
		}
		c.Values, c.wide = nil, wide
	}
	c.wide[f.row] = value
}

// checkMagnitude refuses a number that no rounding would make fit.
func (b *Builder) checkMagnitude(f Field, value number.Decimal) {
	if whole, _ := value.Round(0, number.Nearest); !whole.Fits() {
		b.Fail(b.Src.TooLarge(f.At, "%s is too large: it passes 63 bits", f))
	}
}

// refine gives the first rows more decimals, if they all fit. A column can be refined
// only source.MaxDecimals times, so the cost stays linear.
func (c *Column) refine(decimals, rows int) bool {
	if decimals > source.MaxDecimals {
		return false
	}
	factor := int64(number.PowersOfTen[decimals-c.Decimals])
	most := (1<<63 - 1) / factor
	if slices.ContainsFunc(c.Values[:rows], func(value int64) bool { return value > most || value < -most }) {
		return false
	}
	for i := range c.Values[:rows] {
		c.Values[i] *= factor
	}
	c.Decimals = decimals
	return true
}

// At returns the number of a row.
func (c *Column) At(row int) number.Decimal {
	if c.wide != nil {
		return c.wide[row]
	}
	return number.Of(c.Values[row], c.Decimals)
}

// Float returns about the number of a row.
func (c *Column) Float(row int) float64 {
	if c.wide != nil {
		return c.wide[row].Float()
	}
	return float64(c.Values[row]) / float64(number.PowersOfTen[c.Decimals])
}

// Describe names an item as its author knows it.
func (b *Builder) Describe(row int) string {
	if names := b.Main[heading.Name]; names != nil && names.Texts[row] != "" {
		return "item " + strconv.Itoa(row+1) + " (" + source.Quote(names.Texts[row]) + ")"
	}
	return "item " + strconv.Itoa(row+1)
}

// allHeaders returns the header of each column.
func (b *Builder) allHeaders() [][]byte {
	headers := make([][]byte, len(b.columns))
	for i, c := range b.columns {
		headers[i] = bytes.TrimSpace([]byte(c.Header))
	}
	return headers
}

package layout

import (
	"cmp"
	"slices"
	"strings"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// A table is one instance, with an item in each row.
type table struct {
	start
	b *build.Builder

	header  record
	roles   []heading.Role
	columns []*build.Column
	width   int // a row's cells beyond these must be empty
	headed  int // the columns that belong to the table, or 0 without a header

	all, block sums         // of the items so far, and of those after the last row of totals
	hashed     int          // the items that look like comments
	hashedAt   source.Place // the first of those
	scanner    build.Scanner
}

// readText reads CSV and its kin.
func readText(b *build.Builder) bool { return findInText(b.Src, b.Settings).read(b) }

// read reads the table that starts here. Its file has no other instance.
func (s start) read(b *build.Builder) bool {
	if b.Index > 0 || s.score == 0 {
		return b.Index == 0 && refuseText(b)
	}
	// Where the comma is the decimal mark, spreadsheets separate by ; or tabs.
	b.Formatted, b.Tabular, b.PointIsUsual = true, true, s.rows.separator() != ';' && s.rows.separator() != '\t'
	t, row, next := &table{start: s, b: b}, new(record), new(record)
	// A row is added once the next is in sight, since the last has rules of its own.
	for more := t.readHead(row); more && b.Err == nil; row, next = next, row {
		if t.plainRowFollows(row) {
			t.addInner(row)
			t.scanner.Scan(b, source.MaxItems+1)
			more = t.readRow(next)
		} else if more = t.readRow(next); more {
			t.addInner(row)
		} else if b.Err == nil {
			t.addLast(row)
		}
	}
	t.checkWhole()
	return true
}

// plainRowFollows reports whether the next line is a plain row of this one's shape.
func (t *table) plainRowFollows(row *record) bool {
	if t.b.Src.Sheet != "" || t.b.Settings.Ignore != nil {
		return false
	}
	width := max(len(t.roles), len(row.cells))
	filled := min(cmp.Or(t.headed, t.width), width)
	for len(t.columns) < filled {
		t.columns = append(t.columns, nil)
	}
	t.scanner.Columns, t.scanner.Empty, t.scanner.Separator = t.columns[:filled], width-filled, t.rows.separator()
	return t.scanner.Follows(t.b)
}

// checkWhole refuses a table in which some of the rows that were read as items seem to be none.
func (t *table) checkWhole() {
	b := t.b
	b.Settle()
	if b.Err != nil || b.Rows == 0 {
		return
	}
	t.checkSubtotals()
	if 0 < t.hashed && t.hashed < b.Rows && !b.Settings.IsAsIs("comments") {
		b.Refuse(t.hashedAt, "this row starts with #, but has an item's numbers: remove it, or give {AsIs} comments if it is an item")
	}
	// A table without a header may be a plain file with commas, as in "3,50".
	const fewest = 3 // others, since fewer are often counted by chance
	if n := b.Rows - 1; t.order != nil && t.width == 2 && n >= fewest && b.Main[heading.Name] == nil && b.Settings.Format == "auto" &&
		(asCount(b, heading.Profit, 0) == n || asCount(b, heading.Weight, 0) == n) {
		b.Refuse(source.Place{Line: t.line}, "this row may be the number of items and a capacity: remove it, or give {Format} table if it is an item")
	}
}

// readHead reads the titles, the header and then the first item into row, and reports whether there is one.
func (t *table) readHead(row *record) (more bool) {
	var above []record
	for more = t.rows.read(row); more && row.line < t.line; more = t.rows.read(row) {
		t.width = len(row.cells)
		if row.err == nil { // a title with stray quotes does no harm
			above, *row = append(above, *row), record{}
		}
	}
	if t.order == nil {
		row.inherit()
		t.header, *row = *row, record{}
	}
	for k := range above {
		title := &above[k]
		if t.rows.separator() == ' ' {
			title.cells[0].Text, title.cells = []byte(strings.Join(title.texts(), " ")), title.cells[:1]
		}
		t.b.State(title.statements(0, &t.header)...)
		if k > 0 {
			t.b.State(title.statementsUnder(&above[k-1])...)
		}
	}
	if t.order == nil {
		more = t.readHeader(row)
	} else {
		t.roles, t.width, t.columns = t.order, max(t.width, len(t.order)), t.b.UseAll(t.order)
		t.checkWidth(row)
	}
	t.noteHiddenColumns()
	return more
}

// readHeader takes the roles from the header, and reads the first item into row.
func (t *table) readHeader(row *record) (more bool) {
	b, header := t.b, &t.header
	t.width = len(header.cells)
	if i := header.statementAtEnd(); i > 0 {
		b.State(header.statements(i, nil)...)
		header.cells = header.cells[:i]
	}
	// The headers alone serve to find the first item, whose values then settle the roles.
	m := t.match(nil, b.Rules())
	var units record
	if more = t.readRow(row); more && t.holdsUnits(row) {
		b.Note(row.place(), "left out a row of units")
		units, *row = *row, record{}
		more = t.readRow(row)
	}
	if more {
		m = t.settleRoles(row)
	}
	switch at := header.place(); {
	case t.rival > 0:
		b.Err = b.Src.Invalid(at, "this header and that of line %d disagree: remove one, or give {Columns} in order, as in name,profit,weight", t.rival)
	case header.isLabelledNumbers() && (!more || row.numbers(t.roles) == 0):
		b.Err = b.Src.Invalid(at, "the items seem to stand side by side: transpose the table, so that each has a row")
	case m.Err != nil:
		b.Err = b.Src.Invalid(at, "%v", m.Err)
	case !more && b.Err == nil:
		m.Notes = []string{"no items follow the header"}
		fallthrough
	default:
		m.GuessName()
		t.roles, t.columns = m.Roles(), b.Bind(m, at)
	}
	for i, c := range t.columns {
		if c != nil {
			c.Unit = string(units.cell(i))
		}
	}
	return more
}

// match gives the headers their roles. The table ends at the first empty header after the last with a role.
func (t *table) match(contents []heading.Content, rules heading.Rules) *heading.Match {
	m := heading.NewMatch(t.header.texts(), contents, rules)
	t.roles, t.headed = m.Roles(), len(m.Columns)
	for i := t.headed - 1; i >= 0 && t.roles[i] == heading.Spare; i-- {
		if len(t.header.cell(i)) == 0 {
			t.headed = i
		}
	}
	return m
}

// settleRoles matches the headers beside the first item.
func (t *table) settleRoles(first *record) *heading.Match {
	rules, contents := t.b.Rules(), make([]heading.Content, len(t.header.cells))
	for i := range contents {
		contents[i] = heading.ContentOf(first.cell(i))
	}
	m := t.match(contents, rules)
	// A statement further down may put a limit on a column that would otherwise go unread.
	if m.Err != nil || slices.ContainsFunc(m.Columns, func(c *heading.Column) bool { return c.Role == heading.Spare && c.MayHoldNumbers() }) {
		rules.Stated = append(rules.Stated, t.survey()...)
		m = t.match(contents, rules)
	}
	if !m.Has(heading.Weight) { // if the first item lacks a number, it is better to say so than to miss the column
		return t.match(nil, rules)
	}
	return m
}

// isLabelledNumbers recognises a row such as "Weight, 10, 20, 30".
func (r *record) isLabelledNumbers() bool {
	first := r.nextUsed(r.nextUsed(0) + 1)
	return number.Is(r.cell(first)) && number.Is(r.cell(first+1))
}

// holdsUnits recognises a row such as "-, $, kg" under the header.
func (t *table) holdsUnits(row *record) bool {
	for i, r := range t.roles {
		if r != heading.Spare && r != heading.Required && !heading.IsUnit(string(row.cell(i))) {
			return false
		}
	}
	weight := row.cell(slices.Index(t.roles, heading.Weight))
	return len(weight) > 0 && !number.Is(weight)
}

// readRow reads the next row that may be an item, and reports whether there is a sound one. It takes in the statements on the way.
func (t *table) readRow(row *record) bool {
	b := t.b
	for t.rows.read(row) {
		stated, isNoItem := t.cutStatements(row)
		b.State(stated...)
		switch first := row.nextUsed(0); {
		case row.err != nil:
			b.Fail(row.err)
			return false
		case isNoItem:
			b.Note(row.place(), "this row is read as a limit, and not as an item")
		case first >= len(row.cells), first >= t.width && b.Src.Sheet != "", row.comment && row.numbers(t.roles) == 0, t.isLeftOut(row):
		case t.roleOf(first) == heading.Capacity && !row.hasSeveral() && t.columns != nil:
			b.RepeatCapacity(row.cells[first])
		default:
			t.checkWidth(row)
			return b.Err == nil
		}
	}
	return false
}

func (t *table) roleOf(column int) heading.Role {
	if column >= len(t.roles) {
		return heading.Spare
	}
	return t.roles[column]
}

func (t *table) addItem(row *record) {
	if row.comment {
		t.hashed, t.hashedAt = t.hashed+1, cmp.Or(t.hashedAt, row.place())
	}
	t.checkSheetRow(row)
	row.widen(len(t.columns))
	t.b.AddRow(t.columns, row.cells)
}

// checkWidth lets a sheet have remarks beside its table, since its cells cannot shift.
func (t *table) checkWidth(row *record) {
	if t.b.Src.Sheet == "" {
		checkWidth(t.b, row, t.width, t.rows.separator())
	} else if beyond := row.field(row.nextUsed(t.width)); beyond.Typed && t.lacksProfit() {
		t.b.Refuse(beyond.At, "is this column the profit? Give it a header, or ask for subset sum with {Columns} profit=-")
	}
}

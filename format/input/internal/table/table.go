// Package table reads items from rows under a header: CSV and its kin, workbooks,
// participatory budgets, and bare lists.
package table

import (
	"bytes"
	"cmp"
	"io"
	"slices"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/bulk"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// Text is CSV and its kin. It is what a file is taken for if it is nothing else.
var Text = build.Format{Name: "table", Open: openText}

// A layout reads one instance, with an item in each row.
type layout struct {
	start  start
	done   bool
	remark string // on the choice of the sheet

	header  record
	match   *heading.Match // nil if the columns are given in order
	roles   []heading.Role // nil until the header is read
	columns []*build.Column
	width   int // a row's cells beyond these must be empty
	headed  int // the columns that belong to the table, or 0 without a header

	block    int             // the first item after the last row of totals
	sums     map[[2]int]*sum // by role and first item
	hashed   int             // the items that look like comments
	hashedAt source.Place    // the first of those
	plain    bulk.Cells      // the fast reader
	pause    int             // rows to go before the next attempt at it
}

func (t *layout) Read(b *build.Builder) error {
	if t.done {
		return io.EOF
	}
	t.done, b.Formatted, b.Tabular = true, true, true
	if t.remark != "" {
		b.Note(source.Place{}, "%s", t.remark)
	}
	// Where the comma is the decimal mark, spreadsheets separate by ; or tabs.
	separator := t.start.rows.separator()
	b.PointIsUsual = separator != ';' && separator != '\t'
	row, next := new(record), new(record)
	more, err := t.readHead(b, row)
	for more && err == nil && b.Err == nil {
		if t.plainRowFollows(b, row) {
			if err := t.addInner(b, row); err != nil || b.Err != nil {
				return err
			}
			t.plain.Scan(b)
			more, err = t.readRow(b, row)
			continue
		}
		more, err = t.readRow(b, next)
		if more {
			err = t.addInner(b, row)
		} else if err == nil {
			err = t.addLast(b, row)
		}
		row, next = next, row
	}
	if err == nil && b.Err == nil {
		t.checkWhole(b)
	}
	return err
}

// checkWhole refuses a table in which some of the rows that were read as items seem to be none.
func (t *layout) checkWhole(b *build.Builder) {
	b.Settle()
	t.checkSubtotals(b)
	if 0 < t.hashed && t.hashed < b.Rows && !b.Settings.IsAsIs("comments") {
		b.Refuse(t.hashedAt, "this row starts with #, but has an item's numbers: remove it, or give {AsIs} comments if it is an item")
	}
	// A table without a header may be a plain file with commas, as in "3,50".
	const fewest = 3 // others, since fewer are often counted by chance
	if n := b.Rows - 1; t.match == nil && t.width == 2 && n >= fewest && b.Main[heading.Name] == nil && b.Settings.Format == "auto" &&
		(asCount(b, heading.Profit, 0) == n || asCount(b, heading.Weight, 0) == n) {
		b.Refuse(source.Place{Line: t.start.line}, "this row may be the number of items and a capacity: remove it, or give {Format} table if it is an item")
	}
}

// readHead reads the titles, the header and then the first item into row.
func (t *layout) readHead(b *build.Builder, row *record) (more bool, err error) {
	var above []record
	for row.line < t.start.line {
		if t.width = len(row.cells); row.line > 0 && err == nil { // a title with stray quotes does no harm
			above, *row = append(above, *row), record{}
		}
		more, err = t.start.rows.read(row)
		if !more && err == nil {
			return false, b.Src.ErrEmpty()
		}
	}
	if t.roles = t.start.order; t.roles == nil {
		row.inherit()
		t.header, *row = *row, record{}
	}
	for k := range above {
		title := &above[k]
		if t.start.rows.separator() == ' ' {
			title.cells = [][]byte{bytes.Join(title.cells, []byte(" "))}
		}
		t.state(b, title.statements(0, &t.header))
		if k > 0 {
			t.state(b, title.statementsUnder(&above[k-1]))
		}
	}
	if t.roles == nil {
		more, err = t.readHeader(b, row)
	} else {
		t.width, t.columns = max(t.width, len(t.roles)), b.Use(t.roles...)
		err = t.checkWidth(b, row)
	}
	t.noteHiddenColumns(b)
	return more, err
}

func (t *layout) state(b *build.Builder, statements []build.Statement) {
	for _, s := range statements {
		b.State(s)
	}
}

// readHeader takes the roles from the header, and reads the first item into row.
func (t *layout) readHeader(b *build.Builder, row *record) (more bool, err error) {
	header, at := &t.header, source.Place{Line: t.header.line}
	t.width = len(header.cells)
	if i := header.statementAtEnd(); i > 0 {
		t.state(b, header.statements(i, nil))
		header.cells = header.cells[:i]
	}
	// The headers alone serve to find the first item, whose values then settle the roles.
	rules := b.Rules()
	m, errMatch := heading.NewMatch(header.cells, nil, rules)
	t.roles, t.headed = m.Roles, header.tableWidth(m.Roles)
	if errMatch != nil || m.Has(heading.Spare) {
		rules.Stated = append(rules.Stated, t.survey()...)
		m, errMatch = heading.NewMatch(header.cells, nil, rules)
		t.roles, t.headed = m.Roles, header.tableWidth(m.Roles)
	}
	var units record
	more, err = t.readRow(b, row)
	if more && t.holdsUnits(row) {
		b.Note(source.Place{Line: row.line}, "left out a row of units")
		units, *row = *row, record{}
		more, err = t.readRow(b, row)
	}
	if more {
		// If the first item lacks a number, it is better to say so than to miss the column.
		if settled, err := heading.NewMatch(header.cells, row.cells, rules); settled.Has(heading.Weight) {
			m, errMatch = settled, err
		}
	}
	switch {
	case t.start.rival > 0:
		return false, b.Src.Invalid(at, "this header and that of line %d disagree: remove one, or give {Columns} in order, as in name,profit,weight", t.start.rival)
	case header.isLabelledNumbers() && (!more || !row.hasNumber(m.Roles)):
		return false, b.Src.Invalid(at, "the items seem to stand side by side: transpose the table, so that each has a row")
	case errMatch != nil:
		return false, b.Src.Invalid(at, "%v", errMatch)
	case more:
		m.GuessName(row.cells)
	case err == nil:
		m.Notes = []string{"no items follow the header"}
	}
	t.match, t.roles, t.columns = m, m.Roles, b.Bind(m, at)
	for i, c := range t.columns {
		if c != nil {
			c.Unit = string(units.cell(i))
		}
	}
	return more, err
}

// holdsUnits recognises a row such as "-, $, kg" under the header.
func (t *layout) holdsUnits(row *record) bool {
	for i, r := range t.roles {
		if r != heading.Spare && r != heading.Required && !heading.IsUnit(row.cell(i)) {
			return false
		}
	}
	weight := row.cell(slices.Index(t.roles, heading.Weight))
	return len(weight) > 0 && !number.Read(weight).Valid()
}

// readRow reads the next row that may be an item. It takes in the statements on the way.
func (t *layout) readRow(b *build.Builder, row *record) (more bool, err error) {
	for {
		more, err = t.start.rows.read(row)
		if !more {
			return false, err
		}
		stated, isNoItem := t.cutStatements(row)
		t.state(b, stated)
		switch first := row.nextUsed(0); {
		case isNoItem:
			b.Note(source.Place{Line: row.line}, "this row is read as a limit, and not as an item")
		case first >= len(row.cells), first >= t.width && b.Src.Sheet != "", row.comment && !row.hasNumber(t.roles), t.isLeftOut(b, row):
		case t.roleOf(first) == heading.Capacity && row.nextUsed(first+1) == len(row.cells) && t.columns != nil:
			b.RepeatCapacity(row.field(first))
		default:
			err = t.checkWidth(b, row)
			return err == nil, err
		}
	}
}

func (t *layout) addItem(b *build.Builder, row *record) error {
	if t.match != nil {
		if err := t.match.CheckSubsetSum(row.cells); err != nil {
			return b.Src.Invalid(source.Place{Line: t.start.line}, "%v", err)
		}
	}
	if row.comment {
		t.hashed, t.hashedAt = t.hashed+1, cmp.Or(t.hashedAt, source.Place{Line: row.line})
	}
	if err := t.checkSheetRow(b, row); err != nil {
		return err
	}
	return b.AddRow(row.cells, row.typed, t.columns, row.at)
}

// checkWidth lets a sheet have remarks beside its table, since its cells cannot shift.
func (t *layout) checkWidth(b *build.Builder, row *record) error {
	if b.Src.Sheet == "" {
		return checkWidth(b.Src, row, t.width, t.start.rows.separator())
	}
	if beyond := row.nextUsed(t.width); beyond < len(row.cells) && row.typed[beyond] && !slices.Contains(t.roles, heading.Profit) &&
		t.start.order == nil && b.Settings.Columns.Headers[heading.Profit] == "" {
		return b.Src.Invalid(row.at(beyond), "is this column the profit? Give it a header, or ask for subset sum with {Columns} profit=-")
	}
	return nil
}

// checkWidth refuses a row with more cells than the table has columns, since an
// unquoted 1,200 would shift the numbers after it.
func checkWidth(src *source.Source, row *record, width int, separator byte) error {
	if i := row.nextUsed(width); i < len(row.cells) {
		return src.Invalid(row.at(i), "%s is beyond the table's %s: quote a cell that holds %q, "+
			"or add the column to the header or to {Columns}", source.Quote(row.cells[i]), source.Plural(width, "column"), string(separator))
	}
	return nil
}

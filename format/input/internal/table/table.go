// Package table reads items from rows under a header: CSV and its kin, workbooks,
// participatory budgets, and bare lists.
package table

import (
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
	start start
	done  bool

	match    *heading.Match    // nil if the columns are given in order
	roles    []heading.Role    // nil until the header is read
	width    int               // a row's cells beyond these must be empty
	headed   int               // the columns up to the last with a header, or 0 without any
	capacity heading.Certainty // of the label that gave the capacity
	// subtotalled counts the items above the last row that was labelled as totals.
	subtotalled int
	plain       bulk.Cells // the fast reader
	pause       int        // rows to go before the next attempt at it
}

func (t *layout) Read(b *build.Builder) error {
	if t.done {
		return io.EOF
	}
	t.done, b.Formatted, b.Tabular = true, true, true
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
	if err == nil && b.Err == nil && t.match == nil && t.width == 2 {
		t.noteFirstRow(b)
	}
	return err
}

// noteFirstRow speaks up if a table without a header may be a plain file with commas, as in "3,50".
func (t *layout) noteFirstRow(b *build.Builder) {
	const fewest = 3 // others, since fewer are often counted by chance
	if n := b.Rows - 1; n >= fewest && !b.Uses[heading.Name] && (asCount(b, heading.Profit, 0) == n || asCount(b, heading.Weight, 0) == n) {
		b.Note(source.Place{Line: t.start.line}, "this row is read as an item; if it is the number of items and the capacity, remove it")
	}
}

// readHead reads the titles, the header and then the first item into row.
func (t *layout) readHead(b *build.Builder, row *record) (more bool, err error) {
	for row.line < t.start.line {
		t.width = len(row.cells)
		// A title with stray quotes does no harm.
		more, err = t.start.rows.read(row)
		if !more && err == nil {
			return false, b.Src.ErrEmpty()
		}
		if more && row.line < t.start.line {
			label, value, certainty := capacityIn(row)
			t.takeCapacity(b, label, value, certainty)
		}
	}
	t.roles = t.start.order
	if t.roles == nil {
		more, err = t.readHeader(b, row)
	} else {
		t.width = max(t.width, len(t.roles))
		err = t.checkWidth(b, row)
	}
	b.Use(t.roles...)
	t.noteHiddenColumns(b)
	return more, err
}

// readHeader takes the roles from row, and then reads the first item into it.
func (t *layout) readHeader(b *build.Builder, row *record) (more bool, err error) {
	row.inherit()
	header, at := *row, source.Place{Line: row.line}
	*row = record{}
	t.takeCapacityBeside(b, &header, 0)
	t.headed = len(header.cells)
	for t.headed > 0 && len(header.cells[t.headed-1]) == 0 {
		t.headed--
	}
	// The headers alone serve to find the first item, whose values then settle the roles.
	rules := b.TableRules()
	m, errMatch := heading.NewMatch(header.cells, nil, &rules)
	t.roles, t.width = m.Roles, len(m.Roles)
	more, err = t.readRow(b, row)
	if more && t.holdsUnits(row) {
		b.Note(source.Place{Line: row.line}, "left out a row of units")
		more, err = t.readRow(b, row)
	}
	if more {
		// If the first item lacks a number, it is better to say so than to miss the column.
		if settled, err := heading.NewMatch(header.cells, row.cells, &rules); settled.Has(heading.Weight) {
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
		b.NoteMatch(m, at)
	case err == nil:
		b.Note(at, "no items follow the header")
	}
	t.match, t.roles = m, m.Roles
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

// readRow reads the next row that is neither a comment, nor the capacity, nor
// only a remark beside a sheet's table.
func (t *layout) readRow(b *build.Builder, row *record) (more bool, err error) {
	for {
		more, err = t.start.rows.read(row)
		if !more {
			return false, err
		}
		if t.headed > 0 && b.FileCapacity == nil {
			t.takeCapacityBeside(b, row, t.headed)
		}
		if first := row.nextUsed(0); first == len(row.cells) || first >= t.width && b.Src.Sheet != "" {
			continue
		}
		if (!row.comment || row.hasNumber(t.roles)) && !t.holdsCapacity(b, row) {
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
	if err := t.checkSheetRow(b, row); err != nil {
		return err
	}
	return b.AddRow(row.cells, row.typed, t.roles, row.at)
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

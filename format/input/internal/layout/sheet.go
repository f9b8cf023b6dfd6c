package layout

import (
	"bytes"
	"iter"
	"slices"

	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/source"
	"knapipe/format/input/internal/xlsx"
)

// sheetRows are the rows of a sheet.
type sheetRows struct {
	src   *source.Source
	book  *xlsx.Workbook
	sheet *xlsx.Sheet
	rows  *xlsx.Rows // nil before the first
}

// separator is a tab since, as between tabs, a number kept as text may have either decimal mark.
func (s *sheetRows) separator() byte { return '\t' }

func (s *sheetRows) read(r *record) bool {
	if s.rows == nil {
		s.rows = s.book.Rows(s.sheet)
	}
	for row := &s.rows.Row; !s.src.Stopped && s.rows.Next(); {
		r.line, r.hidden, r.totals, r.merged = row.Number, row.Hidden, row.Totals, append(r.merged[:0], row.Merged...)
		r.cells, r.doubts, r.text = r.cells[:0], r.doubts[:0], r.text[:0]
		for _, cell := range row.Cells {
			r.setCell(cell)
		}
		r.comment = isComment(r.cell(0))
		if len(r.cells) > 0 {
			return true
		}
	}
	if err := s.rows.Err(); err != nil {
		failWorkbook(s.src, err)
	}
	return false
}

func (s *sheetRows) ahead(most int) iter.Seq[*record] {
	return func(yield func(*record) bool) {
		again, row := sheetRows{src: s.src, book: s.book, sheet: s.sheet}, new(record)
		for ; most > 0 && again.read(row); most-- {
			row.inherit()
			if !yield(row) {
				return
			}
		}
	}
}

// setCell takes one that is not blank.
func (r *record) setCell(cell xlsx.Cell) {
	start := len(r.text)
	if r.text = append(r.text, bytes.TrimSpace(cell.Text)...); len(r.text) == start {
		return
	}
	r.widen(cell.Column + 1)
	r.cells[cell.Column].Text, r.cells[cell.Column].Typed = r.text[start:], cell.IsNumber
	if cell.Doubt != "" {
		r.doubts = append(r.doubts, cell)
	}
}

// inherit fills in the merged cells that reach down from above, as those of a header of two rows do.
func (r *record) inherit() {
	for _, cell := range r.merged {
		r.setCell(cell)
	}
}

// checkSheetRow points out where an item of a workbook may not be what its sheet
// shows. A cell that is merged over several items holds for each, unless it has a number that they may share.
func (t *table) checkSheetRow(row *record) {
	for _, cell := range row.merged {
		switch r, at := t.roleOf(cell.Column), row.field(cell.Column).At; {
		case r == heading.Spare || cell.Row < t.line || cell.Row == t.line && t.order == nil:
		case r.Numeric():
			t.b.Refuse(at, "the %s is merged with that of row %d: give each item its own", r, cell.Row)
		default:
			row.setCell(cell)
			if r == heading.Required {
				t.b.NoteOnce(at, "a merged cell is read for each of its rows")
			}
		}
	}
	for _, cell := range row.doubts {
		r, at := t.roleOf(cell.Column), row.field(cell.Column).At
		matters := r != heading.Spare && r != heading.Name
		switch isUncalculated := cell.Column < t.width && string(row.cell(cell.Column)) == xlsx.Uncalculated; {
		case isUncalculated && (matters || t.lacksProfit()): // without its results, a column is not recognised as the profit
			t.b.Refuse(at, "%s", cell.Doubt)
		case isUncalculated, matters && r != heading.Group:
			t.b.NoteOnce(at, cell.Doubt)
		}
	}
}

// lacksProfit reports whether the table is read as a subset sum only because no column was found for the profit.
func (t *table) lacksProfit() bool {
	return !slices.Contains(t.roles, heading.Profit) && t.order == nil && t.b.Settings.Columns.Headers[heading.Profit] == ""
}

func (t *table) noteHiddenColumns() {
	sheet, ok := t.rows.(*sheetRows)
	for i, r := range t.roles {
		if ok && r != heading.Spare && r != heading.Name && sheet.rows.IsHidden(i) {
			t.b.Note(source.Place{Line: t.line, Column: i + 1}, "this column is hidden, but is read as the %s", r)
		}
	}
}

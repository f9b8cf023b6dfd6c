package table

import (
	"bytes"
	"errors"
	"io"

	"knapipe/format/input/internal/build"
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

func (s *sheetRows) read(into *record) (more bool, err error) {
	if s.rows == nil {
		s.rows, err = s.book.Rows(s.sheet)
	}
	for err == nil {
		var row *xlsx.Row
		row, err = s.rows.Next()
		if err == nil && into.setCells(row) {
			return true, nil
		}
	}
	if errors.Is(err, io.EOF) {
		return false, nil
	}
	s.src.Fail(errWorkbook(s.src, err))
	return false, nil
}

func (s *sheetRows) head(most int, visit func(*record) bool) {
	again := sheetRows{src: s.src, book: s.book, sheet: s.sheet}
	var row record
	for range most {
		more, _ := again.read(&row)
		if row.inherit(); !more || !visit(&row) {
			return
		}
	}
}

// setCells reports whether the row has any that are not blank.
func (r *record) setCells(row *xlsx.Row) bool {
	r.line, r.hidden, r.totals, r.merged = row.Number, row.Hidden, row.Totals, append(r.merged[:0], row.Merged...)
	r.cells, r.typed, r.doubts, r.text = r.cells[:0], r.typed[:0], r.doubts[:0], r.text[:0]
	for _, cell := range row.Cells {
		r.setCell(cell)
	}
	r.comment = isComment(r.cell(0))
	return len(r.cells) > 0
}

func (r *record) setCell(cell xlsx.Cell) {
	start := len(r.text)
	if r.text = append(r.text, bytes.TrimSpace(cell.Text)...); len(r.text) == start {
		return
	}
	gap := max(cell.Column+1-len(r.cells), 0)
	r.cells, r.typed = append(r.cells, make([][]byte, gap)...), append(r.typed, make([]bool, gap)...)
	r.cells[cell.Column], r.typed[cell.Column] = r.text[start:], cell.IsNumber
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
func (t *layout) checkSheetRow(b *build.Builder, row *record) error {
	for _, cell := range row.merged {
		switch r := t.roleOf(cell.Column); {
		case r == heading.Spare || cell.Row < t.start.line || cell.Row == t.start.line && t.match != nil:
		case r.Numeric():
			return b.Src.Invalid(row.at(cell.Column), "the %s is merged with that of row %d: give each item its own", r, cell.Row)
		default:
			row.setCell(cell)
			if r == heading.Required {
				b.NoteOnce(row.at(cell.Column), "a merged cell is read for each of its rows")
			}
		}
	}
	for _, cell := range row.doubts {
		// A column of formulas without results may be the profit, and not have been recognised for it.
		if r := t.roleOf(cell.Column); r != heading.Spare && r != heading.Name && r != heading.Group || !row.typed[cell.Column] && cell.Column < t.width {
			b.NoteOnce(row.at(cell.Column), cell.Doubt)
		}
	}
	return nil
}

func (t *layout) roleOf(column int) heading.Role {
	if column >= len(t.roles) {
		return heading.Spare
	}
	return t.roles[column]
}

func (t *layout) noteHiddenColumns(b *build.Builder) {
	sheet, ok := t.start.rows.(*sheetRows)
	for i, r := range t.roles {
		if ok && r != heading.Spare && r != heading.Name && sheet.rows.IsHidden(i) {
			b.Note(source.Place{Line: t.start.line, Column: i + 1}, "this column is hidden, but is read as the %s", r)
		}
	}
}

package xlsx

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"knapipe/format"
	"knapipe/format/input/internal/source"
)

// A Row is the cells of a row that are not empty, from left to right.
type Row struct {
	Number int // from 1
	Hidden bool
	Totals bool // of a table that the sheet declares
	Cells  []Cell
	// Merged are the cells of earlier rows that reach down into this one.
	Merged []Cell
}

// A Cell has a number as programs write it, or other text.
type Cell struct {
	Row, Column int // from 1 and from 0
	Text        []byte
	IsNumber    bool
	// Doubt says how the value differs from what the sheet shows, if that could mislead.
	Doubt string
}

// An area is cells that are merged into the first of them.
type area struct {
	top, bottom, left, right int
	first                    Cell // once it is read
}

// Rows reads one sheet from the top.
type Rows struct {
	Row            Row // the present one
	book           *Workbook
	scanner        *scanner
	text           []byte // of the row's cells
	ahead, reached []area
	totals         []int
	hidden         [][2]int // the first and the last of some columns
}

// Rows starts to read a sheet, which may be done more than once.
func (w *Workbook) Rows(sheet *Sheet) *Rows {
	s := w.open(sheet.part)
	if sheet.merged == nil {
		s.err = cmp.Or(w.readMerged(sheet), w.readTotals(sheet))
	}
	return &Rows{book: w, scanner: s, ahead: sheet.merged, totals: sheet.totals}
}

// Err returns why Next has stopped, unless the sheet has simply ended.
func (r *Rows) Err() error { return r.scanner.err }

// readMerged takes a pass of its own, since the list of merged cells follows the
// rows. It looks at no tag before that list's name, and so costs little but the unpacking.
func (w *Workbook) readMerged(sheet *Sheet) error {
	s := w.open(sheet.part)
	s.skipTo, sheet.merged = "mergeCells", []area{}
	for ; s.child(0, nil) || s.depth < 0; s.depth, s.empty = 0, false {
		if s.depth < 0 || !s.is("mergeCell") {
			continue
		}
		first, last, _ := bytes.Cut(s.attribute("ref"), []byte(":"))
		var a area
		a.left, a.top = place(first)
		a.right, a.bottom = place(last)
		if sheet.merged = append(sheet.merged, a); len(sheet.merged) > source.MaxMerged {
			return format.Errorf(format.ErrTooLarge, "too many merged cells: the limit is %d", source.MaxMerged)
		}
	}
	slices.SortFunc(sheet.merged, func(a, b area) int { return a.top - b.top })
	return s.err
}

// readTotals finds the last row of each of the sheet's tables that has one for totals (§18.5.1.2).
func (w *Workbook) readTotals(sheet *Sheet) error {
	parts, _ := w.related(sheet.part) // most sheets refer to none
	for _, part := range parts {
		if part.kind != "table" {
			continue
		}
		s := w.open(part.target)
		if s.child(0, nil) && whole(s.attribute("totalsRowCount")) > 0 {
			_, corner, _ := bytes.Cut(s.attribute("ref"), []byte(":"))
			_, row := place(corner)
			sheet.totals = append(sheet.totals, row)
		}
		if w.room -= int64(len(s.pieces.Bytes())) + readSize; w.room < 0 {
			return errUnpacked()
		}
	}
	slices.Sort(sheet.totals)
	return nil
}

// Next reads the next Row that the file has, and reports whether there is one.
func (r *Rows) Next() bool {
	s, row := r.scanner, &r.Row
	for s.child(0, nil) {
		switch {
		case s.is("col") && (s.flag("hidden") || string(s.attribute("width")) == "0"):
			r.hidden = append(r.hidden[:min(len(r.hidden), source.MaxColumns)], [2]int{whole(s.attribute("min")) - 1, whole(s.attribute("max")) - 1})
		case s.is("row"):
			row.Number = max(whole(s.attribute("r")), row.Number+1) // it is optional
			row.Hidden, row.Cells, r.text = s.flag("hidden"), row.Cells[:0], r.text[:0]
			_, row.Totals = slices.BinarySearch(r.totals, row.Number)
			r.readRow()
			return s.err == nil
		}
	}
	return false
}

// IsHidden reports whether a column is.
func (r *Rows) IsHidden(column int) bool {
	return slices.ContainsFunc(r.hidden, func(span [2]int) bool { return span[0] <= column && column <= span[1] })
}

func (r *Rows) readRow() {
	s, row := r.scanner, &r.Row
	for depth, column := s.depth, 0; s.child(depth, nil); {
		if s.is("c") {
			column = r.readCell(column)
		}
	}
	r.merge()
	for _, cells := range [...][]Cell{row.Cells, row.Merged} {
		width := 0
		for _, cell := range cells {
			width, r.book.room = max(width, cell.Column), r.book.room-int64(len(cell.Text))
		}
		r.book.room -= int64(width)
	}
	if r.book.room < 0 {
		s.err = errUnpacked()
	}
}

// readCell reads a cell that stands at or after a column, and returns the column after it.
func (r *Rows) readCell(from int) (next int) {
	s, cell := r.scanner, Cell{Row: r.Row.Number, Column: from}
	if name := s.attribute("r"); len(name) > 0 {
		cell.Column, _ = place(name)
	}
	if cell.Column < from || cell.Column >= source.MaxColumns {
		s.err = fmt.Errorf("row %d has a cell out of place", r.Row.Number)
		return from
	}
	kind, style := cmp.Or(string(s.attribute("t")), "n"), asNumber
	if i := max(whole(s.attribute("s")), 0); i < len(r.book.styles) {
		style = r.book.styles[i]
	}
	// A cell may have both a value and an inline text, and its type says which counts.
	var value, inline []byte
	hasFormula := false
	for depth := s.depth; s.child(depth, nil); {
		switch start := len(r.text); {
		case s.is("v"):
			s.finish(&r.text)
			value = r.text[start:]
		case s.is("is"):
			r.text = appendText(r.text, s)
			inline = r.text[start:]
		default:
			hasFormula = hasFormula || s.is("f")
			s.finish(nil)
		}
	}
	if len(inline) > 0 && (kind == "inlineStr" || len(value) == 0) {
		kind, value = "inlineStr", inline
	} else if kind == "str" {
		value = unescape(value)
	}
	if err := r.book.setValue(&cell, kind, style, value, hasFormula); err != nil {
		s.err = err
	} else if len(cell.Text) > 0 {
		r.Row.Cells = append(r.Row.Cells, cell)
	}
	return cell.Column + 1
}

// merge drops the cells that lie unseen under merged ones, and lists those that reach down from above.
func (r *Rows) merge() {
	row := &r.Row
	r.reached = slices.DeleteFunc(r.reached, func(a area) bool { return a.bottom < row.Number })
	for len(r.ahead) > 0 && r.ahead[0].top <= row.Number {
		if r.ahead[0].bottom >= row.Number {
			r.reached = append(r.reached, r.ahead[0])
		}
		r.ahead = r.ahead[1:]
		if len(r.reached) > source.MaxColumns {
			r.scanner.err = fmt.Errorf("merged cells overlap in row %d", row.Number)
			return
		}
	}
	row.Merged = row.Merged[:0]
	for k := range r.reached {
		a := &r.reached[k]
		i, found := slices.BinarySearchFunc(row.Cells, a.left, func(cell Cell, column int) int { return cell.Column - column })
		if found && a.top == row.Number {
			a.first, i = row.Cells[i], i+1
			a.first.Text = bytes.Clone(a.first.Text)
			r.book.room -= int64(len(a.first.Text))
		} else if len(a.first.Text) > 0 {
			row.Merged = append(row.Merged, a.first)
		}
		for r.book.room -= 8; i < len(row.Cells) && row.Cells[i].Column <= a.right && r.book.room >= 0; i++ {
			row.Cells[i].Text = nil
			r.book.room--
		}
	}
}

// place returns 27 and 3 for the cell AB3.
func place(cell []byte) (column, row int) {
	for len(cell) > 0 && source.IsLetter(cell[0]) && column <= source.MaxColumns {
		column, cell = 26*column+int(cell[0]|0x20-'a')+1, cell[1:]
	}
	return column - 1, whole(cell)
}

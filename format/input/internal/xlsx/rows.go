package xlsx

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"time"

	"knapipe/format/input/internal/limit"
	"knapipe/format/input/internal/number"
)

// A Row is the cells of a row that are not empty, from left to right.
type Row struct {
	Number int // from 1
	Hidden bool
	Cells  []Cell
}

// A Cell has a number as programs write it, or other text.
type Cell struct {
	Column   int // from 0
	Text     []byte
	IsNumber bool
}

// Rows reads one sheet from the top.
type Rows struct {
	book    *Workbook
	decoder *xml.Decoder
	row     Row
}

// Rows starts to read a sheet, which may be done more than once.
func (w *Workbook) Rows(sheet Sheet) (*Rows, error) {
	decoder, err := w.open(sheet.part)
	return &Rows{book: w, decoder: decoder}, err
}

// Next returns the next row that the file has, or io.EOF. It is valid until the next call.
func (r *Rows) Next() (*Row, error) {
	start, err := nextElement(r.decoder, "row")
	if err != nil {
		return nil, err
	}
	row := &r.row
	stated, _ := strconv.Atoi(attribute(start, "r")) // it is optional
	row.Number, row.Cells = max(min(stated, math.MaxInt32), row.Number+1), row.Cells[:0]
	row.Hidden, _ = strconv.ParseBool(attribute(start, "hidden"))
	for column := 0; err == nil; {
		var token xml.Token
		token, err = r.decoder.Token()
		switch t := token.(type) {
		case xml.EndElement:
			return row, nil
		case xml.StartElement:
			if t.Name.Local == "c" {
				column, err = r.readCell(t, column)
			} else {
				err = r.decoder.Skip()
			}
		}
	}
	return nil, err
}

// readCell reads a cell that stands at or after a column, and returns the column after it.
func (r *Rows) readCell(start xml.StartElement, from int) (next int, err error) {
	cell := Cell{Column: from}
	if name := attribute(start, "r"); name != "" {
		cell.Column = columnOf(name)
	}
	if cell.Column < from || cell.Column >= limit.Columns {
		return 0, fmt.Errorf("row %d has a cell out of place", r.row.Number)
	}
	text, hasFormula, err := readContent(r.decoder, nil)
	style, _ := strconv.Atoi(attribute(start, "s"))
	switch kind := attribute(start, "t"); {
	case kind == "str" || kind == "inlineStr":
		cell.Text = unescape(text)
	case len(text) == 0 && hasFormula:
		cell.Text = []byte("a formula that was saved without its result")
	case len(text) == 0:
	case kind == "s":
		i, err := strconv.Atoi(string(text))
		if err != nil || i < 0 || i >= len(r.book.shared) {
			return 0, fmt.Errorf("row %d refers to a text that is not there", r.row.Number)
		}
		cell.Text = r.book.shared[i]
	case kind == "b" && string(text) == "0":
		cell.Text = []byte("FALSE")
	case kind == "b":
		cell.Text = []byte("TRUE")
	case kind != "" && kind != "n": // an error such as #N/A, or a date in full
		cell.Text = text
	case 0 <= style && style < len(r.book.isDate) && r.book.isDate[style]:
		cell.Text = spellDate(text)
	default:
		cell.Text, cell.IsNumber = asTyped(text), number.IsPlain(text)
	}
	if !cell.IsNumber {
		cell.Text = withoutNoise(cell.Text)
	}
	if len(cell.Text) > 0 {
		r.row.Cells = append(r.row.Cells, cell)
	}
	return cell.Column + 1, err
}

// columnOf returns 27 for the cell AB3.
func columnOf(cell string) (column int) {
	for i := 0; i < len(cell) && cell[i]|0x20-'a' < 26 && column <= limit.Columns; i++ {
		column = 26*column + int(cell[i]|0x20-'a') + 1
	}
	return column - 1
}

// asTyped undoes the noise of binary fractions, such as 9.699999999999999 for
// 9.7. A spreadsheet takes in and shows 15 digits, and those are the number meant.
func asTyped(stored []byte) []byte {
	const digits = 15
	value, err := strconv.ParseFloat(string(stored), 64)
	if err != nil || len(stored) <= digits || !bytes.ContainsAny(stored, ".eE") {
		return stored
	}
	return strconv.AppendFloat(nil, value, 'g', digits, 64)
}

// withoutNoise is asTyped for a number that a program has stored as text, with
// either decimal mark. Text may hold more digits on purpose, so it changes only
// if it has the 16 or 17 that programs print, and a shorter one is the same float.
func withoutNoise(text []byte) []byte {
	mark := bytes.IndexAny(text, ".,")
	if digits := len(bytes.TrimLeft(text, "-0.,")); mark < 0 || digits < 16 || digits > 18 {
		return text
	}
	value, err := strconv.ParseFloat(string(text[:mark])+"."+string(text[mark+1:]), 64)
	short := strconv.AppendFloat(nil, value, 'f', -1, 64)
	if err != nil || len(short) > len(text)-3 {
		return text
	}
	return bytes.Replace(short, []byte("."), text[mark:mark+1], 1)
}

// spellDate writes a count of days as a date, or less than a day as a time. It
// serves only in names and messages, so the rarer epoch of 1904 is let pass.
func spellDate(stored []byte) []byte {
	const day, lastDay = 24 * 60 * 60, 2958465 // in the year 9999
	days, err := strconv.ParseFloat(string(stored), 64)
	if err != nil || !(days >= 0 && days <= lastDay) {
		return []byte("a date")
	}
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	moment := time.Unix(epoch.Unix()+int64(math.Round(days*day)), 0).UTC()
	if days < 1 {
		return moment.AppendFormat(nil, time.TimeOnly)
	}
	return moment.AppendFormat(nil, time.DateOnly)
}

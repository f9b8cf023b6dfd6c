package table

import (
	"bytes"
	"slices"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
	"knapipe/format/input/internal/xlsx"
)

// noSeparator is the separator of a table with one column. No line holds it.
const noSeparator = '\n'

// rows are where a table comes from: text, or a sheet.
type rows interface {
	// read reads the next row that is not blank, and reports whether there is one.
	read(*record) (more bool, err error)
	// head shows at most so many rows to visit, while it returns true, and leaves them unread.
	// They are the next ones, or in a sheet the first.
	head(most int, visit func(*record) bool)
	separator() byte
}

// delimited is text whose cells are cut at a separator.
type delimited struct {
	src *source.Source
	by  byte
}

func (d delimited) read(row *record) (bool, error) { return row.read(d.src, d.by) }

func (d delimited) separator() byte { return d.by }

func (d delimited) head(most int, visit func(*record) bool) {
	d.src.LookAhead(func() {
		var row record
		for range most {
			ok, err := d.read(&row)
			if err == nil && (!ok || !visit(&row)) || d.src.Ahead() > source.HeadBytes {
				return
			}
		}
	})
}

// A record is one row of a table, with its quotes undone. Its memory is reused.
//
// encoding/csv does not serve here: it allocates for each row, knows no lone CR
// as a line end, and has no limit on a row's length.
type record struct {
	line    int // where the row starts
	cells   [][]byte
	comment bool        // the line starts as one does
	typed   []bool      // for each cell of a workbook, whether it is a number
	totals  bool        // as its workbook declares
	hidden  bool        // in its workbook
	doubts  []xlsx.Cell // of a workbook, those that have a Doubt
	merged  []xlsx.Cell // of earlier rows, that reach down into this one
	lenient bool        // text may follow a closing quote
	text    []byte
	ends    []int // of each cell in text
}

func (r *record) at(column int) source.Place { return source.Place{Line: r.line, Column: column + 1} }

// read reads the next row that is not blank, and reports whether there is one.
// A space as the separator stands for any blanks.
func (r *record) read(src *source.Source, separator byte) (ok bool, err error) {
	for {
		line, ok := src.NextLine()
		if !ok {
			return false, nil
		}
		if len(line) == 0 || source.IsFence(line) {
			continue
		}
		if separator == ' ' {
			line = source.TrimBlanks(line)
		}
		r.line, r.comment = src.Line, isComment(line)
		if err := r.split(src, line, separator); err != nil {
			return false, err
		}
		if len(bytes.TrimSpace(r.text)) > 0 {
			return true, nil
		}
	}
}

func (r *record) split(src *source.Source, line []byte, separator byte) (err error) {
	r.text, r.ends, r.cells = r.text[:0], r.ends[:0], r.cells[:0]
	for more := true; more; {
		if len(r.ends) == source.MaxColumns {
			return src.TooLarge(r.at(source.MaxColumns), "too many columns: the limit is %d", source.MaxColumns)
		}
		for len(line) > 0 && source.IsBlank(line[0]) && (line[0] != separator || separator == ' ') {
			line = line[1:]
		}
		quoted := len(line) > 0 && line[0] == '"' && (!r.comment || len(r.ends) > 0 && r.ends[0] == 1) // "#" alone may be a header
		if quoted {
			line, err = r.unquote(src, line[1:])
			if err != nil {
				return err
			}
		}
		var cell []byte
		cell, line, more = cutCell(line, separator)
		if quoted && len(cell) > 0 {
			if !r.lenient {
				return src.Invalid(r.at(len(r.ends)), `%s follows a closing quote: within quotes, write a quote as ""`, source.Quote(cell))
			}
			r.text = append(r.text, ' ')
		}
		r.text = append(r.text, cell...)
		r.ends = append(r.ends, len(r.text))
	}
	start := 0
	for _, end := range r.ends {
		r.cells, start = append(r.cells, r.text[start:end]), end
	}
	return nil
}

func cutCell(line []byte, separator byte) (cell, rest []byte, more bool) {
	for i, c := range line {
		if c == separator || c == '\t' && separator == ' ' {
			return source.TrimBlanks(line[:i]), line[i+1:], true
		}
	}
	return source.TrimBlanks(line), nil, false
}

// unquote takes in a quoted cell, which may span lines, and returns what
// follows its closing quote.
func (r *record) unquote(src *source.Source, line []byte) (rest []byte, err error) {
	for {
		before, after, closed := bytes.Cut(line, []byte{'"'})
		r.text = append(r.text, before...)
		switch {
		case closed && len(after) > 0 && after[0] == '"':
			r.text, line = append(r.text, '"'), after[1:]
		case closed:
			return after, nil
		case len(r.text) > source.MaxLine:
			return nil, src.TooLarge(r.at(len(r.ends)), "the quote that opens here is not closed within %d MiB", source.MaxLine>>20)
		default:
			var ok bool
			line, ok = src.NextLine()
			if !ok {
				return nil, src.Invalid(r.at(len(r.ends)), "the quote that opens here is never closed")
			}
			r.text = append(r.text, '\n')
		}
	}
}

// cell returns a cell, which is empty if the row is too short.
func (r *record) cell(column int) []byte {
	if column < 0 || column >= len(r.cells) {
		return nil
	}
	return r.cells[column]
}

// field returns a cell with its place.
func (r *record) field(column int) build.Field {
	return build.Field{Text: r.cell(column), At: r.at(column), Typed: column < len(r.typed) && r.typed[column]}
}

// nextUsed returns the first column from this one on whose cell is not empty, or one past the end.
func (r *record) nextUsed(column int) int {
	for column < len(r.cells) && len(r.cells[column]) == 0 {
		column++
	}
	return column
}

// column returns the first column with this very header, or -1.
func (r *record) column(header string) int {
	return slices.IndexFunc(r.cells, func(cell []byte) bool { return bytes.EqualFold(cell, []byte(header)) })
}

// isComment recognises a # that starts neither a number such as #12, nor a spreadsheet's error such as #N/A.
func isComment(line []byte) bool {
	rest, found := bytes.CutPrefix(line, []byte("#"))
	if !found || len(rest) == 0 {
		return found
	}
	return !source.IsDigit(rest[0]) && !slices.ContainsFunc([]string{"N/A", "REF!", "VALUE!", "NAME?", "DIV/0!", "NUM!", "NULL!"},
		func(fault string) bool { return bytes.HasPrefix(rest, []byte(fault)) })
}

// hasNumber reports whether any cell that should hold a number does.
func (r *record) hasNumber(roles []heading.Role) bool {
	for i, is := range roles {
		if is.Numeric() && number.Read(r.cell(i)).Valid() {
			return true
		}
	}
	return false
}

// isLabelledNumbers recognises a row such as "Weight, 10, 20, 30".
func (r *record) isLabelledNumbers() bool {
	first := r.nextUsed(r.nextUsed(0) + 1)
	return number.Read(r.cell(first)).Valid() && number.Read(r.cell(first+1)).Valid()
}

package layout

import (
	"bytes"
	"iter"
	"slices"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
	"knapipe/format/input/internal/xlsx"
)

// A record is one row of a table, with its quotes undone. Its memory is reused.
type record struct {
	line    int // where the row starts
	cells   []build.Field
	text    []byte // of all the cells
	comment bool   // the line starts as one does
	err     error  // why the row could not be cut into cells

	totals bool        // as its workbook declares
	hidden bool        // in its workbook
	doubts []xlsx.Cell // of a workbook, those that have a Doubt
	merged []xlsx.Cell // of earlier rows, that reach down into this one
}

// field returns a cell with its place. It is empty if the row is too short.
func (r *record) field(column int) build.Field {
	if column < 0 || column >= len(r.cells) {
		return build.Field{At: source.Place{Line: r.line, Column: column + 1}}
	}
	return r.cells[column]
}

func (r *record) cell(column int) []byte { return r.field(column).Text }

func (r *record) place() source.Place { return source.Place{Line: r.line} }

// widen adds empty cells up to a width.
func (r *record) widen(width int) {
	for len(r.cells) < width {
		r.cells = append(r.cells, r.field(len(r.cells)))
	}
}

// texts returns those of the cells.
func (r *record) texts() (texts []string) {
	for _, f := range r.cells {
		texts = append(texts, string(f.Text))
	}
	return texts
}

// nextUsed returns the first column from this one on whose cell is not empty, or one past the end.
func (r *record) nextUsed(column int) int {
	for column < len(r.cells) && len(r.cells[column].Text) == 0 {
		column++
	}
	return column
}

// hasSeveral reports whether more than one cell is in use.
func (r *record) hasSeveral() bool { return r.nextUsed(r.nextUsed(0)+1) < len(r.cells) }

// numbers counts the cells that should hold a number and do.
func (r *record) numbers(roles []heading.Role) (n int) {
	for i, role := range roles {
		if role.Numeric() && number.Is(r.cell(i)) {
			n++
		}
	}
	return n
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

// rows are where a table comes from: text, or a sheet.
type rows interface {
	// read reads the next row that is not blank, and reports whether there is one.
	read(*record) bool
	// ahead yields at most so many sound rows, and leaves them unread. They are the next ones, or in a sheet the first.
	ahead(most int) iter.Seq[*record]
	separator() byte
}

// noSeparator is the separator of a table with one column. No line holds it.
const noSeparator = '\n'

// delimited is text whose cells are cut at a separator, where a space stands for any blanks.
//
// encoding/csv does not serve here: it allocates for each row, knows no lone CR
// as a line end, and has no limit on a row's length.
type delimited struct {
	src       *source.Source
	by        byte
	isLenient bool // text may follow a closing quote
}

func (d delimited) separator() byte { return d.by }

func (d delimited) ahead(most int) iter.Seq[*record] {
	return func(yield func(*record) bool) {
		d.src.LookAhead(func() {
			for row := new(record); most > 0 && d.src.Ahead() <= source.HeadBytes && d.read(row) && (row.err != nil || yield(row)); {
				most--
			}
		})
	}
}

func (d delimited) read(row *record) bool {
	for line, ok := d.src.NextLine(); ok; line, ok = d.src.NextLine() {
		if d.by == ' ' {
			line = source.TrimBlanks(line)
		}
		d.split(row, line)
		if row.err != nil || len(bytes.TrimSpace(row.text)) > 0 && !source.IsFence(row.text) {
			return true
		}
	}
	return false
}

// split makes a row of the line that was read last, and of further ones while a quote is open.
func (d delimited) split(row *record, line []byte) {
	row.line, row.comment, row.err, row.text, row.cells = d.src.Line, isComment(line), nil, row.text[:0], row.cells[:0]
	for more := true; more && row.err == nil; {
		at, start := source.Place{Line: row.line, Column: len(row.cells) + 1}, len(row.text)
		for len(line) > 0 && source.IsBlank(line[0]) && (line[0] != d.by || d.by == ' ') {
			line = line[1:]
		}
		isQuoted := len(line) > 0 && line[0] == '"' && (!row.comment || len(row.cell(0)) == 1) // "#" alone may be a header
		if isQuoted {
			line = d.unquote(row, line[1:], at)
		}
		var cell []byte
		cell, line, more = source.Cut(line, d.by)
		switch {
		case len(row.cells) == source.MaxColumns:
			row.err = d.src.TooLarge(at, "too many columns: the limit is %d", source.MaxColumns)
		case isQuoted && len(cell) > 0 && d.isLenient:
			row.text = append(row.text, ' ')
		case isQuoted && len(cell) > 0:
			row.err = d.src.Invalid(at, `%q follows a closing quote: within quotes, write a quote as ""`, cell)
		}
		row.text = append(row.text, cell...)
		row.cells = append(row.cells, build.Field{Text: row.text[start:], At: at})
	}
}

// unquote takes in a quoted cell, and returns what follows its closing quote.
func (d delimited) unquote(row *record, line []byte, at source.Place) (rest []byte) {
	for more := true; more; {
		before, after, closed := bytes.Cut(line, []byte{'"'})
		row.text = append(row.text, before...)
		switch {
		case closed && len(after) > 0 && after[0] == '"':
			row.text, line = append(row.text, '"'), after[1:]
		case closed:
			return after
		case len(row.text) > source.MaxLine:
			row.err = d.src.TooLarge(at, "the quote that opens here is not closed within %d MiB", source.MaxLine>>20)
			return nil
		default:
			row.text = append(row.text, '\n')
			line, more = d.src.NextLine()
		}
	}
	row.err = d.src.Invalid(at, "the quote that opens here is never closed")
	return nil
}

// checkWidth refuses a row of text with a fault, or with more cells than the table
// has columns, since an unquoted 1,200 would shift the numbers after it.
func checkWidth(b *build.Builder, row *record, width int, separator byte) {
	b.Fail(row.err)
	if i := row.nextUsed(width); i < len(row.cells) {
		b.Refuse(row.cells[i].At, "%q is beyond the table's %s: quote a cell that holds %q, or add the column to the header or to {Columns}",
			row.cell(i), source.Plural(width, "column"), string(separator))
	}
}

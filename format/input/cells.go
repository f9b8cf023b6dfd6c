package input

import "bytes"

// noSeparator is the separator of a table with one column. No line holds it.
const noSeparator = '\n'

// A record is one row of a table, with its quotes undone. Its memory is reused.
//
// encoding/csv does not serve here: it allocates for each row, knows no lone CR
// as a line end, and has no limit on a row's length.
type record struct {
	line    int // where the row starts
	cells   [][]byte
	comment bool // the line starts with "# "
	text    []byte
	ends    []int // of each cell in text
}

func (r *record) at(column int) place { return place{r.line, column + 1} }

// read reads the next row that is not blank, and reports whether there is one.
// A space as the separator stands for any blanks.
func (r *record) read(src *source, separator byte) (ok bool, err error) {
	for {
		line, ok := src.nextLine()
		if !ok {
			return false, nil
		}
		if len(line) == 0 || isFence(line) {
			continue
		}
		if separator == ' ' {
			line = trimBlanks(line)
		}
		r.line, r.comment = src.line, string(line) == "#" || bytes.HasPrefix(line, []byte("# "))
		if err := r.split(src, line, separator); err != nil {
			return false, err
		}
		if len(bytes.TrimSpace(r.text)) > 0 {
			return true, nil
		}
	}
}

func (r *record) split(src *source, line []byte, separator byte) (err error) {
	r.text, r.ends, r.cells = r.text[:0], r.ends[:0], r.cells[:0]
	for more := true; more; {
		if len(r.ends) == maxColumns {
			return src.tooLarge(r.at(maxColumns), "too many columns: the limit is %d", maxColumns)
		}
		for len(line) > 0 && isBlank(line[0]) && (line[0] != separator || separator == ' ') {
			line = line[1:]
		}
		quoted := len(line) > 0 && line[0] == '"' && !r.comment
		if quoted {
			if line, err = r.unquote(src, line[1:]); err != nil {
				return err
			}
		}
		var cell []byte
		cell, line, more = cutCell(line, separator)
		if quoted && len(cell) > 0 {
			return src.invalid(r.at(len(r.ends)), `%s follows a closing quote: within quotes, write a quote as ""`, quote(cell))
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
			return trimBlanks(line[:i]), line[i+1:], true
		}
	}
	return trimBlanks(line), nil, false
}

// unquote takes in a quoted cell, which may span lines, and returns what
// follows its closing quote.
func (r *record) unquote(src *source, line []byte) (rest []byte, err error) {
	for {
		before, after, closed := bytes.Cut(line, []byte{'"'})
		r.text = append(r.text, before...)
		switch {
		case closed && len(after) > 0 && after[0] == '"':
			r.text, line = append(r.text, '"'), after[1:]
		case closed:
			return after, nil
		case len(r.text) > maxLine:
			return nil, src.tooLarge(r.at(len(r.ends)), "the quote that opens here is not closed within %d MiB", maxLine>>20)
		default:
			var ok bool
			if line, ok = src.nextLine(); !ok {
				return nil, src.invalid(r.at(len(r.ends)), "the quote that opens here is never closed")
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

// hasNumber reports whether any cell that should hold a number does.
func (r *record) hasNumber(roles []role) bool {
	for i, role := range roles {
		if role.numeric() && readNumber(r.cell(i)).valid() {
			return true
		}
	}
	return false
}

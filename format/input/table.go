package input

import (
	"bytes"
	"io"
	"slices"
)

// tableLayout reads CSV and its kin: one instance, with an item in each row.
type tableLayout struct {
	separator byte
	start     int // the line of the header, or of the first item if the columns are given in order
	done      bool

	roles []role
	width int // a row's cells beyond these must be empty
	// subtotalled counts the items above the last row that was labelled as totals.
	subtotalled int
}

func (t *tableLayout) read(b *builder) error {
	if t.done {
		return io.EOF
	}
	t.done = true
	b.formatted = true
	// Where the comma is the decimal mark, spreadsheets separate by ; or tabs.
	b.pointIsUsual = t.separator != ';' && t.separator != '\t'
	row, next := new(record), new(record)
	more, err := t.readHead(b, row)
	for more && err == nil && b.err == nil {
		if more, err = t.readRow(b.src, next); more {
			err = t.addInner(b, row)
		} else if err == nil {
			err = t.addLast(b, row)
		}
		row, next = next, row
	}
	return err
}

// readHead reads the titles, the header and then the first item into row.
func (t *tableLayout) readHead(b *builder, row *record) (more bool, err error) {
	src := b.src
	for row.line < t.start {
		// A title with stray quotes does no harm.
		if more, err = row.read(src, t.separator); !more && err == nil {
			return false, errEmpty(src)
		}
		if text, column, ok := capacityIn(row); ok && more {
			b.setCapacity(text, row.at(column))
		}
	}
	t.roles, t.width = b.settings.columns.order, len(row.cells)
	if t.roles == nil {
		more, err = t.readHeader(b, row)
	}
	b.use(t.roles...)
	return more, err
}

// readHeader takes the roles from row, and then reads the first item into it.
func (t *tableLayout) readHeader(b *builder, row *record) (more bool, err error) {
	header := *row
	*row = record{}
	m, err := matchHeaders(header.cells, b.settings)
	if err != nil {
		return false, b.src.invalid(place{line: header.line}, "%v", err)
	}
	t.roles = m.roles
	if more, err = t.readRow(b.src, row); !more {
		return false, err
	}
	if err := m.checkSubsetSum(row.cells); err != nil {
		return false, b.src.invalid(place{line: header.line}, "%v", err)
	}
	m.guessName(row.cells)
	return true, nil
}

// readRow reads the next row that is not a comment. A row with more cells than
// the header is refused: an unquoted 1,200 would shift the numbers after it.
func (t *tableLayout) readRow(src *source, row *record) (more bool, err error) {
	for {
		if more, err = row.read(src, t.separator); !more {
			return false, err
		}
		if !row.comment || row.hasNumber(t.roles) {
			break
		}
	}
	if len(row.cells) > t.width {
		extra := slices.IndexFunc(row.cells[t.width:], func(cell []byte) bool { return len(bytes.TrimSpace(cell)) > 0 })
		if extra >= 0 {
			return false, src.invalid(row.at(t.width+extra), "%s is beyond the %s of line %d: put a cell that holds %q in quotes",
				quote(row.cells[t.width+extra]), plural(t.width, "column"), t.start, string(t.separator))
		}
	}
	return true, nil
}

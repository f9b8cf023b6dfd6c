package input

import (
	"io"
	"slices"
)

// tableLayout reads CSV and its kin: one instance, with an item in each row.
type tableLayout struct {
	separator byte
	start     int // the line of the header, or of the first item if the columns are given in order
	done      bool

	match *match // nil if the columns are given in order
	roles []role // nil until the header is read
	width int    // a row's cells beyond these must be empty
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
		t.width = len(row.cells)
		// A title with stray quotes does no harm.
		if more, err = row.read(src, t.separator); !more && err == nil {
			return false, errEmpty(src)
		}
		if text, column, ok := capacityIn(row); ok && more {
			b.setCapacity(text, row.at(column))
		}
	}
	if t.roles == nil {
		more, err = t.readHeader(b, row)
	} else {
		t.width = max(t.width, len(t.roles))
		err = t.checkWidth(src, row)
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
	t.match, t.roles, t.width = m, m.roles, len(m.roles)
	if more, err = t.readRow(b.src, row); more && t.holdsUnits(row) {
		b.note(place{line: row.line}, "left out a row of units")
		more, err = t.readRow(b.src, row)
	}
	if !more {
		if err == nil {
			b.note(place{line: header.line}, "no items follow the header")
		}
		return false, err
	}
	m.guessName(row.cells)
	m.noteUnread(b, place{line: header.line}, row.cells)
	return true, nil
}

// holdsUnits recognises a row such as "-, $, kg" under the header.
func (t *tableLayout) holdsUnits(row *record) bool {
	for i, r := range t.roles {
		if r != spare && r != required && !isUnit(row.cell(i)) {
			return false
		}
	}
	return len(row.cell(slices.Index(t.roles, weight))) > 0
}

// readRow reads the next row that is not a comment.
func (t *tableLayout) readRow(src *source, row *record) (more bool, err error) {
	for {
		if more, err = row.read(src, t.separator); !more {
			return false, err
		}
		if !row.comment || row.hasNumber(t.roles) {
			err = t.checkWidth(src, row)
			return err == nil, err
		}
	}
}

func (t *tableLayout) addItem(b *builder, row *record) error {
	if t.match != nil {
		if err := t.match.checkSubsetSum(row.cells); err != nil {
			return b.src.invalid(place{line: t.start}, "%v", err)
		}
	}
	return b.addRow(row.cells, t.roles, row.at)
}

// checkWidth refuses a row with more cells than the table has columns, since an
// unquoted 1,200 would shift the numbers after it.
func (t *tableLayout) checkWidth(src *source, row *record) error {
	for i := t.width; i < len(row.cells); i++ {
		if len(row.cells[i]) > 0 {
			return src.invalid(row.at(i), "%s is beyond the table's %s: quote a cell that holds %q, "+
				"or add the column to the header or to --columns", quote(row.cells[i]), plural(t.width, "column"), string(t.separator))
		}
	}
	return nil
}

package bulk

import (
	"bytes"
	"math/bits"
	"strings"
	"unicode/utf8"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// Cells parses the rows of a table whose cells are plain: numbers without groups
// or currencies that fit their column's scale, and text on one line without inner quotes.
type Cells struct {
	Columns   []Column
	Separator byte // one of Separators
	// IsItem reports whether a row with this label is an item for sure.
	IsItem func(label []byte) bool

	b       *build.Builder
	mark    byte     // the decimal mark, or one that no number has
	cursors []cursor // one for each piece
}

// firstWindow is the bytes that Cells.Scan starts with: a few dozen rows.
const firstWindow = 1 << 10

// Separators are those that Cells knows. A line feed is that of a single column.
const Separators = ",;\t| \n"

// A Column says what each row must have in one place.
type Column struct {
	To      *build.Column // of numbers, of texts or of groups; nil for a spare one
	IsLabel bool          // its text is shown to IsItem
	IsEmpty bool

	role     heading.Role
	values   []int64
	decimals int
	end      byte
}

// A groupStart is a row whose group is spelt otherwise than that of the row before.
type groupStart struct {
	row int
	key build.GroupKey
}

// Follows reports whether the next line has arrived and is such a row.
func (c *Cells) Follows(b *build.Builder) bool {
	b.Src.FinishCRLF()
	text := b.Src.Unread()
	length := bytes.IndexByte(text[:min(len(text), PieceSize)], '\n') + 1
	if length == 0 || b.Rows == b.Room() {
		return false
	}
	c.prepare(b, 1)
	row, _ := c.scan(0, text[:length], b.Rows, b.Rows+1)
	return row > b.Rows
}

// Scan adds the plain rows that follow, but for the last of them, which may be
// the table's last and hold totals. As Integers.Scan does, it starts small, so
// that little is lost beyond a line that stops it.
func (c *Cells) Scan(b *build.Builder) {
	src := b.Src
	for clean, from := 0, b.Rows; ; {
		text := src.Unread()
		window := text[:min(len(text), max(4*clean, firstWindow))]
		pieces := cut(window, b.Rows, source.MaxItems)
		last := pieces[len(pieces)-1]
		if !reserve(b, last.end, b.Rows-from, clean) {
			return
		}
		c.prepare(b, len(pieces))
		row, offset := scanPieces(window, pieces, b.Settings.Threads, c.scan)
		atEnd := bytes.IndexByte(window[offset:], '\n') < 0
		if row > b.Rows {
			row, offset = row-1, bytes.LastIndexByte(window[:offset-1], '\n')+1
		}
		c.setGroups(len(pieces), row)
		src.Line += row - b.Rows
		src.Skip(offset)
		b.Rows, clean = row, clean+offset
		switch {
		case row+1 < last.end || !atEnd || offset == 0:
			return
		case len(window) < len(text):
		default:
			if src.Size > 2*blockSize && clean > 2*PieceSize {
				src.Grow(blockSize)
			}
			if !src.Fill() {
				return
			}
		}
	}
}

// reserve makes room for the rows up to end, and reports whether it could. A file's
// size tells how many more to expect, once some rows have shown their size in bytes.
func reserve(b *build.Builder, end, rows, size int) bool {
	if end > b.Room() {
		room := 2 * b.Room()
		if src := b.Src; size >= PieceSize && src.Size > 0 {
			expected := float64(src.Size+int64(len(src.Unread()))) / float64(size) * float64(rows)
			room = max(b.Room()+b.Room()/4, b.Rows+int(min(1.05*expected, source.MaxItems)))
		}
		b.Reserve(min(max(room, end), source.MaxItems))
	}
	return end <= b.Room()
}

// prepare takes from the builder what the general reader may have changed.
func (c *Cells) prepare(b *build.Builder, pieces int) {
	c.b, c.mark = b, b.Mark()
	if c.mark == 0 || c.mark == c.Separator {
		c.mark = '0'
	}
	for k := range c.Columns {
		column := &c.Columns[k]
		if column.end = c.Separator; column.To != nil {
			column.role, column.values, column.decimals = column.To.Role, column.To.Values, column.To.Decimals
		}
	}
	c.Columns[len(c.Columns)-1].end = '\n'
	for len(c.cursors) < pieces {
		c.cursors = append(c.cursors, cursor{Cells: c})
	}
}

// setGroups numbers the groups of the rows up to end. This alone must be done in order.
func (c *Cells) setGroups(pieces, end int) {
	if c.b.Main[heading.Group] == nil {
		return
	}
	last := groupStart{row: end}
	for i := range pieces {
		for _, start := range c.cursors[i].starts {
			c.b.SetGroup(c.b.Main[heading.Group], last.key, last.row, min(start.row, end))
			last = start
		}
	}
	c.b.SetGroup(c.b.Main[heading.Group], last.key, last.row, end)
}

// A cursor is the state of one piece.
type cursor struct {
	*Cells
	text   []byte
	names  *strings.Builder
	starts []groupStart
	group  []byte // the cell of the row before, with the byte that ends it
}

// scan is a scanner for one piece.
func (c *Cells) scan(piece int, text []byte, row, end int) (stoppedRow, offset int) {
	u := c.cursors[piece] // a copy, since neighbours share a cache line
	u.text, u.starts, u.group = text[:len(text)+source.Padding], u.starts[:0], nil
	for ; row < end; row++ {
		next := u.scanRow(offset, row)
		if next < 0 {
			break
		}
		offset = next
	}
	c.cursors[piece] = u
	return row, offset
}

// scanRow returns the offset of the next row, or -1 if this one is not plain.
func (u *cursor) scanRow(at, row int) int {
	text := u.text
	if text[at] == '#' || text[at] == source.ByteOrderMark[0] {
		return -1
	}
	for k := range u.Columns {
		column := &u.Columns[k]
		switch {
		case column.role == heading.Group && len(u.group) > 0 && bytes.HasPrefix(text[at:], u.group):
			at += len(u.group)
			continue
		case column.values == nil:
			at = u.scanText(column, at, row)
		default:
			word := load(text, at)
			if n := leadingDigits(word); uint(n-1) < 7 && text[at+n] == column.end && column.decimals == 0 {
				column.values[row], at = int64(digitsValue(word, n)), at+n+1
				continue
			}
			column.values[row], at = u.scanNumber(column, at)
		}
		if at >= 0 && text[at] == '\r' && column.end == '\n' {
			at++
		}
		if at < 0 || text[at] != column.end {
			return -1
		}
		at++
	}
	return at
}

// scanNumber returns a number in the scale of its column and where it ends, or -1.
// A negative weight gets a note, and so is left to the general reader.
func (u *cursor) scanNumber(column *Column, at int) (value int64, end int) {
	const mostDigits = 18 // that always fit
	text, sign := u.text, int64(1)
	for text[at] == ' ' {
		at++
	}
	if text[at] == '-' && column.role != heading.Weight && column.role != heading.Count {
		at, sign = at+1, -1
	}
	for end = at; source.IsDigit(text[end]); end++ {
		value = 10*value + int64(text[end]-'0')
	}
	missing := column.decimals
	if end == at || end-at+missing > mostDigits {
		return 0, -1
	}
	if text[end] == u.mark && source.IsDigit(text[end+1]) {
		for end++; missing > 0 && source.IsDigit(text[end]); end++ {
			value, missing = 10*value+int64(text[end]-'0'), missing-1
		}
		for text[end] == '0' {
			end++
		}
	}
	return sign * value * int64(number.PowersOfTen[missing]), end
}

// scanText takes a cell that is no number, and returns where it ends, or -1.
func (u *cursor) scanText(column *Column, at, row int) (end int) {
	cell, end := cutText(u.text, at, u.Separator)
	switch {
	case end < 0 || column.IsEmpty && len(cell) > 0:
		return -1
	case column.IsLabel && !u.IsItem(cell), column.To != nil && !utf8.Valid(cell):
		return -1
	case column.role == heading.Group:
		u.starts, u.group = append(u.starts, groupStart{row, build.KeyOf(cell)}), u.text[at:end+1]
		if u.text[end] == '\r' {
			u.group = u.text[at : end+2]
		}
	case column.To != nil:
		if u.names == nil || u.names.Cap()-u.names.Len() < len(cell) {
			u.names = new(strings.Builder)
			u.names.Grow(max(len(u.text), len(cell)))
		}
		u.names.Write(cell)
		column.To.Texts[row] = u.names.String()[u.names.Len()-len(cell):]
	}
	return end
}

// cutText returns a cell without its quotes or outer spaces, and where it ends, or -1.
func cutText(text []byte, at int, separator byte) (cell []byte, end int) {
	for text[at] == ' ' {
		at++
	}
	if text[at] != '"' {
		end = find(text, at, separator)
		return source.TrimBlanks(text[at:end]), end
	}
	if end = find(text, at+1, '"'); text[end] != '"' {
		return nil, -1
	}
	return text[at+1 : end], end + 1
}

// find returns the offset of the first stop or control character, looking at
// eight bytes at a time. Subtracting n from a byte below n sets its top bit,
// and a borrow can only disturb the bytes after it.
func find(text []byte, at int, stop byte) int {
	const ones = 0x0101010101010101
	for ; ; at += 8 {
		word := load(text, at) ^ '0'*ones
		other := word ^ uint64(stop)*ones
		if found := ((word-' '*ones)&^word | (other-ones)&^other) & (0x80 * ones); found != 0 {
			return at + bits.TrailingZeros64(found)>>3
		}
	}
}

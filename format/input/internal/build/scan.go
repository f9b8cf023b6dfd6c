package build

// Long stretches of plain rows are read straight into the columns. The scanner judges nothing: at any
// other line it stops, and leaves that line to the layout, which alone gives notes and errors.

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"strings"
	"unicode/utf8"

	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// A Scanner reads rows whose cells are plain: numbers without groups or currencies
// that fit their column's scale, and in a table text on one line without inner quotes.
type Scanner struct {
	Columns   []*Column // of each cell; nil for one that is not read
	Empty     int       // further cells follow, which must be empty
	Separator byte      // a line feed if there is one column

	cells            []cell
	integers         [][]int64 // the values of each cell if they are all whole numbers, and else empty
	mayState         bool      // a row has one number, so with the label of a limit it may be a statement
	mark             byte      // the decimal mark, or a digit if it is not known
	pause, lastPause int       // rows to go before the next attempt, and how many those were at first
	pieces           []piece
}

// A cell says what each row must have in one place, and where that goes. A label is the name, or any text before the first number.
type cell struct {
	values                                        []int64
	texts                                         []string
	decimals                                      int
	isNumber, isSigned, isLabel, isGroup, isEmpty bool
	end                                           byte
}

// prepare takes from the builder what the general reader may have changed, and reports whether the columns can be scanned.
func (s *Scanner) prepare(b *Builder) bool {
	s.mark = b.mark
	if !b.Formatted {
		s.mark = '.'
	} else if s.mark == 0 || s.mark == s.Separator {
		s.mark = '0'
	}
	s.cells, s.integers = s.cells[:0], s.integers[:0]
	numbers := 0
	for _, c := range s.Columns {
		next := cell{isNumber: !b.Tabular, isLabel: numbers == 0, end: s.Separator}
		switch {
		case c == nil || c.isSample && b.Rows >= source.SampleRows:
		case c.values != nil && c.Role.Numeric():
			// A table's negative weight gets a note, and so is left to the general reader.
			next.isNumber, next.isSigned = true, c.Role != heading.Count && (c.Role != heading.Weight || !b.Tabular)
			next.values, next.decimals, numbers = c.values, c.decimals, numbers+1
		case b.Tabular && c.Role == heading.Group:
			next.isGroup = true
		case b.Tabular && c.Texts != nil && !c.isSample && c.Role != heading.Capacity:
			next.texts, next.isLabel = c.Texts, numbers == 0 || c.Role == heading.Name
		default:
			return false
		}
		s.cells = append(s.cells, next)
		if next.isNumber && next.decimals == 0 {
			s.integers = append(s.integers, next.values)
		}
	}
	for range s.Empty {
		s.cells = append(s.cells, cell{isEmpty: true, end: s.Separator})
	}
	s.cells[len(s.cells)-1].end, s.mayState = '\n', numbers == 1
	return strings.IndexByte(",;\t| \n", s.Separator) >= 0
}

// Follows reports whether the next line has arrived and is such a row.
func (s *Scanner) Follows(b *Builder) bool {
	s.pause--
	if s.pause >= 0 || b.Rows == b.room {
		return false
	}
	b.Src.FinishCRLF()
	text := b.Src.Unread()
	text = text[:bytes.IndexByte(text[:min(len(text), PieceSize)], '\n')+1]
	if p := (piece{text: text, row: b.Rows, end: b.Rows + 1}); len(text) > 0 && s.prepare(b) && s.scan(&p) {
		s.lastPause = 0
		return true
	}
	// The pauses double, so that a file without plain rows pays little for the attempts.
	s.lastPause = min(2*s.lastPause+1, source.SampleRows)
	s.pause = s.lastPause
	return false
}

// scan parses the rows of a piece, and reports whether it got to its end. The padding of a source must follow the text in its array.
func (s *Scanner) scan(shared *piece) bool {
	p := *shared // a copy, since neighbours share a cache line
	padded := p.text[:len(p.text)+source.Padding]
	if len(s.integers) == len(s.cells) {
		p.row, p.at = scanIntegers(padded, s.integers, s.Separator, p.row, p.end)
	}
	for p.isUTF8 = p.row < p.end && utf8.Valid(p.text); p.row < p.end; p.row++ {
		next := s.scanRow(padded, p.at, &p)
		if next < 0 {
			break
		}
		p.at = next
	}
	*shared = p
	return p.row == p.end
}

// scanRow returns the offset of the next row, or −1 if this one is not plain.
func (s *Scanner) scanRow(text []byte, at int, p *piece) int {
	if text[at] == '#' || text[at] == source.ByteOrderMark[0] {
		return -1
	}
	for k := range s.cells {
		c := &s.cells[k]
		switch {
		case c.isNumber && (c.decimals > 0 || c.values == nil):
			at = s.scanNumber(text, at, p.row, c)
		case c.isNumber:
			word := load(text, at)
			if n := leadingDigits(word); uint(n-1) < 7 && text[at+n] == c.end {
				c.values[p.row], at = int64(digitsValue(word, n)), at+n+1
				continue
			}
			at = s.scanNumber(text, at, p.row, c)
		case c.isGroup && len(p.group) > 0 && bytes.HasPrefix(text[at:], p.group):
			at += len(p.group) - 1
		default:
			at = s.scanText(text, at, p, c)
		}
		if at >= 0 && text[at] == '\r' && c.end == '\n' {
			at++
		}
		if at < 0 || text[at] != c.end {
			return -1
		}
		at++
	}
	return at
}

// scanNumber takes a number in the scale of its column, and returns where it ends, or −1.
func (s *Scanner) scanNumber(text []byte, at, row int, c *cell) (end int) {
	value, sign, missing := int64(0), int64(1), c.decimals
	for text[at] == ' ' {
		at++
	}
	if text[at] == '-' && c.isSigned {
		at, sign = at+1, -1
	}
	for end = at; source.IsDigit(text[end]); end++ {
		value = 10*value + int64(text[end]-'0')
	}
	if end == at || end-at+missing > source.MaxDecimals { // so many digits always fit
		return -1
	}
	if text[end] == s.mark && source.IsDigit(text[end+1]) {
		for end++; missing > 0 && source.IsDigit(text[end]); end++ {
			value, missing = 10*value+int64(text[end]-'0'), missing-1
		}
		for text[end] == '0' {
			end++
		}
	}
	for text[end] == ' ' && c.end != ' ' {
		end++
	}
	if c.values != nil {
		c.values[row] = sign * value * int64(number.PowersOfTen[missing])
	}
	return end
}

// scanText takes a cell that is no number, without its quotes or outer spaces, and returns where it ends, or −1.
func (s *Scanner) scanText(text []byte, start int, p *piece, c *cell) (end int) {
	at := start
	for text[at] == ' ' {
		at++
	}
	var cell []byte
	if text[at] != '"' {
		end = find(text, at, s.Separator)
		cell = source.TrimBlanks(text[at:end])
	} else if end = find(text, at+1, '"'); text[end] == '"' {
		cell, end = text[at+1:end], end+1
	} else {
		return -1
	}
	mayBeNoItem := c.isLabel && (heading.SpeaksOfTotals(cell) || s.mayState && heading.MayLimit(cell))
	if mayBeNoItem || c.isEmpty && len(cell) > 0 || !p.isUTF8 && !utf8.Valid(cell) {
		return -1
	} else if c.texts == nil && !c.isGroup {
		return end
	}
	if p.kept == nil || p.kept.Cap()-p.kept.Len() < len(cell) {
		p.kept = new(strings.Builder)
		p.kept.Grow(len(p.text))
	}
	p.kept.Write(cell)
	if kept := p.kept.String()[p.kept.Len()-len(cell):]; c.isGroup {
		p.starts, p.group = append(p.starts, groupStart{p.row, kept}), text[start:end+1]
	} else {
		c.texts[p.row] = kept
	}
	return end
}

// The rest looks at eight bytes at a time.
const ones = 0x0101010101010101

// load returns eight bytes, the first one lowest, with digits as their values.
func load(text []byte, at int) uint64 { return binary.LittleEndian.Uint64(text[at:at+8]) ^ '0'*ones }

// leadingDigits counts the bytes before the first one above 9. Adding 0x76 sets
// the top bit of such a byte, and a carry can only disturb the bytes after it.
func leadingDigits(word uint64) int {
	return bits.TrailingZeros64((word+0x76*ones|word)&(0x80*ones)) >> 3
}

// digitsValue returns the number in the first n bytes, for n from 1 to 8. The
// shift pads it with leading zeros. Then each product joins neighbours: digits
// into pairs, pairs into fours, and fours into the whole.
func digitsValue(word uint64, n int) uint64 {
	word <<= uint(-8*n) & 63
	word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return word * (10000<<32 + 1) >> 32
}

// find returns the offset of the first stop or control character. Subtracting n from
// a byte below n sets its top bit, and a borrow can only disturb the bytes after it.
func find(text []byte, at int, stop byte) int {
	for ; ; at += 8 {
		word := binary.LittleEndian.Uint64(text[at : at+8])
		other := word ^ uint64(stop)*ones
		if found := ((word-' '*ones)&^word | (other-ones)&^other) & (0x80 * ones); found != 0 {
			return at + bits.TrailingZeros64(found)>>3
		}
	}
}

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
	// IsItem, in a table, reports whether a row is an item for sure. It is shown the name, and each cell before the first number.
	IsItem func(label []byte) bool

	cells            []cell
	integers         [][]int64 // the values of each cell if they are all whole numbers, and else empty
	mark             byte      // the decimal mark, or a digit if it is not known
	pause, lastPause int       // rows to go before the next attempt, and how many those were at first
	pieces           []piece
}

// A cell says what each row must have in one place, and where that goes.
type cell struct {
	values                               []int64
	texts                                []string
	decimals                             int
	isNumber, isSigned, isLabel, isEmpty bool
	end                                  byte
}

// prepare takes from the builder what the general reader may have changed, and reports whether the columns can be scanned.
func (s *Scanner) prepare(b *Builder) bool {
	if s.mark = b.mark; !b.Formatted {
		s.mark = '.'
	} else if s.mark == 0 || s.mark == s.Separator {
		s.mark = '0'
	}
	s.cells, s.integers = s.cells[:0], s.integers[:0]
	isBeforeNumbers := true
	for _, c := range s.Columns {
		next := cell{isNumber: !b.Tabular, isLabel: isBeforeNumbers, end: s.Separator}
		switch {
		case c == nil || c.isSample && b.Rows >= source.SampleRows:
		case c.values != nil && c.Role.Numeric():
			// A table's negative weight gets a note, and so is left to the general reader.
			next.isNumber, next.isSigned = true, c.Role != heading.Count && (c.Role != heading.Weight || !b.Tabular)
			next.values, next.decimals, isBeforeNumbers = c.values, c.decimals, false
		case b.Tabular && c.Texts != nil && !c.isSample && c.Role != heading.Capacity:
			next.texts, next.isLabel = c.Texts, isBeforeNumbers || c.Role == heading.Name
		default:
			return false
		}
		if s.cells = append(s.cells, next); next.isNumber && next.decimals == 0 {
			s.integers = append(s.integers, next.values)
		}
	}
	for range s.Empty {
		s.cells = append(s.cells, cell{isEmpty: true, end: s.Separator})
	}
	s.cells[len(s.cells)-1].end = '\n'
	return strings.IndexByte(",;\t| \n", s.Separator) >= 0
}

// Follows reports whether the next line has arrived and is such a row.
func (s *Scanner) Follows(b *Builder) bool {
	if s.pause--; s.pause >= 0 || b.Rows == b.room {
		return false
	}
	b.Src.FinishCRLF()
	text := b.Src.Unread()
	text = text[:bytes.IndexByte(text[:min(len(text), PieceSize)], '\n')+1]
	if len(text) > 0 && s.prepare(b) {
		if row, _ := s.scan(text, b.Rows, b.Rows+1); row > b.Rows {
			s.lastPause = 0
			return true
		}
	}
	// The pauses double, so that a file without plain rows pays little for the attempts.
	s.lastPause = min(2*s.lastPause+1, source.SampleRows)
	s.pause = s.lastPause
	return false
}

// scan parses whole lines into the rows from row up to end, and returns the row and the
// offset at which it stopped. The padding of a source must follow the text in its array.
func (s *Scanner) scan(text []byte, row, end int) (stoppedRow, offset int) {
	padded := text[:len(text)+source.Padding]
	if len(s.integers) == len(s.cells) {
		row, offset = scanIntegers(padded, s.integers, s.Separator, row, end)
	}
	kept := keeper{text: text}
	for ; row < end; row++ {
		next := s.scanRow(padded, offset, row, &kept)
		if next < 0 {
			break
		}
		offset = next
	}
	return row, offset
}

// A keeper holds the texts of a piece as parts of one copy, which it makes once a text is wanted.
type keeper struct {
	text    []byte
	copy    string
	isValid bool // all of it is UTF-8
}

// scanRow returns the offset of the next row, or −1 if this one is not plain.
func (s *Scanner) scanRow(text []byte, at, row int, kept *keeper) int {
	if text[at] == '#' || text[at] == source.ByteOrderMark[0] {
		return -1
	}
	for k := range s.cells {
		c, word := &s.cells[k], load(text, at)
		switch n := leadingDigits(word); {
		case !c.isNumber:
			at = s.scanText(text, at, row, c, kept)
		case uint(n-1) < 7 && text[at+n] == c.end && c.decimals == 0 && c.values != nil:
			c.values[row], at = int64(digitsValue(word, n)), at+n+1
			continue
		default:
			at = s.scanNumber(text, at, row, c)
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
func (s *Scanner) scanText(text []byte, at, row int, c *cell, kept *keeper) (end int) {
	for text[at] == ' ' {
		at++
	}
	var cell []byte
	if text[at] != '"' {
		end = find(text, at, s.Separator)
		cell = source.TrimBlanks(text[at:end])
	} else if end = find(text, at+1, '"'); text[end] == '"' {
		cell, at, end = text[at+1:end], at+1, end+1
	} else {
		return -1
	}
	if kept.copy == "" && c.texts != nil {
		kept.copy, kept.isValid = string(kept.text), utf8.Valid(kept.text)
	}
	if c.isEmpty && len(cell) > 0 || c.isLabel && !s.IsItem(cell) || c.texts != nil && !kept.isValid && !utf8.Valid(cell) {
		return -1
	}
	if c.texts != nil {
		c.texts[row] = kept.copy[at : at+len(cell)]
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

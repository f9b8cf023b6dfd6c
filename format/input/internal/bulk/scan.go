// Package bulk reads long stretches of plain rows straight into the columns of
// an instance, on several threads. It judges nothing. At any other line it stops,
// and leaves that line to the general reader, which alone gives notes and errors.
package bulk

import (
	"encoding/binary"
	"math/bits"

	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// Integers parses the rows of the benchmark layouts: unsigned integers of up to 16 digits.
type Integers struct {
	Columns   [][]int64 // for each field; nil for a spare one
	Separator byte
}

// scan parses text into the rows from row up to end, and returns the row and
// the offset at which it stopped. Zero padding must follow text in its array.
func (s *Integers) scan(text []byte, row, end int) (stoppedRow, offset int) {
	text = text[:len(text)+source.Padding]
	row, offset = scanRegular(text, s.Columns, s.Separator, row, end)
	return s.scanPortable(text, offset, row, end)
}

// scanPortable is scan from an offset on, in plain Go. It also takes extra
// blanks and CRLF.
func (s *Integers) scanPortable(text []byte, offset, row, end int) (stoppedRow, stoppedOffset int) {
	last := len(s.Columns) - 1
	for ; row < end; row++ {
		at := offset
		for k, column := range s.Columns {
			word := load(text, at)
			n := leadingDigits(word)
			var value uint64
			if uint(n-1) < 7 {
				value = digitsValue(word, n)
				at += n
			} else {
				value, at = scanUnusual(text, at)
				if at < 0 {
					return row, offset
				}
			}
			if column != nil {
				column[row] = int64(value)
			}
			if c := text[at]; k < last {
				if c != s.Separator && (c != '\t' || s.Separator != ' ') {
					return row, offset
				}
			} else if c != '\n' {
				at = scanLineEnd(text, at)
				if at < 0 {
					return row, offset
				}
			}
			at++
		}
		offset = at
	}
	return row, offset
}

// load returns eight bytes, the first one lowest, with digits as their values.
func load(text []byte, at int) uint64 {
	return binary.LittleEndian.Uint64(text[at:at+8]) ^ 0x3030303030303030
}

// leadingDigits counts the bytes before the first one above 9. Adding 0x76 sets
// the top bit of such a byte, and a carry can only disturb the bytes after it.
func leadingDigits(word uint64) int {
	return bits.TrailingZeros64((word+0x7676767676767676|word)&0x8080808080808080) >> 3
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

// scanUnusual reads a number that is long or follows blanks, and returns where
// it ends, or -1 if there is none. A seventeenth digit fails as a separator.
func scanUnusual(text []byte, at int) (value uint64, end int) {
	for source.IsBlank(text[at]) {
		at++
	}
	word := load(text, at)
	n := leadingDigits(word)
	if n == 0 {
		return 0, -1
	}
	value, at = digitsValue(word, n), at+n
	word = load(text, at)
	n = leadingDigits(word)
	if n > 0 {
		value = value*number.PowersOfTen[n] + digitsValue(word, n)
	}
	return value, at + n
}

// scanLineEnd returns the offset of the LF that follows blanks and a CR, or -1.
func scanLineEnd(text []byte, at int) int {
	for source.IsBlank(text[at]) {
		at++
	}
	if text[at] == '\r' {
		at++
	}
	if text[at] != '\n' {
		return -1
	}
	return at
}

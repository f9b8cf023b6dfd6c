package wire

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"slices"

	"knapipe/format/pages"
)

// A column of integers is a plain array, or packed: binary data whose first
// byte is a width of 1, 2, 4 or 8, followed by little-endian signed integers of
// that many bytes. Shorter columns than this are written plain.
const minPacked = 8

// An Integer is the type of a column's entries.
type Integer interface{ int32 | int64 }

// packed returns the width and the entries of a packed column.
func (t token) packed() (width int, entries []byte, ok bool) {
	if t.class != blob || len(t.data) == 0 {
		return 0, nil, false
	}
	width, entries = int(t.data[0]), t.data[1:]
	return width, entries, width <= 8 && bits.OnesCount(uint(width)) == 1 && len(entries)%width == 0
}

// ColumnLen returns the number of entries of the column under key. They have
// all arrived, so it is safe to allocate that many.
func (m *Map) ColumnLen(key string) int {
	if m.isNil(key) {
		return 0
	}
	t := m.get(key)
	if width, entries, ok := t.packed(); ok {
		return len(entries) / width
	}
	switch t.class {
	case array:
		return int(t.n)
	case blob:
		m.Fail(key, "a packed column is a width of 1, 2, 4 or 8, then entries of that many bytes")
	default:
		m.Fail(key, "want a column of integers, not %s", t.class)
	}
	return 0
}

// readColumn returns the column under key, or nil if it is empty.
func readColumn[T Integer](m *Map, key string) []T {
	n := m.ColumnLen(key)
	if n == 0 {
		return nil
	}
	column := pages.Make[T](n)
	ReadColumn(m, key, column)
	return column
}

// ReadColumn fills column from the one under key, which must be as long.
func ReadColumn[T Integer](m *Map, key string, column []T) {
	if n := m.ColumnLen(key); n != len(column) {
		m.Fail(key, "%d entries, not %d", n, len(column))
		return
	}
	if len(column) == 0 {
		return
	}
	if width, entries, ok := m.get(key).packed(); ok {
		if !unpack(column, entries, width) {
			m.Fail(key, "an entry is out of range")
		}
		return
	}
	for i := range column {
		n, err := m.in.tokenAt(m.in.at).int64()
		if column[i] = T(n); int64(column[i]) != n {
			err = fmt.Errorf("%d is out of range", n)
		}
		if err != nil {
			m.Fail(fmt.Sprintf("%s[%d]", key, i), "%v", err)
			return
		}
	}
}

// unpack reports whether every entry fits in T.
func unpack[T Integer](column []T, entries []byte, width int) bool {
	switch width {
	case 1:
		for i, entry := range entries[:len(column)] {
			column[i] = T(int8(entry))
		}
	case 2:
		for i := range column {
			column[i] = T(int16(binary.LittleEndian.Uint16(entries[2*i : 2*i+2])))
		}
	case 4:
		for i := range column {
			column[i] = T(int32(binary.LittleEndian.Uint32(entries[4*i : 4*i+4])))
		}
	default:
		for i := range column {
			n := int64(binary.LittleEndian.Uint64(entries[8*i : 8*i+8]))
			column[i] = T(n)
			if int64(column[i]) != n {
				return false
			}
		}
	}
	return true
}

// writeColumn writes a column in the least width that holds its entries.
func writeColumn[T Integer](w *Writer, column []T) {
	if len(column) < minPacked {
		_ = w.msgpack.EncodeArrayLen(len(column))
		for _, n := range column {
			w.int(int64(n))
		}
		return
	}
	width := widthOf(column)
	_ = w.msgpack.EncodeBytesLen(1 + width*len(column))
	_ = w.WriteByte(byte(width))
	for block := range slices.Chunk(column, bufferSize/width) {
		w.block = slices.Grow(w.block[:0], width*len(block))[:width*len(block)]
		pack(w.block, block, width)
		w.put(w.block)
	}
}

func widthOf[T Integer](column []T) int {
	var magnitudes int64
	for _, n := range column {
		magnitudes |= int64(n) ^ int64(n)>>63
	}
	width := 1
	for magnitudes>>(8*width-1) != 0 {
		width *= 2
	}
	return width
}

func pack[T Integer](entries []byte, column []T, width int) {
	switch width {
	case 1:
		for i, n := range column {
			entries[i] = byte(n)
		}
	case 2:
		for i, n := range column {
			binary.LittleEndian.PutUint16(entries[2*i:2*i+2], uint16(n))
		}
	case 4:
		for i, n := range column {
			binary.LittleEndian.PutUint32(entries[4*i:4*i+4], uint32(n))
		}
	default:
		for i, n := range column {
			binary.LittleEndian.PutUint64(entries[8*i:8*i+8], uint64(n))
		}
	}
}

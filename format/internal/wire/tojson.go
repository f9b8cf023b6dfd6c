package wire

import (
	"encoding/base64"
	"fmt"
	"math"
	"strconv"
	"unicode"
	"unicode/utf8"
)

const (
	// exactFloats is the least magnitude at which two integers are one float.
	exactFloats = 1 << 53
	// escapeKey is the only key of a JSON object that stands for a value which
	// JSON cannot carry. Under it is the value's msgpack in base64.
	escapeKey = "$msgpack"
)

// A Shape says where a value holds integers. There, JSON spells a packed column
// as an array and a large integer as a string, and both can be turned back.
// Elsewhere they would be mistaken for what they look like, so they are escaped.
//
// The zero Shape knows of no integers. An array has the shape of its entries.
type Shape struct {
	Integers bool             // the value is an integer or a column
	Keys     map[string]Shape // for a map; the key "*" stands for any other
}

func (s Shape) of(key []byte) Shape {
	if inner, ok := s.Keys[string(key)]; ok {
		return inner
	}
	return s.Keys["*"]
}

// JSON writes the outermost map m as a line of JSON.
func (w *Writer) JSON(m *Map, shape Shape) {
	m.in.at = 0
	w.toJSON(m.in, shape)
	_ = w.WriteByte('\n')
}

// toJSON writes the next value of in.
func (w *Writer) toJSON(in *buffer, shape Shape) {
	start, out := in.at, w.AvailableBuffer()
	t := in.tokenAt(start)
	width, entries, isPacked := t.packed()
	switch {
	case t.class == null:
		w.put(append(out, "null"...))
	case t.class == boolean:
		w.put(strconv.AppendBool(out, t.n != 0))
	case t.class == integer && (shape.Integers || isExact(t.n)):
		w.put(appendInteger(out, t.n))
	case t.class == float && math.Abs(t.float()) < exactFloats:
		w.put(appendFloat(out, t.float()))
	case t.class == text && utf8.Valid(t.data) && !shape.Integers:
		w.put(AppendString(out, string(t.data)))
	case isPacked && shape.Integers:
		w.list('[', ']', int64(len(entries)/width), func(i int64) {
			var entry [1]int64
			unpack(entry[:], entries[int(i)*width:], width)
			w.put(appendInteger(w.AvailableBuffer(), entry[0]))
		})
	case t.class == array:
		w.list('[', ']', t.n, func(int64) { w.toJSON(in, shape) })
	case t.class == object && hasPlainKeys(in, t.n):
		w.list('{', '}', t.n, func(int64) {
			key := in.tokenAt(in.at).data
			w.put(append(AppendString(w.AvailableBuffer(), string(key)), ':'))
			w.toJSON(in, shape.of(key))
		})
	default:
		fmt.Fprintf(w, `{%q:%q}`, escapeKey, base64.StdEncoding.EncodeToString(in.data[start:in.end(start)]))
	}
}

func (w *Writer) list(open, shut byte, n int64, entry func(i int64)) {
	_ = w.WriteByte(open)
	for i := range n {
		if i > 0 {
			_ = w.WriteByte(',')
		}
		entry(i)
	}
	_ = w.WriteByte(shut)
}

// hasPlainKeys reports whether JSON can carry the next n entries of a map.
func hasPlainKeys(in *buffer, n int64) bool {
	defer func(at int) { in.at = at }(in.at)
	for range n {
		key := in.tokenAt(in.at)
		if key.class != text || !utf8.Valid(key.data) || string(key.data) == escapeKey {
			return false
		}
		in.end(in.at)
	}
	return true
}

func isExact(n int64) bool { return -exactFloats < n && n < exactFloats }

func appendInteger(out []byte, n int64) []byte {
	if isExact(n) {
		return strconv.AppendInt(out, n, 10)
	}
	return append(strconv.AppendInt(append(out, '"'), n, 10), '"')
}

func appendFloat(out []byte, f float64) []byte {
	if f == math.Trunc(f) {
		return strconv.AppendFloat(out, f, 'f', 1, 64) // so that it stays a float
	}
	return strconv.AppendFloat(out, f, 'g', -1, 64)
}

// AppendString appends text as a JSON string. Unlike encoding/json, it escapes all
// that a terminal would obey, and allocates nothing for each of a million names.
func AppendString(out []byte, text string) []byte {
	out = append(out, '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		case r == '\n':
			out = append(out, `\n`...)
		case IsControl(r):
			out = fmt.Appendf(out, `\u%04x`, r)
		default:
			out = utf8.AppendRune(out, r)
		}
	}
	return append(out, '"')
}

// IsControl reports whether r could move the cursor, start an escape sequence,
// break the line or reverse the text after it.
func IsControl(r rune) bool {
	if r <= unicode.MaxLatin1 {
		return unicode.IsControl(r)
	}
	return unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

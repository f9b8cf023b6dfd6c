// Package wire reads and writes the values that records are made of, as msgpack
// or as its JSON twin. It knows nothing of what the records mean.
//
// A stream may come from any program, and the msgpack library (as of v5.4.1) is
// not made for that. So it is asked for one token at a time, and all that nests
// or allocates is done here. Before handing it more, mind these:
//
//   - Decoding into a slice, a []byte or an any trusts the declared length, so
//     five bytes can ask for gigabytes. Here, buffer grows as bytes arrive.
//   - Skip, RawMessage and unknown struct fields recurse without limit, and Go
//     cannot recover from a stack overflow. Here, skip stops at MaxDepth.
//   - Integers wrap in silence, and nil reads as 0. Here, a token has a class.
//   - A value that is cut off gives a plain io.EOF, like the end of a stream.
//     Here it is io.ErrUnexpectedEOF.
//   - Its decoder reads ahead unless it is given an io.ByteScanner, and its
//     encoder has no buffer. Here, buffer and Writer are those.
//   - It writes a Go map in any order. Fields keep theirs, so that the same
//     record gives the same bytes.
//   - A million integers take 36 ms to decode by reflection, 18 ms in a loop, and
//     under 2 ms as one bin. Hence the packed columns.
package wire

import (
	"cmp"
	"errors"
	"io"
	"math"

	"github.com/vmihailenco/msgpack/v5/msgpcode"
)

// MaxDepth is how deeply arrays and maps may nest.
const MaxDepth = 64

var errDeep = errors.New("arrays and maps nest more than 64 deep")

type class int

const (
	null class = iota
	boolean
	integer
	huge // an unsigned integer of 64 bits
	float
	text
	blob
	extension
	array
	object
)

func (c class) String() string {
	return [...]string{"nil", "a boolean", "an integer", "an integer of more than 63 bits", "a fraction",
		"a string", "binary data", "an extension", "an array", "a map"}[c]
}

// A token is a whole scalar, or the head of an array or a map.
type token struct {
	class class
	n     int64  // an integer, a boolean, a float's bits, or the number of entries
	data  []byte // of a string, binary data or an extension
}

func (t token) float() float64 { return math.Float64frombits(uint64(t.n)) }

// token reads the next token.
func (b *buffer) token() (token, error) {
	if b.at == len(b.data) {
		if err := b.need(1); err != nil {
			return token{}, err
		}
	}
	switch start, code := b.at, b.data[b.at]; {
	case code <= msgpcode.PosFixedNumHigh: // most tokens are small numbers and keys
		b.at++
		return token{class: integer, n: int64(code)}, nil
	case msgpcode.IsFixedString(code) && b.skipScalar():
		return token{class: text, data: b.data[start+1 : b.at]}, nil
	case msgpcode.IsFixedMap(code):
		b.at++
		return token{class: object, n: int64(code & msgpcode.FixedMapMask)}, nil
	case msgpcode.IsFixedNum(code), code >= msgpcode.Uint8 && code <= msgpcode.Int64:
		n, err := b.msgpack.DecodeInt64()
		if code == msgpcode.Uint64 && n < 0 {
			return token{class: huge, n: n}, err
		}
		return token{class: integer, n: n}, err
	case msgpcode.IsString(code):
		return b.payload(text, b.msgpack.DecodeBytesLen)
	case msgpcode.IsBin(code):
		return b.payload(blob, b.msgpack.DecodeBytesLen)
	case code == msgpcode.Map16, code == msgpcode.Map32:
		n, err := b.msgpack.DecodeMapLen()
		return token{class: object, n: int64(n)}, err
	case msgpcode.IsFixedArray(code), code == msgpcode.Array16, code == msgpcode.Array32:
		n, err := b.msgpack.DecodeArrayLen()
		return token{class: array, n: int64(n)}, err
	case code == msgpcode.Nil:
		return token{class: null}, b.msgpack.DecodeNil()
	case code == msgpcode.True, code == msgpcode.False:
		b.at++
		return token{class: boolean, n: int64(code - msgpcode.False)}, nil
	case code == msgpcode.Float, code == msgpcode.Double:
		f, err := b.msgpack.DecodeFloat64()
		return token{class: float, n: int64(math.Float64bits(f))}, err
	case msgpcode.IsExt(code):
		return b.payload(extension, func() (int, error) {
			_, n, err := b.msgpack.DecodeExtHeader()
			return n, err
		})
	}
	return token{}, errors.New("the byte 0xc1 is not msgpack")
}

// payload reads a length and then that many bytes, which it does not copy.
func (b *buffer) payload(c class, length func() (int, error)) (token, error) {
	n, err := length()
	if n < 0 { // where int has 32 bits
		err = cmp.Or(err, io.ErrUnexpectedEOF)
	}
	if err == nil {
		err = b.need(n)
	}
	if err != nil {
		return token{}, err
	}
	b.at += n
	return token{class: c, data: b.data[b.at-n : b.at]}, nil
}

// scalarSizes has for each first byte the size of a value that it settles, and else 0.
var scalarSizes = func() (sizes [256]uint8) {
	for code := range sizes {
		switch c := byte(code); {
		case msgpcode.IsFixedNum(c), c == msgpcode.Nil, c == msgpcode.False, c == msgpcode.True:
			sizes[c] = 1
		case msgpcode.IsFixedString(c):
			sizes[c] = 1 + c&msgpcode.FixedStrMask
		case c >= msgpcode.Uint8 && c <= msgpcode.Int64: // 1, 2, 4 and 8 bytes, unsigned and then signed
			sizes[c] = 1 + 1<<((c-msgpcode.Uint8)%4)
		}
	}
	return sizes
}()

// skipScalar passes over the next value if its first byte gives its size, and it has all arrived.
// Most of a small record is such values, and each is passed once for each map around it.
func (b *buffer) skipScalar() bool {
	if b.at < len(b.data) {
		if n := int(scalarSizes[b.data[b.at]]); n > 0 && n <= len(b.data)-b.at {
			b.at += n
			return true
		}
	}
	return false
}

// skip passes over one value that lies within depth arrays and maps.
func (b *buffer) skip(depth int) error {
	t, err := b.token()
	if err != nil || t.class != array && t.class != object {
		return err
	}
	if depth == MaxDepth {
		return errDeep
	}
	if t.class == object {
		t.n *= 2
	}
	for range t.n {
		if b.skipScalar() {
			continue
		}
		if err := b.skip(depth + 1); err != nil {
			return err
		}
	}
	return nil
}

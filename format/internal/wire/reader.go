package wire

import (
	"errors"
	"io"

	"github.com/vmihailenco/msgpack/v5/msgpcode"
)

// ErrNoMap says that the next byte starts neither a msgpack map nor a JSON object.
var ErrNoMap = errors.New("want a msgpack map or a JSON object")

// A Reader cuts a stream into maps. Each may be msgpack or JSON: no msgpack map
// starts with a brace or with white space.
type Reader struct {
	in     *buffer
	shapes func(kind string) Shape
	size   int   // of the current map in the stream
	offset int64 // of its first byte
	root   Map
	twin   *Writer // turns JSON into msgpack
}

// NewReader returns a reader of source. For a map in JSON, shapes tells from
// the value of its key "kind" where the integers are.
func NewReader(source io.Reader, shapes func(kind string) Shape) *Reader {
	return &Reader{in: newBuffer(source, nil), shapes: shapes}
}

// Offset returns the number of bytes before the map that Next last came to.
func (r *Reader) Offset() int64 { return r.offset }

// SourceErr returns the error that the source failed with, if it did.
func (r *Reader) SourceErr() error {
	if errors.Is(r.in.err, io.EOF) {
		return nil
	}
	return r.in.err
}

// Next returns the next map, which is valid until the next call. It returns
// io.EOF between two maps and io.ErrUnexpectedEOF within one.
func (r *Reader) Next() (*Map, error) {
	code, err := r.advance()
	switch {
	case err != nil:
		return nil, err
	case code == '{':
		return r.nextJSON()
	case !msgpcode.IsFixedMap(code) && code != msgpcode.Map16 && code != msgpcode.Map32:
		return nil, ErrNoMap
	}
	if err := r.in.skip(0); err != nil {
		return nil, err
	}
	r.size = r.in.at
	r.root.open(r.in, r.size)
	return &r.root, nil
}

// advance drops the last map and any white space, and returns the next byte.
func (r *Reader) advance() (byte, error) {
	for {
		r.in.discard(r.size)
		r.offset += int64(r.size)
		r.size = 0
		if err := r.in.need(1); err != nil {
			if errors.Is(r.in.err, io.EOF) {
				err = io.EOF
			}
			return 0, err
		}
		for r.size < len(r.in.data) && isSpace(r.in.data[r.size]) {
			r.size++
		}
		if r.size == 0 {
			return r.in.data[0], nil
		}
	}
}

func (r *Reader) nextJSON() (*Map, error) {
	var scan jsonScan
	for done := false; !done; {
		if err := r.in.need(r.size + 1); err != nil {
			return nil, err
		}
		var n int
		n, done = scan.feed(r.in.data[r.size:])
		r.size += n
		if scan.deepest > MaxDepth+1 { // one more for an escape
			return nil, errDeep
		}
	}
	if r.twin == nil {
		r.twin = NewWriter(nil)
	}
	r.twin.data = r.twin.data[:0]
	if err := r.twin.fromJSON(r.in.data[:r.size], r.shapes); err != nil {
		return nil, err
	}
	return Parse(r.twin.data)
}

// Parse returns the msgpack map that data holds.
func Parse(data []byte) (*Map, error) {
	in := newBuffer(nil, data)
	if t, err := in.token(); err != nil || t.class != object {
		return nil, ErrNoMap
	}
	in.at = 0
	if err := in.skip(0); err != nil {
		return nil, err
	}
	m := new(Map)
	m.open(in, in.at)
	return m, nil
}

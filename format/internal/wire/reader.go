package wire

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/vmihailenco/msgpack/v5/msgpcode"

	"knapipe/format/internal/jsontree"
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
	json   jsontree.Parser
	twin   *Writer // turns JSON into msgpack
}

// NewReader returns a reader of source. For a map in JSON, shapes tells from
// the value of its key "kind" where the integers are.
func NewReader(source io.Reader, shapes func(kind string) Shape) *Reader {
	// JSON nests one deeper where it escapes a value.
	return &Reader{in: newBuffer(source, nil), shapes: shapes, json: jsontree.Parser{MaxDepth: MaxDepth + 1}, twin: NewWriter(nil)}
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
	err = r.root.open(r.in)
	r.size = r.root.size
	return &r.root, err
}

// advance drops the last map and any white space, and returns the next byte.
func (r *Reader) advance() (byte, error) {
	for {
		r.in.discard(r.size)
		r.offset += int64(r.size)
		if err := r.in.need(1); err != nil {
			r.size = 0
			return 0, r.in.err
		}
		if r.size = len(r.in.data) - len(bytes.TrimLeft(r.in.data, " \t\r\n")); r.size == 0 {
			return r.in.data[0], nil
		}
	}
}

func (r *Reader) nextJSON() (*Map, error) {
	r.json.Start(r.in)
	err := r.json.Read()
	switch {
	case errors.Is(err, jsontree.ErrDeep):
		return nil, errDeep
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, cmp.Or(r.SourceErr(), err)
	case err != nil:
		return nil, fmt.Errorf("bad JSON: %w", err)
	}
	r.json.Release()
	r.size = r.in.at
	var shape Shape
	if kind := r.json.Find(0, "kind"); kind >= 0 {
		shape = r.shapes(string(r.json.Text(kind)))
	}
	err = r.twin.fromJSON(&r.json.Tree, 0, shape)
	if twin := r.twin.Take(); err == nil {
		return Parse(twin)
	}
	return nil, err
}

// Parse returns the msgpack map that data holds.
func Parse(data []byte) (*Map, error) {
	in := newBuffer(nil, data)
	if t, err := in.token(); err != nil || t.class != object {
		return nil, ErrNoMap
	}
	m := new(Map)
	return m, m.open(in)
}

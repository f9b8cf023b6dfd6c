package wire

import (
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/vmihailenco/msgpack/v5"
	"github.com/vmihailenco/msgpack/v5/msgpcode"
)

// spillSize is about how much a Writer gathers before it writes.
const spillSize = 64 << 10

// A Writer writes msgpack values through a small buffer, however long they are.
// Flush reports the first error.
type Writer struct {
	sink    io.Writer // nil to keep everything in data
	data    []byte
	err     error
	size    int              // of the map whose keys are being counted
	msgpack *msgpack.Encoder // appends to data, and so cannot fail
}

// NewWriter returns a writer to sink. If that is nil, Take returns what was written.
func NewWriter(sink io.Writer) *Writer {
	w := &Writer{sink: sink}
	w.msgpack = msgpack.NewEncoder(w)
	return w
}

// int writes an integer in the fewest bytes.
func (w *Writer) int(n int64) { _ = w.msgpack.EncodeInt(n) }

// text writes a string. Other libraries refuse one that is not UTF-8, as a
// file's name may be, so stray bytes become U+FFFD.
func (w *Writer) text(s string) {
	if len(s) <= int(msgpcode.FixedStrMask) && utf8.ValidString(s) { // every key, and most of a small record
		short := w.extend(1 + len(s))
		short[0] = msgpcode.FixedStrLow | byte(len(s))
		copy(short[1:], s)
		return
	}
	_ = w.msgpack.EncodeString(strings.ToValidUTF8(s, "\uFFFD"))
}

// Write writes bytes as they are. Many at once go straight to the sink.
func (w *Writer) Write(p []byte) (int, error) {
	if w.sink == nil || len(p) < spillSize {
		copy(w.extend(len(p)), p)
	} else if w.Flush() == nil {
		_, w.err = w.sink.Write(p)
	}
	return len(p), nil
}

// WriteByte spares the library a buffer of its own.
func (w *Writer) WriteByte(c byte) error {
	w.extend(1)[0] = c
	return nil
}

// extend returns the next n bytes of the output, for the caller to fill.
func (w *Writer) extend(n int) []byte {
	if len(w.data) >= spillSize {
		_ = w.Flush()
	}
	w.data = slices.Grow(w.data, n)[:len(w.data)+n]
	return w.data[len(w.data)-n:]
}

// Flush writes out the buffer.
func (w *Writer) Flush() error {
	if w.sink == nil {
		return nil
	}
	if w.err == nil && len(w.data) > 0 {
		_, w.err = w.sink.Write(w.data)
	}
	w.data = w.data[:0]
	return w.err
}

// Err returns the first error of the sink.
func (w *Writer) Err() error { return w.err }

// Take empties a writer without a sink, and returns what it held. The bytes are
// valid until the next write.
func (w *Writer) Take() []byte {
	data := w.data
	w.data = data[:0]
	return data
}

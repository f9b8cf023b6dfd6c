package wire

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/vmihailenco/msgpack/v5"
	"github.com/vmihailenco/msgpack/v5/msgpcode"
)

// bufferSize is how much a Writer gathers before it writes. It is what a pipe holds.
const bufferSize = 64 << 10

// A Writer writes msgpack values through a small buffer, however long they are.
// The buffer keeps the first error for Flush, so no step need check for one.
type Writer struct {
	*bufio.Writer
	msgpack *msgpack.Encoder
	size    int          // of the map whose keys are being counted
	block   []byte       // a part of a packed column
	kept    bytes.Buffer // the sink, if there is no other
}

// NewWriter returns a writer to sink. If that is nil, Take returns what was written.
func NewWriter(sink io.Writer) *Writer {
	w := new(Writer)
	if sink == nil {
		sink = &w.kept
	}
	w.Writer = bufio.NewWriterSize(sink, bufferSize)
	w.msgpack = msgpack.NewEncoder(w.Writer)
	return w
}

// int writes an integer in the fewest bytes.
func (w *Writer) int(n int64) { _ = w.msgpack.EncodeInt(n) }

// text writes a string. Other libraries refuse one that is not UTF-8, as a
// file's name may be, so stray bytes become U+FFFD.
func (w *Writer) text(s string) {
	if len(s) <= int(msgpcode.FixedStrMask) && utf8.ValidString(s) { // every key, and most of a small record
		w.put(append(append(w.AvailableBuffer(), msgpcode.FixedStrLow|byte(len(s))), s...))
	} else {
		_ = w.msgpack.EncodeString(strings.ToValidUTF8(s, "\uFFFD"))
	}
}

func (w *Writer) put(data []byte) { _, _ = w.Write(data) }

// Take empties a writer without a sink, and returns what it held. The bytes are valid until the next write.
func (w *Writer) Take() []byte {
	_ = w.Flush()
	return w.kept.Next(w.kept.Len())
}

package wire

import (
	"errors"
	"io"

	"github.com/vmihailenco/msgpack/v5"

	"knapipe/format/pages"
)

const (
	// readAhead is the most that a read takes beyond what is known to be needed.
	// What it takes of the next record has to be moved to the front later.
	readAhead = 16 << 10
	// growth is the factor by which a full buffer grows. Pages cost nothing
	// until they are touched, so few large steps are cheaper than many small.
	growth = 8
)

// A buffer holds the current record from its first byte, and what has been read
// beyond it. It grows only when it is full of bytes that have arrived, never
// because of a declared length, and it is used again for the next record.
type buffer struct {
	source  io.Reader // nil if data is all there is
	data    []byte
	at      int
	err     error            // from source, held until the data runs out
	msgpack *msgpack.Decoder // reads from this buffer
}

func newBuffer(source io.Reader, data []byte) *buffer {
	b := &buffer{source: source, data: data}
	b.msgpack = msgpack.NewDecoder(b)
	return b
}

// need makes n bytes available at b.at. It waits for no more than those.
func (b *buffer) need(n int) error {
	for len(b.data)-b.at < n {
		if b.source == nil || errors.Is(b.err, io.EOF) {
			return io.ErrUnexpectedEOF
		}
		if b.err != nil {
			return b.err
		}
		have := len(b.data)
		if have == cap(b.data) {
			b.data = append(pages.Make[byte](max(growth*have, 4*readAhead))[:0], b.data...)
		}
		missing := min(n-(have-b.at), cap(b.data))
		var got int
		got, b.err = b.source.Read(b.data[have:min(have+missing+readAhead, cap(b.data))])
		b.data = b.data[:have+got]
	}
	return nil
}

// discard drops the first n bytes and starts again behind them.
func (b *buffer) discard(n int) {
	b.data, b.at = b.data[:copy(b.data, b.data[n:])], 0
}

// Unread, Skip and Fill make the buffer an input for the JSON parser.
func (b *buffer) Unread() []byte { return b.data[b.at:] }
func (b *buffer) Skip(n int)     { b.at += n }
func (b *buffer) Fill() bool     { return b.need(len(b.Unread())+1) == nil }

// Read, ReadByte and UnreadByte let the library read without a buffer of its own.
func (b *buffer) Read(p []byte) (int, error) {
	if err := b.need(len(p)); err != nil {
		return 0, err
	}
	b.at += copy(p, b.data[b.at:])
	return len(p), nil
}

func (b *buffer) ReadByte() (byte, error) {
	if err := b.need(1); err != nil {
		return 0, err
	}
	b.at++
	return b.data[b.at-1], nil
}

func (b *buffer) UnreadByte() error {
	b.at--
	return nil
}

package input

import (
	"errors"
	"fmt"
	"io"
	"io/fs"

	"knapipe/format/pages"
)

const (
	// readSize is what a pipe holds, and little enough to stay in the cache.
	readSize = 64 << 10
	// padding is the zero bytes after the buffered ones. They stop the row
	// scanner, and let it load whole windows without looking for the end.
	padding = 64
)

// A source is a buffered file that can be read by lines, by bytes or in bulk,
// and can look ahead. It reads only when it must, so it never waits on a pipe
// for more than its caller needs.
type source struct {
	name string
	in   io.Reader
	size int64 // at most this much is still to be read from in; -1 if unknown

	buf     []byte // buf[pos:] is unread
	pos     int
	held    int  // buf[held:] is kept for a rewind; -1 if nothing is
	line    int  // how many lines were read
	afterCR bool // the last line ended in CR, so an LF may belong to it
	legacy  bool // a name was not UTF-8, and the user has been told

	err error // from in, for when the buffer is used up
	// failure is why the input ended early, once a caller has met that end.
	// It outranks whatever the caller made of the missing input.
	failure error
}

func newSource(in io.Reader, name string) *source {
	s := &source{name: name, in: in, size: -1, held: -1}
	if file, ok := in.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
			s.size = info.Size()
		}
	}
	return s
}

// unread returns the buffered bytes. They are valid until the next fill.
func (s *source) unread() []byte { return s.buf[s.pos:] }

// peek returns the buffered bytes: at least n, unless the input ends first.
func (s *source) peek(n int) []byte {
	for more := true; more && len(s.unread()) < n; {
		more = s.fill()
	}
	return s.unread()
}

// fill buffers more bytes, and reports whether there were any.
func (s *source) fill() bool {
	s.makeRoom()
	for tries := 0; s.err == nil; tries++ {
		n, err := s.in.Read(s.buf[len(s.buf) : cap(s.buf)-padding])
		s.buf, s.err = s.buf[:len(s.buf)+n], err
		clear(s.buf[len(s.buf) : len(s.buf)+padding])
		if n > 0 {
			s.size = max(s.size-int64(n), -1)
			return true
		}
		if err == nil && tries == 100 {
			s.err = io.ErrNoProgress
		}
	}
	if !errors.Is(s.err, io.EOF) {
		s.fail(fmt.Errorf("%s: %w", s.name, withoutPath(s.err)))
	}
	return false
}

// makeRoom drops the bytes that are done with, and grows a full buffer.
func (s *source) makeRoom() {
	done := s.pos
	if s.held >= 0 {
		done, s.held = s.held, 0
	}
	if done > 0 {
		s.buf, s.pos = s.buf[:copy(s.buf, s.buf[done:])], s.pos-done
		clear(s.buf[len(s.buf) : len(s.buf)+padding])
	}
	if len(s.buf)+padding >= cap(s.buf) {
		s.grow(max(2*cap(s.buf), readSize))
	}
}

// grow makes the buffer hold at least size bytes, padding included.
func (s *source) grow(size int) {
	if size > cap(s.buf) {
		s.buf = append(pages.Make[byte](size)[:0], s.buf...)
	}
}

// fail ends the input.
func (s *source) fail(err error) {
	if s.failure == nil {
		s.failure, s.err = err, io.EOF
	}
	s.pos = len(s.buf)
}

// lookAhead runs look, and then puts back all that it read.
func (s *source) lookAhead(look func()) {
	line, afterCR := s.line, s.afterCR
	s.held = s.pos
	look()
	s.pos, s.held, s.line, s.afterCR = s.held, -1, line, afterCR
}

// Read hands the rest of the input to a decoder.
func (s *source) Read(p []byte) (int, error) {
	if len(s.unread()) == 0 {
		if s.err != nil {
			return 0, s.err
		}
		return s.in.Read(p)
	}
	n := copy(p, s.unread())
	s.pos += n
	return n, nil
}

// withoutPath drops the file's name from an error, since the message has it.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

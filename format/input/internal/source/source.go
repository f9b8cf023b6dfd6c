// Package source turns a file into lines and bytes of UTF-8, and names places in it.
package source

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
	// Padding is the zero bytes after the buffered ones. They stop the row
	// scanner, and let it load whole windows without looking for the end.
	Padding = 64
)

// A Source is a buffered file that can be read by lines, by bytes or in bulk,
// and can look ahead. It reads only when it must, so it never waits on a pipe
// for more than its caller needs.
type Source struct {
	Name  string
	names Names // for messages
	in    io.Reader
	// Sheet is the quoted name of the sheet of a workbook, whose rows are then the lines.
	Sheet string
	// Live is set if the input may pause until its instances so far are answered.
	Live bool
	Size int64 // at most this much is still to be read from in; -1 if unknown

	// Packed is the bytes that the input has been unpacked from so far, or nil if it is not packed.
	Packed *int64

	buf     []byte // buf[pos:] is unread
	pos     int
	held    int  // buf[held:] is kept for a rewind; -1 if nothing is
	Line    int  // how many lines were read
	afterCR bool // the last line ended in CR, so an LF may belong to it
	Legacy  bool // some text was not UTF-8

	err error // from in, for when the buffer is used up
	// Failure is why the input ended early, once a caller has met that end.
	// It outranks whatever the caller made of the missing input.
	Failure error
}

// New returns a Source of in, whose messages speak of options by the names.
func New(in io.Reader, name string, names Names) *Source {
	s := &Source{Name: name, names: names, in: in, Size: -1, held: -1}
	_, inMemory := in.(interface{ Len() int })
	s.Live = !inMemory
	if file, ok := in.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
			s.Size, s.Live = info.Size(), false
		}
	}
	return s
}

// through returns the source that a decoder makes of s.
func (s *Source) through(decoder io.Reader) *Source {
	decoded := New(decoder, s.Name, s.names)
	decoded.Live, decoded.Packed = s.Live, s.Packed
	return decoded
}

// MostItems returns the limit on the items of an instance.
func (s *Source) MostItems() int {
	if s.Packed == nil {
		return MaxItems
	}
	return int(min(FreeItems+ItemsPerPackedByte**s.Packed, MaxItems))
}

// Unread returns the buffered bytes. They are valid until the next fill.
func (s *Source) Unread() []byte { return s.buf[s.pos:] }

// Skip passes over n of the buffered bytes.
func (s *Source) Skip(n int) { s.pos += n }

// Peek returns the buffered bytes: at least n, unless the input ends first.
func (s *Source) Peek(n int) []byte {
	for more := true; more && len(s.Unread()) < n; {
		more = s.Fill()
	}
	return s.Unread()
}

// Fill buffers more bytes, and reports whether there were any.
func (s *Source) Fill() bool {
	s.makeRoom()
	for tries := 0; s.err == nil; tries++ {
		n, err := s.in.Read(s.buf[len(s.buf) : cap(s.buf)-Padding])
		s.buf, s.err = s.buf[:len(s.buf)+n], err
		clear(s.buf[len(s.buf) : len(s.buf)+Padding])
		if n > 0 {
			s.Size = max(s.Size-int64(n), -1)
			return true
		}
		if err == nil && tries == 100 {
			s.err = io.ErrNoProgress
		}
	}
	if !errors.Is(s.err, io.EOF) {
		s.Fail(fmt.Errorf("%s: %w", s.Name, withoutPath(s.err)))
	}
	return false
}

// makeRoom drops the bytes that are done with, and grows a full buffer.
func (s *Source) makeRoom() {
	done := s.pos
	if s.held >= 0 {
		done, s.held = s.held, 0
	}
	if done > 0 {
		s.buf, s.pos = s.buf[:copy(s.buf, s.buf[done:])], s.pos-done
		clear(s.buf[len(s.buf) : len(s.buf)+Padding])
	}
	if s.buf == nil && s.Size > 0 && s.Size < readSize/2 {
		s.buf = make([]byte, 0, s.Size+1+Padding) // for a tiny file, clearing a whole buffer would be most of the work
	}
	if len(s.buf)+Padding >= cap(s.buf) {
		s.Grow(max(2*cap(s.buf), readSize))
	}
}

// Grow makes the buffer hold at least size bytes, padding included.
func (s *Source) Grow(size int) {
	if size > cap(s.buf) {
		s.buf = append(pages.Make[byte](size)[:0], s.buf...)
	}
}

// Fail ends the input.
func (s *Source) Fail(err error) {
	if s.Failure == nil {
		s.Failure, s.err = err, io.EOF
	}
	s.pos = len(s.buf)
}

// LookAhead runs look, and then puts back all that it read.
func (s *Source) LookAhead(look func()) {
	line, afterCR := s.Line, s.afterCR
	s.held = s.pos
	look()
	s.pos, s.held, s.Line, s.afterCR = s.held, -1, line, afterCR
}

// Ahead returns how many bytes the present LookAhead has read.
func (s *Source) Ahead() int {
	if s.held < 0 {
		return 0
	}
	return s.pos - s.held
}

// Read hands the rest of the input to a decoder.
func (s *Source) Read(p []byte) (int, error) {
	if len(s.Unread()) == 0 {
		if s.err != nil {
			return 0, s.err
		}
		return s.in.Read(p)
	}
	n := copy(p, s.Unread())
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

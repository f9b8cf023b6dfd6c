// Package source turns a file into lines and bytes of UTF-8, and words messages about places in it.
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
	Names Names // for messages
	// Sheet is the quoted name of the sheet of a workbook, whose rows are then the lines.
	Sheet string
	// Live is set if the input may pause until its instances so far are answered.
	Live bool
	Size int64 // at most this much is still to be buffered; -1 if unknown
	// Packed is the bytes that the input has been unpacked from so far, or nil if it is not packed.
	Packed *int64
	Line   int  // how many lines were read
	Legacy bool // some text was not UTF-8
	// Stopped is set once the rest of the input has been given up. Every read then finds the end,
	// so a layout need not check for a fault after each step.
	Stopped bool
	// Failure is why the input ended early, once a caller has met that end.
	// It outranks whatever the caller made of the missing input.
	Failure error

	in        io.Reader
	err       error  // from in, for when the buffer is used up
	buf       []byte // buf[pos:] is unread
	pos       int
	held      int   // buf[held:] is kept for a rewind; -1 if nothing is
	lineStart int   // of the line that was read last
	afterCR   bool  // that line ended in CR, so an LF may belong to it
	handedOn  int64 // the bytes that a decoder has taken
}

// New returns a Source of in, whose messages speak of options by the names.
func New(in io.Reader, name string, names Names) *Source {
	_, inMemory := in.(interface{ Len() int })
	s := &Source{Name: name, Names: names, Live: !inMemory, Size: -1, in: in, held: -1}
	if file, ok := in.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
			s.Size, s.Live = info.Size(), false
		}
	}
	return s
}

// Unread returns the buffered bytes. They are valid until the next fill.
func (s *Source) Unread() []byte { return s.buf[s.pos:] }

// Skip passes over n of the buffered bytes, if they have not been given up.
func (s *Source) Skip(n int) { s.pos = min(s.pos+n, len(s.buf)) }

// Left returns the most bytes that are still to be read, or -1 if that is unknown.
func (s *Source) Left() int64 {
	if s.Size < 0 {
		return -1
	}
	return s.Size + int64(len(s.Unread()))
}

// Fill buffers more bytes, and reports whether there were any.
func (s *Source) Fill() bool {
	s.makeRoom()
	if len(s.buf) > MaxLine {
		s.Exceed(Place{Line: s.Line + 1}, "too long: the limit for a line, a value of JSON, or all before the first row is %d MiB", MaxLine>>20)
	}
	n := 0
	if s.err == nil {
		n, s.err = io.ReadAtLeast(s.in, s.buf[len(s.buf):cap(s.buf)-Padding], 1)
	}
	s.buf, s.Size = s.buf[:len(s.buf)+n], max(s.Size-int64(n), -1)
	clear(s.buf[len(s.buf) : len(s.buf)+Padding])
	if s.err != nil && !errors.Is(s.err, io.EOF) {
		s.FailToRead(s.err)
	}
	return n > 0
}

// makeRoom drops the bytes that are done with, and grows a full buffer.
func (s *Source) makeRoom() {
	done := s.pos
	if s.held >= 0 {
		done, s.held = s.held, 0
	}
	if done > 0 {
		s.buf, s.pos = s.buf[:copy(s.buf, s.buf[done:])], s.pos-done
	}
	if s.buf == nil && s.Size > 0 && s.Size < readSize/2 {
		s.Grow(int(s.Size) + 1 + Padding) // for a tiny file, clearing a whole buffer would be most of the work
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

// Stop gives up the rest of the input.
func (s *Source) Stop() { s.Stopped, s.err, s.pos = true, io.EOF, len(s.buf) }

// Fail is Stop with a Failure.
func (s *Source) Fail(err error) {
	s.Stop()
	if s.Failure == nil {
		s.Failure = err
	}
}

// FailToRead is Fail for an error of the reader underneath. It names the file once.
func (s *Source) FailToRead(err error) {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	s.Fail(fmt.Errorf("%s: %w", s.Name, err))
}

// LookAhead runs look, and then puts back all that it read. It may not be nested.
func (s *Source) LookAhead(look func()) {
	line, afterCR := s.Line, s.afterCR
	s.held = s.pos
	look()
	if !s.Stopped {
		s.pos, s.Line, s.afterCR = s.held, line, afterCR
	}
	s.held = -1
}

// Ahead returns how many bytes the present LookAhead has read.
func (s *Source) Ahead() int { return s.pos - s.held }

// Read hands the rest of the input to a decoder.
func (s *Source) Read(p []byte) (n int, err error) {
	n, err = copy(p, s.Unread()), s.err
	s.pos += n
	if n > 0 {
		err = nil
	} else if err == nil {
		n, err = s.in.Read(p)
	}
	s.handedOn += int64(n)
	return n, err
}

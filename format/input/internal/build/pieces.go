package build

import (
	"bytes"
	"sync"
	"sync/atomic"

	"knapipe/format/input/internal/source"
)

// PieceSize is the bytes that a goroutine scans at a time. It is a variable so that tests reach the parallel path on short files.
var PieceSize = 64 << 10

const (
	firstWindow = 1 << 10 // bytes: a few dozen rows
	blockSize   = 2 << 20 // of the buffer for scanning in parallel: one huge page
)

// Scan adds the plain rows that follow, up to so many in all. In a table it
// leaves the last of them, which may be the table's last and hold totals.
//
// Work beyond a line that stops the scanner is lost. So it takes on only four times the bytes
// that it has just scanned cleanly, which keeps the cost linear in a file where such lines are common.
func (s *Scanner) Scan(b *Builder, rows int) {
	src := b.Src
	for clean, first := 0, b.Rows; ; {
		text := src.Unread()
		window := text[:min(len(text), max(4*clean, firstWindow))]
		end := s.cut(window, b.Rows, rows)
		if b.Tabular && end > b.room && clean >= PieceSize && src.Size > 0 { // the rows so far tell how many the file has
			b.Expected = b.Rows + max(b.Rows/4, int(min(1.05*float64(src.Left())/float64(clean)*float64(b.Rows-first), source.MaxItems)))
		}
		if !b.reserve(end) || !s.prepare(b) {
			return
		}
		row, offset := s.scanPieces(window, b.Settings.Threads)
		isClean := row == end && bytes.IndexByte(window[offset:], '\n') < 0
		if b.Tabular && row > b.Rows {
			row, offset = row-1, bytes.LastIndexByte(window[:offset-1], '\n')+1
		}
		for _, c := range b.columns {
			c.filled += row - b.Rows
		}
		src.Line, b.Rows, clean = src.Line+row-b.Rows, row, clean+offset
		src.Skip(offset)
		if !isClean || offset == 0 || row == rows {
			return
		}
		if len(window) == len(text) && b.Settings.Threads > 1 && src.Size > 2*blockSize && clean > 2*PieceSize {
			src.Grow(blockSize)
		}
		if len(window) == len(text) && !src.Fill() {
			return
		}
	}
}

// A piece is some whole lines, and the rows that they are if each is one.
type piece struct {
	offset, length, row, end  int
	stoppedOffset, stoppedRow int
}

// cut divides text into at least one piece, for the rows from row up to end, and returns the row after the
// last piece. Counting lines is many times faster than parsing them, and tells each piece where its rows go.
func (s *Scanner) cut(text []byte, row, end int) int {
	s.pieces = s.pieces[:0]
	for offset := 0; ; {
		lines := text[offset:min(offset+PieceSize, len(text))]
		lines = lines[:bytes.LastIndexByte(lines, '\n')+1]
		next := min(row+bytes.Count(lines, []byte{'\n'}), end)
		s.pieces = append(s.pieces, piece{offset: offset, length: len(lines), row: row, end: next})
		if offset += len(lines); next == row || next == end || bytes.IndexByte(text[offset:], '\n') < 0 {
			return next
		}
		row = next
	}
}

// scanPieces scans by several goroutines, and returns the first row and offset at which one stopped.
// They take pieces as they get to them, so that nobody waits for one that the system is slow to start.
func (s *Scanner) scanPieces(text []byte, threads int) (row, offset int) {
	pieces := s.pieces
	if p := pieces[0]; len(pieces) == 1 {
		return s.scan(text[:p.length], p.row, p.end)
	}
	var taken atomic.Int64
	var unfinished sync.WaitGroup
	unfinished.Add(len(pieces))
	work := func() {
		for i := taken.Add(1) - 1; i < int64(len(pieces)); i = taken.Add(1) - 1 {
			p := &pieces[i]
			p.stoppedRow, p.stoppedOffset = s.scan(text[p.offset:][:p.length], p.row, p.end)
			unfinished.Done()
		}
	}
	for range min(threads, len(pieces)) - 1 {
		go work()
	}
	work()
	unfinished.Wait()
	for _, p := range pieces {
		if row, offset = p.stoppedRow, p.offset+p.stoppedOffset; row < p.end {
			break
		}
	}
	return row, offset
}

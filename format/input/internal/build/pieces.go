package build

import (
	"bytes"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"knapipe/format/input/internal/heading"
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
		s.scanPieces(b.Settings.Threads)
		last := &s.pieces[len(s.pieces)-1]
		row, offset := last.row, last.offset+last.at
		isClean := row == end && bytes.IndexByte(window[offset:], '\n') < 0
		if b.Tabular && row > b.Rows {
			row, offset = row-1, bytes.LastIndexByte(window[:offset-1], '\n')+1
		}
		s.take(b, row)
		src.Skip(offset)
		clean += offset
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
	text     []byte
	offset   int // of the text in its window
	row, end int // the first row that has not been scanned, and the first of the next piece
	at       int // in the text, of that row

	isUTF8 bool             // all of the text is, so no cell need be checked
	kept   *strings.Builder // the cells of text share blocks of memory
	starts []groupStart
	group  []byte // the cell of the last of them as it stands, with the byte after it
}

// A groupStart is a row whose group is spelt otherwise than that of the row before.
type groupStart struct {
	row  int
	name string
}

// cut divides text into at least one piece, for the rows from row up to end, and returns the row after the
// last piece. Counting lines is many times faster than parsing them, and tells each piece where its rows go.
func (s *Scanner) cut(text []byte, row, end int) int {
	s.pieces = s.pieces[:0]
	for offset := 0; ; {
		lines := text[offset:min(offset+PieceSize, len(text))]
		lines = lines[:bytes.LastIndexByte(lines, '\n')+1]
		next := min(row+bytes.Count(lines, []byte{'\n'}), end)
		s.pieces = slices.Grow(s.pieces, 1)[:len(s.pieces)+1]
		p := &s.pieces[len(s.pieces)-1] // it takes over the memory of the last window's
		*p = piece{text: lines, offset: offset, row: row, end: next, kept: p.kept, starts: p.starts[:0]}
		offset += len(lines)
		if next == row || next == end || bytes.IndexByte(text[offset:], '\n') < 0 {
			return next
		}
		row = next
	}
}

// scanPieces scans by several goroutines, and drops the pieces after the first that stopped short.
// They take pieces as they get to them, so that nobody waits for one that the system is slow to start.
func (s *Scanner) scanPieces(threads int) {
	pieces := s.pieces
	if len(pieces) == 1 {
		s.scan(&pieces[0])
		return
	}
	var taken atomic.Int64
	var unfinished sync.WaitGroup
	unfinished.Add(len(pieces))
	work := func() {
		for i := taken.Add(1) - 1; i < int64(len(pieces)); i = taken.Add(1) - 1 {
			s.scan(&pieces[i])
			unfinished.Done()
		}
	}
	for range min(threads, len(pieces)) - 1 {
		go work()
	}
	work()
	unfinished.Wait()
	if short := slices.IndexFunc(pieces, func(p piece) bool { return p.row < p.end }); short >= 0 {
		s.pieces = pieces[:short+1]
	}
}

// take makes the scanned rows up to end the builder's. The groups are numbered here, as that alone must be done in order.
func (s *Scanner) take(b *Builder, end int) {
	for _, p := range s.pieces {
		for i, start := range p.starts {
			to := p.row
			if i+1 < len(p.starts) {
				to = p.starts[i+1].row
			}
			b.Main[heading.Group].SetGroup(start.name, start.row, min(to, end))
		}
	}
	for _, c := range b.columns {
		c.filled += end - b.Rows
	}
	b.Src.Line, b.Rows = b.Src.Line+end-b.Rows, end
}

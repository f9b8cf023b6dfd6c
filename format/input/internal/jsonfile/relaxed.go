package jsonfile

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"

	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// People edit JSON by hand, and Python writes Infinity. This file turns what
// comes of that into standard JSON for the decoder: it drops comments, Markdown
// fences and a comma before a closing bracket, quotes the numbers that JSON
// lacks, and escapes tabs. It judges no grammar.

// A relaxed is a reader of standard JSON. It hands its input on in pieces that
// end with a whole token, and run on into the next line only if that is indented.
// The decoder reads only when it must, so the token that it has just met lies in
// the present piece, and that gives the token's line and column.
type relaxed struct {
	src    *source.Source
	column int  // bytes of the present line that were taken from src
	comma  bool // one is held back until what follows it is known
	// boundLine is a line, or 0, whose writer waits for a reply. If the input pauses at its end, so does the JSON.
	boundLine int

	piece  []byte
	sent   int          // bytes of the piece that the decoder has
	at     source.Place // of the piece in the input
	before source.Place // of the last byte of the piece before
	offset int64        // of the piece in the output
	err    error        // why there is no next piece

	// A line starts at each of these offsets in the piece. Places were asked for in the first few.
	lineStarts []int
	passed     int
}

// place returns where a byte of the output came from. The offsets must not go back a line.
func (r *relaxed) place(offset int64) source.Place {
	n := int(max(offset-r.offset, 0))
	for r.passed < len(r.lineStarts) && r.lineStarts[r.passed] <= n {
		r.passed++
	}
	if r.passed == 0 {
		return source.Place{Line: r.at.Line, Column: r.at.Column + n}
	}
	return source.Place{Line: r.at.Line + r.passed, Column: 1 + n - r.lineStarts[r.passed-1]}
}

func (r *relaxed) Read(p []byte) (int, error) {
	if r.sent == len(r.piece) {
		r.before = r.place(r.offset + int64(len(bytes.TrimRight(r.piece, " \t"))) - 1)
		r.offset += int64(len(r.piece))
		r.piece, r.sent, r.lineStarts, r.passed = r.piece[:0], 0, r.lineStarts[:0], 0
		r.err = r.nextPiece()
		if r.err != nil {
			return 0, r.err
		}
		r.piece = append(r.piece, ' ') // which ends a number without another read
	}
	n := copy(p, r.piece[r.sent:])
	r.sent += n
	return n, nil
}

func (r *relaxed) nextPiece() error {
	for {
		c, ok := r.skipSpace()
		held, heldAt := r.comma, r.at
		r.comma, r.at = false, source.Place{Line: r.src.Line + 1, Column: r.column + 1}
		switch {
		case !ok:
			return io.EOF
		case held && c != ']' && c != '}':
			r.piece = append(r.piece, ',')
			if r.column > 0 { // or else the fault may be that this line starts anew
				r.at = heldAt
			}
			return nil
		case c != ',':
			return r.takeTokens()
		}
		r.comma = true
		r.advance(1)
	}
}

// takeTokens takes as many standard tokens as are buffered, or else one other.
func (r *relaxed) takeTokens() error {
	text := r.src.Unread()
	n := r.standardPrefix(text)
	switch {
	case n == 0 && text[0] == '"':
		return r.takeString()
	case n == 0 && isWordByte(text[0]):
		return r.takeWord()
	case n == 0:
		n = 1 // for the decoder to refuse
	}
	r.piece = append(r.piece, text[:n]...)
	r.advance(n)
	if lines := len(r.lineStarts); lines > 0 {
		r.src.Line, r.column = r.src.Line+lines, n-r.lineStarts[lines-1]
	}
	return nil
}

// standardPrefix returns how much of the text is whole tokens that need no change.
func (r *relaxed) standardPrefix(text []byte) (n int) {
	for n < len(text) {
		end := n + 1
		switch text[n] {
		case '{', '}', '[', ']', ':', ' ', '\t':
		case '\r', '\n':
			lineStart, token := nextToken(text, n)
			if token < 0 {
				return n
			}
			r.lineStarts, end = append(r.lineStarts, lineStart), token
		case ',':
			if _, token := nextToken(text, end); token < 0 || text[token] == ']' || text[token] == '}' {
				return n
			}
		case '"':
			end = stringEnd(text, end)
			if end >= len(text) || text[end] != '"' {
				return n
			}
			end++
		default:
			end = wordEnd(text, n)
			if end == len(text) || !isStandard(text[n:end]) {
				return n
			}
		}
		n = end
	}
	return n
}

// nextToken returns where the token after some blanks starts, on this line or on
// an indented next one, and where that line does. The token is -1 if there is none.
func nextToken(text []byte, at int) (lineStart, token int) {
	for _, end := range [...]byte{'\r', '\n'} {
		if at < len(text) && text[at] == end {
			at++
			lineStart = at
		}
	}
	for at < len(text) && source.IsBlank(text[at]) {
		at++
	}
	if at == len(text) || at == lineStart || !isWordByte(text[at]) && strings.IndexByte(`"{}[]`, text[at]) < 0 {
		return lineStart, -1
	}
	return lineStart, at
}

// stringEnd returns the offset of the next quote or control character that is not escaped.
func stringEnd(text []byte, at int) int {
	for ; at < len(text) && text[at] != '"' && text[at] >= ' '; at++ {
		if text[at] == '\\' {
			at++
		}
	}
	return at
}

func wordEnd(text []byte, at int) int {
	for at < len(text) && isWordByte(text[at]) {
		at++
	}
	return at
}

func isWordByte(c byte) bool {
	return source.IsDigit(c) || c|0x20-'a' < 26 || c == '.' || c == '-' || c == '+'
}

// isStandard is false for the numbers that JSON lacks: +1, .5, 5., 05, Infinity and NaN.
func isStandard(word []byte) bool {
	if len(word) > 1 && word[0] == '-' {
		word = word[1:]
	}
	if len(word) == 0 || !source.IsDigit(word[0]) {
		return string(word) == "true" || string(word) == "false" || string(word) == "null"
	}
	if point := bytes.IndexByte(word, '.'); !source.IsDigit(word[len(word)-1]) || point >= 0 && !source.IsDigit(word[point+1]) {
		return false
	}
	return word[0] != '0' || len(word) == 1 || !source.IsDigit(word[1])
}

func (r *relaxed) takeWord() error {
	n := wordEnd(r.src.Unread(), 0)
	for n == len(r.src.Unread()) && n <= source.MaxLine && r.src.Fill() {
		n = wordEnd(r.src.Unread(), n)
	}
	switch {
	case r.src.Failure != nil:
		return r.src.Failure
	case n > source.MaxLine:
		return r.errTooLong()
	}
	word := r.src.Unread()[:n]
	if !isStandard(word) && (number.IsPlain(word) || slices.Contains([]string{"Infinity", "-Infinity", "NaN"}, string(word))) {
		r.piece = fmt.Appendf(r.piece, `"%s"`, word)
	} else {
		r.piece = append(r.piece, word...)
	}
	r.advance(n)
	return nil
}

func (r *relaxed) takeString() error {
	for taken, n := 0, 1; n <= source.MaxLine; {
		text := r.src.Peek(n + 1)
		ended := len(text) <= n
		switch n = stringEnd(text, n); {
		case ended, n < len(text) && (text[n] == '\n' || text[n] == '\r'):
			return r.src.Invalid(r.at, "the string that opens here is not closed on its line")
		case n >= len(text):
		case text[n] == '"':
			r.piece = append(r.piece, text[taken:n+1]...)
			r.advance(n + 1)
			return nil
		default:
			r.piece = fmt.Appendf(append(r.piece, text[taken:n]...), `\u%04x`, text[n])
			taken, n = n+1, n+1
		}
	}
	return r.errTooLong()
}

func (r *relaxed) errTooLong() error {
	r.src.Fail(r.src.TooLarge(r.at, "the value is too long: the limit is %d MiB", source.MaxLine>>20))
	return r.src.Failure
}

// skipSpace returns the next byte that is neither white space nor in a comment.
func (r *relaxed) skipSpace() (c byte, ok bool) {
	for {
		r.src.FinishCRLF()
		text := r.src.Peek(1)
		if len(text) == 0 {
			return 0, false
		}
		switch c = text[0]; {
		case source.IsBlank(c) && r.src.Ahead() < source.MaxLine:
			r.advance(len(text) - len(bytes.TrimLeft(text, " \t")))
		case c == '\n' || c == '\r' || c == '#' || c == '/' && r.startsWith("//") || c == '`' && r.column == 0 && r.startsWith("```"):
			isPause := r.boundLine == r.src.Line+1 && r.src.Live && len(bytes.TrimSpace(text)) == 0
			if r.skipLine(); isPause {
				return 0, false
			}
		case c == source.ByteOrderMark[0] && r.column == 0 && r.startsWith(source.ByteOrderMark):
			r.advance(len(source.ByteOrderMark))
		default:
			return c, len(r.src.Unread()) > 0
		}
	}
}

func (r *relaxed) startsWith(prefix string) bool {
	return bytes.HasPrefix(r.src.Peek(len(prefix)), []byte(prefix))
}

func (r *relaxed) advance(n int) {
	r.src.Skip(n)
	r.column += n
}

func (r *relaxed) skipLine() {
	r.src.NextLine()
	r.column = 0
}

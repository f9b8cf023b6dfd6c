package input

import (
	"bytes"
	"strings"
)

// A jsonScanner reads JSON as it arrives. Unlike encoding/json, it keeps no
// more than one string in memory, allocates nothing for each value, and knows
// the line and column. Beyond the standard it accepts comments that run to the
// end of the line, and a comma before a closing bracket.
type jsonScanner struct {
	src    *source
	column int // bytes of this line that were read
	depth  int
}

const endOfInput = -1

func (s *jsonScanner) at() place { return place{s.src.line + 1, s.column + 1} }

func (s *jsonScanner) advance(n int) {
	s.src.pos += n
	s.column += n
}

// peek returns the next byte that is neither white space nor in a comment.
func (s *jsonScanner) peek() int {
	for {
		if text := s.src.unread(); len(text) > 0 && s.column > 0 && text[0] > ' ' && text[0] != '#' && text[0] != '/' {
			return int(text[0])
		}
		s.src.finishCRLF()
		text := s.src.peek(1)
		switch {
		case len(text) == 0:
			return endOfInput
		case isBlank(text[0]) && (s.src.held < 0 || s.column < maxLine):
			s.advance(1)
		case text[0] == '\n' || text[0] == '\r' || text[0] == '#' || s.startsWith("//") || s.column == 0 && s.startsWith("```"):
			s.skipLine()
		case s.column == 0 && s.startsWith(byteOrderMark):
			s.advance(len(byteOrderMark))
		case len(s.src.unread()) > 0:
			return int(s.src.unread()[0])
		}
	}
}

// startsWith waits for more input only if the first byte, which is buffered, matches.
func (s *jsonScanner) startsWith(prefix string) bool {
	text := s.src.unread()
	return len(text) > 0 && text[0] == prefix[0] && bytes.HasPrefix(s.src.peek(len(prefix)), []byte(prefix))
}

func (s *jsonScanner) skipLine() {
	s.src.nextLine()
	s.column = 0
}

func (s *jsonScanner) unexpected(want string) error {
	if s.peek() == endOfInput {
		return s.src.invalid(s.at(), "the JSON ends where %s should follow", want)
	}
	text := s.token(func(c byte) bool { return !strings.ContainsRune("\r\n,:]} ", rune(c)) })
	if len(text) == 0 && len(s.src.unread()) > 0 {
		text = s.src.unread()[:1]
	}
	return s.src.invalid(s.at(), "expected %s in the JSON, not %s", want, quote(text))
}

// token returns the next bytes that belong together, and leaves them unread.
func (s *jsonScanner) token(belongs func(byte) bool) []byte {
	for n := 0; ; {
		text := s.src.unread()
		for n < len(text) && belongs(text[n]) {
			n++
		}
		if n > maxLine {
			s.src.fail(s.src.tooLarge(s.at(), "the value is too long: the limit is %d MiB", maxLine>>20))
			return nil
		}
		if n < len(text) {
			return text[:n]
		}
		if !s.src.fill() {
			return s.src.unread()
		}
	}
}

// each calls element for each element of the array or object that is next.
func (s *jsonScanner) each(opening, closing byte, what string, element func() error) error {
	if s.peek() != int(opening) {
		return s.unexpected(what)
	}
	if s.depth == maxNesting {
		return s.src.tooLarge(s.at(), "the JSON is nested too deeply: the limit is %d levels", maxNesting)
	}
	s.advance(1)
	s.depth++
	for s.peek() != int(closing) {
		if err := element(); err != nil {
			return err
		}
		if c := s.peek(); c == ',' {
			s.advance(1)
		} else if c != int(closing) {
			return s.unexpected("a comma or " + string(closing))
		}
	}
	s.advance(1)
	s.depth--
	return nil
}

// key appends the key of a member, and reads its colon.
func (s *jsonScanner) key(b []byte) ([]byte, error) {
	if s.peek() != '"' {
		return b, s.unexpected("a key in quotes")
	}
	b, err := s.quoted(b)
	if err != nil {
		return b, err
	}
	if s.peek() != ':' {
		return b, s.unexpected("a colon")
	}
	s.advance(1)
	return b, nil
}

// value appends the next value as text: nothing for null, and only the brackets
// of an array or an object.
func (s *jsonScanner) value(b []byte) ([]byte, error) {
	var err error
	switch s.peek() {
	case '"':
		return s.quoted(b)
	case '[':
		err = s.each('[', ']', "an array", func() error { return s.skip(b) })
		return append(b, "[...]"...), err
	case '{':
		err = s.each('{', '}', "an object", func() error {
			if _, err := s.key(b); err != nil {
				return err
			}
			return s.skip(b)
		})
		return append(b, "{...}"...), err
	}
	return s.bare(b)
}

// skip passes over a value, using the room after scratch.
func (s *jsonScanner) skip(scratch []byte) error {
	_, err := s.value(scratch)
	return err
}

// bare appends a number or a word. Python's Infinity is one, for a count.
func (s *jsonScanner) bare(b []byte) ([]byte, error) {
	word := s.token(func(c byte) bool { return isDigit(c) || c|0x20-'a' < 26 || c == '.' || c == '-' || c == '+' })
	switch string(word) {
	case "null":
	case "true", "false", "Infinity", "-Infinity", "NaN":
		b = append(b, word...)
	default:
		if !isPlainNumber(word) {
			return b, s.unexpected("a value")
		}
		b = append(b, word...)
	}
	s.advance(len(word))
	return b, nil
}

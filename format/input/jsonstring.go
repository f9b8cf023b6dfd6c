package input

import (
	"bytes"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"
)

// quoted appends the string that is next.
func (s *jsonScanner) quoted(b []byte) (_ []byte, err error) {
	start, limit := s.at(), len(b)+maxLine
	for s.advance(1); err == nil; {
		text, n := s.src.peek(1), 0
		for n < len(text) && text[n] != '"' && text[n] != '\\' && text[n] != '\n' && text[n] != '\r' {
			n++
		}
		b = append(b, text[:n]...)
		s.advance(n)
		switch {
		case len(b) > limit:
			err = s.src.tooLarge(start, "the string is too long: the limit is %d MiB", maxLine>>20)
		case n > 0 && n == len(text):
		case n == len(text) || text[n] == '\n' || text[n] == '\r':
			err = s.src.invalid(start, "the string that opens here is not closed on its line")
		case text[n] == '"':
			s.advance(1)
			return b, nil
		default:
			b, err = s.escape(b)
		}
	}
	return b, err
}

func (s *jsonScanner) escape(b []byte) ([]byte, error) {
	if text := s.src.peek(2); len(text) >= 2 {
		if i := bytes.IndexByte([]byte(`"\/bfnrt`), text[1]); i >= 0 {
			s.advance(2)
			return append(b, "\"\\/\b\f\n\r\t"[i]), nil
		}
	}
	r, ok := s.peekCodeUnit()
	if !ok {
		return b, s.unexpected(`an escape such as \n or \u00e9`)
	}
	s.advance(codeUnitSize)
	if utf16.IsSurrogate(r) {
		if low, _ := s.peekCodeUnit(); utf16.DecodeRune(r, low) != utf8.RuneError {
			s.advance(codeUnitSize)
			r = utf16.DecodeRune(r, low)
		}
	}
	return utf8.AppendRune(b, r), nil
}

const codeUnitSize = len(`\u0000`)

func (s *jsonScanner) peekCodeUnit() (rune, bool) {
	if !bytes.HasPrefix(s.src.peek(2), []byte(`\u`)) || len(s.src.peek(codeUnitSize)) < codeUnitSize {
		return 0, false
	}
	unit, err := strconv.ParseUint(string(s.src.unread()[2:codeUnitSize]), 16, 16)
	return rune(unit), err == nil
}

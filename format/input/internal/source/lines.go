package source

import "bytes"

// ByteOrderMark may begin a file, and so any line of files that were joined.
const ByteOrderMark = "\uFEFF"

// NextLine returns the next line without its end, which is LF, CRLF or CR, and without a byte-order mark.
// The line is valid until the next read. A last line needs no end, unless the input was cut short.
func (s *Source) NextLine() (line []byte, ok bool) {
	s.FinishCRLF()
	length := 0
	for more := true; more; more = length == len(s.Unread()) && s.Fill() {
		for text := s.Unread(); length < len(text) && text[length] != '\n' && text[length] != '\r'; {
			length++
		}
	}
	text := s.Unread()
	if len(text) == 0 {
		return nil, false
	}
	s.afterCR = length < len(text) && text[length] == '\r'
	s.lineStart, s.pos, s.Line = s.pos, s.pos+min(length+1, len(text)), s.Line+1
	return s.Text(bytes.TrimPrefix(text[:length], []byte(ByteOrderMark))), true
}

// PutBack leaves the line that has just been read for the next read.
func (s *Source) PutBack() { s.pos, s.Line, s.afterCR = s.lineStart, s.Line-1, false }

// FinishCRLF drops the LF of a CRLF. Looking for it as the line ends could
// block on a pipe, so it is left to whoever reads on.
func (s *Source) FinishCRLF() {
	if s.afterCR && (len(s.Unread()) > 0 || s.Fill()) && s.Unread()[0] == '\n' {
		s.pos++
	}
	s.afterCR = false
}

// MayPause reports whether all that has arrived is read, and its writer may be waiting for a reply.
func (s *Source) MayPause() bool { return s.Live && len(bytes.TrimSpace(s.Unread())) == 0 }

// NextContent returns the next line that is neither blank nor a comment, without the blanks around it
// and without its own comment, or nil at the end. A comment starts at a # that begins a field.
func (s *Source) NextContent() []byte {
	for line, ok := s.NextLine(); ok; line, ok = s.NextLine() {
		for i, c := range line {
			if c == '#' && (i == 0 || IsBlank(line[i-1])) {
				line = line[:i]
				break
			}
		}
		if line = TrimBlanks(line); len(line) > 0 && !IsFence(line) {
			return line
		}
	}
	return nil
}

// IsFence recognises the lines that come along when a file is copied out of Markdown.
func IsFence(line []byte) bool {
	return len(line) >= 3 && string(line[:3]) == "```" && !bytes.ContainsFunc(line[3:], func(r rune) bool { return r < 'a' || r > 'z' })
}

// Cut returns the field before the first separator and what follows, and reports whether there
// was a separator. A space as the separator stands for a tab too.
func Cut(line []byte, separator byte) (field, rest []byte, found bool) {
	for i, c := range line {
		if c == separator || c == '\t' && separator == ' ' {
			return TrimBlanks(line[:i]), line[i+1:], true
		}
	}
	return TrimBlanks(line), nil, false
}

// IsBlank knows the space and the tab.
func IsBlank(c byte) bool { return c == ' ' || c == '\t' }

// IsDigit knows the ASCII digits.
func IsDigit(c byte) bool { return c-'0' <= 9 }

// IsLetter knows the ASCII letters. A small one differs from its capital in one bit.
func IsLetter(c byte) bool { return c|0x20-'a' < 26 }

// TrimBlanks drops the blanks at both ends.
func TrimBlanks(text []byte) []byte {
	for len(text) > 0 && IsBlank(text[0]) {
		text = text[1:]
	}
	for len(text) > 0 && IsBlank(text[len(text)-1]) {
		text = text[:len(text)-1]
	}
	return text
}

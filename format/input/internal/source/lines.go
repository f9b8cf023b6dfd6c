package source

import (
	"bytes"
	"slices"
)

// ByteOrderMark may begin a file, and so any line of files that were joined.
const ByteOrderMark = "\uFEFF"

// NextLine returns the next line without its end, which is LF, CRLF or CR. The
// line is valid until the next read. A last line needs no end, unless the input
// was cut short.
func (s *Source) NextLine() (line []byte, ok bool) {
	s.FinishCRLF()
	for length := 0; ; {
		text := s.Unread()
		for length < len(text) && text[length] != '\n' && text[length] != '\r' {
			length++
		}
		switch {
		case length > MaxLine || s.Ahead() > MaxLine:
			s.Fail(s.TooLarge(Place{Line: s.Line + 1}, "too long: a line, or all before the first row, may have %d MiB", MaxLine>>20))
			return nil, false
		case length < len(text):
			s.afterCR = text[length] == '\r'
			return s.takeLine(length, 1), true
		case !s.Fill():
			if length == 0 || s.Failure != nil {
				return nil, false
			}
			return s.takeLine(length, 0), true
		}
	}
}

// takeLine also drops a byte-order mark, which concatenated files have in their midst.
func (s *Source) takeLine(length, end int) []byte {
	line := s.Unread()[:length]
	s.pos += length + end
	s.Line++
	return s.Text(bytes.TrimPrefix(line, []byte(ByteOrderMark)))
}

// FinishCRLF drops the LF of a CRLF. Looking for it as the line ends could
// block on a pipe, so it is left to whoever reads on.
func (s *Source) FinishCRLF() {
	if s.afterCR {
		if text := s.Peek(1); len(text) > 0 && text[0] == '\n' {
			s.pos++
		}
		s.afterCR = false
	}
}

// NextContent returns the next line that is neither blank nor a comment,
// without the blanks around it and without its own comment. A comment starts
// at a # that begins a field.
func (s *Source) NextContent() (line []byte, ok bool) {
	for {
		line, ok = s.NextLine()
		if !ok {
			return nil, false
		}
		for i, c := range line {
			if c == '#' && (i == 0 || IsBlank(line[i-1])) {
				line = line[:i]
				break
			}
		}
		line = TrimBlanks(line)
		if len(line) > 0 && !IsFence(line) {
			return line, true
		}
	}
}

// IsFence recognises the lines that come along when a file is copied out of Markdown.
func IsFence(line []byte) bool {
	return len(line) >= 3 && string(line[:3]) == "```" && !bytes.ContainsFunc(line[3:], func(r rune) bool { return r < 'a' || r > 'z' })
}

// SplitFields cuts a line at each separator, or at blanks if the separator is
// a space, and reuses fields. It stops once there are more than MaxColumns.
func SplitFields(fields [][]byte, line []byte, separator byte) [][]byte {
	fields = slices.Grow(fields[:0], 4)
	for len(line) > 0 && len(fields) <= MaxColumns {
		end := 0
		for end < len(line) && line[end] != separator && (separator != ' ' || line[end] != '\t') {
			end++
		}
		fields = append(fields, TrimBlanks(line[:end]))
		line = TrimBlanks(line[min(end+1, len(line)):])
	}
	return fields
}

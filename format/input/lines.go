package input

import "bytes"

const byteOrderMark = "\uFEFF"

// nextLine returns the next line without its end, which is LF, CRLF or CR. The
// line is valid until the next read. A last line needs no end, unless the input
// was cut short.
func (s *source) nextLine() (line []byte, ok bool) {
	s.finishCRLF()
	for length := 0; ; {
		text := s.unread()
		for length < len(text) && text[length] != '\n' && text[length] != '\r' {
			length++
		}
		switch {
		case length > maxLine || s.held >= 0 && s.pos-s.held > maxLine:
			s.fail(s.tooLarge(place{line: s.line + 1}, "too long: a line, or all before the first row, may have %d MiB", maxLine>>20))
			return nil, false
		case length < len(text):
			s.afterCR = text[length] == '\r'
			return s.takeLine(length, 1), true
		case !s.fill():
			if length == 0 || s.failure != nil {
				return nil, false
			}
			return s.takeLine(length, 0), true
		}
	}
}

// takeLine also drops a byte-order mark, which concatenated files have in their midst.
func (s *source) takeLine(length, end int) []byte {
	line := s.unread()[:length]
	s.pos += length + end
	s.line++
	return bytes.TrimPrefix(line, []byte(byteOrderMark))
}

// finishCRLF drops the LF of a CRLF. Looking for it as the line ends could
// block on a pipe, so it is left to whoever reads on.
func (s *source) finishCRLF() {
	if s.afterCR {
		if text := s.peek(1); len(text) > 0 && text[0] == '\n' {
			s.pos++
		}
		s.afterCR = false
	}
}

// nextContent returns the next line that is neither blank nor a comment,
// without the blanks around it and without its own comment. A comment starts
// at a # that begins a field.
func (s *source) nextContent() (line []byte, ok bool) {
	for {
		if line, ok = s.nextLine(); !ok {
			return nil, false
		}
		for i, c := range line {
			if c == '#' && (i == 0 || isBlank(line[i-1])) {
				line = line[:i]
				break
			}
		}
		if line = trimBlanks(line); len(line) > 0 && !isFence(line) {
			return line, true
		}
	}
}

// isFence recognises the lines that come along when a file is copied out of Markdown.
func isFence(line []byte) bool {
	return len(line) >= 3 && string(line[:3]) == "```" && !bytes.ContainsFunc(line[3:], func(r rune) bool { return r < 'a' || r > 'z' })
}

// splitFields cuts a line at each separator, or at blanks if the separator is
// a space, and reuses fields. It stops once there are more than maxColumns.
func splitFields(fields [][]byte, line []byte, separator byte) [][]byte {
	fields = fields[:0]
	for len(line) > 0 && len(fields) <= maxColumns {
		end := 0
		for end < len(line) && line[end] != separator && (separator != ' ' || line[end] != '\t') {
			end++
		}
		fields = append(fields, trimBlanks(line[:end]))
		line = trimBlanks(line[min(end+1, len(line)):])
	}
	return fields
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

func isDigit(c byte) bool { return c-'0' <= 9 }

func trimBlanks(text []byte) []byte {
	for len(text) > 0 && isBlank(text[0]) {
		text = text[1:]
	}
	for len(text) > 0 && isBlank(text[len(text)-1]) {
		text = text[:len(text)-1]
	}
	return text
}

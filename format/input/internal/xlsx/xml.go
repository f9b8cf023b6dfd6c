package xlsx

import (
	"bytes"
	"errors"
	"html"
	"io"
	"slices"

	"knapipe/format"
	"knapipe/format/input/internal/source"
)

// A scanner steps through the tags of an XML part.
//
// encoding/xml would take ten times as long, as it allocates for every token.
// This one knows elements by their local names, and checks little but that they
// are all closed: the archive's checksum shows damage.
type scanner struct {
	in  io.Reader
	buf []byte // buf[pos:] is unread
	pos int
	err error // io.EOF after a whole part

	depth      int    // of the element that is open
	name       []byte // of the last start tag; it and attributes are valid until the next step
	attributes []byte
	empty      bool // that tag also ends its element
}

// fill reads on, and reports whether there was more.
func (s *scanner) fill() bool {
	const readSize = 32 << 10
	s.buf, s.pos = s.buf[:copy(s.buf, s.buf[s.pos:])], 0
	if len(s.buf) > source.MaxLine {
		s.fail(format.Errorf(format.ErrTooLarge, "too large: the limit for a tag or a text is %d MiB", source.MaxLine>>20))
	}
	if s.err != nil {
		return false
	}
	s.buf = slices.Grow(s.buf, max(len(s.buf), readSize))
	n, err := io.ReadAtLeast(s.in, s.buf[len(s.buf):cap(s.buf)], 1)
	s.buf, s.err = s.buf[:len(s.buf)+n], err
	return n > 0
}

func (s *scanner) fail(err error) {
	if s.err == nil || errors.Is(s.err, io.EOF) {
		s.err = err
	}
	s.pos, s.empty = len(s.buf), false
}

// until returns what comes before the delimiter, and passes both.
func (s *scanner) until(delimiter string) (text []byte, ok bool) {
	for from := 0; ; {
		if i := bytes.Index(s.buf[s.pos+from:], []byte(delimiter)); i >= 0 {
			text = s.buf[s.pos:][:from+i]
			s.pos += len(text) + len(delimiter)
			return text, true
		}
		from = max(len(s.buf)-s.pos-len(delimiter), 0)
		if !s.fill() {
			return nil, false
		}
	}
}

// tag returns what stands before the next > outside quotes, and passes it.
func (s *scanner) tag() (tag []byte, ok bool) {
	for length, quote := 0, byte(0); ; length++ {
		if s.pos+length == len(s.buf) && !s.fill() {
			return nil, false
		}
		switch c := s.buf[s.pos+length]; {
		case c == quote:
			quote = 0
		case quote != 0:
		case c == '"' || c == '\'':
			quote = c
		case c == '>':
			s.pos += length + 1
			return s.buf[s.pos-length-1 : s.pos-1], true
		}
	}
}

// child steps to the next start tag within the element that is open at a depth,
// however far down, and reports whether there is one. If text is not nil, the
// characters on the way are appended to it.
func (s *scanner) child(depth int, text *[]byte) bool {
	if s.empty {
		s.depth, s.empty = s.depth-1, false
	}
	for s.depth >= depth {
		tag, ok := s.nextTag(text)
		switch {
		case !ok && s.depth > 0:
			s.fail(io.ErrUnexpectedEOF)
			return false
		case !ok:
			return false
		case len(tag) == 0 || tag[0] == '?' || tag[0] == '!':
		case tag[0] == '/':
			s.depth--
		case s.depth == source.MaxNesting:
			s.fail(format.Errorf(format.ErrTooLarge, "nested too deeply: the limit is %d levels", source.MaxNesting))
		default:
			s.open(tag)
			return true
		}
	}
	return false
}

// nextTag returns nothing for a comment or a section of raw characters.
func (s *scanner) nextTag(text *[]byte) (tag []byte, ok bool) {
	if s.pos < len(s.buf) && s.buf[s.pos] == '<' {
		s.pos++
	} else if tag, ok = s.until("<"); !ok {
		return nil, false
	} else if text != nil {
		*text = append(*text, resolve(tag)...)
	}
	const raw = "![CDATA["
	for len(s.buf)-s.pos < len(raw) && s.fill() {
		continue
	}
	switch rest := s.buf[s.pos:]; {
	case len(rest) == 0 || rest[0] != '!':
	case bytes.HasPrefix(rest, []byte("!--")):
		_, ok = s.until("-->")
		return nil, ok
	case bytes.HasPrefix(rest, []byte(raw)):
		if tag, ok = s.until("]]>"); ok && text != nil {
			*text = append(*text, tag[len(raw):]...)
		}
		return nil, ok
	}
	return s.tag()
}

func (s *scanner) open(tag []byte) {
	if s.empty = tag[len(tag)-1] == '/'; s.empty {
		tag = tag[:len(tag)-1]
	}
	s.depth++
	s.name, s.attributes = cutName(tag)
}

// cutName returns a name without its prefix, and what follows.
func cutName(text []byte) (name, rest []byte) {
	start, end := 0, 0
	for ; end < len(text) && text[end] > ' ' && text[end] != '='; end++ {
		if text[end] == ':' {
			start = end + 1
		}
	}
	return text[start:end], text[end:]
}

func (s *scanner) is(name string) bool { return string(s.name) == name }

// attribute returns a value of the last start tag as it is written, or nil.
func (s *scanner) attribute(name string) []byte {
	for rest := s.attributes; ; {
		for len(rest) > 0 && rest[0] <= ' ' {
			rest = rest[1:]
		}
		var found []byte
		found, rest = cutName(rest)
		for len(rest) > 0 && rest[0] != '"' && rest[0] != '\'' {
			rest = rest[1:]
		}
		if len(rest) == 0 {
			return nil
		}
		end := 1
		for end < len(rest) && rest[end] != rest[0] {
			end++
		}
		if string(found) == name {
			return rest[1:end]
		}
		rest = rest[min(end+1, len(rest)):]
	}
}

// text returns an attribute that may hold any characters.
func (s *scanner) text(name string) string { return string(resolve(s.attribute(name))) }

// flag returns a boolean attribute.
func (s *scanner) flag(name string) bool { return isTrue(s.attribute(name)) }

func isTrue(value []byte) bool {
	return string(value) == "1" || bytes.EqualFold(value, []byte("true"))
}

// whole returns a number that is not negative, or -1.
func whole(digits []byte) (n int) {
	for _, c := range digits {
		if c-'0' > 9 || n >= 1<<27 {
			return -1
		}
		n = 10*n + int(c-'0')
	}
	if len(digits) == 0 {
		return -1
	}
	return n
}

// finish passes the rest of the open element, and appends its characters to text if that is not nil.
func (s *scanner) finish(text *[]byte) {
	for depth := s.depth; s.child(depth, text); {
		continue
	}
}

// failure returns why the scanner has stopped, unless the part has simply ended.
func (s *scanner) failure() error {
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}

// resolve undoes references such as &amp; and &#10;, and spells each line end as LF.
func resolve(text []byte) []byte {
	if bytes.IndexByte(text, '\r') >= 0 {
		text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	if bytes.IndexByte(text, '&') >= 0 {
		return []byte(html.UnescapeString(string(text)))
	}
	return text
}

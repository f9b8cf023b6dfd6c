package xlsx

import (
	"bufio"
	"bytes"
	"errors"
	"html"
	"io"

	"knapipe/format"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// A scanner steps through the tags of an XML part.
//
// encoding/xml would take ten times as long, as it allocates for every token.
// This one knows elements by their local names, and checks little but that they
// are all closed: the archive's checksum shows damage.
type scanner struct {
	pieces *bufio.Scanner // each is some characters and the tag after them
	tagAt  int            // in the present piece
	skipTo string         // unless empty, nothing before this word is looked at
	err    error          // why it has stopped, unless the part has simply ended

	depth      int    // of the element that is open
	name       []byte // of the last start tag; it and attributes are valid until the next step
	attributes []byte
	empty      bool // that tag also ends its element
}

// readSize is the bytes of a part that are unpacked at a time.
const readSize = 32 << 10

// newScanner returns one of a part, which fails at once if the part could not be opened.
func newScanner(part io.Reader, err error) *scanner {
	s := &scanner{pieces: bufio.NewScanner(source.FromUTF16(part)), err: err}
	s.pieces.Buffer(make([]byte, readSize), source.MaxLine)
	s.pieces.Split(s.split)
	return s
}

const comment, raw = "<!--", "<![CDATA["

// split cuts after the next comment, section of raw characters, or > outside quotes.
func (s *scanner) split(data []byte, _ bool) (length int, piece []byte, err error) {
	if s.skipTo != "" {
		at := bytes.Index(data, []byte(s.skipTo))
		if at < 0 {
			return max(len(data)-len(s.skipTo), 0), nil, nil
		}
		s.skipTo, s.tagAt = "", 0
		return at, []byte(comment), nil
	}
	if s.tagAt = bytes.IndexByte(data, '<'); s.tagAt < 0 {
		return 0, nil, nil
	}
	if length = tagLength(data[s.tagAt:]); length == 0 {
		return 0, nil, nil
	}
	return s.tagAt + length, data[:s.tagAt+length], nil
}

// tagLength returns 0 if the tag that starts the data has not all arrived.
func tagLength(data []byte) int {
	if len(data) > 1 && data[1] == '!' && (bytes.HasPrefix(data, []byte(comment)) || bytes.HasPrefix(data, []byte(raw))) {
		closing := []byte("-->")
		if data[2] == '[' {
			closing = []byte("]]>")
		}
		if inner := bytes.Index(data[len(comment):], closing); inner >= 0 {
			return len(comment) + inner + len(closing)
		}
		return 0
	}
	quote := byte(0)
	for i, c := range data {
		switch {
		case c == quote:
			quote = 0
		case quote != 0:
		case c == '"' || c == '\'':
			quote = c
		case c == '>':
			return i + 1
		}
	}
	return 0
}

// child steps to the next start tag within the element that is open at a depth,
// however far down, and reports whether there is one. If text is not nil, the
// characters on the way are appended to it.
func (s *scanner) child(depth int, text *[]byte) bool {
	if s.empty {
		s.depth, s.empty = s.depth-1, false
	}
	for s.depth >= depth && s.err == nil {
		if !s.pieces.Scan() {
			if s.err = s.pieces.Err(); errors.Is(s.err, bufio.ErrTooLong) {
				s.err = format.Errorf(format.ErrTooLarge, "too large: the limit for a tag or a text is %d MiB", source.MaxLine>>20)
			} else if s.err == nil && s.depth > 0 {
				s.err = io.ErrUnexpectedEOF
			}
			break
		}
		characters, tag := s.pieces.Bytes()[:s.tagAt], s.pieces.Bytes()[s.tagAt:]
		if text != nil {
			*text = append(*text, resolve(characters)...)
		}
		switch {
		case tag[1] == '/':
			s.depth--
		case text != nil && bytes.HasPrefix(tag, []byte(raw)):
			*text = append(*text, tag[len(raw):len(tag)-len("]]>")]...)
		case tag[1] == '?' || tag[1] == '!' || tag[1] == '>':
		case s.depth == source.MaxNesting:
			s.err = format.Errorf(format.ErrTooLarge, "nested too deeply: the limit is %d levels", source.MaxNesting)
		default:
			tag, s.empty = bytes.CutSuffix(tag[1:len(tag)-1], []byte("/"))
			s.name, s.attributes = cutName(tag)
			s.depth++
			return true
		}
	}
	return false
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

// whole returns a number that is not negative and fits in any int, or −1.
func whole(digits []byte) int {
	if n, ok := number.Small(digits); ok && n < 1<<30 {
		return int(n)
	}
	return -1
}

// finish passes the rest of the open element, and appends its characters to text if that is not nil.
func (s *scanner) finish(text *[]byte) {
	for depth := s.depth; s.child(depth, text); {
		continue
	}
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

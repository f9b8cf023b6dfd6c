package jsontree

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"unicode/utf8"

	"knapipe/format/pages"
)

// maxKeys is the most that an object in an array may have: as many as a worksheet has columns.
const maxKeys = 1 << 14

// The errors for JSON beyond a limit.
var (
	ErrDeep  = errors.New("the JSON is nested too deeply")
	ErrLarge = errors.New("the JSON is too large: the limit is 16384 keys for an item, and 2 GiB of text in all")
)

// An Input is a buffer over bytes that may still be arriving.
type Input interface {
	Unread() []byte
	Skip(n int)
	Fill() bool // buffers more bytes, and reports whether there were any
}

// A Parser reads values into its Tree, whose memory it reuses. It asks for no byte beyond the end
// of an object. It leaves the syntax of numbers to the caller, who has to parse them anyway.
type Parser struct {
	Tree
	MaxDepth int
	// Lenient allows what people and Python write: comments, Markdown's fences, and a comma before a closing bracket.
	Lenient bool
	// Recode, if set, turns a string that is not UTF-8 into one that is.
	Recode func([]byte) []byte

	input     Input
	in        []byte // the input's unread bytes, of which in[:at] are parsed
	at        int
	line      int
	lineStart int  // the offset in in at which the line starts; it may be negative
	afterCR   bool // the line before ended in CR, so an LF at the start of this one belongs to it
}

// End is what Peek returns at the end of the input.
const End = -1

// Start begins at the first unread byte of an input, as line 1.
func (p *Parser) Start(input Input) {
	p.input, p.in, p.at, p.line, p.lineStart = input, input.Unread(), 0, 1, 0
}

// Here returns the place of the next byte. After an error, that is where the fault lies.
func (p *Parser) Here() (line, column int) { return p.line, p.at - p.lineStart + 1 }

// Release lets the input skip all that has been parsed.
func (p *Parser) Release() {
	p.input.Skip(p.at)
	p.in, p.at, p.lineStart = p.in[p.at:], 0, p.lineStart-p.at
}

// has reports whether n more bytes come, and buffers them.
func (p *Parser) has(n int) bool { return p.at+n <= len(p.in) || p.fill(n) }

func (p *Parser) fill(n int) bool {
	p.Release()
	for more := true; more && len(p.in) < n; p.in = p.input.Unread() {
		more = p.input.Fill()
	}
	return n <= len(p.in)
}

func (p *Parser) startsWith(prefix string) bool {
	return p.has(len(prefix)) && bytes.HasPrefix(p.in[p.at:], []byte(prefix))
}

// Peek passes white space and comments, and returns the next byte or End.
func (p *Parser) Peek() int {
	const byteOrderMark = "\uFEFF" // which files that were joined have in their midst
	for p.has(1) {
		switch c := p.in[p.at]; {
		case c == ' ' || c == '\t':
			p.at++
		case c == '\n' || c == '\r':
			p.endLine()
		case !p.Lenient || c == '"' || c-'0' <= 9:
			return int(c)
		case c == '#' || c == '/' && p.startsWith("//") || c == '`' && p.startsWith("```"):
			p.SkipLine()
		case c == byteOrderMark[0] && p.startsWith(byteOrderMark):
			p.at, p.lineStart = p.at+len(byteOrderMark), p.lineStart+len(byteOrderMark)
		default:
			return int(c)
		}
	}
	return End
}

func (p *Parser) endLine() {
	c := p.in[p.at]
	if isRestOfCRLF := c == '\n' && p.afterCR && p.at == p.lineStart; !isRestOfCRLF {
		p.line++
	}
	p.at++
	p.lineStart, p.afterCR = p.at, c == '\r'
}

// SkipLine passes all that stands before the end of the line.
func (p *Parser) SkipLine() {
	for p.has(1) && p.in[p.at] != '\n' && p.in[p.at] != '\r' {
		p.at++
	}
}

// Take passes the byte that Peek returns if it is c, and reports whether it was.
func (p *Parser) Take(c byte) bool {
	if isNext := p.at < len(p.in) && p.in[p.at] == c; isNext || p.Peek() == int(c) {
		p.at++
		return true
	}
	return false
}

// Unexpected returns the error for the byte that Peek returns. At the end, that is io.ErrUnexpectedEOF.
func (p *Parser) Unexpected(wanted string) error {
	if !p.has(1) {
		return io.ErrUnexpectedEOF
	}
	return fmt.Errorf("expected %s, not %q", wanted, p.in[p.at:p.at+1])
}

// Read replaces the tree by the next value.
func (p *Parser) Read() error {
	p.nodes, p.text = p.nodes[:0], p.text[:0]
	return p.value(0, false)
}

// value adds one that lies within so many arrays and objects, and may be an element of an array.
func (p *Parser) value(depth int, isElement bool) (err error) {
	first, i := p.Peek(), len(p.nodes)
	line, column := p.Here()
	n := node{keyEnd: uint32(len(p.text)), after: uint32(i + 1), line: uint32(line), column: uint32(column)}
	switch first {
	case '[':
		n.kind = Array
	case '{':
		n.kind = Object
	case '"':
		n.kind, err = String, p.quoted()
	default:
		n.kind, err = p.word()
	}
	n.end = uint32(len(p.text))
	p.nodes, p.text = append(withRoom(p.nodes), n), withRoom(p.text)
	switch {
	case len(p.text) > math.MaxInt32:
		return ErrLarge
	case n.kind < Array:
		return err
	case depth == p.MaxDepth:
		return ErrDeep
	}
	err = p.contents(n.kind, depth+1, isElement)
	p.nodes[i].after = uint32(len(p.nodes))
	return err
}

// withRoom doubles a slice that is nearly full. For a long one, append would take smaller steps and copy five times as much.
func withRoom[T any](values []T) []T {
	const least = 64
	if cap(values)-len(values) >= least {
		return values
	}
	return append(pages.Make[T](2 * (len(values) + least))[:0], values...)
}

// contents reads an array or an object from its opening bracket on.
func (p *Parser) contents(kind Kind, depth int, isElement bool) error {
	closing := byte(']')
	p.at++
	if kind == Object {
		closing = '}'
	}
	for n := 0; !p.Take(closing); n++ {
		switch {
		case n > 0 && !p.Take(','):
			return p.Unexpected("a comma or " + string(closing))
		case n > 0 && p.Lenient && p.Peek() == int(closing):
			continue
		case kind == Array:
		case isElement && n == maxKeys:
			return ErrLarge
		case p.Peek() != '"':
			return p.Unexpected("a key in quotes")
		default:
			if err := p.quoted(); err != nil {
				return err
			} else if !p.Take(':') {
				return p.Unexpected("a colon")
			}
		}
		if err := p.value(depth, kind == Array); err != nil {
			return err
		}
	}
	return nil
}

// quoted adds the string that starts here to the text.
func (p *Parser) quoted() error {
	n, isPlain := 1, true
	for {
		for rest := p.in[p.at:]; n < len(rest) && rest[n] > '"' && rest[n] != '\\' && rest[n] < utf8.RuneSelf; {
			n++
		}
		if !p.has(n + 1) {
			return io.ErrUnexpectedEOF
		}
		c := p.in[p.at+n]
		if c == '"' {
			break
		} else if c == '\n' || c == '\r' {
			return errors.New("the string that opens here is not closed on its line")
		} else if c == '\\' && p.has(n+2) && p.in[p.at+n+1] >= ' ' {
			n++
		}
		n, isPlain = n+1, isPlain && c != '\\' && c < utf8.RuneSelf
	}
	text := p.in[p.at : p.at+n+1]
	if !isPlain && p.Recode != nil {
		text = p.Recode(text)
	}
	if isPlain || bytes.IndexByte(text, '\\') < 0 {
		p.text, p.at = append(p.text, text[1:len(text)-1]...), p.at+n+1
		return nil
	}
	var unescaped string
	if err := json.Unmarshal(text, &unescaped); err != nil {
		return errors.New("the string that opens here has an invalid escape")
	}
	p.text, p.at = append(p.text, unescaped...), p.at+n+1
	return nil
}

// word adds the number, the boolean or the null that starts here to the text.
func (p *Parser) word() (kind Kind, err error) {
	n := 0
	for more := true; more; more = p.at+n == len(p.in) && p.fill(n+1) {
		for rest := p.in[p.at:]; n < len(rest) && isWordByte(rest[n]); {
			n++
		}
	}
	n = min(n, len(p.in)-p.at) // an input that fails drops what it had
	switch word := p.in[p.at : p.at+n]; {
	case n > 0 && word[0] <= '9', string(word) == "Infinity", string(word) == "NaN": // signs and the point come before the digits
		kind, p.text = Number, append(p.text, word...)
	case string(word) == "true", string(word) == "false":
		kind, p.text = Boolean, append(p.text, word...)
	case string(word) != "null":
		return Null, p.Unexpected("a value")
	}
	p.at += n
	return kind, nil
}

func isWordByte(c byte) bool {
	return c-'0' <= 9 || c|0x20-'a' < 26 || c == '.' || c == '-' || c == '+'
}

package wire

import (
	"bytes"
	"encoding/json"
	"iter"
	"unicode/utf8"
)

// The standard library checks JSON's syntax. But its decoder reads ahead, loses
// the order of keys and allocates for every number, so values are cut apart here.

// A jsonScan finds the end of an object, an array or a string that may arrive
// in pieces. It checks nothing else.
type jsonScan struct {
	depth, deepest    int
	inString, escaped bool
}

// feed returns how much of data belongs to the value, and whether that ends it.
func (s *jsonScan) feed(data []byte) (n int, done bool) {
	for i, c := range data {
		switch {
		case s.escaped:
			s.escaped = false
		case s.inString:
			s.inString, s.escaped = c != '"', c == '\\'
		case c == '"':
			s.inString = true
		case c == '{' || c == '[':
			s.depth++
			s.deepest = max(s.deepest, s.depth)
		case c == '}' || c == ']':
			s.depth--
		}
		if s.depth == 0 && !s.inString {
			return i + 1, true
		}
	}
	return len(data), false
}

func isSpace(c byte) bool     { return c == ' ' || c == '\n' || c == '\r' || c == '\t' }
func isSeparator(c byte) bool { return c == ',' || c == ':' || isSpace(c) }

// cutValue splits off the first value from the inside of a valid array or
// object. The value is empty if there is none.
func cutValue(inside []byte) (value, rest []byte) {
	for len(inside) > 0 && isSeparator(inside[0]) {
		inside = inside[1:]
	}
	n := 0
	if len(inside) > 0 && (inside[0] == '{' || inside[0] == '[' || inside[0] == '"') {
		n, _ = new(jsonScan).feed(inside)
	} else {
		for n < len(inside) && !isSeparator(inside[n]) {
			n++
		}
	}
	return inside[:n], inside[n:]
}

// entries yields the values of a valid array.
func entries(array []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		value, rest := cutValue(array[1 : len(array)-1])
		for len(value) > 0 && yield(value) {
			value, rest = cutValue(rest)
		}
	}
}

// A member of an object is its key, unquoted, and the text of its value.
type member struct {
	key   string
	value []byte
}

func members(object []byte) (all []member) {
	for key, rest := cutValue(object[1 : len(object)-1]); len(key) > 0; key, rest = cutValue(rest) {
		var value []byte
		value, rest = cutValue(rest)
		all = append(all, member{unquote(key), value})
	}
	return all
}

// unquote returns the string that a valid value spells, or "" if it is no string.
func unquote(value []byte) (s string) {
	if value[0] == '"' && bytes.IndexByte(value, '\\') < 0 && utf8.Valid(value) {
		return string(value[1 : len(value)-1])
	}
	_ = json.Unmarshal(value, &s)
	return s
}

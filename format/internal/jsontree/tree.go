// Package jsontree reads JSON, one value at a time, into a tree that keeps the order of the
// keys, the digits of the numbers and the place of each value.
//
// encoding/json loses all three, and waits on a pipe for more than the value. Its successor
// jsontext takes no comments, and needs longer for a small instance than the solver does.
package jsontree

import (
	"bytes"
	"iter"
)

// A Kind is the type of a value.
type Kind byte

// The kinds.
const (
	Null Kind = iota
	Boolean
	Number
	String
	Array
	Object
)

// A Tree holds one value whole. The values in it are numbered as they begin, from 0 for the root.
type Tree struct {
	nodes []node
	text  []byte // the key and then the text of each value
}

type node struct {
	keyEnd, end  uint32 // in the text
	after        uint32 // the first value that is not within this one
	line, column uint32
	kind         Kind
}

// Size returns the number of values.
func (t *Tree) Size() int { return len(t.nodes) }

// Kind returns that of a value.
func (t *Tree) Kind(i int) Kind { return t.nodes[i].kind }

// IsScalar reports whether a value is neither an array nor an object.
func (t *Tree) IsScalar(i int) bool { return t.Kind(i) < Array }

// After returns the first value that is not within this one.
func (t *Tree) After(i int) int { return int(t.nodes[i].after) }

// IsEmpty reports whether no value is within this one. Otherwise the first of them is i+1.
func (t *Tree) IsEmpty(i int) bool { return t.After(i) == i+1 }

// Place returns the line of a value, and its first byte in that line. Both count from 1.
func (t *Tree) Place(i int) (line, column int) { return int(t.nodes[i].line), int(t.nodes[i].column) }

// Key returns that of a member of an object, and nothing for any other value.
func (t *Tree) Key(i int) []byte {
	if i == 0 {
		return nil
	}
	return t.text[t.nodes[i-1].end:t.nodes[i].keyEnd]
}

// Text returns a number or a boolean as it is written, a string without its quotes and escapes, and else nothing.
func (t *Tree) Text(i int) []byte { return t.text[t.nodes[i].keyEnd:t.nodes[i].end] }

// Within yields the elements of an array, or the members of an object.
func (t *Tree) Within(i int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for j := i + 1; j < t.After(i) && yield(j); {
			j = t.After(j)
		}
	}
}

// Len returns the number of those.
func (t *Tree) Len(i int) (n int) {
	for range t.Within(i) {
		n++
	}
	return n
}

// Find returns the first member of an object with the key, in any case, or −1.
func (t *Tree) Find(i int, key string) int {
	for j := range t.Within(i) {
		if own := t.Key(j); len(own) == len(key) && bytes.EqualFold(own, []byte(key)) {
			return j
		}
	}
	return -1
}

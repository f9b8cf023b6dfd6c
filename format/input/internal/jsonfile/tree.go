package jsonfile

import (
	"bytes"
	"iter"
	"math"

	"github.com/go-json-experiment/json/jsontext"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/source"
)

// A tree holds one instance whole, since its keys come in any order and together decide what
// each means. The values are numbered as they begin, from 0 for the root. Its memory is reused.
type tree struct {
	nodes []node
	text  []byte // the key and then the text of each value
}

type node struct {
	keyEnd, end  uint32 // in the text
	after        int32  // the first value that is not within this one
	line, column uint32
	kind         jsontext.Kind
}

// valuesPerItem bounds the values of a packed instance. More keys than that are rare in a large one.
const valuesPerItem = 4

// read adds the value that begins with a token. An object that is an element of an array is at most a row.
func (t *tree) read(in *tokens, first token, isElement bool) error {
	i := len(t.nodes)
	keyEnd := len(t.text)
	if t.text = append(t.text, first.text...); len(t.text) > math.MaxUint32 || i/valuesPerItem >= in.src.MostItems() {
		return in.src.ErrTooMany(first.at)
	}
	t.nodes = append(t.nodes, node{uint32(keyEnd), uint32(len(t.text)), int32(i + 1), uint32(first.at.Line), uint32(first.at.Column), first.kind})
	if first.kind != '[' && first.kind != '{' {
		return nil
	}
	elements := 0
	err := in.each(func(next token) (err error) {
		if elements++; elements > in.src.MostItems() {
			return in.src.ErrTooMany(first.at)
		}
		if first.kind == '{' && isElement && (elements > source.MaxColumns || len(t.text)-keyEnd > source.MaxLine) {
			return in.src.TooLarge(first.at, "the object is too large: the limits are %d keys and %d MiB", source.MaxColumns, source.MaxLine>>20)
		} else if first.kind == '{' {
			t.text = append(t.text, next.text...)
			if next, err = in.next(); err != nil {
				return err
			}
		}
		return t.read(in, next, first.kind == '[')
	})
	t.nodes[i].after = int32(len(t.nodes))
	return err
}

func (t *tree) kind(i int) jsontext.Kind { return t.nodes[i].kind }

func (t *tree) isScalar(i int) bool { return t.kind(i) != '[' && t.kind(i) != '{' }

func (t *tree) isEmpty(i int) bool { return int(t.nodes[i].after) == i+1 }

// key returns that of a member, and nothing for an element.
func (t *tree) key(i int) []byte {
	if i == 0 {
		return nil
	}
	return t.text[t.nodes[i-1].end:t.nodes[i].keyEnd]
}

// value returns the text of a value. That of an array or an object is only its brackets.
func (t *tree) value(i int) []byte {
	switch n := &t.nodes[i]; n.kind {
	case '[':
		return []byte("[...]")
	case '{':
		return []byte("{...}")
	default:
		return t.text[n.keyEnd:n.end]
	}
}

// lines returns the elements of an array as a cell that has one on each line.
func (t *tree) lines(i int) []byte {
	var values [][]byte
	for j := range t.within(i) {
		values = append(values, t.value(j))
	}
	return bytes.Join(values, []byte("\n"))
}

func (t *tree) place(i int) source.Place {
	return source.Place{Line: int(t.nodes[i].line), Column: int(t.nodes[i].column)}
}

// isTyped reports whether a value is no string, so that its notation is JSON's own.
func (t *tree) isTyped(i int) bool { return t.kind(i) == '0' || t.kind(i) == 'n' }

func (t *tree) field(i int) build.Field {
	return build.Field{Text: t.value(i), At: t.place(i), Typed: t.isTyped(i)}
}

// within yields the elements of an array, or the members of an object.
func (t *tree) within(i int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for j := i + 1; j < int(t.nodes[i].after) && yield(j); j = int(t.nodes[j].after) {
			continue
		}
	}
}

// find returns the first member of an object with the key, in any case, or −1.
func (t *tree) find(i int, key string) int {
	for j := range t.within(i) {
		if bytes.EqualFold(t.key(j), []byte(key)) {
			return j
		}
	}
	return -1
}

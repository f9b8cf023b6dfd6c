package jsontree

import (
	"bytes"
	"encoding/json"
	"errors"
	"reflect"
	"testing"
	"unicode/utf8"
)

// A trickle is an Input that grows by a byte at a time.
type trickle struct {
	text     []byte
	from, to int
}

func (t *trickle) Unread() []byte { return t.text[t.from:t.to] }
func (t *trickle) Skip(n int)     { t.from += n }

func (t *trickle) Fill() bool {
	more := t.to < len(t.text)
	t.to = min(t.to+1, len(t.text))
	return more
}

// decoded returns a value as encoding/json would.
func (t *Tree) decoded(i int) any {
	switch text := string(t.Text(i)); t.Kind(i) {
	case Boolean:
		return text == "true"
	case Number:
		return json.Number(text)
	case String:
		return text
	case Array:
		elements := []any{}
		for j := range t.Within(i) {
			elements = append(elements, t.decoded(j))
		}
		return elements
	case Object:
		members := map[string]any{}
		for j := range t.Within(i) {
			members[string(t.Key(j))] = t.decoded(j)
		}
		return members
	}
	return nil
}

// FuzzParser holds the parser against encoding/json, on all that is standard JSON.
func FuzzParser(f *testing.F) {
	for _, seed := range []string{`{"a":[1,-2.5e3,{"b":null}],"é\u00e9\\":true}`, " [ ]\r\n", `"\ud83d\"`, `[1,]`, "{// a\n}", `{"a" 1}`} {
		f.Add([]byte(seed), false)
		f.Add([]byte(seed), true)
	}
	f.Fuzz(func(t *testing.T, text []byte, isLenient bool) {
		p := Parser{MaxDepth: 64, Lenient: isLenient}
		p.Start(&trickle{text: text})
		err := p.Read()
		if !json.Valid(text) || !utf8.Valid(text) || errors.Is(err, ErrDeep) || errors.Is(err, ErrLarge) {
			return
		}
		var want any
		decoder := json.NewDecoder(bytes.NewReader(text))
		decoder.UseNumber()
		if err := errors.Join(err, decoder.Decode(&want)); err != nil || !reflect.DeepEqual(p.decoded(0), want) || p.Peek() != End {
			t.Fatalf("%q reads as %v (%v), want %v", text, p.decoded(0), err, want)
		}
	})
}

func TestFaultsHaveTheirPlace(t *testing.T) {
	for text, want := range map[string][2]int{
		"[1,]": {1, 4}, "[1 2]": {1, 4}, "{1:2}": {1, 2}, "{\r\n\"a\" 1}": {2, 5}, "[\r\r\n nul]": {3, 2}, "[\"a\n\"]": {1, 2}, "[// a\n]": {1, 2},
	} {
		p := Parser{MaxDepth: 64}
		p.Start(&trickle{text: []byte(text)})
		err := p.Read()
		if line, column := p.Here(); err == nil || [2]int{line, column} != want {
			t.Errorf("%q fails in line %d, column %d with %v, want %v", text, line, column, err, want)
		}
	}
}

package jsonfile

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/source"
)

// An object is read as a row of a table, with its keys for a header. Its memory is reused.
type object struct {
	start        source.Place
	keys, values [][]byte
	places       []source.Place // of the values
	typed        []bool
	size         int
}

func (o *object) reset(start source.Place) {
	*o = object{start: start, keys: o.keys[:0], values: o.values[:0], places: o.places[:0], typed: o.typed[:0]}
}

// read reads the members of the object that is open. It gives rest the first
// token of each value, to return the whole.
func (o *object) read(t *tokens, start source.Place, rest func(token) (token, error)) error {
	o.reset(start)
	return t.each(func(key token) error {
		if len(o.keys) == source.MaxColumns || o.size > source.MaxLine {
			return t.src.TooLarge(start, "the object is too large: the limits are %d keys and %d MiB", source.MaxColumns, source.MaxLine>>20)
		}
		o.keys = appendCopy(o.keys, key.text)
		value, err := t.next()
		if err == nil {
			value, err = rest(value)
		}
		o.addValue(value)
		o.size += len(key.text) + len(value.text)
		return err
	})
}

func (o *object) addValue(value token) {
	o.values, o.places, o.typed = appendCopy(o.values, value.text), append(o.places, value.at), append(o.typed, value.typed())
}

// appendCopy reuses the text that stood in the new place before.
func appendCopy(texts [][]byte, text []byte) [][]byte {
	last := len(texts)
	texts = slices.Grow(texts, 1)[:last+1]
	texts[last] = append(texts[last][:0], text...)
	return texts
}

func (o *object) at(k int) source.Place { return o.places[k] }

// An items adds objects to an instance. It matches keys anew only when they change.
type items struct {
	rules   heading.Rules
	memo    *heading.Memo
	keys    [][]byte
	match   *heading.Match
	guessed string // the keys of the first item that have their roles by a guess
}

// add adds an item. It may lack a name, a count and a required number, but a profit only if all do.
func (s *items) add(b *build.Builder, item *object) error {
	if b.Err != nil {
		return nil
	}
	if err := s.matchKeys(b, item); err != nil {
		b.Fail(b.Src.Invalid(item.start, "item %d: %v", b.Rows+1, err))
		return nil
	}
	if has := s.match.Has(heading.Profit); b.Rows > 0 && has != b.Uses[heading.Profit] {
		with, without := 1, b.Rows+1
		if has {
			with, without = without, with
		}
		b.Fail(b.Src.Invalid(item.start, "item %d has no profit, but item %d has one", without, with))
		return nil
	}
	b.Use(s.match.Roles...)
	return b.AddRow(item.values, item.typed, s.match.Roles, item.at)
}

func (s *items) matchKeys(b *build.Builder, item *object) (err error) {
	if s.match == nil || !slices.EqualFunc(item.keys, s.keys, bytes.Equal) {
		s.keys = s.keys[:0]
		for _, key := range item.keys {
			s.keys = appendCopy(s.keys, key)
		}
		s.match, err = s.memo.Match(s.keys, item.values, &s.rules)
		if err != nil {
			return err
		}
		// A guess must not stand in for a key that only this item lacks.
		if b.Rows == 0 {
			s.guessed = s.guessedKeys()
		} else if s.guessed != s.guessedKeys() {
			return errors.New("its profit or weight has another key than that of item 1")
		}
		b.NoteMatch(s.match, item.start)
	}
	return s.match.CheckSubsetSum(item.values)
}

func (s *items) guessedKeys() (keys string) {
	for _, r := range [...]heading.Role{heading.Profit, heading.Weight} {
		if k := slices.Index(s.match.Roles, r); k >= 0 && s.match.IsGuessed(k) {
			keys += strings.ToLower(string(s.keys[k])) + "\n"
		}
	}
	return keys
}

package jsonfile

import (
	"bytes"
	"cmp"
	"errors"
	"iter"
	"slices"
	"strings"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// A row is an item as a row of a table, with keys for a header. Its memory is reused.
type row struct {
	keys, values [][]byte
	typed        []bool
	nodes        []int // of the values
}

func (r *row) reset() { *r = row{r.keys[:0], r.values[:0], r.typed[:0], r.nodes[:0]} }

func (r *row) add(t *tree, key []byte, i int) {
	r.keys, r.values, r.typed, r.nodes = append(r.keys, key), append(r.values, t.value(i)), append(r.typed, t.isTyped(i)), append(r.nodes, i)
}

// addName takes the key of a value for the item's name, unless it only numbers the item.
func (r *row) addName(t *tree, i int) {
	isName := func(key []byte) bool { return heading.RoleOf(key) == heading.Name }
	if key := t.key(i); len(key) > 0 && !number.IsPlain(key) && !slices.ContainsFunc(r.keys, isName) {
		r.add(t, []byte("name"), i)
		r.values[len(r.values)-1] = key
	}
}

// An items adds rows to an instance. It matches keys anew only when they change.
type items struct {
	*tree
	b       *build.Builder
	rules   *heading.Rules
	memo    *heading.Memo
	keys    [][]byte
	match   *heading.Match
	columns []*build.Column
	guessed string // the keys of the first item that have their roles by a guess
}

// addObjects adds an item for each of some objects.
func (s *items) addObjects(r *row, objects iter.Seq[int]) error {
	for i := range objects {
		if s.kind(i) != '{' {
			s.b.Refuse(s.place(i), `expected an item, as an object such as %s`, `{"profit": 5, "weight": 3}`)
		}
		r.reset()
		for j := range s.within(i) {
			r.add(s.tree, s.key(j), j)
		}
		if r.addName(s.tree, i); len(r.keys) > source.MaxColumns {
			s.b.Fail(s.b.Src.TooLarge(s.place(i), "the object is too large: the limit is %d keys", source.MaxColumns))
		}
		if s.b.Err != nil {
			break
		}
		if err := s.matchKeys(r, s.place(i)); err != nil {
			s.b.Refuse(s.place(i), "item %d: %v", s.b.Rows+1, err)
		} else if err := s.add(r); err != nil {
			return err
		}
	}
	return nil
}

// add adds a row whose keys have been matched. A list of names, or of groups, is a cell with one on each line.
func (s *items) add(r *row) error {
	for k, c := range s.columns {
		if c != nil && !c.Role.Numeric() && c.Role != heading.Name && s.kind(r.nodes[k]) == '[' {
			r.values[k] = s.lines(r.nodes[k])
		}
	}
	return s.b.AddRow(r.values, r.typed, s.columns, func(k int) source.Place { return s.place(r.nodes[k]) })
}

// matchKeys lets an item lack a name, a count and a required number, but a profit only if all do.
func (s *items) matchKeys(r *row, at source.Place) (err error) {
	if s.match != nil && slices.EqualFunc(r.keys, s.keys, bytes.Equal) {
		return s.match.CheckSubsetSum(r.values)
	}
	s.keys = nil
	for _, key := range r.keys {
		s.keys = append(s.keys, bytes.Clone(key))
	}
	if s.match, err = s.memo.Match(s.keys, r.values, s.rules); err != nil {
		return err
	}
	// A guess must not stand in for a key that only this item lacks.
	switch has := s.match.Has(heading.Profit); {
	case s.b.Rows == 0:
		s.guessed = s.guessedKeys()
	case s.guessed != s.guessedKeys():
		return errors.New("its profit or weight has another key than that of item 1")
	case has && s.b.Main[heading.Profit] == nil:
		return errors.New("it has a profit, but item 1 has none")
	case !has && s.b.Main[heading.Profit] != nil:
		return errors.New("it has no profit, but item 1 has one")
	}
	s.columns = s.b.Bind(s.match, at)
	return cmp.Or(s.b.CheckLacking(s.columns), s.match.CheckSubsetSum(r.values))
}

func (s *items) guessedKeys() (keys string) {
	for _, r := range [...]heading.Role{heading.Profit, heading.Weight} {
		if k := slices.Index(s.match.Roles, r); k >= 0 && s.match.IsGuessed(k) {
			keys += strings.ToLower(string(s.keys[k])) + "\n"
		}
	}
	return keys
}

// A list is a column of an instance, as in "weights": [3, 5].
type list struct {
	key   []byte
	node  int   // where it is
	cells []int // its values
}

// addLists adds an item for each position. It returns the lists that were no column of the items.
func (s *items) addLists(r *row, lists []list, at source.Place) (others []list, err error) {
	// The first element that is not null shows what a list holds.
	r.reset()
	for _, l := range lists {
		shown := l.node
		if k := slices.IndexFunc(l.cells, func(i int) bool { return s.kind(i) != 'n' }); len(l.cells) > 0 {
			shown = l.cells[max(k, 0)]
		}
		r.add(s.tree, l.key, shown)
	}
	if k := slices.IndexFunc(lists, func(l list) bool { return s.kind(l.node) == '{' && heading.RoleOf(l.key) == heading.Weight }); k >= 0 && len(lists[k].cells) > 0 {
		r.addName(s.tree, lists[k].cells[0])
	}
	if err := s.matchKeys(r, at); err != nil {
		s.b.Refuse(at, "%v", err)
		return nil, nil
	}
	weights := lists[slices.Index(s.match.Roles, heading.Weight)]
	for k, l := range lists {
		switch {
		case len(l.cells) == len(weights.cells) && (s.match.Roles[k] != heading.Spare || s.kind(l.node) == s.kind(weights.node)):
			lists[k].cells = s.aligned(l, weights)
		case s.match.Roles[k] == heading.Spare:
			others, s.columns[k] = append(others, l), nil
		default:
			s.b.Refuse(s.place(l.node), "%s has %s, but %s has %d",
				source.Quote(l.key), source.Plural(len(l.cells), "element"), source.Quote(weights.key), len(weights.cells))
		}
	}
	s.b.Reserve(len(weights.cells))
	for i := 0; i < len(weights.cells) && s.b.Err == nil && err == nil; i++ {
		for k, c := range s.columns {
			switch {
			case k == len(lists):
				r.values[k] = s.key(weights.cells[i])
			case c != nil:
				r.nodes[k] = lists[k].cells[i]
				r.values[k], r.typed[k] = s.value(r.nodes[k]), s.isTyped(r.nodes[k])
			}
		}
		err = s.add(r)
	}
	return others, err
}

// aligned returns the values of a list in the order of another's keys, if both are objects, as a data frame's columns are.
func (s *items) aligned(l, first list) []int {
	if s.kind(l.node) != s.kind(first.node) {
		s.b.Refuse(s.place(l.node), "%s and %s are not both lists, nor both objects with the same keys", source.Quote(first.key), source.Quote(l.key))
	}
	if s.kind(l.node) != '{' || s.kind(first.node) != '{' ||
		slices.EqualFunc(l.cells, first.cells, func(i, j int) bool { return bytes.Equal(s.key(i), s.key(j)) }) {
		return l.cells
	}
	byKey, cells := map[string]int{}, make([]int, len(l.cells))
	for _, i := range l.cells {
		byKey[string(s.key(i))] = i
	}
	for k, j := range first.cells[:min(len(cells), len(first.cells))] {
		if cells[k] = byKey[string(s.key(j))]; cells[k] == 0 {
			s.b.Refuse(s.place(l.node), "%s lacks the key %s, which %s has", source.Quote(l.key), source.Quote(s.key(j)), source.Quote(first.key))
		}
	}
	return cells
}

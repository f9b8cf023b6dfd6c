package layout

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
	"knapipe/format/internal/jsontree"
)

// jsonItems adds each item as a row of a table, with its keys for a header. It matches keys anew only when they change.
type jsonItems struct {
	*jsonFile
	row      []member
	fields   []build.Field
	contents []heading.Content
	recent   []*heading.Match // which may be those of earlier instances
	match    *heading.Match   // of the last row
	first    *heading.Match   // of this instance's first row
	columns  []*build.Column  // of the last row, or nil before the first
}

// A member is a cell of such a row.
type member struct {
	key   []byte
	node  int
	isKey bool // it is the node's key that counts, and not its value
}

// addName takes the key of a value for the item's name, unless it only numbers the item.
func (s *jsonItems) addName(i int) {
	isName := func(m member) bool { return s.keyOf(m.key).role == heading.Name }
	if key := s.Key(i); len(key) > 0 && !number.IsPlain(key) && !slices.ContainsFunc(s.row, isName) {
		s.row = append(s.row, member{[]byte("name"), i, true})
	}
}

// addObject adds the item that an object describes.
func (s *jsonItems) addObject(i int) {
	s.row = s.row[:0]
	for j := range s.Within(i) {
		s.row = append(s.row, member{key: s.Key(j), node: j})
	}
	s.addName(i)
	switch {
	case s.Kind(i) != jsontree.Object:
		s.b.Refuse(s.place(i), `expected an item, as an object such as %s`, `{"profit": 5, "weight": 3}`)
	case len(s.row) > source.MaxColumns:
		s.b.Fail(s.b.Src.TooLarge(s.place(i), "the object is too large: the limit is %d keys", source.MaxColumns))
	case s.b.Err == nil:
		if err := s.matchKeys(s.place(i)); err != nil {
			s.b.Refuse(s.place(i), "item %d: %v", s.b.Rows+1, err)
		} else {
			s.add()
		}
	}
}

// add adds the row, whose keys have been matched. A list of names, or of groups, is a cell with one on each line.
func (s *jsonItems) add() {
	s.fields = s.fields[:0]
	for k, m := range s.row {
		f := s.field(m.node)
		if c := s.columns[k]; m.isKey {
			f.Text = s.Key(m.node)
		} else if s.Kind(m.node) == jsontree.Array && c != nil && !c.Role.Numeric() && c.Role != heading.Name {
			var lines [][]byte
			for j := range s.Within(m.node) {
				lines = append(lines, s.field(j).Text)
			}
			f.Text = bytes.Join(lines, []byte("\n"))
		}
		s.fields = append(s.fields, f)
	}
	s.b.AddRow(s.columns, s.fields)
}

// matchKeys finds the columns of the row. An item may lack a name, a count and a required number, but no other number.
func (s *jsonItems) matchKeys(at source.Place) error {
	b := s.b
	if s.columns != nil && s.hasKeysOf(s.match) {
		return nil
	}
	s.contents = s.contents[:0]
	for _, m := range s.row {
		s.contents = append(s.contents, heading.ContentOf(s.field(m.node).Text))
		if s.Kind(m.node) == jsontree.Array {
			s.contents[len(s.contents)-1] = heading.Lists
		}
	}
	rules := b.Rules()
	if i := slices.IndexFunc(s.recent, func(m *heading.Match) bool { return s.hasKeysOf(m) && m.Suits(s.contents, &rules) }); i >= 0 {
		s.match = s.recent[i]
	} else {
		const kept = 8 // as many as three optional keys make
		var headers []string
		for _, m := range s.row {
			headers = append(headers, string(m.key))
		}
		s.match = heading.NewMatch(headers, s.contents, rules)
		s.recent = append(s.recent[max(len(s.recent)+1-kept, 0):], s.match)
	}
	if s.columns == nil {
		s.first = s.match
	}
	if s.match.Err == nil && s.match != s.first && numberKeys(s.match) != numberKeys(s.first) {
		return errOtherKeys
	} else if s.match.Err == nil {
		s.columns = b.Bind(s.match, at)
	}
	return s.match.Err
}

func (s *jsonItems) hasKeysOf(match *heading.Match) bool {
	return slices.EqualFunc(s.row, match.Columns, func(m member, c *heading.Column) bool { return string(m.key) == c.Header })
}

var errOtherKeys = errors.New("its profit, its weight or a limited number is missing, or has another key than that of item 1")

// numberKeys lists the numbers that all items must share. A guess must not stand in for a key that only one item lacks.
func numberKeys(m *heading.Match) string {
	var keys []string
	for _, c := range m.Columns {
		if c.Role == heading.Limited || c.Role.Numeric() && c.IsGuessed() {
			keys = append(keys, strings.ToLower(c.Header))
		} else if c.Role == heading.Profit {
			keys = append(keys, c.Role.String())
		}
	}
	slices.Sort(keys)
	return strings.Join(keys, "\n")
}

// A list is a column of an instance, as in "weights": [3, 5].
type list struct {
	key   *key
	node  int   // where it is
	cells []int // its values
}

// addLists adds an item for each position. It returns the lists that were no column of the items.
func (s *jsonItems) addLists(lists []list) (others []int) {
	b := s.b
	s.showLists(lists)
	if err := s.matchKeys(b.Start); err != nil {
		b.Refuse(b.Start, "%v", err)
		return nil
	}
	weights := lists[s.match.Index(heading.Weight)]
	for k, l := range lists {
		switch c := s.match.Columns[k]; {
		case len(l.cells) == len(weights.cells) && (c.Role != heading.Spare || s.Kind(l.node) == s.Kind(weights.node)):
			lists[k].cells = s.aligned(l, weights)
		case c.Role != heading.Spare:
			b.Refuse(s.place(l.node), "%q has %s, but %q has %d", c.Header, source.Plural(len(l.cells), "element"), weights.key.Text, len(weights.cells))
		case c.IfNumbers != nil && c.Content == heading.Numbers && !c.IsIgnored:
			b.Refuse(b.Start, "%v", c.IfNumbers)
		default:
			others, s.columns[k] = append(others, l.node), nil
		}
	}
	b.Expected = len(weights.cells)
	for i := 0; i < b.Expected && b.Err == nil && !b.Src.Stopped; i++ {
		for k, c := range s.columns {
			if k == len(lists) {
				s.row[k].node = weights.cells[i]
			} else if c != nil {
				s.row[k].node = lists[k].cells[i]
			}
		}
		s.add()
	}
	return others
}

// showLists makes a row that shows what each list holds: its first element that is not null. If the weights have keys, those may be the names.
func (s *jsonItems) showLists(lists []list) {
	s.row = s.row[:0]
	named := -1
	for _, l := range lists {
		shown := l.node
		if k := slices.IndexFunc(l.cells, func(i int) bool { return s.Kind(i) != jsontree.Null }); len(l.cells) > 0 {
			shown = l.cells[max(k, 0)]
			if l.key.role == heading.Weight && named < 0 {
				named = l.cells[0]
			}
		}
		s.row = append(s.row, member{key: l.key.bytes, node: shown})
	}
	if named >= 0 {
		s.addName(named)
	}
}

// aligned returns the values of a list in the order of another's keys, if both are objects, as a data frame's columns are.
func (s *jsonItems) aligned(l, first list) []int {
	if s.Kind(l.node) != s.Kind(first.node) {
		s.b.Refuse(s.place(l.node), "%q and %q are not both lists, nor both objects with the same keys", first.key.Text, l.key.Text)
	}
	if s.Kind(l.node) != jsontree.Object || slices.EqualFunc(l.cells, first.cells, func(i, j int) bool { return bytes.Equal(s.Key(i), s.Key(j)) }) {
		return l.cells
	}
	byKey, cells := map[string]int{}, make([]int, len(l.cells))
	for _, i := range l.cells {
		byKey[string(s.Key(i))] = i
	}
	for k, j := range first.cells {
		if cells[k] = byKey[string(s.Key(j))]; cells[k] == 0 {
			s.b.Refuse(s.place(l.node), "%q lacks the key %q, which %q has", l.key.Text, s.Key(j), first.key.Text)
		}
	}
	return cells
}

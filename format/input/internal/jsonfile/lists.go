package jsonfile

import (
	"cmp"
	"slices"

	"github.com/go-json-experiment/json/jsontext"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/source"
)

// A list is a column of an instance, as in "weights": [3, 5]. It is kept as
// text until all keys are known, since together they decide what each means.
type list struct {
	key     []byte
	start   source.Place
	text    []byte
	entries []entry
	earlier int // the elements of other lists, which count toward the limit in a packed file
	rows    int // the lists within it, each of which is a limit of its own
}

type entry struct {
	end, line int // the end is in text
	column    uint32
	kind      jsontext.Kind
}

// add reads an element. OR-Tools writes the weights as [[3, 5]], so the first
// list within a list stands for it.
func (l *list) add(t *tokens, first token) error {
	if first.kind == '[' {
		l.rows++
		if l.rows == 1 && len(l.entries) == 0 {
			return t.each(func(inner token) error { return l.add(t, inner) })
		}
	}
	value, err := t.finish(first)
	if l.earlier+len(l.entries) >= t.src.MostItems() {
		return t.src.ErrTooMany(l.start)
	}
	l.text = append(l.text, value.text...)
	l.entries = append(l.entries, entry{len(l.text), value.at.Line, uint32(value.at.Column), value.kind})
	return err
}

// token returns an element, which is null past the end.
func (l *list) token(i int) token {
	if i >= len(l.entries) {
		return token{kind: 'n', at: l.start}
	}
	start, e := 0, l.entries[i]
	if i > 0 {
		start = l.entries[i-1].end
	}
	return token{e.kind, l.text[start:e.end], source.Place{Line: e.line, Column: int(e.column)}}
}

func (l *list) mayBeWeights() bool { return heading.RoleOf(l.key) == heading.Weight }

type lists []*list

// row puts the i-th element of each list into item.
func (ls lists) row(item *object, i int) {
	item.reset(item.start)
	for _, l := range ls {
		item.keys = appendCopy(item.keys, l.key)
		item.addValue(l.token(i))
	}
}

// addTo adds an item for each position.
func (ls lists) addTo(b *build.Builder, start source.Place, memo *heading.Memo) error {
	// The first element that is not null shows what a list holds.
	item := &object{start: start}
	for _, l := range ls {
		item.keys = append(item.keys, slices.Clone(l.key))
		item.addValue(l.token(max(slices.IndexFunc(l.entries, func(e entry) bool { return e.kind != 'n' }), 0)))
	}
	m, err := memo.Match(item.keys, item.values, &b.Settings.Rules)
	err = cmp.Or(err, m.CheckSubsetSum(item.values))
	if err != nil {
		b.Fail(b.Src.Invalid(start, "%v", err))
		return nil
	}
	b.NoteMatch(m, start)
	weights := ls[slices.Index(m.Roles, heading.Weight)]
	var used lists
	var roles []heading.Role
	for k, r := range m.Roles {
		if r != heading.Spare {
			b.Fail(ls[k].checkShape(b.Src, weights))
			used, roles = append(used, ls[k]), append(roles, r)
		}
	}
	b.Use(roles...)
	b.Reserve(len(weights.entries))
	for i := 0; i < len(weights.entries) && b.Err == nil && err == nil; i++ {
		used.row(item, i)
		err = b.AddRow(item.values, item.typed, roles, item.at)
	}
	return err
}

func (l *list) checkShape(src *source.Source, weights *list) error {
	switch {
	case weights.rows > 1:
		return src.Invalid(weights.start, "%s holds %d lists, but a knapsack here has one weight for each item and one capacity",
			source.Quote(weights.key), weights.rows)
	case len(l.entries) != len(weights.entries):
		return src.Invalid(l.start, "%s has %s, but %s has %d",
			source.Quote(l.key), source.Plural(len(l.entries), "element"), source.Quote(weights.key), len(weights.entries))
	}
	return nil
}

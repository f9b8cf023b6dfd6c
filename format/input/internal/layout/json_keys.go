package layout

// The members of an instance beside its items. Each flag that changes the problem has a key.
// Any other key that states a limit is kept to as a table's would be, or refused.

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
	"knapipe/format/internal/jsontree"
)

// A key is what the words of one say. A file of many small instances repeats its keys, so each is read once.
type key struct {
	heading.Label
	bytes []byte
	role  heading.Role
	word  string // the one spelling of "max-items" and "maxItems", or of "quota" and "quotas"
}

func (f *jsonFile) key(i int) *key { return f.keyOf(f.Key(i)) }

func (f *jsonFile) keyOf(text []byte) *key {
	k := f.keys[string(text)]
	if k == nil {
		word := strings.Join(heading.Words(string(text)), "_")
		word = cmp.Or(map[string]string{"quotas": "quota", "limits": "limit", "minimise": "minimize"}[word], word)
		k = (&key{heading.NewLabel(string(text)), slices.Clone(text), heading.RoleOf(string(text)), word})
		if len(f.keys) < source.MaxLimits {
			f.keys[string(text)] = k
		}
	}
	return k
}

// holdsRanges recognises a key whose array or object is no column.
func (k *key) holdsRanges() bool {
	return k.word == "quota" || k.word == "limit" || k.word == "per_group"
}

func (k *key) isTextbookCapacity() bool { return len(k.Text) == 1 && (k.word == "c" || k.word == "w") }

// readKey takes in a member that holds neither the items nor the name.
func (in *jsonInstance) readKey(i int) {
	b, key := in.b, in.key(i)
	switch {
	case b.Settings.Ignores(key.Text):
	case key.Text == "capacity" && in.IsScalar(i) && b.FileCapacity.At.Line == 0:
		b.FileCapacity = in.field(i)
	case key.Certainty == heading.Surely && in.Kind(i) == jsontree.Array && !in.IsEmpty(i):
		in.capacities, b.FileCapacity = i, in.field(i+1)
	case (key.isTextbookCapacity() && in.Find(0, "capacity") < 0 || key.Text == "limit") && number.Is(in.Text(i)):
		b.State(build.Statement{Label: heading.Label{Text: key.Text, Side: b.Settings.GoalSide(), Certainty: heading.Perhaps}, Value: in.field(i)})
	case key.Certainty != heading.No && in.IsScalar(i):
		b.State(build.Statement{Label: key.Label, Value: in.field(i)})
	default:
		if err := in.set(key, i); errors.Is(err, build.ErrNoKey) {
			in.readUnknown(key, i)
		} else if err != nil {
			b.Refuse(in.place(i), "%q: %v", key.Text, err)
		}
	}
}

// set changes the instance's own copy of the settings.
func (in *jsonInstance) set(key *key, i int) (err error) {
	if in.b.Settings == in.settings {
		in.b.Settings = in.settings.Clone()
	}
	s := in.b.Settings
	if key.word == "above" || key.word == "tolerance" || key.word == "fewest" {
		s.HasThreshold = s.HasThreshold || key.word == "above"
		if s.Question == nil {
			return errors.New("only kn-solve answers that question")
		}
		return s.Question(key.word, string(in.field(i).Text))
	}
	if text, isRange := in.rangeOf(i); isRange || !key.holdsRanges() {
		return s.Set(key.word, text)
	}
	for j := range in.Within(i) {
		text, _ := in.rangeOf(j)
		if in.Kind(i) == jsontree.Object {
			text = string(in.Key(j)) + "=" + text
		}
		err = cmp.Or(err, s.Set(key.word, text))
	}
	return err
}

// rangeOf spells a range as a flag does, and reports whether the value is one: a single
// value, a pair [A, B], or an object with only "min" and "max".
func (f *jsonFile) rangeOf(i int) (text string, ok bool) {
	var ends [2]string
	for k, j := range f.elements(i) {
		end := slices.Index([]string{"min", "max"}, string(f.Key(j)))
		if f.Kind(i) == jsontree.Array && f.field(j).Typed && f.Len(i) == 2 {
			end = k
		}
		if end < 0 {
			return string(f.field(i).Text), false
		}
		ends[end] = string(f.field(j).Text)
	}
	if f.IsEmpty(i) {
		return string(f.field(i).Text), f.IsScalar(i)
	}
	return ends[0] + ".." + ends[1], true
}

// readUnknown takes a key that is none of ours.
func (in *jsonInstance) readUnknown(key *key, i int) {
	switch b := in.b; {
	case in.lists != nil && in.IsScalar(i) && key.role == heading.Profit && b.Settings.Columns.Headers[heading.Profit] == "" &&
		!slices.ContainsFunc(in.lists, func(l list) bool { return l.key.role == heading.Profit }):
		b.Refuse(in.place(i), "%q is not a list: make it one, or ask for subset sum with {Columns} profit=-", key.Text)
	case number.Is(in.Text(i)) && key.role != heading.Required:
		b.State(build.Statement{Label: key.Label, Value: in.field(i)})
	default:
		in.checkSpare(i)
	}
}

// checkSpare refuses a member that is not read, if it or one within it states a condition.
func (in *jsonInstance) checkSpare(i int) {
	key, value := string(in.Key(i)), strings.ToLower(string(in.Text(i)))
	if isOff := in.IsEmpty(i) && value == "" || value == "false" && !strings.HasPrefix(key, "maximi"); isOff || in.b.Settings.Ignores(key) {
		return
	}
	if heading.StatesCondition(key, value, !in.IsScalar(i)) {
		in.b.Refuse(in.place(i), "%q seems to change the problem, but is no key that is read there: use one of the instance's own, "+
			`such as "limits", "max_items" or "minimize", or give {Ignore} %[1]q`, key)
	}
	for j := range in.Within(i) {
		if in.Kind(i) == jsontree.Object {
			in.checkSpare(j)
		}
	}
}

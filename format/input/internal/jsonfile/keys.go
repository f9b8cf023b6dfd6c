package jsonfile

// The members of an instance beside its items. Each flag that changes the problem has a key.
// Any other key that states a limit is kept to as a table's would be, or refused.

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strings"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// settingOf returns the one spelling of keys such as "max-items", "maxItems" and "quotas".
func settingOf(key []byte) string {
	switch name := strings.Join(heading.Words(key), "_"); name {
	case "quotas", "limits":
		return strings.TrimSuffix(name, "s")
	case "minimise":
		return "minimize"
	default:
		return name
	}
}

// isSetting recognises a key whose array or object is no column.
func isSetting(key []byte) bool {
	return len(key) >= len("quota") && slices.Contains([]string{"quota", "limit", "per_group"}, settingOf(key))
}

// readKey takes in a member that holds neither the items nor the name.
func (in *instance) readKey(i int) {
	b, key := in.b, in.key(i)
	switch certainty := heading.NamesCapacity(key); {
	case b.Settings.Ignores(key):
	case string(key) == "capacity" && in.isScalar(i):
		b.SetCapacity(in.field(i))
	case certainty == heading.Surely && in.kind(i) == '[' && !in.isEmpty(i):
		in.capacities = i
		if b.SetCapacity(in.field(i + 1)); in.objects >= 0 {
			in.addDimensions()
		}
	case in.isScalar(i) && (isTextbookCapacity(key) && in.find(0, "capacity") < 0 || string(key) == "limit") && number.Read(in.value(i)).Valid():
		b.State(build.Statement{Label: heading.Label{Text: string(key), Side: b.Settings.GoalSide(), Certainty: heading.Perhaps}, Value: in.field(i)})
	case in.isScalar(i) && certainty != heading.No:
		b.State(build.Statement{Label: heading.NewLabel(key), Value: in.field(i)})
	default:
		if err := in.set(settingOf(key), i); errors.Is(err, build.ErrNoKey) {
			in.readUnknown(i)
		} else if err != nil {
			b.Refuse(in.place(i), "%s: %v", source.Quote(key), err)
		}
	}
}

// set changes the instance's own copy of the settings.
func (in *instance) set(key string, i int) (err error) {
	s := in.b.Settings
	if s == in.settings {
		s = s.Clone()
	}
	switch {
	case key == "above" || key == "tolerance" || key == "fewest":
		if s.HasThreshold = s.HasThreshold || key == "above"; s.Question == nil {
			return errors.New("only kn-solve answers that question")
		}
		err = s.Question(key, string(in.value(i)))
	case !isSetting([]byte(key)) || in.isRange(i):
		err = s.Set(key, in.rangeOf(i))
	default:
		for j := range in.within(i) {
			if in.kind(i) == '{' {
				err = cmp.Or(err, s.Set(key, string(in.key(j))+"="+in.rangeOf(j)))
			} else {
				err = cmp.Or(err, s.Set(key, string(in.value(j))))
			}
		}
	}
	if err == nil {
		in.b.Settings = s
	}
	return err
}

// isRange recognises a single value, a pair [A, B], and an object with only "min" and "max".
func (t *tree) isRange(i int) bool {
	values := slices.Collect(t.within(i))
	return t.isScalar(i) || t.kind(i) == '[' && len(values) == 2 && t.isTyped(values[0]) && t.isTyped(values[1]) ||
		t.kind(i) == '{' && len(values) > 0 && !slices.ContainsFunc(values, func(j int) bool { return string(t.key(j)) != "min" && string(t.key(j)) != "max" })
}

// rangeOf spells a range as a flag does.
func (t *tree) rangeOf(i int) string {
	if t.isScalar(i) || !t.isRange(i) {
		return string(t.value(i))
	}
	var ends [2][]byte
	for j := range t.within(i) {
		if string(t.key(j)) == "min" || j == i+1 && t.kind(i) == '[' {
			ends[0] = t.value(j)
		} else {
			ends[1] = t.value(j)
		}
	}
	return string(ends[0]) + ".." + string(ends[1])
}

// readUnknown takes a key that is none of ours.
func (in *instance) readUnknown(i int) {
	key := in.key(i)
	switch {
	case in.lists != nil && in.isScalar(i) && heading.RoleOf(key) == heading.Profit && in.b.Settings.Columns.Headers[heading.Profit] == "" &&
		!slices.ContainsFunc(in.lists, func(l list) bool { return heading.RoleOf(l.key) == heading.Profit }):
		in.b.Refuse(in.place(i), "%s is not a list: make it one, or ask for subset sum with {Columns} profit=-", source.Quote(key))
	case in.isScalar(i) && number.Read(in.value(i)).Valid() && heading.RoleOf(key) != heading.Required:
		in.b.State(build.Statement{Label: heading.NewLabel(key), Value: in.field(i)})
	default:
		in.checkSpare(i)
	}
}

// checkSpare refuses a member that is not read, if it or one within it states a condition.
func (in *instance) checkSpare(i int) {
	key, value := in.key(i), strings.ToLower(string(in.value(i)))
	isOff := value == "" || value == "false" && !bytes.HasPrefix(key, []byte("maximi")) || !in.isScalar(i) && in.isEmpty(i)
	if in.b.Settings.Ignores(key) || isOff {
		return
	}
	if heading.StatesCondition(key, value, !in.isScalar(i)) {
		in.b.Refuse(in.place(i), "%s seems to change the problem, but is no key that is read there: use one of the instance's own, "+
			`such as "limits", "max_items" or "minimize", or give {Ignore} %[1]s`, source.Quote(key))
	}
	for j := range in.within(i) {
		if in.kind(i) == '{' {
			in.checkSpare(j)
		}
	}
}

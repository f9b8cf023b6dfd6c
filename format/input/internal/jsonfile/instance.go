package jsonfile

import (
	"bytes"
	"slices"
	"strings"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// An instance is an object that is being read as one. Its items are objects
// under the key "items", or lists side by side.
type instance struct {
	*layout
	b          *build.Builder
	members    object
	lists      lists
	capacities map[int]*list // by member
	listed     int           // the elements of all lists
	hasItems   bool          // as objects
}

// read reads the object that is open.
func (in *instance) read(start source.Place) error {
	err := in.members.read(&in.tokens, start, in.readValue)
	if in.find("kn") >= 0 && !in.hasItems {
		in.stream = true
		return in.src.Invalid(source.Place{}, source.RepeatedStage)
	}
	return err
}

// isItem tells the first of an array of items from the first of an array of
// instances. Either may have lists, but an item's weight is a single number. An
// instance may call its capacity W, but then it has a list of weights and no single profit.
func (in *instance) isItem() bool {
	var single [heading.Roles]bool
	chosen := []byte(in.b.Settings.Columns.Headers[heading.Weight])
	for k, key := range in.members.keys {
		if number.Read(in.members.values[k]).Valid() {
			single[heading.RoleOf(key)] = true
			single[heading.Weight] = single[heading.Weight] || bytes.EqualFold(key, chosen)
			single[heading.Capacity] = single[heading.Capacity] || capacityRank(key) > 0
		}
	}
	// Beside a "w", a list of sizes or prices is more likely one of the item's attributes.
	smallW := slices.ContainsFunc(in.members.keys, func(key []byte) bool { return string(key) == "w" })
	holdsWeights := func(l *list) bool {
		return bytes.EqualFold(l.key, chosen) || l.mayBeWeights() && (!smallW || l.key[0]|0x20 == 'w')
	}
	switch hasWeights := slices.ContainsFunc(in.lists, holdsWeights); {
	case in.hasItems || len(in.lists) == 0:
		return !in.hasItems
	case single[heading.Weight]:
		return single[heading.Profit] || !single[heading.Capacity] || !hasWeights
	default:
		return !single[heading.Capacity] && !hasWeights
	}
}

// finishItems takes the items from the lists if there were no objects, and then the other members.
func (in *instance) finishItems() (err error) {
	fromLists := in.b.Rows == 0 && (!in.hasItems || slices.ContainsFunc(in.lists, (*list).mayBeWeights))
	switch {
	case fromLists && len(in.lists) == 0:
		in.b.Fail(in.src.Invalid(in.members.start, `the instance has neither an array "items" nor a list "weights"`))
	case fromLists:
		err = in.lists.addTo(in.b, in.members.start, &in.memo)
	}
	// Even an instance that is refused has its name.
	if k := in.find("name"); k >= 0 && len(in.members.values[k]) > 0 && (!fromLists || string(in.members.values[k]) != "[...]") {
		in.b.Name = in.b.Keep(in.members.values[k], in.members.places[k])
	}
	if in.b.Err == nil && err == nil {
		in.takeMembers(fromLists)
	}
	return err
}

// readValue reads the rest of a member's value, and takes in the arrays that may matter.
func (in *instance) readValue(value token) (token, error) {
	k := len(in.members.keys) - 1
	key := in.members.keys[k]
	isItems, isCapacity := bytes.EqualFold(key, []byte("items")), capacityRank(key) > 0
	if value.kind != '[' || !isItems && !isCapacity && (in.b.Rows > 0 || in.find("kn") >= 0) {
		return in.finish(value)
	}
	l := &list{key: key, start: value.at}
	if in.src.Packed != nil {
		l.earlier = in.listed
	}
	objects := &items{rules: in.b.Settings.Rules, memo: &in.memo}
	err := in.each(func(first token) error {
		if isItems && len(l.entries) == 0 && (first.kind == '{' || first.kind == '[' || in.hasItems) {
			in.hasItems = true
			return in.readItem(in.b, objects, first)
		}
		return l.add(&in.tokens, first)
	})
	in.listed += len(l.entries)
	switch {
	case isItems && len(l.entries) == 0:
		in.hasItems = true
	case isCapacity && len(l.entries) == 1 && heading.NamesCapacity(key) != heading.No:
		in.capacities[k] = l
		return l.token(0), err
	case heading.NamesCapacity(key) == heading.Surely:
		in.capacities[k] = l
	case l.token(0).kind != '{' || heading.RoleOf(key).Numeric():
		in.lists = append(in.lists, l)
	}
	value.text = []byte("[...]")
	return value, err
}

// find returns the first member with the key, or -1.
func (in *instance) find(key string) int {
	return slices.IndexFunc(in.members.keys, func(k []byte) bool { return bytes.EqualFold(k, []byte(key)) })
}

// takeMembers takes the capacity.
func (in *instance) takeMembers(fromLists bool) {
	b, o := in.b, &in.members
	capacity, rank := -1, 0
	for k, key := range o.keys {
		isList := string(o.values[k]) == "[...]" && in.capacities[k] == nil
		switch word := strings.ToLower(string(key)); {
		case (word == "items" || word == "capacity" || word == "name") && in.find(word) < k:
			b.Fail(b.Src.Invalid(o.places[k], "the key %q is repeated", word))
		case isList && fromLists:
		case fromLists && !b.Uses[heading.Profit] && b.Settings.Columns.Headers[heading.Profit] == "" && heading.RoleOf(key) == heading.Profit:
			b.Fail(b.Src.Invalid(o.places[k], "%s is not a list: make it one, or ask for subset sum with {Columns} profit=-", source.Quote(key)))
		case len(o.values[k]) == 0:
		case capacityRank(key) > rank && !isList:
			capacity, rank = k, capacityRank(key)
		}
	}
	switch {
	case b.Settings.Capacity != "":
	case capacity < 0:
		b.Fail(b.Src.Invalid(o.start, `the instance has no "capacity": add it, or give {Capacity}`))
	case in.capacities[capacity] != nil && len(in.capacities[capacity].entries) > 1:
		b.Fail(b.Src.Invalid(o.places[capacity], "%s holds several, but a knapsack here has one capacity", source.Quote(o.keys[capacity])))
	default:
		b.SetLabelledCapacity(o.keys[capacity], build.Field{Text: o.values[capacity], At: o.places[capacity], Typed: o.typed[capacity]})
	}
	for k, key := range o.keys {
		isRead := k == capacity || string(key) == "items" || string(key) == "name" || fromLists && string(o.values[k]) == "[...]"
		if !isRead && b.Err == nil && mayBeLimit(key, o.values[k]) {
			b.Note(o.places[k], "%s is not read: the only limits are one capacity, and each item's own count and min", source.Quote(key))
		}
	}
}

// mayBeLimit recognises a member such as "max_volume": 30, which whoever wrote it expects to count.
func mayBeLimit(key, value []byte) bool {
	if len(value) == 0 || string(value) == "false" {
		return false
	}
	isMany := value[0] == '[' || value[0] == '{'
	return heading.LimitsCopies(key) || isMany && heading.RoleOf(key) == heading.Count || slices.ContainsFunc(heading.Words(key), func(word string) bool {
		return word == "capacity" || word == "budget" || word == "unbounded" || word == "max" && heading.RoleOf(key) == heading.Weight
	})
}

// capacityRank is higher the better a key's claim to be the capacity, and 0 for none.
func capacityRank(key []byte) int {
	switch word := strings.ToLower(string(key)); {
	case word == "capacity":
		return 4
	case heading.NamesCapacity(key) == heading.Surely:
		return 3
	case heading.NamesCapacity(key) == heading.Perhaps:
		return 2
	case word == "c" || word == "w" || word == "limit": // as in textbooks
		return 1
	}
	return 0
}

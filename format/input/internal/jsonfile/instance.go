package jsonfile

import (
	"bytes"
	"cmp"
	"slices"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// An instance is the object at the root of a tree. Its items are objects under one key, or lists side by side.
type instance struct {
	*layout
	b          *build.Builder
	objects    int    // the value that holds the items as objects, or −1
	lists      []list // or else their columns
	dimensions []list // the weights after the first, if there are several lists of them
	capacities int    // the list of as many capacities, or 0
}

// isItem tells an item from an instance. Either may have lists, but an item's weight is a single number.
// An instance may call its capacity W, but then it has a list of weights and no single profit.
func (l *layout) isItem(object int, s *build.Settings) bool {
	var single [heading.Roles]bool
	hasWeights, hasItems := false, false
	// Beside a "w", a list of sizes or prices is more likely one of the item's attributes.
	smallW := l.find(object, "w") >= 0 && string(l.key(l.find(object, "w"))) == "w"
	for i := range l.within(object) {
		key := l.key(i)
		isChosen := bytes.EqualFold(key, []byte(s.Columns.Headers[heading.Weight])) ||
			slices.ContainsFunc(s.Limits, func(limit heading.Limit) bool { return bytes.EqualFold(key, []byte(limit.Header)) })
		switch {
		case !l.isScalar(i):
			hasItems = hasItems || bytes.EqualFold(key, []byte("items")) && (l.isEmpty(i) || !l.isScalar(i+1))
			hasWeights = hasWeights || isChosen || heading.RoleOf(key) == heading.Weight && (!smallW || key[0]|0x20 == 'w')
		case number.Read(l.value(i)).Valid():
			single[heading.RoleOf(key)] = true
			single[heading.Weight] = single[heading.Weight] || isChosen
			single[heading.Capacity] = single[heading.Capacity] || isTextbookCapacity(key) || heading.NamesCapacity(key) != heading.No
		}
	}
	return !hasItems && single[heading.Weight] && (single[heading.Profit] || !single[heading.Capacity] || !hasWeights)
}

func isTextbookCapacity(key []byte) bool {
	return len(key) == 1 && (key[0]|0x20 == 'c' || key[0]|0x20 == 'w')
}

// holdsObjects reports whether a value is an array or an object whose first value is an object.
func (t *tree) holdsObjects(i int) bool { return !t.isEmpty(i) && t.kind(i+1) == '{' }

// read gives the builder all that the instance states.
func (in *instance) read() error {
	b := in.b
	b.Start = in.place(0)
	in.findItems()
	for i := range in.within(0) {
		switch key := in.key(i); {
		case bytes.EqualFold(key, []byte("name")) && in.isScalar(i): // even an instance that is refused has its name
			b.Name = cmp.Or(b.Keep(in.value(i)), b.Name)
		case b.Err == nil && in.kind(i) != 'n' && !in.isItems(i):
			in.readKey(i)
		}
		for _, key := range [...]string{"items", "capacity", "name"} {
			if bytes.EqualFold(in.key(i), []byte(key)) && in.find(0, key) < i {
				b.Refuse(in.place(i), "the key %q is repeated", key)
			}
		}
	}
	if in.objects < 0 && in.lists == nil {
		b.Refuse(in.place(0), `the instance has neither an array "items" nor a list "weights"`)
	}
	if b.Err != nil {
		return nil
	}
	b.Settings.Complete()
	b.Adopt(b.Settings)
	s := &items{tree: &in.tree, b: b, rules: b.Rules()}
	if b.Settings == in.settings && s.rules.Stated == nil && s.rules.HasCapacity {
		s.memo = &in.memo
	}
	if in.objects >= 0 {
		return s.addObjects(&in.row, in.within(in.objects))
	}
	others, err := s.addLists(&in.row, in.lists, in.place(0))
	for _, l := range others {
		in.checkSpare(l.node)
	}
	if err == nil && b.Err == nil {
		in.addDimensions()
	}
	return err
}

func (in *instance) isItems(i int) bool {
	return in.objects == 0 || i == in.objects || slices.ContainsFunc(in.lists, func(l list) bool { return i <= l.node && l.node < int(in.nodes[i].after) })
}

// findItems looks for objects under "items", then for lists, and then for objects under any key or at the root.
func (in *instance) findItems() {
	if in.objects = in.find(0, "items"); in.objects >= 0 && !in.isEmpty(in.objects) && !in.isScalar(in.objects+1) {
		return
	}
	empty := -1
	if in.objects >= 0 && in.kind(in.objects) == '[' && in.isEmpty(in.objects) {
		empty = in.objects
	}
	in.objects = -1
	var holders []int
	for i := range in.within(0) {
		switch {
		case in.isScalar(i) || i == empty:
		case in.holdsObjects(i) && in.isItem(i+1, in.settings):
			holders = append(holders, i)
		case !in.holdsObjects(i) && !isSetting(in.key(i)) && heading.NamesCapacity(in.key(i)) != heading.Surely:
			in.addList(i)
		}
	}
	hasWeights := slices.ContainsFunc(in.lists, func(l list) bool { return heading.RoleOf(l.key) == heading.Weight })
	switch {
	case hasWeights && in.dimensions == nil && len(holders) > 0:
		in.b.Refuse(in.place(holders[0]), `%s holds items, and so do the lists beside it: call the key of the items "items"`, source.Quote(in.key(holders[0])))
	case hasWeights:
	case len(holders) > 1:
		in.b.Refuse(in.place(holders[1]), `both %s and %s hold items: call the key of the items "items"`, source.Quote(in.key(holders[0])), source.Quote(in.key(holders[1])))
	case len(holders) == 1:
		in.objects, in.lists = holders[0], nil
	case empty >= 0:
		in.objects, in.lists = empty, nil
	case in.holdsObjects(0) && in.isItem(1, in.settings):
		in.objects, in.lists = 0, nil
	default:
		in.splitRows()
	}
}

// addList takes a member for a column. OR-Tools writes the weights as [[3, 5]], with a list for each capacity.
func (in *instance) addList(i int) {
	l := list{in.key(i), i, slices.Collect(in.within(i))}
	if len(l.cells) > 0 && in.kind(i+1) == '[' && (heading.RoleOf(l.key) == heading.Weight || len(l.cells) == 1 && heading.RoleOf(l.key).Numeric()) {
		for _, j := range l.cells[1:] {
			in.dimensions = append(in.dimensions, list{l.key, j, slices.Collect(in.within(j))})
		}
		l.cells = slices.Collect(in.within(i + 1))
	}
	if in.lists = append(in.lists, l); len(in.lists) > source.MaxColumns {
		in.b.Fail(in.src.TooLarge(in.place(i), "too many lists: the limit is %d", source.MaxColumns))
		in.lists = in.lists[:1]
	}
}

// splitRows turns the "columns" and the rows of "data" that a data frame writes into lists.
func (in *instance) splitRows() {
	headers, data := in.find(0, "columns"), in.find(0, "data")
	if min(headers, data) < 0 || in.isEmpty(headers) {
		return
	}
	in.lists = nil
	for i := range in.within(headers) {
		in.lists = append(in.lists, list{key: in.value(i), node: data})
	}
	for i := range in.within(data) {
		cells := slices.Collect(in.within(i))
		if len(cells) != len(in.lists) {
			in.b.Refuse(in.place(i), `this row has %s, but "columns" has %d`, source.Plural(len(cells), "element"), len(in.lists))
			return
		}
		for k, cell := range cells {
			in.lists[k].cells = append(in.lists[k].cells, cell)
		}
	}
}

// addDimensions reads the further lists of weights, each with its capacity.
func (in *instance) addDimensions() {
	var capacities []int
	if in.capacities > 0 {
		capacities = slices.Collect(in.within(in.capacities))
	}
	if max(len(capacities), 1) != len(in.dimensions)+1 || len(capacities) > source.MaxLimits {
		in.b.Refuse(in.place(in.capacities), "%s of weights and %d capacities do not go together: each list takes one, and several bins are not solved",
			source.Plural(len(in.dimensions)+1, "list"), len(capacities))
		return
	}
	for k, l := range in.dimensions {
		if len(l.cells) != in.b.Rows {
			in.b.Refuse(in.place(l.node), "this list of weights has %s, but the first has %d", source.Plural(len(l.cells), "element"), in.b.Rows)
			return
		}
		c := in.b.Dimension(k + 1)
		for row, i := range l.cells {
			in.b.Put(c, row, in.field(i))
		}
		in.b.StateCapacity(c, in.field(capacities[k+1]))
	}
}

package layout

import (
	"cmp"
	"slices"
	"strings"

	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
	"knapipe/format/internal/jsontree"
)

// A jsonInstance is the object at the root of the tree. Its items are objects under one key, or lists side by side.
type jsonInstance struct {
	*jsonFile
	objects    int    // the value that holds the items as objects, or −1
	lists      []list // or else their columns
	dimensions []int  // the lists of weights after the first, if there are several
	capacities int    // the list of as many capacities, or 0
}

// isItem tells an item from an instance. Either may have lists, but an item's weight is a single number.
// An instance may call its capacity W, but then it has a list of weights and no single profit.
func (f *jsonFile) isItem(object int) bool {
	var single [heading.Roles]bool
	hasWeights, hasItems, s := false, false, f.settings
	// Beside a "w", a list of sizes or prices is more likely one of the item's attributes.
	w := f.Find(object, "w")
	hasSmallW := w >= 0 && f.key(w).Text == "w"
	for i := range f.Within(object) {
		key := f.key(i)
		isChosen := strings.EqualFold(key.Text, s.Columns.Headers[heading.Weight]) ||
			slices.ContainsFunc(s.Limits, func(limit heading.Limit) bool { return strings.EqualFold(key.Text, limit.Header) })
		if !f.IsScalar(i) {
			hasItems = hasItems || key.word == "items" && (f.IsEmpty(i) || !f.IsScalar(i+1))
			hasWeights = hasWeights || isChosen || key.role == heading.Weight && (!hasSmallW || strings.HasPrefix(key.word, "w"))
		} else if number.Is(f.Text(i)) {
			single[key.role] = true
			single[heading.Weight] = single[heading.Weight] || isChosen
			single[heading.Capacity] = single[heading.Capacity] || key.isTextbookCapacity() || key.Certainty != heading.No
		}
	}
	return !hasItems && single[heading.Weight] && (single[heading.Profit] || !single[heading.Capacity] || !hasWeights)
}

// holdsObjects reports whether a value is an array or an object whose first value is an object.
func (f *jsonFile) holdsObjects(i int) bool { return !f.IsEmpty(i) && f.Kind(i+1) == jsontree.Object }

// read gives the builder all that the instance states.
func (in *jsonInstance) read() {
	b := in.b
	b.Start = in.place(0)
	in.findItems()
	for i := range in.Within(0) {
		if in.objects == 0 || len(in.lists) > source.MaxColumns {
			break
		}
		word := in.key(i).word
		isItems := i == in.objects || slices.ContainsFunc(in.lists, func(l list) bool { return l.node == i })
		if word == "name" && in.IsScalar(i) { // even an instance that is refused has its name
			b.Name = cmp.Or(string(in.Text(i)), b.Name)
		} else if b.Err == nil && in.Kind(i) != jsontree.Null && !isItems {
			in.readKey(i)
		}
		if (word == "items" || word == "capacity" || word == "name") && in.Find(0, word) >= 0 && in.Find(0, word) < i && len(in.Key(i)) == len(word) {
			b.Refuse(in.place(i), "the key %q is repeated", word)
		}
	}
	if b.Settings != in.settings {
		b.Settings.Complete()
	}
	switch {
	case b.Err != nil:
	case in.objects >= 0:
		b.Expected = in.Len(in.objects)
		for i := range in.Within(in.objects) {
			in.items.addObject(i)
		}
	case len(in.lists) > source.MaxColumns:
		b.Fail(b.Src.TooLarge(b.Start, "too many lists: the limit is %d", source.MaxColumns))
	case in.lists == nil:
		b.Refuse(b.Start, `the instance has neither an array "items" nor a list "weights"`)
	default:
		for _, other := range in.items.addLists(in.lists) {
			in.checkSpare(other)
		}
	}
	in.addDimensions()
}

// findItems looks for objects under "items", then for lists, and then for objects under any key or at the root.
func (in *jsonInstance) findItems() {
	items := in.Find(0, "items")
	in.objects = items
	if items >= 0 && !in.IsEmpty(items) && !in.IsScalar(items+1) {
		return
	}
	var holders []int
	hasNone := items >= 0 && in.Kind(items) == jsontree.Array && in.IsEmpty(items)
	for i := range in.Within(0) {
		if len(in.lists) > source.MaxColumns { // then they are items, or too many
			break
		}
		switch key := in.key(i); {
		case in.IsScalar(i) || i == items && hasNone:
		case in.holdsObjects(i) && in.isItem(i+1):
			holders = append(holders, i)
		case !in.holdsObjects(i) && !key.holdsRanges() && key.Certainty != heading.Surely:
			in.addList(i)
		}
	}
	weights := slices.IndexFunc(in.lists, func(l list) bool { return l.key.role == heading.Weight })
	if weights >= 0 && in.dimensions == nil {
		holders = append(holders, in.lists[weights].node)
	}
	in.objects = -1
	switch {
	case len(holders) > 1 && in.dimensions == nil:
		in.b.Refuse(in.place(holders[0]), `both %q and %q hold items: call the key of the items "items"`, in.Key(holders[0]), in.Key(holders[1]))
	case weights >= 0:
	case len(holders) > 0:
		in.objects, in.lists = holders[0], nil
	case hasNone:
		in.objects, in.lists = items, nil
	case in.holdsObjects(0) && in.isItem(1):
		in.objects, in.lists = 0, nil
	default:
		in.splitRows()
	}
}

// addList takes a member for a column. OR-Tools writes the weights as [[3, 5]], with a list for each capacity.
func (in *jsonInstance) addList(i int) {
	l := list{in.key(i), i, in.elements(i)}
	if len(l.cells) > 0 && in.Kind(i+1) == jsontree.Array && (l.key.role == heading.Weight || len(l.cells) == 1 && l.key.role.Numeric()) {
		in.dimensions, l.cells = append(in.dimensions, l.cells[1:]...), in.elements(i+1)
	}
	in.lists = append(in.lists, l)
}

// splitRows turns the "columns" and the rows of "data" that a data frame writes into lists.
func (in *jsonInstance) splitRows() {
	headers, data := in.Find(0, "columns"), in.Find(0, "data")
	if min(headers, data) < 0 || in.IsEmpty(headers) {
		return
	}
	in.lists = nil
	for i := range in.Within(headers) {
		in.lists = append(in.lists, list{key: in.keyOf(in.Text(i)), node: data})
	}
	for i := range in.Within(data) {
		if in.Len(i) != len(in.lists) {
			in.b.Refuse(in.place(i), `this row has %s, but "columns" has %d`, source.Plural(in.Len(i), "element"), len(in.lists))
			return
		}
		for k, cell := range in.elements(i) {
			in.lists[k].cells = append(in.lists[k].cells, cell)
		}
	}
}

// addDimensions reads the further lists of weights, each with its capacity.
func (in *jsonInstance) addDimensions() {
	var capacities []int
	if in.capacities > 0 {
		capacities = in.elements(in.capacities)
	}
	b := in.b
	if max(len(capacities), 1) != len(in.dimensions)+1 || len(capacities) > source.MaxLimits {
		b.Refuse(in.place(in.capacities), "%s of weights and %d capacities do not go together: each list takes one, and several bins are not solved",
			source.Plural(len(in.dimensions)+1, "list"), len(capacities))
	}
	for k, weights := range in.dimensions {
		if in.Len(weights) != b.Rows || b.Err != nil {
			b.Refuse(in.place(weights), "this list of weights has %s, but the first has %d", source.Plural(in.Len(weights), "element"), b.Rows)
			return
		}
		c := b.Dimension(k + 1)
		for row, i := range in.elements(weights) {
			b.Put(c, row, new(in.field(i)))
		}
		b.StateCapacity(c, in.field(capacities[k+1]))
	}
}

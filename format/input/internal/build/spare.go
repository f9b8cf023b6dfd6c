package build

import (
	"cmp"
	"slices"
	"strings"

	"knapipe/format"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// checkSpareColumns looks at the cells of each column that has no role. It stays
// unread, unless they show that it states a condition.
func (b *Builder) checkSpareColumns(*format.Instance) {
	var names directory // made once a column needs it
	for _, c := range b.columns {
		if c.Role != heading.Spare {
			continue
		}
		cells := c.Texts[:min(len(c.Texts), b.Rows)]
		filled := slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { ticks, isWord := yesOrNo(cell); return isWord && ticks == 0 })
		if len(filled) == 0 {
			continue
		}
		isNumber := number.Read([]byte(filled[0])).Valid()
		if what := b.conditionIn(c, filled); what != "" {
			b.Refuse(c.at, "%s seems to say %s; {Ignore} %[1]s leaves the column unread", source.Quote(c.Header), what)
		}
		switch {
		case c.suspicion == heading.Parents:
			b.judgeLinks(c, b.directoryFor(c), cells)
		case isNumber && !slices.ContainsFunc(filled, func(cell string) bool { return cell != filled[0] }):
			b.stateColumn(c, filled[0], len(filled) == 1 && cells[0] != "")
		case !isNumber && b.Main[heading.Name] != nil && b.namesAny(cells):
			if names == nil {
				names = b.directoryOf(b.Main[heading.Name])
			}
			b.judgeLinks(c, names, cells)
		}
	}
}

// conditionIn says what the cells of a column state, if they bear out its header.
func (b *Builder) conditionIn(c *Column, filled []string) string {
	has := func(test func(cell string) bool) bool { return slices.ContainsFunc(filled, test) }
	isTick := func(cell string) bool { ticks, _ := yesOrNo(cell); return ticks > 0 }
	say := b.Settings.Names.Sprintf
	switch c.suspicion {
	case heading.Ticks:
		if has(isTick) || has(func(cell string) bool { return cell == "1" }) && !has(func(cell string) bool { return cell != "0" && cell != "1" }) {
			return say("which items must or must not be taken: {Columns} min=HEADER reads it as those that must, and a count of 0 rules one out")
		}
	case heading.Copies:
		if !has(func(cell string) bool { return strings.Trim(cell, "0123456789") != "" && !isUnlimited([]byte(cell)) }) {
			return say("how many copies may be taken: give {Columns} count=HEADER or {Columns} min=HEADER")
		}
	case heading.Sets:
		return say("what may be taken from a set of items: state that with {PerGroup} HEADER=RANGE, or with {Limit} on a column for each set")
	case heading.Currencies, heading.Units:
		return b.unitsIn(c, filled)
	}
	return ""
}

// unitsIn finds two currencies, or two units of a weight. Beside a price, a unit is only what the item is sold by.
func (b *Builder) unitsIn(c *Column, filled []string) string {
	isCurrency := c.suspicion == heading.Currencies
	spelling := func(cell string) string { return cmp.Or(heading.UnitOf(cell), strings.ToLower(cell)) }
	for _, cell := range filled {
		if cell == filled[0] || spelling(cell) == spelling(filled[0]) {
			continue
		}
		if isCurrency || heading.UnitOf(cell) != "" && heading.UnitOf(filled[0]) != "" && !heading.IsMoney([]byte(b.Main[heading.Weight].Header)) {
			return "that the numbers are in two currencies or units, " + source.Quote(filled[0]) + " and " + source.Quote(cell) + ": convert them to one"
		}
	}
	return ""
}

// namesAny reports whether some cell may hold an item's name. It spares most tables a directory of all their names.
func (b *Builder) namesAny(cells []string) bool {
	wanted := directory{}
	for _, cell := range cells {
		for _, name := range append(directory(nil).split(cell, nameSeparators), cell) {
			wanted[strings.ToLower(name)] = 0
		}
	}
	return slices.ContainsFunc(b.Main[heading.Name].Texts[:b.Rows], func(name string) bool {
		_, ok := wanted[strings.ToLower(name)]
		return ok
	})
}

// judgeLinks deals with a column most of whose cells name other items. Only its header can say what that means.
func (b *Builder) judgeLinks(c *Column, d directory, cells []string) {
	names, found := d.hits(cells)
	switch {
	case found == 0 || 2*found <= names && c.suspicion != heading.Parents:
	case c.suspicion == heading.Parents && b.Main[heading.Requires] == nil:
		b.Note(c.at, "%s is read as the items that each requires; {Ignore} %[1]s leaves it unread", source.Quote(c.Header))
		c.Role, b.Main[heading.Requires] = heading.Requires, c
	default:
		b.Refuse(c.at, "the cells under %s name other items: say how with {Columns} requires=HEADER or {Columns} excludes=HEADER, or give {Ignore} %[1]s",
			source.Quote(c.Header))
	}
}

// stateColumn takes a column with one number for a statement, if its header is that of a limit. A number
// that every row repeats may be a property of the items, so then the header must say what it limits.
func (b *Builder) stateColumn(c *Column, cell string, isAlone bool) {
	s := Statement{Label: heading.NewLabel([]byte(c.Header)), Value: Field{Text: []byte(cell), At: c.at}}
	if s.Side != heading.Upper && s.Side != heading.Lower && s.Certainty == heading.No || b.Rows < 2 {
		return
	}
	c.Texts[0] = "" // so that it is not taken for its own subject
	if on, _ := b.subjectOf(s); on == nil && (isAlone || b.countsItems(s)) || on != nil && on.Role != heading.Count {
		b.State(s)
	}
}

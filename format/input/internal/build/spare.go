package build

import (
	"cmp"
	"slices"
	"strings"

	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// checkSpareColumns looks at the cells of each column that has no role, or holds the names only by a guess.
// It is refused if they show that it states a condition, or if it starts with a number or half are numbers where one is missed.
func (b *Builder) checkSpareColumns() {
	for _, c := range b.columns {
		if c.Role != heading.Spare && (c.Role != heading.Name || c.IfNumbers == nil) {
			continue
		}
		cells := c.Texts[:min(len(c.Texts), b.Rows)]
		if c.Suspicion == heading.Innocent {
			cells = cells[:min(len(cells), source.SampleRows)]
		}
		filled := slices.DeleteFunc(slices.Clone(cells), isNo)
		if len(filled) == 0 {
			continue
		}
		isNumber := number.Is(filled[0])
		switch what := b.conditionIn(c, filled); {
		case c.Header == "" && (filled[0] == "0" || filled[0] == "1"): // a data frame's index
		case c.IfNumbers != nil && (isNumber || 2*len(slices.DeleteFunc(slices.Clone(filled), number.Is)) <= len(filled)):
			b.Refuse(c.at, "%v", c.IfNumbers)
		case c.Header == "" || c.Role == heading.Name:
		case what != "":
			b.Refuse(c.at, "%q seems to say %s; {Ignore} %[1]q leaves the column unread", c.Header, what)
		case c.Suspicion == heading.Parents || !isNumber && b.Main[heading.Name] != nil:
			b.judgeLinks(c, cells)
		case isNumber && len(slices.Compact(slices.Clone(filled))) == 1:
			b.stateColumn(c, filled[0], len(filled) == 1 && cells[0] != "")
		}
	}
}

// conditionIn says what the cells of a column state, if they bear out its header.
func (b *Builder) conditionIn(c *Column, filled []string) string {
	all := func(test func(cell string) bool) bool {
		return !slices.ContainsFunc(filled, func(cell string) bool { return !test(cell) })
	}
	say := b.Src.Names.Sprintf
	switch c.Suspicion {
	case heading.Ticks:
		if slices.ContainsFunc(filled, isYes) || slices.Contains(filled, "1") && all(func(cell string) bool { return cell == "0" || cell == "1" }) {
			return say("which items must or must not be taken: {Columns} min=HEADER reads it as those that must, and a count of 0 rules one out")
		}
	case heading.Copies:
		if all(func(cell string) bool { return strings.Trim(cell, "0123456789") == "" || isUnlimited(cell) }) {
			return say("how many copies may be taken: give {Columns} count=HEADER or {Columns} min=HEADER")
		}
	case heading.Sets:
		return say("what may be taken from a set of items: state that with {PerGroup} HEADER=RANGE, or with {Limit} on a column for each set")
	case heading.Currencies, heading.Units:
		if other := b.otherUnit(c, filled); other != "" {
			return say("that the numbers are in two currencies or units, %q and %q: convert them to one", filled[0], other)
		}
	}
	return ""
}

// otherUnit finds a second currency, or a second unit of a weight. Beside a price, a unit is only what the item is sold by.
func (b *Builder) otherUnit(c *Column, filled []string) string {
	spelling := func(cell string) string { return cmp.Or(heading.UnitOf(cell), strings.ToLower(cell)) }
	isOfWeight := heading.UnitOf(filled[0]) != "" && !heading.IsMoney(b.Main[heading.Weight].Header)
	for _, cell := range filled {
		if cell != filled[0] && spelling(cell) != spelling(filled[0]) && (c.Suspicion == heading.Currencies || isOfWeight && heading.UnitOf(cell) != "") {
			return cell
		}
	}
	return ""
}

// judgeLinks deals with a column most of whose cells name other items. Only its header can say what that means.
func (b *Builder) judgeLinks(c *Column, cells []string) {
	switch links, found := b.links(cells); {
	case found == 0 || 2*found <= len(links) && c.Suspicion != heading.Parents:
	case c.Suspicion == heading.Parents && b.Main[heading.Requires] == nil:
		b.Note(c.at, "%q is read as the items that each requires; {Ignore} %[1]q leaves it unread", c.Header)
		c.Role, b.Main[heading.Requires] = heading.Requires, c
	default:
		b.Refuse(c.at, "the cells under %q name other items: say how with {Columns} requires=HEADER or {Columns} excludes=HEADER, "+
			"or give {Ignore} %[1]q", c.Header)
	}
}

// stateColumn takes a column with one number for a statement, if its header is that of a limit. A number
// that every row repeats may be a property of the items, so then the header must say what it limits.
func (b *Builder) stateColumn(c *Column, cell string, isAlone bool) {
	s := Statement{Label: heading.NewLabel(c.Header), Value: Field{Text: []byte(cell), At: c.at}}
	if !s.HasSide() && s.Certainty == heading.No || b.Rows < 2 {
		return
	}
	c.Content = heading.Text // so that it is not taken for its own subject
	if on, _ := b.subjectOf(s); on == nil && (isAlone || b.countsItems(s)) || on != nil && on.Role != heading.Count {
		b.State(s)
	}
}

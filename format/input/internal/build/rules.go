package build

// A column may name other items: those that an item requires, or those that it excludes.
// Between items of one copy, each such rule is a limit on two terms.

import (
	"slices"
	"strings"

	"knapipe/format"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/source"
)

// A directory finds the row that a cell names, in any case.
type directory map[string]int

const several = -1 // rows have the name

func (b *Builder) directoryOf(c *Column) directory {
	d := make(directory, b.Rows)
	for row, name := range c.Texts[:b.Rows] {
		key := strings.ToLower(strings.TrimSpace(name))
		if _, isTaken := d[key]; isTaken {
			row = several
		}
		d[key] = row
	}
	delete(d, "")
	return d
}

// split returns the names in a cell. It cuts at a separator only where that is no part of a name.
func (d directory) split(cell, separators string) (names []string) {
	cell = strings.TrimSpace(cell)
	if _, isName := d[strings.ToLower(cell)]; isName {
		return []string{cell}
	}
	if separators == "" {
		if ticks, isWord := yesOrNo(cell); isWord && ticks == 0 || slices.Contains([]string{"n/a", "na", "nan", "0", "[]"}, strings.ToLower(cell)) {
			return nil
		}
		return []string{cell}
	}
	for part := range strings.SplitSeq(cell, separators[:1]) {
		names = append(names, d.split(part, separators[1:])...)
	}
	return names
}

const nameSeparators = "\n;,"

// hits counts the names in a column, and those of them that are of one other row.
func (d directory) hits(cells []string) (names, found int) {
	for row, cell := range cells {
		for _, name := range d.split(cell, nameSeparators) {
			if other, ok := d[strings.ToLower(name)]; ok && other != several && other != row {
				found++
			}
			names++
		}
	}
	return names, found
}

// directoryFor returns that of the items' names, or that of their ids if the column has more of those.
func (b *Builder) directoryFor(c *Column) (best directory) {
	most := -1
	for _, r := range [...]heading.Role{heading.Name, heading.Serial} {
		if b.Main[r] != nil {
			d := b.directoryOf(b.Main[r])
			if _, found := d.hits(c.Texts[:b.Rows]); found > most {
				best, most = d, found
			}
		}
	}
	return best
}

func (b *Builder) hasRules() bool {
	return b.Main[heading.Requires] != nil || b.Main[heading.Excludes] != nil
}

// setRules adds a limit for each rule.
func (b *Builder) setRules(in *format.Instance) {
	for _, c := range [...]*Column{b.Main[heading.Requires], b.Main[heading.Excludes]} {
		if c == nil {
			continue
		}
		d, known := b.directoryFor(c), map[[2]int]bool{}
		for row, cell := range c.Texts[:b.Rows] {
			for _, name := range d.split(cell, nameSeparators) {
				other, ok := d[strings.ToLower(name)]
				if fault := b.ruleFault(in, c, row, other, ok); fault != "" {
					b.Refuse(c.at, "%s has %s under %s, %s; {Ignore} %[3]s leaves the column unread",
						b.Describe(row), source.Quote(name), source.Quote(c.Header), fault)
					return
				}
				pair := [2]int{row, other}
				if c.Role == heading.Excludes {
					pair = [2]int{min(row, other), max(row, other)}
				}
				if row != other && !known[pair] {
					known[pair], in.Limits = true, append(in.Limits, b.rule(c.Role, pair))
				}
			}
		}
	}
}

func (b *Builder) ruleFault(in *format.Instance, c *Column, row, other int, isKnown bool) string {
	hasCopies := func(row int) bool { return in.Count != nil && in.Count[row] != 0 && in.Count[row] != 1 }
	switch {
	case !isKnown:
		return "but no item has that name"
	case other == several:
		return "but several items have that name"
	case other == row && c.Role == heading.Excludes:
		return "which is its own name"
	case hasCopies(row) || hasCopies(other):
		return "but such a rule holds only between items of one copy"
	}
	return ""
}

// rule returns x − y ≤ 0 for an item x that requires y, and x + y ≤ 1 for two that exclude each other.
func (b *Builder) rule(r heading.Role, pair [2]int) format.Limit {
	name := func(row int) string {
		if names := b.Main[heading.Name]; names != nil && names.Texts[row] != "" {
			return names.Texts[row]
		}
		return b.Describe(row)
	}
	l := format.Limit{Name: name(pair[0]) + " " + r.Key() + " " + name(pair[1]), Rule: true,
		Item: []int32{int32(pair[0]), int32(pair[1])}, Use: []int64{1, 1}, Max: new(int64(1))}
	if r == heading.Requires {
		l.Use[1], *l.Max = -1, 0
	}
	if pair[0] > pair[1] {
		slices.Reverse(l.Item)
		slices.Reverse(l.Use)
	}
	return l
}

package build

// A column may name other items: those that an item requires, or those that it excludes.
// Between items of one copy, each such rule is a limit on two terms.

import (
	"slices"
	"strings"

	"knapipe/format"
	"knapipe/format/input/internal/heading"
)

// A link is a name in a cell, with the row that has that name.
type link struct {
	name     string
	from, to int
}

// The rows of a name that is not that of one item.
const nobody, several = -1, -2

// separators may stand between the names in a cell, and the first binds least.
const separators = "\n;,"

// split shows a cell to take, and if that does not take it for one name, its parts in the same way.
func split(cell, separators string, take func(part string, isSmallest bool) bool) {
	if cell = strings.TrimSpace(cell); cell == "" {
		return
	}
	if k := strings.IndexFunc(separators, func(r rune) bool { return strings.ContainsRune(cell, r) }); !take(cell, k < 0) && k >= 0 {
		for part := range strings.SplitSeq(cell, separators[k:k+1]) {
			split(part, separators[k+1:], take)
		}
	}
}

// linksTo returns the names in some cells, and how many of them are that of one other row in a column of names.
// It cuts at a separator only where that is no part of a name.
func (b *Builder) linksTo(names *Column, cells []string) (links []link, found int) {
	// Few items are named as a rule, so the directory has only what may be wanted.
	var wanted directory
	var lengths uint64 // has a bit for that of each, which spares most names the search
	for _, cell := range cells {
		split(cell, separators, func(part string, _ bool) bool {
			wanted.add(part)
			lengths |= 1 << (len(part) % 64)
			return false
		})
	}
	rows := slices.Repeat([]int{nobody}, len(wanted.names))
	for row := 0; row < b.Rows && names != nil && lengths != 0; row++ {
		if name := strings.TrimSpace(names.Texts[row]); lengths&(1<<(len(name)%64)) == 0 {
			continue
		} else if k := wanted.find(name); k >= 0 && rows[k] == nobody {
			rows[k] = row
		} else if k >= 0 {
			rows[k] = several
		}
	}
	for from, cell := range cells {
		split(cell, separators, func(part string, isSmallest bool) bool {
			to := rows[wanted.find(part)]
			if to != nobody || isSmallest && !isNo(part) && !slices.Contains([]string{"n/a", "na", "nan", "0", "[]"}, strings.ToLower(part)) {
				links = append(links, link{part, from, to})
			}
			if to >= 0 && to != from {
				found++
			}
			return to != nobody
		})
	}
	return links, found
}

// links is linksTo for the items' names, or for their ids if the cells have more of those.
func (b *Builder) links(cells []string) (links []link, found int) {
	links, found = b.linksTo(b.Main[heading.Name], cells)
	if ids := b.Main[heading.Serial]; ids != nil {
		if byID, foundByID := b.linksTo(ids, cells); foundByID > found || b.Main[heading.Name] == nil {
			return byID, foundByID
		}
	}
	return links, found
}

// setRules adds a limit for each rule.
func (b *Builder) setRules() {
	for _, c := range [...]*Column{b.Main[heading.Requires], b.Main[heading.Excludes]} {
		if c == nil {
			continue
		}
		links, _ := b.links(c.Texts[:b.Rows])
		known := make(map[[2]int]bool, len(links))
		b.in.Limits = slices.Grow(b.in.Limits, len(links))
		for _, l := range links {
			if fault := b.faultOf(l, c.Role); fault != "" {
				b.Refuse(c.at, "%s has %q under %q, %s; {Ignore} %[3]q leaves the column unread", b.Describe(l.from), l.name, c.Header, fault)
				return
			}
			if c.Role == heading.Excludes && l.from > l.to {
				l.from, l.to = l.to, l.from
			}
			if pair := [2]int{l.from, l.to}; l.from != l.to && !known[pair] {
				known[pair], b.in.Limits = true, append(b.in.Limits, b.rule(l, c.Role))
			}
		}
	}
}

func (b *Builder) faultOf(l link, r heading.Role) string {
	hasCopies := func(row int) bool {
		_, most := b.in.Span(row)
		return most > 1
	}
	switch {
	case l.to == nobody:
		return "but no item has that name"
	case l.to == several:
		return "but several items have that name"
	case l.to == l.from && r == heading.Excludes:
		return "which is its own name"
	case hasCopies(l.from) || hasCopies(l.to):
		return "but such a rule holds only between items of one copy"
	}
	return ""
}

// rule returns x − y ≤ 0 for an item x that requires y, and x + y ≤ 1 for two that exclude each other.
func (b *Builder) rule(l link, r heading.Role) format.Limit {
	name := func(row int) string {
		if name := b.nameOf(row); name != "" {
			return name
		}
		return b.Describe(row)
	}
	limit := format.Limit{Name: name(l.from) + " " + r.String() + " " + name(l.to), Rule: true,
		Item: []int32{int32(l.from), int32(l.to)}, Use: []int64{1, 1}, Max: new(int64(1))}
	if r == heading.Requires {
		limit.Use[1], *limit.Max = -1, 0
	}
	if l.from > l.to {
		slices.Reverse(limit.Item)
		slices.Reverse(limit.Use)
	}
	return limit
}

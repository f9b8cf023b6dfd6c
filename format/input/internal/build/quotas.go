package build

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"knapipe/format"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// setGroups gives the instance its groups with their quotas, and a limit for each group of any further grouping.
func (b *Builder) setGroups(in *format.Instance) {
	s := b.Settings
	for _, limit := range s.GroupLimits {
		i := heading.Find(limit.Header, b.allHeaders())
		if i < 0 || b.columns[i].groups == nil {
			b.Refuse(source.Place{}, "{PerGroup} %s names no column of groups", source.Quote(limit.Header))
			return
		}
		b.checkGroups(b.columns[i])
		in.Limits = append(in.Limits, b.columns[i].groupLimits(b.Rows, limit.Range)...)
	}
	switch {
	case b.Main[heading.Group] != nil || s.Groups && b.Rows == 0:
		c := b.use(heading.Group)
		b.checkGroups(c)
		in.Groups = &format.Groups{Of: slices.Clip(c.groups.of[:b.Rows]), Names: slices.Clip(c.groups.names)}
		in.Groups.Quota = b.quotas(c.groups)
	case !s.Groups:
	case b.headers == "":
		b.Refuse(source.Place{}, "{Groups} needs a column of groups: say which it is with {Columns}, as in group,profit,weight")
	default:
		b.Refuse(source.Place{}, "{Groups} needs a column of groups, and there is none among %s: "+
			"head it group, category, class, position or slot, or give {Columns} group=HEADER", b.headers)
	}
}

// quotas returns the quota of each group. One that no option speaks of keeps the layout's.
func (b *Builder) quotas(g *groups) []format.Range {
	s := b.Settings
	quotas := slices.Repeat([]format.Range{*cmp.Or(s.PerGroup, &b.Quota)}, len(g.names))
	named := map[int]bool{}
	for _, quota := range s.Quotas {
		j := g.index(quota.Header)
		if j == format.NoGroup {
			b.Refuse(source.Place{}, "{Quota} names the group %s, but %s", source.Quote(quota.Header), listGroups(g.names))
			return nil
		}
		quotas[j], named[j] = quota.Range, true
	}
	if s.PerGroup != nil && len(named) == len(g.names) && b.Rows > 0 {
		b.Refuse(source.Place{}, "{PerGroup} is left no group to limit, since there is none without a quota of its own: "+
			"for the groups of another column, give {PerGroup} HEADER=RANGE")
	}
	return quotas
}

func listGroups(names []string) string {
	const shown = 20 // about two lines
	if len(names) == 0 {
		return "no row is in a group"
	}
	var quoted []string
	for _, name := range names[:min(len(names), shown)] {
		quoted = append(quoted, source.Quote(name))
	}
	if len(names) > shown {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(names)-shown))
	}
	return "the groups are " + strings.Join(quoted, ", ")
}

// groupLimits returns a limit on the copies from each group of the column.
func (c *Column) groupLimits(rows int, copies format.Range) []format.Limit {
	limits := make([]format.Limit, len(c.groups.names))
	for j, name := range c.groups.names {
		limits[j].Name = strings.TrimSpace(c.Header) + " " + name
		if copies.Min > 0 {
			limits[j].Min = &copies.Min
		}
		if copies.Max != format.Unlimited {
			limits[j].Max = &copies.Max
		}
	}
	for row, j := range c.groups.of[:rows] {
		if j != format.NoGroup {
			limits[j].Item, limits[j].Use = append(limits[j].Item, int32(row)), append(limits[j].Use, 1)
		}
	}
	return limits
}

// checkGroups refuses a column whose cells, read as they stand, would not be the groups that its author sees.
func (b *Builder) checkGroups(c *Column) {
	g := c.groups
	if b.Settings.IsAsIs("groups") {
		return
	}
	if blank := b.Rows - len(g.names); b.Tabular && len(g.names) > 1 && blank > 1 && g.of[0] != format.NoGroup && countBlank(g.of[:b.Rows]) == blank {
		b.Refuse(c.at, "each group under %s has one row, and %s is in none: if a name holds for the rows below it, write it in each, or else give {AsIs} groups",
			source.Quote(c.Header), b.Describe(slices.Index(g.of, format.NoGroup)))
	}
	spellings := map[string]int{}
	for k, name := range g.names {
		if isTidy(name) {
			continue
		}
		for part := range strings.FieldsFuncSeq(name, func(r rune) bool { return strings.ContainsRune("/,;|&\n", r) }) {
			if j := g.index(part); j != format.NoGroup && j != k {
				b.Refuse(c.at, "%s under %s names several groups, but an item is in one: choose it, or give {AsIs} groups",
					source.Quote(name), source.Quote(c.Header))
			}
		}
		tidied := tidy(name)
		twin, isKnown := spellings[tidied]
		if spellings[tidied] = k; !isKnown {
			twin = g.index(tidied)
		}
		if twin != format.NoGroup && twin != k {
			b.Refuse(c.at, "%s and %s would be two groups: spell them alike, or give {AsIs} groups", source.Quote(g.names[twin]), source.Quote(name))
		}
	}
}

func countBlank(of []int32) (blank int) {
	for _, j := range of {
		if j == format.NoGroup {
			blank++
		}
	}
	return blank
}

// isTidy spares most names the work of tidy.
func isTidy(name string) bool {
	for i := range len(name) {
		if !source.IsDigit(name[i]) && name[i]|0x20-'a' >= 26 {
			return false
		}
	}
	return name[0] != '0' && name[len(name)-1]|0x20 != 's'
}

// tidy returns a name without what people vary by accident: accents, spaces, punctuation beside
// a letter, a plural, and the zeros of a number. Signs stay, for the grades A+ and A- differ.
func tidy(name string) string {
	if value, ok := number.Parse([]byte(name)); ok && !strings.Contains(strings.TrimRight(name, "0"), ".") || ok && value.Decimals() == 0 {
		return value.String()
	}
	runes := []rune(strings.TrimRight(strings.ToLower(norm.NFKD.String(name)), ".,;: "))
	var kept []rune
	for i, r := range runes {
		isJoint := strings.ContainsRune("-_.'’ ", r) && 0 < i && i < len(runes)-1 && (!unicode.IsDigit(runes[i-1]) || !unicode.IsDigit(runes[i+1]))
		if !isJoint && !unicode.In(r, unicode.Mn, unicode.Cf) {
			kept = append(kept, r)
		}
	}
	const shortestPlural = 5 // below that, CB and CBS or LW and LWS are more likely codes
	if last := len(kept) - 1; len(kept) >= shortestPlural && kept[last] == 's' {
		kept = kept[:last]
	}
	return string(kept)
}

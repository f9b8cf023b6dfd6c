package build

import (
	"cmp"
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
func (b *Builder) setGroups() {
	s := b.Settings
	for _, limit := range s.GroupLimits {
		if c := b.find(limit.Header); c == nil || !c.Role.IsGroup() {
			b.Refuse(source.Place{}, "{PerGroup} %q names no column of groups", limit.Header)
		} else {
			b.limitGroups(c, limit.Range)
		}
	}
	switch {
	case b.Main[heading.Group] != nil || s.Groups && b.Rows == 0:
		b.setQuotas(b.Use(heading.Group))
	case !s.Groups:
	case b.match == nil:
		b.Refuse(source.Place{}, "{Groups} needs a column of groups: say which it is with {Columns}, as in group,profit,weight")
	default:
		b.Refuse(source.Place{}, "{Groups} needs a column of groups, and there is none among %s: "+
			"head it group, category, class, position or slot, or give {Columns} group=HEADER", source.List(b.match.Headers()))
	}
}

// groups are those of a column, numbered in the order in which they first appear.
type groups struct {
	directory
	of []int32 // for each row
}

// SetGroup puts the rows from one up to another in a group, or in none if its name is blank.
func (g *groups) SetGroup(name string, from, to int) {
	if from < to && strings.TrimSpace(name) != "" {
		fill(g.of[from:to], int32(g.add(name)))
	}
}

// groupsOf returns those of a column, and refuses them if they would not be the groups that their author sees.
func (b *Builder) groupsOf(c *Column) *format.Groups {
	g := &format.Groups{Of: slices.Clip(c.of[:b.Rows]), Names: slices.Clip(c.names)}
	if b.Settings.IsAsIs("groups") {
		return g
	}
	grouped := 0
	for _, group := range g.Of {
		if group != format.NoGroup {
			grouped++
		}
	}
	if b.Tabular && len(g.Names) > 1 && b.Rows-grouped > 1 && len(g.Names) == grouped && g.Of[0] != format.NoGroup {
		b.Refuse(c.at, "each group under %q has one row, and %s is in none: if a name holds for the rows below it, write it in each, or else give {AsIs} groups",
			c.Header, b.Describe(slices.Index(g.Of, format.NoGroup)))
	}
	b.checkSpellings(c)
	return g
}

// setQuotas gives each group its quota. One that no option speaks of keeps the layout's.
func (b *Builder) setQuotas(c *Column) {
	s, g, named := b.Settings, b.groupsOf(c), map[int]bool{}
	g.Quota = slices.Repeat([]format.Range{*cmp.Or(s.PerGroup, b.Quota, &format.Range{Max: format.Unlimited})}, len(g.Names))
	for _, quota := range s.Quotas {
		if group := c.find(quota.Header); group >= 0 {
			g.Quota[group], named[group] = quota.Range, true
		} else {
			b.Refuse(source.Place{}, "{Quota} names the group %q, but the groups are %s", quota.Header, source.List(g.Names))
		}
	}
	b.in.Groups = g
	if s.PerGroup != nil && len(named) == len(g.Names) && b.Rows > 0 {
		b.Refuse(source.Place{}, "{PerGroup} is left no group to limit, since there is none without a quota of its own: "+
			"for the groups of another column, give {PerGroup} HEADER=RANGE")
	}
}

// limitGroups adds a limit on the copies from each group of a column.
func (b *Builder) limitGroups(c *Column, copies format.Range) {
	g := b.groupsOf(c)
	limits := make([]format.Limit, len(g.Names))
	for group, name := range g.Names {
		limits[group].Name = strings.TrimSpace(c.Header) + " " + name
		if copies.Min > 0 {
			limits[group].Min = &copies.Min
		}
		if copies.Max != format.Unlimited {
			limits[group].Max = &copies.Max
		}
	}
	for row, group := range g.Of {
		if group != format.NoGroup {
			limits[group].Item, limits[group].Use = append(limits[group].Item, int32(row)), append(limits[group].Use, 1)
		}
	}
	b.in.Limits = append(b.in.Limits, limits...)
}

// checkSpellings refuses a name that lists several groups, or is another spelling of one.
func (b *Builder) checkSpellings(c *Column) {
	tidied := map[string]int{}
	for group, name := range c.names {
		if isTidy(name) {
			continue
		}
		for part := range strings.FieldsFuncSeq(name, func(r rune) bool { return strings.ContainsRune("/,;|&\n", r) }) {
			if other := c.find(part); other >= 0 && other != group {
				b.Refuse(c.at, "%q under %q names several groups, but an item is in one: choose it, or give {AsIs} groups", name, c.Header)
			}
		}
		spelling := tidy(name)
		twin, ok := tidied[spelling]
		tidied[spelling] = group
		if !ok {
			twin = c.find(spelling)
		}
		if twin >= 0 && twin != group {
			b.Refuse(c.at, "%q and %q would be two groups: spell them alike, or give {AsIs} groups", c.names[twin], name)
		}
	}
}

// isTidy spares most names the work of tidy.
func isTidy(name string) bool {
	for i := range len(name) {
		if !source.IsDigit(name[i]) && !source.IsLetter(name[i]) {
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

package format

import (
	"cmp"
	"math/bits"
	"slices"
)

// Validate checks that the groups suit an instance of so many items.
func (g *Groups) Validate(items int) error {
	if len(g.Of) != items || len(g.Quota) != len(g.Names) {
		return invalid("groups: %d entries for %d items, and %d quotas for %d names", len(g.Of), items, len(g.Quota), len(g.Names))
	}
	for item, group := range g.Of {
		if group < NoGroup || int(group) >= len(g.Names) {
			return invalid("item %d: there is no group %d among %d", item+1, group, len(g.Names))
		}
	}
	for j, quota := range g.Quota {
		if quota.Min < 0 || quota.Max < Unlimited || quota.Max != Unlimited && quota.Max < quota.Min {
			return invalid("group %q: its quota from %d to %d is negative or empty; for no most, give format.Unlimited", g.Names[j], quota.Min, quota.Max)
		}
	}
	return nil
}

// validate checks the shape, the size of the numbers, and that g keeps the limits.
// That g is best at the price shows when a stage works out the losses.
func (g *Grouped) validate() error {
	n, groups := g.Len(), len(g.Size)
	switch {
	case len(g.Profit) != n || g.Count != nil && len(g.Count) != n || len(g.Taken) != n:
		return invalid("groups: profit, weight, count and taken have %d, %d, %d and %d entries", len(g.Profit), n, len(g.Count), len(g.Taken))
	case len(g.Least) != groups || len(g.Most) != groups:
		return invalid("groups: size, least and most have %d, %d and %d entries", groups, len(g.Least), len(g.Most))
	case !within(g.Price.Profit, 2*GroupedLimit) || g.Price.Weight < 1 || g.Price.Weight > 2*GroupedLimit || g.Price.Profit < 0 && !g.Exact:
		return invalid("groups.price: %d for a weight of %d is no price", g.Price.Profit, g.Price.Weight)
	case !within(g.Capacity, 2*GroupedLimit+1):
		return Errorf(ErrTooLarge, "groups.capacity: %d is too large", g.Capacity)
	}
	var from, copies, weight int64
	for j, size := range g.Size {
		if size < 0 || size > int64(n)-from {
			return invalid("groups.size[%d]: %d items are not among the %d left", j, size, int64(n)-from)
		}
		taken, most, count := int64(0), max(g.Most[j], -1), int64(1)
		weights := g.Weight[from : from+size]
		for i, some := range g.Taken[from : from+size] {
			if g.Count != nil {
				count = g.Count[from+int64(i)]
			}
			if count|(count-1)|(most-count)|some|(count-some)|(most-taken-some) < 0 {
				return invalid("groups: item %d has %d copies, of which %d are taken, in a group that gives at most %d", from+int64(i), count, some, most)
			}
			taken, weight = taken+some, weight+some*weights[i] // the check of the totals below rules out a wrap
		}
		if g.Least[j] < 0 || taken < g.Least[j] || taken > most {
			return invalid("groups: the prefix solution takes %d copies from group %d, not %d to %d", taken, j, g.Least[j], most)
		}
		from, copies = from+size, copies+taken
	}
	switch {
	case from != int64(n):
		return invalid("groups.size: the groups have %d of the %d items", from, n)
	case max(g.Extent(g.Profit), g.Extent(g.Weight), g.Extent(nil)) > GroupedLimit:
		return Errorf(ErrTooLarge, "the instance is too large: with groups, the totals must stay within 59 bits")
	case g.Chosen.Min < 0 || copies < g.Chosen.Min || copies > g.Chosen.Max:
		return invalid("groups: the prefix solution takes %d copies, not %d to %d", copies, g.Chosen.Min, g.Chosen.Max)
	case g.Further != nil:
		return g.validateFurther()
	case weight > g.Capacity:
		return invalid("groups: the prefix solution weighs %d, which passes the capacity %d", weight, g.Capacity)
	}
	return nil
}

func (g *Grouped) validateFurther() error {
	f := g.Further
	if len(f.Prices) != len(f.Limits) || !isSmall(&Limit{Use: f.Prices}, nil) {
		return invalid("groups.further.prices: there must be %d, of at most 60 bits together", len(f.Limits))
	}
	for k, price := range f.Prices {
		if l := &f.Limits[k]; price > 0 && l.Max == nil || price < 0 && l.Min == nil {
			return invalid("groups.further.prices[%d]: %d is on an end that the limit lacks", k, price)
		}
	}
	return cmp.Or(validateLimits(f.Limits, g.Len()), g.CheckTotals())
}

// CheckTotals returns an error that wraps ErrTooLarge, unless the numbers are as small as [Further] promises.
func (g *Grouped) CheckTotals() error {
	copies := Limit{Name: "the copies", Use: slices.Repeat([]int64{1}, g.Len())}
	columns := []Limit{copies, {Name: "the profit", Use: g.Profit}, {Name: "the weight", Use: g.Weight}}
	for _, l := range slices.Concat(columns, g.Further.Limits) {
		if !isSmall(&l, g.Count) {
			return Errorf(ErrTooLarge, "the instance is too large: with several limits, the total of %s must stay within 60 bits", l.Name)
		}
	}
	return nil
}

// isSmall reports whether the magnitudes of all the copies in a sum add up to at most 2·GroupedLimit.
func isSmall(l *Limit, count []int64) bool {
	var all total
	for item, use := range l.Terms() {
		copies := int64(1)
		if count != nil {
			copies = count[item]
		}
		all = all.plus(max(use, -(use+1)), copies).plus(-(use >> 63), copies) // the least int64 has no negative
	}
	sum, _ := all.clamp()
	return sum <= 2*GroupedLimit
}

// Extent bounds the magnitude of a column's total, over all selections that take
// at most Most copies from each group. With a nil column it is the sum of Most.
// Above GroupedLimit it saturates.
func (g *Grouped) Extent(column []int64) int64 {
	const over, ample = GroupedLimit + 1, GroupedLimit >> 12 // up to ample, a rough bound harms nobody
	times := func(a, b uint64) uint64 {
		if hi, lo := bits.Mul64(a, b); hi == 0 {
			return min(lo, over)
		}
		return over
	}
	var copies, magnitudes, extent uint64
	for _, most := range g.Most {
		copies = min(copies+uint64(most), over)
	}
	for _, value := range column {
		magnitudes |= uint64(value ^ value>>63)
	}
	if rough := times(copies, magnitudes+1); rough <= ample || column == nil {
		return int64(rough)
	}
	var from int64
	for j, size := range g.Size {
		var largest, all uint64
		for i, value := range column[from : from+size] {
			magnitude, count := uint64(max(value, -value)), uint64(1)
			if g.Count != nil {
				count = uint64(g.Count[from+int64(i)])
			}
			largest, all = max(largest, magnitude), min(all+times(magnitude, count), over)
		}
		extent, from = min(extent+min(all, times(largest, uint64(g.Most[j]))), over), from+size
	}
	return int64(extent)
}

func within(value, limit int64) bool { return -limit <= value && value <= limit }

func (r *ReducedGroups) validate() error {
	if err := r.Grouped.validate(); err != nil {
		return err
	}
	if len(r.Item) != r.Len() || len(r.Count) != r.Len() {
		return invalid("groups: item and count have %d and %d entries for %d items", len(r.Item), len(r.Count), r.Len())
	}
	if err := (&Selection{Item: r.Item, Count: r.Count}).validateEntries("groups"); err != nil {
		return err
	}
	if r.Incumbent != nil {
		if err := r.Incumbent.validateGrouped("groups.incumbent"); err != nil {
			return err
		}
	}
	return r.Fixed.validateGrouped("groups.fixed")
}

func (p *GroupParts) validate(groups int) error {
	if p == nil {
		return invalid("%s", unaware("groups"))
	}
	if len(p.Group) != groups || len(p.Up) != groups || len(p.Down) != groups {
		return invalid("groups.parts: group, up and down have %d, %d and %d entries for %d groups", len(p.Group), len(p.Up), len(p.Down), groups)
	}
	for k, group := range slices.Sorted(slices.Values(p.Group)) {
		if group != int64(k) {
			return invalid("groups.parts.group: it must list each of the %d groups once", groups)
		}
		if p.Up[k] < 0 || p.Down[k] < 0 {
			return invalid("groups.parts: up[%d] or down[%d] is negative", k, k)
		}
	}
	return nil
}

// validateGrouped is Validate for an instance with groups, which may have no solution.
func (s *Solved) validateGrouped() error {
	switch s.Status {
	case Infeasible, Unknown:
		return nil
	case Optimal, Feasible:
		if s.Bound < s.Solution.Profit || s.Status == Optimal && s.Bound != s.Solution.Profit {
			return invalid("bound: %d does not suit the %s profit %d", s.Bound, s.Status, s.Solution.Profit)
		}
		return s.Solution.validateGrouped("solution")
	}
	return invalid("status: %q is not optimal, feasible, infeasible or unknown", s.Status)
}

func (s *Selection) validateGrouped(field string) error {
	if s.Prefix != 0 || !within(s.Profit, GroupedLimit) || !within(s.Weight, GroupedLimit) {
		return invalid("%s: with groups, the prefix %d must be 0, and the profit %d and the weight %d within 59 bits", field, s.Prefix, s.Profit, s.Weight)
	}
	return s.validateEntries(field)
}

package quota

import (
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/relax"
)

// Fix returns what is left of the instance once the gap has fixed copies: a solution that
// beats the incumbent changes only as many copies of an item as the gap pays for. Groups in
// which nothing is left are dropped. If nothing can beat the incumbent, all of g is fixed.
//
// The prefix solution and the price stay. The result lacks its incumbent and its bound.
func (r *Relaxation) Fix(incumbent int64) *format.ReducedGroups {
	left := &format.ReducedGroups{Grouped: format.Grouped{Exact: r.Exact, Price: r.Price}}
	gap, group := r.gap(incumbent), int32(-1)
	var groups []int32
	for m := range r.moves(&gap) {
		if m.group != group {
			group, groups, left.Size = m.group, append(groups, m.group), append(left.Size, 0)
		}
		if last := left.Len() - 1; last < 0 || left.Item[last] != int64(m.item) {
			left.Item, left.Size[len(groups)-1] = append(left.Item, int64(m.item)), left.Size[len(groups)-1]+1
			left.Profit, left.Weight = append(left.Profit, r.Profit[m.item]), append(left.Weight, r.Weight[m.item])
			left.Count, left.Taken = append(left.Count, 0), append(left.Taken, 0)
		}
		last, copies := left.Len()-1, r.afford(m, gap)
		left.Count[last] += copies
		if m.sign < 0 {
			left.Taken[last] = copies
		}
	}
	r.restate(left, groups)
	if r.Further != nil {
		left.Further = r.restateFurther(left)
	}
	return left
}

// restateFurther takes the fixed copies off the further limits. It drops a limit that any open copies
// keep, unless g depends on its price.
func (r *Relaxation) restateFurther(left *format.ReducedGroups) *format.Further {
	further, fixed, place := new(format.Further), slices.Clone(r.Taken), slices.Repeat([]int32{-1}, r.Len())
	for i, item := range left.Item {
		fixed[item], place[item] = fixed[item]-left.Taken[i], int32(i)
	}
	for k, whole := range r.Further.Limits {
		limit, sum := format.Limit{Name: whole.Name, Item: []int32{}, Decimals: whole.Decimals, Rule: whole.Rule}, int64(0)
		for item, use := range whole.Terms() {
			if sum += use * fixed[item]; place[item] >= 0 && use != 0 {
				limit.Item, limit.Use = append(limit.Item, place[item]), append(limit.Use, use)
			}
		}
		if whole.Min != nil {
			limit.Min = new(exact.SubSat(*whole.Min, sum))
		}
		if whole.Max != nil {
			limit.Max = new(exact.SubSat(*whole.Max, sum))
		}
		least, most := new(relax.LimitOf(limit)).Reach(left.Count)
		if price := r.Further.Prices[k]; !limit.Allows(least) || !limit.Allows(most) || price != 0 && least < most {
			further.Limits, further.Prices = append(further.Limits, limit), append(further.Prices, price)
		}
	}
	return further
}

// restate takes the copies of g that are not open off the capacity and the limits.
func (r *Relaxation) restate(left *format.ReducedGroups, groups []int32) {
	fixed, next := make([]change, len(left.Item)), 0
	for i, item := range left.Item {
		fixed[i] = change{int32(item), -1, -left.Taken[i]}
	}
	left.Fixed = r.selection(fixed)
	left.Capacity = r.Capacity - left.Fixed.Weight
	fixedCopies := r.copies
	for k, j := range groups {
		counts := left.Count[next : next+int(left.Size[k])]
		open := exact.SumSat(left.Taken[next : next+len(counts)])
		most := r.Most[j] - (r.groups[j].taken - open)
		for i := range counts {
			counts[i] = min(counts[i], most)
		}
		left.Least = append(left.Least, max(r.Least[j]-(r.groups[j].taken-open), 0))
		left.Most = append(left.Most, min(most, exact.SumSat(counts)))
		next, fixedCopies = next+len(counts), fixedCopies-open
	}
	left.Chosen = format.Range{Min: max(r.Chosen.Min-fixedCopies, 0), Max: min(r.Chosen.Max-fixedCopies, exact.SumSat(left.Most))}
}

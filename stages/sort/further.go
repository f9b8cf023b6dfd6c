package sort

// The further limits of an instance, and the counts that they allow.
//
// The exchanges of groupcounts.go could break a further limit, so two other rules make the counts finite.
// Read each end of a limit as "the sum is at most this", with its signs turned for a min. A row with a
// positive use then harms that end, and one with a negative use helps it.
//
//   - A row gives at most what fits beside all the copies that help.
//   - A row without profit gives at most what meets each end that it helps, beside all the copies that harm.
//     More could be dropped from any solution at no loss.
//
// An unlimited row that has a profit and harms nothing makes the profit endless.

import (
	"math"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/relax"
)

// countPasses is how often the two rules go round. Each pass makes finite the rows that those of the last bound.
const countPasses = 4

// restLimits returns an instance's further limits, less what its required copies use.
func restLimits(instance *format.Instance) ([]format.Limit, error) {
	limits := append([]format.Limit(nil), instance.Limits...)
	for k := 0; k < len(limits) && instance.Required != nil; k++ {
		l, used := &limits[k], exact.Int{}
		for row, use := range l.Terms() {
			if used = used.Add(exact.Mul(use, instance.Required[row])); !fits(used) {
				return nil, tooLarge("the required copies are too large: their total of %s passes 63 bits", l.Name)
			}
		}
		for _, end := range []**int64{&l.Min, &l.Max} {
			if *end != nil {
				*end = new(exact.Of(**end).Sub(used).Clamp())
			}
		}
	}
	return limits, nil
}

// An end is one side of a limit: sign times its sum is at most room.
type end struct {
	*relax.Limit
	sign int64
	room exact.Int
}

// ends returns those of the capacity and of the further limits.
func (g *grouping) ends() (ends []end) {
	limits := []relax.Limit{relax.Every(g.Weight, relax.NoMin, g.Capacity)}
	if g.Goal == format.AtLeast {
		limits[0].Min, limits[0].Max = g.Capacity, relax.NoMax
	} else if g.exact() {
		limits[0].Min = g.Capacity
	}
	for _, l := range g.further {
		limits = append(limits, relax.LimitOf(l))
	}
	for k := range limits {
		if l := &limits[k]; l.Max != relax.NoMax {
			ends = append(ends, end{l, 1, exact.Of(l.Max)})
		}
		if l := &limits[k]; l.Min != relax.NoMin {
			ends = append(ends, end{l, -1, exact.Of(l.Min).Times(-1)})
		}
	}
	return ends
}

// limitByFurther applies the two rules.
func (g *grouping) limitByFurther() error {
	ends := g.ends()
	needs, harms := make([]int64, g.Len()), make([]bool, g.Len())
	for range countPasses {
		for row := range needs {
			needs[row] = max(g.least[g.group(row)], g.fewest)
		}
		for _, e := range ends {
			g.limitByEnd(e, needs, harms)
		}
		for row, need := range needs {
			if g.profit(row) <= 0 {
				g.lower(row, need)
			}
		}
	}
	for row, harms := range harms {
		if g.unlimited(row) && !harms && g.profit(row) > 0 {
			return errEndless(&g.Instance, row)
		}
	}
	if row := slices.Index(g.Count, format.Unlimited); row >= 0 {
		return tooLarge("%s is unbounded, and so is another that makes room for it: with several limits, give one of them a count", describe(&g.Instance, row))
	}
	return nil
}

// limitByEnd applies the first rule, and raises the needs of the second.
func (g *grouping) limitByEnd(e end, needs []int64, harms []bool) {
	var help, harm int64 // they saturate
	for k, row := range e.Item {
		all := exact.Mul(e.Use[k], g.count(int(row))).Abs().Clamp()
		if exact.MulSat(e.sign, e.Use[k]) > 0 {
			harm = exact.AddSat(harm, all)
		} else {
			help = exact.AddSat(help, all)
		}
	}
	for k, row := range e.Item {
		switch use := exact.Mul(e.sign, e.Use[k]).Clamp(); {
		case use > 0:
			if harms[row] = true; !saturated(help) {
				g.lower(int(row), -divideUp(e.room.Add(exact.Of(help)).Times(-1), use))
			}
		case use < 0 && saturated(harm):
			needs[row] = math.MaxInt64
		case use < 0:
			needs[row] = max(needs[row], divideUp(exact.Of(harm).Sub(e.room), max(-use, ^use)))
		}
	}
}

// furtherOver restates the further limits over the items. An end that no selection reaches is as
// good as any other beyond the totals, so it is brought near them.
func (g *grouping) furtherOver(itemOf []int32) *format.Further {
	further := &format.Further{Limits: slices.Clone(g.further)}
	isInPlace := len(itemOf) == 0 || itemOf[0] == 0 && slices.IsSorted(itemOf)
	for k := range further.Limits {
		l := &further.Limits[k]
		for _, end := range []**int64{&l.Min, &l.Max} {
			if *end != nil {
				*end = new(min(max(**end, -2*format.GroupedLimit-1), 2*format.GroupedLimit+1))
			}
		}
		if !isInPlace {
			l.Item, l.Use = overItems(*l, itemOf)
		}
	}
	return further
}

// overItems returns a limit's items in rising order, with their uses.
func overItems(l format.Limit, itemOf []int32) (items []int32, uses []int64) {
	terms := make([][2]int64, 0, len(l.Use))
	for row, use := range l.Terms() {
		if itemOf[row] >= 0 {
			terms = append(terms, [2]int64{int64(itemOf[row]), use})
		}
	}
	slices.SortFunc(terms, func(a, b [2]int64) int { return int(a[0] - b[0]) })
	items, uses = make([]int32, len(terms)), make([]int64, len(terms))
	for k, term := range terms {
		items[k], uses[k] = int32(term[0]), term[1]
	}
	if l.Item == nil { // every item has a use, as every row had
		items = nil
	}
	return items, uses
}

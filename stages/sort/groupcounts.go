package sort

// The counts of an instance with groups.
//
// No row gives more copies than its group's quota or the limit on all copies. Where neither is
// finite, these limits keep an optimum. They take the one with the fewest copies, and let a row's
// need be the most copies that a lower limit could ask of it. In the terms of limit.go:
//
//   - A weightless row without profit gives at most its need.
//   - An unlimited buyer and an unlimited seller do not both give Δ copies beyond their needs. For
//     some of each weigh nothing together, and unless the profit is endless, dropping those loses
//     nothing. So either the seller gives fewer, or all such buyers do.
//   - A seller gives at most its need, or what frees the room that the buyers can use.
//   - A buyer gives at most what fits beside all the sellers' copies.

import (
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
)

// narrow cuts the counts and the limits on copies to what the others allow. It reports whether
// any selection keeps them all.
func (g *grouping) narrow() bool {
	spare := exact.SubSat(g.full, exact.SumSat(g.least)) // the copies that no quota asks for
	if spare < 0 {
		return false
	}
	for j, least := range g.least {
		if !saturated(g.full) {
			g.most[j] = min(g.most[j], least+spare)
		}
		if g.most[j] < least {
			return false
		}
	}
	offered := make([]int64, len(g.most))
	for row := 0; row < len(g.of); {
		j, sum := g.group(row), int64(0)
		for of := g.of[row]; row < len(g.of) && g.of[row] == of; row++ { // the rows of a group mostly come together
			count := g.count(row)
			if count > g.most[j] {
				if g.Count == nil {
					g.Count = slices.Repeat([]int64{1}, g.Len())
				}
				count, g.Count[row] = g.most[j], g.most[j]
			}
			sum = exact.AddSat(sum, count)
		}
		offered[j] = exact.AddSat(offered[j], sum)
	}
	for j, least := range g.least {
		if g.most[j] = min(g.most[j], offered[j]); g.most[j] < least {
			return false
		}
	}
	g.full = min(g.full, exact.SumSat(g.most))
	return g.fewest <= g.full
}

// lower cuts a row's count, unless it is no more than that already.
func (g *grouping) lower(row int, count int64) {
	if count < g.count(row) {
		g.Count[row] = max(count, 0)
	}
}

// limitEndless applies the limits above.
func (g *grouping) limitEndless() error {
	if err := g.checkEndless(); err != nil {
		return err
	}
	var heaviest, demand, supply int64
	for row := range g.Count {
		heaviest = max(heaviest, g.weight(row), -g.weight(row))
	}
	need := func(row int) int64 { return max(g.least[g.group(row)], g.fewest) }
	var endlessBuyers bool
	for row := range g.Count {
		if count := g.count(row); g.weight(row) > 0 {
			if g.unlimited(row) {
				count, endlessBuyers = exact.AddSat(need(row), heaviest), true
			}
			demand = exact.AddSat(demand, exact.MulSat(count, g.weight(row)))
		}
	}
	for row := range g.Count {
		switch weight := g.weight(row); {
		case weight == 0 && g.profit(row) <= 0:
			g.lower(row, need(row))
		case !g.sells(row) || saturated(demand):
		case !endlessBuyers:
			g.lower(row, max(need(row), divideUp(exact.Of(demand).Sub(exact.Of(g.capacity())), -weight)))
		case g.unlimited(row):
			g.lower(row, max(exact.AddSat(need(row), heaviest), divideUp(exact.Of(demand).Sub(exact.Of(g.capacity())), -weight)))
		}
		supply = exact.AddSat(supply, exact.MulSat(g.count(row), max(-g.weight(row), 0)))
	}
	room := exact.Of(g.capacity()).Add(exact.Of(supply))
	for row := range g.Count {
		if g.weight(row) > 0 && !saturated(supply) {
			g.lower(row, -divideUp(exact.Int{}.Sub(room), g.weight(row)))
		}
	}
	return nil
}

func (g *grouping) hasManyCopies() bool {
	return slices.ContainsFunc(g.Count, func(count int64) bool { return count > 1 || count == format.Unlimited })
}

// checkEndless finds the unlimited rows that make the profit endless.
func (g *grouping) checkEndless() error {
	unlimited := *g.Origin
	unlimited.Count = make([]int64, g.Len())
	for row := range g.Count {
		if g.unlimited(row) {
			unlimited.Count[row] = format.Unlimited
		}
	}
	d := newDraft(&unlimited)
	return d.limitCounts(reachOf(d.Items, d.sign))
}

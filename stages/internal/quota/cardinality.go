package quota

// The cardinality bound, for groups.
//
// Give each copy a whole number of steps. The fractional optimum has between k and k + 1
// steps in all, but a solution has at most k or at least k + 1. In the first case, for any
// price ν ≥ 0 on a step, its profit is at most ν·k plus the fractional optimum of the profits
// p − ν·steps. The second case has ν ≤ 0 and k + 1. The greater of the two bounds holds.
//
// Any numbers of steps are right, and two kinds are tried. In one, each copy is a step. In the other,
// where a group gives one copy, an item has as many steps as its rank by weight: a choice among such
// items is a series of upgrades. If each step is worth its weight plus 10, then ν = 10 closes the gap.
//
// The bound is convex in ν. Floats look for its minimum, and integers work it out.

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/tuning"
)

const (
	// stepPriceBits is the precision of the price on a step. A wrong last bit costs a millionth of a
	// unit of profit for each step.
	stepPriceBits = 20
	// A branch tries at most mostStepPrices, and ten nearly always do. The price grows by
	// stepPriceGrowth until it has passed the best.
	mostStepPrices, stepPriceGrowth = 24, 4
)

// Cardinality returns a bound on the profit of any solution that beats the incumbent, and its work.
func (r *Relaxation) Cardinality(ctx context.Context, incumbent int64) (bound, work int64) {
	repriced := *r.Grouped
	repriced.Capacity, repriced.Profit = r.prefix.weight+r.room, make([]int64, r.Len())
	c := &cardinality{fractional: newFractional(problem{Grouped: &repriced, start: r.start}, 1), profits: r.Profit}
	// The profits and the prices of their steps may each use half of the room for totals.
	extent := r.Extent(r.Profit)
	c.unit = 1 << min(max(bits.LeadingZeros64(uint64(extent))-6, 0), stepPriceBits)
	ones, ranks := r.steps()
	bound = r.Bound()
	for i, steps := range [...][]int64{ranks, ones} {
		c.steps, c.dearest = steps, (format.GroupedLimit-c.unit*extent)/(r.Extent(steps)+1)
		if bound > incumbent && c.dearest > 0 && (i == 0 || !slices.Equal(ones, ranks)) {
			bound = r.rounded(c.lower(ctx, bound, incumbent))
		}
	}
	if ctx.Err() != nil {
		bound = r.Bound()
	}
	return bound, c.work() + int64(r.Len())*tuning.SortWork
}

func (r *Relaxation) steps() (ones, ranks []int64) {
	ones = slices.Repeat([]int64{1}, r.Len())
	ranks = slices.Clone(ones)
	var items []int
	for j, most := range r.Most {
		items = items[:0]
		for i := r.start[j]; i < r.start[j+1] && most == 1; i++ {
			items = append(items, i)
		}
		slices.SortFunc(items, func(a, b int) int { return cmp.Or(cmp.Compare(r.Weight[a], r.Weight[b]), a-b) })
		for rank, i := range items {
			ranks[i] += int64(rank)
		}
	}
	return ones, ranks
}

// lower returns the bound of the two branches, unless that is above this one.
func (c *cardinality) lower(ctx context.Context, bound, incumbent int64) int64 {
	free, feasible := c.at(ctx, 0)
	if !feasible { // as may be where the fill must be exact; the price on a step has no part in that
		return incumbent
	}
	if free.steps == math.Floor(free.steps) {
		return bound
	}
	k, first := int64(math.Floor(free.steps)), min(exact.MulSat(bound-incumbent, c.unit), c.dearest)
	fewer := c.branch(ctx, free, k, first, incumbent)
	if fewer >= bound {
		return bound
	}
	return min(bound, max(fewer, c.branch(ctx, free, k+1, -first, max(incumbent, fewer))))
}

type cardinality struct {
	*fractional    // whose profits are unit·p − ν·steps
	profits, steps []int64
	unit           int64 // a profit of 1
	dearest        int64 // the greatest ν that keeps the totals within their limit
}

// A probe is the fractional optimum under one price on a step.
type probe struct {
	price   int64
	optimum int64   // rounded down
	steps   float64 // about its number of steps
}

func (c *cardinality) at(ctx context.Context, price int64) (_ probe, feasible bool) {
	for i, profit := range c.profits {
		c.Profit[i] = c.unit*profit - price*c.steps[i]
	}
	if !c.solve(ctx) {
		return probe{}, false
	}
	room := c.Capacity - c.light.weight
	light, heavy := c.stepsOf(c.light), c.stepsOf(c.heavy)
	p := probe{price, c.light.profit + quotient(exact.Mul(c.price.Profit, room), c.price.Weight), float64(light)}
	if c.heavy != c.light {
		p.steps += float64(heavy-light) * float64(room) / float64(c.heavy.weight-c.light.weight)
	}
	return p, true
}

func (c *cardinality) stepsOf(p *pick) (steps int64) {
	for j := range p.groups {
		for _, l := range p.of(int32(j)) {
			steps += c.steps[l.item] * l.copies
		}
	}
	return steps
}

// branch bounds the profit of the solutions with at most k steps, or at least k if the
// first price to try is negative. It stops once the bound is down to enough.
func (c *cardinality) branch(ctx context.Context, near probe, k, price, enough int64) int64 {
	value := func(p probe) int64 { return p.optimum + p.price*k }
	slope := func(p probe) float64 { return float64(k) - p.steps }
	bound := exact.FloorDiv(value(near), c.unit)
	var far *probe // beyond the minimum
	for range mostStepPrices {
		p, _ := c.at(ctx, price)
		if bound = min(bound, exact.FloorDiv(value(p), c.unit)); bound <= enough || ctx.Err() != nil {
			break
		}
		if slope(p)*slope(near) > 0 {
			near = p
		} else {
			far = &p
		}
		if far == nil {
			price = min(max(exact.MulSat(price, stepPriceGrowth), -c.dearest), c.dearest)
			continue
		}
		// The two tangents cross below the minimum. If that is no whole unit under the bound, it is final.
		width := float64(far.price - near.price)
		way := (float64(value(*far)-value(near)) - float64(slope(*far)*width)) / (slope(near) - slope(*far))
		if share := way / width; !(0 < share && share < 1) || float64(value(near)-bound*c.unit)+float64(slope(near)*way) >= 0 {
			break
		}
		price = min(max(near.price+int64(math.Round(way)), -c.dearest), c.dearest)
	}
	return bound
}

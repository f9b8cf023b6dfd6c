package clusters

// This file turns rankings into costs that add up.
//
// Under one price, the loss of a count is how far the best selection with that count
// scores below the best of its cluster with any count. The losses of a solution that
// meets the target sum to at most the gap under that price, and this holds for every
// price at once. So a count has a vector of costs, one for each price, and a solution
// keeps each sum within its limit. The first cost is the least weight, and its limit the
// capacity.
//
// Losses are in one unit, a power of two times that of profit. They are rounded down,
// so their sum is never too great.

import (
	"math"
	"math/bits"

	"knapipe/stages/internal/exact"
)

// fraction is the most bits that a loss keeps below the unit of profit. The rounding of
// a few dozen losses then stays far below that unit.
const fraction = 10

// A budget holds the costs of all counts under a set of prices, and their limits.
type budget struct {
	limits  []int64
	choices []choices // by cluster
	target  int64     // the profit that the limits are for
	scale   int       // a unit of profit is 2^scale of loss
}

// choices are the counts of a cluster that are within the limits, with their costs.
type choices struct {
	counts []int64
	costs  vectors
}

// vectors are a number of vectors of one width, end to end.
type vectors struct {
	words []int64
	width int
}

func (v vectors) at(i int) []int64 { return v.words[i*v.width:][:v.width] }

// weight returns the first cost of a vector.
func (v vectors) weight(i int) int64 { return v.words[i*v.width] }

// newBudget returns the budget for a target, or nil if one price rules it out. The
// first ranking is under the infinite price.
func newBudget(p *problem, rankings []*ranking, target int64) *budget {
	b := &budget{limits: []int64{p.Capacity}, target: target, scale: fraction}
	lightest, rankings := rankings[0], rankings[1:]
	// The limits are the gaps, in the finest unit that keeps each within 61 bits.
	gaps := make([]exact.Int, len(rankings))
	for i, r := range rankings {
		var top total
		for _, g := range r.sets {
			top = top.plus(g.top())
		}
		gaps[i] = r.gap(top, p.Capacity, target)
		if gaps[i].Negative() {
			return nil
		}
		b.scale = min(b.scale, r.unit(), r.unit()+61-gaps[i].BitLen())
	}
	scaled := func(r *ranking, loss exact.Int) int64 { return loss.Shr(r.unit() - b.scale).Clamp() }
	for i, r := range rankings {
		b.limits = append(b.limits, scaled(r, gaps[i]))
	}
	// A count that passes a limit on its own is in no solution, as no cost is negative.
	costs := make([]int64, len(b.limits))
	for j, cluster := range p.clusters() {
		c := choices{costs: vectors{width: len(costs)}}
		for count := range cluster.most + 1 {
			weight := lightest.sets[j].best(count).weight
			costs[0] = weight.Clamp()
			for i, r := range rankings {
				costs[i+1] = scaled(r, r.score(r.sets[j].top()).Sub(r.score(r.sets[j].best(count))))
			}
			if weight.Fits() && margin(b.limits, costs) >= 0 {
				c.counts, c.costs.words = append(c.counts, count), append(c.costs.words, costs...)
			}
		}
		if len(c.counts) == 0 {
			return nil
		}
		b.choices = append(b.choices, c)
	}
	return b
}

// unit returns log₂ of the score of a unit of profit.
func (r rate) unit() int { return bits.TrailingZeros64(uint64(r.profit)) }

// tooHeavy is the margin of what does not fit.
const tooHeavy = math.MinInt64

// margin returns the least loss that the costs leave of what is spare, which is how far
// their bound lies above the target. A negative margin misses it.
func margin(spare, costs []int64) int64 {
	if costs[0] > spare[0] {
		return tooHeavy
	}
	least := int64(math.MaxInt64)
	for i := 1; i < len(spare); i++ {
		least = min(least, spare[i]-costs[i])
	}
	return least
}

// subtract sets left to what the costs leave of what is spare.
func subtract(left, spare, costs []int64) {
	for i := range left {
		left[i] = spare[i] - costs[i]
	}
}

// marginFor returns the least margin that may lead to a profit. Below the target it
// stops where three costs of 61 bits can still be taken from it.
func (b *budget) marginFor(profit int64) int64 {
	return max(exact.MulSat(profit-b.target, 1<<max(b.scale, 0))>>max(-b.scale, 0), -1<<61)
}

// profitAt returns a profit that nothing with this margin passes.
func (b *budget) profitAt(margin int64) int64 {
	if b.scale < 0 {
		return exact.AddSat(b.target-1, exact.MulSat(margin+1, 1<<min(-b.scale, 62)))
	}
	return exact.AddSat(b.target, margin>>b.scale)
}

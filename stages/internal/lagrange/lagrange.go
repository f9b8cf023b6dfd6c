// Package lagrange finds prices on the number of copies, for the cardinality bound
// and for the sweep that runs under it.
//
// Count a falling copy as −1. The fractional optimum changes a fractional number of
// copies, between two integers k and k+1. A solution changes at most k, or at least
// k+1. In each of these two branches the number of copies can be given a price (see
// package price), and on correlated instances that leaves a far smaller gap. Any
// prices are sound, so floats may look for good ones; gaps and losses are then worked
// out in integers.
//
// Prices are a line in the plane of the copies' sizes and values, and the best line
// passes through two of them. So, as in fitting a line by least absolute deviations,
// turn the line about one copy to the best slope, which is a weighted median, and go
// on from the copy that it meets there. A turn takes linear time.
package lagrange

import (
	"math"

	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/price"
	"knapipe/stages/internal/relax"
	"knapipe/stages/internal/scratch"
	"knapipe/stages/internal/tuning"
)

// SafeBits is the width of numbers of which a few can be summed in an int64.
const SafeBits = 60

const (
	// turnWork is the work of one turn, for each run.
	turnWork = 5 * tuning.ScanWork
	// BranchesWork is about the work of Branches for each run: two turns for each branch.
	BranchesWork = 4 * turnWork
	// mostTurns ends the search for prices, which usually ends within eight turns.
	mostTurns = 20
	// worthwhile is the most of the fractional gap that useful prices leave.
	worthwhile = 0.99
	// manyFlips flipped runs make prices useful whatever their gap, which a poor incumbent inflates.
	// A good solution is then many swaps away from g, and only a few from the flipped runs.
	manyFlips = 12
)

// Line returns the prices of the fractional bound.
func Line(c *core.Core) price.Prices { return price.Through(c.Break().Size, c.Break().Value) }

// Branches returns prices for the two branches, or nil unless both beat the
// fractional bound: together they are only as good as the weaker.
func Branches(c *core.Core, t core.Target) (branches []price.Prices, work int64) {
	// Within these totals no rebate overflows, and a sweep can start from any flipped runs.
	var total exact.Int
	for _, r := range c.Runs {
		total = total.Add(exact.Of(max(r.Magnitude(), r.Value, -r.Value) * r.Count))
	}
	if total.BitLen() > SafeBits {
		return nil, int64(len(c.Runs)) * tuning.ScanWork
	}
	k := exact.FloorDiv(t.Size, c.Break().Magnitude())
	ranks := scratch.Room[relax.Rank](scratch.Of(c), len(c.Runs))
	for i, side := range []int64{-1, 1} {
		prices, turns := branch(c, t, k+1-int64(i), side, ranks)
		work += turns * int64(len(c.Runs)) * turnWork
		if prices.Copy == 0 {
			return nil, work
		}
		branches = append(branches, prices)
	}
	return branches, work
}

// branch returns prices for the solutions with side·copies ≤ side·k, and the turns that it took.
func branch(c *core.Core, t core.Target, k, side int64, ranks []relax.Rank) (best price.Prices, turns int64) {
	best, pivot := Line(c), c.Break()
	toBeat := best.GapInValue(t.Size, t.Value)
	for turns < mostTurns {
		turns++
		// The pivot lies on the line, which sets the price of a copy. That price
		// must have the sign that the branch allows.
		prices, next := turn(c, t, k, pivot, ranks)
		perCopy := exact.Mul(prices.Value, pivot.Value*exact.Sign(pivot.Size)).Sub(exact.Mul(prices.Size, pivot.Magnitude()))
		if !perCopy.Abs().Fits() || perCopy.Clamp()*side <= 0 {
			break
		}
		prices.Copy, prices.Copies = perCopy.Clamp(), k
		flipped := 0
		for _, r := range c.Runs {
			if each := prices.Loss(r.Size, r.Value); each.Negative() {
				prices.Rebate, flipped = prices.Rebate.Sub(each.Times(r.Count)), flipped+1
			}
		}
		if prices.Gap(t.Size, t.Value).Negative() {
			return prices, turns
		}
		// If the first turn is worthwhile, go on to the very best prices, or the flipped runs
		// end far from the target.
		gap := prices.GapInValue(t.Size, t.Value)
		if gap >= toBeat || turns == 1 && gap >= worthwhile*toBeat && flipped < manyFlips {
			break
		}
		best, pivot, toBeat = prices, next, gap
	}
	return best, turns
}

// turn returns the best line through the pivot, and the run that it meets. As the line gets steeper, the gap
// first falls and then rises: its derivative goes up at each run that it passes, by the run's distance in size.
func turn(c *core.Core, t core.Target, k int64, pivot core.Run, ranks []relax.Rank) (price.Prices, core.Run) {
	offset := func(r core.Run) (size, value int64) {
		same := exact.Sign(r.Size) * exact.Sign(pivot.Size)
		return r.Size - same*pivot.Size, r.Value - same*pivot.Value
	}
	// The bits of positive floats are in their order. The key is their opposite, so the least slope ranks first.
	key := func(size, value int64) exact.Int {
		return exact.Of(-int64(math.Float64bits(max(float64(value)/float64(size), 0))))
	}
	// The deficit is minus the derivative, far left.
	deficit, total := exact.Mul(k, pivot.Magnitude()).Sub(exact.Of(t.Size)).Clamp(), int64(0)
	for _, r := range c.Runs {
		if size, value := offset(r); size != 0 {
			rise := exact.MulSat(max(size, -size), r.Count)
			ranks, total = append(ranks, relax.Rank{Key: key(size, value), Count: rise}), exact.AddSat(total, rise)
			if size > 0 {
				deficit = exact.AddSat(deficit, rise)
			}
		}
	}
	if deficit > total { // too few copies fit
		return price.Prices{Size: 1}, pivot
	}
	if deficit > 0 {
		median, _ := relax.Threshold(ranks, deficit)
		for _, r := range c.Runs {
			if size, value := offset(r); size != 0 && median.Negative() && key(size, value) == median {
				return price.Through(size, value), r
			}
		}
	}
	return price.Prices{Value: 1}, pivot // no positive slope is best, so size is free
}

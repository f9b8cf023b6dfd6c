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
	var total exact.Int
	for _, r := range c.Runs {
		total = total.Add(bulk(r))
	}
	if total.BitLen() > SafeBits {
		return nil, int64(len(c.Runs)) * tuning.ScanWork
	}
	k := exact.FloorDiv(t.Size, c.Break().Magnitude())
	slopes := scratch.Room[slope](scratch.Of(c), len(c.Runs))
	for i, sign := range []int64{-1, 1} {
		prices, turns := branch(c, t, k+1-int64(i), sign, slopes)
		work += turns * int64(len(c.Runs)) * turnWork
		if prices.Copy == 0 {
			return nil, work
		}
		branches = append(branches, prices)
	}
	return branches, work
}

// flip works out the rebate of the prices. It reports whether the flipped runs'
// totals are small enough to start a sweep from.
func flip(c *core.Core, p *price.Prices) bool {
	var total exact.Int
	for _, r := range c.Runs {
		each := p.Loss(r.Size, r.Value)
		if !each.Negative() {
			continue
		}
		total = total.Add(bulk(r))
		if total.BitLen() > SafeBits {
			return false
		}
		p.Rebate, p.Flipped = p.Rebate.Sub(each.Times(r.Count)), p.Flipped+1
	}
	return true
}

// bulk returns the greater of a run's total size and total value, without their sign.
func bulk(r core.Run) exact.Int { return exact.Of(max(r.Magnitude(), r.Value, -r.Value) * r.Count) }

func sign(r core.Run) int64 { return r.Size>>63 | 1 }

// branch returns prices for the solutions with side·copies ≤ side·k, and the turns that it took.
func branch(c *core.Core, t core.Target, k, side int64, slopes []slope) (best price.Prices, turns int64) {
	best, pivot := Line(c), c.Break()
	toBeat := best.GapInValue(t.Size, t.Value)
	for turns < mostTurns {
		turns++
		// The pivot lies on the line, which sets the price of a copy. That price
		// must have the sign that the branch allows.
		prices, next := turn(c, t, k, pivot, slopes)
		perCopy := exact.Mul(prices.Value, pivot.Value*sign(pivot)).Sub(exact.Mul(prices.Size, pivot.Magnitude()))
		if !perCopy.Abs().Fits() || perCopy.Clamp()*side <= 0 {
			break
		}
		prices.Copy, prices.Copies = perCopy.Clamp(), k
		if !flip(c, &prices) {
			break
		}
		if prices.Gap(t.Size, t.Value).Negative() {
			return prices, turns
		}
		// If the first turn is worthwhile, go on to the very best prices, or the flipped runs
		// end far from the target.
		gap := prices.GapInValue(t.Size, t.Value)
		if gap >= toBeat || turns == 1 && gap >= worthwhile*toBeat && prices.Flipped < manyFlips {
			break
		}
		best, pivot, toBeat = prices, next, gap
	}
	return best, turns
}

// A slope is where a line that turns about the pivot meets a run, and how much the
// gap's derivative rises there.
type slope struct {
	at, rise float64
	run      int
}

// turn returns the best line through the pivot, and the run that it meets.
func turn(c *core.Core, t core.Target, k int64, pivot core.Run, slopes []slope) (price.Prices, core.Run) {
	offset := func(r core.Run) (size, value int64) {
		same := sign(r) * sign(pivot)
		return r.Size - same*pivot.Size, r.Value - same*pivot.Value
	}
	// The gap is convex in the slope. The deficit is minus its derivative, far left.
	deficit := exact.Mul(k, pivot.Magnitude()).Sub(exact.Of(t.Size)).Float()
	for i, r := range c.Runs {
		size, value := offset(r)
		if size == 0 {
			continue
		}
		rise := float64(math.Abs(float64(size)) * float64(r.Count))
		slopes = append(slopes, slope{float64(value) / float64(size), rise, i})
		if size > 0 {
			deficit += rise
		}
	}
	met, found := weightedMedian(slopes, deficit)
	switch {
	case deficit <= 0 || found && met.at <= 0: // size is free
		return price.Prices{Value: 1}, pivot
	case !found: // too few copies fit
		return price.Prices{Size: 1}, pivot
	}
	return price.Through(offset(c.Runs[met.run])), c.Runs[met.run]
}

// weightedMedian returns the first slope at which the rises sum to the deficit.
func weightedMedian(slopes []slope, deficit float64) (slope, bool) {
	for len(slopes) > 0 {
		pivot := slopes[len(slopes)/2]
		below, above := 0, len(slopes)
		var riseBelow, riseAt float64
		for i := 0; i < above; {
			switch s := slopes[i]; {
			case s.at < pivot.at:
				slopes[i], slopes[below] = slopes[below], s
				riseBelow += s.rise
				below, i = below+1, i+1
			case s.at > pivot.at:
				above--
				slopes[i], slopes[above] = slopes[above], s
			default:
				riseAt += s.rise
				i++
			}
		}
		switch {
		case riseBelow >= deficit:
			slopes = slopes[:below]
		case riseBelow+riseAt >= deficit:
			return pivot, true
		default:
			slopes, deficit = slopes[above:], deficit-riseBelow-riseAt
		}
	}
	return slope{}, false
}

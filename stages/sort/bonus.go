package sort

// To fill the capacity C exactly, add B·weight to every profit. All full
// selections gain the same, so their order stays. If B is so large that some
// full selection beats each emptier one, then the optimum is the best full
// selection, or else shows that there is none. B should be small, because B·C
// must fit in 63 bits.
//
// Let x be the best selection of weight C − s, with s ≥ 1, and y the best full
// one that is nearest to x. B must exceed (p·x − p·y)/s, and each of three
// bounds on that will do.
//
// Range. It is at most the sum of |profit| over all copies.
//
// Copies. Go from x to y one copy at a time: add one while the change in weight
// is not positive, and otherwise remove one if any is left. No change occurs
// twice, or else the copies between could be moved in x or in y with no loss,
// and y would not be nearest. The changes lie above −wmax and at most at
// max(wmax, s), so at most (2·wmax − 1)·s copies move, each worth at most |p|max.
//
// Ratios. Copies are removed only at changes from 1 to wmax, so they weigh at
// most M = min(C, wmax²). Those added weigh s more. So the bound is
// rmax·M − rmin·(M + 1), for the greatest and least ratio. Subset sum gets B = 0.
//
// Each bound is at least −rmin, so the new profits are positive.
//
// The bounds allow for the worst, and with large numbers B·C may pass 63 bits. Any
// smaller B still gives a relaxation, since all full selections gain the same: if
// its optimum is full, that is the answer. Where many items lie near the break, a
// fill costs far less than one item's profit, and so it nearly always is. Otherwise
// package stages searches on from the rows. A smaller B may leave an item without
// profit, which the relaxation's optimum then does not need.

import (
	"math"
	"slices"

	"knapipe/stages/internal/exact"
)

// A bonusSize is a way to choose B. Each is tried if the one before gives numbers that are too large.
type bonusSize int

const (
	provenBonus  bonusSize = iota // the least that exceeds one of the three bounds
	relaxedBonus                  // as much of that as keeps the optimum within mostTotal
	noBonus
)

// addBonus adds the bonus to the profits, which may have any sign, and returns it.
func (p *problem) addBonus(size bonusSize) (int64, error) {
	if p.Len() == 0 || size == noBonus {
		return 0, nil
	}
	bonus := exact.AddSat(max(p.bonusBound(), -1), 1)
	if size == relaxedBonus {
		bonus = min(bonus, max(0, mostTotal-p.profitBound())/p.capacity, p.ampleBonus())
	}
	for row, weight := range p.Weight {
		profit := exact.Mul(bonus, weight).Add(exact.Of(p.Profit[row]))
		if saturated(bonus) || !fits(profit) {
			return 0, errOptimumTooLarge()
		}
		p.Profit[row] = profit.Clamp()
	}
	return bonus, nil
}

// ampleBonus returns a relaxed bonus beyond which more would do harm. The cardinality bound
// needs all the profit to fit in 60 bits. Among hundreds of rows that is worth more than a bonus
// above a few profits, but among few a fill may cost them all.
func (p *problem) ampleBonus() int64 {
	const manyRows, fewProfits = 256, 4
	if p.Len() < manyRows {
		return math.MaxInt64
	}
	richest := max(slices.Max(p.Profit), -slices.Min(p.Profit))
	return max(1<<59/reachOf(p.Items, 1).positive, exact.MulSat(richest, fewProfits))
}

// profitBound bounds the fractional optimum without the bonus, by the lesser of
// all the profit and the capacity at the best ratio. It saturates.
func (p *problem) profitBound() int64 {
	var all, atBestRatio int64
	for row, weight := range p.Weight {
		profit := max(p.Profit[row], 0)
		all = exact.AddSat(all, exact.MulSat(profit, countAt(p.Count, row)))
		atBestRatio = max(atBestRatio, divideUp(exact.Mul(profit, p.capacity), weight))
	}
	return min(all, atBestRatio)
}

// bonusBound returns the least of the three bounds. It saturates.
func (p *problem) bonusBound() int64 {
	var byRange, richest, heaviest int64
	best := ratio{p.Profit[0], p.Weight[0]}
	worst := best
	for row, weight := range p.Weight {
		next := ratio{p.Profit[row], weight}
		magnitude := max(next.profit, -next.profit)
		byRange = exact.AddSat(byRange, exact.MulSat(magnitude, exact.Fitting(countAt(p.Count, row), weight, p.capacity)))
		richest, heaviest = max(richest, magnitude), max(heaviest, weight)
		if next.compare(best) > 0 {
			best = next
		} else if next.compare(worst) < 0 {
			worst = next
		}
	}
	byCopies := exact.MulSat(exact.AddSat(heaviest, heaviest-1), richest)
	removed := min(p.capacity, exact.MulSat(heaviest, heaviest))
	byRemoving := divideUp(exact.Mul(best.profit, removed), best.weight)
	byAdding := divideUp(exact.Mul(-worst.profit, removed).Sub(exact.Of(worst.profit)), worst.weight)
	if saturated(max(byRemoving, byAdding)) {
		return min(byRange, byCopies)
	}
	return min(byRange, byCopies, exact.AddSat(byRemoving, byAdding))
}

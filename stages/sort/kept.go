package sort

// Many limits on the copies do not bind: at least one file, at most a hundred invoices. Such a limit
// needs no lift, which would hide the instance's divisors and use up its bits.
//
// Sort the instance without the limit, and say that its prefix solution keeps the limit. The fractional
// optimum with exactly k copies is concave in k. So if it is below the prefix solution's profit at the
// first k beyond the limit, it is at all further ones, and every optimum keeps the limit. Any price on
// weight bounds that fractional optimum. Those tried are the break item's, 0 and the infinite one.
//
// Closer to the limit only a search can tell. The reduce stage makes that one, from format.Counted.

import (
	"context"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/relax"
)

// runWithoutLimit sorts the rest as if it had no limit on the copies. It returns nil unless every optimum of that keeps the limit.
func (s sorter) runWithoutLimit(ctx context.Context, r *rest, axis format.Axis) (*format.Origin, *format.Sorted) {
	// The argument needs a range of numbers, and a prefix solution that meets the goal.
	if r.Goal == format.Exact || r.most <= r.fewest || r.fewest == 0 && saturated(r.most) {
		return nil, nil
	}
	// An endless or oversized instance may be neither under the limit, and the lift reports one that is infeasible.
	origin, sorted, err := s.run(ctx, &r.Instance, axis)
	if err != nil || origin.Infeasible || !newDraft(origin).keeps(sorted, r.fewest, r.most) {
		return nil, nil
	}
	return origin, sorted
}

// keeps reports whether every optimum of a finished draft has from fewest to most copies. It marks the
// draft as Unenforced, unless no selection that fits has any other number.
func (d draft) keeps(sorted *format.Sorted, fewest, most int64) bool {
	g := sorted.Prefix()
	prefix, err := d.Answer(&format.Solved{Status: format.Feasible, Solution: g, Bound: g.Profit})
	if err != nil || exact.SumSat(prefix.Count) < fewest || exact.SumSat(prefix.Count) > most {
		return false
	}
	infinite := relax.Rate{Profit: 1}
	rows, rates := d.ranking(), []relax.Rate{{Weight: 1}, infinite}
	if b := sorted.Break; b < sorted.Len() {
		rates = slices.Insert(rates, 0, relax.Rate{Profit: sorted.Profit[b], Weight: sorted.Weight[b] * d.Divisor})
	}
	// isWorse reports whether one of the prices shows that no k copies are as good as the prefix solution.
	isWorse := func(k int64, rates ...relax.Rate) bool {
		return slices.ContainsFunc(rates, func(rate relax.Rate) bool {
			best := rows.top(k, rate.Weight, -rate.Profit)
			return best.copies < k || fits(best.profit) && fits(best.weight) &&
				rate.Key(best.profit.Clamp(), best.weight.Clamp()).Less(rate.Key(d.sign*prefix.Profit, d.capacity()))
		})
	}
	neverMore := saturated(most) || isWorse(most+1, infinite)
	d.Unenforced = fewest > 0 || !neverMore
	return (fewest == 0 || isWorse(fewest-1, rates...)) && (neverMore || isWorse(most+1, rates...))
}

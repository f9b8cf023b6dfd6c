package sort

// Many limits on the number of copies do not bind: at least one file, at most a hundred invoices. Such a
// limit is left out, since a lift would hide the instance's divisors and make its numbers larger.
//
// Sort the instance without the limit, and suppose that its prefix solution g keeps the limit. Let F(k) be
// the fractional optimum with exactly k copies. F is concave, and at g's number of copies it is at least g's
// profit. So if F is below that profit at the first k beyond an end of the limit, it is so at every further k.
// No selection there is as good as g, and so every optimum keeps that end.
//
// F(k) need not be worked out. With the capacity C and any price λ ≥ 0 on weight,
//
//	F(k) ≤ λ·C + (the sum of the k greatest p − λ·w).
//
// The prices that are tried are the break item's ratio, 0 and ∞. The last shows that k copies do not fit.
//
// Where the limit is closer to binding, only a search can tell. The reduce stage makes that one.

import (
	"context"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/relax"
)

// runWithoutLimit sorts the rest as if it had no limit on the copies. It returns nil unless every optimum of that keeps the limit.
func (s sorter) runWithoutLimit(ctx context.Context, r *rest, axis format.Axis) (*format.Origin, *format.Sorted) {
	// The argument needs a prefix solution that meets the goal, and a limit that allows several numbers but not all.
	if r.Goal == format.Exact || r.most <= r.fewest || r.fewest == 0 && saturated(r.most) {
		return nil, nil
	}
	// An error here says nothing of the instance with its limit, which may make an endless profit finite or a
	// large total small. That and an infeasible instance are left to runWithLimit.
	origin, sorted, err := s.run(ctx, &r.Instance, axis)
	if err != nil || origin.Infeasible {
		return nil, nil
	}
	isKept, canBreak := newDraft(origin).optimaKeep(sorted, r.fewest, r.most)
	if !isKept {
		return nil, nil
	}
	origin.Unenforced = canBreak
	return origin, sorted
}

// optimaKeep reports whether it can show that every optimum of a sorted draft has from fewest to most copies.
// If so, it also reports whether a worse selection that fits may have another number.
func (d draft) optimaKeep(sorted *format.Sorted, fewest, most int64) (isKept, canBreak bool) {
	g := sorted.Prefix()
	prefix, err := d.Answer(&format.Solved{Status: format.Feasible, Solution: g, Bound: g.Profit})
	if err != nil || exact.SumSat(prefix.Count) < fewest || exact.SumSat(prefix.Count) > most {
		return false, false
	}
	zero, infinite := relax.Rate{Weight: 1}, relax.Rate{Profit: 1}
	rows, prices := d.ranking(), []relax.Rate{zero, infinite}
	if b := sorted.Break; b < sorted.Len() {
		prices = slices.Insert(prices, 0, relax.Rate{Profit: sorted.Profit[b], Weight: sorted.Weight[b] * d.Divisor})
	}
	// isWorse reports whether there are no k copies, or the bound on F(k) at one of the prices is below g's profit.
	isWorse := func(k int64, prices ...relax.Rate) bool {
		return slices.ContainsFunc(prices, func(price relax.Rate) bool {
			best := rows.top(k, price.Weight, -price.Profit)
			return best.copies < k || fits(best.profit) && fits(best.weight) &&
				price.Key(best.profit.Clamp(), best.weight.Clamp()).Less(price.Key(d.sign*prefix.Profit, d.capacity()))
		})
	}
	if fewest > 0 && !isWorse(fewest-1, prices...) {
		return false, false
	}
	moreMayFit := !saturated(most) && !isWorse(most+1, infinite)
	return !moreMayFit || isWorse(most+1, prices...), fewest > 0 || moreMayFit
}

package sort

// The lift turns "exactly k copies" into a plain knapsack. It adds a shift M to every weight, k·M to
// the capacity C, and a shift P to every profit. A selection of k copies fits just as it did before,
// and each gains the same k·P. So the lifted problem is a relaxation for any M and P. It is equivalent
// if its optimum has k copies, which two conditions ensure:
//
//	more copies never fit    M > C − (the weight of the k + 1 lightest copies)
//	fewer copies never pay   P > (the profit of the k − 1 most profitable) − (that of the k lightest)
//
// The k lightest fit, or nothing does. The shifts also make every number positive, so what holds for
// k + 1 copies holds for more, and what holds for k − 1 holds for fewer.
//
// For a range of numbers, k is the greatest. A filler row without weight or profit makes up the
// difference. For an exact fill, each profit p first gains B·w, where w is the weight and B is a
// bonus as in bonus.go.
//
// Any pair of shifts that meets the conditions is right, but the choice decides the speed. Let λ be the
// best price on weight for k copies (price.go), and let μ be the k-th greatest p − λ·w, which is the
// price of a copy. If P = λ·M − μ, the lifted break item has the ratio λ, and the loss of each copy is
// |p − λ·w − μ|, its reduced cost under the limit. We call such a pair aligned. With it, the later stages'
// fractional bound is that of the problem with the limit, and fixes as many copies.
//
// If the proven shifts give numbers that are too large, smaller ones still give a relaxation. Its
// optimum nearly always has k copies all the same: one copy more or less changes the weight by about M,
// and to make up for that takes many changes, each with its loss.

import (
	"context"
	"errors"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
)

// mostTotal bounds the totals of a lifted or relaxed instance. It leaves room to
// add two of them, or to take their difference.
const mostTotal = 1<<62 - 1

// errLiftTooLarge never leaves the package, which has other ways to state a limit.
var errLiftTooLarge = errors.New("the lifted numbers pass 62 bits")

// A lift is a format.Lift in the making. Its Copies are k, its Weight is M, its Profit is P and its Bonus is B.
type lift struct {
	format.Lift
	draft    draft
	rows     ranking // those of the draft that have copies, and the filler
	fillers  int64   // the filler's count
	capacity int64   // C, less what is Unused
	relaxed  bool    // a shift or the bonus is smaller than its proof asks

	richest, heaviest, lightest pick  // the k copies of most profit, of most weight and of least weight
	least, most                 entry // the least and the greatest profit and weight of any row
	price                       price
	margins                     margins // only for an exact fill
}

// newLift returns the lift to so many copies, of which some may be fillers. The counts of d are finite.
func newLift(ctx context.Context, d draft, copies, fillers int64) (l *lift, feasible bool, err error) {
	l = &lift{Lift: format.Lift{Copies: copies}, draft: d, rows: d.ranking(), fillers: fillers, capacity: d.capacity()}
	if fillers > 0 {
		l.rows = append(l.rows, entry{count: fillers})
	}

	// The totals of any k copies lie between those of the extreme ones.
	l.richest, l.heaviest, l.lightest = l.rows.top(copies, 1, 0), l.rows.top(copies, 0, 1), l.rows.top(copies, 0, -1)
	if ctx.Err() != nil {
		return nil, false, ctx.Err()
	}
	capacity := exact.Of(l.capacity)
	if capacity.Less(l.lightest.weight) || d.exact() && l.heaviest.weight.Less(capacity) {
		return nil, false, nil
	}
	l.least, l.most = l.rows.extremes()
	if !within(l.richest.profit, l.rows.top(copies, -1, 0).profit, l.heaviest.weight, l.lightest.weight,
		exact.Of(l.least.profit), exact.Of(l.most.profit), exact.Of(l.least.weight), exact.Of(l.most.weight)) {
		return nil, false, errLiftTooLarge
	}

	// The search for λ starts from the best selection at the lowest price. That price is 0, or −∞ for an exact fill.
	heavy := l.richest
	if d.exact() {
		heavy, l.margins = l.heaviest, l.bestMargins()
	} else if heavy.weight.Less(capacity) {
		// The most profitable copies fit, and are the answer. Without the room that
		// they leave, they are the fractional optimum too, and need no search.
		unused := capacity.Sub(heavy.weight)
		if !fits(unused) {
			return nil, false, errLiftTooLarge
		}
		l.Unused, l.capacity = unused.Clamp(), heavy.weight.Clamp()
	}
	l.price = l.rows.price(ctx, copies, l.capacity, heavy, l.lightest)
	if ctx.Err() != nil {
		return nil, false, ctx.Err()
	}
	if !l.chooseShifts() {
		return nil, false, errLiftTooLarge
	}
	return l, true, nil
}

// extremes returns the least and the greatest numbers of any row.
func (r ranking) extremes() (least, most entry) {
	least, most = r[0], r[0]
	for _, row := range r {
		least.profit, least.weight = min(least.profit, row.profit), min(least.weight, row.weight)
		most.profit, most.weight = max(most.profit, row.profit), max(most.weight, row.weight)
	}
	return least, most
}

// Margins prove the bonus for an exact fill. Take any rate r, and call p − r·w a copy's margin. Of two
// selections of k copies, let the second weigh s ≥ 1 more. With the bonus B it has at least
//
//	(B + r)·s − (highest − lowest)
//
// more profit than the first. So any B above highest − lowest − r makes the fuller one the better.
// A rate near the rows' own ratios keeps that bonus small.
type margins struct {
	rate            int64
	lowest, highest exact.Int // of the total margin of k copies
	highestOfFewer  exact.Int // of that of k − 1 copies
}

func (l *lift) marginsAt(rate int64) margins {
	total := func(p pick) exact.Int { return p.profit.Sub(p.weight.Times(rate)) }
	return margins{rate: rate, lowest: total(l.rows.top(l.Copies, -1, rate)), highest: total(l.rows.top(l.Copies, 1, -rate)),
		highestOfFewer: total(l.rows.top(l.Copies-1, 1, -rate))}
}

// bonus returns the least bonus that the margins prove. It saturates.
func (m margins) bonus() int64 {
	return max(0, m.highest.Sub(m.lowest).Sub(exact.Of(m.rate)).Add(exact.Of(1)).Clamp())
}

// bestMargins tries the rate 0, and the slope from the lightest selection to the heaviest. Where each
// profit equals its weight, that slope is 1, and no bonus is needed.
func (l *lift) bestMargins() margins {
	atZero := l.marginsAt(0)
	weightRange := l.heaviest.weight.Sub(l.lightest.weight).Clamp()
	if weightRange == 0 {
		return atZero
	}
	slope := exact.FloorDiv(l.heaviest.profit.Sub(l.lightest.profit).Clamp(), weightRange)
	if within(exact.Mul(slope, l.heaviest.weight.Clamp()), exact.Mul(slope, l.lightest.weight.Clamp())) {
		if atSlope := l.marginsAt(slope); atSlope.bonus() < atZero.bonus() {
			return atSlope
		}
	}
	return atZero
}

// chooseShifts sets M, P and B, and reports whether any are small enough. It prefers an aligned pair, even
// a relaxed one, to a proven pair that is not aligned, with which the search seldom ends.
func (l *lift) chooseShifts() bool {
	leastWeight, leastBonus := l.leastWeightShift(), int64(0)
	if l.draft.exact() {
		leastBonus = l.margins.bonus()
	}
	for _, aligned := range []bool{true, false} {
		// In practice M needs only to pass the weights near the break, and B only the losses there. With n rows,
		// their proofs ask for about n and n² times as much. So B is quartered each time that the shifts are halved.
		for halvings := range 64 {
			l.Bonus = leastBonus >> (2 * halvings)
			leastProfit := l.leastProfitShift()
			if l.setShifts(leastWeight>>halvings, leastProfit.Shr(halvings), aligned) {
				l.relaxed = l.Weight < leastWeight || exact.Of(l.Profit).Less(leastProfit) || l.Bonus < leastBonus
				return true
			}
		}
	}
	return false
}

// leastWeightShift returns the least M with which more copies never fit. For an exact fill, fewer copies
// then never fill the capacity either, so a checker can look for a fill without counting. It saturates.
func (l *lift) leastWeightShift() int64 {
	tooSmall := int64(-mostTotal)
	if l.rows.copies() > l.Copies {
		tooSmall = exact.Of(l.capacity).Sub(l.rows.top(l.Copies+1, 0, -1).weight).Clamp()
	}
	if l.draft.exact() {
		tooSmall = max(tooSmall, l.excessOfFewer().Clamp())
	}
	return exact.AddSat(tooSmall, 1)
}

// excessOfFewer returns the weight of the k − 1 heaviest copies, less the capacity.
func (l *lift) excessOfFewer() exact.Int {
	return l.heaviest.weight.Sub(exact.Of(l.heaviest.last.weight)).Sub(exact.Of(l.capacity))
}

// leastProfitShift returns a P with which fewer copies never pay, given the bonus.
func (l *lift) leastProfitShift() exact.Int {
	if !l.draft.exact() {
		return l.richest.profit.Sub(exact.Of(l.richest.last.profit)).Sub(l.lightest.profit).Add(exact.Of(1))
	}
	// With the bonus, a selection's profit is its margin plus (B + r) times its weight. A full one of k copies has at
	// least lowest + (B + r)·C, and k − 1 copies have at most highestOfFewer + (B + r)·(C + excessOfFewer).
	m := l.margins
	return m.highestOfFewer.Sub(m.lowest).Add(l.excessOfFewer().Times(exact.AddSat(l.Bonus, m.rate))).Add(exact.Of(1))
}

// setShifts sets M and P to at least the given ones, and to at least what makes all rows positive.
// It reports whether the lifted numbers are within mostTotal.
func (l *lift) setShifts(weight int64, profit exact.Int, aligned bool) bool {
	weight = max(weight, 1-l.least.weight)
	if positive := exact.Of(1 - l.least.profit).Sub(exact.Mul(l.Bonus, l.least.weight)); profit.Less(positive) {
		profit = positive
	}
	if !within(exact.Of(weight), profit) {
		return false
	}
	l.Weight, l.Profit = weight, profit.Clamp()
	if aligned && !l.align() {
		return false
	}
	mostProfit := exact.Mul(l.Bonus, l.most.weight).Add(exact.Of(l.most.profit + l.Profit))
	optimum := l.richest.profit.Add(exact.Mul(l.Bonus, l.capacity)).Add(exact.Mul(l.Profit, l.Copies))
	capacity := exact.Mul(l.Weight, l.Copies).Add(exact.Of(l.capacity))
	return within(mostProfit, exact.Of(l.most.weight+l.Weight), optimum, capacity)
}

// align raises M and P until the k-th best copy has the ratio λ + B, and reports whether they are within mostTotal.
//
// That copy then weighs n·step and has the profit n·rise, for some n. The step divides the differences in weight among
// the copies that tie with it, so their weights all become its multiples: the later stages look for just such divisors.
func (l *lift) align() bool {
	kth, step := l.price.kth, l.price.step
	rise := exact.Mul(l.price.profit, step/l.price.weight).Add(exact.Mul(l.Bonus, step))
	if !exact.Of(0).Less(rise) || !fits(rise) {
		return false
	}
	kthProfit := exact.Mul(l.Bonus, kth.weight).Add(exact.Of(kth.profit))
	least := max(divideUp(exact.Of(kth.weight+l.Weight), step), divideUp(kthProfit.Add(exact.Of(l.Profit)), rise.Clamp()))

	// Of the n from there to twice as much, take the one that keeps the greatest divisors (lattice.go).
	weights := l.rows.latticeOf(l.price.near, func(e entry) int64 { return e.weight })
	profits := l.rows.latticeOf(l.price.near, func(e entry) int64 { return e.profit })
	var bestWeight, bestProfit exact.Int
	var mostKept int64
	for more := range max(1, min(least, mostPairs, exact.MulSat(weights.divisor, profits.divisor))) {
		n := exact.AddSat(least, more)
		weight, profit := exact.Mul(n, step).Sub(exact.Of(kth.weight)), rise.Times(n).Sub(kthProfit)
		if kept := exact.MulSat(weights.kept(weight), profits.kept(profit)); kept > mostKept {
			bestWeight, bestProfit, mostKept = weight, profit, kept
		}
	}
	l.Weight, l.Profit = bestWeight.Clamp(), bestProfit.Clamp()
	return within(bestWeight, bestProfit)
}

// limitMayNotBind reports whether the reduce stage should look for the optimum without the limit. It has to read
// the rows back from the lifted items, so the lift must be a proven one, with all of the capacity.
func (l *lift) limitMayNotBind() bool {
	// Where profits equal weights, or for an exact fill, a limit of so few copies nearly always binds, and makes the search short.
	const fewCopies = 32
	if d := l.draft; l.Copies <= fewCopies && (d.exact() || slices.Equal(d.Profit, d.Weight)) {
		return false
	}
	return !l.relaxed && l.Unused == 0
}

// instance returns the lifted instance, whose last row is the filler. A row without copies is left as zeros.
func (l *lift) instance(name string) *format.Instance {
	d, filler := l.draft, l.draft.Len()
	lifted := &format.Instance{Name: name, Capacity: l.capacity + l.Copies*l.Weight, Items: makeItems(filler+1, true)}
	for row, count := range d.Count {
		if count > 0 {
			lifted.Profit[row], lifted.Weight[row] = d.profit(row)+l.Bonus*d.weight(row)+l.Profit, d.weight(row)+l.Weight
			lifted.Count[row] = count
		}
	}
	if l.fillers > 0 {
		lifted.Profit[filler], lifted.Weight[filler], lifted.Count[filler] = l.Profit, l.Weight, l.fillers
	}
	return lifted
}

// within reports whether no number's magnitude passes mostTotal.
func within(numbers ...exact.Int) bool {
	return !slices.ContainsFunc(numbers, func(n exact.Int) bool { return exact.Of(mostTotal).Less(n.Abs()) })
}

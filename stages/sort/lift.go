package sort

// Exactly k copies is a plain knapsack. Add M to every weight and k·M to the
// capacity, and P to every profit. All selections of k copies fit as before and
// gain the same, so the lifted problem is a relaxation for any M and P. It is
// equivalent if its optimum has k copies, which these two conditions ensure.
//
// More never fit: M > C − (the weight of the k + 1 lightest copies).
//
// Fewer never pay: P > (the profit of the best k − 1 copies) − (that of some k
// copies that fit). Lifted numbers are positive, so k + 1 and k − 1 stand for all
// the numbers beyond them.
//
// A range of numbers is its greatest, with a filler of no weight and no profit
// to make up the difference. An exact fill adds B·w to every profit first, as in
// bonus.go, with a B above the range of the profits of k copies.
//
// Among the valid pairs, the choice decides the speed. Let λ be the best price on
// weight for k copies (price.go), and μ the k-th greatest p − λ·w. With
// P = λ·M − μ the lifted break item has the ratio λ, and each copy's loss is its
// reduced cost p − λ·w − μ. So the later stages' fractional bound, and all that
// they fix by it, are those of the problem with the limit.
//
// If those numbers pass 63 bits, smaller ones leave a relaxation whose optimum
// nearly always has k copies all the same: a copy more or less must be paid for
// with a shift of M in weight, and so with many losses.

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

// A lift is a format.Lift in the making, with the rows that it is for.
type lift struct {
	format.Lift
	draft    draft
	fillers  int64
	capacity int64 // less what is unused
	relaxed  bool

	ranking
	richest, heaviest, lightest pick // of k copies
	poorest                     pick
	least, most                 entry // the numbers of any copy
	price                       price
	tilt                        tilt
}

// A tilt is a rate r that profits are measured against, to keep the bonus small.
// Of two selections of k copies, let the second weigh s more. It has a profit of
// at least r·s − spread more, so any B > spread − r makes it the better.
type tilt struct {
	rate       int64
	spread     exact.Int // of p − r·w, over all selections of k copies
	least      exact.Int // the lowest p − r·w of k copies
	mostOfLess exact.Int // the highest of k − 1 copies
}

// newLift returns the lift to so many copies, fillers included. The counts of d
// are finite.
func newLift(ctx context.Context, d draft, copies, fillers int64) (l *lift, feasible bool, err error) {
	l = &lift{Lift: format.Lift{Copies: copies}, draft: d, fillers: fillers, capacity: d.capacity()}
	l.ranking = d.ranking()
	if fillers > 0 {
		l.ranking = append(l.ranking, entry{count: fillers})
	}
	l.richest, l.poorest = l.top(copies, 1, 0), l.top(copies, -1, 0)
	if ctx.Err() != nil {
		return nil, false, ctx.Err()
	}
	l.heaviest, l.lightest = l.top(copies, 0, 1), l.top(copies, 0, -1)
	capacity := exact.Of(l.capacity)
	if capacity.Less(l.lightest.weight) || l.draft.exact() && l.heaviest.weight.Less(capacity) {
		return nil, false, nil
	}
	l.least, l.most = l.extremes()
	least, most := l.least, l.most
	if !within(l.richest.profit, l.poorest.profit, l.heaviest.weight, l.lightest.weight,
		exact.Of(least.profit), exact.Of(most.profit), exact.Of(least.weight), exact.Of(most.weight)) {
		return nil, false, errLiftTooLarge
	}
	heavy := l.heaviest
	if l.draft.exact() {
		l.tilt = l.bestTilt()
	} else {
		heavy = l.richest
		if heavy.weight.Less(capacity) {
			// The most profitable copies fit, and are the answer. Without the room that
			// they leave, they are the fractional optimum too, and need no search.
			unused := capacity.Sub(heavy.weight)
			if !fits(unused) {
				return nil, false, errLiftTooLarge
			}
			l.Unused, l.capacity = unused.Clamp(), heavy.weight.Clamp()
		}
	}
	l.price = l.ranking.price(ctx, copies, l.capacity, heavy, l.lightest)
	if ctx.Err() != nil {
		return nil, false, ctx.Err()
	}
	if !l.choose() {
		return nil, false, errLiftTooLarge
	}
	return l, true, nil
}

// extremes returns the least and the greatest numbers of any copy.
func (r ranking) extremes() (least, most entry) {
	least, most = r[0], r[0]
	for _, row := range r {
		least.profit, least.weight = min(least.profit, row.profit), min(least.weight, row.weight)
		most.profit, most.weight = max(most.profit, row.profit), max(most.weight, row.weight)
	}
	return least, most
}

// bestTilt tries the rate 0, and the slope from the lightest selection to the
// heaviest. For amounts that is 1, and leaves no spread and no bonus.
func (l *lift) bestTilt() tilt {
	best := l.tiltAt(0)
	run := l.heaviest.weight.Sub(l.lightest.weight).Clamp()
	if run == 0 {
		return best
	}
	rate := exact.FloorDiv(l.heaviest.profit.Sub(l.lightest.profit).Clamp(), run)
	if !within(exact.Mul(rate, l.heaviest.weight.Clamp()), exact.Mul(rate, l.lightest.weight.Clamp())) {
		return best
	}
	if other := l.tiltAt(rate); other.bonus() < best.bonus() {
		return other
	}
	return best
}

func (l *lift) tiltAt(rate int64) tilt {
	value := func(p pick) exact.Int { return p.profit.Sub(p.weight.Times(rate)) }
	least := value(l.top(l.Copies, -1, rate))
	return tilt{rate: rate, spread: value(l.top(l.Copies, 1, -rate)).Sub(least), least: least,
		mostOfLess: value(l.top(l.Copies-1, 1, -rate))}
}

// bonus returns the least bonus that the tilt proves. It saturates.
func (t tilt) bonus() int64 { return max(0, t.spread.Sub(exact.Of(t.rate)).Add(exact.Of(1)).Clamp()) }

// choose sets the Weight, the Profit and the Bonus, and reports whether any fit.
// It prefers a pair on the line P = λ·M − μ, even a relaxed one, to a proven pair
// off it, with which the search seldom ends.
func (l *lift) choose() bool {
	provenWeight, leastBonus := l.leastWeight(), int64(0)
	if l.draft.exact() {
		leastBonus = l.tilt.bonus()
	}
	for _, onLine := range []bool{true, false} {
		// A shift of M needs only to pass the weight near the break, and B only the
		// losses there. Their proofs overshoot that by factors of about n and n².
		for halvings := range 64 {
			l.Bonus = leastBonus >> (2 * halvings)
			provenProfit := l.leastProfit()
			weight, profit := provenWeight>>halvings, provenProfit.Shr(halvings)
			if l.fit(weight, profit, onLine) {
				l.relaxed = l.Weight < provenWeight || exact.Of(l.Profit).Less(provenProfit) || l.Bonus < leastBonus
				return true
			}
		}
	}
	return false
}

// leastWeight returns the least M with which more copies never fit. For an exact
// goal, fewer never fill the capacity either, so a checker can look for a fill
// without counting. It saturates.
func (l *lift) leastWeight() int64 {
	weight := int64(-mostTotal)
	if l.copies() > l.Copies {
		weight = exact.Of(l.capacity).Sub(l.top(l.Copies+1, 0, -1).weight).Clamp()
	}
	if l.draft.exact() {
		weight = max(weight, l.fewerExceed().Clamp())
	}
	return exact.AddSat(weight, 1)
}

// fewerExceed returns the most by which k − 1 copies pass the capacity.
func (l *lift) fewerExceed() exact.Int {
	return l.heaviest.weight.Sub(exact.Of(l.heaviest.last.weight)).Sub(exact.Of(l.capacity))
}

// leastProfit returns a P with which fewer copies never pay, given the Bonus.
func (l *lift) leastProfit() exact.Int {
	if !l.draft.exact() {
		return l.richest.profit.Sub(exact.Of(l.richest.last.profit)).Sub(l.lightest.profit).Add(exact.Of(1))
	}
	// No selection is known, but any that is full has at least the tilt's least.
	return l.tilt.mostOfLess.Sub(l.tilt.least).Add(l.fewerExceed().Times(exact.AddSat(l.Bonus, l.tilt.rate))).Add(exact.Of(1))
}

// fit sets the Weight and the Profit to at least the given ones and what makes
// all rows positive. It reports whether the lifted instance is small enough.
func (l *lift) fit(weight int64, profit exact.Int, onLine bool) bool {
	weight = max(weight, 1-l.least.weight)
	if positive := exact.Of(1 - l.least.profit).Sub(exact.Mul(l.Bonus, l.least.weight)); profit.Less(positive) {
		profit = positive
	}
	if !within(exact.Of(weight), profit) {
		return false
	}
	l.Weight, l.Profit = weight, profit.Clamp()
	if onLine && !l.raiseToLine() {
		return false
	}
	most := l.most
	richestCopy := exact.Mul(l.Bonus, most.weight).Add(exact.Of(most.profit + l.Profit))
	optimum := l.richest.profit.Add(exact.Mul(l.Bonus, l.capacity)).Add(exact.Mul(l.Profit, l.Copies))
	return within(richestCopy, exact.Of(most.weight+l.Weight), optimum,
		exact.Mul(l.Weight, l.Copies).Add(exact.Of(l.capacity)))
}

// raiseToLine raises the Weight and the Profit until the copy at the price has
// the ratio λ + B. Its weight becomes a multiple of the price's step, and so do
// all that tie with it: the later stages look for just such divisors.
func (l *lift) raiseToLine() bool {
	at, step := l.price.at, l.price.step
	// One step in weight is worth this much profit.
	rise := exact.Mul(l.price.profit, step/l.price.weight).Add(exact.Mul(l.Bonus, step))
	if rise.Negative() || rise == (exact.Int{}) || !fits(rise) {
		return false
	}
	base := exact.Mul(l.Bonus, at.weight).Add(exact.Of(at.profit))
	steps := max(divideUp(exact.Of(at.weight+l.Weight), step), divideUp(base.Add(exact.Of(l.Profit)), rise.Clamp()))
	var weight, profit exact.Int
	// Go on for the pair that keeps the greatest divisors (lattice.go), but not to twice the size.
	weights := l.latticeOf(l.price.near, func(e entry) int64 { return e.weight })
	profits := l.latticeOf(l.price.near, func(e entry) int64 { return e.profit })
	var mostKept int64
	for more := range max(1, min(steps, mostSteps, exact.MulSat(weights.divisor, profits.divisor))) {
		w, p := exact.Mul(exact.AddSat(steps, more), step).Sub(exact.Of(at.weight)), rise.Times(exact.AddSat(steps, more)).Sub(base)
		if kept := exact.MulSat(weights.kept(w), profits.kept(p)); kept > mostKept {
			weight, profit, mostKept = w, p, kept
		}
	}
	l.Weight, l.Profit = weight.Clamp(), profit.Clamp()
	return within(weight, profit)
}

// mayBeIdle reports whether the optimum without the limit is worth looking for. The lift must be one
// that the rows can be read back from. And among amounts or for an exact fill, a limit of a few
// copies nearly always binds, and makes the search short.
func (l *lift) mayBeIdle() bool {
	const fewCopies = 32
	d := l.draft
	return !l.relaxed && l.Unused == 0 && (l.Copies > fewCopies || !d.exact() && !slices.Equal(d.Profit, d.Weight))
}

// instance returns the lifted instance. A row without copies is left as zeros.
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
	for _, n := range numbers {
		if exact.Of(mostTotal).Less(n.Abs()) {
			return false
		}
	}
	return true
}

// errLiftTooLarge never leaves the package, which has other ways to state a limit.
var errLiftTooLarge = errors.New("the lifted numbers pass 62 bits")

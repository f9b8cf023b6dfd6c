package questions

// Numbers near 63 bits may leave no room for the bonus that proves an exact fill,
// or for the lift that proves a number of items. The sort stage then gives a
// relaxation (format.Origin.Relaxed), and on rare instances its optimum misses the
// goal. Lists settle most fills (fill.go), and
// branch and bound the rest: split one row's range of counts in two,
// and solve each half in the same way. A relaxation's optimum bounds its half, and
// a half with every count fixed needs no relaxation, so the search is exact and ends.
//
// It may take a solve for each selection. But the heaviest rows go first, which
// shrinks the capacity and so leaves room for a larger bonus, and an exact goal
// drops each half that has no fill at all: that is a subset sum, and needs no bonus.

import (
	"context"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
)

// IsUndecided reports whether a relaxation has been solved without an answer.
func (o Pass) IsUndecided() bool {
	return o.Solved.Status == format.Optimal && !o.Answer.Status.IsProven()
}

// Settle returns the pass's answer, after any branching that it needs.
func (s Solver) Settle(ctx context.Context, o Pass) (*format.Answer, error) {
	if !o.IsUndecided() {
		return o.Answer, nil
	}
	if answer := s.fill(ctx, o.Origin); answer != nil {
		return answer, nil
	}
	b := &brancher{Solver: s, sign: o.Origin.Goal.Sign(), incumbent: none, best: *o.Answer}
	bound, err := b.branch(ctx, o)
	answer := &b.best
	switch {
	case err != nil:
		return nil, err
	case bound > b.incumbent:
		answer.Bound = b.sign * bound
	case b.incumbent == none:
		answer.Status, answer.Bound = format.Infeasible, 0
	default:
		answer.Status, answer.Bound = format.Optimal, answer.Profit
	}
	return answer, nil
}

// A brancher holds the best selection of all the halves so far.
type brancher struct {
	Solver
	sign      int64
	incumbent int64 // the value of best, or none if it has no selection
	best      format.Answer
}

// branch searches on from a pass. It returns a bound on the value of what it
// had to leave open.
func (b *brancher) branch(ctx context.Context, o Pass) (bound int64, err error) {
	if o.Answer.Status == format.Infeasible {
		return none, nil
	}
	if value := b.sign * o.Answer.Profit; o.Answer.Status != format.Unknown && value > b.incumbent {
		b.incumbent, b.best = value, *o.Answer
		b.best.Status = format.Feasible
	}
	bound = b.sign * o.Answer.Bound
	if bound <= b.incumbent || !o.IsUndecided() {
		return bound, nil
	}
	instance := &o.Origin.Instance
	if instance.Goal == format.Exact && b.hasNoFill(ctx, *instance) {
		return none, nil
	}
	open := int64(none)
	for _, half := range halves(instance) {
		next, err := b.Pass(ctx, half)
		if ctx.Err() != nil {
			return bound, nil
		} else if err != nil {
			return 0, err
		}
		left, err := b.branch(ctx, next)
		if err != nil {
			return 0, err
		}
		open = max(open, left)
	}
	return min(bound, open), nil
}

// hasNoFill reports whether it is proven that no selection meets the conditions
// and weighs exactly the capacity.
func (b *brancher) hasNoFill(ctx context.Context, instance format.Instance) bool {
	instance.Profit = instance.Weight
	o, err := b.Pass(ctx, &instance)
	return err == nil && o.Answer.Status == format.Infeasible
}

// halves splits the range of the row whose open copies weigh the most. The counts
// are finite, and some row has a choice.
func halves(instance *format.Instance) [2]*format.Instance {
	least, most := make([]int64, instance.Len()), make([]int64, instance.Len())
	widest, width := 0, exact.Of(-1)
	for row, weight := range instance.Weight {
		span := spanOf(instance, row)
		least[row], most[row] = span.least, span.most
		if open := exact.Mul(weight, span.most-span.least).Abs(); span.least < span.most && width.Less(open) {
			widest, width = row, open
		}
	}
	lower, upper := *instance, *instance
	lower.Required, lower.Count = least, slices.Clone(most)
	upper.Required, upper.Count = slices.Clone(least), most
	middle := least[widest] + (most[widest]-least[widest])/2
	lower.Count[widest], upper.Required[widest] = middle, middle+1
	return [2]*format.Instance{&lower, &upper}
}

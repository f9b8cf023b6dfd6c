package check

import (
	"math"
	"slices"

	"knapipe/format"
)

// provePartitioned tests the fixed copies, the runs and any parts against x*.
// Identical copies are ordered, so x* takes the first ones of an item: the
// fixed copies, then those of each run in turn.
func (c *Checker) provePartitioned(s *solver, r *format.Reduced, parts []format.Part) error {
	if r.Incumbent.Profit == c.bound {
		return nil
	}
	best, profit, err := s.solve(c.problem, r.Incumbent.Profit)
	if err != nil || profit == r.Incumbent.Profit {
		return err
	}
	beats := func(message string, args ...any) error {
		return broken(message+" (x* has profit %d, the incumbent %d)", append(args, profit, r.Incumbent.Profit)...)
	}
	fixed, err := c.counts("fixed", r.Fixed)
	if err != nil {
		return err
	}
	left := slices.Clone(best)
	for item := range left {
		left[item] -= fixed[item]
		if left[item] < 0 {
			return beats("fixed: %d copies of sorted item %d, but x* takes %d", fixed[item], item, best[item])
		}
	}
	moved := make([]int64, r.Len())
	for run, item := range r.Item {
		moved[run] = min(left[item], r.Count[run])
		left[item] -= moved[run]
		if run < r.Break {
			moved[run] = r.Count[run] - moved[run]
		}
	}
	if item := slices.IndexFunc(left, func(copies int64) bool { return copies > 0 }); item >= 0 {
		return beats("count: %d copies of sorted item %d are fixed or kept, but x* takes %d", best[item]-left[item], item, best[item])
	}
	for k, part := range parts {
		var distance total
		for _, run := range part.Runs {
			distance.add(r.Sizes(r.Axis)[run], moved[run])
		}
		if distance.cmp(part.Delta) > 0 && part.Delta < math.MaxInt64 {
			return beats("parts[%d].delta: %d, but x* differs from g by %s %v in this part", k, part.Delta, r.Axis, &distance)
		}
	}
	return nil
}

func (c *Checker) proveSolved(s *solver, r *format.Solved) error {
	if r.Bound >= c.bound {
		return nil
	}
	_, profit, err := s.solve(c.problem, r.Solution.Profit)
	switch {
	case err != nil || profit <= r.Bound:
		return err
	case r.Status == format.Optimal:
		return broken("status: optimal with profit %d, but x* has profit %d", r.Solution.Profit, profit)
	}
	return broken("bound: %d, but x* has profit %d", r.Bound, profit)
}

// proveOrigin completes the proof that an instance with an exact goal or a lift is
// equivalent to its input. All selections that fill the capacity earn the same
// bonus, and all with the lift's copies the same profit. So it remains to show that
// the optimum is such a selection, if any is. A relaxed origin does not say so.
func (c *Checker) proveOrigin(s *solver) error {
	o := c.input
	if o.Relaxed || o.Infeasible || o.Goal != format.Exact && o.Lift == nil {
		return nil
	}
	best, _, err := s.solve(c.problem, 0)
	if err != nil {
		return err
	}
	_, weight := totals(c.Items, best)
	hasCopies := o.Lift == nil || sumOf(best).cmp(o.Lift.Copies) == 0
	switch {
	case o.Goal != format.Exact && !hasCopies:
		return broken("lift: it is too small: x* has %v copies, not %d", sumOf(best), o.Lift.Copies)
	case o.Goal != format.Exact, hasCopies && weight.cmp(c.capacity) == 0:
		return nil
	case o.Lift != nil && c.origin.Capacity%o.Divisor != 0:
		return nil // nothing fills the lifted capacity
	}
	byWeight := *c.problem
	byWeight.Profit, byWeight.bound = c.Weight, c.capacity
	_, fullest, err := s.solve(&byWeight, 0)
	switch {
	case err != nil || fullest < c.capacity:
		return err
	case o.Lift != nil:
		return broken("lift: it is too small: x* has %v of %d copies and weighs %v, though a selection weighs exactly %d",
			sumOf(best), o.Lift.Copies, weight, c.capacity)
	}
	return broken("profit: the bonus %d is too small: x* weighs %v, though a selection weighs exactly %d",
		o.Bonus, weight, c.capacity)
}

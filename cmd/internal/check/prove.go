package check

import (
	"context"
	"fmt"
	"math/big"

	"knapipe/cmd/internal/view"
	"knapipe/format"
	"knapipe/stages/oracle"
)

// DefaultStates is a budget for the oracle that takes a few seconds and under a gigabyte.
const DefaultStates = 50_000_000

// Prove has the oracle test the remaining promises of a record that has passed Check. If a
// search takes more than the given number of states, the error wraps format.ErrTooLarge.
func (c *Checker) Prove(ctx context.Context, r *view.Record, states int64) (err error) {
	if r.Kind != format.KindSorted {
		err = c.proveBetter(ctx, r, states)
	}
	if err == nil && (r.Kind == format.KindSorted || r.Kind == format.KindSolved) {
		err = c.proveOrigin(ctx, states)
	}
	return r.Place(err)
}

// proveBetter tests what a record promises of the solutions that beat its incumbent.
func (c *Checker) proveBetter(ctx context.Context, r *view.Record, states int64) error {
	sorted, _ := c.Priced(ctx)
	q, who := oracle.Query{States: states}, "a solution"
	if r.Ordered {
		who = "x*"
	}
	if r.Kind == format.KindSolved && r.Status != format.Infeasible {
		q.Above = &r.Bound
	} else if r.Incumbent != nil {
		q.Above = &r.Incumbent.Profit
	}
	best, err := sorted.Best(ctx, q)
	switch {
	case best == nil:
		return err
	case r.Status == format.Infeasible:
		return broken("status: infeasible, but %s has profit %d", who, best.Profit)
	case r.Status == format.Optimal:
		return broken("status: optimal with profit %d, but %s has profit %d", r.Bound, who, best.Profit)
	case best.Profit > r.Bound:
		return broken("bound: %d, but %s has profit %d", r.Bound, who, best.Profit)
	}
	// In an ordered record the rest is promised of x*. In any other, no solution that breaks a promise may beat the incumbent.
	if !r.Ordered {
		if q.Breaking = c.promises(r); q.Breaking == nil {
			return nil
		} else if best, err = sorted.Best(ctx, q); best == nil {
			return err
		}
	}
	if err = c.breach(r, best.Count, who); err != nil && r.Incumbent != nil {
		return fmt.Errorf("%w (%s has profit %d, the incumbent %d)", err, who, best.Profit, r.Incumbent.Profit)
	}
	return err
}

// promises states the fixed copies, the open ones and the parts as limits on the sorted items. An item
// must have at most one entry.
func (c *Checker) promises(r *view.Record) []oracle.Limit {
	least, _ := r.Allowed(c.Sorted)
	promises := r.Fixings(c.Sorted)
	for _, part := range r.Parts {
		l := oracle.Limit{Use: part.Use}
		for _, entry := range part.Item {
			l.Item = append(l.Item, int32(r.Item[entry]))
		}
		if part.Min != nil {
			l.Min = new(big.Int).Add(part.Min, l.Sum(least))
		}
		if part.Max != nil {
			l.Max = new(big.Int).Add(part.Max, l.Sum(least))
		}
		promises = append(promises, l)
	}
	return promises
}

// breach returns the first of a record's promises that a count for each sorted item breaks, or nil.
func (c *Checker) breach(r *view.Record, counts []int64, who string) error {
	least, most := r.Allowed(c.Sorted)
	for item, copies := range counts {
		if copies < least[item] {
			return broken("fixed: %d copies of sorted item %d, but %s takes %d", least[item], item, who, copies)
		} else if copies > most[item] {
			return broken("count: %d copies of sorted item %d are fixed or kept, but %s takes %d", most[item], item, who, copies)
		}
	}
	entries := r.Entries(c.Sorted, counts)
	for k, part := range r.Parts {
		if part.Holds(entries) {
			continue
		} else if r.Ordered {
			return broken("parts[%d].delta: %d, but x* differs from g by %s %v in this part", k, part.Up, r.Axis, r.Moved(part, entries))
		}
		return broken("groups.parts: up[%d] and down[%d] are %d and %d, but the weight from the group %q differs from g's by %+d",
			k, k, part.Up, part.Down, part.Name, r.Moved(part, entries))
	}
	return nil
}

// proveOrigin completes the proof that an instance with a bonus or a lift is equivalent
// to its input. All selections that fill the capacity earn the same bonus, and all with
// the lift's copies the same profit. So it remains to show that the optimum is such a
// selection, if any is. A relaxed origin does not say so.
func (c *Checker) proveOrigin(ctx context.Context, states int64) error {
	o, sorted := c.origin, c.Sorted
	if !sorted.Ordered || o.Relaxed || o.Infeasible || o.Goal != format.Exact && o.Lift == nil {
		return nil
	}
	best, err := sorted.Best(ctx, oracle.Query{States: states})
	if err != nil {
		return err
	}
	capacity, weight, copies := sorted.Limits[0].Max.Int64(), sorted.Limits[0].Sum(best.Count).Int64(), view.Add(best.Count...)
	switch hasCopies := o.Lift == nil || copies == o.Lift.Copies; {
	case o.Goal != format.Exact && !hasCopies:
		return broken("lift: it is too small: x* has %d copies, not %d", copies, o.Lift.Copies)
	case o.Goal != format.Exact, hasCopies && weight == capacity:
		return nil
	case o.Lift != nil && !is(c.rows.Limits[0].Max, capacity*o.Divisor):
		return nil // nothing fills the lifted capacity
	}
	byWeight, _, _ := oracle.Knapsack(format.Items{Profit: sorted.Weight, Weight: sorted.Weight, Count: sorted.Count}, capacity)
	full, err := byWeight.Best(ctx, oracle.Query{Above: new(capacity - 1), States: states})
	switch {
	case full == nil:
		return err
	case o.Lift != nil:
		return broken("lift: it is too small: x* has %d of %d copies and weighs %d, though a selection weighs exactly %d", copies, o.Lift.Copies, weight, capacity)
	}
	return broken("profit: the bonus %d is too small: x* weighs %d, though a selection weighs exactly %d", o.Bonus, weight, capacity)
}

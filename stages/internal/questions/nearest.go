package questions

// The weights that selections have are found as optima too. With each row's weight as
// its profit, the best selection within a capacity has the nearest weight below it, and
// the cheapest cover the nearest above. The exact fills of that weight follow.

import (
	"cmp"
	"context"
	"fmt"

	"knapipe/format"
	"knapipe/stages/internal/exact"
)

// A neighbourhood is the weights within a tolerance of the capacity.
type neighbourhood struct {
	Solver
	instance     *format.Instance
	tolerance    int64
	below, above int64 // the weights between these have been listed
}

// Nearest yields the selections within a tolerance of the capacity, by distance, the
// lighter first, and then by profit.
func (s Solver) Nearest(ctx context.Context, instance *format.Instance, tolerance int64) Answers {
	return func(yield func(*format.Answer, error) bool) {
		if err := checkTolerance(instance, tolerance); err != nil {
			yield(nil, err)
			return
		}
		n := &neighbourhood{s, instance, tolerance, instance.Capacity, instance.Capacity + 1}
		var first format.Answer
		rank := 0
		for answer, err := range n.all(ctx) {
			if answer != nil {
				if rank++; rank == 1 {
					first = *answer
				} else if answer.Bound = first.Bound; answer.Weight != first.Weight {
					answer.Status = format.Feasible
				}
				answer.Name, answer.Goal, answer.Capacity, answer.Units = instance.Name, format.Exact, instance.Capacity, instance.Units
				answer.Rank, answer.Tolerance, answer.Notes = rank, new(tolerance), instance.Notes
			}
			if !yield(answer, err) {
				return
			}
		}
	}
}

func checkTolerance(instance *format.Instance, tolerance int64) error {
	switch err := checkShape(instance); {
	case err != nil:
		return err
	case instance.Goal != format.Exact || tolerance < 0:
		return format.Errorf(format.ErrInvalid, "a tolerance is for the goal exact, and may not be negative")
	case !exact.Of(instance.Capacity).Abs().Add(exact.Of(tolerance)).Add(exact.Of(1)).Fits():
		return format.Errorf(format.ErrTooLarge, "the capacity and the tolerance together pass 63 bits")
	}
	return nil
}

func (n *neighbourhood) all(ctx context.Context) Answers {
	return func(yield func(*format.Answer, error) bool) {
		for isFirst := true; ; isFirst = false {
			best, err := n.next(ctx)
			switch {
			case err != nil && isFirst && isStop(ctx, err):
				_ = yield(n.unproven(best), nil) && yield(nil, err)
			case err != nil:
				yield(nil, err)
			case best == nil && isFirst:
				yield(&format.Answer{Status: format.Infeasible}, nil)
			}
			if best == nil || err != nil || !yield(Clone(best), nil) {
				return
			}
			fill := *n.instance
			fill.Goal, fill.Capacity = format.Exact, best.Weight
			for answer, err := range n.After(ctx, &fill, best, nil, false) {
				if !yield(answer, err) || err != nil {
					return
				}
			}
		}
	}
}

// next returns the best selection of the nearest weight that is left, or nil. With an
// error it returns the nearest selection so far, if any, with no heed to its profit.
func (n *neighbourhood) next(ctx context.Context) (*format.Answer, error) {
	capacity, weights := n.instance.Capacity, *n.instance
	weights.Profit, weights.Goal, weights.Capacity = weights.Weight, format.AtMost, n.below
	nearest, err := n.solve(ctx, &weights, capacity-n.tolerance)
	reach := n.tolerance
	if nearest != nil {
		reach = capacity - nearest.Weight - 1
	}
	if heaviest := capacity + reach; err == nil && n.above <= heaviest {
		var cover *format.Answer
		weights.Goal, weights.Capacity = format.AtLeast, n.above
		if cover, err = n.solve(ctx, &weights, -heaviest); cover != nil {
			nearest = cover
		}
	}
	switch {
	case err != nil && isStop(ctx, err):
		return nearest, fmt.Errorf("a nearer weight is not ruled out: %w", err)
	case err != nil, nearest == nil:
		return nil, err
	case nearest.Weight > capacity:
		n.above = nearest.Weight + 1
	default:
		n.below = nearest.Weight - 1
	}
	if isAmounts(n.instance) {
		return nearest, nil
	}
	weights.Profit, weights.Goal, weights.Capacity = n.instance.Profit, format.Exact, nearest.Weight
	best, err := n.solve(ctx, &weights, none)
	if err != nil && isStop(ctx, err) {
		return cmp.Or(best, nearest), fmt.Errorf("the weight is the nearest, but a better profit is not ruled out: %w", err)
	}
	return best, err
}

// unproven states what a stopped search has found. While the weight is open, the only
// bound at hand is the profit of all that gains.
func (n *neighbourhood) unproven(found *format.Answer) *format.Answer {
	answer, profit := &format.Answer{Status: format.Unknown}, exact.Of(0)
	for i, p := range n.instance.Profit {
		answer.Bound = exact.AddSat(answer.Bound, exact.MulSat(max(0, p), spanOf(n.instance, i).most))
		if found != nil {
			profit = profit.Add(exact.Mul(p, found.Count[i]))
		}
	}
	if isAmounts(n.instance) {
		answer.Bound = min(answer.Bound, n.instance.Capacity+n.tolerance)
	}
	if found != nil && profit.Fits() {
		answer.Status, answer.Profit, answer.Weight, answer.Count = format.Feasible, profit.Clamp(), found.Weight, found.Count
	}
	return answer
}

package questions

// The order of the items does not depend on the capacity. So a plain instance is sorted
// once, for the largest, and the record for any other follows from that in one pass.
// With another goal, a condition or a negative weight, what the sort stage makes of the
// rows does depend on the capacity, and each takes all four stages.

import (
	"cmp"
	"context"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
)

// Capacities yields the instance's answer at each of the capacities.
func (s Solver) Capacities(ctx context.Context, instance *format.Instance, capacities []int64, above *int64) Answers {
	return func(yield func(*format.Answer, error) bool) {
		if err := checkShape(instance); err != nil {
			yield(nil, err)
			return
		}
		solve := s.solverOf(ctx, instance, capacities, above)
		for _, capacity := range capacities {
			answer, err := solve(capacity)
			if err != nil {
				yield(nil, cmp.Or(context.Cause(ctx), err))
				return
			}
			if !yield(answer, nil) {
				return
			}
		}
	}
}

// solverOf returns the function that answers any of the capacities.
func (s Solver) solverOf(ctx context.Context, instance *format.Instance, capacities []int64, above *int64) func(int64) (*format.Answer, error) {
	at := func(capacity int64) *format.Instance {
		changed := *instance
		changed.Capacity = capacity
		return &changed
	}
	whole := func(capacity int64) (*format.Answer, error) { return s.Solve(ctx, at(capacity), above) }
	if len(capacities) < 2 || above != nil || cmp.Or(instance.Goal, format.AtMost) != format.AtMost || instance.HasConditions() ||
		!instance.IsPlain() || slices.ContainsFunc(instance.Weight, func(w int64) bool { return w < 0 }) {
		return whole
	}
	origin, widest, err := s.Sort(ctx, at(slices.Max(capacities)))
	return func(capacity int64) (*format.Answer, error) {
		if err != nil || capacity < 0 { // the totals may be too large for the largest capacity only
			return whole(capacity)
		}
		sorted, items := narrowed(widest, capacity/origin.Divisor)
		solved, err := s.Search(ctx, sorted)
		if err != nil {
			return nil, err
		}
		solved.Solution = widened(solved.Solution, sorted, items, widest)
		answer, err := origin.Answer(solved)
		if err == nil {
			answer.Capacity = capacity
		}
		return answer, err
	}
}

// narrowed returns a sorted record for a smaller capacity, and the item that each of its own was.
func narrowed(widest *format.Sorted, capacity int64) (sorted *format.Sorted, items []int32) {
	n := widest.Len()
	sorted = &format.Sorted{Name: widest.Name, Axis: widest.Axis, Capacity: capacity,
		Items: format.Items{Profit: make([]int64, 0, n), Weight: make([]int64, 0, n), Count: make([]int64, 0, n)}}
	items = make([]int32, 0, n)
	room := capacity
	for i, weight := range widest.Weight {
		count := exact.Fitting(widest.Count[i], weight, capacity)
		if count == 0 {
			continue
		}
		if sorted.Break == sorted.Len() { // all the items before it fit
			if sorted.Taken = exact.Fitting(count, weight, room); sorted.Taken == count {
				sorted.Break, sorted.Taken, room = sorted.Break+1, 0, room-count*weight
			}
		}
		sorted.Profit, sorted.Weight = append(sorted.Profit, widest.Profit[i]), append(sorted.Weight, weight)
		sorted.Count, items = append(sorted.Count, count), append(items, int32(i))
	}
	return sorted, items
}

// widened states a selection of a narrowed record in the items of the widest.
func widened(x format.Selection, sorted *format.Sorted, items []int32, widest *format.Sorted) format.Selection {
	count := make([]int64, widest.Len())
	wide := format.Selection{Profit: x.Profit, Weight: x.Weight}
	for i, item := range items[:x.Prefix] {
		count[item], wide.Prefix = sorted.Count[i], int(item)+1
	}
	for k, i := range x.Item {
		count[items[i]] = x.Count[k]
	}
	for i, copies := range count {
		if i < wide.Prefix && copies != widest.Count[i] || i >= wide.Prefix && copies != 0 {
			wide.Item, wide.Count = append(wide.Item, int64(i)), append(wide.Count, copies)
		}
	}
	return wide
}

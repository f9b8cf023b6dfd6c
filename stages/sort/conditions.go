package sort

// An instance with conditions becomes one without in these steps.
//
//  1. The required copies are taken. They leave the counts, the capacity and the
//     limit on the number of copies.
//  2. If every optimum keeps that limit anyway, it is left out (kept.go).
//  3. Otherwise the counts are cut to what the limit allows or an optimum needs, which
//     makes the number of copies that fit finite. The rows are then lifted (lift.go),
//     and the items that tie at the break are arranged (arrange.go).
//
// A lift adds to every number, and may pass 63 bits where the input does not. The limit is then
// stated as it is, in the record for groups (groups.go). If the totals pass the 59 bits of that
// record too, the limit is left out all the same. That is a relaxation, and package stages
// searches on from the rows if its optimum breaks the limit.

import (
	"context"
	"errors"
	"math"
	"slices"

	"knapipe/format"
	"knapipe/format/pages"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/relax"
)

// A rest is what the required copies leave of an instance.
type rest struct {
	format.Instance       // without conditions
	fewest, most    int64 // copies; most is math.MaxInt64 for no limit
}

// runWithConditions is run for a valid instance of so many copies that has conditions.
func (s sorter) runWithConditions(ctx context.Context, instance *format.Instance, copies int64, axis format.Axis) (*format.Origin, *format.Sorted, error) {
	r, err := takeRequired(instance)
	if err != nil {
		return nil, nil, err
	}
	origin, sorted := s.runWithoutLimit(ctx, r, axis)
	if origin == nil {
		origin, sorted, err = s.runWithLimit(ctx, r, axis)
	}
	if errors.Is(err, errLiftTooLarge) {
		if origin, sorted, err = s.runWithGroups(ctx, instance, copies, axis); err == nil {
			origin.Untransformed = true
			return origin, sorted, nil
		}
		origin, sorted, err = s.runWithoutConditions(ctx, &format.Origin{Instance: r.Instance, Relaxed: true, Unenforced: true}, copies, axis)
	}
	if err != nil {
		return nil, nil, err
	}
	sorted.History[0] = step("input", instance.Len(), copies)
	counts := origin.Count
	origin.Instance = *instance
	origin.Count, err = withRequired(instance, counts)
	origin.Stated = statedCounts(instance, origin.Count)
	return origin, sorted, err
}

// runWithLimit sorts the rest, lifted if need be. Of the origin's Instance, only Count is the rest's.
func (s sorter) runWithLimit(ctx context.Context, r *rest, axis format.Axis) (*format.Origin, *format.Sorted, error) {
	r.ownCounts()
	l, feasible, err := r.enforceLimits(ctx)
	if err != nil {
		return nil, nil, err
	}
	inner := &r.Instance
	switch {
	case !feasible:
		inner = &format.Instance{Name: r.Name, Capacity: -1, Items: makeItems(r.Len(), true)}
	case l != nil:
		inner = l.instance(r.Name)
	}
	origin, sorted, err := s.run(ctx, inner, axis)
	switch {
	case err != nil:
		return nil, nil, err
	case !feasible:
		for row, count := range r.Count {
			origin.Count[row] = max(count, 0) // as for any infeasible origin
		}
	case l != nil:
		arrangeTies(sorted, origin.Item, l.Copies)
		sorted.Pieces = append(sorted.Pieces, format.Piece{Stage: "sort", Kind: "step", Name: "lift", Work: l.rows.work()})
		l.Filler, origin.Count = origin.Item[r.Len()], r.Count
		origin.Item, origin.Lift, origin.Relaxed = origin.Item[:r.Len()], new(l.Lift), l.relaxed
		if l.limitMayNotBind() {
			sorted.Counted = &format.Counted{Lift: l.Lift, Divisor: origin.Divisor, Exact: l.draft.exact()}
		}
	}
	return origin, sorted, nil
}

// statedCounts returns the instance's counts, or nil if they equal those that its origin has kept.
func statedCounts(instance *format.Instance, kept []int64) []int64 {
	stated := instance.Count
	if stated == nil && kept != nil {
		stated = slices.Repeat([]int64{1}, len(kept))
	}
	if len(kept) == 0 || &stated[0] == &kept[0] || slices.Equal(stated, kept) {
		return nil
	}
	return stated
}

func takeRequired(instance *format.Instance) (*rest, error) {
	r := &rest{Instance: *instance, most: math.MaxInt64}
	if r.Required != nil {
		r.ownCounts()
	}
	r.Required, r.Chosen = nil, nil
	var profit, weight exact.Int
	for row, copies := range instance.Required {
		profit, weight = profit.Add(exact.Mul(r.Profit[row], copies)), weight.Add(exact.Mul(r.Weight[row], copies))
		if !fits(profit) || !fits(weight) {
			return nil, tooLarge("the required copies are too large: with %s their total passes 63 bits", describe(instance, row))
		}
		if r.Count[row] != format.Unlimited {
			r.Count[row] -= copies
		}
	}
	capacity := exact.Of(r.Capacity).Sub(weight)
	if !fits(capacity) {
		return nil, tooLarge("the capacity is too large: beside the required copies it passes 63 bits")
	}
	r.Capacity = capacity.Clamp()
	if chosen := instance.Chosen; chosen != nil {
		taken := exact.SumSat(instance.Required)
		r.fewest = max(0, chosen.Min-taken)
		if chosen.Max != format.Unlimited {
			r.most = chosen.Max - taken
		}
	}
	return r, nil
}

// ownCounts gives the rest a column of counts that it may change.
func (r *rest) ownCounts() {
	if r.Count = slices.Clone(r.Count); r.Count == nil {
		r.Count = slices.Repeat([]int64{1}, r.Len())
	}
}

// withRequired returns the origin's counts, given those of the rest.
func withRequired(instance *format.Instance, counts []int64) ([]int64, error) {
	for row, copies := range instance.Required {
		if counts[row] > math.MaxInt64-copies {
			return nil, tooLarge("%s is too large: the number of its copies passes 63 bits", describe(instance, row))
		}
		counts[row] += copies
	}
	if instance.Count == nil && !slices.Contains(counts, 0) {
		counts = nil
	}
	return counts, nil
}

// enforceLimits cuts the counts, and returns the lift that keeps a selection
// within the limits, or nil if none that fits can leave them.
func (r *rest) enforceLimits(ctx context.Context) (l *lift, feasible bool, err error) {
	if r.most < r.fewest {
		return nil, false, nil
	}
	if r.fewest == 0 && saturated(r.most) {
		return nil, true, nil
	}
	d := newDraft(&format.Origin{Instance: r.Instance})
	if err := d.checkMagnitudes(); err != nil {
		return nil, false, err
	}
	for row := range r.Count {
		if !saturated(r.most) {
			r.Count[row] = min(d.count(row), r.most)
		}
	}
	reach := reachOf(d.Items, d.sign)
	if !reach.meets(d.capacity(), d.exact()) {
		return nil, false, nil
	}
	if saturated(r.most) {
		if err := d.limitCountsAbove(r.fewest, reach); err != nil {
			return nil, false, err
		}
	}
	fitting := d.mostThatFit()
	switch {
	case fitting < r.fewest:
		return nil, false, nil
	case r.fewest == 0 && fitting <= r.most:
		return nil, true, nil
	}
	copies := min(fitting, r.most)
	for row := range r.Count {
		r.Count[row] = min(d.count(row), copies)
	}
	return newLift(ctx, d, copies, copies-r.fewest)
}

// limitCountsAbove is limitCounts for a selection of at least so many copies.
//
// Set that many copies of an optimum aside. The others are an optimum, in any
// number, for a capacity that is lower by at most fewest·Δ. So the limits for that
// capacity hold for them, and they need no weightless copy without profit.
func (d draft) limitCountsAbove(fewest int64, reach reach) error {
	lowered := *d.Origin
	lowered.Count = slices.Clone(d.Count)
	capacity := exact.Of(d.capacity()).Sub(exact.Mul(fewest, reach.heaviest))
	if !fits(capacity) {
		return nil // the counts stay, and the lift judges their size
	}
	lowered.Capacity = d.sign * capacity.Clamp()
	others := newDraft(&lowered)
	if err := others.limitCounts(reach); err != nil {
		return err
	}
	for row := range d.Count {
		if d.weight(row) == 0 && d.profit(row) <= 0 {
			d.Count[row] = min(d.count(row), fewest)
		} else if !others.unlimited(row) {
			d.Count[row] = min(d.count(row), exact.AddSat(others.count(row), fewest))
		}
	}
	return nil
}

// mostThatFit returns the most copies that fit together, which are the lightest. It saturates,
// and counts them all if the room passes 63 bits. All the negative weight must leave room for nothing at least.
func (d draft) mostThatFit() (copies int64) {
	// Ranked by lightness, with each unit of weight as a copy, the room ends at some weight.
	room, units := exact.Of(d.capacity()), pages.Make[relax.Rank](d.Len())[:0]
	for row := range d.Weight {
		if weight, count := d.weight(row), d.count(row); weight > 0 {
			units = append(units, relax.Rank{Key: exact.Of(-weight), Count: exact.MulSat(weight, count)})
		} else if copies = addCounts(copies, count); !saturated(copies) {
			room = room.Sub(exact.Mul(weight, count))
		}
	}
	edge, left := int64(math.MaxInt64), int64(math.MaxInt64)
	if len(units) > 0 && room.Fits() && !saturated(copies) {
		last, tied := relax.Threshold(units, room.Clamp())
		edge, left = -last.Clamp(), tied/-last.Clamp()
	}
	for row := range d.Weight {
		if weight, count := d.weight(row), d.count(row); weight == edge {
			copies, left = addCounts(copies, min(count, left)), left-min(count, left)
		} else if 0 < weight && weight < edge {
			copies = addCounts(copies, count)
		}
	}
	return copies
}

// ranking returns the rows that have copies, read for the greatest profit, with room for one more.
func (d draft) ranking() ranking {
	rows := pages.Make[entry](d.Len() + 1)[:0]
	for row := range d.Weight {
		if count := d.count(row); count > 0 {
			rows = append(rows, entry{d.profit(row), d.weight(row), count})
		}
	}
	return rows
}

// Package sort is the first stage. It turns an instance as its author states it into a Sorted
// record, and an Origin that leads from a solution back to the rows.
//
// The paper solves one problem: the greatest profit within a capacity, with positive numbers. We call
// that a plain problem. Most other instances are transformed into one, exactly, and each file opens
// with the proof of its step:
//
//	conditions.go            required copies, and a limit on the number of copies
//	kept.go, lift.go         such a limit is left out, or becomes part of the capacity
//	normalise.go, limit.go   covers, negative numbers and unlimited counts
//	bonus.go                 an exact fill
//	order.go, prefix.go      the order by ratio, and the prefix solution
//
// An instance with groups or further limits keeps its limits, and gets a price for each (groups.go).
//
// Sums and products are exact. The stage refuses an instance if one of these passes 63 bits: the total
// weight or profit of the rows that are taken to begin with, the capacity beside those rows unless all
// the items fit in it, or the fractional optimum.
package sort

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"knapipe/format"
	"knapipe/stages/internal/inprocess"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/scratch"
	costs "knapipe/stages/internal/tuning"
)

// Options adjusts Run. The zero value is the default.
type Options struct {
	// Axis is the record's axis. If it is empty, Run picks the profit axis
	// where the largest profit is below the largest weight.
	Axis format.Axis
	// Threads limits the goroutines, and 0 means one a core. The records are
	// the same for any number.
	Threads int
}

// Run returns the instance in normal form, and the way back. The Origin shares
// columns with the instance, which Run does not change.
//
// An error wraps format.ErrInvalid, format.ErrTooLarge or format.ErrEndless, or
// is the context's. An infeasible instance is not an error.
func Run(ctx context.Context, instance *format.Instance, options Options) (*format.Origin, *format.Sorted, error) {
	shared, ctx := inprocess.Of(ctx)
	s := newSorter(options.Threads, tuned)
	s.arena = shared.Memory()

	// The paper's steps, the order by ratio and the prefix solution, stand in sort below.
	origin, sorted, err := s.run(ctx, instance, options.Axis)
	if errors.Is(err, format.ErrTooLarge) && max(instance.ProfitDecimals, instance.WeightDecimals) > 0 {
		err = fmt.Errorf("%w, decimals included; --decimals K rounds to fewer", err)
	}
	if errors.Is(err, format.ErrEndless) && instance.Goal == format.Exact { // only a search could tell
		err = fmt.Errorf("%w, if any selection fills the capacity at all", err)
	}
	if err == nil && shared == nil && sorted.Groups == nil {
		openAccount(sorted, instance.Len())
	}
	return origin, sorted, err
}

// run takes an instance through the transformations that it needs. Those that end in a plain problem lead to sort.
func (s sorter) run(ctx context.Context, instance *format.Instance, axis format.Axis) (*format.Origin, *format.Sorted, error) {
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	copies, err := validate(instance, axis)
	switch {
	case err != nil:
		return nil, nil, err
	case !instance.IsPlain():
		return s.runWithGroups(ctx, instance, copies, axis)
	case instance.HasConditions():
		return s.runWithConditions(ctx, instance, copies, axis)
	}
	return s.runWithoutConditions(ctx, &format.Origin{Instance: *instance}, copies, axis)
}

// runWithoutConditions completes a copy of an origin, whose instance has so many copies and no conditions.
// Where the bonus for an exact fill makes the profits too large, it tries a smaller one.
func (s sorter) runWithoutConditions(ctx context.Context, start *format.Origin, copies int64, axis format.Axis) (*format.Origin, *format.Sorted, error) {
	for size := provenBonus; ; size++ {
		origin := scratch.New[format.Origin](s.arena)
		*origin = *start
		origin.Divisor, origin.Relaxed = 1, start.Relaxed || size != provenBonus
		sorted, err := s.sort(ctx, origin, size, copies, axis)
		if err == nil {
			return origin, sorted, nil
		} else if size == noBonus || origin.Goal != format.Exact || !errors.Is(err, format.ErrTooLarge) {
			return nil, nil, err
		}
	}
}

// sort makes the Sorted record, and fills in the origin.
func (s sorter) sort(ctx context.Context, origin *format.Origin, size bonusSize, copies int64, axis format.Axis) (_ *format.Sorted, err error) {
	instance := &origin.Instance
	history := append(scratch.New[[2]format.Step](s.arena)[:0], step("input", instance.Len(), copies))

	// Our addition: any goal and any signs become a plain problem.
	plain := problem{Items: instance.Items, capacity: instance.Capacity}
	if !s.isPlain(instance) {
		plain, err = normalise(origin, size)
		if err != nil {
			return nil, err
		}
		if plain.Len() < instance.Len() {
			history = append(history, ledger.Left("sort", "decided", plain.Items))
		}
	}

	// The paper takes the items by falling profit per weight. Identical rows become one item.
	var itemOf []int32
	plain.Items, itemOf, err = s.order(ctx, plain.Items)
	if err != nil {
		return nil, err
	}
	if origin.Item == nil {
		origin.Item = itemOf
	} else {
		follow(origin.Item, itemOf)
	}

	// Every selection weighs a multiple of the weights' gcd, and has no more copies of an item than fit.
	if origin.Goal != format.Exact { // whose weights were divided before they got their bonus
		origin.Divisor = plain.divide()
	}
	narrower := s.clampCounts(plain)

	// The paper's maximal prefix solution g takes the copies in that order, until one does not fit.
	sorted, err := plain.record(s.arena, origin, cmp.Or(axis, narrower))
	if err != nil {
		return nil, err
	}
	sorted.History = append(history, ledger.Left("sort", "merged", sorted.Items))
	return sorted, nil
}

// A problem is a plain instance: it asks for the greatest profit within the
// capacity, all numbers are positive, and a copy of any item fits.
type problem struct {
	format.Items // Count may be nil
	capacity     int64
	startProfit  int64 // of the rows that are taken to begin with, times s
}

// openAccount books the stage's work, and starts the trace at the prefix solution and the fractional bound.
func openAccount(sorted *format.Sorted, rows int) {
	account := ledger.Open("sort", sorted.Pieces, sorted.Trace)
	account.Charge(ledger.Step("order"), costs.RecordWork+int64(rows)*costs.RowWork+int64(sorted.Len())*costs.OrderWork, 0)
	prefix, fractional := markPrefix(sorted)
	account.Note(prefix.Clamp(), fractional.Clamp(), ledger.Piece{})
	sorted.Pieces, sorted.Trace = account.Entries()
}

func step(rule string, items int, copies int64) format.Step {
	return format.Step{Stage: "sort", Rule: rule, Items: int64(items), Copies: copies}
}

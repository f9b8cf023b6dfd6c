// Package sort is the first stage: it turns an instance as its author states it
// into a Sorted record, and an Origin that leads from a solution back to the rows.
//
// It works in three steps. An instance that is not plain is transformed into
// one that is (conditions.go, then normalise.go). Its rows are ordered by ratio and merged
// (order.go). Then the weights are divided by their gcd, the counts are clamped
// and the prefix solution is marked (prefix.go). Every step is exact, and
// docs/transformations.md collects the proofs.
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
	origin, sorted, err := s.run(ctx, instance, options.Axis)
	if errors.Is(err, format.ErrTooLarge) && max(instance.ProfitDecimals, instance.WeightDecimals) > 0 {
		err = fmt.Errorf("%w, decimals included; --decimals K rounds to fewer", err)
	}
	if err == nil && shared == nil && sorted.Groups == nil {
		openAccount(sorted, instance.Len())
	}
	return origin, sorted, err
}

// openAccount books the stage's work, and starts the trace at the prefix solution and the fractional bound.
func openAccount(sorted *format.Sorted, rows int) {
	account := ledger.Open("sort", sorted.Pieces, sorted.Trace)
	account.Charge(ledger.Step("order"), costs.RecordWork+int64(rows)*costs.RowWork+int64(sorted.Len())*costs.OrderWork, 0)
	prefix, fractional := markPrefix(sorted)
	account.Note(prefix.Clamp(), fractional.Clamp(), ledger.Piece{})
	sorted.Pieces, sorted.Trace = account.Entries()
}

// A problem is a plain instance: it asks for the greatest profit within the
// capacity, all numbers are positive, and a copy of any item fits.
type problem struct {
	format.Items // Count may be nil
	capacity     int64
	startProfit  int64 // of the rows that are taken to begin with, times s
}

func (s sorter) run(ctx context.Context, instance *format.Instance, axis format.Axis) (*format.Origin, *format.Sorted, error) {
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	copies, err := validate(instance, axis)
	if err != nil {
		return nil, nil, err
	}
	if !instance.IsPlain() {
		return s.runWithGroups(ctx, instance, copies, axis)
	}
	if instance.HasConditions() {
		origin, sorted, err := s.runWithConditions(ctx, instance, axis)
		if err == nil {
			sorted.History[0] = step("input", instance.Len(), copies)
		}
		return origin, sorted, err
	}
	origin := scratch.New[format.Origin](s.arena)
	origin.Instance, origin.Divisor = *instance, 1
	sorted, err := s.sort(ctx, origin, copies, axis)
	if instance.Goal == format.Exact && errors.Is(err, format.ErrTooLarge) { // a smaller bonus may fit
		origin = &format.Origin{Instance: *instance, Divisor: 1, Relaxed: true}
		sorted, err = s.sort(ctx, origin, copies, axis)
	}
	if err != nil {
		return nil, nil, err
	}
	return origin, sorted, nil
}

// sort fills in the origin of a valid instance of so many copies, without conditions.
func (s sorter) sort(ctx context.Context, origin *format.Origin, copies int64, axis format.Axis) (_ *format.Sorted, err error) {
	instance := &origin.Instance
	history := append(scratch.New[[2]format.Step](s.arena)[:0], step("input", instance.Len(), copies))
	plain := problem{Items: instance.Items, capacity: instance.Capacity}
	if !s.isPlain(instance) {
		plain, err = normalise(origin)
		if err != nil {
			return nil, err
		}
		if plain.Len() < instance.Len() {
			history = append(history, ledger.Left("sort", "decided", plain.Items))
		}
	}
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
	origin.Divisor *= plain.divide()
	narrower := s.clampCounts(plain)
	sorted, err := plain.record(s.arena, origin, cmp.Or(axis, narrower))
	if err != nil {
		return nil, err
	}
	history = append(history, ledger.Left("sort", "merged", sorted.Items))
	sorted.History = history
	return sorted, nil
}

func step(rule string, items int, copies int64) format.Step {
	return format.Step{Stage: "sort", Rule: rule, Items: int64(items), Copies: copies}
}

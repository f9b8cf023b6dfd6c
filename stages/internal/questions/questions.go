// Package questions answers what one pass through the stages does not: the next
// best selections, each row's margin, the nearest weight, the fewest copies, a
// range of capacities, and the limit that stands in the way.
//
// Each question is put as further knapsack instances, most of them small. The
// package is handed the stages as functions, and knows nothing of how they work.
package questions

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"knapipe/format"
)

// ErrMemoryLimit ends a question whose next step takes more memory than is allowed.
var ErrMemoryLimit = errors.New("memory limit")

// A Solver is the stages, with their options.
type Solver struct {
	// Solve answers an instance. If above is not nil, only a better profit counts.
	Solve func(ctx context.Context, instance *format.Instance, above *int64) (*format.Answer, error)
	// Pass takes an instance through the four stages once.
	Pass func(context.Context, *format.Instance) (Pass, error)
	// Sort is the first stage, and Search the other three.
	Sort   func(context.Context, *format.Instance) (*format.Origin, *format.Sorted, error)
	Search func(context.Context, *format.Sorted) (*format.Solved, error)
	Memory int64 // the most bytes for tables
}

// A Pass is what one pass through the stages gives.
type Pass struct {
	Origin *format.Origin
	Solved *format.Solved
	Answer *format.Answer
}

// none is less than the value of any selection. A value is a profit times the goal's sign, so more is always better.
const none = math.MinInt64

// solve returns the optimum if its value is at least floor, and else nil. If the
// search is stopped, it returns why, with the best such selection so far, if any.
func (s Solver) solve(ctx context.Context, instance *format.Instance, floor int64) (*format.Answer, error) {
	var above *int64
	if floor > none+1 {
		above = new(instance.Goal.Sign() * (floor - 1))
	}
	answer, err := s.Solve(ctx, instance, above)
	if err != nil {
		return nil, cmp.Or(context.Cause(ctx), err)
	}
	err = whyUnproven(ctx, answer)
	if answer.Status == format.Infeasible || answer.Status == format.Unknown {
		return nil, err
	}
	return answer, err
}

// whyUnproven returns what stopped the search for an answer, or nil if it is proven.
func whyUnproven(ctx context.Context, answer *format.Answer) error {
	if answer.Status.IsProven() {
		return nil
	}
	return cmp.Or(context.Cause(ctx), ErrMemoryLimit)
}

// A span is the counts that a row or a set of rows may have. Its most is
// math.MaxInt64 for no limit.
type span struct{ least, most int64 }

func spanOf(instance *format.Instance, row int) span {
	least, most := instance.Span(row)
	return span{least, most}
}

// limitOf returns the span of a limit on copies, which may be nil.
func limitOf(limit *format.Range) span {
	if limit == nil {
		return span{0, math.MaxInt64}
	}
	return span{limit.Min, limit.Max & math.MaxInt64}
}

func (s span) holds(count int64) bool { return s.least <= count && count <= s.most }

// beside returns the limit that is left beside so many copies, which are no more
// than its most.
func (s span) beside(copies int64) format.Range {
	if s.most == math.MaxInt64 {
		return format.Range{Min: max(0, s.least-copies), Max: format.Unlimited}
	}
	return format.Range{Min: max(0, s.least-copies), Max: s.most - copies}
}

// isStop reports whether an error is that of a limit or of the context's end.
func isStop(ctx context.Context, err error) bool {
	return errors.Is(err, ErrMemoryLimit) || ctx.Err() != nil && errors.Is(err, context.Cause(ctx))
}

// Clone returns a copy of an answer, with which a caller may do as it likes.
func Clone(answer *format.Answer) *format.Answer {
	clone := *answer
	clone.Count = slices.Clone(answer.Count)
	return &clone
}

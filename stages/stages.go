// Package stages solves 0/1, bounded and unbounded knapsack problems exactly.
//
// [Solve] does it in one call. It runs the four stages of the pipeline
//
//	kn-sort | kn-reduce | kn-partition | kn-combine
//
// in one process. Each stage is a subpackage with one function, Run, from record
// to record, so a program can also call them in turn, look at what passes between
// them, or put a function of its own in the place of one. Package
// [knapipe/format] states what each record promises.
//
// [Best] and [Optima] go on from the optimum to the next best selections.
//
// All functions are safe for concurrent use, do no I/O and change nothing that
// they are given.
package stages

import (
	"context"

	"knapipe/format"
	"knapipe/stages/combine"
	"knapipe/stages/partition"
	"knapipe/stages/reduce"
	"knapipe/stages/sort"
)

// Options holds each stage's options. The zero value is the tuned default.
type Options struct {
	Sort      sort.Options
	Reduce    reduce.Options
	Partition partition.Options
	Combine   combine.Options
}

// Solve returns the best selection of the instance's items.
//
// The answer's status is Optimal or Infeasible once that is proven. If the
// context ends or the memory limit is reached during the search, it is Feasible,
// with the best selection so far and a proven bound, or Unknown if there is none
// yet. None of these is an error.
//
// An error wraps [format.ErrInvalid], [format.ErrTooLarge] or
// [format.ErrEndless], or is that of a context that ended before the search
// began. Tell them apart with errors.Is.
func Solve(ctx context.Context, instance *format.Instance, options Options) (*format.Answer, error) {
	first, err := runStages(ctx, instance, options)
	if err != nil {
		return nil, err
	}
	return first.settle(ctx, options)
}

// An outcome is what one pass through the stages gives.
type outcome struct {
	origin *format.Origin
	sorted *format.Sorted
	solved *format.Solved
	answer *format.Answer
}

func runStages(ctx context.Context, instance *format.Instance, options Options) (o outcome, err error) {
	o.origin, o.sorted, err = sort.Run(ctx, instance, options.Sort)
	if err != nil {
		return o, err
	}
	reduced, err := reduce.Run(ctx, o.sorted, options.Reduce)
	if err != nil {
		return o, err
	}
	partitioned, err := partition.Run(ctx, reduced, options.Partition)
	if err != nil {
		return o, err
	}
	o.solved, err = combine.Run(ctx, partitioned, options.Combine)
	if err != nil {
		return o, err
	}
	o.answer, err = o.origin.Answer(o.solved)
	return o, err
}

func isProven(answer *format.Answer) bool {
	return answer.Status == format.Optimal || answer.Status == format.Infeasible
}

// sign is −1 if the goal asks for the least profit, and else 1. A profit times
// the sign is called a value, and more is always better.
func sign(goal format.Goal) int64 {
	if goal == format.AtLeast {
		return -1
	}
	return 1
}

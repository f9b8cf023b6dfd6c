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
// Solve may be called in a loop. It reuses its memory from call to call, validates no record that
// it has made itself, and does not prove again what the search of the reduce stage has proven.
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

	// Above, unless nil, is a profit to beat: Solve counts only the selections with a greater one, or
	// with a smaller one if the goal is AtLeast. If there is none, the answer is Infeasible. The bounds
	// work against it from the start, so that answer often takes no search.
	Above *int64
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
	job := Job{Options: options}
	if err := job.run(ctx, instance); err != nil {
		return nil, err
	}
	return job.Answer(ctx)
}

package stages

import (
	"cmp"
	"context"
	"iter"

	"knapipe/format"
	"knapipe/stages/internal/inprocess"
	"knapipe/stages/internal/questions"
	"knapipe/stages/sort"
)

// ErrMemoryLimit ends a question whose next step takes more memory than the options allow.
var ErrMemoryLimit = questions.ErrMemoryLimit

// Best yields the instance's selections from the best down, each once, for as long
// as the caller goes on or any are left. Two selections differ if some row's count
// does. Each answer has its Rank, and those as good as the first are Optimal. With
// Options.Above, the list ends after the last that beats it.
//
// The first answer or error is that of [Solve], and nothing follows one that is not
// Optimal. If the search for a later one is stopped, the last pair has no answer,
// and the context's cause or [ErrMemoryLimit] as its error.
func Best(ctx context.Context, instance *format.Instance, options Options) iter.Seq2[*format.Answer, error] {
	return ranked(ctx, instance, options, false)
}

// Optima is [Best], but ends after the last optimal selection. It is quicker than
// waiting for Best's first that is not.
func Optima(ctx context.Context, instance *format.Instance, options Options) iter.Seq2[*format.Answer, error] {
	return ranked(ctx, instance, options, true)
}

func ranked(ctx context.Context, instance *format.Instance, options Options, onlyOptima bool) iter.Seq2[*format.Answer, error] {
	return func(yield func(*format.Answer, error) bool) {
		optimum, err := Solve(ctx, instance, options)
		if err != nil {
			yield(nil, err)
			return
		}
		optimum.Rank = 1
		if yield(questions.Clone(optimum), nil) && optimum.Status == format.Optimal {
			options.solver().After(ctx, instance, optimum, options.Above, onlyOptima)(yield)
		}
	}
}

// Capacities yields what [Solve] answers at each of the capacities, in their order. A
// plain instance is sorted only once. An error ends the list, as the context's cause
// does once the context has ended.
func Capacities(ctx context.Context, instance *format.Instance, capacities []int64, options Options) iter.Seq2[*format.Answer, error] {
	return options.solver().Capacities(ctx, instance, capacities, options.Above)
}

// Nearest yields the selections of an instance with the goal Exact that weigh within a
// tolerance of the capacity. They come by their distance from it, the lighter first, and
// then from the best profit down. So the first is the answer, and it is Infeasible if
// there is none. Those that equal it in weight and profit are Optimal. Options.Above has no effect.
//
// If a search is stopped, the last pair has an error that wraps the context's cause or
// [ErrMemoryLimit]. The first answer may then be Feasible or Unknown.
func Nearest(ctx context.Context, instance *format.Instance, tolerance int64, options Options) iter.Seq2[*format.Answer, error] {
	return options.solver().Nearest(ctx, instance, tolerance)
}

// Fewest takes an instance's Optimal answer, and returns one that is as good and has the
// fewest copies. If the search is stopped, it returns the one with the fewest so far, and
// an error that wraps the context's cause or [ErrMemoryLimit].
func Fewest(ctx context.Context, instance *format.Instance, optimum *format.Answer, options Options) (*format.Answer, error) {
	return options.solver().Fewest(ctx, instance, optimum)
}

// Margins takes an instance's Optimal answer, and returns for each item what it costs to
// decide it the other way. If the search is stopped, some margins are Unknown, and the
// error is the context's cause or [ErrMemoryLimit].
func Margins(ctx context.Context, instance *format.Instance, optimum *format.Answer, options Options) ([]format.Margin, error) {
	return options.solver().Margins(ctx, instance, optimum)
}

// UnmetQuota takes an instance that is Infeasible, and says in a sentence which quota or further
// limit is the cause: its rows cannot reach it, or too many are required, or there is a selection
// without it. It returns "" if no one alone is, or if the context ends first.
func UnmetQuota(ctx context.Context, instance *format.Instance, options Options) string {
	if options.Above != nil { // then it may be that selections keep every limit, and only fall short of that profit
		free := *instance
		free.Profit, options.Above = make([]int64, instance.Len()), nil
		if answer, err := Solve(ctx, &free, options); err != nil || answer.Status != format.Infeasible {
			return ""
		}
	}
	return options.solver().Culprit(ctx, instance)
}

// solver returns the stages for the instances that a question makes. Each has units
// of its own, so their progress would mean nothing to the caller.
func (options Options) solver() questions.Solver {
	const defaultMemoryLimit = 4 << 30
	options.Combine.Progress, options.Above = nil, nil
	return questions.Solver{
		Memory: cmp.Or(max(0, options.Combine.MemoryLimit), defaultMemoryLimit),
		Solve: func(ctx context.Context, instance *format.Instance, above *int64) (*format.Answer, error) {
			options := options
			options.Above = above
			return Solve(ctx, instance, options)
		},
		Pass: func(ctx context.Context, instance *format.Instance) (questions.Pass, error) {
			job := Job{Options: options, Recorded: true}
			if err := job.run(ctx, instance); err != nil {
				return questions.Pass{}, err
			}
			answer, err := job.Origin.Answer(job.Solved)
			return questions.Pass{Origin: job.Origin, Solved: job.Solved, Answer: answer}, err
		},
		Sort: func(ctx context.Context, instance *format.Instance) (*format.Origin, *format.Sorted, error) {
			return sort.Run(ctx, instance, options.Sort)
		},
		Search: func(ctx context.Context, sorted *format.Sorted) (*format.Solved, error) {
			job := Job{Options: options, Sorted: sorted, shared: &inprocess.Solve{Floor: inprocess.NoFloor}}
			err := job.finish(ctx)
			return job.Solved, err
		},
	}
}

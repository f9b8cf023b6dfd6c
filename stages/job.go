package stages

import (
	"cmp"
	"context"

	"knapipe/format"
	"knapipe/stages/bound"
	"knapipe/stages/combine"
	"knapipe/stages/internal/inprocess"
	"knapipe/stages/internal/questions"
	"knapipe/stages/internal/scratch"
	"knapipe/stages/method"
	"knapipe/stages/partition"
	"knapipe/stages/reduce"
	"knapipe/stages/sort"
)

// A Job is [Solve] step by step, for a program that shares time, threads and memory among many
// instances, or has the records of earlier stages. Its steps are Sort, Reduce, Search and Answer, in
// that order. Each reads the Options as they then are, and fills in its records.
type Job struct {
	Options
	// Recorded asks for the records as the pipe would have them. Without it, a job is several times
	// as quick on a small instance, but its records serve only the next step, and may be left out.
	Recorded bool

	Origin      *format.Origin
	Sorted      *format.Sorted
	Partitioned *format.Partitioned
	Solved      *format.Solved

	shared *inprocess.Solve
}

// Sort runs the first stage.
func (j *Job) Sort(ctx context.Context, instance *format.Instance) (err error) {
	if !j.Recorded {
		arena := scratch.BorrowAlone()
		j.shared = scratch.New[inprocess.Solve](arena)
		j.shared.Arena, j.shared.Floor = arena, inprocess.NoFloor
	}
	j.Origin, j.Sorted, err = sort.Run(j.within(ctx), instance, j.Options.Sort)
	if err == nil && j.Above != nil && j.shared != nil {
		j.shared.Floor = inprocess.Floor(j.Origin, j.Sorted, *j.Above)
	}
	return err
}

// Reduce runs the two middle stages. If they come to a proof, it may set Solved at once.
func (j *Job) Reduce(ctx context.Context) error {
	if j.shared != nil {
		j.shared.MayEnd = j.isBuiltIn()
	}
	reduced, err := reduce.Run(j.within(ctx), j.Sorted, j.Options.Reduce)
	switch {
	case err != nil:
	case reduced == nil:
		j.Solved = &j.shared.Solved
	default:
		j.Partitioned, err = partition.Run(j.within(ctx), reduced, j.Partition)
	}
	return err
}

// Search runs the last stage, if there is a Partitioned record. It may be called again with more
// memory, and then keeps the better solution and the better bound.
func (j *Job) Search(ctx context.Context) error {
	if j.Partitioned == nil {
		return nil
	}
	solved, err := combine.Run(j.within(ctx), j.Partitioned, j.Combine)
	if err == nil {
		j.Solved = better(j.Solved, solved)
	}
	return err
}

// Answer states the Solved record in the input's terms. Where the sorted record was only a relaxation
// and its optimum is no answer, it searches on. A job that is not Recorded then gives up its records.
func (j *Job) Answer(ctx context.Context) (*format.Answer, error) {
	defer j.release()
	answer, err := j.Origin.Answer(j.Solved)
	if pass := (questions.Pass{Origin: j.Origin, Solved: j.Solved, Answer: answer}); err == nil && pass.IsUndecided() {
		answer, err = j.solver().Settle(ctx, pass)
	}
	if err == nil && j.Above != nil {
		keepAbove(answer, *j.Above)
	}
	return answer, err
}

// run takes an instance through the four stages.
func (j *Job) run(ctx context.Context, instance *format.Instance) error {
	if err := j.Sort(ctx, instance); err != nil {
		return err
	}
	return j.finish(ctx)
}

func (j *Job) finish(ctx context.Context) error {
	if err := j.Reduce(ctx); err != nil {
		return err
	}
	return j.Search(ctx)
}

// within returns the context for a stage.
func (j *Job) within(ctx context.Context) context.Context {
	if j.shared == nil {
		return ctx
	}
	j.shared.Context = ctx
	return j.shared
}

// release lets a later job reuse the memory that the records lie in.
func (j *Job) release() {
	if j.shared != nil {
		j.shared.Arena.Release()
		*j = Job{Options: j.Options}
	}
}

// isBuiltIn reports whether all that would follow the search of the reduce stage is the default.
func (options *Options) isBuiltIn() bool {
	last := &options.Combine
	return options.Reduce.Bounds == bound.Set{} && options.Partition == partition.Options{} &&
		!last.Paper && last.Convolution == nil && last.Bounds == bound.Set{} && last.Methods == method.Set{}
}

// better merges the outcomes of two searches, of which the earlier may be nil. Of two proofs it takes the later.
func better(earlier, later *format.Solved) *format.Solved {
	switch {
	case earlier == nil || later.Status.IsProven():
		return later
	case earlier.Status.IsProven():
		return earlier
	}
	merged := *later
	merged.Bound = min(later.Bound, earlier.Bound)
	if earlier.Status == format.Feasible && (later.Status == format.Unknown || earlier.Solution.Profit > later.Solution.Profit) {
		merged.Status, merged.Solution = earlier.Status, earlier.Solution
	}
	return &merged
}

// keepAbove takes a selection that does not beat a profit out of the answer.
func keepAbove(answer *format.Answer, above int64) {
	beats := func(profit int64) bool { return cmp.Compare(profit, above) == int(answer.Goal.Sign()) }
	if answer.Status == format.Infeasible || answer.Status != format.Unknown && beats(answer.Profit) {
		return
	}
	answer.Status, answer.Profit, answer.Weight, answer.Count = format.Unknown, 0, 0, nil
	if !beats(answer.Bound) {
		answer.Status, answer.Bound = format.Infeasible, 0
	}
}

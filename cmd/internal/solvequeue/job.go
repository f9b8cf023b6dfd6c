package solvequeue

import (
	"cmp"
	"context"
	"errors"
	"sync/atomic"
	"time"

	"knapipe/cmd/internal/app"
	"knapipe/format"
	"knapipe/stages"
	"knapipe/stages/combine"
	"knapipe/stages/partition"
	"knapipe/stages/reduce"
)

// A Prepare gives an instance in the form that the last stage takes, on at most
// that many threads. The origin is nil if the stream had none.
type Prepare func(ctx context.Context, threads int) (*format.Origin, *format.Partitioned, error)

// An engine is combine.Run, or a test's stand-in that stops when it is told to.
type engine func(context.Context, *format.Partitioned, combine.Options) (*format.Solved, error)

// A job is one instance on its way to an answer.
type job struct {
	prepare   Prepare
	ownOrigin bool      // the origin is not in the output already
	followed  chan bool // tells once whether another job comes after this one
	meter     atomic.Pointer[meter]
	done      chan struct{}

	// The fields below may be read once done is closed.
	origin      *format.Origin
	partitioned *format.Partitioned
	solved      *format.Solved
	answer      *format.Answer // nil without an origin
	spent       time.Duration  // in searching
	reason      string         // what closed the proof, or stopped the search
	interrupted bool           // a signal came before the search ended
	err         error
}

func newJob(prepare Prepare) *job {
	return &job{prepare: prepare, followed: make(chan bool, 1), done: make(chan struct{})}
}

// search runs the last stage, until the context ends. If it has run before, the
// better solution and the better bound are kept.
func (j *job) search(ctx context.Context, run engine, options combine.Options) {
	start := time.Now()
	m := &meter{origin: j.origin, start: start.Add(-j.spent)}
	j.meter.Store(m)
	options.Progress = m.set
	earlier := j.solved
	j.solved, j.err = run(ctx, j.partitioned, options)
	j.spent += time.Since(start)
	j.interrupted = errors.Is(context.Cause(ctx), app.ErrInterrupted)
	if j.err == nil && earlier != nil {
		j.solved = better(earlier, j.solved)
	}
	if j.err == nil {
		j.reason = j.solved.Reason
	}
}

// settle searches on where the sorted record was a relaxation whose optimum is no
// answer. That takes many instances, so they go through the built-in stages.
func (j *job) settle(ctx context.Context, options combine.Options) {
	start := time.Now()
	j.meter.Store(&meter{start: start.Add(-j.spent)})
	answer, err := stages.Solve(ctx, &j.origin.Instance, stages.Options{Combine: options,
		Reduce:    reduce.Options{Paper: options.Paper, Bounds: options.Bounds, Methods: options.Methods},
		Partition: partition.Options{Paper: options.Paper, Bounds: options.Bounds}})
	j.spent += time.Since(start)
	j.interrupted = errors.Is(context.Cause(ctx), app.ErrInterrupted)
	if err == nil {
		j.answer = answer
	} else if ctx.Err() == nil {
		j.err = err
	}
	j.reason = "branching on the items"
	if !j.isProven() {
		j.reason = cmp.Or(context.Cause(ctx), stages.ErrMemoryLimit).Error()
	}
}

// status is that of the answer, or without an origin that of the solved record.
func (j *job) status() format.Status {
	if j.answer != nil {
		return j.answer.Status
	}
	return j.solved.Status
}

func (j *job) isProven() bool { return j.status() == format.Optimal || j.status() == format.Infeasible }

// better merges the outcomes of two searches. Of two proofs it takes the later,
// which had all the memory.
func better(earlier, later *format.Solved) *format.Solved {
	switch {
	case later.Status == format.Optimal:
		return later
	case earlier.Status == format.Optimal:
		return earlier
	}
	merged := *later
	merged.Bound = min(later.Bound, earlier.Bound)
	if earlier.Solution.Profit > later.Solution.Profit {
		merged.Solution = earlier.Solution
	}
	return &merged
}

// metMemoryLimit reports whether the limit stopped the search or changed its
// course. Even a proof then depends on the share that the job had.
func (j *job) metMemoryLimit() bool {
	return j.err == nil && j.solved.MemoryLimited
}

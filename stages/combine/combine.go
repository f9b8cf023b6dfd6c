// Package combine is the last stage: it finds the best change to the prefix
// solution within the bounds of the parts, and proves it best.
//
// The work is done by one of two engines in stages/internal: package published
// is the paper's Algorithm 4, and package search is the tuned path.
package combine

import (
	"cmp"
	"context"
	"runtime"
	"time"

	"knapipe/format"
	"knapipe/stages/internal/kernel"
	"knapipe/stages/internal/published"
	"knapipe/stages/internal/search"
	"knapipe/stages/internal/task"
)

// Options changes how Run works. The zero value is the tuned default.
type Options struct {
	// Paper runs the paper's Algorithm 4 and none of our additions.
	Paper bool
	// Threads is the most threads that one step uses; 0 means all the cores.
	// The result is the same for any number.
	Threads int
	// MemoryLimit is the most bytes that tables and states use; 0 means 4 GiB.
	// If it makes any difference, the result's Reason says "memory limit".
	MemoryLimit int64
	// Progress, unless nil, is called often until Run returns, one call at a time.
	Progress func(Progress)
}

// Progress is a view of a solve that is still running.
type Progress struct {
	Incumbent int64 // the best profit so far
	Bound     int64 // no solution has more
	States    int64 // the cells or states in hand
}

const defaultMemoryLimit = 4 << 30

// Kernel names the vector kernel in use: avx512, avx2 or go.
func Kernel() string { return kernel.Name() }

// Run solves p, trusting its parts. If ctx ends, or a table would pass the
// memory limit, it returns the best solution so far with the status Feasible
// and a nil error.
func Run(ctx context.Context, p *format.Partitioned, options Options) (*format.Solved, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	in := newInstance(p)
	limits := task.Limits{
		Threads: cmp.Or(max(options.Threads, 0), runtime.GOMAXPROCS(0)),
		Memory:  cmp.Or(max(options.MemoryLimit, 0), defaultMemoryLimit),
	}
	engine := search.Solve
	if options.Paper {
		engine = published.Solve
	}
	board := task.NewBoard(in.task, func(gain, bound, states int64) {
		if options.Progress != nil {
			options.Progress(Progress{in.profit + gain, in.profit + bound, states})
		}
	})
	await(ctx, func() { engine(ctx, in.task, limits, board) })
	result := board.Close()
	if result.Reason == "" && ctx.Err() != nil {
		result.Reason = context.Cause(ctx).Error()
	}
	return in.solved(result)
}

// grace is how long an engine has to post its best solution once ctx has ended.
const grace = 200 * time.Millisecond

// await runs an engine. One step over a table of gigabytes can outlast the
// grace; the engine then ends on its own, after that step.
func await(ctx context.Context, engine func()) {
	if ctx.Done() == nil {
		engine()
		return
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		engine()
	}()
	select {
	case <-done:
	case <-ctx.Done():
		select {
		case <-done:
		case <-time.After(grace):
		}
	}
}

// Package combine is the last stage: it finds the best change to the prefix solution within the
// bounds of the parts, and proves it best.
//
// Several methods take turns at that, and bounds shrink the problem between their turns. Options
// can leave out any of them, or add others.
package combine

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"time"

	"knapipe/format"
	"knapipe/stages/bound"
	"knapipe/stages/core"
	"knapipe/stages/internal/kernel"
	"knapipe/stages/internal/portfolio"
	"knapipe/stages/maxplus"
	"knapipe/stages/method"
	"knapipe/stages/method/paper"
)

// Options changes how Run works. The zero value is the tuned default.
type Options struct {
	// Paper runs the paper's Algorithm 4 and none of our additions. It overrides Bounds and Methods.
	Paper bool
	// Threads is the most threads that the search uses; 0 means all the cores.
	// The result is the same for any number.
	Threads int
	// MemoryLimit is the most bytes that tables and states use; 0 means 4 GiB.
	// If it makes any difference, the result is MemoryLimited, and its Reason says "memory limit".
	MemoryLimit int64
	// Progress, unless nil, is called often until Run returns, one call at a time.
	Progress func(Progress)

	// Bounds are the bounds to apply.
	Bounds bound.Set
	// Methods are the methods that take turns.
	Methods method.Set
	// Convolution, unless nil, is the one that the method "paper" uses.
	Convolution maxplus.Convolution
}

// Progress is a view of a solve that is still running.
type Progress struct {
	Incumbent int64 // the best profit so far
	Bound     int64 // no solution has more
	States    int64 // the cells or states in hand
}

const defaultMemoryLimit = 4 << 30

// Kernel names the vector kernel in use: avx512, avx2, neon or go.
func Kernel() string { return kernel.Name() }

// Methods returns the built-in methods.
func Methods() []method.Method { return portfolio.Methods() }

// Run solves p, trusting its parts. If ctx ends, or a table would pass the memory limit, it
// returns the best solution so far with the status Feasible and a nil error.
func Run(ctx context.Context, p *format.Partitioned, options Options) (*format.Solved, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	in, c, search := newInstance(p), core.Of(p), options.search()
	if len(search.Methods) == 0 {
		return nil, format.Errorf(format.ErrInvalid, "the options leave no method to search with")
	}
	search.Hint = p.Gap
	latest := board{result: portfolio.Start(c, in.gain), progress: options.Progress, prefix: in.prefix}
	search.Observe = latest.post
	await(ctx, func() { latest.post(portfolio.Solve(ctx, c, in.gain, search)) })
	result := latest.close()
	return in.solved(result, reason(ctx, result, search.Memory))
}

// search fills in the defaults.
func (o Options) search() portfolio.Options {
	search := portfolio.Options{
		Threads: cmp.Or(max(o.Threads, 0), runtime.GOMAXPROCS(0)),
		Memory:  cmp.Or(max(o.MemoryLimit, 0), defaultMemoryLimit),
	}
	published := paper.Method(o.Convolution)
	if o.Paper {
		search.Methods = []method.Method{published}
		return search
	}
	for _, m := range o.Methods.From(Methods()) {
		if m.Name == published.Name && o.Convolution != nil {
			m = published
		}
		search.Methods = append(search.Methods, m)
	}
	search.Bounds = o.Bounds.All()
	return search
}

// A board holds the search's latest result, so that Run can take it at any time.
type board struct {
	mutex    sync.Mutex
	result   portfolio.Result
	progress func(Progress)
	prefix   int64 // g's profit
}

func (b *board) post(result portfolio.Result) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.result, b.result.Account = result, result.Clone()
	if b.progress != nil {
		b.progress(Progress{b.prefix + result.Gain, b.prefix + result.Bound, result.States})
	}
}

// close returns the latest result, and ends the progress reports.
func (b *board) close() portfolio.Result {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.progress = nil
	return b.result
}

// grace is how long a search has to post its best solution once ctx has ended.
const grace = 200 * time.Millisecond

// await runs a search. One step over a table of gigabytes can outlast the grace; the search then
// ends on its own, after that step.
func await(ctx context.Context, search func()) {
	if ctx.Done() == nil {
		search()
		return
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		search()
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

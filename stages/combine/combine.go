// Package combine is the last stage: it finds the best change to the prefix solution within the
// bounds of the parts, and proves it best.
//
// Several methods take turns at that, and bounds shrink the problem between their turns. Options
// can leave out any of them, or add others.
package combine

import (
	"cmp"
	"context"
	"math"
	"runtime"

	"knapipe/format"
	"knapipe/stages/bound"
	"knapipe/stages/core"
	"knapipe/stages/internal/inprocess"
	"knapipe/stages/internal/kernel"
	"knapipe/stages/internal/portfolio"
	"knapipe/stages/maxplus"
	"knapipe/stages/method"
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
	// Convolution, unless nil, is the one that the built-in Algorithm 4 uses.
	Convolution maxplus.Convolution
}

// Progress is a view of a solve that is still running.
type Progress struct {
	Incumbent int64 // the best profit so far, or NoIncumbent
	Bound     int64 // no solution has more
	States    int64 // the cells or states in hand
}

// NoIncumbent stands for the incumbent of a search that has found no solution yet.
const NoIncumbent = math.MinInt64

const defaultMemoryLimit = 4 << 30

// Kernel names the vector kernel in use: avx512, avx2, neon or go.
func Kernel() string { return kernel.Name() }

// Methods returns the built-in methods.
func Methods() []method.Method { return portfolio.Methods(nil) }

// Run solves p, trusting its parts. If ctx ends, or a table would pass the memory limit, it
// returns the best solution so far with the status Feasible and a nil error.
// A false solution is an error, and so is a true one that beats a proven bound.
func Run(ctx context.Context, p *format.Partitioned, options Options) (*format.Solved, error) {
	shared, ctx := inprocess.Of(ctx)
	search, err := options.search()
	if err = cmp.Or(shared.Validate(p), err); err != nil {
		return nil, err
	}
	search.Ledger = shared.Ledger("combine", p.Pieces, p.Trace)
	if p.Groups != nil {
		return withLimits(ctx, p, options, search, shared)
	} else if ctx.Done() != nil && shared == nil { // the search may outlast this call, and the caller is then free to reuse p
		p = detached(p)
	}

	// Every solution is the prefix solution g with some changes. The core is those that the parts' Δ allow.
	in, c := newInstance(p, shared.Raise(p.Incumbent.Profit)), core.Of(search.Borrow(), p)

	// The paper's Lemma 23 finds the best change by (max,+) convolution, part by part (Algorithm 4).
	// That is one method among those that take turns here, and under Paper the only one.
	last := in.search(ctx, c, search, options.Progress)

	// The fixed copies, g and the change make up the solution.
	return in.solved(last, in.reason(ctx, last.Result, search.Memory))
}

// search fills in the defaults.
func (o Options) search() (search portfolio.Options, err error) {
	search.Threads = cmp.Or(max(o.Threads, 0), runtime.GOMAXPROCS(0))
	search.Memory = cmp.Or(max(o.MemoryLimit, 0), defaultMemoryLimit)
	if o.Paper {
		search.Pieces = portfolio.Published(o.Convolution)
		return search, nil
	}
	search.Pieces, err = portfolio.Choose(o.Bounds, o.Methods, o.Convolution)
	if err == nil && len(search.Methods) == 0 {
		err = format.Errorf(format.ErrInvalid, "the options leave no method to search with")
	}
	return search, err
}

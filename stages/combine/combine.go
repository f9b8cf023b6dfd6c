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
	"slices"
	"sync"
	"time"

	"knapipe/format"
	"knapipe/stages/bound"
	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/kernel"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/portfolio"
	"knapipe/stages/internal/relay"
	"knapipe/stages/internal/scratch"
	"knapipe/stages/internal/tuning"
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
	// WorkLimit, unless 0, stops the search after about so much counted work. Records with groups ignore it.
	WorkLimit int64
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
	Incumbent int64 // the best profit so far
	Bound     int64 // no solution has more
	States    int64 // the cells or states in hand
}

const defaultMemoryLimit = 4 << 30

// Kernel names the vector kernel in use: avx512, avx2, neon or go.
func Kernel() string { return kernel.Name() }

// Methods returns the built-in methods.
func Methods() []method.Method { return portfolio.Methods(nil) }

// Run solves p, trusting its parts. If ctx ends, or a table would pass the memory limit, it
// returns the best solution so far with the status Feasible and a nil error.
// A false solution is an error, and so is a true one that beats a proven bound.
func Run(ctx context.Context, p *format.Partitioned, options Options) (*format.Solved, error) {
	return Relay(ctx, p, options, nil)
}

// Relay is Run as package stages calls it. No other caller has a baton.
func Relay(ctx context.Context, p *format.Partitioned, options Options, baton *relay.Baton) (*format.Solved, error) {
	if err := baton.Validate(p); err != nil {
		return nil, err
	}
	if p.Groups != nil {
		return runWithGroups(ctx, p, options)
	}
	search, err := options.search()
	if err != nil {
		return nil, err
	}
	if ctx.Done() != nil && baton == nil { // the search may outlast this call, and the caller is then free to reuse p
		p = detached(p)
	}
	in, c := newInstance(p, baton.Raise(p.Incumbent.Profit)), core.Of(search.Borrow(), p)
	search.Hint, search.Prefix, search.Ledger = p.Gap, in.prefix, baton.Ledger("combine", p.Pieces, p.Trace)
	search.Ledger.Charge(ledger.Step("core"), tuning.RecordWork+int64(p.Len())*tuning.ListingWork, 0)
	search.Ledger.Credit(ledger.Step("core"), cutOff(p, c))
	latest := board{account: search.Ledger, prefix: in.prefix}
	latest.post(portfolio.Start(c, in.gain))
	latest.progress, search.Observe = options.Progress, latest.post
	await(ctx, func() { latest.post(portfolio.Solve(ctx, c, in.gain, search)) })
	last := latest.close()
	if ctx.Err() == nil { // or the search may still be running
		scratch.Of(c).Release()
	}
	return in.solved(last, in.reason(ctx, last.Result, search.Memory))
}

// search fills in the defaults.
func (o Options) search() (search portfolio.Options, err error) {
	search.Threads = cmp.Or(max(o.Threads, 0), runtime.GOMAXPROCS(0))
	search.Limit = o.WorkLimit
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

// cutOff returns the copies that the parts' Δ and the capacity keep out of the core.
func cutOff(p *format.Partitioned, c *core.Core) int64 {
	var copies exact.Int
	for _, count := range p.Count {
		copies = copies.Add(exact.Of(count))
	}
	return copies.Sub(portfolio.CopiesIn(c)).Clamp()
}

// detached returns p with copies of all that a search reads.
func detached(p *format.Partitioned) *format.Partitioned {
	own := *p
	own.Profit, own.Weight, own.Parts = slices.Clone(p.Profit), slices.Clone(p.Weight), slices.Clone(p.Parts)
	for k := range own.Parts {
		own.Parts[k].Runs = slices.Clone(own.Parts[k].Runs)
	}
	if p.Gap != nil {
		own.Gap = new(*p.Gap)
		own.Gap.Divisors = slices.Clone(p.Gap.Divisors)
	}
	return &own
}

// A posting is a search's result so far, with the account at that time.
type posting struct {
	portfolio.Result
	pieces []format.Piece
	trace  []format.Event
}

// A board holds the search's latest posting, so that Run can take it at any time.
type board struct {
	mutex    sync.Mutex
	latest   posting
	account  *ledger.Ledger
	progress func(Progress)
	prefix   int64 // g's profit
}

func (b *board) post(result portfolio.Result) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.latest.Result = result
	b.latest.pieces, b.latest.trace = b.account.Entries()
	if b.progress != nil {
		b.progress(Progress{b.prefix + result.Gain, b.prefix + result.Bound, result.States})
	}
}

// close returns the latest posting, and ends the progress reports.
func (b *board) close() posting {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.progress = nil
	return b.latest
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

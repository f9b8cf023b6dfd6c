package combine

import (
	"context"
	"slices"
	"sync"
	"time"

	"knapipe/format"
	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/portfolio"
	"knapipe/stages/internal/scratch"
	"knapipe/stages/internal/tuning"
)

// What surrounds the search of a plain core: its account, its reports of progress, and its end once
// the context has ended.

// search runs the portfolio, and returns its last posting.
func (in *instance) search(ctx context.Context, c *core.Core, o portfolio.Options, progress func(Progress)) posting {
	o.Hint, o.Prefix = in.Gap, in.prefix
	o.Ledger.Charge(ledger.Step("core"), tuning.RecordWork+int64(in.Len())*tuning.ListingWork, 0)
	o.Ledger.Credit(ledger.Step("core"), cutOff(in.Partitioned, c))
	latest := board{account: o.Ledger, prefix: in.prefix}
	latest.post(portfolio.Start(c, in.gain))
	latest.progress, o.Observe = progress, latest.post
	await(ctx, func() { latest.post(portfolio.Solve(ctx, c, in.gain, o)) })
	last := latest.close()
	if ctx.Err() == nil { // or the search may still be running
		scratch.Of(c).Release()
	}
	return last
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

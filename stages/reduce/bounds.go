package reduce

// Fixing by bounds.
//
// Most of a large instance lies so far from the break that one copy's loss passes the gap. Those
// items are fixed as they are read, which needs a fair incumbent first. The others make a core,
// on which a short search looks for a better incumbent, and all the bounds are applied.

import (
	"context"
	"math"
	"slices"

	"knapipe/format"
	"knapipe/stages/bound"
	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/portfolio"
	"knapipe/stages/internal/price"
	"knapipe/stages/internal/scratch"
	"knapipe/stages/internal/tuning"
)

const (
	// manyItems is where a sample pays: the incumbent that it gives leaves few runs to list.
	manyItems = 300
	// likelyRuns is the room that each side starts with. The gap seldom pays for more.
	likelyRuns = 1000
)

// A fixing is an incumbent, with the runs that could beat it and how they were left.
type fixing struct {
	incumbent exchange
	open      sides
	gap       *format.Gap
	reason    string // the bound that has met the incumbent, if one has
	history   history
}

// wholeFractional is the reason where the fractional bound of all the items, rounded down to a
// multiple of the profits' divisor, meets the incumbent.
const wholeFractional = "the fractional bound"

func (in *instance) fixByBounds(ctx context.Context) (f fixing, err error) {
	f.incumbent, f.history = in.fill(), in.openHistory()
	in.Ledger.Note(in.profit+f.incumbent.profit, math.MaxInt64, ledger.Step("greedy"))
	gain := func() int64 { return in.shared.Raise(in.profit+f.incumbent.profit) - in.profit }
	line, divisor := price.Through(in.Weight[in.Break], in.Profit[in.Break]), exact.GCDOf(in.Profit)
	// A better solution gains at least the next multiple of the profits' divisor.
	gap := func() exact.Int { return line.Gap(in.room, exact.AddSat(gain()/divisor*divisor, divisor)) }

	// Where that gap leaves many copies, look for a better incumbent in a sample of the items.
	if in.Len() > manyItems && !gap().Negative() && in.Searches() && in.leavesMany(line, gap()) {
		sample := in.sample()
		found := in.Sample(ctx, in.core(sample), gain(), in.Len())
		if found.Err != nil {
			return f, found.Err
		}
		in.improve(&f.incumbent, sample, found)
	}

	// List the copies that the gap pays for, if one of the bounds allows that.
	var by ledger.Piece
	if i := slices.IndexFunc(in.Bounds, func(b bound.Bound) bool { return b.Sieves }); i >= 0 {
		by, f.open = ledger.Bound(in.Bounds[i].Name), in.sieve(line, gap())
		f.history.leave(by.Name, f.open)
	} else {
		f.open = in.allCopies()
	}
	in.Ledger.Charge(ledger.Step("scan"), int64(f.open.len())*tuning.ListingWork, 0)

	// Search among them, and apply all the bounds.
	if f.open.len() > 0 {
		found := in.Presolve(ctx, in.core(f.open), gain())
		if found.Err != nil {
			return f, found.Err
		}
		in.improve(&f.incumbent, f.open, found.Result)
		by, f.open, f.gap = found.By, f.open.keep(found.Core), found.Gap
		f.history.follow(in.Bounds, found, f.open)
	}

	// If no copy is left, the incumbent is optimal, and the record says why.
	if f.open.len() == 0 && !in.MayEnd {
		if f.reason = (portfolio.Claim{By: by}).Reason(); gap().Negative() {
			f.reason = wholeFractional
		}
		in.Ledger.Note(in.profit+gain(), in.profit+gain(), by)
	}
	return f, nil
}

// leavesMany reports whether a gap looks to pay for more than manyItems copies, to judge by a few items
// at even steps. Only then is a better incumbent worth having before they are listed.
func (in *instance) leavesMany(line price.Prices, gap exact.Int) bool {
	step, open := max(in.Len()/nearestItems, 1), 0
	for i := in.Break % step; i < in.Len() && open <= manyItems; i += step {
		if !gap.Less(line.Loss(in.Weight[i], in.Profit[i]).Abs()) {
			open += step * int(min(in.Count[i], manyItems))
		}
	}
	return open > manyItems
}

// allCopies lists every copy as open. Without prices none has a loss, so the sieve keeps them all.
func (in *instance) allCopies() sides { return in.sieve(price.Prices{}, exact.Int{}) }

// sieve returns the copies that a gap can pay for.
func (in *instance) sieve(line price.Prices, gap exact.Int) sides {
	if gap.Negative() {
		return sides{}
	}
	at := in.Break
	inside, outside := scratch.Room[run](in.arena, min(at+1, likelyRuns)), scratch.Room[run](in.arena, min(in.Len()-at, likelyRuns))
	if in.Taken > 0 {
		inside = append(inside, run{at, in.Taken})
	}
	outside = append(outside, run{at, in.Count[at] - in.Taken})
	return sides{in.within(inside, -1, line, gap), in.within(outside, 1, line, gap)}
}

// within goes outward from the break item, and appends the copies that a gap can pay for, each run on its own.
func (in *instance) within(open []run, outward int, line price.Prices, gap exact.Int) []run {
	profits, weights, limit := in.Profit, in.Weight[:len(in.Profit)], gap.Clamp()
	for i := in.Break + outward; uint(i) < uint(len(profits)); i += outward {
		// Most numbers are small, and most items lose too much.
		w, p := weights[i], profits[i]
		small := w|p|line.Size|line.Value < 1<<31
		if small && (line.Size*w-line.Value*p)*int64(outward) > limit {
			continue
		}
		count := in.Count[i]
		if !small || count > 1 {
			count = price.Afford(gap, line.Loss(w, p).Abs(), count)
		}
		if count > 0 {
			if len(open) == cap(open) {
				open = append(scratch.Room[run](in.arena, min(8*len(open), in.Len())), open...)
			}
			open = append(open, run{i, count})
		}
	}
	return open
}

// at returns the run at an index of the sorted order, which is its ID in a core.
func (s sides) at(id int) *run {
	if id < len(s.inside) {
		return &s.inside[len(s.inside)-1-id]
	}
	return &s.outside[id-len(s.inside)]
}

func (in *instance) core(open sides) *core.Core {
	n := open.len()
	columns := scratch.Room[int64](in.arena, 3*n)[:3*n]
	items := format.Items{Profit: columns[:n:n], Weight: columns[n : 2*n : 2*n], Count: columns[2*n:]}
	for id := range n {
		r := open.at(id)
		items.Profit[id], items.Weight[id], items.Count[id] = in.Profit[r.item], in.Weight[r.item], r.count
	}
	return core.New(in.arena, items, len(open.inside), in.room, in.Axis)
}

// keep overwrites the sides with what their narrowed core leaves open.
func (s sides) keep(c *core.Core) sides {
	if c == nil {
		return sides{}
	}
	// Both go outward, so no run is overwritten before it is read. A run of the core may stand
	// for several, if a stage has left identical items apart.
	kept := sides{s.inside[:0], s.outside[:0]}
	for _, r := range c.Runs {
		side, outward := &kept.outside, 1
		if r.ID < len(s.inside) {
			side, outward = &kept.inside, -1
		}
		for id := r.ID; r.Count > 0; id += outward {
			open := run{s.at(id).item, min(s.at(id).count, r.Count)}
			*side, r.Count = append(*side, open), r.Count-open.count
		}
	}
	return kept
}

// improve replaces the incumbent if a search among the runs has found a better one.
func (in *instance) improve(incumbent *exchange, open sides, found portfolio.Result) {
	if found.Changes == nil {
		return
	}
	*incumbent = exchange{changes: scratch.Room[run](in.arena, len(found.Changes))}
	for _, c := range found.Changes {
		if c.ID < len(open.inside) {
			c.Copies = -c.Copies
		}
		in.change(incumbent, open.at(c.ID).item, c.Copies)
	}
}

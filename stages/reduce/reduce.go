// Package reduce is the second stage: it fixes the copies whose fate is certain
// and leaves a 0/1 instance.
//
// It finds an incumbent, and lets the bounds fix the copies that no better
// solution changes (bounds.go). Then it applies the paper's cap (copies.go). A search
// may supply the incumbent, but only a bound fixes a copy, and the history says which.
package reduce

import (
	"context"
	"iter"
	"slices"

	"knapipe/format"
	"knapipe/stages/bound"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/portfolio"
	"knapipe/stages/internal/relay"
	"knapipe/stages/internal/scratch"
	"knapipe/stages/internal/tuning"
	"knapipe/stages/method"
)

// An Incumbent is a way to find the solution that the bounds are measured against.
type Incumbent string

// The ways. The empty Incumbent means Search.
const (
	Search Incumbent = "search" // a short search, which starts from the greedy solution
	Greedy Incumbent = "greedy" // the prefix solution, and whatever still fits after it
)

// Options changes how Run works. The zero value is the tuned default.
type Options struct {
	// Paper applies only the paper's cap of 2·wmax copies, with the prefix
	// solution as the incumbent.
	Paper bool
	// Expand lists every copy as a run of its own.
	Expand bool
	// Incumbent says how the incumbent is found, unless Paper is set.
	Incumbent Incumbent
	// Bounds are the bounds that fix copies, unless Paper is set.
	Bounds bound.Set
	// Methods are the methods that search for the incumbent, but for those that are Late.
	Methods method.Set
	// MemoryLimit, unless 0, lowers the 256 MiB that this search may use.
	MemoryLimit int64
}

// fewItems are few enough to follow by hand. They cost the later stages nothing, and are left to them.
const fewItems = 8

// Run fixes what it can of s. See format.Reduced for what the result promises.
// If ctx ends while it works, the search stops, and the record is only less reduced.
func Run(ctx context.Context, s *format.Sorted, options Options) (*format.Reduced, error) {
	return Relay(ctx, s, options, nil)
}

// Relay is Run as package stages calls it. No other caller has a baton. If it ends the solve, it returns no record.
func Relay(ctx context.Context, s *format.Sorted, options Options, baton *relay.Baton) (*format.Reduced, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if err := baton.Validate(s); err != nil {
		return nil, err
	}
	search, err := options.early()
	if err != nil {
		return nil, err
	}
	if s.Groups != nil {
		return runWithGroups(ctx, s, options)
	}
	search.Greedy = search.Greedy || s.Len() <= fewItems
	in := newInstance(s)
	if baton != nil && baton.Arena != nil && search.IsBuiltIn() {
		in.arena = baton.Arena
	} else {
		in.arena = search.Borrow()
		defer in.arena.Release()
	}
	in.baton, search.MayEnd = baton, baton != nil && baton.MayEnd
	search.Prefix, search.Ledger = in.profit, baton.Ledger("reduce", s.Pieces, s.Trace)
	search.Ledger.Charge(ledger.Step("scan"), tuning.RecordWork+int64(s.Len())*tuning.SieveWork, 0)
	search.Ledger.Note(in.profit, in.fractional(), ledger.Bound("fractional"))
	var f fixing
	switch {
	case s.Break == s.Len(): // everything fits
		f.reason, f.history = wholeFractional, in.openHistory(search.Ledger)
		f.history.leave("fractional", sides{})
	case options.Paper:
		f.open = in.capCopies(in.inside, in.outside)
	default:
		f, err = in.fixByBounds(ctx, search)
		if err != nil {
			return nil, err
		}
		if f.ended {
			baton.End(in.selection(f.incumbent))
			return nil, nil
		}
		if !in.isCapped(f.open) {
			f.open = in.capCopies(slices.Values(f.open.inside), slices.Values(f.open.outside))
		}
	}
	r := in.record(f.open, f.incumbent)
	r.Gap, r.Reason = f.gap, f.reason
	if baton == nil {
		r.History = slices.Concat(s.History, f.history.steps, []format.Step{f.open.tally().step("copies")})
		r.Pieces, r.Trace = search.Ledger.Entries()
	}
	if options.Expand {
		if err := expand(r); err != nil {
			return nil, err
		}
	}
	return r, nil
}

func (o Options) early() (portfolio.Early, error) {
	if o.Incumbent != "" && o.Incumbent != Search && o.Incumbent != Greedy {
		return portfolio.Early{}, format.Errorf(format.ErrInvalid, "incumbent: %q is neither search nor greedy", o.Incumbent)
	}
	pieces, err := portfolio.Choose(o.Bounds, o.Methods, nil)
	return portfolio.Early{Pieces: pieces, Greedy: o.Incumbent == Greedy, Memory: o.MemoryLimit}, err
}

// An instance is a Sorted record with the figures of its prefix solution g.
type instance struct {
	*format.Sorted
	sizes          []int64
	profit, weight int64 // of g
	room           int64
	arena          *scratch.Arena
	baton          *relay.Baton
}

func newInstance(s *format.Sorted) *instance {
	in := &instance{Sorted: s, sizes: s.Sizes(s.Axis)}
	for i, count := range s.Count[:s.Break] {
		in.profit += s.Profit[i] * count
		in.weight += s.Weight[i] * count
	}
	if s.Break < s.Len() {
		p, w := s.Profit[s.Break], s.Weight[s.Break]
		in.profit += p * s.Taken
		in.weight += w * s.Taken
		in.room = s.Capacity - in.weight
	}
	return in
}

// fractional returns the fractional optimum, rounded down.
func (in *instance) fractional() int64 {
	if in.room == 0 {
		return in.profit
	}
	return in.profit + exact.Mul(in.room, in.Profit[in.Break]).Div(exact.Of(in.Weight[in.Break]))
}

// A run is some copies of a sorted item.
type run struct {
	item  int
	count int64
}

// A side yields the runs inside g, or those outside it, going outward from the
// break item.
type side = iter.Seq[run]

func (in *instance) inside(yield func(run) bool) {
	if in.Taken > 0 && !yield(run{in.Break, in.Taken}) {
		return
	}
	for i := in.Break - 1; i >= 0; i-- {
		if !yield(run{i, in.Count[i]}) {
			return
		}
	}
}

func (in *instance) outside(yield func(run) bool) {
	if !yield(run{in.Break, in.Count[in.Break] - in.Taken}) {
		return
	}
	for i := in.Break + 1; i < len(in.Count); i++ {
		if !yield(run{i, in.Count[i]}) {
			return
		}
	}
}

// sides holds the runs that are still open, each side in outward order.
type sides struct{ inside, outside []run }

func (s sides) len() int { return len(s.inside) + len(s.outside) }

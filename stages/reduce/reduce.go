// Package reduce is the second stage: it fixes the copies whose fate is certain
// and leaves a 0/1 instance.
//
// It finds an incumbent, and lets the bounds fix the copies that no better
// solution changes (bounds.go). Then it applies the paper's cap (copies.go). A search
// may supply the incumbent, but only a bound fixes a copy, and the history says which.
package reduce

import (
	"context"

	"knapipe/format"
	"knapipe/stages/bound"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/scratch"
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
// Once ctx has ended there is no further search, and the record is only less reduced.
func Run(ctx context.Context, s *format.Sorted, options Options) (*format.Reduced, error) {
	st, ctx, err := begin(ctx, s, options)
	if err != nil {
		return nil, err
	} else if s.Groups != nil {
		return st.withLimits(ctx, s)
	}
	in := st.open(s)
	defer in.close()

	// Our addition: find an incumbent, and let the bounds fix the copies that no better solution changes.
	f, err := in.fix(ctx)
	if err != nil {
		return nil, err
	}
	// The paper's Lemma 26: x* differs from g in fewer than 2·wmax copies (Lemma 27), and within a
	// weight class they lie nearest the break. So only that many on each side stay open.
	f.open = in.capCopies(f.open)
	// What is left is a 0/1 instance, whose identical copies stay together as runs.
	return in.finish(f)
}

// fix returns the incumbent, and the copies that could beat it.
func (in *instance) fix(ctx context.Context) (fixing, error) {
	switch {
	case in.Break == in.Len(): // everything fits
		f := fixing{reason: wholeFractional, history: in.openHistory()}
		f.history.leave(fractional.Name, sides{})
		return f, nil
	case in.Paper:
		return fixing{open: in.allCopies()}, nil
	case in.Counted != nil && in.Searches():
		if f, ok := in.withoutLimit(ctx); ok {
			return f, nil
		}
	}
	return in.fixByBounds(ctx)
}

// An instance is a plain Sorted record with the figures of its prefix solution g.
type instance struct {
	*format.Sorted
	stage
	sizes          []int64
	profit, weight int64 // of g
	room           int64
	arena          *scratch.Arena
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

// sides holds the runs that are still open, inside g and outside it. Each side goes outward from the break item.
type sides struct{ inside, outside []run }

func (s sides) len() int { return len(s.inside) + len(s.outside) }

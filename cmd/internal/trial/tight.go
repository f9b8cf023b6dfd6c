package trial

// Tight neighbours write the most demanding record that the format allows. The
// built-in ones never do: on a small instance the default reduce stage finds
// the optimum, which makes every promise empty, and the paper's leaves a gap
// so wide that a bound which is a little false still holds.

import (
	"context"

	"knapipe/cmd/internal/summary"
	"knapipe/format"
	"knapipe/stages/bound"
	"knapipe/stages/core"
)

// tighten changes a record of the built-in --paper stages. A reduced record gets
// the runner-up as its incumbent, so that x* needs all of the gap, and states
// that gap. In a partitioned record, each Δ becomes exactly x*'s distance from g.
func (s *solutions) tighten(ctx context.Context, record any) {
	switch r := record.(type) {
	case *format.Reduced:
		if second := s.selection(s.runnerUp()); second.Profit > r.Incumbent.Profit {
			r.Incumbent = second
		}
		r.Gap = provenGap(ctx, r)
	case *format.Partitioned:
		changes := s.changes(&r.Reduced)
		for k, part := range r.Parts {
			r.Parts[k] = format.Part{Runs: part.Runs, Delta: sizeOf(r, part, changes), Bound: "tight"}
		}
	}
}

// provenGap returns what the built-in bounds say of a record's gap, so that a stage
// which builds on the divisors is tried where they are tight. It may be nil.
func provenGap(ctx context.Context, r *format.Reduced) (gap *format.Gap) {
	if r.Len() == 0 {
		return nil
	}
	g := summary.Relax(r.Items, r.Capacity)
	c, gain := core.New(nil, r.Items, r.Break, g.Room, r.Axis), r.Incumbent.Profit-r.Fixed.Profit-g.Profit
	const plenty = 1 << 20 // of work and of bytes, for a case that is small enough to measure
	request := bound.Request{Core: c, Target: c.Target(gain), Allowance: plenty, Memory: plenty, Threads: 1,
		Parallel: func(tasks int, do func(int)) {
			for task := range tasks {
				do(task)
			}
		}}
	for _, b := range (bound.Set{}).Without("cardinality", "dominance", "parts").All() {
		if proof := b.Prove(ctx, request); proof.Explain != nil {
			gap = proof.Explain(gain)
		}
	}
	return gap
}

// snug changes an instance so that x* only just wins: it fills the capacity to
// the last unit, and an item that it adds to a rival gives up all but 1 of its
// lead. The rival is g or the runner-up. Either step may change which solution
// is best, which does no harm.
func (d dice) snug(in *format.Instance) {
	sub := newSubject(in)
	s := sub.solutions(context.Background())
	if s == nil || s.Len() == 0 {
		return
	}
	rival := s.prefix()
	if second := s.runnerUp(); second != nil && d.oneIn(2) {
		rival = second
	}
	lead := s.optimum - s.totals(rival).profit
	if lead == 0 {
		return
	}
	in.Capacity = s.totals(s.best).weight * sub.origin.Divisor
	first := d.index(in.Len())
	for k := range in.Len() {
		row := (first + k) % in.Len()
		if item := sub.origin.Item[row]; item >= 0 && s.best[item] > rival[item] {
			in.Profit[row] = max(1, in.Profit[row]-(lead-1)/(s.best[item]-rival[item]))
			return
		}
	}
}

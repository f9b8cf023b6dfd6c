package trial

// Tight neighbours write the most demanding record that the format allows. The
// built-in ones never do: on a small instance the default reduce stage finds
// the optimum, which makes every promise empty, and the paper's leaves a gap
// so wide that a bound which is a little false still holds.

import (
	"context"

	"knapipe/cmd/internal/view"
	"knapipe/format"
	"knapipe/stages/bound"
	"knapipe/stages/core"
	"knapipe/stages/oracle"
)

// tighten changes a record that the built-in stages have made of a sorted one. A reduced record gets the
// runner-up as its incumbent, so that x* needs all of the gap. In a partitioned record, each Δ becomes
// exactly x*'s distance from g. The subject must have been studied.
func (s *subject) tighten(ctx context.Context, sorted *format.Sorted, record any) {
	switch r := record.(type) {
	case *format.Reduced:
		var incumbent *format.Selection
		if second := s.runnerUp(ctx); second != nil {
			incumbent = new(s.sorted.Selection(second.Count))
		}
		if !s.sorted.Ordered { // no --paper stage takes this record, so it is written anew, with nothing fixed
			left := &format.ReducedGroups{Grouped: *sorted.Groups, Item: s.sorted.Item, Incumbent: incumbent, Bound: max(r.Groups.Bound, s.best.Profit)}
			left.Count = s.sorted.Count
			*r = format.Reduced{Name: r.Name, Axis: r.Axis, Groups: left}
			return
		} else if incumbent != nil && incumbent.Profit > r.Incumbent.Profit {
			r.Incumbent = *incumbent
		}
		r.Gap = provenGap(ctx, r)
	case *format.Partitioned:
		parted, _ := view.Of(nil, r)
		entries := parted.Entries(s.sorted, s.best.Count)
		for k, part := range r.Parts {
			r.Parts[k] = format.Part{Runs: part.Runs, Delta: parted.Moved(parted.Parts[k], entries).Int64(), Bound: "tight"}
		}
	}
}

// provenGap returns what the built-in bounds say of a record's gap, so that a stage
// which builds on the divisors is tried where they are tight. It may be nil.
func provenGap(ctx context.Context, r *format.Reduced) (gap *format.Gap) {
	if r.Len() == 0 {
		return nil
	}
	profit, weight := oracle.Total(r.Profit[:r.Break], r.Count).Int64(), oracle.Total(r.Weight[:r.Break], r.Count).Int64()
	c, gain := core.New(nil, r.Items, r.Break, r.Capacity-weight, r.Axis), r.Incumbent.Profit-r.Fixed.Profit-profit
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
	ctx, s := context.Background(), &subject{instance: in}
	if !s.study(ctx) || s.sorted.Len() == 0 {
		return
	}
	rival, best := s.sorted.Prefix, s.best.Count
	if d.oneIn(2) && s.runnerUp(ctx) != nil {
		rival = s.second.Count
	}
	lead := s.best.Profit - s.sorted.Selection(rival).Profit
	if lead == 0 {
		return
	}
	in.Capacity = s.sorted.Selection(best).Weight * s.sorted.Origin.Divisor
	first := d.index(in.Len())
	for k := range in.Len() {
		row := (first + k) % in.Len()
		if item := s.sorted.Origin.Item[row]; item >= 0 && best[item] > rival[item] {
			in.Profit[row] = max(1, in.Profit[row]-(lead-1)/(best[item]-rival[item]))
			return
		}
	}
}

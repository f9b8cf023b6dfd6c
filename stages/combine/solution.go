package combine

import (
	"cmp"
	"context"
	"fmt"

	"knapipe/format"
	"knapipe/format/pages"
	"knapipe/stages/core"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/portfolio"
)

// An instance is a Partitioned record with the figures of its prefix solution g.
type instance struct {
	*format.Partitioned
	prefix int64 // the profit of g, with the fixed copies
	gain   int64 // of the profit to beat over that, or 0 if g is better
}

func newInstance(p *format.Partitioned, toBeat int64) *instance {
	in := &instance{Partitioned: p, prefix: p.Fixed.Profit}
	for i, count := range p.Count[:p.Break] {
		in.prefix += p.Profit[i] * count
	}
	in.gain = max(toBeat-in.prefix, 0)
	return in
}

// solved restates the result of a search over the sorted items.
func (in *instance) solved(result posting, reason string) (*format.Solved, error) {
	if result.Err != nil {
		return nil, result.Err
	}
	s := &format.Solved{
		Name: in.Name, Status: format.Feasible, Solution: in.Incumbent, Bound: in.prefix + result.Bound, Reason: reason,
		History: in.History, Pieces: result.pieces, Trace: result.trace, MemoryLimited: result.Cramped, Release: format.Release(),
	}
	s.Work, _ = ledger.Totals(s.Pieces)
	_, s.Cells = ledger.Totals(s.Pieces[len(in.Pieces):])
	if result.Changes != nil || in.prefix > in.Incumbent.Profit {
		var err error
		s.Solution, err = in.selection(result.Changes)
		if err != nil {
			return nil, err
		}
	}
	if s.Solution.Profit == s.Bound {
		s.Status = format.Optimal
	}
	return s, s.Validate()
}

// reason names the proof, or what stopped the search.
func (in *instance) reason(ctx context.Context, result portfolio.Result, memory int64) string {
	switch {
	case in.Len() == 0:
		return cmp.Or(in.Reason, "an earlier stage, which left no runs")
	case result.Gain == result.Bound && result.Cramped:
		return result.Reason() + ", slowed by the memory limit"
	case result.Gain == result.Bound:
		return result.Reason()
	}
	return stopped(ctx, result.Needs, memory)
}

// stopped names what stopped a search that needs so much memory.
func stopped(ctx context.Context, needs, memory int64) string {
	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx).Error()
	case size(max(needs, memory)) == size(memory):
		return fmt.Sprintf("memory limit: the search would not fit in %s", size(memory))
	}
	return fmt.Sprintf("memory limit: a search of %s would not fit in %s", size(needs), size(memory))
}

func size(bytes int64) string {
	amount, units := float64(bytes), []string{"bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"}
	for ; amount >= 1000; units = units[1:] {
		amount /= 1024
	}
	return fmt.Sprintf("%.3g %s", amount, units[0])
}

// selection returns the fixed copies and g, with the changes made.
func (in *instance) selection(changes []core.Change) (format.Selection, error) {
	taken := pages.Make[int64](in.Len())
	copy(taken, in.Count[:in.Break])
	for _, c := range changes {
		if c.ID < in.Break {
			taken[c.ID] -= c.Copies
		} else {
			taken[c.ID] += c.Copies
		}
	}
	return in.Join(taken)
}

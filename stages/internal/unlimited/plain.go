package unlimited

// One plain instance, through the sort stage and the portfolio.

import (
	"context"
	"slices"

	"knapipe/format"
	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/inprocess"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/portfolio"
	"knapipe/stages/sort"
)

// A plain is a plain instance in normal form.
type plain struct {
	origin *format.Origin
	sorted *format.Sorted
}

// newPlain sorts an instance that has no limit but its capacity, and books that work.
func newPlain(ctx context.Context, instance *format.Instance, account *ledger.Ledger) (p plain, err error) {
	if p.origin, p.sorted, err = sort.Run(ctx, instance, sort.Options{Threads: 1}); err == nil {
		work, _ := ledger.Totals(p.sorted.Pieces)
		account.Charge(relaxing, work, 0)
	}
	return p, err
}

// prefix returns the copies of each row in the prefix solution, but for those of the break item.
func (p plain) prefix() []int64 {
	taken := make([]int64, p.origin.Len())
	for row, item := range p.origin.Item {
		isChanged := 0 <= item && int(item) < p.sorted.Break
		if isFlipped := item == format.TakeAll || p.origin.Weight[row] < 0; isChanged != isFlipped {
			_, taken[row] = p.origin.Span(row)
		}
	}
	return taken
}

// solve searches for the optimum, if that is above some profit. Beside the answer, which is proven or
// has a proven bound, it returns how the search has ended.
func (p plain) solve(ctx context.Context, above int64, options portfolio.Options) (*format.Answer, portfolio.Result, error) {
	s := p.sorted
	profit, weight := s.PrefixTotals()
	// A core has no item on both sides of the break, so the break item is listed twice.
	at, items := s.Break, s.Items
	if s.Taken > 0 {
		twice := func(column []int64) []int64 { return slices.Concat(column[:at+1], column[at:]) }
		items = format.Items{Profit: twice(s.Profit), Weight: twice(s.Weight), Count: twice(s.Count)}
		items.Count[at], items.Count[at+1], at = s.Taken, s.Count[at]-s.Taken, at+1
	}
	options.Prefix = profit
	gain := max(exact.SubSat(inprocess.Floor(p.origin, s, above), profit), 0)
	result := portfolio.Solve(ctx, core.New(nil, items, at, s.Capacity-weight, s.Axis), gain, options)
	if result.Err != nil {
		return nil, result, result.Err
	}
	taken := make([]int64, s.Len())
	if copy(taken, s.Count[:s.Break]); s.Taken > 0 {
		taken[s.Break] = s.Taken
	}
	for _, change := range result.Changes {
		if change.ID < at {
			taken[change.ID] -= change.Copies
		} else {
			taken[change.ID-at+s.Break] += change.Copies
		}
	}
	solved := &format.Solved{Status: format.Feasible, Solution: *s.Select(taken), Bound: exact.AddSat(profit, result.Bound)}
	if solved.Solution.Profit == solved.Bound {
		solved.Status = format.Optimal
	}
	answer, err := p.origin.Answer(solved)
	return answer, result, err
}

package reduce

// A limit on the copies that the optimum keeps anyway should cost next to nothing. Yet its lift may
// hide what makes the instance easy, such as a divisor or a small weight.
//
// So the rows are read back from the lifted items, and get an attempt without the limit. The best solution of
// the lifted problem is one that the input allows, and has the input's profit but for a constant.

import (
	"context"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/limited"
	"knapipe/stages/internal/tree"
	"knapipe/stages/internal/unlimited"
)

// attemptWork is about a second. The limit may be just what makes the instance easy.
const attemptWork = 1 << 30

// withoutLimit returns the optimum, if an attempt without the limit on the copies proves one.
func (in *instance) withoutLimit(ctx context.Context) (f fixing, ok bool) {
	rows, pieces := in.unlifted(), in.Plain()
	if rows == nil || pieces == nil {
		return f, false
	}
	method, stop := unlimited.Method(rows, pieces, true)
	defer stop()
	result := limited.Solve(ctx, []limited.Method{method}, limited.Result{Best: -tree.MostTotal - 1, Bound: tree.MostTotal},
		limited.Options{Limit: attemptWork, Memory: in.SearchMemory(), Threads: 1, Ledger: in.Ledger})
	if result.Solution == nil || result.Best < result.Bound {
		return f, false
	}
	taken := result.Solution.Counts(in.Len())
	if c := in.Counted; c.Filler >= 0 {
		taken[c.Filler] = c.Copies - exact.SumSat(taken)
	}
	for item, copies := range taken {
		if change := copies - in.inPrefix(item); change != 0 {
			in.change(&f.incumbent, item, change)
		}
	}
	f.reason, f.history = unlimitedBound.String(), in.openHistory()
	f.history.leave(unlimitedBound.Name, sides{})
	in.Ledger.Note(in.profit+f.incumbent.profit, in.profit+f.incumbent.profit, unlimitedBound)
	return f, true
}

var unlimitedBound = ledger.Bound("unlimited")

// unlifted returns the rows that the items stand for, as one group. It returns nil if their totals are too large for that.
func (in *instance) unlifted() *format.Grouped {
	c := in.Counted
	less := func(a, b exact.Int) int64 { return a.Sub(b).Clamp() }
	rows := &format.Grouped{Exact: c.Exact, Capacity: less(exact.Mul(in.Capacity, c.Divisor), exact.Mul(c.Copies, c.Weight)),
		Size: []int64{int64(in.Len())}, Least: []int64{c.Copies}, Most: []int64{c.Copies}, Chosen: format.Range{Max: c.Copies}}
	rows.Items = format.Items{Profit: make([]int64, in.Len()), Weight: make([]int64, in.Len()), Count: slices.Clone(in.Count)}
	for i, weight := range in.Weight {
		rows.Weight[i] = less(exact.Mul(weight, c.Divisor), exact.Of(c.Weight))
		rows.Profit[i] = less(exact.Of(in.Profit[i]).Sub(exact.Of(c.Profit)), exact.Mul(c.Bonus, rows.Weight[i]))
	}
	if int(c.Filler) >= in.Len() || !tree.Fits(rows.Items) || max(rows.Capacity, -rows.Capacity) > tree.MostTotal {
		return nil
	} else if c.Filler >= 0 {
		rows.Least[0], rows.Count[c.Filler] = max(c.Copies-rows.Count[c.Filler], 0), 0
	}
	return rows
}

// inPrefix returns the copies of an item that g takes.
func (in *instance) inPrefix(item int) int64 {
	switch {
	case item < in.Break:
		return in.Count[item]
	case item == in.Break:
		return in.Taken
	}
	return 0
}

package reduce

import (
	"cmp"
	"context"
	"slices"

	"knapipe/format"
	"knapipe/format/pages"
	"knapipe/stages/internal/search"
	"knapipe/stages/internal/task"
)

// presolve looks among the runs for an exchange that beats best, with about so many
// nanoseconds' worth of work. It returns the better one, and the runs that the
// cardinality bound leaves open if the others are fixed. It overwrites open.
func (in *instance) presolve(ctx context.Context, open sides, best exchange, nanoseconds int64) (exchange, sides) {
	b := in.breakItem
	t := &task.Task{
		Runs: pages.Make[task.Run](open.len()), Break: len(open.inside), ByProfit: in.Axis == format.ProfitAxis,
		Room: b.Room, Gain: best.profit, Bound: b.Bound(),
	}
	at := func(i int) *run {
		if i < t.Break {
			return &open.inside[t.Break-1-i]
		}
		return &open.outside[i-t.Break]
	}
	for i := range t.Runs {
		r := at(i)
		t.Runs[i] = task.Run{Profit: in.Profit[r.item], Weight: in.Weight[r.item], Count: r.count}
	}
	if found := search.Presolve(ctx, t, nanoseconds); found.Gain > best.profit {
		best = exchange{}
		for _, c := range slices.SortedFunc(slices.Values(found.Changes), func(a, b task.Change) int { return cmp.Compare(a.Run, b.Run) }) {
			if c.Run < t.Break {
				c.Copies = -c.Copies
			}
			in.change(&best, at(c.Run).item, c.Copies)
		}
	}
	for i, r := range t.Runs {
		at(i).count = r.Count
	}
	return best, sides{slices.DeleteFunc(open.inside, isFixed), slices.DeleteFunc(open.outside, isFixed)}
}

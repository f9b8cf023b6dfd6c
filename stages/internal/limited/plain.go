package limited

// Lists and the tree as methods for a plain core, which is a record with one group and no quota.

import (
	"context"
	"math"

	"knapipe/format"
	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/plain"
	"knapipe/stages/internal/quota"
	"knapipe/stages/internal/tree"
	"knapipe/stages/internal/tuning"
	"knapipe/stages/method"
)

// treeAfter is the work for each move that the other methods get first. Few cores outlast that.
const treeAfter = 64 * tuning.SortWork

// A tree cannot tell what is left. Claiming forecastTimes its work so far, it leads for a while, and yields if that fails.
const forecastTimes = 4

// TreeMethod returns the tree as a method for plain cores. It joins late, and goes on only where the
// weights lie on a lattice, as under a lift those of prices that end in 99 do. Elsewhere others are faster.
func TreeMethod() method.Method {
	return onCore(TreeName, "branches on counts and items, with a price on each limit", treeAfter)
}

// ListsMethod returns lists as a method for plain cores. There dp does the same faster, so it runs only if it is alone.
func ListsMethod() method.Method {
	return onCore(ListsName, "sweeps the groups by rising loss, with a list for each change in their counts", math.MaxInt64)
}

func onCore(name, doc string, after int64) method.Method {
	return method.Method{Name: name, Doc: doc, Terms: method.Terms{Late: after == math.MaxInt64, After: after}, Start: func() method.Search {
		return (&coreSearch{name: name}).advance
	}}
}

type coreSearch struct {
	name   string
	items  []plain.Item
	prefix int64 // the profit of the items that equals g's
	work   int64 // so far
	search func(context.Context, Turn) Report
}

func (s *coreSearch) advance(ctx context.Context, turn method.Turn) (report method.Report) {
	if s.search == nil {
		if !turn.Alone && !isOnLattice(turn.Core) {
			return method.Report{Pause: true, Work: tuning.SortWork}
		}
		if report.Work = int64(len(turn.Core.Runs)) * tuning.ListingWork; !s.start(ctx, turn.Core) {
			report.Pause, report.Err = true, format.Errorf(format.ErrTooLarge, "the method %s needs totals within 59 bits", s.name)
			if !turn.Alone {
				report.Err = nil
			}
			return report
		}
	}
	account := ledger.Open("", nil, nil)
	r := s.search(ctx, Turn{Best: s.prefix + turn.Gain, Bound: s.prefix + turn.Bound, Allowance: turn.Allowance, Limit: math.MaxInt64,
		Memory: turn.Memory, Parallel: turn.Parallel, Threads: turn.Threads, Ledger: account})
	if r.Solution != nil {
		report.Changes = plain.Changes(s.items, r.Solution.Counts(len(s.items)))
	}
	report.Work += account.Work()
	s.work += report.Work
	report.Forecast = forecastTimes * s.work
	report.Done, report.Lowered, report.States, report.Needs = r.Bound <= r.Best, turn.Bound-(max(r.Bound, r.Best)-s.prefix), r.States, r.Needs
	return report
}

// start states the core as a record, and reports whether its numbers are small enough for one.
func (s *coreSearch) start(ctx context.Context, c *core.Core) bool {
	c = c.On(format.WeightAxis)
	k, g := plain.Knapsack{Capacity: c.Target(0).Size}, new(format.Grouped)
	_, unit := c.Units()
	s.items = s.items[:0]
	for _, r := range c.Runs {
		item := k.Open(r)
		s.items, g.Count = append(s.items, item), append(g.Count, item.Count)
		g.Profit, g.Weight = append(g.Profit, exact.MulSat(item.Profit, unit)), append(g.Weight, item.Weight)
	}
	copies := exact.SumSat(g.Count)
	g.Capacity, g.Size, g.Least, g.Most, g.Chosen.Max = min(k.Capacity, format.GroupedLimit), []int64{int64(g.Len())}, []int64{0}, []int64{copies}, copies
	if max(g.Extent(g.Profit), g.Extent(g.Weight), copies) > format.GroupedLimit || !tree.Fits(g.Items) {
		return false
	}
	quota.Prefix(context.WithoutCancel(ctx), g, 1)
	r, _ := quota.Relax(g) // the prefix solution is its own
	s.prefix, s.search = k.Prefix*unit, Methods(r, nil, func(name string) bool { return name == s.name }, 1)[0].Search
	return true
}

func isOnLattice(c *core.Core) bool {
	c = c.On(format.WeightAxis)
	step, _ := tree.Lattice(len(c.Runs), func(i int) int64 { return c.Runs[i].Magnitude() })
	return step > 1
}

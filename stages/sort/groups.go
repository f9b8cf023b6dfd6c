package sort

// An instance with groups or further limits becomes a format.Grouped in these steps.
//
//  1. The required copies are taken, and leave the counts, the capacity and all limits.
//  2. The counts are cut to what the limits allow or an optimum needs (groupcounts.go, further.go).
//  3. The rows that are left become items, group after group. With the goal AtLeast, their
//     profits and weights and the capacity are negated.
//  4. The best prices give the prefix solution.
//
// Rows are not flipped, dropped for their sign or merged, as a quota may need any of them.

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"knapipe/format"
	"knapipe/format/pages"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/quota"
	"knapipe/stages/internal/relax"
	"knapipe/stages/internal/tree"
	costs "knapipe/stages/internal/tuning"
	"knapipe/stages/internal/workers"
)

// A grouping is an instance with groups on its way to normal form.
type grouping struct {
	draft        // of the rows without their conditions
	of           []int32
	least, most  []int64 // for each group, and last for the rows in none; math.MaxInt64 is no limit
	fewest, full int64   // the least and the most of all copies together
	further      []format.Limit
}

const (
	// groupWork is what a group costs the pipe beside its rows: its name is hashed, passed on and printed.
	groupWork = 400
	// The question whether an endless instance has any selection at all gets about a second, and 256 MiB.
	endlessWork, endlessMemory = 1 << 30, 1 << 28
)

func (g *grouping) group(row int) int32 {
	if g.of[row] == format.NoGroup {
		return int32(len(g.least) - 1)
	}
	return g.of[row]
}

// runWithGroups is run for a valid instance of so many copies that keeps its limits as they are.
func (s sorter) runWithGroups(ctx context.Context, instance *format.Instance, copies int64, axis format.Axis) (*format.Origin, *format.Sorted, error) {
	if axis == format.ProfitAxis {
		return nil, nil, invalid("the instance has groups or several limits, to which --axis profit does not apply")
	}
	g, err := newGrouping(instance)
	if err != nil {
		return nil, nil, err
	}
	origin := &format.Origin{Instance: *instance, Divisor: 1, Item: pages.Make[int32](instance.Len())}
	grouped, work, err := g.normalForm(ctx, origin.Item, s.threads)
	if errors.Is(err, format.ErrEndless) && g.isInfeasible(ctx, origin.Item) {
		err = nil
	}
	if err != nil {
		return nil, nil, err
	}
	sorted := &format.Sorted{Name: instance.Name, Axis: format.WeightAxis, Groups: grouped, History: []format.Step{step("input", instance.Len(), copies)}}
	account := ledger.Open("sort", nil, nil)
	account.Charge(ledger.Step("price"), costs.RecordWork+int64(instance.Len())*costs.RowWork+int64(len(g.least))*groupWork+work, 0)
	sorted.Pieces, _ = account.Entries()
	if grouped == nil {
		origin.Infeasible = true
		for row := range origin.Item {
			origin.Item[row] = format.TakeNone
		}
		for row, count := range g.Count {
			g.Count[row] = max(count, 0)
		}
		sorted.History = append(sorted.History, step("decided", 0, 0))
	} else {
		sorted.History = append(sorted.History, ledger.Left("sort", "grouped", grouped.Items))
	}
	if instance.Count != nil { // else no count was cut that the answer needs
		origin.Count, err = withRequired(instance, slices.Clone(g.Count))
		origin.Stated = statedCounts(instance, origin.Count)
	}
	return origin, sorted, err
}

func newGrouping(instance *format.Instance) (*grouping, error) {
	if err := instance.ValidateLimits(); err != nil {
		return nil, err
	}
	r, err := takeRequired(instance)
	if err != nil {
		return nil, err
	}
	if r.Count != nil && instance.Required == nil { // or takeRequired has done so
		r.ownCounts()
	}
	groups := instance.Groups
	if groups == nil {
		groups = &format.Groups{Of: slices.Repeat([]int32{format.NoGroup}, instance.Len())}
	}
	r.Groups, r.Limits = nil, nil
	quotas := groups.Quota
	g := &grouping{draft: newDraft(&format.Origin{Instance: r.Instance}), of: groups.Of, fewest: r.fewest, full: r.most,
		least: make([]int64, len(quotas)+1), most: make([]int64, len(quotas)+1)}
	for j, quota := range quotas {
		if g.least[j], g.most[j] = quota.Min, quota.Max; quota.Max == format.Unlimited {
			g.most[j] = math.MaxInt64
		}
	}
	g.most[len(quotas)] = math.MaxInt64
	for row, copies := range instance.Required {
		j := g.group(row)
		g.least[j] = max(g.least[j]-copies, 0)
		if !saturated(g.most[j]) {
			g.most[j] = exact.SubSat(g.most[j], copies)
		}
	}
	g.further, err = restLimits(instance)
	return g, cmp.Or(err, g.checkMagnitudes())
}

// isInfeasible reports whether a search has shown that no selection meets the conditions. It spoils the profits.
func (g *grouping) isInfeasible(ctx context.Context, items []int32) bool {
	g.Profit = make([]int64, g.Len())
	grouped, _, err := g.normalForm(ctx, items, 1)
	if err != nil || grouped == nil || !tree.Fits(grouped.Items) {
		return err == nil && grouped == nil
	}
	search := tree.Search{Best: -1, Memory: endlessMemory, Parallel: workers.Parallel(1)}
	search.Start(ctx, relax.ProgramOf(grouped))
	search.Run(ctx, endlessWork)
	return search.Bound < 0
}

// normalForm returns nil if no selection meets the conditions. It gives each row its item.
func (g *grouping) normalForm(ctx context.Context, items []int32, threads int) (_ *format.Grouped, work int64, _ error) {
	if !g.narrow() {
		return nil, 0, nil
	}
	if limit := g.limitEndless; g.hasManyCopies() {
		if g.further != nil {
			limit = g.limitByFurther
		}
		if err := limit(); err != nil || !g.narrow() {
			return nil, 0, err
		}
	}
	grouped := g.gather(items)
	weight := grouped.Extent(grouped.Weight)
	if max(weight, grouped.Extent(grouped.Profit), grouped.Extent(nil)) > format.GroupedLimit {
		return nil, 0, tooLarge("the instance is too large: with groups or several limits, the totals of all selections must stay within 59 bits")
	}
	if g.further != nil {
		grouped.Further = g.furtherOver(items)
		if err := grouped.CheckTotals(); err != nil {
			return nil, 0, err
		}
	}
	// No selection weighs more than that either way, so any capacity beyond it is as good as another.
	grouped.Capacity = min(max(g.capacity(), -weight-1), weight+1)
	feasible, work := quota.Prefix(ctx, grouped, threads)
	if !feasible {
		grouped = nil
	}
	return grouped, work, ctx.Err()
}

// gather lists the rows that have copies, by group.
func (g *grouping) gather(items []int32) *format.Grouped {
	grouped := &format.Grouped{Exact: g.exact(), Size: make([]int64, len(g.least)), Least: g.least, Most: g.most,
		Chosen: format.Range{Min: g.fewest, Max: g.full}, Items: g.Items}
	inPlace, last, size := g.sign > 0, int32(0), int64(0)
	for row := range g.of {
		if j := g.group(row); j != last {
			grouped.Size[last], inPlace, last, size = grouped.Size[last]+size, inPlace && j > last, j, 0
		}
		if items[row] = int32(row); g.count(row) != 0 {
			size++
		} else {
			inPlace = false
		}
	}
	if grouped.Size[last] += size; inPlace { // as most files are
		return grouped
	}
	next := make([]int32, len(g.least)+1)
	for j, size := range grouped.Size {
		next[j+1] = next[j] + int32(size)
	}
	grouped.Items = makeItems(int(next[len(g.least)]), g.Count != nil)
	for row := range g.of {
		if items[row] = format.TakeNone; g.count(row) == 0 {
			continue
		}
		i := &next[g.group(row)]
		if grouped.Profit[*i], grouped.Weight[*i] = g.profit(row), g.weight(row); g.Count != nil {
			grouped.Count[*i] = g.Count[row]
		}
		items[row], *i = *i, *i+1
	}
	return grouped
}

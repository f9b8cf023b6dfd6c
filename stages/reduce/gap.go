package reduce

// Fixing by the gap.
//
// If x* beats the incumbent, its total loss is at most the gap (see package
// loss). To differ from g in a copy, x* must also differ in all the copies of
// that weight class which lie nearer the break (see copies.go). So a copy is
// fixed once the running loss of its class, going outward, passes the gap.

import (
	"context"
	"slices"

	"knapipe/format"
	"knapipe/format/pages"
	"knapipe/stages/internal/classes"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/loss"
)

// An effort says when a presolve costs less than passing the runs on would, and how
// many nanoseconds of counted work it gets. Tests lower it.
type effort struct {
	manyRuns          int
	perRun, forSample int64
}

var defaultEffort = effort{manyRuns: 1500, perRun: 200, forSample: 100_000}

// fixByGap finds an incumbent, and returns it with the runs that could beat it and
// the steps that left them.
func (in *instance) fixByGap(ctx context.Context, e effort) (best exchange, open sides, steps []format.Step) {
	best = in.fill()
	divisor := exact.GCDOf(in.Profit)
	gap := func() exact.Int { return in.breakItem.Gap(best.profit, divisor) }
	if in.Len() > 2*e.manyRuns && !gap().Negative() {
		best, _ = in.presolve(ctx, in.sample(), best, e.forSample+int64(in.Len()))
	}
	open = in.withinGap(in.inside, in.outside, gap())
	if narrower := in.gapAmong(open, best); narrower.Less(gap()) {
		open = in.withinGap(slices.Values(open.inside), slices.Values(open.outside), narrower)
	}
	steps = append(steps, open.step("gap"))
	if open.len() > e.manyRuns {
		before := best.profit
		if best, open = in.presolve(ctx, open, best, e.perRun*int64(open.len())); best.profit > before {
			open = in.withinGap(slices.Values(open.inside), slices.Values(open.outside), in.gapAmong(open, best))
		}
		steps = append(steps, open.step("cardinality"))
	}
	return best, open, steps
}

// gapAmong returns the gap of a solution that changes only the open runs. Its gain
// is a multiple of their profits' divisor, and it can use the room only in
// multiples of their weights' divisor.
func (in *instance) gapAmong(open sides, best exchange) exact.Int {
	var profits, weights int64
	for _, runs := range [][]run{open.inside, open.outside} {
		for i := 0; i < len(runs) && (profits != 1 || weights != 1); i++ {
			profits, weights = exact.GCD(profits, in.Profit[runs[i].item]), exact.GCD(weights, in.Weight[runs[i].item])
		}
	}
	b := in.breakItem
	b.Room -= b.Room % max(weights, 1)
	return b.Gap(best.profit, max(profits, 1))
}

func (in *instance) withinGap(inside, outside side, gap exact.Int) sides {
	if gap.Negative() {
		return sides{}
	}
	var spent classes.Table[exact.Int]
	buffer := pages.Make[run](min(in.Len()+1, 1<<17))[:0]
	affordable := func(runs side) (open []run) {
		spent.Reset()
		open = buffer
		defer func() { buffer = open[len(open):] }()
		for r := range runs {
			each := in.breakItem.Loss(in.Profit[r.item], in.Weight[r.item])
			if gap.Less(each) {
				continue // and so is every later copy of the class, whose loss is greater
			}
			running := spent.At(in.sizes[r.item])
			if r.count = loss.Afford(gap.Sub(*running), each, r.count); r.count > 0 {
				*running = running.Add(each.Times(r.count))
				open = append(open, r)
			}
		}
		return open
	}
	return sides{affordable(inside), affordable(outside)}
}

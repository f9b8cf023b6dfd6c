package reduce

// Fixing by the gap.
//
// If x* beats the incumbent, its total loss is at most the gap (see package
// loss). To differ from g in a copy, x* must also differ in all the copies of
// that weight class which lie nearer the break (see copies.go). So a copy is
// fixed once the running loss of its class, going outward, passes the gap.

import (
	"slices"

	"knapipe/stages/internal/classes"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/loss"
)

// fixByGap finds an incumbent and returns the runs that could beat it. The
// first, greedy incumbent leaves few runs, so the search for a better one is cheap.
func (in *instance) fixByGap() (exchange, sides) {
	step := exact.GCDOf(in.Profit)
	best := in.fill()
	open := in.withinGap(in.inside, in.outside, in.breakItem.Gap(best.profit, step))
	if swap := in.bestSwap(open); swap.profit > best.profit {
		best = swap
		open = in.withinGap(slices.Values(open.inside), slices.Values(open.outside), in.breakItem.Gap(best.profit, step))
	}
	return best, open
}

func (in *instance) withinGap(inside, outside side, gap exact.Int) sides {
	if gap.Negative() {
		return sides{}
	}
	affordable := func(runs side) (open []run) {
		var spent classes.Table[exact.Int]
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

package quota

// The best price on weight, and the prefix solution.
//
// The fractional optimum is the least value, over prices λ, of λ·capacity plus the
// greatest profit − λ·weight within the limits on copies. That is convex and piecewise
// linear in λ, with a line for each selection. So keep one pick that is too heavy and one
// that fits, go to the λ where their lines cross, and let the pick there replace the one
// on its side. If it scores no more than they do, λ is the minimum (Newton's method).
//
// A group in which the two picks agree has the same best pick at every price between
// theirs, and is not looked at again. So all steps together cost a few passes.

import (
	"context"
	"slices"

	"knapipe/format"
	"knapipe/format/pages"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/relax"
	"knapipe/stages/internal/tuning"
)

// Prefix sets the Price and the prefix solution of g, whose limits on copies must have some
// selection in common. It reports false if no such selection can meet the capacity.
// If ctx ends, its results mean nothing.
func Prefix(ctx context.Context, g *format.Grouped, threads int) (feasible bool, work int64) {
	if g.Further != nil {
		return prefixUnderFurther(ctx, g, threads)
	}
	f := newFractional(newProblem(g), threads)
	if feasible = f.solve(ctx); feasible {
		g.Price, g.Taken = f.price, f.fill()
	}
	return feasible, f.work()
}

// prefixUnderFurther is Prefix with the prices of the simplex method. It keeps those of the capacity and
// the further limits. The pick at them is at least as good a bound as the method's own prices of the quotas.
func prefixUnderFurther(ctx context.Context, g *format.Grouped, threads int) (feasible bool, work int64) {
	program := relax.ProgramOf(g)
	prices, work := program.Prices(ctx)
	if prices.Profit == 0 {
		if _, bound := program.Values(prices); bound.Negative() {
			return false, work
		}
		prices = relax.Prices{Profit: 1, Limit: make([]int64, len(prices.Limit))} // the floats were wrong
	}
	g.Price, g.Further.Prices = format.Price{Profit: prices.Limit[0], Weight: prices.Profit}, prices.Limit[1:1+len(g.Further.Limits)]
	f := newFractional(newProblem(g), threads)
	f.openAll()
	g.Taken = pages.Make[int64](g.Len())
	f.whole(f.picks[0], g.Price).addTo(g.Taken)
	return true, work + f.work()
}

// A fractional is the fractional optimum, as a mix of two picks that both score most at
// its price. The light one fits. If it needs no mixing, the heavy one is the same.
type fractional struct {
	*picker
	price        format.Price
	light, heavy *pick
	picks        [3]*pick // the memory of those two, and of a trial
	open         []int32  // the groups in which they may differ
}

func newFractional(p problem, threads int) *fractional {
	return &fractional{picker: newPicker(p, threads), picks: [3]*pick{p.newPick(), p.newPick(), p.newPick()}}
}

func (f *fractional) work() int64 { return f.scanned * tuning.ScanWork }

func (f *fractional) openAll() {
	f.open = slices.Grow(f.open[:0], len(f.Size))
	for j := range f.Size {
		f.open = append(f.open, int32(j))
	}
}

// solve reports whether any mix meets the capacity.
func (f *fractional) solve(ctx context.Context) bool {
	f.openAll()
	f.price, f.largest = format.Price{Weight: 1}, f.magnitudes()
	richest := f.whole(f.picks[0], f.price)
	f.light, f.heavy = richest, richest
	switch {
	case richest.weight > f.Capacity:
		f.light = f.whole(f.picks[1], format.Price{Profit: 1})
	case richest.weight < f.Capacity && f.Exact:
		f.heavy = f.whole(f.picks[1], format.Price{Profit: -1})
	default:
		return true
	}
	if f.light.weight > f.Capacity || f.heavy.weight < f.Capacity {
		return false
	}
	for beaten := true; beaten && ctx.Err() == nil; {
		beaten = f.step()
	}
	return true
}

// whole picks in all groups.
func (f *fractional) whole(to *pick, price format.Price) *pick {
	f.choose(to, f.open, price)
	to.total = total{}
	for _, t := range to.groups {
		to.total = to.plus(t.total)
	}
	return to
}

// step goes to the price where the two picks tie, and reports whether another beats them there.
func (f *fractional) step() bool {
	if !f.coupled {
		f.open = slices.DeleteFunc(f.open, func(j int32) bool { return f.light.groups[j].total == f.heavy.groups[j].total })
	}
	slope := f.heavy.minus(f.light.total)
	divisor := exact.GCD(max(slope.profit, -slope.profit), slope.weight)
	f.price = format.Price{Profit: slope.profit / divisor, Weight: slope.weight / divisor}
	trial := f.picks[2]
	f.choose(trial, f.open, f.price)
	trial.total = f.light.total
	for _, j := range f.open {
		trial.total = trial.plus(trial.groups[j].minus(f.light.groups[j].total))
	}
	if trial.score(f.price) == f.light.score(f.price) {
		return false
	}
	side := f.light
	if trial.weight >= f.Capacity && trial.weight > f.light.weight { // the two never weigh the same
		side = f.heavy
	}
	side.total = trial.total
	for _, j := range f.open {
		side.groups[j] = trial.groups[j]
		for at := side.groups[j].from; at < side.groups[j].end; at++ {
			side.lots[at] = trial.lots[at]
		}
	}
	return true
}

// fill goes from the light pick towards the heavy one as far as the capacity allows.
//
// It swaps the copies in which they differ, first within each group and then across groups,
// and adds or drops what is left. Every count stays between those of the two picks. So the
// limits hold, and as both score most, no swap loses anything.
func (f *fractional) fill() []int64 {
	taken, room := pages.Make[int64](f.Len()), f.Capacity-f.light.weight
	// exchange makes as many of the swaps as fit, if they add weight. An item −1 is none.
	exchange := func(add, drop int, copies int64) {
		var gain int64
		if add >= 0 {
			gain += f.Weight[add]
		}
		if drop >= 0 {
			gain -= f.Weight[drop]
		}
		if gain <= 0 {
			return
		}
		copies = exact.Fitting(copies, gain, room)
		room -= copies * gain
		if add >= 0 {
			taken[add] += copies
		}
		if drop >= 0 {
			taken[drop] -= copies
		}
	}
	var adds, drops, spareAdds, spareDrops []lot
	for _, j := range f.open {
		adds, drops = f.difference(j, taken, adds[:0], drops[:0])
		moreAdds, moreDrops := pairUp(adds, drops, exchange)
		spareAdds, spareDrops = append(spareAdds, moreAdds...), append(spareDrops, moreDrops...)
	}
	nothing := lot{-1, 2 * format.GroupedLimit}
	adds, drops = pairUp(spareAdds, spareDrops, exchange)
	pairUp(adds, []lot{nothing}, exchange)
	pairUp([]lot{nothing}, drops, exchange)
	f.light.addTo(taken)
	return taken
}

// difference appends the copies of a group that only the heavy pick has, and those that only the
// light one has. It needs a zero for each of the group's items, and leaves them so.
func (f *fractional) difference(j int32, zeros []int64, adds, drops []lot) (_, _ []lot) {
	sides := [...][]lot{f.heavy.of(j), f.light.of(j)}
	for side, lots := range sides {
		for _, l := range lots {
			zeros[l.item] += l.copies * int64(1-2*side)
		}
	}
	for _, lots := range sides {
		for _, l := range lots {
			if more := zeros[l.item]; more > 0 {
				adds = append(adds, lot{l.item, more})
			} else if more < 0 {
				drops = append(drops, lot{l.item, -more})
			}
			zeros[l.item] = 0
		}
	}
	return adds, drops
}

// pairUp matches the copies of two lists in order, and returns what is left of each.
func pairUp(adds, drops []lot, pair func(add, drop int, copies int64)) (_, _ []lot) {
	for len(adds) > 0 && len(drops) > 0 {
		copies := min(adds[0].copies, drops[0].copies)
		pair(adds[0].item, drops[0].item, copies)
		adds[0].copies -= copies
		drops[0].copies -= copies
		if adds[0].copies == 0 {
			adds = adds[1:]
		}
		if drops[0].copies == 0 {
			drops = drops[1:]
		}
	}
	return adds, drops
}

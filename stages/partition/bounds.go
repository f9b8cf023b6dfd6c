package partition

// The bounds on a part's Δ, besides the paper's. If anything beats the
// incumbent, then x* restricted to the runs is the lexicographically greatest
// optimum of the reduced instance, so all of them hold for that one solution.
//
// weight: x* cannot stray by more than the part weighs.
//
// classic: x* differs from g in fewer than 2·wmax copies (the argument is in
// package reduce), and none in the part is heavier than the part's heaviest.
//
// loss: the copies where x* differs from g have a total loss of at most the gap.
// The loss per weight rises outward from the break, so on each side the most
// weight that the gap can buy is that of the nearest copies, the last one in part.

import (
	"cmp"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/loss"
)

// An instance is a Reduced record with the figures that the bounds need.
type instance struct {
	*format.Reduced
	sizes     []int64
	largest   int64 // wmax
	breakItem loss.Break
	gap       exact.Int // negative if nothing beats both g and the incumbent
}

func newInstance(r *format.Reduced) *instance {
	in := &instance{Reduced: r, sizes: r.Sizes(r.Axis), gap: exact.Of(-1)}
	for _, size := range in.sizes {
		in.largest = max(in.largest, size)
	}
	if r.Break == r.Len() {
		return in
	}
	room, gain := r.Capacity, r.Incumbent.Profit-r.Fixed.Profit
	for i, count := range r.Count[:r.Break] {
		room -= r.Weight[i] * count
		gain -= r.Profit[i] * count
	}
	in.breakItem = loss.Break{Profit: r.Profit[r.Break], Weight: r.Weight[r.Break], Room: room}
	in.gap = in.breakItem.Gap(gain, exact.GCDOf(r.Profit))
	return in
}

func (in *instance) lossOf(run int) exact.Int {
	return in.breakItem.Loss(in.Profit[run], in.Weight[run])
}

// bounds returns the group's bounds. The plainest comes first, to win ties, and
// the published one last.
func (in *instance) bounds(g group) []format.Bound {
	var total, heaviest, bought int64
	for _, side := range [][]piece{g.inside, g.outside} {
		for _, c := range side {
			total = exact.AddSat(total, in.sizes[c.run]*c.count)
			heaviest = max(heaviest, in.sizes[c.run])
		}
		bought = exact.AddSat(bought, in.buy(side))
	}
	bounds := append(make([]format.Bound, 0, 4),
		format.Bound{Name: "weight", Delta: total},
		format.Bound{Name: "loss", Delta: bought},
		format.Bound{Name: "classic", Delta: exact.MulSat(exact.AddSat(in.largest, in.largest-1), heaviest)})
	if g.paper > 0 {
		bounds = append(bounds, format.Bound{Name: "paper", Delta: g.paper})
	}
	return bounds
}

// buy returns the most weight on one side whose loss is within the gap. If
// nothing beats g, then x* is g: it is the greatest of all feasible solutions up
// to the break, and any copy that it could add would beat it.
func (in *instance) buy(side []piece) (weight int64) {
	if in.gap.Negative() {
		return 0
	}
	budget := in.gap
	for _, c := range side {
		each, size := in.lossOf(c.run), in.sizes[c.run]
		if in.gap.Less(each) {
			continue
		}
		copies := loss.Afford(budget, each, c.count)
		budget, weight = budget.Sub(each.Times(copies)), exact.AddSat(weight, copies*size)
		if copies < c.count {
			fraction := size - 1
			if budget.Fits() {
				fraction = budget.Times(size).Div(each)
			}
			return exact.AddSat(weight, fraction)
		}
	}
	return weight
}

func byDelta(a, b format.Bound) int { return cmp.Compare(a.Delta, b.Delta) }

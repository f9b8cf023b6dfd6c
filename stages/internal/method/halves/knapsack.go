package halves

// The core as a 0/1 knapsack.
//
// Each run is split into moves of 1, 2, 4… copies and a rest. A selection says which
// moves are in the knapsack (see package plain).
//
// Under a set of prices (see package price), each move is best taken or best left, and
// the other choice has a loss. With the break item's prices the best choices are g's.

import (
	"cmp"
	"math"
	"slices"

	"knapipe/format"
	"knapipe/format/pages"
	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/lagrange"
	"knapipe/stages/internal/plain"
	"knapipe/stages/internal/price"
)

// A sum is the totals of a selection.
type sum struct{ weight, profit, loss int64 }

func (s sum) plus(t sum) sum { return sum{s.weight + t.weight, s.profit + t.profit, s.loss + t.loss} }

// A move is some copies of a run, which are taken together or not at all.
type move struct {
	sum
	wanted bool        // it has its loss if it is left, and otherwise if it is taken
	change core.Change // what the choice with the loss does
}

// adds returns what it adds to a selection to take the move, or to leave it.
func (m *move) adds(taken bool) (s sum) {
	if taken {
		s.weight, s.profit = m.weight, m.profit
	}
	if taken != m.wanted {
		s.loss = m.loss
	}
	return s
}

// A knapsack is the open moves of a core, in the core's units.
type knapsack struct {
	core     *core.Core // on the weight axis: lists have no use for small profits
	prices   price.Prices
	scale    price.Scale
	moves    []move        // by rising loss
	byWeight []int32       // indexes of moves
	flipped  []core.Change // from g to the selection without loss
	plain.Knapsack
}

// newKnapsack returns the moves that are open in the solutions that beat a gain. Of equal loss the
// lightest come first, unless shuffle is large: their weights times it then wrap around at random.
func newKnapsack(c *core.Core, gain int64, shuffle uint64) *knapsack {
	c = c.On(format.WeightAxis)
	target := c.Target(gain)
	k := &knapsack{core: c, prices: sharpest(c, target), Knapsack: plain.Knapsack{Capacity: target.Size}, moves: pages.Make[move](c.Moves())[:0]}
	gap := k.prices.Gap(target.Size, target.Value)
	k.scale = price.ScaleFor(gap)
	for _, r := range c.Runs {
		k.split(r, k.scale.Gap(gap))
	}
	slices.SortFunc(k.moves, func(a, b move) int {
		return cmp.Or(cmp.Compare(a.loss, b.loss), cmp.Compare(uint64(a.weight)*(shuffle|1), uint64(b.weight)*(shuffle|1)))
	})
	k.byWeight = make([]int32, len(k.moves))
	for i := range k.byWeight {
		k.byWeight[i] = int32(i)
	}
	slices.SortFunc(k.byWeight, func(a, b int32) int { return cmp.Compare(k.moves[a].weight, k.moves[b].weight) })
	return k
}

// A run counts as half cheap if the gap pays for cheapShare like it. That is about how many moves a solution changes.
const cheapShare = 16

// sharpest returns prices that hold for every solution that meets the target: the break
// item's, or those of one branch of the cardinality bound, if the other is refuted. It
// picks those that leave fewer runs cheap. The smaller gap is no guide: on strongly
// correlated items, a price on the number of copies takes every loss away with it.
func sharpest(c *core.Core, t core.Target) price.Prices {
	line := lagrange.Line(c)
	branches, _ := lagrange.Branches(c, t)
	open := slices.DeleteFunc(branches, func(p price.Prices) bool { return p.Gap(t.Size, t.Value).Negative() })
	cheapRuns := func(p *price.Prices) (count float64) {
		cheap := (p.Gap(t.Size, t.Value).Float() + 1) / cheapShare
		for _, r := range c.Runs {
			count += cheap / (cheap + math.Abs(p.Loss(r.Size, r.Value).Float()))
		}
		return count
	}
	if len(open) == 1 && cheapRuns(&open[0]) < cheapRuns(&line) {
		return open[0]
	}
	return line
}

// split adds the moves of a run. It fixes those whose loss alone passes the gap.
func (k *knapsack) split(r core.Run, gap int64) {
	it, loss := k.Open(r), k.prices.Loss(r.Size, r.Value)
	wanted, sign := it.Held, int64(1)
	if loss.Negative() {
		wanted, sign = !wanted, -1
		k.flipped = append(k.flipped, core.Change{ID: r.ID, Copies: r.Count})
	}
	for copies := range price.Chunks(r.Count) {
		total := sum{it.Weight * copies, it.Profit * copies, price.Times(k.scale.Loss(loss.Abs()), copies)}
		if total.loss <= gap {
			k.moves = append(k.moves, move{total, wanted, core.Change{ID: r.ID, Copies: sign * copies}})
		} else if wanted {
			k.Capacity, k.Prefix = k.Capacity-total.weight, k.Prefix-total.profit
		}
	}
}

// A goal is what every selection that beats a gain must meet.
type goal struct {
	capacity int64 // at most this weight,
	slack    int64 // and at most so much less, as unused capacity has a price too
	beat     int64 // more than this profit
	gap      int64 // at most this loss; −1 if nothing beats the gain
}

func (k *knapsack) goal(gain int64) goal {
	target := k.core.Target(gain)
	gap := k.prices.Gap(target.Size, target.Value)
	if gap.Negative() || k.Capacity < 0 {
		return goal{gap: -1}
	}
	return goal{
		capacity: k.Capacity,
		slack:    min(gap.Div(exact.Of(k.prices.Size)), k.Capacity),
		beat:     exact.AddSat(k.Prefix, target.Value-1),
		gap:      k.scale.Gap(gap),
	}
}

// after returns the goal of the other moves, once some add up to s.
func (g goal) after(s sum) goal {
	return goal{g.capacity - s.weight, g.slack, exact.SubSat(g.beat, s.profit), g.gap - s.loss}
}

// limits are the most that a selection of some of the moves may take, leave out and
// lose. No setting of the other moves can mend one that passes them.
type limits struct{ weight, omitted, loss int64 }

func (k *knapsack) limits(g goal) limits {
	omitted := exact.Of(g.slack - g.capacity)
	for i := range k.moves {
		omitted = omitted.Add(exact.Of(k.moves[i].weight))
	}
	return limits{g.capacity, omitted.Clamp(), g.gap}
}

// solution returns the gain and the changes of the selection that has this profit, and
// that has the loss of these moves.
func (k *knapsack) solution(profit int64, moves []int32) (gain int64, changes []core.Change) {
	gain, _ = k.core.Effect(0, profit-k.Prefix)
	changes = slices.Clone(k.flipped)
	for _, i := range moves {
		changes = append(changes, k.moves[i].change)
	}
	return gain, changes
}

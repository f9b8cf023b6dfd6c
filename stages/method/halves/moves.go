package halves

// The core as a 0/1 knapsack.
//
// Each run is split into moves of 1, 2, 4… copies and a rest. A selection says which
// moves are in the knapsack, so g is the selection of all the moves inside it. Counting
// from the empty knapsack, and not from g, keeps every sum in range: a selection that
// fits is a solution, and a valid record has none with a profit beyond 63 bits.

import (
	"cmp"
	"slices"

	"knapipe/format"
	"knapipe/format/pages"
	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/price"
)

// A sum is the totals of a selection. Its loss is that of the moves where it differs from g.
type sum struct{ weight, profit, loss int64 }

func (s sum) plus(t sum) sum { return sum{s.weight + t.weight, s.profit + t.profit, s.loss + t.loss} }

// A move is some copies of a run, which are changed together or not at all.
type move struct {
	sum
	change core.Change
	inside bool // g takes it
}

// adds returns what it adds to a selection to take the move, or to leave it.
func (m *move) adds(taken bool) (s sum) {
	if taken {
		s.weight, s.profit = m.weight, m.profit
	}
	if taken != m.inside {
		s.loss = m.loss
	}
	return s
}

// A knapsack is the open moves of a core, in the core's units.
type knapsack struct {
	core     *core.Core // on the weight axis: lists have no use for small profits
	moves    []move     // by rising loss, and then by rising weight
	byWeight []int32    // indexes of moves
	capacity int64
	prefix   int64 // the profit of g
	prices   price.Prices
	scale    price.Scale
}

// newKnapsack returns the moves that may change in a solution that beats the gain.
func newKnapsack(c *core.Core, gain int64) *knapsack {
	c = c.On(format.WeightAxis)
	target := c.Target(gain)
	k := &knapsack{core: c, capacity: target.Size, prices: price.Through(c.Break().Size, c.Break().Value)}
	k.scale = price.ScaleFor(k.prices.Gap(target.Size, target.Value))
	for _, r := range c.Falling() {
		k.capacity, k.prefix = k.capacity-r.Size*r.Count, k.prefix-r.Value*r.Count
	}
	k.moves = pages.Make[move](c.Moves())[:0]
	for _, r := range c.Runs {
		k.split(r)
	}
	slices.SortFunc(k.moves, func(a, b move) int {
		if a.loss != b.loss {
			return cmp.Compare(a.loss, b.loss)
		}
		return cmp.Compare(a.weight, b.weight)
	})
	k.fix(k.goal(gain))
	k.byWeight = make([]int32, len(k.moves))
	for i := range k.byWeight {
		k.byWeight[i] = int32(i)
	}
	slices.SortFunc(k.byWeight, func(a, b int32) int { return cmp.Compare(k.moves[a].weight, k.moves[b].weight) })
	return k
}

// split adds the moves of a run.
func (k *knapsack) split(r core.Run) {
	weight, profit, inside := r.Magnitude(), max(r.Value, -r.Value), r.Size < 0
	loss, left := k.scale.Loss(k.prices.Loss(r.Size, r.Value)), r.Count
	if !inside {
		left = exact.Fitting(left, weight, max(k.capacity, 0))
	}
	for copies := int64(1); left > 0; copies *= 2 {
		copies = min(copies, left)
		left -= copies
		k.moves = append(k.moves, move{
			sum{weight * copies, profit * copies, price.Times(loss, copies)}, core.Change{ID: r.ID, Copies: copies}, inside,
		})
	}
}

// fix leaves as in g the moves whose loss alone passes the gap.
func (k *knapsack) fix(g goal) {
	for len(k.moves) > 0 && k.moves[len(k.moves)-1].loss > g.gap {
		if m := k.moves[len(k.moves)-1]; m.inside {
			k.capacity, k.prefix = k.capacity-m.weight, k.prefix-m.profit
		}
		k.moves = k.moves[:len(k.moves)-1]
	}
	k.byWeight = slices.DeleteFunc(k.byWeight, func(i int32) bool { return int(i) >= len(k.moves) })
}

// A goal is what every selection that beats a gain must meet.
type goal struct {
	capacity int64 // at most this weight,
	slack    int64 // and at most so much less
	beat     int64 // more than this profit
	gap      int64 // at most this loss; −1 if nothing beats the gain
}

func (k *knapsack) goal(gain int64) goal {
	target := k.core.Target(gain)
	gap := k.prices.Gap(target.Size, target.Value)
	return goal{
		capacity: k.capacity,
		slack:    min(gap.Abs().Div(exact.Of(k.prices.Size)), k.capacity),
		beat:     exact.AddSat(k.prefix, target.Value-1),
		gap:      k.scale.Gap(gap),
	}
}

// after returns the goal of the other moves, once some add up to s.
func (g goal) after(s sum) goal {
	return goal{g.capacity - s.weight, g.slack, exact.SubSat(g.beat, s.profit), g.gap - s.loss}
}

// gain returns the gain of a selection with this profit.
func (k *knapsack) gain(profit int64) int64 {
	gain, _ := k.core.Effect(0, profit-k.prefix)
	return gain
}

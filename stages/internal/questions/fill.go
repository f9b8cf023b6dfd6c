package questions

// An exact fill without a bonus, for numbers that leave no room for one.
//
// Price the weight at the break row's ratio. A copy that a selection adds to the prefix solution, or
// takes from it, has a loss, and of two full selections the one that loses less has more profit. Losses
// take 128 bits here. A list holds the least loss at each weight, within a gap that doubles until
// the best fill lies within it.
//
// Two rows stay out of the list: the break row, and the one of which the gap pays for most copies. The
// counts with which they complete a state follow from a congruence. So this is quick for a small
// capacity, and for a few rows however many copies they have. It gives up once the lists grow long.

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"unsafe"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/price"
)

// mostFillStates, in all the lists, take about half a second.
const mostFillStates = 1 << 25

// fillBits leaves room to add up a few losses.
const fillBits = 124

// A fillRow is a row's open copies, turned so that its weight is positive.
type fillRow struct {
	row                   int
	profit, weight, count int64
	loss                  exact.Int // of changing one copy
	held                  bool      // by the prefix solution
}

type fillState struct {
	weight int64
	loss   exact.Int
}

// A fillStep is the list before a move, which changes so many copies of a row.
type fillStep struct {
	states []fillState // by rising weight
	row    *fillRow
	copies int64
}

type filler struct {
	rows      []fillRow // by falling ratio, without the break row
	pivot     fillRow   // the break row
	capacity  int64
	leastLoss exact.Int // of those above 0
	left      int64     // states
}

// fill returns the answer to an origin whose only condition is an exact goal, or nil if the lists do not find it.
func (s Solver) fill(ctx context.Context, o *format.Origin) *format.Answer {
	if o.Goal != format.Exact || o.Chosen != nil || !o.IsPlain() {
		return nil
	}
	counts, ok := bestFill(ctx, &o.Instance, s.Memory)
	var profit exact.Int
	for row, count := range counts {
		profit = profit.Add(exact.Mul(o.Profit[row], count))
	}
	if !ok || !profit.Abs().Fits() {
		return nil
	}
	answer := o.NewAnswer(format.Infeasible)
	if counts != nil {
		answer.Status, answer.Count = format.Optimal, counts
		answer.Profit, answer.Bound, answer.Weight = profit.Clamp(), profit.Clamp(), o.Capacity
	}
	return answer
}

// bestFill returns the counts of the best selection that weighs just the capacity, or nil if there is none.
// The instance has finite counts, and no conditions but required copies. The results mean nothing unless ok.
func bestFill(ctx context.Context, instance *format.Instance, memory int64) (counts []int64, ok bool) {
	f, counts, ok := newFiller(instance)
	f.left = min(mostFillStates, memory/int64(unsafe.Sizeof(fillState{})))
	for gap := f.leastLoss; ok && gap.BitLen() <= fillBits; gap = gap.Times(2) {
		other, steps, states, whole := f.lists(ctx, gap)
		if f.left < 0 || ctx.Err() != nil {
			break
		}
		state, copies, loss := f.complete(states, other)
		switch {
		case copies < 0 && whole:
			return nil, true
		case copies < 0 || gap.Less(loss) && !whole:
			continue
		}
		take := func(r *fillRow, copies int64) {
			counts[r.row] += copies * int64(cmp.Compare(instance.Weight[r.row], 0))
		}
		take(other, copies)
		take(&f.pivot, (f.capacity-state.weight-copies*other.weight)/f.pivot.weight)
		for i := range f.rows {
			if r := &f.rows[i]; r.held && r != other {
				take(r, r.count)
			}
		}
		for _, step := range slices.Backward(steps) {
			if i, found := slices.BinarySearchFunc(step.states, state, byWeight); !found || step.states[i] != state {
				take(step.row, step.copies)
				state = fillState{state.weight - step.copies*step.row.weight, state.loss.Sub(step.row.loss.Times(step.copies).Abs())}
			}
		}
		return counts, true
	}
	return nil, false
}

func byWeight(a, b fillState) int { return cmp.Compare(a.weight, b.weight) }

// newFiller also returns the counts of the selection that takes nothing of the turned rows.
func newFiller(instance *format.Instance) (f filler, counts []int64, ok bool) {
	capacity := exact.Of(instance.Capacity)
	for row, weight := range instance.Weight {
		s, profit := spanOf(instance, row), instance.Profit[row]
		counts = append(counts, s.least)
		if weight < 0 || weight == 0 && profit > 0 {
			counts[row], profit = s.most, -profit
		}
		capacity = capacity.Sub(exact.Mul(weight, counts[row]))
		if weight != 0 && s.least < s.most {
			f.rows = append(f.rows, fillRow{row: row, profit: profit, weight: max(weight, -weight), count: s.most - s.least})
		}
	}
	if capacity.Negative() || !capacity.Fits() || len(f.rows) < 2 {
		return f, nil, false
	}
	key := func(r, at fillRow) exact.Int {
		return exact.Mul(r.profit, at.weight).Sub(exact.Mul(at.profit, r.weight))
	}
	slices.SortStableFunc(f.rows, func(a, b fillRow) int { return key(b, a).Cmp(exact.Int{}) })
	f.capacity = capacity.Clamp()
	at := 0
	for room := f.capacity; at+1 < len(f.rows) && f.rows[at].count <= room/f.rows[at].weight; at++ {
		room, f.rows[at].held = room-f.rows[at].count*f.rows[at].weight, true
	}
	f.pivot = f.rows[at]
	f.rows = slices.Delete(f.rows, at, at+1)
	f.leastLoss = exact.Mul(1<<(fillBits/2), 1<<(fillBits/2-1))
	most := f.leastLoss
	for i := range f.rows {
		r := &f.rows[i]
		r.loss, r.count = key(*r, f.pivot).Abs(), exact.Fitting(r.count, r.weight, f.capacity)
		if price.Afford(most, r.loss, r.count) < r.count {
			return f, nil, false
		} else if r.loss.Less(f.leastLoss) && r.loss != (exact.Int{}) {
			f.leastLoss = r.loss
		}
	}
	return f, counts, true
}

// lists returns the row that stays out, and the states of the others. They are whole if the gap has cut
// none. The rows that are held come first, so a state that is too heavy stays so.
func (f *filler) lists(ctx context.Context, gap exact.Int) (other *fillRow, steps []fillStep, states []fillState, whole bool) {
	other, states, whole = &f.rows[0], make([]fillState, 1), true
	for i := range f.rows {
		if r := &f.rows[i]; price.Afford(gap, r.loss, r.count) > price.Afford(gap, other.loss, other.count) {
			other = r
		}
	}
	for i := range f.rows {
		if r := &f.rows[i]; r.held && r != other {
			states[0].weight += r.count * r.weight
		}
	}
	for i := range f.rows {
		r := &f.rows[i]
		if r == other {
			continue
		}
		affordable := price.Afford(gap, r.loss, r.count)
		whole = whole && affordable == r.count
		for copies := range price.Chunks(affordable) {
			if f.left < 0 || ctx.Err() != nil {
				return nil, nil, nil, false
			}
			move := fillState{copies * r.weight, r.loss.Times(copies)}
			if r.held {
				move.weight, copies = -move.weight, -copies
			}
			steps = append(steps, fillStep{states, r, copies})
			var cut bool
			states, cut = f.merge(states, move, gap)
			whole, f.left = whole && !cut, f.left-int64(cap(states))
		}
	}
	return other, steps, states, whole
}

// merge returns the better at each weight of the states with the move and without, and whether the gap cut any.
func (f *filler) merge(states []fillState, move fillState, gap exact.Int) (merged []fillState, cut bool) {
	kept := states
	merged = make([]fillState, 0, len(states)+len(states)/4)
	for _, s := range states {
		if move.weight > f.capacity-s.weight {
			break
		}
		if s = (fillState{s.weight + move.weight, s.loss.Add(move.loss)}); gap.Less(s.loss) {
			cut = true
			continue
		}
		for ; len(kept) > 0 && kept[0].weight < s.weight; kept = kept[1:] {
			merged = append(merged, kept[0])
		}
		switch {
		case len(kept) == 0 || kept[0].weight > s.weight:
			merged = append(merged, s)
		case s.loss.Less(kept[0].loss):
			merged, kept = append(merged, s), kept[1:]
		}
	}
	return append(merged, kept...), cut
}

// complete returns the best state that the other row and the break row can fill, with the copies of the
// other row and the whole loss. The copies are −1 if there is none.
//
// With x copies of weight a, the break row's weight b must divide room − a·x. That fixes x modulo
// b/gcd(a, b). The best x is the one nearest to the prefix solution's that keeps both counts in range.
func (f *filler) complete(states []fillState, other *fillRow) (best fillState, copies int64, loss exact.Int) {
	divisor := exact.GCD(other.weight, f.pivot.weight)
	a, b := other.weight/divisor, f.pivot.weight/divisor
	inverse := new(big.Int).ModInverse(big.NewInt(a), big.NewInt(b)).Int64()
	pivotWeight := exact.MulSat(b, f.pivot.count)
	copies = -1
	for _, s := range states {
		room := f.capacity - s.weight
		if room%divisor != 0 {
			continue
		}
		room /= divisor
		product := exact.Mul(room%b, inverse)
		residue := product.Sub(exact.Mul(product.Div(exact.Of(b)), b)).Clamp()
		least, most := max(0, -exact.FloorDiv(pivotWeight-room, a)), min(other.count, room/a)
		skipped := exact.Mod(residue-least, b)
		if skipped > most-least {
			continue
		}
		x, changed := least+skipped, least+skipped
		if other.held {
			x = most - exact.Mod(most-residue, b)
			changed = other.count - x
		}
		if all := s.loss.Add(other.loss.Times(changed)); copies < 0 || all.Less(loss) {
			best, copies, loss = s, x, all
		}
	}
	return best, copies, loss
}

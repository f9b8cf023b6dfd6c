package questions

// The next best selections come from Lawler's method (Management Science, 1972).
// Put the rows in some order. Every selection but x has a last row where it differs
// from x, and there it has fewer copies or more. So the others fall into disjoint
// boxes: the rows after that one are as in x, that row is below or above x, and the
// rows before it are free. Each box is a knapsack problem. The best of the boxes'
// optima is the next selection, and its box is split in the same way.
//
// That is up to 2n solves for each selection, and two things spare nearly all of
// that. A box is solved only once no other has a higher bound (losses.go). And the
// rows go by rising loss, so a box with a good bound differs at an early row, and
// has only the few rows before it left to decide.
// The matches of a table of amounts all tie, and a box lists its own at once (matches.go).

import (
	"container/heap"
	"context"
	"iter"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
)

// A box that has nothing near the optimum is far quicker to refute than to solve. So it is asked only for selections
// down to a level, and goes back with that as its bound if it has none. Once the list gets there, the level goes
// levelGrowth times as far down. A box of smallBox rows or fewer is solved at once.
const levelGrowth, smallBox = 3, 12

// Answers is a list of answers. An error ends it.
type Answers = iter.Seq2[*format.Answer, error]

// After yields the other selections after an optimal one, from the best down, as far
// as they are optimal or are better than a profit, if either is asked.
func (s Solver) After(ctx context.Context, instance *format.Instance, optimum *format.Answer, above *int64, onlyOptima bool) Answers {
	return func(yield func(*format.Answer, error) bool) {
		l := &list{losses: s.newLosses(ctx, instance, optimum), first: optimum, floor: none}
		if onlyOptima {
			l.floor = l.optimum.value
		} else if above != nil {
			l.floor = exact.AddSat(exact.MulSat(l.sign, *above), 1)
		}
		l.level = l.optimum.value
		l.isMatching = isAmounts(instance) && instance.IsPlain() && (instance.Goal == format.Exact || l.floor == l.optimum.value)
		all := &box{size: len(l.rows), value: l.optimum.value, best: l.optimum}
		if all.size > 0 {
			all.last = l.rows[all.size-1].span
		}
		l.split(all)
		for rank := optimum.Rank; len(l.boxes.heap) > 0; {
			b := heap.Pop(&l.boxes).(*box)
			for x, err := range l.take(ctx, b) {
				if err != nil {
					yield(nil, err)
					return
				}
				if rank++; !yield(l.answer(b, x, rank), nil) {
					return
				}
			}
		}
	}
}

// isAmounts reports whether each row's profit is its weight.
func isAmounts(instance *format.Instance) bool { return slices.Equal(instance.Profit, instance.Weight) }

// A list finds the selections after the first.
type list struct {
	*losses
	first      *format.Answer
	floor      int64 // no lower value is wanted
	level      int64 // nor is any for now, in a box that is not small
	isMatching bool  // the wanted selections are those that weigh as much as the first
	boxes      boxes
}

// A box is a set of selections. They agree with the parent's best from the place
// size on, have a count within last at the place before, and are free below it.
type box struct {
	parent *box // nil for the box of all selections
	size   int
	last   span
	value  int64      // of its best selection, or a bound until that is known
	best   *selection // or nil until it is known
	serial int        // breaks ties, so that the order is always the same
}

// take works on the box of the highest value, and yields those of its selections
// that are known to come next. Any others go back among the boxes.
func (l *list) take(ctx context.Context, b *box) iter.Seq2[*selection, error] {
	return func(yield func(*selection, error) bool) {
		if b.best != nil {
			l.split(b)
			yield(b.best, nil)
			return
		}
		p, err := l.open(b.parent.best, l.rows[:b.size], b.parent.best.count)
		if err != nil {
			yield(nil, err)
			return
		}
		p.narrow(b.size-1, b.last)
		if l.isMatching && l.yieldMatches(ctx, p, yield) {
			return
		}
		if b.value < l.level {
			l.level = exact.SubSat(l.optimum.value, exact.MulSat(exact.SubSat(l.optimum.value, b.value), levelGrowth))
		}
		floor := max(l.floor, l.level)
		if b.size <= smallBox || floor <= none+1 {
			floor = l.floor
		}
		switch b.best, err = l.best(ctx, p, floor); {
		case err != nil:
			yield(nil, err)
		case b.best != nil:
			b.value = b.best.value
			heap.Push(&l.boxes, b)
		case floor > l.floor:
			b.value = floor - 1
			heap.Push(&l.boxes, b)
		}
	}
}

// split adds the boxes that hold all of b but its best selection.
func (l *list) split(b *box) {
	lost := b.best.lost // by the rows after the place
	for place, count := range b.best.count {
		r, within := l.rows[place], l.rows[place].span
		if place == b.size-1 {
			within = b.last
		}
		lost = max(0, lost-r.lossAt(count))
		for _, side := range [2]span{{within.least, count - 1}, {count + 1, within.most}} {
			if side.least > side.most || side.least < 0 {
				continue
			}
			if bound := min(b.value, l.bound(exact.AddSat(lost, r.lossAt(r.preferred(side))))); bound >= l.floor {
				l.boxes.made++
				heap.Push(&l.boxes, &box{parent: b, size: place + 1, last: side, value: bound, serial: l.boxes.made})
			}
		}
	}
}

// answer states a selection of a box.
func (l *list) answer(b *box, x *selection, rank int) *format.Answer {
	answer := l.state(l.first, x)
	if answer.Rank = rank; x.value != l.optimum.value {
		answer.Status = format.Feasible
	}
	for place := b.size; b.parent.parent != nil; b = b.parent {
		for ; place < b.parent.size; place++ {
			answer.Count[l.rows[place].index] = b.parent.best.count[place]
		}
	}
	return answer
}

// boxes is a heap by falling value. At equal values a solved box is first, since
// it needs no more work, and then the one that is quickest to solve.
type boxes struct {
	heap []*box
	made int
}

func (h *boxes) Len() int      { return len(h.heap) }
func (h *boxes) Swap(i, j int) { h.heap[i], h.heap[j] = h.heap[j], h.heap[i] }
func (h *boxes) Push(b any)    { h.heap = append(h.heap, b.(*box)) }

func (h *boxes) Pop() any {
	last := h.heap[len(h.heap)-1]
	h.heap = h.heap[:len(h.heap)-1]
	return last
}

func (h *boxes) Less(i, j int) bool {
	switch a, b := h.heap[i], h.heap[j]; {
	case a.value != b.value:
		return a.value > b.value
	case (a.best == nil) != (b.best == nil):
		return a.best != nil
	case a.size != b.size:
		return a.size < b.size
	default:
		return a.serial < b.serial
	}
}

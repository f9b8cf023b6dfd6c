package search

// The sparse frontier: a list of states by rising x and rising y, as in Nemhauser
// and Ullmann. A state with no less x and no more y than another is dominated:
// whatever completes it completes the other too. A step costs the number of
// states, however large the weights are.

import (
	"iter"
	"slices"
	"sort"

	"knapipe/stages/internal/exact"
)

type list struct {
	states       []state
	moved, spare []state
	byProfit     bool
}

func newList(byProfit bool, states iter.Seq[state]) *list {
	return &list{states: slices.Collect(states), byProfit: byProfit}
}

func (l *list) span() (lo, hi int64) {
	if len(l.states) == 0 {
		return 1, 0
	}
	return l.states[0].x, l.states[len(l.states)-1].x
}

func (l *list) size() int64 { return int64(len(l.states)) }

func (l *list) all(gap int64) iter.Seq[state] {
	return func(yield func(state) bool) {
		for _, s := range l.states {
			if s.loss <= gap && !yield(s) {
				return
			}
		}
	}
}

// within returns the states with x from lo to hi and at least this y.
func within(states []state, lo, hi, y int64) []state {
	states = states[:sort.Search(len(states), func(i int) bool { return states[i].x > hi })]
	return states[sort.Search(len(states), func(i int) bool { return states[i].x >= lo && states[i].y >= y }):]
}

// reserve returns an empty buffer for n states.
func reserve(buffer []state, n int) []state {
	if cap(buffer) < n {
		return makeBuffer[state](2 * n)[:0]
	}
	return buffer[:0]
}

func (l *list) apply(m *move, lo, hi int64, o *outlook, marks []mark) ([]mark, int64) {
	// The limits also keep every sum within 63 bits: a state inside them is part
	// of some feasible solution.
	sources := within(l.states, exact.SubSat(lo, m.x), exact.SubSat(hi, m.x), exact.SubSat(o.leastY(), m.y))
	l.moved = survivors(reserve(l.moved, len(sources)), sources, state{m.x, m.y, m.loss}, o, o.gap)
	filled := l.size()
	if len(l.moved) > 0 {
		marks = l.merge(marks)
	}
	return marks, filled
}

// merge joins the moved states to the others, and drops the dominated ones.
func (l *list) merge(marks []mark) []mark {
	old, out := l.states, reserve(l.spare, len(l.states)+len(l.moved))
	out = out[:cap(out)]
	i, n, top := 0, 0, int64(-1<<63) // top is the greatest y so far
	for _, s := range l.moved {
		for ; i < len(old) && old[i].x < s.x; i++ {
			if out[n] = old[i]; old[i].y > top {
				top, n = old[i].y, n+1
			}
		}
		if s.y <= top || i < len(old) && old[i].x == s.x && (old[i].y > s.y || old[i].y == s.y && old[i].loss <= s.loss) {
			continue
		}
		out[n], top, n = s, s.y, n+1
		marks = addMark(marks, s.x)
	}
	for i < len(old) && old[i].y <= top {
		i++
	}
	l.states, l.spare = append(out[:n], old[i:]...), old
	return marks
}

func (l *list) prune(o *outlook) {
	lo, hi := o.span(0)
	l.states = survivors(l.states[:0], within(l.states, lo, hi, o.leastY()), state{}, o, o.budget())
}

// survivors shifts the states, and puts into out those that may live and whose
// loss is within the budget. Out has room for them all, and may be their own array.
func survivors(out, states []state, shift state, o *outlook, budget int64) []state {
	if len(states) == 0 {
		return out
	}
	out = out[:len(states)]
	n, i := 0, 0
	// One segment at a time: first towards the goal, then away from it.
	pass := func(seg *segment, sign, until int64) {
		for ; i < len(states); i++ {
			s := state{states[i].x + shift.x, states[i].y + shift.y, states[i].loss + shift.loss}
			if s.x > until {
				return
			}
			out[n] = s
			spare := exact.Mul(o.gap-seg.base-s.loss, seg.size).Sub(exact.Mul(sign*(s.x-o.goal.x)-seg.from, seg.loss))
			n += 1 + int((spare.Shr(127).Clamp()|(budget-s.loss))>>63)
		}
	}
	for k := o.up.at(max(o.goal.x-states[0].x-shift.x, 0)); k >= 0 && i < len(states); k-- {
		pass(&o.up[k], -1, o.goal.x-o.up[k].from)
	}
	for k := 0; i < len(states); k++ {
		until := int64(1<<63 - 1)
		if k+1 < len(o.down) {
			until = exact.AddSat(o.goal.x, o.down[k+1].from)
		}
		pass(&o.down[k], 1, until)
	}
	return out[:n]
}

func (l *list) best(g goal, _, _ int64) (state, bool) {
	fitting := l.states[:sort.Search(len(l.states), func(i int) bool { return l.states[i].x > g.x })]
	if len(fitting) == 0 || fitting[len(fitting)-1].y < g.y {
		return state{}, false
	}
	if l.byProfit {
		return fitting[sort.Search(len(fitting), func(i int) bool { return fitting[i].y >= g.y })], true
	}
	return fitting[len(fitting)-1], true
}

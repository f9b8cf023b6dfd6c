package search

// The sparse frontier: a list of states by rising x and rising y, as in Nemhauser
// and Ullmann. A state with no less x and no more y than another is dominated:
// whatever completes it completes the other too. A step costs the number of
// states, however large the weights are.

import (
	"iter"
	"math"
	"math/bits"
	"slices"
	"sort"

	"knapipe/format/pages"
	"knapipe/stages/internal/exact"
)

type list struct {
	states       []state
	moved, spare []state
	byProfit     bool
}

func newList(byProfit bool, states iter.Seq[state]) *list {
	return &list{states: slices.AppendSeq(make([]state, 0, 64), states), byProfit: byProfit}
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
		return pages.Make[state](max(3*n, 64))[:0]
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
	i, n, top := 0, 0, int64(math.MinInt64) // top is the greatest y so far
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
	n := 0
	// One segment at a time: first towards the goal, then away from it.
	for k := o.up.at(max(o.goal.x-states[0].x-shift.x, 0)); k >= 0 && len(states) > 0; k-- {
		seg := &o.up[k]
		n, states = sift(out, n, states, shift, sieve{o.goal.x - seg.from, o.goal.x - seg.from, -1, o.gap - seg.base, budget, seg})
	}
	for k := 0; len(states) > 0; k++ {
		seg, until := &o.down[k], int64(math.MaxInt64)
		if k+1 < len(o.down) {
			until = exact.AddSat(o.goal.x, o.down[k+1].from)
		}
		n, states = sift(out, n, states, shift, sieve{o.goal.x + seg.from, until, 0, o.gap - seg.base, budget, seg})
	}
	return out[:n]
}

// A sieve is one segment of a ramp, placed on the x axis.
type sieve struct {
	start, until int64 // distances count from start; the segment holds no x above until
	below        int64 // −1 if it lies below the goal, else 0
	gap, budget  int64
	rate         *segment
}

// sift is segment.allows for many states, without a branch on the outcome. It
// writes from out[n] on, and returns the new n and the states beyond the segment.
func sift(out []state, n int, states []state, shift state, by sieve) (int, []state) {
	size, rate := uint64(by.rate.size), uint64(by.rate.loss)
	budget := min(by.gap, by.budget)
	for i := range states {
		x, loss := states[i].x+shift.x, states[i].loss+shift.loss
		if x > by.until {
			return n, states[i:]
		}
		out[n] = state{x, states[i].y + shift.y, loss}
		haveHi, haveLo := bits.Mul64(uint64(by.gap-loss), size)
		needHi, needLo := bits.Mul64(uint64((x-by.start)^by.below-by.below), rate)
		_, short := bits.Sub64(haveLo, needLo, 0)
		_, short = bits.Sub64(haveHi, needHi, short)
		n += 1 - int(short|uint64(budget-loss)>>63)
	}
	return n, nil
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

package dp

// The sparse frontier: a list of states by rising size and rising value, as in Nemhauser
// and Ullmann. A state with no less size and no more value than another is dominated:
// whatever completes it completes the other too. A step costs the number of states,
// however large the sizes are.
//
// A step merges the list with a shifted copy of itself, after sifting the dead states out
// of both.

import (
	"iter"
	"math"
	"math/bits"
	"slices"
	"sort"

	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/price"
	"knapipe/stages/internal/scratch"
)

type list struct {
	states        []state // lies in buffer
	buffer, spare []state
	budget        int64 // the most loss of a state that is worth keeping, as last pruned
	byProfit      bool
	arena         *scratch.Arena
	moved         []state // a buffer for the states that make the move
}

func newList(p *plan, states iter.Seq[state]) *list {
	buffer := slices.AppendSeq(scratch.Room[state](scratch.Of(p.core), 64), states)
	return &list{states: buffer, buffer: buffer, budget: math.MaxInt64, byProfit: p.byProfit, arena: scratch.Of(p.core)}
}

func (l *list) span() (lo, hi int64) {
	if len(l.states) == 0 {
		return 1, 0
	}
	return l.states[0].size, l.states[len(l.states)-1].size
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

func (l *list) best(t core.Target, _, _ int64) (state, bool) {
	meeting := within(l.states, math.MinInt64, t.Size, t.Value)
	switch {
	case len(meeting) == 0:
		return state{}, false
	case l.byProfit: // the least size is the most profit
		return meeting[0], true
	}
	return meeting[len(meeting)-1], true
}

// prune cuts off the ends. The next step sifts the rest, as it reads them anyway.
func (l *list) prune(c *completion) {
	lo, hi := c.span(0)
	l.states, l.budget = within(l.states, lo, hi, c.leastValue()), c.budget()
}

// upTo returns how many of the states have at most this size.
func upTo(states []state, size int64) int {
	return sort.Search(len(states), func(i int) bool { return states[i].size > size })
}

// within returns the states with a size from lo to hi and at least this value.
func within(states []state, lo, hi, value int64) []state {
	states = states[:upTo(states, hi)]
	if len(states) == 0 || states[len(states)-1].value < value {
		return nil
	}
	return states[sort.Search(len(states), func(i int) bool { return states[i].size >= lo && states[i].value >= value }):]
}

// reserve returns a buffer of at least n states, with room to grow.
func reserve[T state | pick](arena *scratch.Arena, buffer []T, n int) []T {
	if cap(buffer) < n {
		buffer = scratch.Room[T](arena, max(2*n, 64))
	}
	return buffer[:cap(buffer)]
}

func (l *list) apply(s step, marks []mark) ([]mark, int64) {
	// The limits also keep every sum within 63 bits: a state inside them is part of some
	// feasible solution.
	sources := within(l.states, exact.SubSat(s.lo, s.size), exact.SubSat(s.hi, s.size), exact.SubSat(s.bound.leastValue(), s.value))
	filled := l.size()
	l.moved = survivors(reserve(l.arena, l.moved, len(sources)), sources, s.state, s.bound, s.bound.gap)
	kept := survivors(l.states, l.states, state{}, s.bound, l.budget)
	out := reserve(l.arena, l.spare, len(kept)+len(l.moved))
	l.states, marks = merge(out, kept, l.moved, marks)
	l.buffer, l.spare = out, l.buffer
	return marks, filled
}

// merge joins the moved states to the old ones in out, less the dominated ones, and marks the moved ones that stay.
func merge(out, old, moved []state, marks []mark) ([]state, []mark) {
	i, n, top := 0, 0, int64(math.MinInt64)
	for _, s := range moved {
		for ; i < len(old) && old[i].size < s.size; i++ {
			out[n] = old[i]
			if old[i].value > top {
				top, n = old[i].value, n+1
			}
		}
		// Of two equal states the one with less loss stays, or else the old one.
		if s.value <= top || i < len(old) && old[i].size == s.size && (old[i].value > s.value || old[i].value == s.value && old[i].loss <= s.loss) {
			continue
		}
		out[n], top, n = s, s.value, n+1
		if last := len(marks) - 1; last >= 0 && uint64(s.size-marks[last].from) < 64 {
			marks[last].mask |= 1 << uint(s.size-marks[last].from)
		} else {
			marks = append(marks, mark{s.size, 1})
		}
	}
	for i < len(old) && old[i].value <= top {
		i++
	}
	return out[:n+copy(out[n:], old[i:])], marks
}

// survivors shifts the states, and puts into out those that may live and whose loss is
// within the budget. Out has room for them all, and may be the states themselves.
func survivors(out, states []state, shift state, c *completion, budget int64) []state {
	if len(states) == 0 {
		return out[:0]
	}
	n, target := 0, c.target.Size
	// One segment at a time: first towards the target, then away from it.
	for k := c.up.At(max(exact.SubSat(target, states[0].size+shift.size), 0)); k >= 0 && len(states) > 0; k-- {
		segment := &c.up[k]
		n, states = sift(out, n, states, shift, sieve{target - segment.From, target - segment.From, -1, c.gap - segment.Base, budget, segment})
	}
	for len(states) > 0 {
		k, until := c.down.At(exact.SubSat(states[0].size+shift.size, target)), int64(math.MaxInt64)
		if k+1 < len(c.down) {
			until = exact.AddSat(target, c.down[k+1].From)
		}
		segment := &c.down[k]
		n, states = sift(out, n, states, shift, sieve{target + segment.From, until, 1, c.gap - segment.Base, budget, segment})
	}
	return out[:n]
}

// A sieve is one segment of a curve, placed on the axis of sizes.
type sieve struct {
	start, until int64 // distances count from start; the segment holds no size above until
	away         int64 // −1 if it lies below the target, else 1
	gap, budget  int64
	rate         *price.Segment
}

// sift keeps the states whose loss leaves enough of the gap to pay for their distance, without a branch
// on the outcome. It writes from out[n] on, and returns the new n and the states beyond the segment.
func sift(out []state, n int, states []state, shift state, by sieve) (int, []state) {
	size, rate := uint64(by.rate.Size), uint64(by.rate.Loss)
	budget := min(by.gap, by.budget)
	for i := range states {
		at, loss := states[i].size+shift.size, states[i].loss+shift.loss
		if at > by.until {
			return n, states[i:]
		}
		out[n] = state{at, states[i].value + shift.value, loss}
		haveHi, haveLo := bits.Mul64(uint64(by.gap-loss), size)
		needHi, needLo := bits.Mul64(uint64((at-by.start)*by.away), rate)
		_, short := bits.Sub64(haveLo, needLo, 0)
		_, short = bits.Sub64(haveHi, needHi, short)
		n += 1 - int(short|uint64(budget-loss)>>63)
	}
	return n, nil
}

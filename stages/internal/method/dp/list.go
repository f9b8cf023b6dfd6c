package dp

// The sparse frontier: a list of states by rising size and rising value, as in Nemhauser
// and Ullmann. A state with no less size and no more value than another is dominated:
// whatever completes it completes the other too. A step costs the number of states,
// however large the sizes are.
//
// A step merges the list with a shifted copy of itself, after sifting the dead states out
// of both. It goes through the sizes in batches that fit in the cache. A batch needs
// nothing from the one before, so threads can share a long step and get the same list.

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
	tuned         *thresholds
	arena         *scratch.Arena
	batches       []batch
	mergers       []merger // one for each thread
}

func newList(p *plan, t *thresholds, states iter.Seq[state]) *list {
	buffer := slices.AppendSeq(scratch.Room[state](scratch.Of(p.core), 64), states)
	return &list{states: buffer, buffer: buffer, budget: math.MaxInt64, byProfit: p.byProfit, arena: scratch.Of(p.core), tuned: t}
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

// A batch is the old states in some range of sizes, and those that the move leads into it.
type batch struct {
	old, sources []state
	offset       int   // the number of both kinds in earlier batches
	top          int64 // their greatest value
}

func (l *list) apply(s step, marks []mark) ([]mark, int64) {
	// The limits also keep every sum within 63 bits: a state inside them is part of some
	// feasible solution.
	sources := within(l.states, exact.SubSat(s.lo, s.size), exact.SubSat(s.hi, s.size), exact.SubSat(s.bound.leastValue(), s.value))
	filled := l.size()
	l.spare = reserve(l.arena, l.spare, len(l.states)+len(sources))
	l.split(l.states, sources, s.state)
	tasks := max(1, min(s.turn.Threads, len(l.batches)/l.tuned.threadedBatches))
	for len(l.mergers) < tasks {
		l.mergers = append(l.mergers, merger{arena: l.arena})
	}
	if tasks == 1 {
		l.mergers[0].marks = marks
		l.mergers[0].run(l.batches, s, l.budget, l.spare)
		l.states, l.buffer, l.spare = l.mergers[0].out, l.spare, l.buffer
		return l.mergers[0].marks, filled
	}
	l.share(s, l.mergers[:tasks])
	for _, m := range l.mergers[:tasks] {
		marks = append(marks, m.marks...)
	}
	return marks, filled
}

// share gives each merger a run of batches. Their outputs have gaps between them, which
// close as they are copied back.
func (l *list) share(s step, mergers []merger) {
	s.turn.Parallel(len(mergers), func(task int) {
		batches := l.batches[len(l.batches)*task/len(mergers) : len(l.batches)*(task+1)/len(mergers)]
		mergers[task].marks = mergers[task].own[:0]
		mergers[task].run(batches, s, l.budget, l.spare[batches[0].offset:])
		mergers[task].own = mergers[task].marks
	})
	offsets := make([]int, len(mergers)+1)
	for task, m := range mergers {
		offsets[task+1] = offsets[task] + len(m.out)
	}
	l.buffer = reserve(l.arena, l.buffer, offsets[len(mergers)])
	l.states = l.buffer[:offsets[len(mergers)]]
	s.turn.Parallel(len(mergers), func(task int) { copy(l.states[offsets[task]:], mergers[task].out) })
}

// split cuts a step into batches, at sizes that do not depend on the threads.
func (l *list) split(old, sources []state, shift state) {
	next := batch{top: math.MinInt64}
	l.batches = l.batches[:0]
	for len(old)+len(sources) > 0 {
		next.old, next.sources = old, sources
		if most := l.tuned.batchStates; len(old) > most || len(sources) > most {
			last := int64(math.MaxInt64)
			if len(old) > most {
				last = old[most-1].size
			}
			if len(sources) > most {
				last = min(last, sources[most-1].size+shift.size)
			}
			next.old, next.sources = old[:upTo(old, last)], sources[:upTo(sources, exact.SubSat(last, shift.size))]
		}
		l.batches = append(l.batches, next)
		// A state may be dominated by a dead one. It is then dead too.
		if n := len(next.old); n > 0 {
			next.top = max(next.top, old[n-1].value)
		}
		if n := len(next.sources); n > 0 {
			next.top = max(next.top, sources[n-1].value+shift.value)
		}
		old, sources = old[len(next.old):], sources[len(next.sources):]
		next.offset += len(next.old) + len(next.sources)
	}
}

// A merger works through batches, with buffers of its own.
type merger struct {
	arena       *scratch.Arena
	kept, moved []state
	out         []state
	marks, own  []mark
	_           [64]byte // keeps two threads off one cache line
}

// run merges the batches into out.
func (m *merger) run(batches []batch, s step, budget int64, out []state) {
	n := 0
	for _, b := range batches {
		m.kept = survivors(reserve(m.arena, m.kept, len(b.old)), b.old, state{}, s.bound, budget)
		m.moved = survivors(reserve(m.arena, m.moved, len(b.sources)), b.sources, s.state, s.bound, s.bound.gap)
		n += m.merge(out[n:], b.top)
	}
	m.out = out[:n]
}

// merge joins the moved states to the kept ones, drops those with no more than the top
// value so far, and marks the moved ones that stay. It returns how many it wrote.
func (m *merger) merge(out []state, top int64) (n int) {
	old, marks, first := m.kept, m.marks, len(m.marks)
	i := 0
	for _, s := range m.moved {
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
		if last := len(marks) - 1; last >= first && uint64(s.size-marks[last].from) < 64 {
			marks[last].mask |= 1 << uint(s.size-marks[last].from)
		} else {
			marks = append(marks, mark{s.size, 1})
		}
	}
	for i < len(old) && old[i].value <= top {
		i++
	}
	m.marks = marks
	return n + copy(out[n:], old[i:])
}

// survivors shifts the states, and puts into out those that may live and whose loss is
// within the budget. Out has room for them all.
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
		n, states = sift(out, n, states, shift, sieve{target + segment.From, until, 0, c.gap - segment.Base, budget, segment})
	}
	return out[:n]
}

// A sieve is one segment of a curve, placed on the axis of sizes.
type sieve struct {
	start, until int64 // distances count from start; the segment holds no size above until
	below        int64 // −1 if it lies below the target, else 0
	gap, budget  int64
	rate         *price.Segment
}

// sift is Curve.Allows for many states, without a branch on the outcome. It writes from
// out[n] on, and returns the new n and the states beyond the segment.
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
		needHi, needLo := bits.Mul64(uint64((at-by.start)^by.below-by.below), rate)
		_, short := bits.Sub64(haveLo, needLo, 0)
		_, short = bits.Sub64(haveHi, needHi, short)
		n += 1 - int(short|uint64(budget-loss)>>63)
	}
	return n, nil
}

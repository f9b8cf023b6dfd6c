package search

import (
	"iter"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/kernel"
)

// A state is what some moves do together.
type state struct{ x, y, loss int64 }

// A frontier holds the best state at each x, for the moves tried so far.
type frontier interface {
	// span returns the range of x that holds all the states; lo > hi if none.
	span() (lo, hi int64)
	// size returns the number of states or cells in hand.
	size() int64
	// apply adds the states that the move leads to from lo to hi, and may leave
	// out the dead ones. It appends marks for the x where the move won, in
	// rising order, and returns how many states or cells it filled.
	apply(m *move, lo, hi int64, o *outlook, marks []mark) ([]mark, int64)
	// best returns the best state that meets the goal. It may pass over those
	// that leave more than the slack, or lose more than the gap with it.
	best(g goal, gap, slack int64) (state, bool)
	// prune drops dead states. None may meet the goal itself.
	prune(o *outlook)
	// all yields the undominated states by rising x.
	all(gap int64) iter.Seq[state]
}

// A form is a way to hold a frontier.
type form int

const (
	asList form = iota
	asBitset
	asTable32
	asTable64
)

// The cost of a list is by the state, and that of the others by the block.
var (
	formTicks = [...]int64{asList: stateTicks, asBitset: 24, asTable32: kernel.Block, asTable64: 2 * kernel.Block}
	// Each includes room to grow, and the marks of one step.
	formBytes = [...]int64{asList: 256, asBitset: 32, asTable32: 8*kernel.Block + 24, asTable64: 16*kernel.Block + 24}
)

// cachedBlocks is the size from which a table is slowed by memory.
const cachedBlocks = 1 << 13

// ticks returns the cost of a step over so many states or cells.
func (f form) ticks(size int64) int64 {
	if f == asList {
		return size * stateTicks
	}
	blocks := size >> blockShift
	return exact.MulSat(blocks+max(blocks-cachedBlocks, 0), formTicks[f])
}

// denseForm returns the form for a dense frontier that is to take the move.
func (s *sweep) denseForm(m *move) form {
	switch {
	case !s.tabular:
		return asList
	case s.lossless && m.loss == 0:
		return asBitset
	case s.gap < int64(kernel.Inf[int32]()):
		return asTable32
	}
	return asTable64
}

// reform chooses the form in which the move is cheapest, given that it lands from
// lo to hi. A change must halve the cost, so that forms do not flap. It reports
// whether the frontier fits in memory.
func (s *sweep) reform(m *move, lo, hi int64) bool {
	from, to := s.frontier.span()
	blocks := max(hi, to)>>blockShift - min(lo, from)>>blockShift + 1
	dense, want := s.denseForm(m), s.form
	denseBytes := exact.MulSat(blocks+2, formBytes[dense])
	breakEven := max(dense.ticks(exact.MulSat(blocks, kernel.Block))/stateTicks*s.tuning.denseTicks, s.tuning.denseFrom)
	states := s.frontier.size()
	switch {
	case s.form == asList:
		if states >= 2*breakEven && s.mayHold(denseBytes) {
			want = dense
		}
	case s.form != dense || !s.mayHold(denseBytes) || s.countIsDue(blocks):
		s.counted.blocks, s.counted.work = blocks, s.work
		if want, states = dense, s.countStates(breakEven/2); states < breakEven/2 {
			want = asList
		}
	}
	bytes, what := denseBytes, "a table"
	if want == asList {
		bytes, what = states*formBytes[asList], "a list of states"
	}
	if !s.hold(what, bytes) {
		return false
	}
	if want != s.form {
		s.frontier, s.form = s.convert(want), want
		s.counted.blocks, s.counted.work = blocks, s.work
	}
	return true
}

// countIsDue reports that a dense frontier may have become sparse: it has doubled
// in width, or has taken many steps, since its states were last counted.
func (s *sweep) countIsDue(blocks int64) bool {
	const steps = 64
	return blocks > 2*s.counted.blocks || s.tuning.due(s.work-s.counted.work, steps*blocks*kernel.Block)
}

// countStates counts the frontier's states, but no further than limit.
func (s *sweep) countStates(limit int64) (count int64) {
	for range s.frontier.all(s.gap) {
		if count++; count >= limit {
			break
		}
	}
	return count
}

func (s *sweep) convert(to form) frontier {
	lo, hi := s.frontier.span()
	states := s.frontier.all(s.gap)
	switch to {
	case asBitset:
		return newBitset(s.plan, lo, hi, states)
	case asTable32:
		return newTable[int32](s, lo, hi, states)
	case asTable64:
		return newTable[int64](s, lo, hi, states)
	default:
		return newList(s.byProfit, states)
	}
}

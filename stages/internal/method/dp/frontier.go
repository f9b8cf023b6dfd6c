package dp

// The choice of a frontier's form. A list costs by the state, and a table or a bitset by
// the width of its window, but a hundred times less for each cell. A sweep changes
// between them as its states thicken and thin out.

import (
	"iter"

	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/kernel"
	"knapipe/stages/internal/tuning"
)

// A state is what some moves do together.
type state struct{ size, value, loss int64 }

// A step is a move to apply to a frontier.
type step struct {
	state
	lo, hi int64 // only the new states of these sizes matter
	bound  *completion
}

// A frontier holds the best state at each size, for the moves tried so far.
type frontier interface {
	// span returns the range of sizes that holds all the states; lo > hi if none.
	span() (lo, hi int64)
	// size returns the number of states or cells in hand.
	size() int64
	// apply adds the states that the step leads to, and may leave out dead ones. It
	// appends marks for the sizes where the move won, in rising order, and returns how
	// many states or cells it filled.
	apply(s step, marks []mark) ([]mark, int64)
	// best returns the best state that meets the target. It may pass over those that
	// leave more than the slack, or lose more than the gap with it.
	best(t core.Target, gap, slack int64) (state, bool)
	// prune drops dead states, now or in the next step. None may meet the target itself.
	prune(c *completion)
	// all yields the undominated states by rising size.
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
	formWork = [...]int64{asList: tuning.StateWork, asBitset: tuning.BitsetWork, asTable32: tuning.Table32Work, asTable64: tuning.Table64Work}
	// Each includes room to grow, and the marks of one step.
	formBytes = [...]int64{asList: 256, asBitset: 32, asTable32: 8*kernel.Block + 24, asTable64: 16*kernel.Block + 24}
)

const (
	// formMargin is the factor that a change of form must gain.
	formMargin = 2
	// countInterval, for each block, has a table's states counted about every 64 steps.
	countInterval = 64 * tuning.Table32Work
)

// work returns the cost of a step over so many states or cells.
func (f form) work(size int64) int64 {
	if f == asList {
		return size * formWork[f]
	}
	return tuning.BlocksWork(size>>blockShift, formWork[f])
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

// reform chooses the form in which the move is cheapest, given that it lands from lo to
// hi. If none fits in memory, it says so in the report.
func (s *sweep) reform(m *move, lo, hi int64) {
	from, to := s.frontier.span()
	blocks := max(hi, to)>>blockShift - min(lo, from)>>blockShift + 1
	dense, want, states := s.denseForm(m), s.form, s.frontier.size()
	denseBytes := exact.MulSat(blocks+2, formBytes[dense])
	// With so many states both forms cost the same. A change must gain a factor, so
	// that forms do not flap.
	breakEven := s.tuned.breakEven(dense.work(exact.MulSat(blocks, kernel.Block)))
	switch {
	case s.form == asList:
		if states >= formMargin*breakEven && s.mayHold(denseBytes) {
			want = dense
		}
	case s.form != dense || !s.mayHold(denseBytes) || s.mayHaveThinned(blocks):
		s.counted.blocks, s.counted.work = blocks, s.work
		want, states = dense, s.countStates(breakEven/formMargin)
		if states < breakEven/formMargin {
			want = asList
		}
	}
	bytes := denseBytes
	if want == asList {
		bytes = states * formBytes[asList]
	}
	if !s.mayHold(bytes) {
		s.report.Needs = exact.AddSat(s.bytes()-s.held, bytes)
		return
	}
	// Buffers are kept for reuse, so the account never shrinks.
	if more := bytes - s.held; more > 0 {
		s.held, s.work = bytes, s.work+more/tuning.BytesPerWork
	}
	if want != s.form {
		s.frontier, s.form = s.convert(want), want
		s.counted.blocks, s.counted.work = blocks, s.work
	}
}

// bytes returns the memory that the sweep holds.
func (s *sweep) bytes() int64 { return planBytes*int64(len(s.moves)) + s.held + s.traceback.bytes }

// mayHold reports whether a frontier of so many bytes fits. The caller wants it.
func (s *sweep) mayHold(bytes int64) bool {
	fits := bytes <= s.turn.Memory-(s.bytes()-s.held)
	s.report.Cramped = s.report.Cramped || !fits
	return fits
}

// mayHaveThinned reports that a dense frontier has doubled in width, or has taken many
// steps, since its states were last counted.
func (s *sweep) mayHaveThinned(blocks int64) bool {
	return blocks > 2*s.counted.blocks || s.due(s.counted.work, countInterval*blocks)
}

// countStates counts the frontier's states, but no further than limit.
func (s *sweep) countStates(limit int64) (count int64) {
	for range s.frontier.all(s.gap) {
		count++
		if count >= limit {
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
		return newTable[int32](s.plan, lo, hi, states)
	case asTable64:
		return newTable[int64](s.plan, lo, hi, states)
	default:
		return newList(s.plan, states)
	}
}

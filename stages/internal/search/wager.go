package search

// Wagers: searching as if the incumbent were far better than it is.
//
// A poor incumbent leaves a wide gap, and a sweep's cost rises steeply with the
// gap. Yet the optimum is usually close to the bound. So a second search looks
// only for solutions above a line just under the bound, where nearly every copy
// is fixed. If it finds one, it goes on to the optimum. If not, it has proven the
// line to be a bound, and the next wager goes deeper.

import (
	"slices"

	"knapipe/stages/internal/exact"
)

const (
	firstDepth = 1024 // the first line lies this fraction of the way from the bound to the incumbent
	fewMoves   = 32   // a wager with fewer costs next to nothing
)

// wagers is a search's account of its wagers.
type wagers struct {
	inner *search // the current wager, or nil
	line  int64   // it looks for gains above this
	depth int64   // how far below the bound the next line goes
	moves int     // that the current one began with
	spent int64   // by all of them
}

// won reports that the current wager has a solution, and so is the better search.
func (w *wagers) won() bool { return w.inner != nil && w.inner.gain > w.line }

// wagerIsDue reports whether a wager should have the next turn, and starts one
// if need be.
func (s *search) wagerIsDue() bool {
	w := &s.wagers
	if w.won() {
		return true
	}
	if w.inner != nil && (w.line <= s.gain || w.line >= s.bound) {
		s.dropWager()
	}
	if !s.tuning.wagers || s.isWager || w.spent > s.wagerAllowance() {
		return false
	}
	if w.inner == nil {
		open := s.bound - s.gain
		if w.depth = max(w.depth, 1, open/firstDepth); w.depth > open/2 {
			return false
		}
		s.placeWager(s.bound - w.depth)
	}
	return true
}

// wagerAllowance gives wagers half of the work, and less as a sweep nears its end.
func (s *search) wagerAllowance() int64 {
	switch ahead := s.forecast() / s.spent; {
	case ahead < 4:
		return -1
	case ahead < 16:
		return s.spent / leaderShare
	}
	return s.spent / 2
}

func (s *search) placeWager(line int64) {
	inner := newSearch(s.ctx, s.memory, s.tuning, s.core, s.room, line, s.bound)
	inner.deltas, inner.post, inner.isWager = s.deltas, s.post, true
	inner.rulings = slices.Clone(s.rulings)
	inner.begin()
	s.wagers.inner, s.wagers.line = inner, line
	if s.wagers.moves = 0; inner.running() {
		s.wagers.moves = inner.core.moves
	}
	s.charge(int64(len(s.core.runs))*scanTicks + stepTicks)
}

func (s *search) charge(ticks int64) {
	s.spent, s.wagers.spent = exact.AddSat(s.spent, ticks), exact.AddSat(s.wagers.spent, ticks)
}

// playWager gives the wager a turn, and takes over what it has found and proven.
func (s *search) playWager() {
	w := &s.wagers
	inner, before := w.inner, w.inner.spent
	alive := !inner.running() || inner.turn()
	s.charge(inner.spent - before)
	s.cells, inner.cells = s.cells+inner.cells, 0
	if inner.best.Gain > w.line {
		s.best.Gain, s.best.Changes = inner.best.Gain, inner.best.Changes
	}
	if w.won() {
		s.raise(inner.gain)
		s.remainder = inner.remainder
	}
	if inner.bound < s.bound {
		s.bound, s.proof = inner.bound, inner.proof
	}
	if !alive {
		w.depth = s.bound - s.gain // a deeper wager would not fit in memory either
	}
	if !alive || !inner.running() {
		// The cost rises steeply with the moves, so go deeper fast only while they are few.
		if w.depth = exact.AddSat(w.depth, w.depth/2+1); w.moves < fewMoves {
			w.depth = exact.MulSat(w.depth, 3)
		}
		s.dropWager()
	}
}

func (s *search) dropWager() {
	s.wagers.inner.release()
	s.wagers.inner = nil
}

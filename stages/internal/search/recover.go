package search

// From a state back to its copies.
//
// The trail tells which moves a state has made. If the trail has outgrown its
// share of memory, its oldest part is gone, and it tells only the late moves. What
// the early ones do together is then known, though not which they are. Finding
// them is a knapsack problem with fewer copies and a known optimum, and a new
// search solves it once this one is over. That trades time for memory.

import (
	"slices"

	"knapipe/stages/internal/task"
)

// A finding is a state that beats the incumbent, and is yet to be traced.
type finding struct {
	state      state
	footprints int   // in the trail at the time
	partner    *move // made on top of the state, or nil
}

// A remainder is a solution of which some changes are known. The rest lie in the
// core, and have this profit and weight.
type remainder struct {
	known          []task.Change
	core           *core
	profit, weight int64
}

// settle traces the sweep's latest finding, and gives it to the search.
func (s *sweep) settle() {
	f := s.finding
	if f == nil {
		return
	}
	s.finding = nil
	changes, rest := slices.Clone(s.flipped), state{x: f.state.x - s.start.x, y: f.state.y - s.start.y}
	if f.partner != nil {
		changes = append(changes, task.Change{Run: int(f.partner.index), Copies: f.partner.copies})
	}
	s.trail.trace(s.moves, f.state.x, f.footprints, func(m *move) {
		changes = append(changes, task.Change{Run: int(m.index), Copies: m.copies})
		rest.x, rest.y = rest.x-m.x, rest.y-m.y
	})
	if s.trail.known == 0 {
		s.search.adopt(changes)
		return
	}
	// An early move of a flipped run counts as made, and its copies as open.
	open := map[int32]int64{}
	for _, m := range s.moves[:s.trail.known] {
		open[m.index] += max(m.copies, -m.copies)
		if m.copies < 0 {
			changes = append(changes, task.Change{Run: int(m.index), Copies: m.copies})
			rest.x, rest.y = rest.x-m.x, rest.y-m.y
		}
	}
	r := &remainder{known: changes, core: s.core.narrow(func(_ int, r run) int64 { return open[r.index] })}
	r.profit, r.weight = s.change(rest.x, rest.y)
	s.search.remainder = r
}

// complete finds the unknown changes of the best solution, if it has any.
func (s *search) complete() {
	r := s.remainder
	if r == nil {
		return
	}
	inner := newSearch(s.ctx, s.memory, s.tuning, r.core, r.weight, r.profit-1, r.profit)
	inner.deltas, inner.post = s.noDeltas(), func(int64) {}
	inner.run()
	s.cells += inner.cells
	if inner.best.Gain < r.profit {
		return
	}
	// The parts' bounds do not hold the new search back, so it may do better.
	s.raise(s.gain + inner.best.Gain - r.profit)
	s.adopt(append(r.known, inner.best.Changes...))
}

package dp

// From a state back to its copies.
//
// Each step records the sizes at which its move won. Going back through the steps, a
// state has made a move if its size is marked there, and its size before was that much less.
//
// If the records outgrow their share of memory, the oldest go, and the rest tell only the
// late moves. What the early ones do together is then known, though not which they are.
// Finding them is a knapsack problem with fewer copies and a known optimum, which a new
// search solves once the sweep is over. That trades time for memory.

import (
	"slices"
	"sort"

	"knapipe/format/pages"
	"knapipe/stages/core"
	"knapipe/stages/internal/scratch"
)

// A mark says that a move won at the size from+i, for each bit i of its mask.
type mark struct {
	from int64
	mask uint64
}

// A decision is the marks of one move, by rising size.
type decision struct {
	move  int
	marks []mark
}

func (d *decision) wonAt(size int64) bool {
	i := sort.Search(len(d.marks), func(i int) bool { return d.marks[i].from > size })
	return i > 0 && d.marks[i-1].mask>>uint64(size-d.marks[i-1].from)&1 == 1
}

func (d *decision) bytes() int64 { return int64(64 + 16*len(d.marks)) }

// A traceback is the decisions of a sweep, or the latest of them.
type traceback struct {
	steps []decision
	known int // nothing is known of the moves before this one
	bytes int64
	arena *scratch.Arena
	marks []mark // the marks are copied into long arrays, to keep allocations few
}

// The arrays of marks double, from a page to two huge pages.
const leastMarks, mostMarks = 1 << 8, 1 << 18

func (t *traceback) add(move int, marks []mark) {
	if len(marks) > cap(t.marks)-len(t.marks) {
		t.marks = scratch.Room[mark](t.arena, max(len(marks), min(max(int(t.bytes/16), leastMarks), mostMarks)))
	}
	t.marks = append(t.marks, marks...)
	if n := len(t.steps); n == cap(t.steps) {
		t.steps = append(pages.Make[decision](4*n + 16)[:0], t.steps...)
	}
	t.steps = append(t.steps, decision{move, t.marks[len(t.marks)-len(marks):]})
	t.bytes += t.steps[len(t.steps)-1].bytes()
}

// forget drops the oldest decisions until at most so many bytes are left. It keeps the
// newest, so that every recovery gets somewhere.
func (t *traceback) forget(bytes int64) {
	old := 0
	for ; t.bytes > bytes && old < len(t.steps)-1; old++ {
		t.bytes -= t.steps[old].bytes()
		t.known = t.steps[old+1].move
	}
	t.steps = slices.Delete(t.steps, 0, old)
}

// record adds the latest step. A finding is traced before any of its decisions is lost.
func (s *sweep) record() {
	s.traceback.add(s.next-1, s.marks)
	if share := s.turn.Memory / s.tuned.tracebackShare; s.traceback.bytes > share {
		s.trace()
		s.traceback.forget(share / 2)
		s.report.Cramped = true
	}
}

// A finding is a state that beats the incumbent.
type finding struct {
	state   state
	partner *move // made on top of the state, or nil
	steps   int   // in the traceback at the time
}

// A solution is some changes, and what is left to find if they are not all.
type solution struct {
	gain    int64
	changes []core.Change
	rest    *remainder
}

// A remainder asks for a change within the core that has this gain.
type remainder struct {
	core *core.Core
	gain int64
}

// trace turns the latest finding into the sweep's best solution.
func (s *sweep) trace() {
	f := s.finding
	if f == nil {
		return
	}
	s.finding, s.best = nil, solution{gain: s.turn.Gain, changes: slices.Clone(s.flipped)}
	if f.partner != nil {
		s.best.changes = append(s.best.changes, core.Change{ID: f.partner.id, Copies: f.partner.copies})
	}
	// at is the state without the moves that have been listed.
	at := f.state
	list := func(m *move) {
		s.best.changes = append(s.best.changes, core.Change{ID: m.id, Copies: m.copies})
		at.size, at.value = at.size-m.size, at.value-m.value
	}
	for _, d := range slices.Backward(s.traceback.steps[:f.steps]) {
		if d.wonAt(at.size) {
			list(&s.moves[d.move])
		}
	}
	if s.traceback.known == 0 {
		return
	}
	// An early move that undoes copies of a flipped run counts as made, so that all the
	// early copies are unchanged, as a core has them.
	open := map[int]int64{}
	for i, m := range s.moves[:s.traceback.known] {
		open[m.id] += max(m.copies, -m.copies)
		if m.copies < 0 {
			list(&s.moves[i])
		}
	}
	gain, weight := s.core.Effect(at.size-s.start.size, at.value-s.start.value)
	early := s.core.Narrow(func(_ int, r core.Run) int64 { return open[r.ID] })
	s.best.rest = &remainder{early.WithRoom(weight), gain}
}

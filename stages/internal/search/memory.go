package search

import "knapipe/stages/internal/task"

// memory keeps the account of a search's plans and frontiers, which may use half of
// the limit. A quarter is for the trails of at most ten sweeps, an eighth for the
// group tables, and the rest for buffers that have been outgrown. The cores are
// not counted: they are about as large as the record itself.
type memory struct {
	limits  task.Limits
	used    int64
	refusal string // the latest
	pinched bool   // the limit has changed the course of the search
}

// allows reports whether so many more bytes fit. The caller wants them.
func (m *memory) allows(bytes int64) bool {
	fits := bytes <= m.limits.Memory/2-m.used
	m.pinched = m.pinched || !fits
	return fits
}

func (s *sweep) mayHold(bytes int64) bool { return s.memory.allows(bytes - s.held) }

// hold makes sure that the sweep may use so many bytes for its frontier. Buffers
// are kept for reuse, so the account never shrinks while the sweep lives.
func (s *sweep) hold(what string, bytes int64) bool {
	if !s.mayHold(bytes) {
		s.memory.refusal = s.memory.limits.Refusal(what, 2*min(bytes, 1<<61))
		return false
	}
	if more := bytes - s.held; more > 0 {
		s.held, s.memory.used, s.work = bytes, s.memory.used+more, s.work+more*growthTicks
	}
	return true
}

// planBytes is what a move takes while its plan is being made.
const planBytes = 160

// release ends the sweep's claim on memory.
func (s *sweep) release() {
	s.memory.used -= s.held + planBytes*int64(len(s.moves))
	s.held, s.frontier, s.trail, s.marks = 0, &list{}, trail{}, nil
}

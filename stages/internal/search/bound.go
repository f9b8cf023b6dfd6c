package search

import (
	"knapipe/stages/internal/exact"
)

// A bound knows something about the solutions within a core, and within every
// narrower core in the same units.
type bound interface {
	// refutes reports that no solution meets the goal.
	refutes(g goal) bool
	// narrow fixes the copies that x* cannot change if it meets the goal.
	narrow(c *core, g goal) *core
}

// A rule is a way to work out a bound.
type rule struct {
	name   string
	cost   func(c *core) int64   // in ticks
	credit int64                 // it may be built once the search has spent its cost divided by this
	build  func(s *search) bound // nil if it finds nothing of use
}

// A ruling is the latest use of a rule.
type ruling struct {
	bound bound
	moves int     // in the core that it was built for; 0 if it never was
	gap   float64 // at that time, in units of y
}

// fractional is the bound of the linear relaxation: no copy's loss passes the gap.
type fractional struct{ relaxation }

func (f fractional) refutes(g goal) bool { return f.gap(g).Negative() }

func (f fractional) narrow(c *core, g goal) *core {
	gap := f.gap(g)
	return c.narrow(func(_ int, r run) int64 { return f.afford(r, gap) })
}

// reapply applies the bounds in hand to the latest goal.
func (s *search) reapply() {
	s.tightenedAt = s.gain
	s.apply("the fractional bound", fractional{s.core.line})
	for i := range s.rulings {
		if s.rulings[i].bound != nil {
			s.applyRuling(i)
		}
	}
}

// tighten builds anew the bounds that are due and would now be different.
func (s *search) tighten() {
	if s.gain != s.tightenedAt {
		s.reapply()
	}
	for i, rule := range s.tuning.rules {
		if !s.running() {
			return
		}
		gap := s.core.line.openness(s.goal())
		last := s.rulings[i]
		outdated := last.moves == 0 || 2*s.core.moves < last.moves || last.bound == nil && 2*gap < last.gap
		if outdated && s.affords(rule) {
			if s.rulings[i] = (ruling{rule.build(s), s.core.moves, gap}); s.rulings[i].bound != nil {
				s.applyRuling(i)
			}
		}
	}
}

// affords reports whether the work so far has paid for the rule. If a sweep looks
// set to end for not much more than the rule would cost, it must have paid in full.
func (s *search) affords(r rule) bool {
	cost := r.cost(s.core)
	if s.forecast()/2 < cost {
		return s.tuning.due(s.spent/2, cost)
	}
	return s.tuning.due(s.spent, cost/r.credit)
}

func (s *search) applyRuling(i int) {
	before, bound := s.core.moves, s.bound
	if s.apply(s.tuning.rules[i].name, s.rulings[i].bound); bound-s.bound > s.wagers.depth {
		s.wagers.depth = 0 // the optimum may be just under the new bound
	}
	s.remaining *= float64(s.core.moves) / float64(max(before, 1))
}

// apply lowers the bound on the gain as far as b allows, and fixes copies.
func (s *search) apply(name string, b bound) {
	for low := s.gain; low < s.bound; {
		middle := exact.Of(low).Add(exact.Of(s.bound)).Shr(1).Clamp()
		if b.refutes(s.core.goal(s.room, middle)) {
			s.bound, s.proof = middle, name
		} else {
			low = middle + 1
		}
	}
	if s.gain >= s.bound {
		return
	}
	before := s.core.units
	if s.core = b.narrow(s.core, s.goal()); len(s.core.runs) == 0 {
		s.bound, s.proof = s.gain, name
	} else if s.core.units != before {
		clear(s.rulings)
		s.remaining = 0
		s.apply("divisibility", fractional{s.core.line})
	}
}

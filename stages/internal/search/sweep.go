package search

import (
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/kernel"
)

// A sweep tries the moves of a plan in turn. It can pause after any step.
type sweep struct {
	*plan
	outlook
	search *search
	tuning *tuning
	memory *memory

	next     int // the move to try
	frontier frontier
	form     form
	lossless bool // no state so far has had a loss
	held     int64
	trail    trail
	marks    []mark
	finding  *finding
	refused  bool // it ran out of memory

	recentStep int64 // a moving average, in ticks

	// The work so far, and what it was at each chore's last turn.
	work, reviewed, paired int64
	counted                struct{ work, blocks int64 }
}

func newSweep(s *search, p *plan) *sweep {
	s.memory.used += planBytes * int64(len(p.moves))
	return &sweep{
		plan: p, search: s, tuning: s.tuning, memory: s.memory, lossless: true,
		frontier: newList(p.byProfit, slices.Values([]state{p.start})),
	}
}

// finished reports that no state is left to beat the incumbent, once those in
// hand have been harvested.
func (s *sweep) finished() bool {
	return !s.refused && (s.frontier.size() == 0 || s.prospects[s.next].cheapest > s.gap)
}

// advance does about so many ticks of work. It stops early if the gap halves, as
// the bounds may then do more than the sweep can.
func (s *sweep) advance(ticks int64) {
	s.aim()
	start, posted, enough := s.work, s.work, s.gap/2
	s.review()
	for s.work-start < ticks && !s.finished() && !s.refused && s.gap >= enough {
		if !s.stepByClass() {
			s.step()
		}
		if s.form == asList || s.tuning.due(s.work-s.reviewed, s.reviewTicks()) {
			s.review()
		}
		if s.tuning.due(s.work-s.paired, s.pairingTicks()) {
			s.pair()
		}
		if s.work-posted >= postTicks {
			posted = s.work
			if s.search.post(s.frontier.size()); !s.search.running() {
				break
			}
		}
	}
	s.harvest()
	s.settle()
	s.search.spent = exact.AddSat(s.search.spent, s.work-start+stepTicks)
}

// forecast returns the work that is left, if steps go on costing what they have lately.
func (s *sweep) forecast() int64 {
	var moves int64
	for _, m := range s.moves[s.next:] {
		if m.loss <= s.gap {
			moves++
		}
	}
	return exact.MulSat(moves, stepTicks+s.recentStep)
}

// aim takes up the search's latest goal.
func (s *sweep) aim() {
	s.outlook.goal = s.core.goal(s.search.room, s.search.gain)
	gap := s.prices.gap(s.outlook.goal)
	if s.search.gain >= s.search.bound {
		gap = exact.Of(-1)
	}
	s.gap, s.slack = s.scale.gap(gap), gap.Abs().Div(exact.Of(s.prices.a))
}

// step tries the next move.
func (s *sweep) step() {
	m := &s.moves[s.next]
	s.next++
	s.ahead = s.prospects[s.next]
	s.work += stepTicks
	from, to := s.frontier.span()
	lo, hi := s.span(m.loss)
	if lo, hi = max(lo, exact.AddSat(from, m.x)), min(hi, exact.AddSat(to, m.x)); lo > hi {
		return
	}
	if s.refused = !s.reform(m, lo, hi); s.refused {
		return
	}
	var filled int64
	s.marks, filled = s.frontier.apply(m, lo, hi, &s.outlook, s.marks[:0])
	s.search.cells += filled
	s.recentStep += (s.form.ticks(filled) - s.recentStep) / 4
	s.work += s.form.ticks(filled) + int64(len(s.marks))*markTicks
	if len(s.marks) > 0 {
		s.lossless = s.lossless && m.loss == 0
		s.record(footprint{first: s.next - 1, marks: s.marks})
	}
}

// record adds to the trail. A finding is traced before any of its trail is lost.
func (s *sweep) record(f footprint) {
	share := s.memory.limits.Memory / s.tuning.trailShare
	if s.trail.add(f); s.trail.bytes > share {
		s.settle()
		s.trail.forget(share / 2)
		s.memory.pinched = true
	}
}

// reviewTicks is the work after which a table's review costs little beside it.
func (s *sweep) reviewTicks() int64 { return 16*stepTicks + 256*min(s.slack, s.frontier.size()) }

// review takes the best state that meets the goal, and then drops the dead ones.
func (s *sweep) review() {
	s.reviewed = s.work
	if s.harvest(); s.gap < 0 {
		return
	}
	// The ramps get as many segments as cost little beside a step.
	detail := s.frontier.size() / 8
	if s.form != asList {
		detail /= 4 * kernel.Block
	}
	s.ahead = s.prospects[s.next]
	s.rebuild(s.plan, s.next, 4+int(detail))
	s.frontier.prune(&s.outlook)
}

func (s *sweep) harvest() {
	if s.gap < 0 {
		return
	}
	if found, ok := s.frontier.best(s.outlook.goal, s.gap, s.slack); ok {
		s.offer(finding{state: found})
	}
}

// offer raises the incumbent to a finding that meets the goal.
func (s *sweep) offer(f finding) {
	x, y := f.state.x, f.state.y
	if f.partner != nil {
		x, y = x+f.partner.x, y+f.partner.y
	}
	f.footprints = len(s.trail.footprints)
	s.finding = &f
	gain, _ := s.change(x, y)
	s.search.raise(gain)
	s.aim()
}

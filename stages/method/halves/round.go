package halves

// A round: build the halves, then walk and join until the work for it is spent.

import (
	"math"
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/portfolio/tuning"
)

type round struct {
	halves  [2]half
	goal    goal  // at its start
	surplus int64 // for that goal
	walk    *walk // nil until the halves are built
	join    *join // of the setting where the walk stands, or nil

	proves    bool // it goes on to the end, and otherwise it scouts
	decided   bool
	cutShort  bool // a join has used less than the whole slack
	improved  bool
	aimed     bool  // the lists' typical selections could meet the bound
	work      int64 // so far
	buildWork int64
	joined    tally // all joins together
}

// isExhausted reports whether the round has tried everything.
func (r *round) isExhausted() bool {
	return r.halves[0].pairs() == 0 || r.halves[1].pairs() == 0 || r.walk != nil && r.walk.ended() && !r.cutShort
}

// startRound takes up a narrower core if that pays, and deals the moves to the halves.
func (s *search) startRound() {
	c := s.turn.Core
	if s.knapsack == nil || c.Moves() < s.from.Moves() && (2*c.Moves() < s.from.Moves() || setUpWork(c) < s.outlook.roundWork) {
		if least := (plan{states: leastStates}).bytes(s.sizes, c.Moves()); least > s.turn.Memory {
			s.report.Needs = least
			return
		}
		s.from, s.knapsack = c, newKnapsack(c, s.turn.Gain)
		s.report.Work += setUpWork(c)
	}
	k := s.knapsack
	k.fix(k.goal(s.turn.Gain))
	if k.capacity < 0 {
		s.report.Done = true
		return
	}
	s.plan.fit(s.sizes, len(k.moves), s.turn.Memory)
	r := &round{goal: k.goal(s.turn.Gain), work: tuning.StepWork + int64(len(k.moves))*tuning.ScanWork}
	r.surplus = k.surplus(r.goal)
	for i := range r.halves {
		h := &r.halves[i]
		h.inner.reset(s.plan.states)
		h.outer.reset(s.plan.outerStates(s.sizes))
		for m := s.plan.window - 1 - i; m >= 0; m -= 2 {
			h.waiting = append(h.waiting, int32(m))
		}
	}
	s.round, s.report.Work = r, s.report.Work+r.work
}

// build adds moves to both halves, and starts the walk once they are complete.
func (s *search) build(g goal, allowance int64) {
	r, k := s.round, s.knapsack
	left, right := &r.halves[0], &r.halves[1]
	if left.open() != nil || right.open() != nil {
		var states, work [2]int64
		grow := func(i int) {
			states[i], work[i] = r.halves[i].grow(k, g, r.surplus, min(allowance/2+1, 8*s.sizes.TaskWork))
		}
		if int64(s.plan.states)*tuning.HalvesStateWork < s.sizes.TaskWork/4 {
			grow(0)
			grow(1)
		} else {
			s.turn.Parallel(2, grow)
		}
		s.report.Cells, s.report.Work = s.report.Cells+states[0]+states[1], s.report.Work+work[0]+work[1]
		s.report.States = int64(len(left.inner.states) + len(right.inner.states))
		return
	}

	// The other moves are to leave room for a typical selection of the lists.
	others := slices.Concat(left.waiting, right.waiting)
	for i := s.plan.window; i < len(k.moves); i++ {
		others = append(others, int32(i))
	}
	slices.Sort(others)
	slices.Reverse(others)
	var weight, loss int64
	for _, l := range []*list{&left.inner, &left.outer, &right.inner, &right.outer} {
		typical := l.mode()
		weight, loss, l.spare = exact.AddSat(weight, typical.weight), exact.AddSat(loss, typical.loss), nil
	}
	r.walk = newWalk(others, steer(k, others, max(g.capacity-weight, 0), max(g.gap-loss, 0)))
	r.aimed = loss <= k.goal(s.turn.Bound-1).gap
	left.setInnerKeys(1)
	right.setInnerKeys(-1)
	work := int64(len(others))*tuning.HalvesMoveWork + int64(len(left.innerKeys)+len(right.innerKeys))*tuning.HalvesStateWork
	r.buildWork, s.report.Work = r.work+work, s.report.Work+work
	r.proves = s.plan.last
}

// seek walks on to the next setting of the other moves, and lays out its join.
func (s *search) seek(g goal, allowance int64) {
	r := s.round
	s.report.Work += r.walk.advance(s.knapsack, g, r.surplus, min(allowance, s.sizes.TaskWork))
	if !r.walk.arrived() {
		return
	}
	var work int64
	r.join, work = newJoin(&r.halves[0], &r.halves[1], g.after(r.walk.end().sum), s.sizes)
	s.report.Work += work
	if !r.decided {
		r.decided, r.proves = true, s.outlook.favoursProof(r, s.sizes) || r.proves
	}
}

// meet searches on in the join, and reports what it finds.
func (s *search) meet(g goal, allowance int64) {
	r, k := s.round, s.knapsack
	if len(r.join.stripes) == 0 {
		r.join = nil
		r.walk.back()
		return
	}
	top := k.goal(s.turn.Bound - 1)
	if !r.proves {
		// If another bound is tighter than the gap, the slack is mostly far too wide.
		// Filling twice what the incumbent lacks is enough to meet that bound.
		slack := min(g.slack, exact.MulSat(2, g.slack-top.slack+1))
		g.slack, r.cutShort = slack, r.cutShort || slack < g.slack
		allowance = min(allowance, r.scoutWork(s.sizes)-r.work)
	}
	base := r.walk.end().sum
	t := r.join.advance(&s.turn, &s.slabs, g.after(base), exact.AddSat(top.after(base).beat, 1), allowance)
	r.joined.add(t)
	s.report.Work, s.report.Cells = s.report.Work+t.work, s.report.Cells+t.pairs
	if t.best.found {
		s.turn.Gain, s.report.Changes, r.improved = k.gain(base.profit+t.best.profit), nil, true
		for _, i := range r.halves[1].trace(r.halves[0].trace(r.walk.trace(k), t.best.left), t.best.right) {
			s.report.Changes = append(s.report.Changes, k.moves[i].change)
		}
		s.report.Done = s.turn.Gain >= s.turn.Bound
	}
}

// scoutWork returns the work after which a round that only scouts ends.
func (r *round) scoutWork(sizes *tuning.Halves) int64 {
	return int64(float64(r.buildWork) * (1 + sizes.ScoutBuilds))
}

// isSpent reports whether the round should give way to another. A proof does so if the
// gap has halved, so that new lists would be much shorter, and it is far from its end.
func (s *search) isSpent(g goal) bool {
	r, moves := s.round, s.knapsack.moves
	if !r.proves || r.walk.ended() {
		return r.walk.ended() || r.work >= r.scoutWork(s.sizes) && (r.joined.work > 0 || r.work >= 2*r.scoutWork(s.sizes))
	}
	lossy := len(moves) > 0 && moves[len(moves)-1].loss > g.gap/int64(len(moves))
	return lossy && g.gap < r.goal.gap/2 && r.proofWork()-float64(r.work) > s.sizes.FallingBuilds*float64(r.buildWork)
}

// endRound plans the next round, and pauses if there is little to hope from it.
func (s *search) endRound() {
	r := s.round
	s.outlook.learn(r)
	s.plan.next(r, s.sizes)
	s.round = nil
	forecast, _ := s.forecast()
	s.report.Pause = !s.turn.Alone && !r.improved && forecast/tuning.HalvesHopeless > s.turn.Spent+s.report.Work
}

// joinWork returns about what one whole join costs.
func (r *round) joinWork() float64 {
	pairs, each := r.halves[0].pairs()+r.halves[1].pairs(), float64(tuning.HalvesPairWork+1)
	if r.join != nil && len(r.walk.moves) == 0 {
		pairs = r.join.pairs
	}
	if r.proves && r.joined.pairs > 0 {
		each = float64(r.joined.work) / float64(r.joined.pairs)
	}
	return pairs * each
}

// proofWork returns about what the round costs if it runs to its end.
func (r *round) proofWork() float64 { return math.Ldexp(r.joinWork(), min(len(r.walk.moves), 64)) }

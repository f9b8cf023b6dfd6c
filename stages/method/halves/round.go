package halves

// A round: build the halves, then walk and join until the work for it is spent.

import (
	"math"
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/portfolio/tuning"
)

type round struct {
	halves      [2]half
	plan        *plan
	gap         int64  // at its start
	whole, each limits // of the walk, and of each list
	walk        *walk  // nil until the halves are built
	join        *join  // of the setting where the walk stands, or nil

	last      bool // no larger one fits in memory
	rationed  bool
	proves    bool // it goes on to the end, and otherwise it scouts
	decided   bool
	cutShort  bool // it has rations, or a join has used less than the whole slack
	improved  bool
	aimed     bool  // the lists' typical selections could meet the bound
	work      int64 // so far
	buildWork int64
	joined    tally // all joins together
}

// hasEnded reports whether the round has nothing left to try.
func (r *round) hasEnded() bool {
	return r.halves[0].pairs() == 0 || r.halves[1].pairs() == 0 || r.walk != nil && r.walk.ended()
}

// startRound takes up a narrower core if that pays, and deals the moves to the halves.
func (s *search) startRound() {
	c := s.turn.Core
	if s.knapsack != nil && (plan{states: leastStates}).bytes(s.sizes, len(s.knapsack.moves)) > s.turn.Memory {
		s.knapsack = nil
	}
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
	r := s.planRound()
	for i := range r.halves {
		h := &r.halves[i]
		h.inner.reset(r.plan.states)
		h.outer.reset(r.plan.outerStates(s.sizes))
		for m := r.plan.window - 1 - i; m >= 0; m -= 2 {
			h.waiting = append(h.waiting, int32(m))
		}
	}
	r.work = tuning.StepWork + int64(len(k.moves))*tuning.ScanWork
	s.round, s.bytes, s.slabs.idle = r, r.plan.bytes(s.sizes, len(k.moves)), nil
	s.report.Work += r.work
}

// planRound returns a round with rations if they bind and the last had none, and
// otherwise one without.
func (s *search) planRound() *round {
	k, whole, rationed := s.knapsack, &s.plans[0], &s.plans[1]
	g := k.goal(s.turn.Gain)
	whole.fit(s.sizes, len(k.moves), s.turn.Memory)
	r := &round{plan: whole, gap: g.gap, whole: k.limits(g)}
	if !s.outlook.rationed {
		rationed.states = whole.states
		rationed.fit(s.sizes, len(k.moves), s.turn.Memory)
		r.each, r.rationed = k.ration(r.whole, k.goal(s.turn.Bound-1).gap, rationed.window)
	}
	if r.rationed {
		r.plan, r.cutShort = rationed, true
	} else {
		r.each, r.last = r.whole, whole.isLargest(s.sizes, len(k.moves), s.turn.Memory)
	}
	return r
}

// build adds moves to both halves, and starts the walk once they are complete.
func (s *search) build(g goal, allowance int64) {
	r, k := s.round, s.knapsack
	left, right := &r.halves[0], &r.halves[1]
	if left.open() != nil || right.open() != nil {
		var states, work [2]int64
		grow := func(i int) {
			states[i], work[i] = r.halves[i].grow(k, r.each, min(allowance/2+1, 8*s.sizes.TaskWork))
		}
		if int64(r.plan.states)*tuning.HalvesStateWork < s.sizes.TaskWork/4 {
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
	for i := r.plan.window; i < len(k.moves); i++ {
		others = append(others, int32(i))
	}
	slices.Sort(others)
	slices.Reverse(others)
	var weight, loss int64
	for _, l := range []*list{&left.inner, &left.outer, &right.inner, &right.outer} {
		typical := l.mode()
		weight, loss = exact.AddSat(weight, typical.weight), exact.AddSat(loss, typical.loss)
	}
	top := k.goal(s.turn.Bound - 1)
	r.aimed = loss <= top.gap
	if r.rationed {
		g = top
	}
	var strays []int32
	var work int64
	unit := roundUnit(k.moves[:r.plan.window])
	if unit > 1 && len(others) > 0 {
		strays, work = k.strays(unit, g, r.work)
	}
	r.walk = newWalk(others, steer(k, others, max(g.capacity-weight, 0), max(g.gap-loss, 0), unit, strays))
	left.setInnerKeys(1)
	right.setInnerKeys(-1)
	work += int64(len(others))*tuning.HalvesMoveWork + int64(len(left.innerKeys)+len(right.innerKeys))*tuning.HalvesStateWork
	r.buildWork, s.report.Work = r.work+work, s.report.Work+work
	r.proves = r.last
}

// seek walks on to the next setting of the other moves, and lays out its join.
func (s *search) seek(g goal, allowance int64) {
	r := s.round
	r.whole.loss = g.gap
	s.report.Work += r.walk.advance(s.knapsack, r.whole, min(allowance, s.sizes.TaskWork))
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
	t := r.join.advance(&s.turn, &s.slabs, g.after(base), exact.AddSat(top.after(base).beat, 1), allowance, r.plan.tasks)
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

// isSpent reports whether the round should give way to another.
func (s *search) isSpent(g goal) bool {
	r, moves := s.round, s.knapsack.moves
	switch {
	case r.hasEnded() || s.bytes > s.turn.Memory:
		return true
	case r.walk == nil:
		return false
	case !r.proves: // the walk gets more time if it has not yet come to a join
		return r.work >= r.scoutWork(s.sizes)*int64(1+oneIf(r.joined.work == 0))
	case r.proofWork()-float64(r.work) <= s.sizes.FallingBuilds*float64(r.buildWork):
		return false
	}
	// A proof that is far from its end starts again if its lists could be longer after
	// all, or if the gap has halved and would now prune them more.
	lossy := len(moves) > 0 && moves[len(moves)-1].loss > g.gap/int64(len(moves))
	return lossy && g.gap < r.gap/2 || r.last && !r.plan.isLargest(s.sizes, len(moves), s.turn.Memory)
}

// endRound plans the next round, and pauses if there is little to hope from it.
func (s *search) endRound() {
	r := s.round
	s.outlook.learn(r, s.turn.Bound)
	r.plan.next(r)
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

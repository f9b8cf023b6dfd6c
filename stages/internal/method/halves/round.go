package halves

// A round builds two halves, and then joins them at each setting that the walk comes to.
// Every move is in one list or in the walk, and neither drops a selection that could
// beat the incumbent, unless it keeps one as good. So a round that ends is a proof.

import (
	"math"
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/tuning"
	"knapipe/stages/method"
)

type round struct {
	*knapsack
	plan
	bytes int64  // the most that it holds
	first limits // under the incumbent that it began with

	halves [2]half
	walk   *walk // nil until the halves are built
	join   *join // of the setting where the walk stands, or nil
	slabs  []slab

	// What the schedule goes by.
	work, buildWork int64
	budget          int64   // the work at which it may give way
	extended        bool    // it has had more than its first budget
	joinPairs       float64 // about how many the latest join has in all
	joined          tally   // all joins so far
}

// newRound deals the moves to the halves in turn, so that both get about the same losses.
func newRound(k *knapsack, p plan, gain int64) *round {
	r := &round{
		knapsack: k, plan: p, bytes: p.bytes(len(k.moves)), first: k.limits(k.goal(gain)), slabs: make([]slab, p.tasks),
		work: tuning.StepWork + int64(len(k.moves))*tuning.ScanWork, budget: math.MaxInt64,
	}
	for i := range r.halves {
		h := &r.halves[i]
		h.inner, h.outer = newList(p.states), newList(p.outerStates())
		for m := p.dealt - 1 - i; m >= 0; m -= 2 {
			h.waiting = append(h.waiting, int32(m))
		}
	}
	return r
}

func (r *round) states() int64 {
	return int64(len(r.halves[0].inner.states) + len(r.halves[1].inner.states))
}

// hasEnded reports that nothing is left that could beat the turn's gain.
func (r *round) hasEnded(turn *method.Turn) bool {
	return turn.Gain >= turn.Bound || r.goal(turn.Gain).gap < 0 ||
		r.halves[0].pairs() == 0 || r.halves[1].pairs() == 0 || r.walk != nil && r.walk.ended()
}

// step does the next piece of work, within the turn's allowance and the round's budget
// if it can. It adds that to the report, and raises the turn's gain to what it finds.
func (r *round) step(turn *method.Turn, report *method.Report) {
	g, allowance := r.goal(turn.Gain), max(min(turn.Allowance-report.Work, r.budget-r.work), 1)
	var work, cells int64
	switch {
	case r.halves[0].open() != nil || r.halves[1].open() != nil:
		work, cells = r.build(turn, allowance)
	case r.walk == nil:
		work = r.aim(g, max(r.work, turn.Spent/strayShare))
		r.buildWork = r.work + work
		r.budget = r.buildWork * (1 + r.sizes.joinBuilds)
	case !r.walk.arrived():
		work = r.walk.advance(r.knapsack, limits{g.capacity, r.first.omitted, g.gap}, min(allowance, r.sizes.taskWork))
	case r.join == nil:
		r.join, work = newJoin(&r.halves[0], &r.halves[1], g.after(r.walk.end().sum), r.sizes)
		if r.joinPairs == 0 { // laying out the first must not use up the budget
			r.budget += work
		}
		r.joinPairs = r.join.pairs
	case len(r.join.stripes) > 0:
		work, cells = r.meet(turn, report, allowance)
	default:
		r.join = nil
		r.walk.back()
	}
	r.work, report.Work, report.Cells = r.work+work, report.Work+work, report.Cells+cells
}

// build adds moves to both halves, side by side if their lists are long.
func (r *round) build(turn *method.Turn, allowance int64) (work, states int64) {
	var works, merged [2]int64
	grow := func(i int) {
		works[i], merged[i] = r.halves[i].grow(r.knapsack, r.first, min(allowance/2+1, longestTask*r.sizes.taskWork))
	}
	if r.states()*stateWork < r.sizes.taskWork/longestTask {
		grow(0)
		grow(1)
	} else {
		turn.Parallel(2, grow)
	}
	return works[0] + works[1], merged[0] + merged[1]
}

// aim starts the walk over the moves that are in no list. Its first setting leaves room
// for a typical selection of the lists.
func (r *round) aim(g goal, allowance int64) (work int64) {
	left, right := &r.halves[0], &r.halves[1]
	others := slices.Concat(left.waiting, right.waiting)
	slices.Sort(others)
	for i := r.dealt; i < len(r.moves); i++ {
		others = append(others, int32(i))
	}
	slices.Reverse(others)

	var weight, loss int64
	for _, l := range []*list{&left.inner, &left.outer, &right.inner, &right.outer} {
		typical := l.mode()
		weight, loss = exact.AddSat(weight, typical.weight), exact.AddSat(loss, typical.loss)
	}

	course := newCourse(r.knapsack, others, max(g.capacity-weight, 0), max(g.gap-loss, 0))
	unit := roundUnit(r.moves[:r.dealt])
	if unit > 1 && len(others) > 0 {
		work = course.setStrays(unit, g, allowance)
	}
	r.walk = newWalk(others, course.steer(others))
	left.setInnerKeys(1)
	right.setInnerKeys(-1)
	return work + int64(len(others))*moveWork + r.states()*stateWork
}

// meet searches on in the join, and reports the best that it finds.
func (r *round) meet(turn *method.Turn, report *method.Report, allowance int64) (work, pairs int64) {
	base := r.walk.end().sum
	top := r.goal(turn.Bound - 1).after(base)
	t := r.join.advance(turn.Parallel, r.slabs, r.goal(turn.Gain).after(base), top.beat, allowance)
	r.joined.add(t)
	if t.best.found {
		moves := r.walk.trace(r.knapsack)
		moves = r.halves[0].trace(moves, t.best.left)
		moves = r.halves[1].trace(moves, t.best.right)
		turn.Gain, report.Changes = r.solution(base.profit+t.best.profit, moves)
	}
	return t.work, t.pairs
}

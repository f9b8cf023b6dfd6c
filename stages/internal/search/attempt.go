package search

import (
	"cmp"
	"math"

	"knapipe/stages/internal/exact"
)

// An attempt is a way to the proof: sweeps that between them meet every solution.
//
// While a plan of all the moves would cost more than the search has spent, an
// attempt sweeps a sample of them. That proves nothing, but the incumbents that it
// finds usually leave far fewer moves to plan.
type attempt struct {
	order    order
	branches []relaxation // a sweep for each; nil for one under the core's own line
	entry    int64        // the work after which it may start; −1 until that is worked out
	sweeps   []*sweep     // those that have started and not finished
	sample   int          // about how many moves they have; 0 for all
	spent    int64
	forecast int64 // of the work that is left
	steady   bool  // its frontiers are dense, so they grow slowly and the forecast means much
	failed   bool  // it ran out of memory
	retried  bool  // after failing
}

// takeTurn does about so many ticks of work.
func (a *attempt) takeTurn(s *search, ticks int64) {
	before := s.spent
	if a.sweeps == nil || a.sample > 0 && (s.sampleSize() == 0 || s.sampleSize() > 4*a.sample) {
		a.start(s)
	}
	var open []*sweep
	a.forecast = 0
	for _, w := range a.sweeps {
		w.advance(ticks / int64(len(a.sweeps)))
		if a.failed = a.failed || w.refused; w.finished() {
			w.release()
		} else {
			open, a.forecast = append(open, w), exact.AddSat(a.forecast, w.forecast())
		}
	}
	if a.sample > 0 {
		a.forecast = exact.MulSat(a.forecast, int64(s.core.moves/a.sample))
	}
	a.steady = open != nil && open[0].form != asList
	a.sweeps, a.spent = open, a.spent+s.spent-before
	switch {
	case a.failed:
		a.release()
	case open == nil && a.sample > 0:
		a.entry, a.forecast = exact.MulSat(2, s.spent), math.MaxInt64
	case open == nil && s.gain < s.bound:
		s.bound, s.proof = s.gain, a.order.name
	}
}

func (a *attempt) start(s *search) {
	a.release()
	a.sample = s.sampleSize()
	bytes := planBytes * int64(max(len(a.branches), 1)*cmp.Or(2*a.sample, s.core.moves))
	if a.failed = !s.memory.allows(bytes); a.failed {
		s.memory.refusal = s.memory.limits.Refusal("a list of moves", 2*bytes)
		return
	}
	for _, p := range a.plans(s) {
		// The parts bound how far x* is from g, which flipped runs have left.
		deltas := s.deltas
		if a.branches != nil || p.flipped != nil {
			deltas = s.noDeltas()
		}
		p.arrange(a.order, deltas)
		a.sweeps = append(a.sweeps, newSweep(s, p))
		s.spent += int64(len(p.moves))*sortTicks + int64(len(s.core.runs))*scanTicks
	}
}

func (a *attempt) plans(s *search) (plans []*plan) {
	for _, prices := range a.branches {
		plans = append(plans, newPlan(s.core, prices, s.goal(), a.sample))
	}
	if plans != nil {
		return plans
	}
	if p := s.coarsePlan(a.sample); p != nil {
		return []*plan{p}
	}
	return []*plan{newPlan(s.core, s.core.line, s.goal(), a.sample)}
}

// sampleSize returns how many moves are worth planning at this point, or 0 for all.
func (s *search) sampleSize() int {
	if s.core.moves <= 2*s.tuning.leastSample || int64(s.core.moves)*sortTicks*3 <= s.spent {
		return 0
	}
	return max(int(s.spent/(16*sortTicks)), s.tuning.leastSample)
}

func (a *attempt) release() {
	for _, w := range a.sweeps {
		w.release()
	}
	a.sweeps = nil
}

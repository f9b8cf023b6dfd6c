package search

// An attempt is a way to the proof: sweeps that between them meet every solution.
type attempt struct {
	order    order
	branches []relaxation // a sweep for each; nil for one under the core's own line
	entry    int64        // the budget at which it joins; 0 until that is worked out
	sweeps   []*sweep     // those that have started and not finished
	started  bool
	failed   bool
}

// restart begins the attempts anew, on a core that has shrunk.
func (s *search) restart() {
	for _, a := range s.attempts {
		a.release()
	}
	s.attempts, s.remaining = nil, 1
	for i := range s.tuning.orders {
		s.attempts = append(s.attempts, &attempt{order: s.tuning.orders[len(s.tuning.orders)-1-i]})
	}
}

// enlistBranches adds an attempt under the cardinality bound's prices, once they
// are much sharper than the line.
//
// Its sweeps drop a dominated state even if the state that dominates it leads
// into the other branch. That is sound: take an optimum of least weight. None of
// its states is strictly dominated, so the sweep of its own branch finds it.
func (s *search) enlistBranches() {
	if len(s.attempts) > len(s.tuning.orders) {
		return
	}
	for _, r := range s.rulings {
		if b, ok := r.bound.(cardinality); ok {
			if open := b.sharpBranches(s.core.line, s.goal()); open != nil {
				o := cheapFirst
				o.name = "the sweep by cardinality"
				s.attempts = append(s.attempts, &attempt{order: o, branches: open})
			}
		}
	}
}

// takeTurn reports whether the attempt can go on.
func (a *attempt) takeTurn(s *search, budget int64) bool {
	if !a.started && !a.join(s, budget) {
		return true
	}
	for len(a.sweeps) > 0 && !a.failed {
		var open []*sweep
		for _, w := range a.sweeps {
			w.advance(budget / int64(len(a.sweeps)))
			a.failed = a.failed || w.refused
			if w.finished() {
				w.release()
			} else {
				open = append(open, w)
			}
		}
		a.sweeps = open
		break
	}
	if a.failed {
		a.release()
	} else if len(a.sweeps) == 0 && s.gain < s.bound {
		s.bound, s.proof = s.gain, a.order.name
	}
	return !a.failed
}

func (a *attempt) join(s *search, budget int64) bool {
	if !s.tuning.due(budget, a.order.entry(s.core, s.deltas)) {
		return false
	}
	a.started = true
	if a.branches == nil {
		a.sweeps = []*sweep{newSweep(s, newPlan(s.core, s.core.line, s.goal(), s.deltas, a.order))}
	}
	for _, prices := range a.branches {
		a.sweeps = append(a.sweeps, newSweep(s, newPlan(s.core, prices, s.goal(), s.noDeltas(), a.order)))
	}
	return true
}

func (a *attempt) release() {
	for _, w := range a.sweeps {
		w.release()
	}
	a.sweeps = nil
}

package search

// Who goes next. The attempt that looks nearest to its end gets most of the work,
// and each of the others a fixed share. So together they cost a fixed multiple of
// the one that succeeds, however wrong the forecasts are.

import (
	"cmp"
	"math"
	"slices"

	"knapipe/stages/internal/exact"
)

const (
	leaderShare  = 6   // times that of any other attempt
	restartBelow = 0.6 // of the moves that the attempts began with
)

// nextAttempt returns the attempt whose turn it is, or nil if all have failed.
func (s *search) nextAttempt() *attempt {
	if s.remaining < restartBelow {
		s.restart()
	}
	s.enlistBranches()
	var ready []*attempt
	soonest := int64(-1)
	for _, a := range s.attempts {
		if a.entry < 0 && s.tuning.due(s.spent, a.order.notBefore*int64(s.core.moves)) {
			a.entry = a.order.entry(s.core, s.deltas)
		}
		switch {
		case a.failed:
		case a.entry >= 0 && s.tuning.due(s.spent, a.entry):
			ready = append(ready, a)
		case soonest < 0 || a.entry < soonest:
			soonest = max(a.entry, exact.MulSat(2, s.spent))
		}
	}
	if ready == nil {
		if soonest < 0 {
			return s.retry()
		}
		s.spent = soonest // nothing else can use the time
		return s.nextAttempt()
	}
	leader := slices.MinFunc(ready, func(a, b *attempt) int { return cmp.Compare(a.forecast, b.forecast) })
	for _, a := range ready {
		if a.spent < leader.spent/leaderShare || a.spent == 0 {
			return a
		}
	}
	return leader
}

// retry gives each failed attempt one more go, now that no other holds memory.
func (s *search) retry() *attempt {
	for _, a := range s.attempts {
		if !a.retried {
			a.failed, a.retried = false, true
			return a
		}
	}
	return nil
}

// forecast returns the least work that any attempt looks to have left.
func (s *search) forecast() int64 {
	least := int64(math.MaxInt64)
	for _, a := range s.attempts {
		if !a.failed && a.steady {
			least = min(least, a.forecast)
		}
	}
	return least
}

// restart begins the attempts anew, on a core that has shrunk.
func (s *search) restart() {
	s.release()
	s.remaining = 1
	for _, o := range s.tuning.orders {
		s.attempts = append(s.attempts, &attempt{order: o, entry: -1, forecast: math.MaxInt64})
	}
}

// release ends the attempts, and their claim on memory.
func (s *search) release() {
	for _, a := range s.attempts {
		a.release()
	}
	s.attempts = nil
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
				s.attempts = slices.Insert(s.attempts, 0, &attempt{order: o, branches: open, forecast: math.MaxInt64})
			}
		}
	}
}

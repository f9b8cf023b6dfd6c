// Package halves is the method of meeting in the middle. It is for weights that are
// too large for a table, and above all for matching amounts.
//
// Two lists of a million selections each, joined in one pass, try 10¹² selections. The
// search goes in rounds. Each deals the moves of least loss into two halves, and joins
// them once for every setting of the other moves. So a round that runs to its end has
// met every solution that beats the incumbent, and that is the proof. With n moves and
// no pruning it takes about 2^(n/2) steps, in as little as 2^(n/4) memory.
//
// Most rounds could not be run to their end. But each begins where solutions lie
// densest, so it soon improves the incumbent, and then gives way to a round with lists
// twice as long. An exact fill that meets the bound ends the search there.
//
// It is slow where there are over 55 or so moves, nothing prunes, and exact fills are rare or absent: ten of a hundred
// amounts near 10¹², three amounts with a million copies each, or a thousand near 10¹² that all end in 99.
//
//	knapsack.go              the core as 0/1 moves, and what a solution must meet
//	schedule.go              the size of each round, and when it gives way
//	round.go                 one round
//	list.go, half.go         the selections of the moves that are dealt
//	walk.go                  the settings of the other moves,
//	steer.go, strays.go      and the first of them
//	join.go, slab.go         the best pair of selections from two halves,
//	sieve.go                 and the inner loop of that
package halves

import (
	"context"

	"knapipe/stages/core"
	"knapipe/stages/internal/lagrange"
	"knapipe/stages/internal/tuning"
	"knapipe/stages/method"
)

// What the operations of the method count as.
const (
	setUpWork      = 2*tuning.SortWork + lagrange.BranchesWork // one move, in sorting and pricing them
	moveWork       = 20                                        // one move, in steering or in the walk
	stateWork      = 8                                         // one state, in a merge
	outerStateWork = 16                                        // one outer state, in a slab
	pairWork       = 3                                         // one pair, in the sieves
	matchWork      = 15                                        // one pair that passes them, and again if it is sorted
)

// thresholds are the tuned sizes that the tests lower.
type thresholds struct {
	// firstStates is the most states of a list in the first round. Fewer would cost
	// less than setting the round up.
	firstStates int
	// outerShare is how many times shorter an outer list is than an inner one. Each
	// slab pays for every outer state, and each round for every inner one.
	outerShare int
	// slabPairs is how many pairs of one half a slab aims at, so that its sieve stays
	// in the cache.
	slabPairs int
	// runPairs is the fewest pairs that a slab aims at for each outer state, whose loop
	// ends in a mispredicted branch.
	runPairs int
	// stripePairs is the fewest pairs that are worth a stripe of their own.
	stripePairs int
	// taskWork is the least work of a task, which pays for waking a thread.
	taskWork int64
	// joinBuilds is what a round that proves nothing spends on its join, as a
	// multiple of what its lists cost. Longer lists try more selections per pair, so
	// it is better to go on to them soon.
	joinBuilds int64
	// A round goes for the proof if that costs at most proofBuilds times its lists.
	proofBuilds float64
}

var tunedThresholds = thresholds{
	firstStates: 128, outerShare: 8, slabPairs: 1 << 14, runPairs: 8,
	stripePairs: 1 << 12, taskWork: 1 << 19, joinBuilds: 1, proofBuilds: 8,
}

// Method returns the method.
func Method() method.Method { return sized(tunedThresholds) }

func sized(sizes thresholds) method.Method {
	return method.Method{
		Name:  "halves",
		Doc:   "meets in the middle, for large weights and exact fills",
		Start: func() method.Search { return (&search{schedule: schedule{plan: plan{sizes: &sizes}}}).advance },
		Terms: method.Terms{Steep: true, After: 3 * setUpWork}, // easy instances are solved by then
	}
}

// A search is the state between turns.
type search struct {
	schedule
	knapsack *knapsack
	round    *round // or nil, between two rounds
}

// advance is a method.Search. Its turn's gain follows what the rounds find.
func (s *search) advance(ctx context.Context, turn method.Turn) (report method.Report) {
	if s.knapsack == nil && !turn.Alone && !hasLargeSizes(turn.Core) {
		return method.Report{Pause: true, Work: tuning.StepWork}
	}
	for ctx.Err() == nil && !report.Done && !report.Pause && report.Needs == 0 && report.Work < max(turn.Allowance, 1) {
		switch r := s.round; {
		case r == nil:
			s.startRound(&turn, &report)
		case r.hasEnded(&turn):
			report.Done = true
		case r.work < r.budget && r.bytes <= turn.Memory:
			r.step(&turn, &report)
		case s.goesOn(r, &turn):
			r.budget, r.extended = 2*r.work, true
		default:
			s.round = nil
			report.Pause = s.learn(r, &turn, turn.Spent+report.Work) && !turn.Alone
		}
	}
	report.Forecast, report.Steady = s.forecast(s.round)
	report.Cramped = s.cramped
	if s.round != nil {
		report.Memory, report.States = s.round.bytes, s.round.states()
	} else if s.knapsack != nil {
		report.Memory = int64(len(s.knapsack.moves)) * moveBytes
	}
	return report
}

// Below leastSize, a table over all sizes costs less than lists that are long enough to meet.
// The method looks at sizeSamples runs for a larger one.
const leastSize, sizeSamples = 1 << 18, 16

// hasLargeSizes reports whether some sizes are too large for a table.
func hasLargeSizes(c *core.Core) bool {
	for i := 0; i < len(c.Runs); i += 1 + len(c.Runs)/sizeSamples {
		if c.Runs[i].Magnitude() >= leastSize {
			return true
		}
	}
	return false
}

// startRound takes up the latest core and incumbent if that pays, and starts a round.
func (s *search) startRound(turn *method.Turn, report *method.Report) {
	moves := turn.Core.Moves()
	if least := (plan{sizes: s.sizes, states: leastStates, tasks: 1}).bytes(moves); least > turn.Memory {
		report.Needs = least
		return
	}
	setUp := int64(moves) * setUpWork
	if k := s.knapsack; k != nil && s.bytes(len(k.moves)) > turn.Memory {
		s.knapsack, s.cramped = nil, true
	}
	if k := s.knapsack; k == nil || setUp < s.lastWork || 2*moves < len(k.moves) {
		s.knapsack = newKnapsack(turn.Core, turn.Gain, s.shuffle)
		report.Work += setUp
	}
	s.fit(len(s.knapsack.moves), turn.Memory)
	s.round = newRound(s.knapsack, s.plan, turn.Gain)
	report.Work += s.round.work
}

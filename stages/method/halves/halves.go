// Package halves is the method of meeting in the middle. It is for weights that are
// too large for a table, and above all for matching amounts.
//
// Two lists of a million selections each, joined in one pass, try 10¹² selections. The
// search goes in rounds. Each deals the moves of least loss into two halves, sets the
// other moves, and joins the halves. Most rounds only scout: they search the densest
// part of the join for a better incumbent, and give way to a round with lists twice as
// long. An exact fill that meets the bound ends the search there.
//
// A round whose whole join is affordable, for every setting of the other moves, runs to
// its end, and so does the largest round that fits in memory. That is the proof. With n
// moves and no pruning it takes about 2^(n/2) steps, in as little as 2^(n/4) memory.
package halves

import (
	"context"

	"knapipe/stages/core"
	"knapipe/stages/internal/portfolio/tuning"
	"knapipe/stages/method"
)

// Method returns the method.
func Method() method.Method { return sized(tuning.DefaultHalves()) }

func sized(sizes tuning.Halves) method.Method {
	return method.Method{
		Name:  "halves",
		Doc:   "meeting in the middle, for large weights and exact fills",
		Start: func() method.Search { return (&search{sizes: &sizes}).take },
	}
}

// A search is the state between turns.
type search struct {
	sizes    *tuning.Halves
	from     *core.Core // what the knapsack was made from
	knapsack *knapsack
	round    *round  // or nil, between two rounds
	plans    [2]plan // of the rounds without rations, and of those with
	bytes    int64   // the most that the round holds
	outlook  outlook
	slabs    bench

	turn   method.Turn // with the gain of what has been found since
	report method.Report
}

// take takes one turn.
func (s *search) take(ctx context.Context, turn method.Turn) method.Report {
	if s.knapsack == nil && !turn.Alone && !isPromising(&turn) {
		return method.Report{Pause: true, Work: tuning.StepWork}
	}
	if s.knapsack != nil {
		turn.Gain = max(turn.Gain, s.turn.Gain)
	}
	s.turn, s.report = turn, method.Report{}
	for r := &s.report; ctx.Err() == nil && !r.Done && !r.Pause && r.Needs == 0 && r.Work < max(turn.Allowance, 1); {
		s.step(max(turn.Allowance-r.Work, 1))
	}
	if s.knapsack != nil {
		s.report.Forecast, s.report.Steady = s.forecast()
		s.report.Memory, s.report.Cramped = s.bytes, s.round != nil && s.round.last
	}
	return s.report
}

// isPromising reports whether the sizes are too large for a table, and the other
// methods have had as much time as it takes to set this one up.
func isPromising(turn *method.Turn) bool {
	runs, large := turn.Core.Runs, false
	for i := 0; i < len(runs); i += 1 + len(runs)/tuning.HalvesSizeSamples {
		large = large || runs[i].Magnitude() >= tuning.HalvesLeastSize
	}
	return large && setUpWork(turn.Core) <= turn.Spent+turn.Allowance
}

// setUpWork returns what a knapsack costs, which sorts its moves twice.
func setUpWork(c *core.Core) int64 { return 2 * tuning.SortWork * int64(c.Moves()) }

// step does the next piece of work, of about the allowance at most.
func (s *search) step(allowance int64) {
	if s.round == nil {
		s.startRound()
		return
	}
	r, k := s.round, s.knapsack
	g, work := k.goal(s.turn.Gain), s.report.Work
	switch {
	case g.gap < 0 || s.turn.Gain >= s.turn.Bound || r.hasEnded() && !r.cutShort:
		s.report.Done = true
	case s.isSpent(g):
		s.endRound()
	case r.walk == nil:
		s.build(g, allowance)
	case r.join == nil:
		s.seek(g, allowance)
	default:
		s.meet(g, allowance)
	}
	r.work += s.report.Work - work
}

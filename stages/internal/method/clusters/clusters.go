// Package clusters searches instances whose weights form a few tight clusters, as
// they do where goods come in nominal sizes.
//
// What is hard there is how many copies to take from each cluster. The fractional bound
// fills the capacity whatever the counts, and so it proves little. Once the counts are
// known, one price on weight gives a bound that is nearly exact. So the method branches
// on counts:
//
//	cut.go      finds the clusters in the instance's own weights
//	problem.go  keeps the copies that a solution within the gap may change
//	ranking.go  bounds a vector of counts under a price, and finds its best price
//	costs.go    gives each count a cost under each of a few prices
//	graph.go    adds up the costs from both ends, and merges sums of near-equal weight
//	merge.go    is the inner loop of that
//	tree.go     lists the vectors of counts that those sums do not rule out
//	leaf.go     finds the best selection for one of them
//	moves.go    lists the swaps that it tries
//	list.go     holds its states, and bounds their completions
//	round.go    does all that for one target
//
// This file is an aspiration search. The first target is the upper bound, where nearly
// all counts are ruled out, and each round that fails lowers it. Without clusters there
// is one vector of no counts, and the method is a plain list of states: exact, but slow.
package clusters

import (
	"context"
	"math"

	"knapipe/format"
	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/tuning"
	"knapipe/stages/method"
)

// Method returns the search that branches on how many copies each cluster gives.
func Method() method.Method { return tuned(tuning.DefaultClusters()) }

func tuned(thresholds tuning.Clusters) method.Method {
	return method.Method{
		Name: "clusters",
		Doc:  "branches on how many copies to take from each cluster of near-equal weights",
		Start: func() method.Search {
			s := &search{tuning: thresholds}
			return s.takeTurn
		},
	}
}

// A search goes in short steps, each of which names the next. Gains are in the unit of
// the core's values.
type search struct {
	tuning tuning.Clusters
	next   func(context.Context)
	turn   method.Turn // its allowance is what is left
	report method.Report
	work   int64 // in all turns

	core     *core.Core // on the weight axis
	clusters spans
	best     int64 // the incumbent's gain
	bound    int64 // no better solution gains more
	top      int64 // the bound at the start

	fall   int // a round aims 2^fall times as far below the top as the one before
	states int // in the graph of the round before

	round
	// These outlast a round.
	ranker  *ranker
	rates   []rate // the prices of the graph: those of firstRates, then those learnt
	graph   graph
	mergers []merger
}

func (s *search) takeTurn(ctx context.Context, turn method.Turn) method.Report {
	s.turn, s.report = turn, method.Report{}
	began := s.work
	if s.core == nil {
		if !turn.Alone && !s.isPromising() {
			return method.Report{Pause: true, Work: s.work - began}
		}
		s.start()
	}
	_, unit := s.core.Units()
	s.best, s.bound = max(s.best, exact.FloorDiv(turn.Gain, unit)), min(s.bound, exact.FloorDiv(turn.Bound, unit))
	for s.best < s.bound && s.report.Needs == 0 && ctx.Err() == nil {
		s.next(ctx)
		s.turn.Allowance = turn.Allowance - (s.work - began)
		if s.turn.Allowance <= 0 {
			break
		}
	}
	s.report.Work, s.report.Forecast, s.report.Done = s.work-began, s.forecast(), s.best >= s.bound
	s.report.Lowered = max(0, turn.Bound-max(s.bound, s.best)*unit)
	s.report.States, s.report.Memory = int64(s.graph.len()), s.bytes()
	return s.report
}

// isPromising reports whether a sample of the core lies largely in a few tight clusters.
func (s *search) isPromising() bool {
	c := s.turn.Core
	weights := weightsOf(c, max(1, len(c.Runs)/tuning.ClustersSample))
	s.work += int64(len(weights)) * tuning.SortWork
	clusters, inside := cut(weights, s.tuning.WideGap), 0
	for _, weight := range weights {
		i := clusters.index(weight)
		if i < len(clusters) && clusters[i].spread() <= clusters[i].least/tuning.ClustersTight {
			inside++
		}
	}
	return inside*tuning.ClustersLeastShare >= len(weights) && inside >= len(clusters)*tuning.ClustersLeastMembers
}

// start takes the core of this turn for good.
func (s *search) start() {
	s.core = s.turn.Core.On(format.WeightAxis)
	s.clusters = cut(weightsOf(s.core, 1), s.tuning.WideGap)
	s.work += int64(len(s.core.Runs)) * tuning.SortWork
	_, unit := s.core.Units()
	s.top, s.bound, s.fall = exact.FloorDiv(s.turn.Bound, unit), math.MaxInt64, tuning.ClustersFirstFall
	s.next = s.beginRound
}

// nextTarget returns a gain that beats the incumbent and is within the bound.
func (s *search) nextTarget() int64 {
	depth := exact.MulSat(s.top-s.bound, 1<<s.fall)
	return max(s.best+1, min(s.bound, s.top-depth+1))
}

// endRound notes that nothing better meets the target, and sets how far the next one falls.
// The graphs should grow by a steady factor: then the last costs about as much as all
// the others, and overshoots the optimum by little.
func (s *search) endRound() {
	s.bound, s.next = min(s.bound, s.target-1), s.beginRound
	switch states := s.graph.len(); {
	case states >= tuning.ClustersGrowth*(s.states+s.tuning.FewStates):
		s.fall = max(s.fall/2, 1)
	case states >= 2*s.states+s.tuning.FewStates:
	case s.ranker != nil && s.ranker.items == len(s.core.Runs):
		s.fall = min(2*s.fall, 32) // every run is in play already, so the graph is nearly full
	default:
		s.fall = min(s.fall+1, tuning.ClustersMostFall)
	}
	s.states = s.graph.len()
}

// forecast returns about the work that is left, or 0 if there is no telling. That is
// where one leaf takes most of it: then the counts are not what is hard.
func (s *search) forecast() int64 {
	if s.leaf != nil && s.leaf.work > s.work/2 {
		return 0
	}
	return s.work / tuning.ClustersAhead
}

// bytes returns the memory that the search holds.
func (s *search) bytes() int64 {
	bytes := s.graph.bytes()
	if s.ranker != nil {
		bytes += s.ranker.bytes()
	}
	if s.tree != nil {
		bytes += s.tree.bytes()
	}
	if s.leaf != nil {
		bytes += s.leaf.bytes()
	}
	for i := range s.mergers {
		bytes += s.mergers[i].bytes()
	}
	return bytes
}

// mayTake reports whether the search has room for so many more bytes. If not, it gives up.
func (s *search) mayTake(more int64) bool {
	bytes := s.bytes() + more
	if bytes > s.turn.Memory {
		s.report.Needs = bytes
	}
	return bytes <= s.turn.Memory
}

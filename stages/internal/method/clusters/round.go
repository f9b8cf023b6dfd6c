package clusters

// This file takes one target from the core to the leaves:
//
//	beginRound → beginGraph → grow… → join… → branch… ⇄ settle… → endRound
//	                 ↑                           │
//	                 └───────── refine ←─────────┘
//
// A graph bounds the counts under a few prices only, and merges sums that are a little
// apart. Where that is too loose, the tree spends its work on vectors of counts that fail
// under their own best price. The round then builds the graph again, with some of those
// prices and with finer buckets. It allows twice the waste each time, so it ends.
//
// A round whose target is too high would find nothing. So each search of the tree begins
// with a short dive below its best root, for anything that beats the incumbent.

import (
	"context"
	"slices"

	"knapipe/stages/core"
	"knapipe/stages/internal/bands"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/tuning"
)

// What the operations of the method count as.
const (
	runWork   = 30 // one run, in setting up a round
	rankWork  = 12 // one item, in one level of the sort of a ranking
	costWork  = 15 // one cost of one count
	countWork = 5  // one count, in the bound of a leaf
	edgeWork  = 6  // one edge within the limits, apart from its costs
	rootWork  = 60 // one heavy state, apart from its roots
)

// A round finds the best solution that meets a target, or proves that there is none.
type round struct {
	target        int64 // a gain
	grain, finest int   // log₂ of the width of a bucket, and the least that memory allows
	budgetBytes   int64 // the most that the costs of the counts take, with the edges of a layer
	graphBegan    int64 // the search's work at that time

	tree                *tree
	leaf                *bands.Search
	leafWork, leafBytes int64 // so far
	diveEnd             int64 // the search's work at which the dive ends; 0 if there is none

	wasted, mostWaste int64     // work in the tree, and how much calls for a new graph
	failures          int       // leaves that failed under their own price
	failed            [][]int64 // the counts of the 1st, 2nd, 4th… of them
}

// beginRound narrows the core to the next target.
func (s *search) beginRound(ctx context.Context) {
	s.learnPrices(ctx)
	s.round, s.graph.costs.words = round{target: s.nextTarget()}, s.graph.costs.words[:0]
	s.work += int64(len(s.core.Runs)) * runWork
	p := newProblem(s.core, s.runs, core.Target{Size: s.core.Target(0).Size, Value: s.target}, s.clusters, s.mostCopies)
	switch {
	case p == nil:
		s.endRound()
		return
	case s.ranker != nil && s.ranker.copies == p.copies: // targets only fall, so they are the same copies
		s.ranker.slack = p.slack
	default:
		s.ranker = &ranker{problem: p, work: &s.work}
	}
	if s.rates == nil {
		s.rates = p.firstRates(s.core.Break())
	}
	s.grain, s.next = p.grain(s.bucket), s.beginGraph
}

// beginGraph works out the costs of the counts.
func (s *search) beginGraph(ctx context.Context) {
	r := s.ranker
	s.tree, s.graphBegan = nil, s.work
	r.most = max(len(s.rates)+2, int(min(int64(s.mostRankings), s.turn.Memory/8/r.rankingBytes())))
	s.report.Cramped = s.report.Cramped || r.most < s.mostRankings
	costs := r.counts() * int64(len(s.rates))
	s.budgetBytes = 4*8*costs + 80*r.counts()
	if !s.mayTake(int64(max(0, r.most-len(r.rankings))) * r.rankingBytes()) {
		return
	}
	rankings := make([]*ranking, len(s.rates))
	for i, rate := range s.rates {
		if ctx.Err() != nil {
			return
		}
		rankings[i] = r.at(rate)
	}
	s.work += costs * costWork
	b := newBudget(r.problem, rankings, s.wantedProfit())
	if b == nil {
		s.endRound()
		return
	}
	s.graph.begin(b, s.grain)
	s.next = s.grow
}

// grow adds some states to the graph. If that would leave less than a quarter of the memory for the
// tree and the leaves, it starts again with buckets four times as wide: fewer states, and looser bounds.
func (s *search) grow(context.Context) {
	growth := s.graph.growth(s.stepStates)
	isFull := s.bytes()+growth > s.turn.Memory-s.turn.Memory/4 || s.graph.len() > mostStates
	switch {
	case s.graph.isComplete():
		s.tree, s.next = newTree(&s.graph, s.ranker.problem), s.join
	case isFull && s.grain < coarsest:
		s.graph, s.grain = graph{}, min(s.grain+2, coarsest)
		s.finest, s.report.Cramped, s.next = s.grain, true, s.beginGraph
	case s.mayTake(growth):
		states := s.graph.len()
		s.work += s.graph.grow(s.stepStates)
		s.report.Cells += int64(s.graph.len() - states)
	}
}

// join looks for the roots of the tree. The best of them bounds the gain.
func (s *search) join(context.Context) {
	if !s.mayTake(s.tree.growth()) {
		return
	}
	work, done := s.tree.join(min(s.turn.Allowance, tuning.ContextInterval))
	s.work += work
	if !done {
		return
	}
	s.bound = min(s.bound, s.tree.profitAt(max(s.tree.best.margin, -1))-s.ranker.Prefix)
	built := s.work - s.graphBegan
	s.mostWaste = max(exact.MulSat(s.mostWaste, 2), s.leastWaste, built/s.wasteShare)
	s.wasted, s.next = 0, s.branch
	// A dive has to pay for the best price of at least one leaf.
	if dive := built / s.diveShare; dive >= int64(s.ranker.items)*s.leastDive {
		s.diveEnd = s.work + dive + 1
		s.tree.beginDive()
	}
}

// wanted returns the least gain that is searched for.
func (s *search) wanted() int64 {
	if s.diveEnd > 0 {
		return s.best + 1
	}
	return max(s.target, s.best+1)
}

// wantedProfit is that gain as a profit of the problem's items.
func (s *search) wantedProfit() int64 { return exact.AddSat(s.ranker.Prefix, s.wanted()) }

func (s *search) isDiveOver() bool { return s.diveEnd > 0 && s.work >= s.diveEnd }

// branch visits one node.
func (s *search) branch(ctx context.Context) {
	if s.diveEnd > 0 && (s.isDiveOver() || len(s.tree.stack) == s.tree.belowDive) {
		s.diveEnd, s.tree.stack = 0, s.tree.stack[:s.tree.belowDive]
	}
	if len(s.tree.stack) == 0 {
		s.endRound()
		return
	}
	began, wanted := s.work, s.wantedProfit()
	work, isLeaf := s.tree.visit(s.tree.marginFor(wanted))
	s.work += work
	if isLeaf {
		if s.ranker.bestFor(ctx, s.tree.counts, wanted) != nil {
			s.leaf, s.leafWork, s.next = s.ranker.leaf(s.tree.counts), 0, s.settle
			return
		}
		s.failures++
		if s.failures&(s.failures-1) == 0 {
			s.failed = append(s.failed, slices.Clone(s.tree.counts))
		}
	}
	s.wasted += s.work - began
	if s.diveEnd == 0 && s.wasted > s.mostWaste {
		s.next = s.refine
	}
}

// settle searches on in a leaf.
func (s *search) settle(ctx context.Context) {
	allowance, others := s.turn.Allowance, s.bytes()-s.leafBytes
	if s.diveEnd > 0 {
		allowance = min(allowance, s.diveEnd-s.work)
	}
	report := s.leaf.Advance(ctx, s.wanted(), max(allowance, 1), s.turn.Memory-others)
	s.work, s.leafWork, s.leafBytes = s.work+report.Work, s.leafWork+report.Work, report.Memory
	s.report.Cells += report.Cells
	if report.Changes != nil {
		s.best, s.report.Changes = s.leaf.Target-1, report.Changes
	}
	if report.Done || s.isDiveOver() {
		s.leaf, s.leafBytes, s.next = nil, 0, s.branch
	} else if report.Needs > 0 {
		s.report.Needs = others + report.Needs
	}
}

// refine asks for a graph that rules out more.
func (s *search) refine(ctx context.Context) {
	s.learnPrices(ctx)
	s.grain, s.next = max(s.grain-1, s.finest), s.beginGraph
}

// learnPrices gives later graphs the best prices of some leaves that failed. They replace
// the oldest that were learnt.
func (s *search) learnPrices(ctx context.Context) {
	for _, counts := range s.failed[max(0, len(s.failed)-s.newPrices):] {
		r := s.ranker.bestFor(ctx, counts, 0)
		if r == nil || slices.Contains(s.rates, r.rate) {
			continue
		}
		s.rates = append(s.rates, r.rate)
		if len(s.rates) > fixedRates+s.learntPrices {
			s.rates = slices.Delete(s.rates, fixedRates, fixedRates+1)
		}
	}
	s.failures, s.failed = 0, nil
}

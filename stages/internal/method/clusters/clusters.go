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
//	tree.go     lists the vectors of counts that those sums do not rule out
//	round.go    does all that for one target
//
// Each vector of counts that is left is a leaf, and package bands finds its best selection. The first
// target is the upper bound, where nearly all counts are ruled out, and each round that fails lowers it.
// Without clusters there is one leaf, with no counts, so the method is exact on any instance.
//
// It is slow with many large clusters in ratios that are not simple (20 sizes of 35 items in the ratio
// 1.7), with dozens of clusters of a few items, and where clusters are so wide that thousands of vectors tie.
package clusters

import (
	"context"
	"math"

	"knapipe/format"
	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/plain"
	"knapipe/stages/internal/tuning"
	"knapipe/stages/method"
)

// thresholds are the tuned numbers that the tests lower. None has a
// unit of weight: each is a ratio, a count or an amount of work.
type thresholds struct {
	// wideGap times the median gap parts two clusters. Among evenly drawn weights, one gap
	// in 2^wideGap is so wide by chance.
	wideGap int64
	// mostCopies is the most that a solution may take from a cluster that has a count. A
	// layer has up to that many edges for each state.
	mostCopies int64
	// fewStates cost less than setting a round up, so their growth says nothing.
	fewStates int
	// bucket is a bucket's width in spreads of a cluster. The sums of one size drift apart
	// by about a spread for each copy. A quarter of this costs a tenth more, and four
	// times it up to a half.
	bucket int64
	// stepStates are added to a graph in one step, between two looks at the memory and the allowance.
	stepStates int
	// A graph has at most learntPrices beside the three fixed ones, and learns at most
	// newPrices at once. Each makes every edge dearer, yet with only two the hardest
	// instances take several times as long.
	newPrices, learntPrices int
	// mostRankings are kept. Most leaves then fail under one of them, without a sort.
	mostRankings int
	// The tree may waste a wasteShare-th of what its graph cost, and at least leastWaste,
	// before the graph is built again. A tree that is loose at all is mostly very loose.
	wasteShare, leastWaste int64
	// A dive gets a diveShare-th of what the graph cost. It is left out if that is under
	// leastDive for each item, which pays for the few sorts of one leaf.
	diveShare, leastDive int64
}

var tunedThresholds = thresholds{
	wideGap: 24, mostCopies: 1 << 13, fewStates: 32, bucket: 128, stepStates: 256,
	newPrices: 2, learntPrices: 6, mostRankings: 64,
	wasteShare: 4, leastWaste: 200_000, diveShare: 8, leastDive: 400,
}

// Method returns the search that branches on how many copies each cluster gives.
func Method() method.Method { return tuned(tunedThresholds) }

func tuned(t thresholds) method.Method {
	return method.Method{
		Name: "clusters",
		Doc:  "branches on how many copies to take from each cluster of near-equal weights",
		Start: func() method.Search {
			s := &search{thresholds: t}
			return s.takeTurn
		},
		Terms: method.Terms{Late: true, After: 8 * tuning.SortWork}, // the others get a few times its set-up first
	}
}

// A search goes in short steps, each of which names the next. Gains are in the unit of
// the core's values.
type search struct {
	thresholds
	next   func(context.Context)
	turn   method.Turn // its allowance is what is left
	report method.Report
	work   int64 // in all turns

	core     *core.Core // on the weight axis
	runs     []core.Run // by rising weight
	clusters spans
	best     int64 // the incumbent's gain
	bound    int64 // no better solution gains more
	top      int64 // the bound at the start

	fall   int // a round aims 2^fall times as far below the top as the one before
	states int // in the graph of the round before

	round
	// These outlast a round.
	ranker *ranker
	rates  []rate // the prices of the graph: those of firstRates, then those learnt
	graph  graph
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
	s.report.Work, s.report.Done = s.work-began, s.best >= s.bound
	// Where the counts are what is hard, this method nearly always ends first, so its forecast is one
	// that makes it lead. Where one leaf takes most of the work, they are not, and there is no telling.
	if s.leaf == nil || s.leafWork <= s.work/2 {
		s.report.Forecast, s.report.Steady = s.work/2, true
	}
	s.report.Lowered = max(0, turn.Bound-max(s.bound, s.best)*unit)
	s.report.States, s.report.Memory = int64(s.graph.len()), s.bytes()
	return s.report
}

const (
	// sampleRuns tell whether there are clusters. That is a few from each of some dozens, and with
	// more clusters than that an exact fill is easy to find.
	sampleRuns = 128
	// The method pauses unless one in leastShare of them lies in a cluster whose spread is within one
	// part in tightShare of its weight. A cluster must have leastMembers on average, or counting them
	// is no better than choosing them.
	leastShare, tightShare, leastMembers = 4, 8, 2
)

// isPromising reports whether a sample of the core lies largely in a few tight clusters.
func (s *search) isPromising() bool {
	c := s.turn.Core
	weights := weightsOf(c, max(1, len(c.Runs)/sampleRuns))
	s.work += int64(len(weights)) * tuning.SortWork
	clusters, inside := cut(weights, s.wideGap), 0
	for _, weight := range weights {
		i := clusters.index(weight)
		if i < len(clusters) && clusters[i].spread() <= clusters[i].least/tightShare {
			inside++
		}
	}
	return inside*leastShare >= len(weights) && inside >= len(clusters)*leastMembers
}

// start takes the core of this turn for good.
func (s *search) start() {
	s.core = s.turn.Core.On(format.WeightAxis)
	s.runs, s.clusters = plain.ByWeight(s.core), cut(weightsOf(s.core, 1), s.wideGap)
	s.work += int64(len(s.core.Runs)) * tuning.SortWork
	_, unit := s.core.Units()
	s.top, s.bound, s.fall = exact.FloorDiv(s.turn.Bound, unit), math.MaxInt64, firstFall
	s.next = s.beginRound
}

// The fall starts at firstFall. It rises to mostFall while the graphs do not double, and halves when
// one grows by steepGrowth.
const firstFall, mostFall, steepGrowth = 2, 3, 16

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
	case states >= steepGrowth*(s.states+s.fewStates):
		s.fall = max(s.fall/2, 1)
	case states >= 2*s.states+s.fewStates:
	case s.ranker != nil && s.ranker.items == len(s.core.Runs):
		s.fall = min(2*s.fall, 32) // every run is in play already, so the graph is nearly full
	default:
		s.fall = min(s.fall+1, mostFall)
	}
	s.states = s.graph.len()
}

// bytes returns the memory that the search holds.
func (s *search) bytes() int64 {
	bytes := 8*int64(cap(s.graph.costs.words)) + s.budgetBytes + s.leafBytes
	if s.ranker != nil {
		bytes += s.ranker.bytes()
	}
	if s.tree != nil {
		bytes += s.tree.bytes()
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

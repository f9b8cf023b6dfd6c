// Package tree is branch and bound, for a program with any limits.
//
// Each node narrows its items by their losses (node.go), so its tableau shrinks fast (tableau.go), and
// then splits a variable (branch.go). Floats only propose. Whatever closes a node, narrows an item
// or accepts a selection is worked out in integers, and can be written down as a proof (proof.go).
//
// The cost rises steeply with the gap, and the optimum lies close to the bound. So the search goes in
// rounds (round.go), each of which wants only the selections above a line, and the lines sink until one
// has any. Each failed round lowers the bound. After each, a short dive among the same items wants
// anything better than the incumbent, so that a search which is stopped has a good one.
//
// A divisor of the profits may have put the bound far below the first lines. A round there could prove nothing.
// So only a dive is made, which wants the bound itself among the few items that the line leaves open.
//
//	Vimont, Boussier and Vasquez (2008) search by reduced costs and the number of items too.
package tree

import (
	"context"
	"math"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/relax"
)

// MostTotal bounds the magnitudes of all the copies together, in the profit and in each limit.
const MostTotal = 1 << 60

const (
	// The first line leaves about firstItems open, beside those without a loss.
	firstItems = 16
	// The depth of the line doubles while a round costs less than drawing it. After that it grows by a share from
	// leastFall to mostFall, so that the work grows by about roundGrowth. Then the rounds that fail cost
	// less together than the last, and that is not much deeper than it had to be.
	leastFall, mostFall, roundGrowth = 0.05, 0.5, 3
	// A dive gets one part in diveShare of the last round's work, and leastDive more. Under many limits
	// it also gets what reaching one leaf takes: a few passes over the tableau for each of them.
	diveShare, leastDive = 16, 50_000
)

// A Search looks for selections that beat a profit. Its course depends on no clock and on no thread.
type Search struct {
	// Best is the profit to beat, which the caller may raise between two runs. Nothing that beats it has
	// more than Bound. So the search has ended when Best ≥ Bound.
	Best, Bound int64
	Solution    []int64 // the counts of the best selection that it has found, or nil
	// Proof, unless nil, gets the steps of one round at Best. They are a proof if that finds nothing.
	Proof    *[]Step
	Memory   int64 // bytes
	Parallel func(tasks int, do func(task int))

	Work, Nodes int64 // so far
	States      int64 // nodes in hand
	Needs       int64 // unless 0, it has stopped for want of so many bytes

	whole  *system
	root   *node
	prices relax.Prices
	top    int64 // the bound of those prices
	bottom int64 // the least profit of any selection

	round  *round
	line   int64   // the round wants at least this profit
	diving int64   // the work at which its dive ends, or 0 in a true round
	depth  float64 // of the next line under the top
	fall   float64
	cost   int64 // of the last round

	firstDepth float64
	divedFor   int64 // the bound that the latest dives from above it have wanted
}

// Fits reports whether the profits, the weights and the counts of some items are small enough.
func Fits(items format.Items) bool {
	var profit, weight, copies int64
	for i := range items.Len() {
		count := int64(1)
		if items.Count != nil {
			count = items.Count[i]
		}
		magnitude := func(n int64) int64 { return exact.Mul(n, count).Abs().Clamp() }
		profit, weight = exact.AddSat(profit, magnitude(items.Profit[i])), exact.AddSat(weight, magnitude(items.Weight[i]))
		copies = exact.AddSat(copies, count)
	}
	return max(profit, weight, copies) <= MostTotal
}

// Start readies a search, whose Best, Bound and Proof are set, for a program within MostTotal.
func (s *Search) Start(ctx context.Context, p *relax.Program) {
	s.whole, s.root = newSystem(*p)
	s.prices, s.Work = p.Prices(ctx)
	s.Work += int64(len(s.whole.terms)) * 4 * columnWork
	values, bound := p.Values(s.prices)
	profits := relax.Every(p.Profit, 0, 0)
	s.bottom, s.top = profits.Reach(p.Count)
	if s.prices.Profit > 0 {
		s.top = max(min(s.top, bound.FloorDiv(s.prices.Profit)), -MostTotal-1)
	} else if bound.Negative() {
		s.top = s.Best
	}
	if s.Proof == nil {
		s.Bound = min(s.Bound, s.top)
	}
	losses := make([]relax.Rank, 1, 1+len(values))
	for _, value := range values {
		if value.Abs().Float()*s.whole.profitUnit > whole*float64(s.prices.Profit) { // less than that is rounding error
			losses = append(losses, relax.Rank{Key: exact.Int{}.Sub(value.Abs()), Count: 1})
		}
	}
	loss, _ := relax.Threshold(losses, firstItems)
	s.firstDepth = loss.Abs().Float() / float64(max(s.prices.Profit, 1))
	s.depth, s.fall, s.divedFor = s.firstDepth, 1, math.MaxInt64
}

// Run searches until the end, or until ctx ends, memory runs out or Work passes a limit.
func (s *Search) Run(ctx context.Context, until int64) {
	s.Bound = max(s.whole.upTo(s.Bound), min(s.Bound, s.Best))
	for s.Best < s.Bound && s.Work < until && s.Needs == 0 && ctx.Err() == nil {
		if s.round == nil {
			s.startRound()
		}
		switch isOpen := s.advance(s.round); {
		case s.Needs != 0:
		case s.diving > 0 && (!isOpen || s.Work > s.diving):
			s.round, s.diving = nil, 0
		case !isOpen:
			s.endRound()
		}
	}
}

// startRound starts the round at the next line, or only a dive if that lies above the bound.
func (s *Search) startRound() {
	isAbove := s.Proof == nil && s.depth < float64(s.top-s.Bound)
	if isAbove && s.divedFor != s.Bound { // a new bound gets its dives from the first line on
		s.depth, s.divedFor = min(s.firstDepth, s.depth), s.Bound
	}
	if s.line = s.top - int64(min(s.depth, 2*MostTotal)); s.line <= max(s.Best, s.bottom) || s.Proof != nil {
		s.line = s.Best + 1
	}
	if s.round = s.newRound(); isAbove && s.line > s.Bound {
		s.depth = min(2*s.depth+1, float64(s.top-s.Bound))
		s.dive(s.Bound)
	} else {
		s.round.start(s.line, s.Proof)
	}
}

// endRound draws the next line, and starts the dive.
func (s *Search) endRound() {
	if s.Bound = max(s.Best, min(s.Bound, s.whole.upTo(s.line-1))); s.Best == s.Bound {
		return
	}
	switch cost := s.round.work; {
	case cost <= s.cost && s.round.isWhole && s.Best < s.bottom: // it may be that nothing is feasible, whatever its profit
		s.fall *= 2
	case cost < s.round.setUp+leastDive:
		s.fall = 1
	default:
		s.fall = min(max(s.fall*math.Sqrt(roundGrowth*float64(s.cost+leastDive)/float64(cost)), leastFall), mostFall)
	}
	depth := max(float64(s.top-s.line), 1)
	s.depth, s.cost = depth+math.Ceil(depth*s.fall), s.round.work
	// A round that stops just short of the incumbent would have to be done again.
	if depth*s.fall*1.2 >= float64(s.line-s.Best) {
		s.depth = 2 * MostTotal
	}
	s.dive(s.Best + 1)
}

// dive starts a short search among the round's items.
func (s *Search) dive(target int64) {
	s.diving = s.Work + s.round.work/diveShare + leastDive
	if r := s.round.system; r != nil {
		s.diving += 4 * int64(r.items) * int64(len(r.Limits)) * int64(len(r.Limits))
	}
	s.round.start(target, nil)
}

package search

import "math"

// Work is counted in ticks. One tick is a 32-bit cell in a vector kernel, about
// a twentieth of a nanosecond.
const (
	stateTicks  = 120     // one state of a list, in one step
	stepTicks   = 2000    // a step, apart from its frontier
	markTicks   = 200     // one mark of a trail
	scanTicks   = 100     // one run, in a pass over all
	lookupTicks = 400     // one search in a frontier
	sortTicks   = 2000    // one element of a sort
	smawkTicks  = 400     // one cell of a convolution
	growthTicks = 2       // one byte of fresh memory
	longestTurn = 1 << 34 // about a second
	postTicks   = 1 << 24 // between reports, and looks at the context
)

// A tuning holds the thresholds that tests move, so that ten items can reach
// every path. None of them bears on the optimum.
type tuning struct {
	orders       []order
	rules        []rule
	wagers       bool
	allowance    int64 // the search stops after so many ticks
	leastTurn    int64 // in ticks
	leastSample  int   // in moves
	gapBits      int   // the widest gap that a table takes
	denseFrom    int64 // the fewest states worth a table
	denseTicks   int64 // scales a table's cost in the choice of a frontier
	smawkFrom    int   // the fewest equal moves worth a convolution
	threadedFrom int   // the fewest cells worth a second thread
	trailShare   int64 // a trail may use the memory limit divided by this
	eager        bool  // every chore is due at once
}

func defaultTuning() *tuning {
	return &tuning{
		orders:       []order{cheapFirst, heavyFirst, byParts},
		rules:        []rule{divisorGroupRule, cardinalityRule, breakGroupRule, dominanceRule},
		wagers:       true,
		allowance:    math.MaxInt64,
		leastTurn:    100_000,
		leastSample:  128,
		gapBits:      61,
		denseFrom:    64,
		denseTicks:   1,
		smawkFrom:    smawkTicks,
		threadedFrom: 1 << 20,
		trailShare:   40,
	}
}

// due reports whether so much work has been done that a chore is worth its cost.
func (t *tuning) due(work, cost int64) bool { return t.eager || work >= cost }

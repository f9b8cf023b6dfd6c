// Package method says what a way to search a core looks like. combine.Methods
// lists the built-in ones, and combine.Options takes others.
//
// A method finds a better solution, or proves that there is none. Several take turns
// on one instance and share their incumbents. So a method works for an allowance,
// returns what it found and what it spent, and goes on from there when it is called
// again. It holds its own state, and its course depends on nothing but its turns:
// not on a clock, nor on the number of threads.
//
// Work is counted, not timed. A unit is about a nanosecond.
package method

import (
	"context"

	"knapipe/stages/core"
)

// A Method is exact on its own, however slow.
type Method struct {
	Name string // one word
	Doc  string // what it does, in one line
	// Start returns a new search, and does no work yet. When bounds have fixed much
	// of the core, the search may be dropped for a new one.
	Start func() Search
	Terms
}

// Terms say when a method is worth a turn. Under the zero Terms, it takes turns from the start in
// every stage that is given it. Nothing hangs on a method's name.
type Terms struct {
	// After makes it join once so much work has been spent for each move of the core.
	After int64
	// Follows, unless nil, makes it join once a bound has a Note for which this is true.
	Follows func(note any) bool
	// Late keeps it out of the short searches: that of the reduce stage, and those of aspiration.
	Late bool
	// Certain says that its forecast is exact, and that it finds nothing before its end.
	Certain bool
	// Steep says that its cost falls steeply with the gap.
	Steep bool
	// Aspires makes it the strategy of aspiration, in place of a search of its own: the stage runs
	// its Steep methods as if the incumbent lay just under the bound, and does not call Start.
	Aspires bool
}

// A Search takes one turn at a time. It should return soon after ctx ends, with what
// it has found. It is not called again once it has reported Done or Needs.
type Search func(ctx context.Context, turn Turn) Report

// A Turn is the state of the whole search, and what one method may spend on it.
type Turn struct {
	// Core holds x* if anything gains more than Gain. So does the core of any
	// earlier turn, which a search may go on with.
	Core *core.Core
	// Gain is the incumbent's, and only rises. No solution gains more than Bound,
	// which is greater.
	Gain, Bound int64
	// Reach bounds the total magnitude of the copies that x* changes among some
	// runs of Core. They lie on one side, in the core's order.
	Reach func(runs []core.Run) int64
	// Notes holds the Note of each bound's latest proof, by the bound's name.
	Notes map[string]any

	Allowance int64 // about how much work to do
	Spent     int64 // by the whole search so far
	Memory    int64 // the most bytes that this search may hold
	Alone     bool  // no other method can go on, so this one must not pause

	// Parallel calls do(0) to do(tasks−1), on up to Threads threads, and waits.
	Parallel func(tasks int, do func(task int))
	Threads  int
}

// A Report is the outcome of a turn. The zero Report has found and proven nothing.
type Report struct {
	// Changes, unless empty, is a solution. It is checked, and becomes the incumbent
	// if it is better.
	Changes []core.Change
	// Done says that nothing beats both the incumbent and Changes.
	Done bool
	// Lowered says that no better solution gains more than the turn's Bound less this.
	Lowered int64

	Work     int64 // in this turn
	Cells    int64 // table cells and list states filled in this turn
	States   int64 // cells or states in hand
	Forecast int64 // about how much work a proof still takes; 0 if unknown
	Steady   bool  // the forecast is unlikely to grow much

	// Pause says that the method is of little use for now. It gets its next turn once
	// the others have done several times the work so far.
	Pause bool

	Memory  int64 // the bytes that the search holds
	Cramped bool  // it would have gone another way with more memory
	Needs   int64 // unless 0, it gives up for want of so many bytes in all
	Err     error // unless nil, it cannot search this core, and the stage fails
}

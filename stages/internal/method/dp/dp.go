// Package dp is dynamic programming over the core, with bounds on every state.
//
// Each run is split into moves of 1, 2, 4… copies. A state is what some moves do to
// size and value together. A sweep tries the moves one by one, and keeps a frontier:
// the best state at each size, unless it can no longer reach the target. That is the
// paper's table, indexed by the signed change. A sweep that ends has met every solution
// that beats the incumbent, and so proves the last of them optimal.
//
// A step costs the size of the frontier. Any order of the moves is correct, but none
// keeps the frontier small on every instance, so each order is a method of its own.
//
//	search.go                      the sweeps of one method, turn by turn
//	opening.go                     a first try, with no plan
//	plan.go, sample.go             the moves, their prices and their order
//	sweep.go                       the steps, and the incumbents that they find
//	completion.go                  which states can be dropped
//	frontier.go                    the choice among three forms of a frontier:
//	list.go, table.go, bitset.go   with window.go
//	traceback.go                   from a state back to its copies
package dp

import (
	"knapipe/stages/internal/price"
	"knapipe/stages/internal/tuning"
	"knapipe/stages/method"
)

// thresholds are the tuned numbers that the tests lower.
type thresholds struct {
	openingStates  int   // the longest list of the opening, which stays in the cache
	leastSample    int   // moves; fewer find no good incumbent
	tracebackShare int64 // a traceback may take the memory divided by this
	eager          bool  // every task is due after every step
	// breakEven returns the number of states whose list costs as much as a dense step.
	breakEven func(denseWork int64) int64
}

var tunedThresholds = thresholds{
	openingStates: 4096, leastSample: 128, tracebackShare: 4,
	// Below 64 states, making a table costs more than it can save.
	breakEven: func(denseWork int64) int64 { return max(denseWork/tuning.StateWork, 64) },
}

// ByLoss tries the moves of least loss first. It finds good incumbents early, and the
// moves that remain soon cost too much to bring a state back.
func ByLoss() method.Method {
	return newMethod("dp", "sweeps the copies by rising loss, in lists, tables or bitsets", variant{key: lossKey, opens: true}, tunedThresholds)
}

// BySize tries the largest moves first. Where losses say little, it is the small reach
// of the moves that remain which keeps the frontier narrow.
func BySize() method.Method {
	m := newMethod("dp-size", "sweeps the copies by falling size", variant{key: sizeKey}, tunedThresholds)
	m.After = 4 * tuning.SortWork // the sweep by loss tries first, with a plan of all the moves
	return m
}

// ByCardinality is ByLoss with one sweep for each branch of the cardinality bound,
// under that branch's prices.
//
// A sweep drops a dominated state even if the state that dominates it leads into the
// other branch. That is sound: take an optimum of least weight. None of its states is
// strictly dominated, so the sweep of its own branch finds it.
func ByCardinality() method.Method {
	m := newMethod("dp-cardinality", "sweeps by loss, with a price on the number of copies",
		variant{key: lossKey, branching: true}, tunedThresholds)
	m.Follows = func(note any) bool { _, ok := note.([]price.Prices); return ok }
	return m
}

// A variant is what tells the methods apart.
type variant struct {
	key       func(*move) float64 // positive; the moves are tried by rising key
	branching bool
	opens     bool // the opening goes first
}

func lossKey(m *move) float64 {
	if m.loss == 0 { // before all others, and the small ones first, as they fill the gaps
		return float64(m.magnitude()) * 0x1p-100
	}
	return float64(m.loss)
}

func sizeKey(m *move) float64 { return 1 / float64(m.magnitude()) }

func newMethod(name, doc string, v variant, t thresholds) method.Method {
	start := func() method.Search { return newSearch(v, &t).advance }
	return method.Method{Name: name, Doc: doc, Start: start, Terms: method.Terms{Steep: true}}
}

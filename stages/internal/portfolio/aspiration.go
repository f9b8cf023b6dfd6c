package portfolio

// Aspiration search: searching as if the incumbent were far better than it is.
//
// A poor incumbent leaves a wide gap, and a sweep's cost rises steeply with the gap. Yet the
// optimum is usually close to the upper bound. So an inner portfolio looks only for solutions
// above a line just under the bound, where nearly every copy is fixed. It is exact above that line.
// If it finds a solution there, it goes on to the optimum. If not, it has proven the line to be a
// bound, and the next line lies deeper. The depths grow geometrically, so the last search dominates the cost.
//
// The inner portfolio runs those of the chosen methods that are Steep, and the account books the work to
// them. If none is chosen, it runs the first that has not been left out.

import (
	"context"
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/method/dp"
	"knapipe/stages/method"
)

const (
	// The first line lies one part in firstDepth of the way from the bound to the incumbent.
	firstDepth = 1024
	// If it leaves more than manyMoves, which a sweep settles at once, its depth is divided by raiseFactor.
	manyMoves, raiseFactor = 256, 16
	// A line that leaves more than uselessShare of the moves has made nothing easier.
	uselessShare = 0.95
)

// aspirationMethod is the strategy's place among the methods. No stage calls its Start. A caller who
// does has no portfolio for it, and gets the sweep that it would run first.
func aspirationMethod() method.Method {
	return method.Method{
		Name: "aspiration", Doc: "a strategy: runs other methods as if the incumbent lay just under the bound, then ever deeper",
		Terms: method.Terms{Aspires: true}, Start: dp.ByLoss().Start,
	}
}

type aspiration struct {
	outer  *portfolio     // only read, and at rest during a turn
	inner  *portfolio     // or nil between lines
	ledger *ledger.Ledger // of the inner ones, until the outer reads the turn
	line   int64          // the inner one looks for gains above this
	depth  int64          // how far below the bound the next line lies; 0 at first
	bound  int64          // as it was after the last turn
}

// hasSolution reports that the inner portfolio has found one above its line.
func (a *aspiration) hasSolution() bool { return a.inner != nil && a.inner.Gain > a.line }

// fault returns the error of a false solution in the inner portfolio, if there has been one.
func (a *aspiration) fault() error {
	if a.inner == nil {
		return nil
	}
	return a.inner.Err
}

// advance is a method.Search.
func (a *aspiration) advance(ctx context.Context, turn method.Turn) (report method.Report) {
	if a.bound-turn.Bound > a.depth { // another piece has lowered it: the optimum may be just below
		a.depth = 0
	}
	// A line is pointless unless it lies between the two. Alone, the last one is the incumbent itself.
	between := a.line < turn.Bound && (a.line > turn.Gain || turn.Alone && a.line == turn.Gain)
	if a.hasSolution() {
		a.inner.Gain = max(a.inner.Gain, turn.Gain)
	} else if !between {
		a.inner = nil
	}
	a.bound = turn.Bound
	for report.Work < turn.Allowance && ctx.Err() == nil && !report.Done && report.Needs == 0 && report.Changes == nil && a.fault() == nil {
		if a.inner == nil {
			report.Pause = !a.startLine(ctx, turn)
		} else {
			a.inner.Memory = turn.Memory / methodEighths * 8
			a.inner.limit = exact.AddSat(a.inner.spent, turn.Allowance-report.Work)
			if !a.inner.round(ctx) {
				report.Needs = turn.Memory + 1
			}
		}
		a.collect(turn, &report)
		if report.Pause {
			a.inner = nil
			break
		}
	}
	report.Lowered = turn.Bound - a.bound
	return report
}

// startLine starts an inner portfolio, and reports whether it has an easier task than the outer.
func (a *aspiration) startLine(ctx context.Context, turn method.Turn) bool {
	open, first := a.bound-turn.Gain, a.depth == 0
	if first {
		a.depth = max(1, open/firstDepth)
	}
	if a.depth > open/2 {
		if !turn.Alone {
			return false
		}
		a.depth = open
	}
	outer := a.outer
	inner := &portfolio{
		Options: outer.Options, parallel: outer.parallel, core: turn.Core, methods: outer.steep, reducing: outer.reducing,
		proofs: slices.Clone(outer.proofs), fixed: slices.Clone(outer.fixed),
	}
	inner.Observe, inner.Ledger, inner.Claim = nil, a.ledger, Claim{a.bound, outer.By}
	// Where the gap is mostly the incumbent's fault, even a small share of it leaves many moves.
	// Then the line is raised further, on what the last one left.
	for {
		a.line = a.bound - a.depth
		inner.Gain = a.line
		inner.applyAll()
		if !first || a.depth == 1 || !inner.open() || inner.core.Moves() <= manyMoves {
			break
		}
		a.depth = max(1, a.depth/raiseFactor)
	}
	a.inner, inner.spent = inner, 0
	inner.begin(ctx)
	return turn.Alone || !inner.open() || float64(inner.core.Moves()) <= uselessShare*float64(turn.Core.Moves())
}

// collect moves what the inner portfolio has spent, found and proven into the report.
func (a *aspiration) collect(turn method.Turn, report *method.Report) {
	inner := a.inner
	if inner == nil {
		return
	}
	report.Work, report.Changes = report.Work+inner.work+turnWork, inner.Changes
	report.States, report.Cramped, report.Memory = inner.States, report.Cramped || inner.Cramped, inner.heldMemory()
	inner.Changes, inner.work = nil, 0
	a.bound = min(a.bound, inner.Bound)
	if a.hasSolution() { // its end is then that of the whole search
		report.Forecast = min(inner.leastForecast(true), inner.leastForecast(false))
	}
	if inner.Gain < inner.Bound {
		return
	}
	report.Done = a.hasSolution() || a.line <= turn.Gain
	// The cost rises steeply with the depth, so the next line lies only half as deep again.
	a.inner, a.depth = nil, exact.AddSat(a.depth, a.depth/2+1)
}

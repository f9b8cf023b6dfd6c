package portfolio

// Aspiration search: searching as if the incumbent were far better than it is.
//
// A poor incumbent leaves a wide gap, and a sweep's cost rises steeply with the gap. Yet the
// optimum is usually close to the upper bound. So an inner portfolio looks only for solutions
// above a line just under the bound, where nearly every copy is fixed. If it finds one, it has
// become the better search, and takes over. If not, it has proven the line to be a bound, and
// the next line lies deeper. The depths grow geometrically, so the last search dominates the cost.

import (
	"context"
	"slices"

	"knapipe/stages/bound"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/method/dp"
	"knapipe/stages/internal/tuning"
	"knapipe/stages/method"
)

// aspirationMethod is the strategy's place among the methods. A caller who starts it outside any
// stage gets it with the built-in bounds and sweeps.
func aspirationMethod() method.Method {
	return method.Method{
		Name: "aspiration", Doc: "a strategy: runs other methods as if the incumbent lay just under the bound, then ever deeper",
		Terms: method.Terms{Aspires: true},
		Start: func() method.Search {
			var a aspiration
			pieces := newPieces(bound.Set{}.All(), []method.Method{dp.ByLoss()}, nil)
			return func(ctx context.Context, turn method.Turn) method.Report {
				a.outer = newPortfolio(turn.Core, turn.Gain, Options{Pieces: pieces, Threads: 1, Memory: turn.Memory})
				return a.advance(ctx, turn)
			}
		},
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

// hasWon reports that the inner portfolio has a solution.
func (a *aspiration) hasWon() bool { return a.inner != nil && a.inner.Gain > a.line }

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
	if !between && !a.hasWon() {
		a.inner = nil
	}
	a.bound = turn.Bound
	for report.Work < turn.Allowance && ctx.Err() == nil && !report.Done && report.Needs == 0 && report.Changes == nil && a.fault() == nil {
		if a.inner == nil {
			report.Pause = !a.drawLine(ctx, turn)
		} else {
			a.inner.Memory = turn.Memory / tuning.MethodEighths * 8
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

// drawLine starts an inner portfolio, and reports whether it has an easier task than the outer.
func (a *aspiration) drawLine(ctx context.Context, turn method.Turn) bool {
	open, first := a.bound-turn.Gain, a.depth == 0
	if first {
		a.depth = max(1, open/tuning.FirstDepth)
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
		proofs: slices.Clone(outer.proofs), fixed: slices.Clone(outer.fixed), byBounds: outer.byBounds,
	}
	inner.Observe, inner.Ledger, inner.Claim = nil, a.ledger, Claim{a.bound, outer.By}
	// Where the gap is mostly the incumbent's fault, even a small share of it leaves many moves.
	// Then the line is raised further, on what the last one left.
	for {
		a.line = a.bound - a.depth
		inner.Gain = a.line
		inner.applyAll()
		if !first || a.depth == 1 || !inner.open() || inner.core.Moves() <= tuning.ManyMoves {
			break
		}
		a.depth = max(1, a.depth/tuning.RaiseFactor)
	}
	a.inner, inner.spent = inner, 0
	inner.begin(ctx)
	return turn.Alone || !inner.open() || float64(inner.core.Moves()) <= tuning.UselessAspiration*float64(turn.Core.Moves())
}

// collect moves what the inner portfolio has spent, found and proven into the report.
func (a *aspiration) collect(turn method.Turn, report *method.Report) {
	inner := a.inner
	if inner == nil {
		return
	}
	report.Work, report.Cells = report.Work+inner.work+tuning.TurnWork, report.Cells+inner.cells
	report.States, report.Cramped, report.Memory = inner.States, report.Cramped || inner.Cramped, 0
	for _, m := range inner.members {
		report.Memory += m.last.Memory
	}
	report.Changes, inner.Changes, inner.work, inner.cells = inner.Changes, nil, 0, 0
	a.bound = min(a.bound, inner.Bound)
	if inner.Gain < inner.Bound {
		return
	}
	report.Done = a.hasWon() || a.line <= turn.Gain
	if a.hasWon() { // the outer one takes over its proofs
		return
	}
	// The cost rises steeply with the depth, so the line sinks fast only while its search costs
	// little beside drawing it.
	a.inner, a.depth = nil, exact.AddSat(a.depth, a.depth/2+1)
	if inner.spent < tuning.CheapLine+int64(len(turn.Core.Runs))*tuning.ScanWork {
		a.depth = exact.MulSat(a.depth, tuning.FastDescent)
	}
}

// takeOver goes on with the searches of an aspiration that has found a solution. Its core and
// proofs hold for every better one.
func (p *portfolio) takeOver(inner *portfolio) {
	p.core, p.proofs, p.fixed, p.appliedAt = inner.core, inner.proofs, inner.fixed, inner.appliedAt
	if inner.byBounds.Bound < p.byBounds.Bound {
		p.byBounds = Claim{max(inner.byBounds.Bound, p.Gain), inner.byBounds.By}
	}
	p.enlist()
	theirs := inner.members
	for i, m := range p.members {
		if isSteep(*m.Method) && len(theirs) > 0 { // both have the steep ones in one order
			p.members[i], theirs = theirs[0], theirs[1:]
		}
	}
}

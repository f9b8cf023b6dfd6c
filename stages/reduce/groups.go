package reduce

// The same steps for a record with limits. The paper's cap does not hold there: it exchanges copies
// of one weight, which may differ in their group or in their other uses.

import (
	"context"
	"math"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/limited"
	"knapipe/stages/internal/quota"
	"knapipe/stages/internal/tuning"
)

// The search for an incumbent may cost about what passing the items on would, searchPasses over them,
// and leastSearch more, which is enough for its first rounds. A tree has to find the prices and
// to sink its line first, so it gets treeSearch times those passes, and as many times limitWork for each limit.
// Its first dive has an incumbent already, so it gets that much less of leastSearch.
const searchPasses, leastSearch, treeSearch, limitWork = 8, 1 << 18, 4, 500

// A groupReduction is the stage at work on a record with limits.
type groupReduction struct {
	*format.Reduced
	stage
	whole  *quota.Relaxation
	best   int64 // the profit to beat
	copies int64 // that are open
}

// withLimits finds an incumbent, and lets the fractional bound fix copies. The cardinality bound may
// then lower the bound, or meet the incumbent.
func (st stage) withLimits(ctx context.Context, s *format.Sorted) (*format.Reduced, error) {
	if st.Paper || st.Expand {
		return nil, limited.Refuse("--paper and --expand")
	}
	whole, err := quota.Relax(s.Groups)
	if err != nil {
		return nil, err
	}
	r := groupReduction{Reduced: &format.Reduced{Name: s.Name, Axis: s.Axis, History: slices.Clone(s.History)},
		stage: st, whole: whole, best: st.shared.Raise(whole.Nothing()), copies: ledger.Copies(whole.Items)}
	r.Ledger.Charge(ledger.Step("scan"), tuning.RecordWork+2*int64(whole.Len())*tuning.ScanWork, 0)
	incumbent := r.search(ctx)
	if r.HasBound(fractional.Name) {
		r.fix(fractional, r.best, whole.Bound())
	} else {
		r.Groups = whole.Fix(math.MinInt64)
		r.Groups.Bound = math.MaxInt64
	}
	if r.Reason == "" && r.HasBound(cardinality.Name) {
		if err := r.boundCore(ctx); err != nil {
			return nil, err
		}
	}
	if r.Groups.Incumbent = incumbent; incumbent != nil {
		r.Ledger.Note(r.best, max(r.Groups.Bound, r.best), ledger.Bound(r.Groups.BoundBy))
	}
	r.Reduced.Pieces, r.Trace = r.Ledger.Entries()
	return r.Reduced, nil
}

// search returns an incumbent, if it finds one. Whatever it may have proven is left to the last stage.
func (r *groupReduction) search(ctx context.Context) *format.Selection {
	result := limited.Result{Best: r.best, Bound: r.whole.Bound()}
	note := func(result limited.Result, by ledger.Piece) {
		if result.Solution != nil {
			r.Ledger.Note(result.Best, r.whole.Bound(), by)
		}
	}
	pass := int64(r.whole.Len()) * tuning.ScanWork
	limit := leastSearch + searchPasses*pass
	if r.whole.Further != nil {
		limit = leastSearch/treeSearch + treeSearch*(searchPasses*pass+int64(len(r.whole.Further.Limits)+len(r.whole.Size))*limitWork)
	} else if result.Solution = r.whole.Greedy(r.best); result.Solution != nil {
		result.Best = result.Solution.Profit
		r.Ledger.Charge(ledger.Step("greedy"), pass, 0)
		note(result, ledger.Step("greedy"))
	}
	if methods := limited.Methods(r.whole, nil, r.HasMethod, 1); !r.Greedy && len(methods) > 0 {
		result = limited.Solve(ctx, methods, result, limited.Options{
			Limit: limit, Memory: r.SearchMemory(), Threads: 1, Ledger: r.Ledger, Observe: note,
		})
	}
	r.best = result.Best
	return result.Solution
}

// fix leaves the copies that could beat a profit, on the word of a bound.
func (r *groupReduction) fix(by ledger.Piece, profit, bound int64) {
	r.Groups = r.whole.Fix(profit)
	r.Groups.Bound, r.Groups.BoundBy = bound, by.Name
	step := ledger.Left("reduce", by.Name, r.Groups.Items)
	r.Ledger.Charge(by, int64(r.whole.Len())*tuning.ScanWork, 0)
	r.Ledger.Credit(by, r.copies-step.Copies)
	r.History, r.copies = append(r.History, step), step.Copies
	if bound <= r.best {
		r.Reason = by.String()
	}
}

// boundCore bounds what the fractional bound has left open. Those items may share a divisor that
// the others lack, and the cardinality bound costs too much for all of them.
func (r *groupReduction) boundCore(ctx context.Context) error {
	core, err := quota.Relax(&r.Groups.Grouped)
	if err != nil {
		return err
	}
	fixed := r.Groups.Fixed.Profit
	by, bound := fractional, core.Bound()
	if bound > r.best-fixed && core.Further == nil && !core.IsLoose() { // else the plain engine has the same bound for less
		lower, work := core.Cardinality(ctx, r.best-fixed)
		if r.Ledger.Charge(cardinality, work, 0); lower < bound {
			by, bound = cardinality, lower
		}
	}
	if bound += fixed; bound <= r.best {
		r.fix(by, r.whole.Bound(), bound)
		r.Reason += " on the core"
	} else if bound < r.Groups.Bound {
		r.Groups.Bound, r.Groups.BoundBy = bound, by.Name
	}
	return nil
}

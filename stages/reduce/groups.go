package reduce

import (
	"cmp"
	"context"
	"math"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/portfolio"
	"knapipe/stages/internal/quota"
	"knapipe/stages/internal/tuning"
)

// A groupReduction is the stage at work on a record with groups.
type groupReduction struct {
	*format.Reduced
	whole   *quota.Relaxation
	best    int64 // the profit to beat
	copies  int64 // that are open
	account *ledger.Ledger
}

// runWithGroups is Run for a valid record with groups. It finds an incumbent, and lets the
// fractional bound fix copies. The cardinality bound may then lower the bound, or meet the incumbent.
func runWithGroups(ctx context.Context, s *format.Sorted, options Options) (*format.Reduced, error) {
	if options != (Options{Incumbent: options.Incumbent, MemoryLimit: options.MemoryLimit}) {
		return nil, quota.Refuse("--paper, --expand, --method and --without")
	}
	whole, err := quota.Relax(s.Groups)
	if err != nil {
		return nil, err
	}
	r := groupReduction{Reduced: &format.Reduced{Name: s.Name, Axis: s.Axis, History: slices.Clone(s.History)},
		whole: whole, copies: ledger.Copies(whole.Items), account: ledger.Open("reduce", s.Pieces, s.Trace)}
	r.account.Charge(ledger.Step("scan"), tuning.RecordWork+2*int64(whole.Len())*tuning.ScanWork, 0)
	incumbent := r.search(ctx, options)
	r.fix(quota.Fractional, r.best, whole.Bound())
	if r.Reason == "" {
		if err := r.boundCore(ctx); err != nil {
			return nil, err
		}
	}
	if r.Groups.Incumbent = incumbent; incumbent != nil {
		r.account.Note(r.best, max(r.Groups.Bound, r.best), ledger.Bound(r.Groups.BoundBy))
	}
	r.Pieces, r.Trace = r.account.Entries()
	return r.Reduced, nil
}

// search returns an incumbent, if it finds one. Whatever it may have proven is left to the last stage.
func (r *groupReduction) search(ctx context.Context, options Options) *format.Selection {
	search, by := r.whole.NewSearch(r.whole.Nothing(), math.MaxInt64), ledger.Step("greedy")
	search.Observe = func() {
		if search.Charge(r.account, by); search.HasFound() {
			r.account.Note(search.Best, r.whole.Bound(), by)
		}
	}
	search.Observe()
	if options.Incumbent != Greedy && search.Best < search.Bound {
		search.Memory, by = min(cmp.Or(options.MemoryLimit, math.MaxInt64), portfolio.EarlyMemory), quota.Lists
		search.Run(ctx, search.Work+tuning.GroupSearchFloor+tuning.GroupSearchPasses*int64(r.whole.Len())*tuning.ScanWork)
	}
	r.best = search.Best
	return search.Solution()
}

// fix leaves the copies that could beat a profit, on the word of a bound.
func (r *groupReduction) fix(by ledger.Piece, profit, bound int64) {
	r.Groups = r.whole.Fix(profit)
	r.Groups.Bound, r.Groups.BoundBy = bound, by.Name
	step := ledger.Left("reduce", by.Name, r.Groups.Items)
	r.account.Charge(by, int64(r.whole.Len())*tuning.ScanWork, 0)
	r.account.Credit(by, r.copies-step.Copies)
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
	by, bound := quota.Fractional, core.Bound()
	if bound > r.best-fixed {
		lower, work := core.Cardinality(ctx, r.best-fixed)
		if r.account.Charge(quota.Cardinality, work, 0); lower < bound {
			by, bound = quota.Cardinality, lower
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

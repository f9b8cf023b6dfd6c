package combine

import (
	"context"
	"math"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/inprocess"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/limited"
	"knapipe/stages/internal/portfolio"
	"knapipe/stages/internal/quota"
	"knapipe/stages/internal/tuning"
	"knapipe/stages/internal/unlimited"
)

// withLimits is Run for a valid record with limits. Lists and the tree search it as it is, and the
// plain methods search it without its limits.
func withLimits(ctx context.Context, p *format.Partitioned, options Options, search portfolio.Options, shared *inprocess.Solve) (*format.Solved, error) {
	if options.Paper {
		return nil, limited.Refuse("--paper and its Algorithm 4")
	}
	left, account := p.Groups, search.Ledger
	core, best, err := quota.Open(left, shared.Raise(inprocess.NoFloor))
	if err != nil {
		return nil, err
	}
	account.Charge(ledger.Step("core"), tuning.RecordWork+int64(core.Len())*tuning.ScanWork, 0)
	methods := limited.Methods(core, p.GroupParts, search.HasMethod, 2)
	plain := search.Plain()
	if plain == nil && len(methods) == 0 { // lists alone know no further limits, and search as a plain method does
		plain = search.Pieces
	}
	if plain != nil {
		method, stop := unlimited.Method(core.Grouped, plain, false)
		defer stop()
		if core.IsLoose() {
			methods = slices.Insert(methods, 0, method)
		} else {
			method.SetUp = int64(core.Len()) * limited.SetUpWork
			methods = append(methods, method)
		}
	}
	fixed := left.Fixed.Profit
	given := limited.Result{Best: best, Bound: min(core.Bound(), exact.SubSat(left.Bound, fixed))}
	result := limited.Solve(ctx, methods, given, limited.Options{
		Limit: math.MaxInt64, Memory: search.Memory, Threads: search.Threads, Ledger: account,
		Observe: func(r limited.Result, by ledger.Piece) {
			now := Progress{fixed + r.Best, fixed + max(r.Bound, r.Best), r.States}
			if r.Solution != nil || left.Incumbent != nil {
				account.Note(now.Incumbent, now.Bound, by)
			} else {
				now.Incumbent = NoIncumbent
			}
			if options.Progress != nil {
				options.Progress(now)
			}
		},
	})
	if result.Err != nil {
		return nil, result.Err
	}

	solved := &format.Solved{Name: p.Name, Grouped: true, Further: left.Further != nil, Status: format.Feasible,
		Bound: exact.AddSat(fixed, max(result.Bound, result.Best)), History: slices.Clone(p.History), MemoryLimited: result.Needs != 0, Release: format.Release()}
	if solved.Pieces, solved.Trace = account.Entries(); account != nil {
		solved.Work = account.Work()
		_, solved.Cells = ledger.Totals(solved.Pieces[len(p.Pieces):])
	}
	switch {
	case result.Solution != nil:
		if solved.Solution, err = p.Join(result.Solution.Counts(core.Len())); err != nil {
			return nil, err
		} else if solved.Solution.Profit > left.Bound {
			return nil, format.Errorf(format.ErrInvalid, "groups.bound: %d is false, as a solution has the profit %d", left.Bound, solved.Solution.Profit)
		}
	case left.Incumbent != nil:
		solved.Solution, solved.Bound = *left.Incumbent, max(solved.Bound, left.Incumbent.Profit)
	default:
		solved.Status = format.Unknown
	}
	switch {
	case result.Best < result.Bound && result.Needs == 0 && ctx.Err() == nil:
		return nil, format.Errorf(format.ErrInvalid, "the options leave no method that can search this instance")
	case result.Best < result.Bound:
		solved.Reason = stopped(ctx, result.Needs, search.Memory)
	case solved.Status == format.Unknown:
		solved.Status, solved.Bound, solved.Reason = format.Infeasible, 0, proofWithLimits(p, result, given.Bound)
	default:
		solved.Status, solved.Bound, solved.Reason = format.Optimal, solved.Solution.Profit, proofWithLimits(p, result, given.Bound)
	}
	return solved, nil
}

// proofWithLimits says what has proven the best profit: a method, or else the bound that they were given.
func proofWithLimits(p *format.Partitioned, result limited.Result, given int64) string {
	switch left := p.Groups; {
	case result.Bound < given && limited.IsOwn(result.By.Name):
		return result.By.String()
	case result.Bound < given:
		return result.By.String() + ", without the limits"
	case p.Reason != "":
		return p.Reason
	case given != left.Bound-left.Fixed.Profit:
		return "the fractional bound on the core"
	case left.BoundBy == "":
		return "an earlier stage's bound"
	default:
		return ledger.Bound(left.BoundBy).String() + " on the core"
	}
}

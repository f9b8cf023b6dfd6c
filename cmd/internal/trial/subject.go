package trial

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"knapipe/cmd/internal/view"
	"knapipe/format"
	"knapipe/stages"
	"knapipe/stages/oracle"
	"knapipe/stages/sort"
)

// none is the optimum of an instance where nothing fits.
const none = math.MinInt64

// mostStates is what the oracle gets for a question about an instance. One that needs more is tried all the same, but not measured.
const mostStates = 200_000

// A subject is an instance, with what its cases have found out about it.
type subject struct {
	instance *format.Instance
	profit   int64
	source   string // of the profit; empty until optimum is called

	studied bool
	sorted  *view.Record     // from the built-in sort stage, with its origin
	best    *oracle.Solution // x* over those items, or nil if there is none or the oracle gives up
	second  *oracle.Solution // see runnerUp
}

// optimum returns the instance's optimum, and the words that say who found it. The oracle gets the
// rows as they are, with no order and no price. Only if that is too much are the built-in stages asked.
func (s *subject) optimum(ctx context.Context) (profit int64, source string, err error) {
	if s.source != "" {
		return s.profit, s.source, nil
	}
	best, err := oracle.Of(s.instance).Best(ctx, oracle.Query{States: mostStates})
	profit, source = none, "brute force finds"
	if best != nil {
		profit = best.Profit
	} else if errors.Is(err, format.ErrTooLarge) {
		profit, err = solve(ctx, s.instance)
		source = "the built-in stages find"
	}
	if err == nil {
		s.profit, s.source = profit, source
	}
	return profit, source, err
}

func solve(ctx context.Context, in *format.Instance) (profit int64, err error) {
	ctx, cancel := context.WithTimeout(ctx, laterTime)
	defer cancel()
	switch answer, err := stages.Solve(ctx, in, stages.Options{}); {
	case err != nil || answer.Status == format.Infeasible:
		return none, err
	case answer.Status == format.Optimal:
		return answer.Profit, nil
	}
	return none, format.Errorf(format.ErrTooLarge, "the built-in stages do not solve %q in time", in.Name)
}

// isFeasible is false for an instance with limits that has no solution. The sort stage settles most
// of those, and a command would only end with another status.
func (s *subject) isFeasible(ctx context.Context) bool {
	if s.instance.IsPlain() {
		return true
	}
	profit, _, _ := s.optimum(ctx)
	return profit != none
}

// study finds x*, and reports whether there is one to measure by. It leaves any error for prepare to report.
func (s *subject) study(ctx context.Context) bool {
	if !s.studied {
		s.studied = true
		if origin, sorted, err := sort.Run(ctx, s.instance, sort.Options{Threads: 1}); err == nil {
			s.sorted, _ = view.Of(origin, sorted)
			s.best, _ = s.sorted.Best(ctx, oracle.Query{States: mostStates})
		}
	}
	return s.best != nil
}

// runnerUp returns the best solution with less profit than x*, or nil if it finds none.
func (s *subject) runnerUp(ctx context.Context) *oracle.Solution {
	if s.second == nil {
		worse, profit := s.sorted.Problem, oracle.Dense(oracle.Other, "profit", s.sorted.Profit)
		profit.Max = big.NewInt(s.best.Profit - 1)
		worse.Limits = append(slices.Clone(worse.Limits), profit)
		s.second, _ = worse.Best(ctx, oracle.Query{States: mostStates})
	}
	return s.second
}

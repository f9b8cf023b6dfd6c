// Package branch is the method of branching on the number of copies above a weight. Package bands has
// the search and its argument. Here it starts from one band of all the items, with a weightless filler
// to make up the number.
//
// Few nodes suffice where profit is a smooth function of weight, at any range, and where a limit forces the
// number of copies. Elsewhere the other methods are faster, so this one joins late and soon pauses.
package branch

import (
	"context"
	"math"

	"knapipe/format"
	"knapipe/stages/core"
	"knapipe/stages/internal/bands"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/plain"
	"knapipe/stages/internal/tuning"
	"knapipe/stages/method"
)

const (
	// The method joins at a work of narrowAfter for each move if the weights differ by less than one part in
	// narrowShare. Otherwise it waits for wideAfter for each run, which is five times its root.
	narrowAfter, narrowShare, wideAfter = 200, 128, 2500
	// It goes on for runPatience for each run, and for leastPatience more, whatever its gap does.
	// Smooth profits take about half of that.
	runPatience, leastPatience = 4000, 100_000
	// Where the weights are narrow, no other method copes with strays, and this one takes a node for each.
	// It then has narrowPatience times as much, which is twice what some dozens of strays take.
	narrowPatience = 5
	// Its forecast is forecastFactor times its patience, so it leads only where the other methods
	// have so much before them that a vain attempt costs little.
	forecastFactor = 4
)

// Method returns the method.
func Method() method.Method {
	return method.Method{
		Name:  "branch",
		Doc:   "branch and bound on the number of copies above a weight",
		Start: func() method.Search { return new(search).takeTurn },
		Terms: method.Terms{Late: true, After: narrowAfter},
	}
}

// A search works on the weight axis, in the core's units.
type search struct {
	*bands.Search
	core            *core.Core
	narrow          bool  // the weights are nearly equal
	spent, patience int64 // the work so far, and that at which the search pauses
	gap             int64 // when it last halved
}

func (s *search) takeTurn(ctx context.Context, turn method.Turn) method.Report {
	var setUp int64
	if runs := int64(len(turn.Core.Runs)); s.core == nil {
		// The other methods have their chance first, unless the number of copies is all but forced.
		s.narrow = isNarrow(turn.Core)
		if !turn.Alone && !s.narrow && turn.Spent < runs*wideAfter {
			return method.Report{Pause: true, Work: runs}
		}
		s.core, s.patience, setUp = turn.Core.On(format.WeightAxis), runs*runPatience+leastPatience, runs*tuning.SortWork
		k := plain.Knapsack{Capacity: s.core.Target(turn.Gain).Size}
		items := k.OpenAll(s.core)
		s.Search = bands.New(k, bands.Set{Items: items, Copies: items[0].Count})
	}
	report := s.Advance(ctx, s.core.Target(turn.Gain).Value, turn.Allowance-setUp, turn.Memory)
	_, unit := s.core.Units()
	report.Work, report.Lowered = report.Work+setUp, max(0, turn.Bound-exact.MulSat(max(0, s.Bound()), unit))

	// Where the method works, its gap halves again and again within a few dozen nodes. Where it
	// does not, the method stays out of the others' way.
	s.spent += report.Work
	if gap := exact.SubSat(s.Bound(), s.Target); gap < s.gap/2 || s.gap == 0 {
		s.gap, s.patience = max(gap, 1), max(s.patience, s.spent+s.spent/2)
	}
	if s.spent < s.patience || s.narrow && s.spent < s.patience*narrowPatience {
		report.Forecast = s.patience * forecastFactor
	} else {
		report.Pause = !turn.Alone
	}
	return report
}

// isNarrow reports whether all weights are nearly equal.
func isNarrow(c *core.Core) bool {
	lightest, heaviest := int64(math.MaxInt64), int64(0)
	for _, r := range c.Runs {
		_, weight := c.Effect(r.Size, r.Value)
		lightest, heaviest = min(lightest, max(weight, -weight)), max(heaviest, weight, -weight)
	}
	return heaviest-lightest < lightest/narrowShare
}

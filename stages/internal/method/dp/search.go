package dp

// One method's way to a proof: sweeps that between them meet every solution.
//
// While a plan of all the moves would cost more than has been spent, the sweeps take
// a sample of them. That proves nothing, but the incumbents that it finds usually
// leave far fewer moves to plan.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/lagrange"
	"knapipe/stages/internal/price"
	"knapipe/stages/internal/tuning"
	"knapipe/stages/method"
)

const (
	// After fullPlanWork for each move, all of them are planned: that adds a third to what has been spent.
	fullPlanWork = 3 * tuning.SortWork
	// sampledMoveWork earns a sample one more move. A sweep spends much more on a move than its plan does.
	sampledMoveWork = 16 * tuning.SortWork
	// sampleGrowth is how much larger a sample must be to replace one that is being swept.
	sampleGrowth = 4
)

type search struct {
	variant
	tuned *thresholds

	sweeps []*sweep // those that have started and not ended
	sample int      // about how many moves they have; 0 for all

	best     solution       // the best that the sweeps have found
	recovery *search        // of best's unknown changes, once the sweeps have ended
	outcome  *method.Report // of the sweeps, held back until then
}

func newSearch(v variant, t *thresholds) *search {
	return &search{variant: v, tuned: t, best: solution{gain: math.MinInt64}}
}

// advance is a method.Search.
func (s *search) advance(ctx context.Context, turn method.Turn) (report method.Report) {
	if s.recovery != nil {
		return s.recover(ctx, turn)
	}
	opens := s.opens
	if s.opens = false; opens && turn.Memory >= openingBytes*int64(s.tuned.openingStates) {
		s.best, report = open(turn, s.tuned.openingStates)
		report.Changes = s.best.changes
		return report
	}
	report = s.planned(ctx, turn)
	report.Cramped = report.Cramped || opens
	return report
}

// planned is a turn of the sweeps that have a plan.
func (s *search) planned(ctx context.Context, turn method.Turn) (report method.Report) {
	others := turn.Gain
	turn.Gain = max(turn.Gain, s.best.gain)
	if size := s.sampleSize(turn); s.sweeps == nil || s.sample > 0 && (size == 0 || size > sampleGrowth*s.sample) {
		report = s.start(turn, size)
	}
	if s.sweeps != nil {
		s.sweep(ctx, turn, &report)
	}
	switch {
	case s.best.gain <= others:
	case s.best.rest == nil:
		report.Changes = s.best.changes
	case s.sweeps == nil:
		s.recovery, s.outcome = newSearch(s.variant, s.tuned), &method.Report{Done: report.Done, Needs: report.Needs}
		report.Done, report.Needs, report.Pause = false, 0, false
	}
	return report
}

// sampleSize returns how many moves are worth planning at this point, or 0 for all.
func (s *search) sampleSize(turn method.Turn) int {
	moves := turn.Core.Moves()
	if moves <= 2*s.tuned.leastSample || int64(moves)*fullPlanWork <= turn.Spent {
		return 0
	}
	return max(int(turn.Spent/sampledMoveWork), s.tuned.leastSample)
}

// start plans the sweeps, unless it reports why not.
func (s *search) start(turn method.Turn, sample int) (report method.Report) {
	c, target := turn.Core, turn.Core.Target(turn.Gain)
	s.sweeps, s.sample = nil, sample
	var relaxations []price.Prices
	if s.branching {
		relaxations = pricing(turn.Notes)
		if relaxations == nil && turn.Alone {
			relaxations, report.Work = lagrange.Branches(c, target)
		}
	}
	relaxations = slices.DeleteFunc(slices.Clone(relaxations), func(p price.Prices) bool { return p.Gap(target.Size, target.Value).Negative() })
	if len(relaxations) == 0 {
		if s.branching && !turn.Alone {
			return method.Report{Pause: true}
		}
		relaxations = []price.Prices{lagrange.Line(c)}
	}
	if bytes := planBytes * int64(len(relaxations)*cmp.Or(2*sample, c.Moves())); bytes > turn.Memory {
		report.Needs = bytes
		return report
	}
	for _, prices := range relaxations {
		p := newPlan(c, prices, target, sample, s.key)
		s.sweeps = append(s.sweeps, newSweep(p, s.tuned))
		report.Work += int64(len(p.moves))*tuning.SortWork + int64(len(c.Runs))*tuning.ScanWork
	}
	return report
}

// pricing returns the branches that a bound has left a note of. Of several, it takes the first by name.
func pricing(notes map[string]any) (branches []price.Prices) {
	var first string
	for name, note := range notes {
		if prices, ok := note.([]price.Prices); ok && (branches == nil || name < first) {
			branches, first = prices, name
		}
	}
	return branches
}

// sweep shares the turn between the sweeps, and adds what they do to the report.
func (s *search) sweep(ctx context.Context, turn method.Turn, report *method.Report) {
	turn.Allowance /= int64(len(s.sweeps))
	turn.Memory /= int64(len(s.sweeps))
	var open []*sweep
	for _, w := range s.sweeps {
		w.advance(ctx, turn, report)
		if w.best.gain > turn.Gain {
			s.best, turn.Gain = w.best, w.best.gain
		}
		if !w.finished() {
			open = append(open, w)
			report.Forecast = exact.AddSat(report.Forecast, w.forecast())
			report.Memory, report.States = report.Memory+w.bytes(), report.States+w.frontier.size()
		}
	}
	if s.sample > 0 {
		report.Forecast = exact.MulSat(report.Forecast, int64(turn.Core.Moves()/s.sample))
	}
	// A dense frontier grows slowly, and a list may yet double with each move.
	report.Steady = open != nil && open[0].form != asList
	report.Done, report.Pause = open == nil && s.sample == 0, open == nil && s.sample > 0 && !turn.Alone
	s.sweeps = open
	if report.Needs > 0 {
		s.sweeps = nil
	}
}

// recover looks for the changes that the traceback has lost. They are a solution of a
// smaller instance, whose gain is known.
func (s *search) recover(ctx context.Context, turn method.Turn) method.Report {
	rest := s.best.rest
	turn.Core, turn.Gain, turn.Bound, turn.Alone = rest.core, rest.gain-1, rest.gain, true
	turn.Reach, turn.Notes = func([]core.Run) int64 { return math.MaxInt64 }, nil // it has its own x*
	report := s.recovery.advance(ctx, turn)
	report.Changes, report.Done, report.Cramped = nil, false, true
	if found := s.recovery.best; found.gain >= rest.gain && found.rest == nil {
		s.best = solution{gain: s.best.gain, changes: append(s.best.changes, found.changes...)}
		report.Changes, report.Done, report.Needs = s.best.changes, s.outcome.Done, s.outcome.Needs
		s.recovery = nil
	}
	return report
}

// Package counts is the method for a few items with millions of copies.
//
// It goes through the numbers of changed copies like an odometer, as far as the gap pays for their losses.
// The break item has no wheel: it takes as many copies as then fit, which is a division. So its end is a proof.
// With d other runs, of which the gap pays for m copies each, it takes about m^d/d! steps and no memory, where a
// table needs a cell for each unit of weight.
package counts

import (
	"context"
	"math"

	"knapipe/format"
	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/tuning"
	"knapipe/stages/method"
)

const (
	// after is the work for each move at which the method joins: where weights are small, a table has ended by then.
	after = 2000
	// mostRuns is four wheels, beside the break item on both sides.
	mostRuns = 6
	// settingWork is the work of one setting of the wheels, mostly its division.
	settingWork = 15
)

// Method returns the method.
func Method() method.Method {
	return method.Method{
		Name:  "counts",
		Doc:   "tries the counts of a few items that have very many copies",
		Start: func() method.Search { return new(search).takeTurn },
		Terms: method.Terms{After: after},
	}
}

// A wheel is a run, with the loss of one copy and the copies that are changed.
type wheel struct {
	core.Run
	loss, changed int64
}

// A search works on the weight axis, in the core's units.
type search struct {
	core        *core.Core
	gap         core.Gap
	wheels      []wheel
	add, drop   core.Run  // the break item's copies on each side
	size, value exact.Int // of the wheels' changes
	loss        int64
	steps       float64
}

func (s *search) takeTurn(ctx context.Context, turn method.Turn) (report method.Report) {
	if s.core == nil && !turn.Alone && len(turn.Core.Runs) > mostRuns {
		return method.Report{Pause: true}
	} else if s.core == nil {
		s.start(turn)
	}
	target := s.core.Target(turn.Gain)
	s.gap = s.gap.For(target)
	for ; !report.Done && report.Work < max(turn.Allowance, 1); report.Work += settingWork {
		if report.Cells++; report.Cells%(tuning.ContextInterval/settingWork) == 0 && ctx.Err() != nil {
			break
		}
		if copies, value, fits := s.complete(target.Size); fits && value >= target.Value {
			report.Changes, target.Value = s.changes(copies), value+1
			s.gap = s.gap.For(target)
		}
		report.Done = s.gap.Limit < 0 || !s.turn()
	}
	s.steps += float64(report.Cells)
	steps := 1.0
	for i, w := range s.wheels {
		steps *= 1 + float64(exact.Fitting(w.Count, w.loss, max(s.gap.Limit, 0)))/float64(i+1)
	}
	report.Forecast = int64(min(max(steps, s.steps)*settingWork, math.MaxInt64/2))
	return report
}

func (s *search) start(turn method.Turn) {
	s.core = turn.Core.On(format.WeightAxis)
	s.gap = s.core.Gap(s.core.Target(turn.Gain))
	at := s.core.Break()
	s.add = core.Run{Size: at.Magnitude(), Value: max(at.Value, -at.Value)}
	for _, r := range s.core.Runs {
		switch {
		case r.Size == s.add.Size && r.Value == s.add.Value && s.add.Count == 0:
			s.add = r
		case r.Size == -s.add.Size && r.Value == -s.add.Value && s.drop.Count == 0:
			s.drop = r
		default:
			s.wheels = append(s.wheels, wheel{Run: r, loss: s.gap.Loss(r)})
		}
	}
}

// complete returns the most copies that the break item can add within the size, negative if it must drop
// some, and the value of the whole change.
func (s *search) complete(size int64) (copies, value int64, fits bool) {
	room := exact.Of(size).Sub(s.size)
	copies = min(exact.FloorDiv(room.Clamp(), s.add.Size), s.add.Count)
	return copies, s.value.Add(exact.Mul(copies, s.add.Value)).Clamp(), copies >= -s.drop.Count && room.Fits()
}

// turn goes to the next setting whose loss is within the gap, and reports whether there is one.
func (s *search) turn() bool {
	for i := range s.wheels {
		w, by := &s.wheels[i], int64(1)
		if w.changed == w.Count || s.loss+w.loss > s.gap.Limit {
			by = -w.changed
		}
		w.changed, s.loss = w.changed+by, s.loss+by*w.loss
		s.size, s.value = s.size.Add(exact.Of(by*w.Size)), s.value.Add(exact.Of(by*w.Value))
		if by == 1 {
			return true
		}
	}
	return false
}

func (s *search) changes(copies int64) []core.Change {
	changes := []core.Change{{ID: s.add.ID, Copies: max(copies, 0)}, {ID: s.drop.ID, Copies: max(-copies, 0)}}
	for _, w := range s.wheels {
		changes = append(changes, core.Change{ID: w.ID, Copies: w.changed})
	}
	return changes
}

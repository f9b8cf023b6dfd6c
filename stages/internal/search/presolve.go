package search

import (
	"context"

	"knapipe/stages/internal/task"
)

// Presolve is the part of the search that takes linear time, for the reduce
// stage: incumbents from short lists of states, and fixing by the fractional and
// cardinality bounds. It fills no table.
//
// It stops after about so many nanoseconds' worth of counted work. It returns the
// best change found, and lowers the task's counts to the copies that x* could
// change if it beats that.
func Presolve(ctx context.Context, t *task.Task, effort int64) task.Result {
	const ticksPerNanosecond = 20
	tuning := defaultTuning()
	tuning.orders, tuning.rules = []order{cheapFirst}, []rule{cardinalityRule}
	tuning.denseFrom, tuning.trailShare, tuning.allowance = 1<<40, 1, effort*ticksPerNanosecond
	tuning.leastTurn = min(tuning.leastTurn, tuning.allowance/8+1)
	s := newSearch(ctx, &memory{limits: task.Limits{Threads: 1, Memory: 1 << 40}}, tuning, newCore(t), t.Room, t.Gain, t.Bound)
	s.deltas, s.post = []int64{1<<63 - 1}, func(int64) {}
	s.run()
	for i := range t.Runs {
		t.Runs[i].Count = 0
	}
	if s.gain < s.bound {
		for _, r := range s.core.runs {
			t.Runs[r.index].Count = r.count
		}
	}
	return s.best
}

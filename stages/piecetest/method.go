package piecetest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"knapipe/format"
	"knapipe/stages/core"
	"knapipe/stages/method"
)

// Method tests that m, alone and in short turns, finds an optimum and proves nothing
// false. Now and then the incumbent rises between its turns, and the core narrows, as
// they would beside other methods.
//
// Instances, if any are given, replace the built-in cases. Their numbers must be
// positive, with totals that fit in 63 bits.
func Method(m method.Method, instances ...*format.Instance) error {
	return each("method "+m.Name, instances, func(t *testCase, random *rand.Rand) error { return t.search(m.Start(), random) })
}

// mostTurns ends a search that gets nowhere.
const mostTurns = 100_000

func (t *testCase) search(search method.Search, random *rand.Rand) error {
	turn := method.Turn{
		Core: t.core, Gain: t.gain, Bound: t.bound, Reach: func([]core.Run) int64 { return math.MaxInt64 },
		Allowance: 1 << random.IntN(16), Memory: 1 << 30, Alone: true, Threads: 1 + random.IntN(3),
		Parallel: backwards,
	}
	if random.IntN(2) == 0 {
		turn.Reach = t.reach
	}
	for turns := 0; turn.Gain < turn.Bound; turns++ {
		report := search(context.Background(), turn)
		gain, _, err := t.core.Check(report.Changes)
		turn.Gain, turn.Bound = max(turn.Gain, gain), turn.Bound-report.Lowered
		if report.Done {
			turn.Bound = turn.Gain
		}
		switch {
		case err != nil:
			return err
		case max(turn.Bound, turn.Gain) < t.best:
			return fmt.Errorf("it proves that nothing gains more than %d, but x* gains %d", max(turn.Bound, turn.Gain), t.best)
		case report.Needs > 0:
			return fmt.Errorf("it needs %d bytes", report.Needs)
		case turns == mostTurns:
			return errors.New("it does not end")
		}
		turn.Spent += report.Work + 1
		turn.Allowance = max(turn.Allowance, turn.Spent/4)
		if random.IntN(16) == 0 && turn.Gain < t.best {
			turn.Gain += random.Int64N(t.best - turn.Gain + 1)
			turn.Core = turn.Core.Narrow(func(i int, r core.Run) int64 { return max(t.changed[r.ID], r.Count-int64(i%2)) })
		}
		if len(turn.Core.Runs) == 0 {
			break
		}
	}
	return nil
}

// backwards stands in for threads: no order of the tasks may matter.
func backwards(tasks int, do func(task int)) {
	for task := tasks - 1; task >= 0; task-- {
		do(task)
	}
}

// reach is the tightest that Turn.Reach may be.
func (t *testCase) reach(runs []core.Run) (size int64) {
	left := append([]int64(nil), t.changed...)
	for _, r := range runs {
		copies := min(r.Count, left[r.ID])
		size, left[r.ID] = size+copies*r.Magnitude(), left[r.ID]-copies
	}
	return size
}

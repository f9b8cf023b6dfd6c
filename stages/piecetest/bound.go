package piecetest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"knapipe/format"
	"knapipe/stages/bound"
	"knapipe/stages/core"
)

// Bound tests that all that b proves holds for x*. As in a search, each proof is also applied to
// narrower cores and harder targets.
//
// Instances, if any are given, replace the built-in cases, as for [Method].
func Bound(b bound.Bound, instances ...*format.Instance) error {
	return each("bound "+b.Name, instances, func(t *testCase, random *rand.Rand) error {
		if len(t.core.Runs) == 0 {
			return nil
		}
		c, gain := t.core, t.gain
		proof := b.Prove(context.Background(), bound.Request{
			Core: c, Target: c.Target(gain), Allowance: math.MaxInt64 - 1, Memory: 1 << 30,
			Parallel: backwards, Threads: 1 + random.IntN(3),
		})
		for gain < t.best {
			narrowed, err := t.apply(proof, c, c.Target(gain), random)
			if err != nil {
				return fmt.Errorf("against a gain of %d, %w", gain, err)
			}
			if !sameUnits(narrowed, c) {
				break
			}
			c, gain = narrowed, gain+1+random.Int64N(t.best-gain)
		}
		return nil
	})
}

func sameUnits(a, b *core.Core) bool {
	aSize, aValue := a.Units()
	bSize, bValue := b.Units()
	return aSize == bSize && aValue == bValue
}

// apply checks a proof on a target that x* meets, and returns the core that it leaves.
func (t *testCase) apply(proof bound.Proof, c *core.Core, target core.Target, random *rand.Rand) (*core.Core, error) {
	if proof.Refutes != nil && proof.Refutes(target) {
		return nil, errors.New("it refutes a target that x* meets")
	}
	narrowed := c
	if proof.Narrow != nil {
		narrowed = proof.Narrow(c, target)
	}
	open := make([]int64, len(t.changed))
	for _, r := range narrowed.Runs {
		open[r.ID] = r.Count
	}
	for _, r := range c.Runs {
		if open[r.ID] < t.changed[r.ID] {
			return nil, fmt.Errorf("it leaves %d copies of %+v open, but x* changes %d", open[r.ID], r, t.changed[r.ID])
		}
	}
	if proof.Reach == nil {
		return narrowed, nil
	}
	among := proof.Reach(c, target)
	for _, side := range [][]core.Run{c.Rising(), c.Falling()} {
		for _, runs := range [][]core.Run{side, side[random.IntN(len(side)+1):], someOf(side, random)} {
			if among(runs) < t.reach(runs) {
				return nil, fmt.Errorf("its reach among %+v is %d, but x* changes %d", runs, among(runs), t.reach(runs))
			}
		}
	}
	return narrowed, nil
}

// someOf returns some copies of some runs.
func someOf(runs []core.Run, random *rand.Rand) (some []core.Run) {
	for _, r := range runs {
		if random.IntN(3) > 0 {
			r.Count = max(r.Count-random.Int64N(2), 1)
			some = append(some, r)
		}
	}
	return some
}

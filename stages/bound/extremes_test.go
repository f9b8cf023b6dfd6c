package bound_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"knapipe/format"
	"knapipe/stages/bound"
	"knapipe/stages/core"
	"knapipe/stages/internal/samples"
	"knapipe/stages/piecetest"
)

func drawn(items int, capacity int64, item func() (profit, weight, count int64)) *format.Instance {
	in := &format.Instance{Capacity: capacity}
	for range items {
		p, w, count := item()
		in.Profit, in.Weight, in.Count = append(in.Profit, p), append(in.Weight, w), append(in.Count, count)
	}
	return in
}

// roundedTable draws weights whose residue table is large enough to drop the low bits of its losses.
func roundedTable(r *rand.Rand) *format.Instance {
	const least = 1<<14 + 1 // just above mostExactResidues
	return drawn(8, 3*least+r.Int64N(3*least), func() (int64, int64, int64) {
		w := least + r.Int64N(least)
		return w<<20 + r.Int64N(1<<31), w, 1
	})
}

// skippedMoves has enough cheap moves for a residue table to start skipping the dear ones. Its x*
// needs one that is dearer than the target's cell.
func skippedMoves() *format.Instance {
	return &format.Instance{Capacity: 3565, Items: format.Items{
		Profit: []int64{
			20257, 20508, 34139, 2289, 19228, 20319, 20226, 20142, 20805, 20415, 20335, 20401,
			20218, 20533, 20578, 20745, 20689, 5874, 20729, 20662, 20687, 20056, 20364,
		},
		Weight: []int64{201, 203, 345, 41, 198, 202, 202, 200, 206, 204, 203, 204, 201, 203, 203, 206, 206, 74, 205, 205, 204, 200, 203},
		Count:  []int64{1, 3, 1, 1, 1, 2, 3, 3, 3, 1, 3, 3, 1, 3, 3, 3, 3, 1, 3, 2, 2, 1, 3},
	}}
}

// overflowing draws runs that each fit in 63 bits, while their total weight and their losses do not.
func overflowing(r *rand.Rand) *format.Instance {
	spread := r.IntN(50)
	return drawn(7, math.MaxInt64-r.Int64N(1<<62), func() (int64, int64, int64) {
		w := 1<<59 + r.Int64N(1<<62)>>r.IntN(4)
		return w/2 - r.Int64N(w/4)>>spread, w, 1 + r.Int64N(5)
	})
}

func TestEveryBoundHoldsWhereItRoundsSkipsOrSaturates(t *testing.T) {
	for name, instances := range map[string][]*format.Instance{
		"rounded table": samples.Instances(100, roundedTable),
		"skipped moves": slices.Repeat([]*format.Instance{skippedMoves()}, 8),
		"overflowing":   samples.Instances(500, overflowing),
	} {
		for _, b := range (bound.Set{}).All() {
			if err := piecetest.Bound(b, instances...); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}

// A sweep goes on with the core that it began on. So it asks a narrower core's reach about runs
// that are fixed by now, and may lie nearer than that core's break.
func TestAReachHoldsAmongRunsThatAreFixedByNow(t *testing.T) {
	for _, b := range (bound.Set{}).All() {
		late := b
		late.Prove = func(ctx context.Context, r bound.Request) bound.Proof {
			r.Core = narrowedInItsUnits(ctx, r)
			reach := b.Prove(ctx, r).Reach
			if reach == nil {
				return bound.Proof{}
			}
			return bound.Proof{Reach: func(_ *core.Core, t core.Target) func([]core.Run) int64 { return reach(r.Core, t) }}
		}
		if err := piecetest.Bound(late, samples.Instances(200, samples.Correlated)...); err != nil {
			t.Error(err)
		}
	}
}

// narrowedInItsUnits applies each bound that leaves some runs, and no new divisor.
func narrowedInItsUnits(ctx context.Context, r bound.Request) *core.Core {
	size, value := r.Core.Units()
	for _, b := range (bound.Set{}).All() {
		narrow := b.Prove(ctx, r).Narrow
		if narrow == nil {
			continue
		}
		c := narrow(r.Core, r.Target)
		if s, v := c.Units(); s == size && v == value && len(c.Runs) > 0 {
			r.Core = c
		}
	}
	return r.Core
}

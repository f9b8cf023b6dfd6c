package bound

// The cardinality bound, in both directions (after Martello, Pisinger and Toth).
//
// Every solution has at most as many copies as the fractional optimum's whole ones, or
// at least one more. With at most k copies, for any prices λ ≥ 0 on weight and μ ≥ 0 on a copy,
//
//	profit ≤ λ·capacity + μ·k + Σ max(0, p − λ·w − μ), summed over all copies.
//
// The other branch has μ ≤ 0 and k+1. If every profit is the weight plus 10, then λ = 1 and μ = 10
// give capacity + 10·k, where the fractional bound adds a part of one more 10.
//
// So each branch has a gap, and a loss |p − λ·w − μ| for every copy. A target is refuted if both gaps
// are negative, and a copy is fixed if it is too dear in both. Package lagrange finds the prices in a
// few linear passes, and applying them takes one.

import (
	"context"

	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/lagrange"
	"knapipe/stages/internal/price"
)

func cardinality(_ context.Context, r Request) Proof {
	if wants := int64(len(r.Core.Runs)) * lagrange.BranchesWork; wants > r.Allowance {
		return Proof{Wants: wants}
	}
	branches, work := lagrange.Branches(r.Core, r.Target)
	if branches == nil {
		return Proof{Work: work}
	}
	more, fewer := &branches[0], &branches[1]
	return Proof{
		Work: work, Note: branches,
		Refutes: func(t core.Target) bool {
			return more.Gap(t.Size, t.Value).Negative() && fewer.Gap(t.Size, t.Value).Negative()
		},
		Narrow: func(c *core.Core, t core.Target) *core.Core {
			moreGap, fewerGap := more.Gap(t.Size, t.Value), fewer.Gap(t.Size, t.Value)
			return c.Narrow(func(_ int, run core.Run) int64 {
				return max(affordIn(more, moreGap, run), affordIn(fewer, fewerGap, run))
			})
		},
	}
}

// affordIn returns how many copies of the run a solution in the branch can change.
func affordIn(branch *price.Prices, gap exact.Int, r core.Run) int64 {
	each := branch.Loss(r.Size, r.Value)
	switch {
	case gap.Negative():
		return 0
	case each.Negative(): // the branch wants them changed
		return r.Count
	}
	return price.Afford(gap, each, r.Count)
}

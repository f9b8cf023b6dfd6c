package bound

// Dominance between runs.
//
// One run dominates a later one on the same side if its size is no greater and its
// value no less. If x* changed a copy of the later run and not all of the earlier one,
// exchanging the two would fit, lose no value, and be lexicographically greater. So a
// copy comes with all the copies that dominate it. It is fixed if together they lose more than the gap.
//
// The sums over all dominators take O(n log n), by a sort and a Fenwick tree.

import (
	"cmp"
	"context"
	"slices"

	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/scratch"
	"knapipe/stages/internal/tuning"
)

const (
	// dominanceWork is the work for each run: two sorts and a Fenwick tree.
	dominanceWork = 4 * tuning.SortWork
	// dominanceDelay makes the bound wait for so many times its work, as it seldom fixes much.
	dominanceDelay = 16
)

func dominance(_ context.Context, r Request) Proof {
	c, t := r.Core, r.Target
	work := int64(len(c.Runs)) * dominanceWork
	if wants := work * dominanceDelay; wants > r.Allowance {
		return Proof{Wants: wants}
	}
	gap := c.Gap(t)
	limits := slices.Concat(undominated(scratch.Of(c), c.Rising(), &gap), undominated(scratch.Of(c), c.Falling(), &gap))
	narrowed := c.Narrow(func(position int, _ core.Run) int64 { return limits[position] })
	// For any other core it would all have to be done again.
	return Proof{Work: work, Narrow: func(other *core.Core, _ core.Target) *core.Core {
		if other == c {
			return narrowed
		}
		return other
	}}
}

// undominated returns how many copies of each run the gap pays for, along with their dominators.
func undominated(arena *scratch.Arena, runs []core.Run, gap *core.Gap) []int64 {
	byValue, sizes := scratch.Make[int](arena, len(runs)), scratch.Make[int64](arena, len(runs))
	for i, r := range runs {
		byValue[i], sizes[i] = i, r.Size
	}
	slices.SortFunc(byValue, func(i, j int) int { return cmp.Or(cmp.Compare(runs[j].Value, runs[i].Value), i-j) })
	slices.Sort(sizes)
	tree, limits := scratch.Make[int64](arena, len(runs)+1), scratch.Make[int64](arena, len(runs))
	for _, i := range byValue {
		// The tree holds the losses of the runs met so far, which have no less value, by their size.
		r := runs[i]
		rank, _ := slices.BinarySearch(sizes, r.Size)
		var dominators int64
		for node := rank + 1; node > 0; node &= node - 1 {
			dominators = exact.AddSat(dominators, tree[node])
		}
		each := gap.Loss(r)
		limits[i] = afford(exact.SubSat(gap.Limit, dominators), each, r.Count)
		for node := rank + 1; node < len(tree); node += node & -node {
			tree[node] = exact.AddSat(tree[node], exact.MulSat(each, r.Count))
		}
	}
	return limits
}

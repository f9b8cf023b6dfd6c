package reduce

// The paper's reduction to 0/1 knapsack.
//
// x* never leaves out one set of copies while it takes a later set of the same
// weight: exchanging them would lose no profit and be lexicographically greater.
// Two things follow.
//
// First, within a weight class and on one side of the break, the copies where
// x* differs from g are the ones nearest the break.
//
// Second, x* differs from g in fewer than 2·wmax copies. Their signed weights
// sum to less than wmax either way, so they can be put in an order whose running
// sum stays in (−wmax, wmax]. If a sum came twice, the copies in between would
// be two such sets.
//
// So only the 2·wmax copies of each class that are nearest the break, on each
// side, stay open. The same holds on the profit axis, since x* gains less than
// pmax over g and equal profits exchange just as well.

import (
	"slices"

	"knapipe/stages/internal/classes"
	"knapipe/stages/internal/exact"
)

// capCopies overwrites the sides with what the cap leaves of them.
func (in *instance) capCopies(open sides) sides {
	if open.len() == 0 || open.tally().copies.Clamp()/2 < in.sizes[in.Break] { // too few for the cap to cut any
		return open
	}
	limit := exact.MulSat(2, slices.Max(in.sizes))
	var kept classes.Table[int64]
	nearest := func(runs []run) []run {
		kept.Reset()
		for i, r := range runs {
			copies := kept.At(in.sizes[r.item])
			runs[i].count = min(r.count, limit-*copies)
			*copies += runs[i].count
		}
		return slices.DeleteFunc(runs, func(r run) bool { return r.count == 0 })
	}
	return sides{nearest(open.inside), nearest(open.outside)}
}

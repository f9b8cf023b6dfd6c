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

func (in *instance) capCopies(inside, outside side) sides {
	limit := exact.MulSat(2, slices.Max(in.sizes))
	var kept classes.Table[int64]
	nearest := func(runs side) (open []run) {
		kept.Reset()
		for r := range runs {
			copies := kept.At(in.sizes[r.item])
			r.count = min(r.count, limit-*copies)
			if r.count > 0 {
				*copies += r.count
				open = append(open, r)
			}
		}
		return open
	}
	return sides{nearest(inside), nearest(outside)}
}

// isCapped reports that the runs have too few copies for the cap to bite.
func (in *instance) isCapped(open sides) bool {
	var copies, largest int64
	for _, runs := range [][]run{open.inside, open.outside} {
		for _, r := range runs {
			copies, largest = exact.AddSat(copies, r.count), max(largest, in.sizes[r.item])
		}
	}
	return copies/2 < largest || copies == 0
}

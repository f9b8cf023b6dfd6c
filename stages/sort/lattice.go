package sort

// If the weights near the break are nearly all multiples of some d, the later stages prove
// much by residues modulo d. A lift hides that unless it leaves them multiples. The same goes
// for profits. So of the aligned pairs of shifts, which all serve, the one that keeps most is taken.
//
// With a given number of copies, it is as good if they are all alike modulo d. Nothing here needs
// a proof, and it costs one pass over the rows.

import (
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/modular"
	"knapipe/stages/internal/relax"
)

const (
	// nearRows are looked at. Most of their differences share a divisor only if it is no chance.
	nearRows = 32
	// mostPairs is how many aligned pairs are tried, enough for any divisor up to that.
	mostPairs = 1024
)

// A lattice is the numbers that equal its member modulo its divisor.
type lattice struct{ member, divisor int64 }

// nearest returns the rows whose keys are nearest to this one, the nearest first.
func (r ranking) nearest(rate relax.Rate, key exact.Int) (near ranking) {
	var distances []exact.Int
	for _, row := range r {
		if distance := rate.Key(row.profit, row.weight).Sub(key).Abs(); len(near) < nearRows || distance.Less(distances[nearRows-1]) {
			at, _ := slices.BinarySearchFunc(distances, distance, exact.Int.Cmp)
			kept := min(len(near)+1, nearRows)
			near, distances = slices.Insert(near, at, row)[:kept], slices.Insert(distances, at, distance)[:kept]
		}
	}
	return near
}

// latticeOf returns the lattice that holds one number of most of the near rows. If most of all
// the rows lie in another residue class, the near ones are the exceptions, and it returns that class.
func (r ranking) latticeOf(near ranking, number func(entry) int64) (best lattice) {
	best.divisor, best.member = modular.Step(len(near), func(i int) int64 { return number(near[i]) }, 0.5)
	const voters = 64
	votes := map[int64]int{}
	for i := 0; i < voters && best.divisor > 1; i++ {
		member := number(r[i*len(r)/voters])
		residue := exact.Mod(member, best.divisor)
		votes[residue]++
		if votes[residue] > voters/2 {
			best.member = member
		}
	}
	return best
}

// kept returns the divisor that the lattice's numbers share once the shift is added.
func (l lattice) kept(shift exact.Int) int64 {
	return exact.GCD(exact.Mod(shift.Add(exact.Of(l.member)).Clamp(), l.divisor), l.divisor)
}

package sort

// If the weights near the break are nearly all multiples of some d, the later stages prove
// much by residues modulo d. A lift hides that unless it leaves them multiples. The same goes
// for profits. So of the pairs on the line, which all serve, the one that keeps most is taken.
//
// With a given number of copies, it is as good if they are all alike modulo d. Nothing here needs
// a proof, and it costs one pass over the rows.

import (
	"slices"

	"knapipe/stages/internal/exact"
)

const (
	// The rows nearest the break are taken in groups. A group of 8 seldom shares a divisor
	// by chance, and one of 4 groups is likely to hold no exception.
	groupRows, groups = 8, 4
	// mostSteps is how many pairs on the line are tried, enough for any divisor up to that.
	mostSteps = 1024
)

// A lattice is the numbers that equal its member modulo its divisor.
type lattice struct{ member, divisor int64 }

// nearest returns the rows whose keys are nearest to this one, the nearest first.
func (r ranking) nearest(key exact.Int) (near ranking) {
	for _, row := range r {
		row.key = row.key.Sub(key).Abs()
		if len(near) < groupRows*groups || row.key.Less(near[len(near)-1].key) {
			at, _ := slices.BinarySearchFunc(near, row, func(a, b ranked) int { return a.key.Cmp(b.key) })
			near = slices.Insert(near, at, row)
			near = near[:min(len(near), groupRows*groups)]
		}
	}
	return near
}

// latticeOf returns the coarsest lattice that holds one number of each row of some near group. If
// most rows lie in another residue class, the group are the exceptions, and it returns that class.
func (r ranking) latticeOf(near ranking, number func(entry) int64) lattice {
	best := lattice{divisor: 1}
	for ; len(near) >= groupRows; near = near[groupRows:] {
		l := lattice{member: number(near[0].entry)}
		for _, row := range near[:groupRows] {
			l.divisor = exact.GCD(max(number(row.entry)-l.member, l.member-number(row.entry)), l.divisor)
		}
		if l.divisor > best.divisor {
			best = l
		}
	}
	const voters = 64
	votes := map[int64]int{}
	for i := 0; i < voters && best.divisor > 1; i++ {
		member := number(r[i*len(r)/voters].entry)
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

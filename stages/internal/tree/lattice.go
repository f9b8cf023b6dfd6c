package tree

// Where most uses of a limit are alike modulo some M, as prices that end in 99 are, each is M·z + r, with
// a few endings r. The relaxation cannot see that, since a fraction of any large item makes up any residue.
// But Σ z is whole, and so is the number of copies with each ending. Once splits have made them so,
// the relaxation knows what the endings cost.

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/modular"
	"knapipe/stages/internal/relax"
)

const (
	// mostEndings get a sum, beside the usual one. Each is a row of every tableau.
	mostEndings = 4
	// With a z beyond mostSteps, Σ z is so nearly the limit itself that floats cannot tell the two apart.
	mostSteps = 1 << 16
)

// Lattice returns a modulus by which more of n numbers are alike than chance explains, and one of those.
// The modulus is 1 if it finds none.
func Lattice(n int, number func(int) int64) (modulus, member int64) {
	// The evidence is the Kullback–Leibler divergence of the share that is alike from what chance gives.
	// Weights of which nine in ten are even just reach leastEvidence, and the numbers together must have enough to be sure.
	const leastEvidence, enough = 0.3, 12
	modulus, best := int64(1), max(leastEvidence, enough/float64(n))
	try := func(step, alike int64) {
		members := -2 // those that have suggested the step prove nothing
		for i := 0; i < n && step > 1; i++ {
			if (number(i)-alike)%step == 0 {
				members++
			}
		}
		share, chance := float64(members)/float64(n), 1/float64(step)
		if evidence := share*math.Log(share/chance) + (1-share)*math.Log((1-share)/(1-chance)); share > chance && evidence > best {
			modulus, member, best = step, alike, evidence
		}
	}
	for _, pairs := range []float64{0.75, 0.45, 0.25} {
		try(modular.Step(n, number, pairs))
	}
	if modulus%2 == 0 { // by chance, a sample's differences may nearly all be even multiples
		try(modulus/2, member)
	}
	return modulus, member
}

// latticeSums returns Σ z and the numbers of copies with the most common other endings, or nothing if the limit has no lattice.
func latticeSums(limit relax.Limit) []relax.Limit {
	if relax.Unit(limit.Use) == 1 {
		return nil
	}
	modulus, member := Lattice(len(limit.Use), func(k int) int64 { return limit.Use[k] })
	// Rounding does as much for a true divisor.
	if modulus == 1 || modulus == divisor(limit.Use) || float64(modulus)*relax.Unit(limit.Use)*mostSteps < 1 {
		return nil
	}
	usual, endings := exact.Mod(member+modulus/2, modulus)-modulus/2, map[int64][]int32{}
	z := relax.Limit{Item: limit.Item, Min: relax.NoMin, Max: relax.NoMax}
	for k, use := range limit.Use {
		z.Use = append(z.Use, exact.FloorDiv(use-usual+modulus/2, modulus))
		if ending := exact.Mod(use-usual, modulus); ending != 0 {
			endings[ending] = append(endings[ending], limit.Item[k])
		}
	}
	sums := []relax.Limit{z}
	byNumber := func(a, b []int32) int { return cmp.Or(len(b)-len(a), int(a[0]-b[0])) }
	for _, items := range slices.SortedFunc(maps.Values(endings), byNumber) {
		if len(items) > 1 && len(sums) <= mostEndings {
			sums = append(sums, relax.Limit{Item: items, Use: slices.Repeat([]int64{1}, len(items)), Min: relax.NoMin, Max: relax.NoMax})
		}
	}
	return sums
}

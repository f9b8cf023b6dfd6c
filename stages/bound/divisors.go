package bound

// Finding the almost divisor.
//
// The paper's proof shows that many distinct sizes near the break reach every multiple
// of one number, which divides nearly all of them. So on each side take the k nearest
// distinct sizes, for k = 2, 4, 8…, and look for the greatest number that divides more
// than half. The break run gets no special say: it is often the one stray.
//
// Such a number divides two neighbours among any sample of which it divides most, and is
// likely to be the greatest common divisor of some such pair. A wrong guess costs only
// time, so a small sample decides, and the search is linear in the runs.

import (
	"slices"

	"knapipe/format"
	"knapipe/stages/core"
	"knapipe/stages/internal/classes"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/portfolio/tuning"
)

// almostDivisors returns a few moduli above 1: those of the hint, then those found.
func almostDivisors(c *core.Core, hint *format.Gap) (divisors []int64) {
	add := func(d int64) {
		if d > 1 && len(divisors) < tuning.MostDivisors && !slices.Contains(divisors, d) {
			divisors = append(divisors, d)
		}
	}
	unit, _ := c.Units()
	for i := 0; hint != nil && i < len(hint.Divisors); i++ {
		if d := hint.Divisors[i].Divisor; d > 0 {
			add(d / exact.GCD(d, unit))
		}
	}
	for _, side := range [][]core.Run{c.Rising(), c.Falling()} {
		sizes := distinctSizes(side)
		for k := 2; k < 2*len(sizes); k *= 2 {
			add(majorityDivisor(sizes[:min(k, len(sizes))]))
		}
	}
	return divisors
}

// distinctSizes returns the nearest distinct magnitudes of a side, going outward.
func distinctSizes(side []core.Run) (sizes []int64) {
	var seen classes.Table[struct{}]
	for i := 0; i < len(side) && len(sizes) < tuning.MostDistinctSizes; i++ {
		if seen.Number(side[i].Size) == len(sizes) {
			sizes = append(sizes, side[i].Magnitude())
		}
	}
	return sizes
}

// majorityDivisor returns the greatest number that it finds to divide most of the sizes.
func majorityDivisor(sizes []int64) int64 {
	sample := make([]int64, min(len(sizes), tuning.DivisorSample))
	for i := range sample {
		sample[i] = sizes[i*len(sizes)/len(sample)]
	}
	best := int64(1)
	for i := max(1, len(sample)-tuning.DivisorPairs); i < len(sample); i++ {
		candidate := exact.GCD(sample[i-1], sample[i])
		if candidate <= best {
			continue
		}
		multiples := 0
		for _, size := range sample {
			if size%candidate == 0 {
				multiples++
			}
		}
		if 2*multiples > len(sample) {
			best = candidate
		}
	}
	return best
}

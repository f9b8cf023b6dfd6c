package bound

// Finding the almost divisor.
//
// The paper's proof shows that many distinct sizes near the break reach every multiple
// of one number, which divides nearly all of them. So on each side take the k nearest
// distinct sizes, for k = 2, 4, 8…, and look for the greatest number that divides more
// than half. The break run gets no special say: it is often the one stray.
//
// The paper does that for the classes with the most copies first, and so do we: a few single
// strays must not outvote them. The k nearest sizes are thus sampled twice, once evenly and once
// in proportion to their copies.
//
// A wrong guess costs only time, so a small sample decides, and the search is linear in the runs.

import (
	"math/bits"
	"slices"

	"knapipe/format"
	"knapipe/stages/core"
	"knapipe/stages/internal/classes"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/modular"
	"knapipe/stages/internal/scratch"
	"knapipe/stages/internal/tuning"
)

const (
	// mostDivisors limits the tables. Nested divisors need two or three, and chance adds some.
	mostDivisors = 8
	// mostDistinctSizes is how far out a divisor is looked for. Fewer than M strays can hide
	// a divisor M, and it takes more than M² sizes to have a majority of multiples behind them.
	mostDistinctSizes = 4096
)

// divisorWork returns the work of almostDivisors: a pass over the runs, and a dozen GCDs for each k.
func divisorWork(runs int) int64 {
	return int64(min(runs, 2*mostDistinctSizes))*tuning.ScanWork + int64(bits.Len(uint(runs)))*12*tuning.LookupWork
}

// almostDivisors returns a few moduli above 1: those of the hint, then those found. Chance gives
// divisors to few sizes, so those of many come first.
func almostDivisors(c *core.Core, hint *format.Gap) (divisors []int64) {
	add := func(d int64) {
		if d > 1 && len(divisors) < mostDivisors && !slices.Contains(divisors, d) {
			divisors = append(divisors, d)
		}
	}
	unit, _ := c.Units()
	for i := 0; hint != nil && i < len(hint.Divisors); i++ {
		if d := hint.Divisors[i].Divisor; d > 0 {
			add(d / exact.GCD(d, unit))
		}
	}
	sides := [][]class{nearestClasses(scratch.Of(c), c.Rising()), nearestClasses(scratch.Of(c), c.Falling())}
	sizes := scratch.Room[int64](scratch.Of(c), modular.SampleSize+1)
	for k := mostDistinctSizes; k >= 2; k /= 2 {
		for _, side := range sides {
			if 2*len(side) <= k { // the next k takes the whole side too
				continue
			}
			nearest := side[:min(k, len(side))]
			add(modular.Divisor(sample(sizes, nearest, func(class) float64 { return 1 }), 0.5))
			if c.Moves() > len(c.Runs) {
				add(modular.Divisor(sample(sizes, nearest, func(c class) float64 { return c.copies }), 0.5))
			}
		}
	}
	return divisors
}

// A class is the copies of one magnitude.
type class struct {
	size   int64
	copies float64
}

// nearestClasses returns those of a side, going outward.
func nearestClasses(arena *scratch.Arena, side []core.Run) []class {
	table := classes.Table[class]{Arena: arena}
	table.Expect(min(len(side), mostDistinctSizes))
	for i := 0; i < len(side) && len(table.Values) < mostDistinctSizes; i++ {
		c := table.At(side[i].Size)
		c.size, c.copies = side[i].Magnitude(), c.copies+float64(side[i].Count)
	}
	return table.Values
}

// sample appends a few of the sizes, at even steps of the classes or of their copies.
func sample(sizes []int64, all []class, votes func(class) float64) []int64 {
	var total, passed float64
	for _, c := range all {
		total += votes(c)
	}
	step := total / modular.SampleSize
	for _, c := range all {
		passed += votes(c)
		if passed > step/2 {
			sizes, passed = append(sizes, c.size), min(passed-step, 0)
		}
	}
	return sizes
}

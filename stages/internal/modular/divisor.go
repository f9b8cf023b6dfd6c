// Package modular is for numbers that are nearly all round. It guesses their divisor, and has
// the knapsack table that wraps around modulo it.
//
// Any modulus is sound wherever one is used, so a wrong guess costs only time.
package modular

import (
	"math/rand/v2"

	"knapipe/stages/internal/exact"
)

// SampleSize numbers are enough to tell a clear majority from chance.
const SampleSize = 24

// leastPairs neighbours are tried. Two multiples of a number share no greater divisor 3 times in 5,
// so a few pairs seldom all miss it.
const leastPairs = 6

// Divisor returns the greatest number that it finds to divide more than a share of some positive
// numbers, or 1. Such a number is likely to be the greatest common divisor of two neighbours,
// so it tries those, from the end: the more of them, the smaller the share.
func Divisor(numbers []int64, share float64) int64 {
	best, pairs := int64(1), max(leastPairs, int(leastPairs*rarity(share)))
	for i := max(1, len(numbers)-pairs); i < len(numbers); i++ {
		candidate := exact.GCD(numbers[i-1], numbers[i])
		if candidate <= best {
			continue
		}
		multiples := 0
		for _, number := range numbers {
			if number%candidate == 0 {
				multiples++
			}
		}
		if float64(multiples) > share*float64(len(numbers)) {
			best = candidate
		}
	}
	return best
}

// rarity is how much more of a sample it takes to find a divisor of this share than one of a half.
func rarity(share float64) float64 { return 1 / (8 * share * share * share) }

// Step is Divisor for numbers that are alike modulo it, as prices that end in 99 are. It goes by
// the differences within a sample of the n numbers, which must fit in 63 bits. The share is that of
// the pairs that are alike, and member is of one such pair.
func Step(n int, number func(i int) int64, share float64) (step, member int64) {
	samples := min(2*n, int(SampleSize*max(rarity(share), 0.7)))
	differences, members := make([]int64, 0, samples), make([]int64, 0, samples)
	// The sample is random: at even steps through sorted numbers, the differences would be nearly equal.
	var random rand.PCG
	for range samples {
		if a, b := number(int(random.Uint64()%uint64(n))), number(int(random.Uint64()%uint64(n))); a != b {
			differences, members = append(differences, max(a-b, b-a)), append(members, a)
		}
	}
	step = Divisor(differences, share)
	for i, difference := range differences {
		if difference%step == 0 {
			return step, members[i]
		}
	}
	return 1, 0
}

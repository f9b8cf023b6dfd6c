package piecetest

import (
	"cmp"
	"math/bits"
	"slices"
	"sort"

	"knapipe/format"
)

type pair struct{ weight, profit int64 }

// greatest returns the counts of the lexicographically greatest optimum.
func greatest(items format.Items, capacity int64) []int64 {
	// fronts[i] holds the undominated selections of the items from i on, by rising weight.
	fronts := make([][]pair, items.Len()+1)
	fronts[items.Len()] = []pair{{0, 0}}
	for i, w := range slices.Backward(items.Weight) {
		fronts[i] = fronts[i+1]
		for range items.Count[i] {
			fronts[i] = withCopy(fronts[i], pair{w, items.Profit[i]}, capacity)
		}
	}
	best := func(from int, room int64) int64 {
		front := fronts[from]
		return front[sort.Search(len(front), func(k int) bool { return front[k].weight > room })-1].profit
	}
	// Take as many copies of each item in turn as still lead to an optimum.
	counts := make([]int64, items.Len())
	for i, w := range items.Weight {
		counts[i] = min(items.Count[i], capacity/w)
		for counts[i]*items.Profit[i]+best(i+1, capacity-counts[i]*w) < best(i, capacity) {
			counts[i]--
		}
		capacity -= counts[i] * w
	}
	return counts
}

// withCopy returns the undominated selections when one more copy may be taken.
func withCopy(front []pair, one pair, capacity int64) []pair {
	merged := make([]pair, 0, 2*len(front))
	keep := func(p pair) {
		last := len(merged) - 1
		switch {
		case last >= 0 && p.profit <= merged[last].profit:
		case last >= 0 && p.weight == merged[last].weight:
			merged[last] = p
		default:
			merged = append(merged, p)
		}
	}
	without := front
	for _, p := range front {
		if p.weight > capacity-one.weight {
			break
		}
		for ; len(without) > 0 && without[0].weight <= p.weight+one.weight; without = without[1:] {
			keep(without[0])
		}
		keep(pair{p.weight + one.weight, p.profit + one.profit})
	}
	for _, p := range without {
		keep(p)
	}
	return merged
}

func compareRatios(a, b item) int {
	aHi, aLo := bits.Mul64(uint64(a.profit), uint64(b.weight))
	bHi, bLo := bits.Mul64(uint64(b.profit), uint64(a.weight))
	return cmp.Or(cmp.Compare(aHi, bHi), cmp.Compare(aLo, bLo))
}

// mulDiv returns ⌊a·b/c⌋ for a < c.
func mulDiv(a, b, c int64) int64 {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	quotient, _ := bits.Div64(hi, lo, uint64(c))
	return int64(quotient)
}

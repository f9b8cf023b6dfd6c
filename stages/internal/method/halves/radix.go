package halves

import (
	"cmp"
	"math/bits"
	"slices"
)

// sortPairs sorts pairs whose keys go from low to high, least digit first. It returns
// them and the spare slice, which may have changed places. It compares fewer pairs
// than the fewest instead.
func sortPairs(pairs, spare []pair, low, high int64, fewest int) (sorted, other []pair) {
	byKey := func(a, b pair) int { return cmp.Compare(a.key, b.key) }
	if len(pairs) < fewest || slices.IsSortedFunc(pairs, byKey) {
		slices.SortFunc(pairs, byKey)
		return pairs, spare
	}
	const digit = 9
	spare = slices.Grow(spare[:0], len(pairs))[:len(pairs)]
	for shift := 0; shift < bits.Len64(uint64(high-low)); shift += digit {
		var starts [1 << digit]int32
		for i := range pairs {
			starts[uint64(pairs[i].key-low)>>(shift&63)%(1<<digit)]++
		}
		var total int32
		for d, count := range starts {
			starts[d], total = total, total+count
		}
		for _, p := range pairs {
			start := &starts[uint64(p.key-low)>>(shift&63)%(1<<digit)]
			spare[*start] = p
			*start++
		}
		pairs, spare = spare, pairs
	}
	return pairs, spare
}

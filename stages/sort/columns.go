package sort

import (
	"math"

	"knapipe/format"
	"knapipe/format/pages"
)

// makeItems returns a table of n items, with counts or without.
func makeItems(n int, counted bool) format.Items {
	items := format.Items{Profit: pages.Make[int64](n), Weight: pages.Make[int64](n)}
	if counted {
		items.Count = pages.Make[int64](n)
	}
	return items
}

// reuse returns scratch space of length n, in the old space if that has room.
func reuse[T any](old []T, n int) []T {
	if n <= cap(old) {
		return old[:n]
	}
	return pages.Make[T](max(n, 2*cap(old)))[:n]
}

// slice returns the items from one index to another, without a copy.
func slice(items format.Items, from, to int) format.Items {
	part := format.Items{Profit: items.Profit[from:to], Weight: items.Weight[from:to]}
	if items.Count != nil {
		part.Count = items.Count[from:to]
	}
	return part
}

// countAt returns a row's count from a column that may be nil. Unlimited reads
// as math.MaxInt64, which is where sums of counts saturate.
func countAt(counts []int64, row int) int64 {
	if counts == nil {
		return 1
	}
	if counts[row] == format.Unlimited {
		return math.MaxInt64
	}
	return counts[row]
}

// addCounts is a saturating sum of two counts, without a branch.
func addCounts(a, b int64) int64 {
	sum := a + b
	return (sum | sum>>63) & math.MaxInt64
}

// follow composes two maps in place: each index that is not negative becomes
// the entry of next that it points to.
func follow(indexes, next []int32) {
	for i, index := range indexes {
		if index >= 0 {
			indexes[i] = next[index]
		}
	}
}

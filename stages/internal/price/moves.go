package price

import "iter"

// Chunks splits a count into 1, 2, 4… and a rest. Their subsets make every number up
// to the count, so a run can be searched as that many 0/1 moves.
func Chunks(count int64) iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for copies := int64(1); count > 0 && yield(min(copies, count)); copies *= 2 {
			count -= copies
		}
	}
}

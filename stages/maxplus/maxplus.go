// Package maxplus is (max,+) convolution with a concave sequence: the step with which the
// paper adds a whole weight class to a table.
package maxplus

import "math"

// NegInf is −∞: an entry that nothing reaches.
const NegInf = math.MinInt64

// A Convolution replaces each table[i] with the greatest table[i − k·stride] + concave[k].
// It may be called from several goroutines at once.
//
// The table may hold NegInf, and a sum that would pass it becomes NegInf. The concave
// sequence is finite and starts with 0, and its differences never rise. Two finite entries
// of one sequence differ by less than 2⁶³, no sum passes math.MaxInt64, and the table has
// fewer than 2³¹ entries.
type Convolution func(table, concave []int64, stride int)

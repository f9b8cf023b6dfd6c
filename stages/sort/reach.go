package sort

import (
	"math"

	"knapipe/format"
	"knapipe/stages/internal/exact"
)

// A reach says which total weights a selection could have.
type reach struct {
	positive, negative int64 // the magnitudes of all weight of one sign; they saturate
	heaviest           int64 // the largest magnitude of a weight
	divisor            int64 // the weights' gcd, or 0 if there is no weight
}

// reachOf returns the reach of the rows, with their weights times sign.
func reachOf(rows format.Items, sign int64) reach {
	var r reach
	for row, weight := range rows.Weight {
		count, magnitude := countAt(rows.Count, row), max(weight, -weight)
		if count == 0 {
			continue
		}
		if total := exact.MulSat(magnitude, count); sign*weight > 0 {
			r.positive = exact.AddSat(r.positive, total)
		} else {
			r.negative = exact.AddSat(r.negative, total)
		}
		r.heaviest = max(r.heaviest, magnitude)
		if r.divisor != 1 {
			r.divisor = exact.GCD(magnitude, r.divisor)
		}
	}
	return r
}

// meets reports whether some selection fits in the capacity. If it has to fill
// the capacity, then false is a proof but true is not.
func (r reach) meets(capacity int64, fill bool) bool {
	switch {
	case capacity < -r.negative:
		return false
	case !fill || capacity == 0:
		return true
	}
	return capacity <= r.positive && capacity%r.divisor == 0
}

// saturated reports whether a sum may be more than it says.
func saturated(sum int64) bool { return sum == math.MaxInt64 }

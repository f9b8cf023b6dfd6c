package sort

// In subset sum all rows have one ratio, and its key would deal them all into
// one bucket. Such rows are dealt by their weights instead.

import (
	"math"

	"knapipe/format"
)

// A tie is a ratio that nearly all rows have.
type tie struct {
	ratio
	heaviest int64 // in the sample
}

// findTie returns the ratio of a sample's middle row if seven in eight rows have it, or else nil.
func findTie(rows format.Items) *tie {
	t := &tie{ratio: ratio{rows.Profit[rows.Len()/2], rows.Weight[rows.Len()/2]}}
	others := 0
	for i, weight := range rows.Weight {
		if t.compare(ratio{rows.Profit[i], weight}) == 0 {
			t.heaviest = max(t.heaviest, weight)
		} else {
			others++
			if 8*others > rows.Len() {
				return nil
			}
		}
	}
	return t
}

// fillKeys writes keys that rise as a tied row's weight falls. A better row
// counts as the heaviest, and a worse one as weightless.
func (t *tie) fillKeys(rows format.Items, keys []uint64) {
	for i, weight := range rows.Weight {
		switch t.compare(ratio{rows.Profit[i], weight}) {
		case -1:
			weight = t.heaviest
		case 1:
			weight = 0
		}
		keys[i] = uint64(math.MaxInt64 - min(weight, t.heaviest))
	}
}

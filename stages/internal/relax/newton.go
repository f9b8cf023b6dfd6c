package relax

// The price on weight, where a given number of copies is taken from each of some sets.
//
// At a price λ, call p − λ·w a copy's key. No selection that fits has more profit than
//
//	λ·room + the sum, over the sets, of each set's greatest keys.
//
// That is convex and piecewise linear in λ, with a line for each selection, and its minimum is the
// fractional optimum. So keep one selection that fits and one that is too heavy, go to the λ where
// their lines cross, and let the best selection there replace the one on its side. If it is no better
// than they are, λ is the minimum (Newton's method). Each step is a quickselect in each set.

import "knapipe/stages/internal/exact"

// Totals are the profit and the weight of a selection. Those of any two differ by numbers of 63 bits.
type Totals struct{ Profit, Weight int64 }

// A Rate is a price: so much profit for so much weight. Keys are scaled by that weight.
type Rate Totals

// Key returns the key of a copy, or the sum of the keys of a selection.
func (r Rate) Key(profit, weight int64) exact.Int {
	return exact.Mul(r.Weight, profit).Sub(exact.Mul(r.Profit, weight))
}

// A Bracket is the state of Newton's method. Light fits in the room. Heavy does not, once it is known.
type Bracket struct {
	Light, Heavy Totals
	Room         int64
}

// Step takes in the best selection at a price, and of equally good ones the lightest. The price is
// the Crossing, or any while no selection is known to be too heavy. Step reports whether it is the best.
func (b *Bracket) Step(price Rate, best Totals) (done bool) {
	switch {
	case best.Weight > b.Room:
		b.Heavy = best
	case b.Heavy.Weight > b.Room && !price.Key(b.Light.Profit, b.Light.Weight).Less(price.Key(best.Profit, best.Weight)):
		return true
	default:
		b.Light = best
	}
	return false
}

// Crossing returns the price to try next: 0 until some selection is too heavy.
func (b *Bracket) Crossing() Rate {
	if b.Heavy.Weight <= b.Room {
		return Rate{0, 1}
	}
	return Rate{b.Heavy.Profit - b.Light.Profit, b.Heavy.Weight - b.Light.Weight}
}

// A Rank is some copies of one key.
type Rank struct {
	Key   exact.Int
	Count int64
}

// Threshold returns the key of the last of the k best copies, and how many of them have that key.
// If there are fewer, it is the least key. It reorders the ranks, which are not empty.
func Threshold(ranks []Rank, k int64) (last exact.Int, tied int64) {
	// The k copies that are still wanted are the best of the ranks.
	for seed := uint64(len(ranks)); ; {
		seed = seed*6364136223846793005 + 1442695040888963407 // Knuth's generator: no input is slow by its order
		pivot := ranks[seed>>33%uint64(len(ranks))].Key
		var better, equal int64
		before, after := 0, len(ranks)
		for i := 0; i < after; {
			switch r := ranks[i]; {
			case pivot.Less(r.Key):
				ranks[i], ranks[before] = ranks[before], r
				i, before, better = i+1, before+1, exact.AddSat(better, r.Count)
			case pivot == r.Key:
				i, equal = i+1, exact.AddSat(equal, r.Count)
			default:
				after--
				ranks[i], ranks[after] = ranks[after], r
			}
		}
		switch {
		case before > 0 && better >= k:
			ranks = ranks[:before]
		case k-better <= equal || after == len(ranks):
			return pivot, k - better
		default:
			ranks, k = ranks[after:], k-better-equal
		}
	}
}

package sort

// With exactly k copies, the fractional optimum is the least value, over prices
// λ on weight, of
//
//	λ·C + the sum of the k greatest p − λ·w.
//
// That is convex and piecewise linear in λ, with a line for each selection. So
// keep one selection that is too heavy and one that fits, go to the λ where their
// lines cross, and let the best selection there replace the one on its side. If it
// is no better than they are, λ is the minimum (Newton's method, as for
// parametric search). Each step is a quickselect, and about twenty do.

import (
	"cmp"

	"knapipe/stages/internal/exact"
)

// A ranking finds the copies with the greatest a·profit + b·weight.
type ranking []ranked

type ranked struct {
	entry
	key exact.Int
}

// A pick is a selection's totals, and the worst of its copies.
type pick struct {
	profit, weight exact.Int
	last           entry
}

func newRanking(rows []entry) ranking {
	r := make(ranking, 0, len(rows))
	for _, row := range rows {
		if row.count > 0 {
			r = append(r, ranked{entry: row})
		}
	}
	return r
}

// compare puts the greater key first, then the lighter and the more profitable.
func (a *ranked) compare(b *ranked) int {
	if a.key != b.key {
		return b.key.Cmp(a.key)
	}
	return cmp.Or(cmp.Compare(a.weight, b.weight), cmp.Compare(b.profit, a.profit))
}

// top picks the first k copies, or all if there are fewer. It reorders r.
func (r ranking) top(k, a, b int64) (p pick) {
	for i := range r {
		r[i].key = exact.Mul(a, r[i].profit).Add(exact.Mul(b, r[i].weight))
	}
	take := func(rows ranking) {
		for _, row := range rows {
			copies := min(row.count, k)
			p.profit, p.weight = p.profit.Add(exact.Mul(row.profit, copies)), p.weight.Add(exact.Mul(row.weight, copies))
			k -= copies
		}
	}
	// The k copies that are still wanted are the first of r.
	for seed := uint64(1); k > 0 && len(r) > 0; {
		seed = seed*6364136223846793005 + 1442695040888963407 // Knuth's generator: no input is slow by its order
		before, after := r.split(r[seed>>33%uint64(len(r))])
		if r[:before].copies() >= k {
			r = r[:before]
			continue
		}
		take(r[:after])
		p.last, r = r[before].entry, r[after:]
	}
	return p
}

// split moves the rows that equal the pivot to r[before:after], between the
// earlier and the later ones.
func (r ranking) split(pivot ranked) (before, after int) {
	for i, end := 0, len(r); ; {
		if i == end {
			return before, end
		}
		switch r[i].compare(&pivot) {
		case -1:
			r[i], r[before] = r[before], r[i]
			i, before = i+1, before+1
		case 1:
			end--
			r[i], r[end] = r[end], r[i]
		default:
			i++
		}
	}
}

func (r ranking) copies() (sum int64) {
	for i := range r {
		sum = addCounts(sum, r[i].count)
	}
	return sum
}

// A price is the best λ, and a copy whose p − λ·w is the k-th greatest.
type price struct {
	ratio // in lowest terms
	at    entry
	// step divides the differences in weight among all the copies that tie with
	// that one, and is a multiple of λ's denominator.
	step int64
	near ranking // the rows of least loss
}

// price returns the best λ for k copies, given the picks at its two extremes.
// Their totals, and so all others, differ by numbers that fit in 63 bits.
func (r ranking) price(k, capacity int64, heavy, light pick) price {
	if heavy.weight == light.weight { // one selection is best at any price
		return price{ratio{1, 1}, r.top(k, 1, -1).last, 1, nil}
	}
	// A selection that fills the capacity counts as heavy, which keeps λ above 0,
	// unless there is none lighter.
	threshold := exact.Of(max(capacity, light.weight.Clamp()+1))
	for {
		slope := ratio{heavy.profit.Sub(light.profit).Clamp(), heavy.weight.Sub(light.weight).Clamp()}
		best := r.top(k, slope.weight, -slope.profit)
		gain := ratio{best.profit.Sub(light.profit).Clamp(), best.weight.Sub(light.weight).Clamp()}
		switch {
		case gain.compare(slope) == 0:
			return r.tiedWith(best.last, slope)
		case best.weight.Less(threshold):
			light = best
		default:
			heavy = best
		}
	}
}

// tiedWith completes a price. The keys of r are those for the slope.
func (r ranking) tiedWith(at entry, slope ratio) price {
	key := exact.Mul(slope.weight, at.profit).Sub(exact.Mul(slope.profit, at.weight))
	var step int64
	for _, row := range r {
		if row.key == key {
			step = exact.GCD(max(row.weight-at.weight, at.weight-row.weight), step)
		}
	}
	divisor := exact.GCD(max(slope.profit, -slope.profit), slope.weight)
	return price{ratio{slope.profit / divisor, slope.weight / divisor}, at, step, r.nearest(key)}
}

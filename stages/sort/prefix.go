package sort

import (
	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/scratch"
)

// divide divides the weights by their gcd, which it returns. Every selection
// weighs a multiple of it, so the capacity may be rounded down.
func (p *problem) divide() int64 {
	divisor := exact.GCDOf(p.Weight)
	if divisor == 1 {
		return 1
	}
	for i := range p.Weight {
		p.Weight[i] /= divisor
	}
	p.capacity /= divisor
	return divisor
}

// clampCounts clamps every item's count, and returns the axis with the smaller range.
func (s sorter) clampCounts(p problem) format.Axis {
	most := fold(s.workers(p.Len()/4), p.Items, p.capacity, clamp, func(a, b ratio) ratio {
		return ratio{max(a.profit, b.profit), max(a.weight, b.weight)}
	})
	if most.profit < most.weight {
		return format.ProfitAxis
	}
	return format.WeightAxis
}

// clamp cuts each count to the copies that fit, and returns the greatest profit and weight.
func clamp(items format.Items, capacity int64) (most ratio) {
	profits, weights := items.Profit[:len(items.Count)], items.Weight[:len(items.Count)]
	for i, count := range items.Count {
		if count > 1 || weights[i] > capacity {
			items.Count[i] = exact.Fitting(count, weights[i], capacity)
		}
		most = ratio{max(most.profit, profits[i]), max(most.weight, weights[i])}
	}
	return most
}

// record finishes a problem whose items are in order, merged and clamped.
func (p *problem) record(arena *scratch.Arena, origin *format.Origin, axis format.Axis) (*format.Sorted, error) {
	sorted := scratch.New[format.Sorted](arena)
	sorted.Name, sorted.Axis, sorted.Capacity, sorted.Items = origin.Name, axis, p.capacity, p.Items
	// The optimum lies between these two, in the record's units and in the input's.
	prefix, fractional := markPrefix(sorted)
	offset := exact.Of(p.startProfit).Sub(exact.Mul(origin.Bonus, p.capacity))
	if !fits(fractional) || !fits(fractional.Add(offset)) || !fits(prefix.Add(offset)) {
		return nil, errOptimumTooLarge()
	}
	return sorted, nil
}

func errOptimumTooLarge() error {
	return tooLarge("the optimum may be too large: its bound passes 63 bits")
}

// markPrefix sets Break and Taken. It returns the profit of the prefix solution
// and the fractional optimum, rounded down. Both are below 2¹²⁶, since fewer
// than 2⁶³ copies fit.
func markPrefix(sorted *format.Sorted) (prefix, fractional exact.Int) {
	room := sorted.Capacity
	for i, weight := range sorted.Weight {
		profit, count := sorted.Profit[i], sorted.Count[i]
		if weight*count > room {
			sorted.Break, sorted.Taken = i, room/weight
			prefix = prefix.Add(exact.Mul(profit, sorted.Taken))
			return prefix, prefix.Add(exact.Of(exact.Mul(profit, room%weight).Div(exact.Of(weight))))
		}
		room -= weight * count
		prefix = prefix.Add(exact.Mul(profit, count))
	}
	sorted.Break = sorted.Len()
	return prefix, prefix
}

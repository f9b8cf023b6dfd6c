package generate

import "math"

// The families here choose their capacity along with their items.

// minplus is the reduction of Cygan, Mucha, Węgrzycki and Włodarczyk. It asks
// whether a sequence of length R/2 is superadditive, and one planted entry
// makes the answer no.
func minplus(r recipe) Instance {
	capacity, heavy := r.span-1, 1000*r.span*r.span
	return Instance{size: 2 * (r.span/2 - 1), capacity: capacity, items: func(yield func(item) bool) {
		s := source(r.seed)
		planted := s.between(r.span/4, r.span/2-1)
		for weight := int64(1); weight < r.span/2; weight++ {
			profit := 3000*weight - s.between(1000, 2000)
			if weight == planted {
				profit = 3000*weight - 2100
			}
			if !yield(item{profit, weight, r.copies}) || !yield(item{heavy - profit, capacity - weight, r.copies}) {
				return
			}
		}
	}}
}

// clusters follows the idea of Jooken, Leyman and De Causmaecker's hard
// instances. The capacity is 2R, and each weight is a little more than R, R/2,
// R/4 and so on, so that very many selections nearly fill it and none does.
// Profits are near the weights, which leaves the fractional bound nothing to
// tell them apart by. A tenth of the items are very light, and fill what is left.
func clusters(r recipe) Instance {
	const count = 10 // of clusters: with fewer, their counts are soon enumerated
	excess, spread := r.span/10000, min(r.span/100+1, 300)
	in := r.sample(source(r.seed), func(s *source, span int64) (int64, int64) {
		var centre int64
		if s.between(0, 9) > 0 {
			centre = span>>s.between(0, count-1) + excess
		}
		return centre + s.between(1, spread), centre + s.between(1, spread)
	})
	in.capacity = 2 * r.span
	return in
}

// price is the profit of a unit of weight, large enough to leave room for tiny losses.
const price = 1 << 24

// aroundBreak builds N items that are by turns just better and just worse than
// the break item, which comes last. The capacity holds the better ones and
// leaves the given room. In these families the items share a divisor that the
// break item and the room lack, so the fractional bound is far from the optimum
// and the gap fixes nothing.
func (r recipe) aroundBreak(next func(s *source, side int64) item, breakItem item, room int64) Instance {
	items := func(yield func(item) bool) {
		s := source(r.seed)
		for i := range r.items {
			if !yield(next(&s, 1-2*(i%2))) {
				return
			}
		}
		yield(breakItem)
	}
	capacity, i := room, int64(0)
	for it := range items {
		if i < r.items && i%2 == 0 {
			capacity = addWeight(capacity, it)
		}
		i++
	}
	return Instance{size: r.items + 1, capacity: capacity, items: items}
}

// In decoy, the break item weighs 1 and the room is 2, modulo 3.
func decoy(r recipe) Instance {
	last := r.span/3*3 - 2
	return r.aroundBreak(func(s *source, side int64) item {
		w := 3 * s.between(r.span/6, r.span/3)
		return item{price*w + side*s.between(1, 1000), w, s.between(1, r.copies)}
	}, item{price * last, last, 1}, r.span/9*3+2)
}

func nested(r recipe) Instance {
	layers := []struct {
		divisor int64
		loss    interval
	}{{12, interval{1, 1000}}, {4, interval{price / 64, price / 32}}, {2, interval{price / 8, price / 4}}}
	last := r.span/12*12 - 11
	return r.aroundBreak(func(s *source, side int64) item {
		layer := layers[s.between(0, 2)]
		w := layer.divisor * s.between(r.span/2/layer.divisor, r.span/layer.divisor)
		return item{price*w + side*s.between(layer.loss.least, layer.loss.most), w, s.between(1, r.copies)}
	}, item{price * last, last, 1}, r.span/40*12+6)
}

func decoyProfit(r recipe) Instance {
	last := r.span/3*3 - 1
	return r.aroundBreak(func(s *source, side int64) item {
		p, count := 3*s.between(r.span/6, r.span/3), s.between(1, r.copies)
		return item{p, price*p - side*s.between(1, 1000), count}
	}, item{last, price * last, 1}, price*(r.span/9*3+1)+price/2)
}

// In masked, the divisor is near 2√R, so it has few multiples. As many single items of almost no
// loss lie one above a multiple, and hide it. They are too few to reach the room's residue.
func masked(r recipe) Instance {
	divisor := 2*int64(math.Sqrt(float64(r.span))) + 1
	return r.aroundBreak(func(s *source, side int64) item {
		w := divisor * s.between(1, r.span/divisor-1)
		if s.between(1, r.items) <= divisor/2 {
			return item{price*(w+1) + side, w + 1, 1}
		}
		return item{price*w + side*s.between(2, w), w, s.between(1, r.copies)}
	}, item{price * (divisor + 1), divisor + 1, 1}, divisor/2)
}

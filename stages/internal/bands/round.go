package bands

// Solutions come from the relaxation in two steps. Copies that tie are swapped for heavier ones
// while they fit, which costs nothing. The best single swap then uses what room is left.
//
// Nothing here needs a proof, except that the first step ends at the fractional optimum.

import (
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/plain"
	"knapipe/stages/internal/tuning"
)

// round takes the relaxation to its fractional swap, and offers the solution near it.
func (s *Search) round(n *node) {
	s.report.Work += int64(len(n.items)) * passWork
	// At a price above 0, a selection of the same keys is too heavy, so some band ends in a swap.
	for index := 0; n.price.Profit > 0 && index < len(n.bands); index++ {
		if worstIn, _ := s.margins(n, n.bands[index]); worstIn >= 0 {
			s.swap.band = index
			if s.swap.out, s.swap.in = s.fill(n, n.bands[index], s.keys[worstIn]); s.swap.out < s.swap.in {
				break
			}
		}
	}
	s.offer(n)
}

// fill swaps the band's lightest taken copies of this key for its heaviest untaken ones. If it
// ends with out < in, then one more swap of these two does not fit.
func (s *Search) fill(n *node, b band, key exact.Int) (out, in int) {
	for out, in = b.from, b.to-1; out < in; {
		switch {
		case s.keys[out] != key || s.take[out] == 0:
			out++
		case s.keys[in] != key || s.take[in] == n.items[in].Count:
			in--
		default:
			wanted := min(s.take[out], n.items[in].Count-s.take[in])
			copies := exact.Fitting(wanted, n.items[in].Weight-n.items[out].Weight, n.room-s.taken.Weight)
			s.take[out], s.take[in] = s.take[out]-copies, s.take[in]+copies
			s.taken.Profit += copies * (n.items[in].Profit - n.items[out].Profit)
			s.taken.Weight += copies * (n.items[in].Weight - n.items[out].Weight)
			if copies < wanted {
				return out, in
			}
		}
	}
	return out, in
}

// offer reports the relaxation's selection with the best swap of one copy, if that meets the
// target. The swap may cross bands: the solution need not be the node's own.
func (s *Search) offer(n *node) {
	var gain int64
	var out, in int
	room := n.room - s.taken.Weight
	// On the way down the items, poorest is the worst taken one that is heavy enough to make room.
	for i, heavy, poorest := len(n.items)-1, len(n.items)-1, -1; i >= 0; i-- {
		for ; heavy >= 0 && n.items[i].Weight-n.items[heavy].Weight <= room; heavy-- {
			if s.take[heavy] > 0 && (poorest < 0 || n.items[heavy].Profit < n.items[poorest].Profit) {
				poorest = heavy
			}
		}
		if poorest >= 0 && s.take[i] < n.items[i].Count && n.items[i].Profit-n.items[poorest].Profit > gain {
			gain, out, in = n.items[i].Profit-n.items[poorest].Profit, poorest, i
		}
	}
	if n.items[in].Weight-n.items[out].Weight > room { // bands of strays are out of order
		gain, out = 0, in
	}
	value := n.value + s.taken.Profit + gain
	if value < s.Target {
		return
	}
	copies := make([]int64, len(s.items))
	copies[n.items[out].index]--
	copies[n.items[in].index]++
	for i, it := range n.items {
		copies[it.index] += s.take[i]
	}
	for ; n != nil; n = n.parent {
		for _, f := range n.fixed {
			copies[f.index] += f.copies
		}
	}
	s.Target, s.report.Changes = value+1, plain.Changes(s.items, copies)
	s.report.Work += int64(len(copies))*tuning.ScanWork + int64(len(s.report.Changes))*tuning.SortWork
}

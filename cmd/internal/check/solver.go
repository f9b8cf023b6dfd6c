package check

// The plain solver is the list algorithm of Nemhauser and Ullmann. Going from
// the last item to the first, it keeps the undominated (weight, profit) pairs of
// the items so far. It drops a pair that stays below a floor of profit even when
// the other items fill its room fractionally. So if the optimum reaches the
// floor, the tail of every optimum survives, or a lighter one of equal profit does.
//
// A pass from the first item to the last then takes as many copies of each as
// still leaves an optimum. That is x*, by its definition.

import (
	"context"
	"slices"

	"knapipe/format"
)

type state struct{ weight, profit int64 }

type solver struct {
	ctx    context.Context
	budget int64 // the states that may yet be made
	*problem
	floor    int64   // the least profit that is looked for
	prefixes []state // the totals of the first i items, for as long as they fit
}

// solve returns x* and its profit. Some solution must have the profit known.
func (s *solver) solve(p *problem, known int64) (counts []int64, profit int64, err error) {
	s.problem, s.prefixes = p, []state{{}}
	for i := range p.breakItem {
		last := s.prefixes[i]
		s.prefixes = append(s.prefixes, state{last.weight + p.Count[i]*p.Weight[i], last.profit + p.Count[i]*p.Profit[i]})
	}
	tails := make([][]state, p.Len()+1)
	// The floor falls from the bound, in growing steps, until a solution reaches it.
	for shift := 60; len(tails[0]) == 0; shift -= 3 {
		if floor := p.bound - (p.bound-known)>>shift; shift == 60 || floor < s.floor {
			s.floor = floor
			if err := s.search(tails); err != nil {
				return nil, 0, err
			}
		}
	}
	profit = tails[0][len(tails[0])-1].profit
	return s.recover(tails, profit), profit, nil
}

// search sets tails[i] to the states of the items from i on. It leaves tails[0]
// empty if no solution reaches the floor.
func (s *solver) search(tails [][]state) error {
	tails[s.Len()] = []state{{}}
	var list, spare []state
	for item := s.Len() - 1; item >= 0 && len(tails[item+1]) > 0; item-- {
		list = append(list[:0], tails[item+1]...)
		// Halving makes bundles of copies whose sums give every count.
		for left := s.Count[item]; left > 0; left /= 2 {
			list, spare = s.extend(spare[:0], list, item, left-left/2, left/2), list
			s.budget -= int64(len(list))
			if s.budget < 0 {
				return format.Errorf(format.ErrTooLarge, "not checked: too large for the plain solver")
			}
			if err := context.Cause(s.ctx); err != nil {
				return err
			}
		}
		tails[item] = slices.Clone(list)
	}
	return nil
}

// extend appends to out the states of list with and without a bundle of the
// item's copies. Both lists rise in weight and in profit.
func (s *solver) extend(out, list []state, item int, bundle, left int64) []state {
	step := state{bundle * s.Weight[item], bundle * s.Profit[item]}
	record := int64(-1)
	offer := func(next state) {
		if next.profit <= record {
			return
		}
		record = next.profit
		if n := len(out); n > 0 && out[n-1].weight == next.weight {
			out = out[:n-1]
		}
		if next.profit+s.fill(s.capacity-next.weight, item, left) >= s.floor {
			out = append(out, next)
		}
	}
	without := list
	for _, from := range list {
		if from.weight > s.capacity-step.weight {
			break
		}
		with := state{from.weight + step.weight, from.profit + step.profit}
		for ; len(without) > 0 && without[0].weight <= with.weight; without = without[1:] {
			offer(without[0])
		}
		offer(with)
	}
	for _, rest := range without {
		offer(rest)
	}
	return out
}

// fill returns the fractional optimum, within room, of the items before the
// given one and some copies of that one.
func (s *solver) fill(room int64, item int, copies int64) int64 {
	whole, beyond := 0, min(item+1, len(s.prefixes))
	for whole+1 < beyond {
		if middle := (whole + beyond) / 2; s.prefixes[middle].weight <= room {
			whole = middle
		} else {
			beyond = middle
		}
	}
	room -= s.prefixes[whole].weight
	if whole == item {
		room = min(room, copies*s.Weight[item])
	}
	return s.prefixes[whole].profit + scale(room, s.Profit[whole], s.Weight[whole])
}

// recover reads off x*, given the states of the items from each one on.
func (s *solver) recover(tails [][]state, profit int64) []int64 {
	counts, room := make([]int64, s.Len()), s.capacity
	for i := range counts {
		p, w := s.Profit[i], s.Weight[i]
		// The first tail that works has the least profit, so it leaves the most copies.
		for _, tail := range tails[i+1] {
			copies := (profit - tail.profit) / p
			if (profit-tail.profit)%p == 0 && copies >= 0 && copies <= s.Count[i] && copies*w <= room-tail.weight {
				counts[i] = copies
				break
			}
		}
		profit -= counts[i] * p
		room -= counts[i] * w
	}
	return counts
}

package unlimited

// Where the plain optimum breaks other limits, some cuts are chosen that would mend them: rows to lower,
// or to raise. Every selection keeps all the cuts, or has a first one that it breaks. The search takes
// those cases in that order, so its first dive is a repair, which among amounts ends at another optimum.

import (
	"cmp"
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/relax"
	"knapipe/stages/internal/tuning"
)

// A box has from low to high copies of each item.
type box struct{ low, high []int64 }

// A cut asks for at most so many copies of an item, or with the sign −1 for at least so many.
type cut struct {
	item         int32
	sign, copies int64
}

// apply returns the part of the box that keeps the cuts before one and breaks that one, and whether it has any selection.
func (b box) apply(cuts []cut, broken int) (part box, ok bool) {
	part = box{slices.Clone(b.low), slices.Clone(b.high)}
	for k, c := range cuts[:min(broken+1, len(cuts))] {
		if k == broken {
			c.sign, c.copies = -c.sign, c.copies+c.sign
		}
		if c.sign > 0 {
			part.high[c.item] = min(part.high[c.item], c.copies)
		} else {
			part.low[c.item] = max(part.low[c.item], c.copies)
		}
		if part.low[c.item] > part.high[c.item] {
			return part, false
		}
	}
	return part, true
}

// halve returns a cut for a box whose best selection keeps all limits, but leaves a priced one some
// slack. It prefers an item that is taken. There is none if the box has only that selection.
func (b box) halve(taken []int64) (cuts []cut) {
	for i, copies := range taken {
		if b.low[i] < b.high[i] && (cuts == nil || copies > b.low[i]) {
			cuts = []cut{{int32(i), 1, b.low[i] + (b.high[i]-b.low[i]-1)/2}}
		}
	}
	return cuts
}

// mend returns cuts that would make a selection keep the limits, and whether it does already.
// There are none if the box has no selection that keeps some limit.
func (s *search) mend(taken []int64, b box) (cuts []cut, isKept bool) {
	// Light rows are moved first, as the rest can make up for them. The few rows off a lattice
	// decide the residue, so they are moved last, and are else held as they are.
	weights := s.relaxed.Weight
	order := func(a, b int32) int {
		return cmp.Or(cmp.Compare(s.stray(a), s.stray(b)), cmp.Compare(weights[a], weights[b]), int(a-b))
	}
	var holds []cut
	isKept = true
	for j := range s.program.Limits {
		limit := &s.program.Limits[j]
		sum := limit.Sum(taken)
		if limit.Min <= sum && sum <= limit.Max {
			continue
		}
		moves, more := mendLimit(limit, sum, taken, b, order)
		if s.turn.Ledger.Charge(relaxing, int64(len(limit.Item))*tuning.SortWork, 0); moves == nil {
			return nil, false
		}
		cuts, holds, isKept = append(cuts, moves...), append(holds, more...), false
	}
	isCut := make([]bool, len(taken))
	for _, c := range cuts {
		isCut[c.item] = true
	}
	for i, copies := range taken {
		item := int32(i)
		if isKept || isCut[i] || s.stray(item) == 0 {
			continue
		}
		if copies < b.high[i] {
			holds = append(holds, cut{item, 1, copies})
		}
		if copies > b.low[i] {
			holds = append(holds, cut{item, -1, copies})
		}
	}
	return append(cuts, holds...), isKept
}

// stray returns 1 for an item whose weight is off the lattice that most lie on, and else 0.
func (s *search) stray(item int32) int64 {
	return min(exact.Mod(s.relaxed.Weight[item]-s.member, s.step), 1)
}

// mendLimit returns the cuts that move the selection within one limit, or nil if no cuts do. Under a max, it also returns
// those that hold the other rows where they are. Else the next optimum would put them in the place of those moved.
func mendLimit(limit *relax.Limit, sum int64, taken []int64, b box, order func(a, b int32) int) (moves, holds []cut) {
	sign, excess := int64(1), exact.SubSat(sum, limit.Max)
	if sum < limit.Min {
		sign, excess = -1, exact.SubSat(limit.Min, sum)
	}
	terms := make([]int, len(limit.Item))
	for k := range terms {
		terms[k] = k
	}
	slices.SortFunc(terms, func(a, b int) int { return order(limit.Item[a], limit.Item[b]) })
	for _, k := range terms {
		item, use := limit.Item[k], sign*limit.Use[k]
		c, leeway := cut{item, 1, taken[item]}, taken[item]-b.low[item]
		if use < 0 {
			c.sign, use, leeway = -1, -use, b.high[item]-taken[item]
		}
		if use > 0 && excess > 0 && leeway > 0 {
			moved := min(leeway, (excess-1)/use+1)
			c.copies, excess = c.copies-c.sign*moved, excess-moved*use
			moves = append(moves, c)
		} else if use > 0 && sign > 0 && leeway < b.high[item]-b.low[item] {
			holds = append(holds, c)
		}
	}
	if excess > 0 {
		return nil, nil
	}
	return moves, holds
}

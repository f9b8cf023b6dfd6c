package bands

// A node's bands are sets with counts, and its bound is theirs under the best price on weight (see
// package relax). From the parent's price, a few steps lead there.

import (
	"math"
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/relax"
)

type (
	rate   = relax.Rate
	totals = relax.Totals
)

// A relaxation is the best selection of the latest node, at its price.
type relaxation struct {
	keys  []exact.Int // by item
	take  []int64     // by item
	taken totals
	// The fractional optimum goes on to swap part of a copy for a heavier one of the same key.
	swap struct{ band, out, in int }

	ranks     []relax.Rank // these are scratch
	kept      []item
	candidate []int64
}

// relax returns the node's bound, or any bound that fails the target. A node is not priced if a
// selection's totals pass 63 bits. That one is not the lightest, so some band has two items.
func (s *Search) relax(n *node) (bound int64, priced bool) {
	light, fits := n.lightest()
	if !fits || light.Weight > n.room {
		return math.MinInt64, true
	}
	for bracket := (relax.Bracket{Light: light, Room: n.room}); ; n.price = bracket.Crossing() {
		best, fits := s.pick(n)
		if !fits {
			return math.MaxInt64, false
		}
		bound := n.boundBy(best)
		if bound < s.Target || bracket.Step(n.price, best) || n.price.Profit == 0 && best.Weight <= n.room {
			s.taken = best
			return bound, true
		}
	}
}

// boundBy returns the bound that the best selection at the node's price gives, rounded down.
func (n *node) boundBy(best totals) int64 {
	worth := exact.Mul(n.price.Profit, n.room-best.Weight).FloorDiv(n.price.Weight) // of the room that is left
	if worth == math.MaxInt64 {
		return worth
	}
	return exact.Of(n.value).Add(exact.Of(best.Profit)).Add(exact.Of(worth)).Clamp()
}

// lightest returns the best selection at an infinite price.
func (n *node) lightest() (_ totals, fits bool) {
	var sum adder
	for _, b := range n.bands {
		for i := b.from; b.copies > 0; i++ {
			copies := min(b.copies, n.items[i].Count)
			sum.add(&n.items[i], copies)
			b.copies -= copies
		}
	}
	return sum.totals()
}

// pick takes the greatest keys of each band at the node's price, and of equal ones the lightest.
func (s *Search) pick(n *node) (_ totals, fits bool) {
	s.keys, s.take = slices.Grow(s.keys[:0], len(n.items))[:len(n.items)], slices.Grow(s.take[:0], len(n.items))[:len(n.items)]
	var sum adder
	for _, b := range n.bands {
		s.ranks = s.ranks[:0]
		for i := b.from; i < b.to; i++ {
			it := &n.items[i]
			s.keys[i] = n.price.Key(it.Profit, it.Weight)
			s.ranks = append(s.ranks, relax.Rank{Key: s.keys[i], Count: it.Count})
		}
		last, tied := relax.Threshold(s.ranks, b.copies)
		for i := b.from; i < b.to; i++ {
			switch s.keys[i].Cmp(last) {
			case 1:
				s.take[i] = n.items[i].Count
			case 0:
				s.take[i] = min(tied, n.items[i].Count)
				tied -= s.take[i]
			default:
				s.take[i] = 0
			}
			sum.add(&n.items[i], s.take[i])
		}
	}
	s.report.Work += int64(len(n.items)) * pickWork
	s.report.Cells += int64(len(n.items))
	return sum.totals()
}

type adder struct{ profit, weight exact.Int }

func (a *adder) add(it *item, copies int64) {
	a.profit, a.weight = a.profit.Add(exact.Of(it.Profit*copies)), a.weight.Add(exact.Of(it.Weight*copies))
}

func (a *adder) totals() (_ totals, fits bool) {
	return totals{Profit: a.profit.Clamp(), Weight: a.weight.Clamp()}, a.profit.Fits() && a.weight.Fits()
}

package bands

// All the solutions of a node differ by swaps within its bands. If every such swap changes the weight
// by a multiple of d, they all leave the same room modulo d, and that waste can come off the capacity.
//
// Often that holds but for a few strays, all of one residue. No line by weight parts them from the
// rest, so such a band is split by residue instead.

import (
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/modular"
)

// waste returns the room that no solution of the node can use.
func (n *node) waste() int64 {
	var divisor int64
	for _, b := range n.bands {
		for i := b.from + 1; i < b.to && divisor != 1; i++ {
			divisor = exact.GCD(n.items[i].Weight-n.items[i-1].Weight, divisor)
		}
	}
	if divisor <= 1 {
		return 0
	}
	light, _ := n.lightest()
	return max(0, n.room-light.Weight) % divisor
}

// fewestAlike is the shortest band in which a divisor is told from chance.
const fewestAlike = 16

// strayDivisor returns a d modulo which the items fall into just two classes, or else 1.
func strayDivisor(items []item) int64 {
	if len(items) < fewestAlike {
		return 1
	}
	divisor, _ := modular.Step(len(items), func(i int) int64 { return items[i].Weight }, 0.7)
	if divisor > 2 && hasTwoClasses(items, divisor) {
		return divisor
	}
	return 1
}

func hasTwoClasses(items []item, divisor int64) bool {
	first := items[0].Weight % divisor
	second := first
	for _, it := range items {
		switch residue := it.Weight % divisor; {
		case residue == first || residue == second:
		case second == first:
			second = residue
		default:
			return false
		}
	}
	return second != first
}

// partStrays redraws the line of a narrowed node between the two classes of some band, if one has
// two. It returns the copies that the relaxation takes above the new line, rounded down.
func (n *node) partStrays(take []int64, out, in int) (above int64, parted bool) {
	for index, b := range n.bands {
		items := n.items[b.from:b.to]
		divisor := strayDivisor(items)
		if divisor == 1 {
			continue
		}
		first := items[0].Weight % divisor
		side := func(it item) int64 { return min(1, exact.Mod(it.Weight-first, divisor)) }
		n.split, n.line = index, b.to
		for i, it := range items {
			above, n.line = above+side(it)*take[b.from+i], n.line-int(side(it))
		}
		if b.from <= out && in < b.to && side(n.items[out]) > side(n.items[in]) {
			above-- // the fractional swap takes part of a copy away
		}
		slices.SortStableFunc(items, func(a, b item) int { return int(side(a) - side(b)) })
		return above, true
	}
	return 0, false
}

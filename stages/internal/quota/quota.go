// Package quota relaxes and searches an instance whose limits on copies form groups.
//
// Put a price λ = a/b on weight, and call b·p − a·w a copy's score. Further limits, if
// there are any, have prices too, which come off the score in the same way. The selection that
// scores most within the limits on copies takes the best copies of each group (pick.go).
// At the right λ it nearly fills the capacity, and is the prefix solution g (prefix.go).
//
// Any other selection loses score against g, and the losses of one that beats the
// incumbent sum to at most a gap (losses.go). That fixes most copies (fix.go), as does
// a bound that branches on a count (cardinality.go). The groups that stay open are the
// parts (parts.go), and a list of states tries their changes in turn (search.go).
//
// No rule here is about x*: each keeps every solution that beats the incumbent. The
// rules within a weight class exchange copies, which may not be in one group.
//
// The totals of a format.Grouped have 59 bits, and prices 60. So scores, losses and
// gaps have at most 124, and nothing below can overflow an exact.Int.
package quota

import (
	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/relax"
)

// A problem is a format.Grouped with the place of each group's items.
type problem struct {
	*format.Grouped
	start   []int       // group j has the items from start[j] up to start[j+1]
	charges []exact.Int // what the further limits take off each item's score, or nil
}

func newProblem(g *format.Grouped) problem {
	p := problem{Grouped: g, start: make([]int, len(g.Size)+1)}
	for j, size := range g.Size {
		p.start[j+1] = p.start[j] + int(size)
	}
	if g.Further != nil {
		p.charges = make([]exact.Int, g.Len())
		for k, price := range g.Further.Prices {
			for i, use := range g.Further.Limits[k].Terms() {
				p.charges[i] = p.charges[i].Add(exact.Mul(price, use))
			}
		}
	}
	return p
}

// score returns that of an item's copy.
func (p problem) score(i int, price format.Price) exact.Int {
	if p.charges == nil {
		return p.item(i).score(price)
	}
	return p.item(i).score(price).Sub(p.charges[i])
}

// A total is the profit and the weight of some copies.
type total struct{ profit, weight int64 }

func (t total) plus(u total) total  { return total{t.profit + u.profit, t.weight + u.weight} }
func (t total) minus(u total) total { return total{t.profit - u.profit, t.weight - u.weight} }
func (t total) times(n int64) total { return total{n * t.profit, n * t.weight} }
func (p problem) item(i int) total  { return total{p.Profit[i], p.Weight[i]} }

func (p problem) count(i int) int64 {
	if p.Count == nil {
		return 1
	}
	return p.Count[i]
}

// score returns b·profit − a·weight.
func (t total) score(price format.Price) exact.Int {
	return relax.Rate(price).Key(t.profit, t.weight)
}

// magnitudes returns about the greatest magnitudes of any item, and never less.
func (p problem) magnitudes() (t total) {
	for i, weight := range p.Weight[:len(p.Profit)] {
		t.profit, t.weight = t.profit|(p.Profit[i]^p.Profit[i]>>63), t.weight|(weight^weight>>63)
	}
	return total{t.profit + 1, t.weight + 1}
}

// isNarrow reports whether items up to these magnitudes have scores of 61 bits, whose differences fit in a word.
func isNarrow(price format.Price, largest total) bool {
	return exact.Mul(price.Weight, largest.profit).Add(exact.Mul(price.Profit, largest.weight).Abs()).BitLen() <= 61
}

// narrowScore is score, where isNarrow holds. It spares most items the wider arithmetic.
func (t total) narrowScore(price format.Price) int64 {
	return price.Weight*t.profit - price.Profit*t.weight
}

// beyond is more than any two totals differ by.
const beyond = 4 * format.GroupedLimit

// quotient returns ⌊n/divisor⌋ for a positive divisor, but no more than ±beyond.
func quotient(n exact.Int, divisor int64) int64 {
	return min(max(n.FloorDiv(divisor), -beyond), beyond)
}

// Package relax finds prices: the Lagrange multipliers of the fractional optimum.
//
// With one capacity beside limits on copies, the best price is found exactly, by Newton's
// method (newton.go) on greedy picks (threshold.go). Under any other limits the simplex method
// proposes prices in floats (simplex.go). That is safe because all prices give a true bound,
// which this file works out in integers.
package relax

import (
	"math"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
)

// A Program asks for the greatest profit of some copies of the items that keeps all the limits.
type Program struct {
	Profit, Count []int64
	Limits        []Limit
	known         Prices // the best ones, unless their Profit is 0
}

// A Limit is a range on a weighted sum of the copies. An open side is at the end of the int64s.
type Limit struct {
	Item     []int32
	Use      []int64
	Min, Max int64
}

// The ends of a Limit that is open.
const NoMin, NoMax = math.MinInt64, math.MaxInt64

// Every returns the limit in which each of n items has a use.
func Every(use []int64, least, most int64) Limit {
	items := make([]int32, len(use))
	for i := range items {
		items[i] = int32(i)
	}
	return Limit{items, use, least, most}
}

// LimitOf restates a limit of an instance.
func LimitOf(l format.Limit) Limit {
	limit := Limit{l.Item, l.Use, NoMin, NoMax}
	if l.Item == nil {
		limit = Every(l.Use, NoMin, NoMax)
	}
	if l.Min != nil {
		limit.Min = *l.Min
	}
	if l.Max != nil {
		limit.Max = *l.Max
	}
	return limit
}

// End returns the end of the limit that a price of this sign is paid on.
func (l *Limit) End(price int64) int64 {
	if price > 0 {
		return l.Max
	}
	return l.Min
}

// Reach returns the least and the greatest sum of so many copies at most. They saturate.
func (l *Limit) Reach(count []int64) (least, most int64) {
	for k, item := range l.Item {
		all := exact.MulSat(l.Use[k], count[item])
		least, most = exact.AddSat(least, min(all, 0)), exact.AddSat(most, max(all, 0))
	}
	return least, most
}

// Sum returns the sum of a selection, which must fit.
func (l *Limit) Sum(taken []int64) (sum int64) {
	for k, item := range l.Item {
		sum += l.Use[k] * taken[item]
	}
	return sum
}

// Prices are integers over a common denominator. A positive price is paid on a limit's Max, and a
// negative one on its Min. The value of a copy is Profit·profit − Σ Limit·use, so every selection has
//
//	Profit·(its profit) ≤ Σ Limit·(the end that is priced) + Σ value·copies.
//
// A Profit of 0 is the same argument for a program that has no selection at all.
type Prices struct {
	Profit int64
	Limit  []int64
}

// Reduce brings the prices to their lowest terms.
func (p *Prices) Reduce() {
	divisor := p.Profit
	for _, price := range p.Limit {
		divisor = exact.GCD(divisor, max(price, -price))
	}
	for j := range p.Limit {
		p.Limit[j] /= max(divisor, 1)
	}
	p.Profit /= max(divisor, 1)
}

// PriceBits is the width of the sum of all prices' magnitudes. With sums of up to 63 bits, a few
// bounds and gaps then fit in an exact.Int.
const PriceBits = 60

// Scale returns the power of two that makes integers of prices whose magnitudes add up to this.
func Scale(magnitudes float64) float64 {
	_, exponent := math.Frexp(magnitudes)
	return math.Ldexp(1, PriceBits-1-exponent)
}

// Values returns the value of each item's copies, and the right side of the inequality on Prices at its greatest.
func (p *Program) Values(prices Prices) (values []exact.Int, bound exact.Int) {
	values = make([]exact.Int, len(p.Profit))
	for i, profit := range p.Profit {
		values[i] = exact.Mul(prices.Profit, profit)
	}
	for j, price := range prices.Limit {
		if price == 0 {
			continue
		}
		limit := &p.Limits[j]
		bound = bound.Add(exact.Mul(price, limit.End(price)))
		for k, item := range limit.Item {
			values[item] = values[item].Sub(exact.Mul(price, limit.Use[k]))
		}
	}
	for i, value := range values {
		if !value.Negative() {
			bound = bound.Add(value.Times(p.Count[i]))
		}
	}
	return values, bound
}

// Unit returns the power of two that brings the largest of some numbers near 1. The simplex method
// works in such units, so that one tolerance serves every limit.
func Unit(numbers []int64) float64 {
	var bits int64
	for _, n := range numbers {
		bits |= max(n, -n)
	}
	return math.Ldexp(1, -math.Ilogb(float64(uint64(bits|1))))
}

// ProgramOf returns the program of a record. Its first limit is the capacity, and the further ones follow.
// The limits on copies come last, as far as they can be broken.
func ProgramOf(g *format.Grouped) *Program {
	all := Every(slices.Repeat([]int64{1}, g.Len()), g.Chosen.Min, g.Chosen.Max)
	p := &Program{Profit: g.Profit, Count: g.Count, Limits: []Limit{{all.Item, g.Weight, NoMin, g.Capacity}}}
	if g.Count == nil {
		p.Count = all.Use
	}
	if g.Exact {
		p.Limits[0].Min = g.Capacity
	}
	for k := 0; g.Further != nil && k < len(g.Further.Limits); k++ {
		p.Limits = append(p.Limits, LimitOf(g.Further.Limits[k]))
	}
	var from int64
	for j, size := range g.Size {
		quota := Limit{all.Item[from : from+size], all.Use[:size], g.Least[j], g.Most[j]}
		if quota.Min > 0 || quota.Max < exact.SumSat(p.Count[from:from+size]) {
			p.Limits = append(p.Limits, quota)
		}
		from += size
	}
	if all.Min > exact.SumSat(g.Least) || all.Max < exact.SumSat(g.Most) {
		p.Limits = append(p.Limits, all)
	}
	if g.Further != nil && len(p.Limits) == 1+len(g.Further.Limits) { // a record has all prices but those of the limits on copies
		p.known = Prices{g.Price.Weight, append([]int64{g.Price.Profit}, g.Further.Prices...)}
	}
	return p
}

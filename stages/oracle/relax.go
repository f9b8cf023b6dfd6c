package oracle

import "math/big"

// A Relaxation is what the prices say of a problem. Let a copy's margin be its profit less the
// price of all that it uses, and let its loss be the margin's magnitude. Then for any selection
//
//	Scale·profit = Bound − (the losses of the copies that it takes or leaves against their margin's sign)
//	                     − (the price of what it leaves unused of each limit).
//
// Neither term is negative in a selection that keeps the limits. So any prices give a true
// bound, and good ones only give a closer one.
type Relaxation struct {
	Margin []big.Int // of each item, times Scale; also called its reduced cost
	Bound  *big.Int  // times Scale
	Scale  *big.Int
}

// Priced returns the end of the limit that its price is for, or nil if there is none.
func (l Limit) Priced() *big.Int {
	switch {
	case l.Price == nil || l.Price.Sign() == 0:
		return nil
	case l.Price.Sign() > 0:
		return l.Max
	}
	return l.Min
}

// Relax works out the margins and the bound.
func (p *Problem) Relax() Relaxation {
	r := Relaxation{make([]big.Int, p.Len()), new(big.Int), big.NewInt(max(p.Scale, 1))}
	var factor, term big.Int
	for i, profit := range p.Profit {
		r.Margin[i].Mul(r.Scale, factor.SetInt64(profit))
	}
	for _, l := range p.Limits {
		if l.Priced() == nil {
			continue
		}
		r.Bound.Add(r.Bound, term.Mul(l.Price, l.Priced()))
		for k, item := range l.Item {
			r.Margin[item].Sub(&r.Margin[item], term.Mul(l.Price, factor.SetInt64(l.Use[k])))
		}
	}
	for i := range r.Margin {
		copies := p.Least(i)
		if r.Margin[i].Sign() > 0 {
			copies = p.Count[i]
		}
		r.Bound.Add(r.Bound, term.Mul(&r.Margin[i], factor.SetInt64(copies)))
	}
	return r
}

// Gap returns the most that a selection with at least this profit can lose. It is negative
// if there is no such selection.
func (r Relaxation) Gap(profit *big.Int) *big.Int {
	gap := new(big.Int).Mul(profit, r.Scale)
	return gap.Sub(r.Bound, gap)
}

// Profit returns the bound in units of profit, rounded down.
func (r Relaxation) Profit() *big.Int { return new(big.Int).Div(r.Bound, r.Scale) }

package summary

import (
	"math/big"

	"knapipe/format"
)

// A Relaxation is the prefix solution g and the bound that goes with it.
type Relaxation struct {
	Break  int   // the first item that g does not take whole
	Taken  int64 // the copies of that item in g
	Profit int64 // of g
	Room   int64 // the capacity that g leaves
	Bound  int64 // the fractional optimum, rounded down
}

// Relax finds the prefix solution of the items of a valid record.
func Relax(t format.Items, capacity int64) Relaxation {
	g := Relaxation{Room: capacity}
	for ; g.Break < t.Len(); g.Break++ {
		p, w, count := t.Profit[g.Break], t.Weight[g.Break], t.Count[g.Break]
		copies := min(count, g.Room/w)
		g.Profit += copies * p
		g.Room -= copies * w
		if copies < count {
			g.Taken = copies
			fraction := product(g.Room, p)
			g.Bound = fraction.Quo(fraction, big.NewInt(w)).Int64()
			break
		}
	}
	g.Bound += g.Profit
	return g
}

// Gap returns the most loss that a solution with more profit than best can
// have. It is negative if there is no such solution.
//
// With the break item (pb, wb), a solution's profit is that of g plus
// (Room·pb - loss)/wb, and it differs from g's by a multiple of the profits'
// greatest common divisor.
func (g Relaxation) Gap(t format.Items, best int64) *big.Int {
	if g.Break == t.Len() {
		if best < g.Profit {
			return new(big.Int)
		}
		return big.NewInt(-1)
	}
	var divisor int64
	for _, p := range t.Profit {
		for p != 0 {
			divisor, p = p, divisor%p
		}
	}
	gain := new(big.Int).Sub(big.NewInt(best), big.NewInt(g.Profit))
	gain.Div(gain, big.NewInt(divisor)).Add(gain, big.NewInt(1))
	gain.Mul(gain, product(divisor, t.Weight[g.Break]))
	return gain.Sub(product(g.Room, t.Profit[g.Break]), gain)
}

func product(a, b int64) *big.Int { return new(big.Int).Mul(big.NewInt(a), big.NewInt(b)) }

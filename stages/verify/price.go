package verify

// Prices add the forms' limits up into one inequality: a positive price multiplies a Max, and a
// negative one a Min. A copy's value is what it adds to that sum. The sum is least at the base, which
// takes High copies where the value is negative and else Low, and the gap is how far it then stays
// under its limit. Each copy in which a selection differs from the base loses the magnitude of its
// value, and each unit of a form's slack that of its price. These losses sum to the gap.

import (
	"cmp"
	"math/big"
	"slices"
)

// wide bounds the gap and every sum of sizes, so that a few of them add up within int64.
const wide = 1 << 60

// A change is some copies of an open row, by which a selection may differ from the base.
type change struct {
	*Row
	value  *big.Int // of one copy, as is the loss
	loss   int64
	sign   int64 // −1 if they are in the base, and else 1
	copies int64 // at least 2⁶² if the row has no limit, which no table can use up
	set    int   // its place among the forms that a step follows
}

// A priced is a case seen from the base. Losses are in the least power of two that brings
// the gap under wide. They are rounded down, so those of a selection stay within the gap.
type priced struct {
	*Case
	prices  []*big.Int // by form
	base    []big.Int  // by form: its value at the base
	changes []change
	exact   *big.Int // the gap before it is scaled
	gap     int64
}

func (c *Case) price(prices []*Big, on []int) *priced {
	require(len(prices) <= len(c.Forms) && !slices.Contains(prices, nil), "it needs prices for at most %d forms", len(c.Forms))
	require(len(on) == 0 || len(on) == len(prices), "it names %d forms for %d prices", len(on), len(prices))
	p := &priced{Case: c, prices: slices.Repeat([]*big.Int{zero}, len(c.Forms)), exact: new(big.Int)}
	for form, price := range prices {
		if len(on) > 0 {
			form = on[form]
			require(form >= 0 && form < len(c.Forms) && p.prices[form] == zero, "form %d is repeated or does not exist", form)
		}
		p.prices[form] = &price.Int
	}
	var size, product big.Int
	p.base = c.values(func(i int) int64 {
		row := &c.Rows[i]
		if row.Low == row.High {
			return row.Low
		}
		value := new(big.Int)
		for form, use := range row.Uses {
			value.Add(value, product.Mul(p.prices[form], size.SetInt64(use)))
		}
		p.changes = append(p.changes, change{Row: row, value: value, sign: int64(cmp.Or(value.Sign(), 1)), copies: row.High - row.Low})
		if value.Sign() >= 0 {
			return row.Low
		}
		require(row.High != Endless, "row %d has a negative value and no limit", row.Number)
		return row.High
	})
	for form, price := range p.prices {
		if price.Sign() != 0 {
			require(p.limit(form) != nil, "form %d has no limit for a price of %v", form, price)
			p.exact.Add(p.exact, product.Mul(price, size.Sub(p.limit(form), &p.base[form])))
		}
	}
	p.gap = clamp(size.Rsh(p.exact, p.shift()))
	for i := range p.changes {
		p.changes[i].loss = p.scale(p.changes[i].value)
	}
	return p
}

// limit returns the limit that a form's price multiplies.
func (p *priced) limit(form int) *big.Int {
	return [...]*big.Int{p.Forms[form].Min, zero, p.Forms[form].Max}[p.prices[form].Sign()+1]
}

func (p *priced) shift() uint { return uint(max(0, p.exact.BitLen()-60)) }

// scale returns the loss for a value or a price, or just more than the gap.
func (p *priced) scale(value *big.Int) int64 {
	var loss big.Int
	return min(clamp(loss.Rsh(loss.Abs(value), p.shift())), p.gap+1)
}

// slack returns the loss for each unit that the Cost or the Weight stays under its Max.
func (p *priced) slack(form int) int64 {
	if limits := &p.Forms[form]; limits.Min != nil {
		require(limits.Min.Cmp(limits.Max) == 0, "the weight has a min that is not its max") // the tables know no other
		return p.gap + 1
	}
	return p.scale(p.prices[form])
}

// clamp returns the nearest number within twice wide.
func clamp(n *big.Int) int64 {
	if n.BitLen() > 61 {
		return 2 * wide * int64(n.Sign())
	}
	return n.Int64()
}

// narrow is the price rule: no row differs from the base in more copies than the gap pays for.
func (p *priced) narrow(*Step) (closed bool) {
	var most big.Int
	for _, c := range p.changes {
		if c.value.Sign() != 0 && most.Abs(most.Quo(p.exact, c.value)).IsInt64() {
			c.keep(most.Int64())
		}
	}
	return false
}

// keep narrows the row to so many copies from the base.
func (c change) keep(most int64) {
	if most = min(most, c.High-c.Low); c.sign < 0 {
		c.Low = c.High - most
	} else {
		c.High = c.Low + most
	}
}

func (c change) isAlike(other change) bool {
	return c.Size == other.Size && slices.Equal(c.Terms, other.Terms)
}

// bundles sorts changes by rising loss, or heaviest first, and joins those that are alike. It
// cuts the copies that the gap pays for into 1, 2, 4…, so some of the bundles make up any number.
func (p *priced) bundles(changes []change, most int64, heavy bool) (bundles []change) {
	p.spend(64*len(changes), 0)
	slices.SortStableFunc(changes, func(a, b change) int {
		first, second := cmp.Compare(a.loss, b.loss), cmp.Compare(abs(b.Size[Weight]), abs(a.Size[Weight]))
		if heavy {
			first, second = second, first
		}
		return cmp.Or(cmp.Compare(a.set, b.set), first, second)
	})
	for len(changes) > 0 {
		first, left := changes[0], int64(0)
		for ; len(changes) > 0 && first.isAlike(changes[0]); changes = changes[1:] {
			left += min(changes[0].copies, most-left)
		}
		if first.loss > 0 {
			left = min(left, p.gap/first.loss)
		}
		for first.copies = 1; left > 0; first.copies += min(first.copies, left) {
			first.copies = min(first.copies, left)
			bundles, left = append(bundles, first), left-first.copies
		}
		p.spend(0, 256*len(bundles))
	}
	return bundles
}

// assign gives each change the place of its set among some disjoint ones, or the place after them.
func (p *priced) assign(forms []int) {
	places := map[int]int{}
	for set, form := range forms {
		require(form >= Copies && form < len(p.Forms) && !p.Forms[form].HasUses && places[form] == 0, "form %d is repeated, or counts no copies", form)
		places[form] = set + 1
	}
	for i := range p.changes {
		p.changes[i].set = len(forms)
		for _, t := range p.changes[i].Terms {
			if places[t.Form] > 0 {
				require(p.changes[i].set == len(forms), "form %d shares an open row with another", t.Form)
				p.changes[i].set = places[t.Form] - 1
			}
		}
	}
}

// residue is Gomory's group relaxation. The changes and the slack of a selection lead from a
// form's value at the base to its Max, and so they do modulo any number. A table holds the least
// loss at which they reach each residue, which bounds the loss of all copies but any one.
func (p *priced) residue(step *Step) (closed bool) {
	form, modulus := step.Form, int64(step.Modulus)
	require(form < Copies && modulus > 0 && modulus <= 1<<26, "it needs form 0 or 1, and a modulus from 1 to 2^26")
	p.spend(int(modulus), 16*int(modulus))
	table, from, slack := make([]int64, modulus), make([]int64, modulus), p.slack(form)
	for r := 1; r < len(table); r++ {
		table[r] = min(table[r-1]+slack, p.gap+1)
	}
	size := func(c change) int64 { return (c.sign*c.Size[form]%modulus + modulus) % modulus }
	strays, worst := slices.DeleteFunc(slices.Clone(p.changes), func(c change) bool { return size(c) == 0 }), p.gap+1
	for _, b := range p.bundles(strays, modulus-1, false) { // more copies of a row would go round
		if loss, shift := b.loss*b.copies, size(b)*b.copies%modulus; loss < worst {
			p.spend(len(table)/2, 0)
			copy(from[copy(from, table[modulus-shift:]):], table)
			for r := range table {
				table[r] = min(table[r], from[r]+loss)
			}
			worst = slices.Max(table)
		}
	}
	goal := new(big.Int).Mod(sub(p.Forms[form].Max, &p.base[form]), big.NewInt(modulus)).Int64()
	for _, c := range p.changes {
		if spare := p.gap - table[(goal+modulus-size(c))%modulus]; c.loss > spare {
			c.keep(0)
		} else if size(c) == 0 && c.loss > 0 { // the others reach the goal without any of its copies
			c.keep(spare / c.loss)
		}
	}
	return table[goal] > p.gap
}

package check

import (
	"cmp"
	"math/big"
	"slices"

	"knapipe/cmd/internal/view"
	"knapipe/format"
	"knapipe/stages/oracle"
)

// lift applies the origin's lift to the rows, by the formulas on format.Lift. It checks that every
// selection within the limit on the copies has a lifted one, or that an optimum has. Without a
// lift, no selection that fits may break that limit.
func (c *Checker) lift() error {
	o, l, rows := c.origin, c.origin.Lift, c.rows
	fewest, most := counted(rows.Limits[1])
	switch exact := o.Goal == format.Exact; {
	case l == nil && (o.Chosen == nil || o.Unenforced): // the second is a relaxation, whose answer is held against the limit
		return nil
	case l == nil && (fewest > 0 || most < 0 || mostThatFit(rows) > most):
		return broken("lift: there is none, but a selection that fits may break the limits on its copies")
	case l == nil:
		return nil
	case l.Copies < fewest || l.Copies > most || l.Copies < min(most, mostThatFit(rows)):
		return broken("lift.copies: %d is not the most that the limits and the capacity allow", l.Copies)
	case o.Bonus != 0 || l.Bonus < 0 || l.Bonus > 0 && !exact:
		return broken("lift.bonus: %d, beside the bonus %d, does not suit the goal", l.Bonus, o.Bonus)
	case l.Unused < 0 || l.Unused > 0 && (exact || !richestLeaves(rows, l.Copies, l.Unused)):
		return broken("lift.unused: %d, but an optimum may need that capacity", l.Unused)
	}
	lifted := format.Items{Profit: slices.Concat(rows.Profit, []int64{0}), Weight: slices.Concat(rows.Weight, []int64{0}),
		Count: slices.Concat(rows.Count, []int64{l.Copies - fewest})}
	for row, count := range lifted.Count {
		profit := plus(plus(big.NewInt(l.Profit), lifted.Profit[row], 1), lifted.Weight[row], l.Bonus)
		weight := plus(big.NewInt(l.Weight), lifted.Weight[row], 1)
		if count == 0 {
			continue
		} else if profit.Sign() <= 0 || weight.Sign() <= 0 || !profit.IsInt64() || !weight.IsInt64() {
			return broken("lift: it gives row %d the profit %v and the weight %v, not two positive numbers of 63 bits", row, profit, weight)
		}
		lifted.Profit[row], lifted.Weight[row] = profit.Int64(), weight.Int64()
	}
	capacity := oracle.Limit{Max: plus(plus(rows.Limits[0].Max, l.Unused, -1), l.Copies, l.Weight)}
	c.rows = &oracle.Problem{Items: lifted, Limits: []oracle.Limit{capacity}}
	return nil
}

// mostThatFit returns the most copies that fit together, or −1 if no selection fits.
func mostThatFit(p *oracle.Problem) (copies int64) {
	room := p.Limits[0].Max
	for _, row := range inOrder(p, lightFirst) {
		taken := p.Count[row]
		if p.Weight[row] > 0 {
			taken = max(0, min(taken, clamp(new(big.Int).Quo(room, big.NewInt(p.Weight[row])))))
		}
		room, copies = plus(room, -p.Weight[row], taken), view.Add(copies, taken)
	}
	if room.Sign() < 0 {
		return -1
	}
	return copies
}

// richestLeaves reports whether the most profitable selection of at most so many copies leaves so much of the capacity.
func richestLeaves(p *oracle.Problem, most, unused int64) bool {
	within := clone(p)
	within.Limits[1].Max = big.NewInt(most)
	richest := greedy(within, func(profitA, weightA, profitB, weightB int64) int {
		return cmp.Or(cmp.Compare(profitB, profitA), cmp.Compare(weightA, weightB))
	})
	return within.Limits[1].Holds(richest) && plus(p.Limits[0].Sum(richest), unused, 1).Cmp(p.Limits[0].Max) <= 0
}

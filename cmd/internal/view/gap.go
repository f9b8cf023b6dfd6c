package view

import (
	"math/big"
	"slices"

	"knapipe/stages/oracle"
)

// Gap returns the most that a selection can lose at the prices if, with the fixed copies, it
// is to beat a profit. It is negative if none can. Profits differ from g's by multiples of their
// stride, so the selection must reach the next of those.
func (r *Record) Gap(profit int64) *big.Int {
	next, stride := oracle.Total(r.Profit, r.Prefix), r.stride(r.Profit)
	ahead := new(big.Int).Sub(big.NewInt(profit), big.NewInt(r.Fixed.Profit))
	if ahead.Sub(ahead, next); stride.Sign() > 0 {
		steps := ahead.Div(ahead, stride)
		next.Add(next, steps.Mul(steps, stride).Add(steps, stride))
	} else if ahead.Sign() >= 0 {
		return big.NewInt(-1)
	}
	return r.Relax().Gap(next)
}

// Meets reports whether the fractional bound shows that nothing beats a profit. Beside the gap it
// counts the capacity that must stay unused, since weights too differ from g's by multiples of a stride.
func (r *Record) Meets(profit int64) bool {
	capacity, gap := r.Limits[0], r.Gap(profit)
	unused := new(big.Int).Sub(capacity.Max, capacity.Sum(r.Prefix))
	if stride := r.stride(r.Weight); stride.Sign() > 0 {
		unused.Mod(unused, stride)
	}
	if capacity.Min != nil && unused.Sign() != 0 {
		return true // the capacity must be filled, and cannot be
	} else if capacity.Price != nil {
		gap.Sub(gap, unused.Mul(unused, capacity.Price))
	}
	return gap.Sign() < 0
}

// stride returns a number that divides the difference between a column's total in g and in any
// solution. It is 0 if there is no difference. Where the number of copies is fixed, in a group or in
// all, a copy can only be exchanged for another, so it need only divide the differences of their entries.
func (r *Record) stride(column []int64) *big.Int {
	differences, exchanged := slices.Clone(column), make([]bool, len(column))
	for _, l := range slices.Backward(r.Limits) {
		if (l.Kind == oracle.Copies || l.Kind == oracle.Quota) && l.Min != nil && l.Max != nil && l.Min.Cmp(l.Max) == 0 && l.Holds(r.Prefix) {
			items := slices.DeleteFunc(slices.Clone(l.Item), func(item int32) bool { return exchanged[item] })
			for _, item := range items {
				differences[item], exchanged[item] = column[item]-column[items[0]], true
			}
		}
	}
	return big.NewInt(GCD(differences))
}

// GCD returns the greatest common divisor of some numbers, or 0 if all are 0.
func GCD(numbers []int64) (divisor int64) {
	for _, n := range numbers {
		for n != 0 && divisor != 1 {
			divisor, n = max(n, -n), divisor%n
		}
	}
	return divisor
}

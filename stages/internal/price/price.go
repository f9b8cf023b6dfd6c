// Package price is Lagrangian relaxation: losses and gaps under any prices.
//
// Put prices a, b ≥ 0 on size and value, and a price m on the signed number of
// copies changed, where one that lowers the size counts as −1. The loss of a
// change is a·size − b·value + m·copies, and losses add up. If a change meets a
// target, and m·copies ≤ m·k for some k, then its loss is at most the gap
//
//	a·(target size) − b·(target value) + m·k,
//
// less a for each unit of size that it leaves unused.
//
// With the break item's ratio as a/b, and m = 0, no copy has a negative loss.
// Under other prices some do. Such a run is flipped: its copies count as changed
// from the start, which adds a rebate to the gap, and undoing one costs the
// opposite of its loss.
package price

import (
	"math"

	"knapipe/stages/internal/exact"
)

// Prices are the a, b and m of a relaxation, with its k and its rebate.
type Prices struct {
	Size, Value, Copy int64
	Copies            int64
	Rebate            exact.Int
}

// Through returns the prices under which a copy of this size and value, which have
// the same sign, has no loss.
func Through(size, value int64) Prices {
	size, value = max(size, -size), max(value, -value)
	divisor := exact.GCD(size, value)
	return Prices{Size: value / divisor, Value: size / divisor}
}

// Loss returns the loss of changing one copy.
func (p *Prices) Loss(size, value int64) exact.Int {
	return exact.Mul(p.Size, size).Sub(exact.Mul(p.Value, value)).Add(exact.Of(p.Copy * exact.Sign(size)))
}

// Gap returns the most loss of a change with at most this size and at least this value.
func (p *Prices) Gap(size, value int64) exact.Int {
	return exact.Mul(p.Size, size).Sub(exact.Mul(p.Value, value)).Add(exact.Mul(p.Copy, p.Copies)).Add(p.Rebate)
}

// GapInValue returns about the gap in units of value, to compare relaxations by.
func (p *Prices) GapInValue(size, value int64) float64 {
	if p.Value == 0 {
		return math.Inf(1)
	}
	return p.Gap(size, value).Float() / float64(p.Value)
}

// Afford returns how many of count copies with this loss a budget pays for. The
// budget must not be negative.
func Afford(budget, loss exact.Int, count int64) int64 {
	switch {
	case count == 0 || budget.Less(loss):
		return 0
	case count == 1:
		return 1
	}
	return min(count, budget.Div(loss))
}

// MostLoss is where a scaled loss saturates. It is above any scaled gap, and twice
// it still fits in a word.
const MostLoss = 1<<62 - 1

// A Scale fits losses into a word by dropping so many low bits. It rounds losses
// down and gaps up, so it never cuts off a solution.
type Scale int

// ScaleFor returns the finest scale that keeps the gap below MostLoss.
func ScaleFor(gap exact.Int) Scale { return Scale(max(0, gap.Abs().BitLen()-61)) }

// Loss scales a loss that is not negative.
func (s Scale) Loss(loss exact.Int) int64 { return min(loss.Shr(int(s)).Clamp(), MostLoss) }

// Unscale returns the least loss that scales to this one.
func (s Scale) Unscale(loss int64) exact.Int { return exact.Mul(loss, 1<<(s/2)).Times(1 << (s - s/2)) }

// Gap scales a gap. A negative one becomes −1.
func (s Scale) Gap(gap exact.Int) int64 {
	if gap.Negative() {
		return -1
	}
	return s.Loss(gap) + int64(min(s, 1))
}

// Times returns the scaled loss of several copies.
func Times(each, copies int64) int64 { return min(exact.MulSat(each, copies), MostLoss) }

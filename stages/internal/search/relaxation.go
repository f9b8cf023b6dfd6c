package search

// Losses and gaps, in general.
//
// Put prices a, b ≥ 0 on x and y, and a price m on the signed number c of copies
// changed. The loss of a copy is a·x − b·y + m·c. If a state meets the goal, and
// m·c ≤ m·k for some k, then its copies' losses sum to at most
//
//	a·goal.x − b·goal.y + m·k,
//
// less a for each unit by which its x falls short. With the break item's ratio
// as a/b, and m = 0, that is the loss and gap of package loss, and no loss is
// negative. Under other prices some are. Such a run is flipped: its copies count
// as changed from the start, which adds a rebate to the gap, and undoing one
// costs the opposite of its loss.

import (
	"math"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/loss"
)

type relaxation struct {
	a, b, m int64
	k       int64
	rebate  exact.Int
}

// lineThrough returns the prices under which the run has no loss.
func lineThrough(r run) relaxation {
	x, y := r.size(), r.y*r.sign()
	divisor := exact.GCD(x, y)
	return relaxation{a: y / divisor, b: x / divisor}
}

func (p *relaxation) loss(r run) exact.Int {
	return exact.Mul(p.a, r.x).Sub(exact.Mul(p.b, r.y)).Add(exact.Of(p.m * r.sign()))
}

func (p *relaxation) gap(g goal) exact.Int {
	return exact.Mul(p.a, g.x).Sub(exact.Mul(p.b, g.y)).Add(exact.Mul(p.m, p.k)).Add(p.rebate)
}

// flip works out the rebate. It reports whether the flipped runs' totals are small
// enough to start a sweep from.
func (p *relaxation) flip(c *core) bool {
	var total exact.Int
	for _, r := range c.runs {
		if each := p.loss(r); each.Negative() {
			if total = total.Add(exact.Of(r.bulk())); total.BitLen() > modestBits {
				return false
			}
			p.rebate = p.rebate.Sub(each.Times(r.count))
		}
	}
	return true
}

// openness returns about the gap in units of y, to compare relaxations by.
func (p *relaxation) openness(g goal) float64 {
	if p.b == 0 {
		return math.Inf(1)
	}
	return p.gap(g).Float() / float64(p.b)
}

// afford returns how many copies of the run a solution within the gap can change.
func (p *relaxation) afford(r run, gap exact.Int) int64 {
	if gap.Negative() {
		return 0
	}
	if each := p.loss(r); !each.Negative() {
		return loss.Afford(gap, each, r.count)
	}
	return r.count
}

// A scale fits losses into a machine word by dropping low bits. It rounds losses
// down and gaps up, so it never cuts off a solution. Rounding may put the rates
// of a ramp out of order, but each is at most its true rate, and those are in order.
type scale struct {
	shift int
	most  int64 // above any gap; a greater loss saturates here
}

// scaleFor returns the finest scale that keeps the gap below most, which is one
// less than a power of two.
func scaleFor(gap exact.Int, most int64) scale {
	return scale{max(0, gap.Abs().BitLen()+1-exact.Of(most).BitLen()), most}
}

func (s scale) loss(loss exact.Int) int64 { return min(loss.Shr(s.shift).Clamp(), s.most) }

// times returns the loss of several copies.
func (s scale) times(each, copies int64) int64 { return min(exact.MulSat(each, copies), s.most) }

func (s scale) gap(gap exact.Int) int64 {
	if gap.Negative() {
		return -1
	}
	return s.loss(gap) + int64(min(s.shift, 1))
}

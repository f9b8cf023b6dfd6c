package bound

// How much size a gap can buy among some runs.
//
// The loss per unit of size rises outward from the break. So the least loss of a total
// size D among some runs is that of the nearest ones, the last in part. D must also be
// balanced: a change ends at the target's size, or within its slack below. So the other
// side has to make up all of D but a lead, and the same gap pays for that too. The
// greatest D whose two losses fit is found by bisection.
//
// The residue bound sets some strays apart, and leaves a smaller gap for all the other
// copies. The argument then applies to those, and the strays' size is added on top.
// With a modulus of 1 there are no strays.

import (
	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/price"
	"knapipe/stages/internal/scratch"
)

type reach struct {
	gap       core.Gap
	arena     *scratch.Arena
	modulus   int64
	corrected int64 // the gap less the strays' loss
	// By side, rising first: how the other side makes up for it, and how far it may
	// go before that costs anything.
	balance [2]price.Curve
	lead    [2]int64
}

func newReach(c *core.Core, t core.Target, gap core.Gap, modulus, strayLoss int64) *reach {
	r := &reach{gap: gap, arena: scratch.Of(c), modulus: modulus, corrected: gap.Limit - strayLoss}
	r.balance = [2]price.Curve{r.curve(c.Falling(), r.corrected, false), r.curve(c.Rising(), r.corrected, false)}
	// Sums may saturate: what a solution changes on one side fits in 63 bits.
	r.lead[0] = exact.AddSat(t.Size, r.strays(c.Falling()))
	r.lead[1] = exact.Of(gap.MostSlack()).Sub(exact.Of(t.Size)).Add(exact.Of(r.strays(c.Rising()))).Clamp()
	return r
}

// among is Proof.Reach.
func (r *reach) among(runs []core.Run) int64 {
	if len(runs) == 0 || r.corrected < 0 {
		return 0
	}
	side, own := runs[0].Side(), r.curve(runs, r.corrected, false)
	// The budget pays for low and its balance, unless low is 0, and not for any size above high.
	low, high := int64(0), own.Furthest(r.corrected)
	for probe := high; low < high; probe = high - (high-low)/2 {
		if own.Cost(probe)+r.balance[side].Cost(exact.SubSat(probe, r.lead[side])) <= r.corrected {
			low = probe
		} else {
			high = probe - 1
		}
	}
	return exact.AddSat(low, r.strays(runs))
}

// strays returns the most size of the strays among runs of one side. They are fewer
// than the modulus, it divides none of their sizes, and the whole gap pays for them.
func (r *reach) strays(runs []core.Run) int64 {
	if r.modulus == 1 || r.gap.Limit < 0 {
		return 0
	}
	var largest int64
	for _, run := range runs {
		if run.Magnitude() > largest && run.Size%r.modulus != 0 {
			largest = run.Magnitude()
		}
	}
	return min(exact.MulSat(r.modulus-1, largest), r.curve(runs, r.gap.Limit, true).Furthest(r.gap.Limit))
}

// curve returns the least loss of each size among the runs, as far as the budget goes.
func (r *reach) curve(runs []core.Run, budget int64, onlyStrays bool) price.Curve {
	curve := price.Curve(scratch.Room[price.Segment](r.arena, min(len(runs), nearRuns)+1)) // most budgets end about there
	var size, loss int64
	for _, run := range runs {
		if loss > budget {
			break
		}
		// A run with a negative loss is nearer than the break: it has been fixed.
		each := r.gap.Loss(run)
		if each < 0 || each > budget || onlyStrays && run.Size%r.modulus == 0 {
			continue
		}
		if each > 0 || len(curve) == 0 || curve[len(curve)-1].Loss > 0 { // lossless runs share a segment
			curve = append(curve, price.Segment{From: size, Base: loss, Size: run.Magnitude(), Loss: each})
		}
		size, loss = exact.AddSat(size, run.Magnitude()*run.Count), loss+price.Times(each, run.Count)
	}
	return append(curve, price.Segment{From: size, Base: loss, Size: 1, Loss: price.MostLoss})
}

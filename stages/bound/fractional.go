package bound

// The fractional bound: what the linear relaxation proves, in linear time.
//
// The copies that a change makes lose at most the gap together (see core.Gap). So a
// negative gap refutes the target, and a copy whose own loss passes the gap is fixed.
//
// Weight classes make that sharper. If x* left a copy unchanged and changed one of the
// same size further out, exchanging the two would keep the size, lose no value and be
// lexicographically greater. So in each class, on each side, x* changes the copies
// nearest the break, and a copy is fixed once the running loss of its class passes the gap.

import (
	"context"

	"knapipe/format"
	"knapipe/stages/core"
	"knapipe/stages/internal/classes"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/lagrange"
	"knapipe/stages/internal/scratch"
)

func fractional(_ context.Context, r Request) Proof {
	line := lagrange.Line(r.Core)
	return Proof{
		Refutes: func(t core.Target) bool { return line.Gap(t.Size, t.Value).Negative() },
		Narrow: func(c *core.Core, t core.Target) *core.Core {
			gap := c.Gap(t)
			return narrowByLoss(c, &gap, c == r.Core, func(run core.Run, each int64, before tally) int64 {
				return afford(gap.Limit-before.loss, each, run.Count)
			})
		},
		Reach: func(c *core.Core, t core.Target) func([]core.Run) int64 { return newReach(c, t, c.Gap(t), 1, 0).among },
		Explain: func(gain int64) *format.Gap {
			gap, _ := explainGap(r.Core, r.Core.Target(gain))
			return gap
		},
	}
}

// explainGap returns the gap as a record states it, or nil if it is too wide for that. A
// record's losses are so many times the core's, which has its divisors divided out.
func explainGap(c *core.Core, t core.Target) (gap *format.Gap, factor int64) {
	line, b := lagrange.Line(c), c.Break()
	sizeUnit, valueUnit := c.Units()
	factor = exact.MulSat(exact.MulSat(sizeUnit, valueUnit), b.Magnitude()/line.Value)
	loss := exact.Mul(line.Gap(t.Size, t.Value).Clamp(), factor)
	if loss.Abs().BitLen() > lagrange.SafeBits {
		return nil, 0
	}
	profit, weight := c.Effect(b.Size, b.Value)
	return &format.Gap{Profit: max(profit, -profit), Weight: max(weight, -weight), Loss: loss.Clamp()}, factor
}

// A tally is the copies of a class that lie nearer the break than some run.
type tally struct{ copies, loss int64 }

// likelyClasses is the room that the tallies start with. Many runs mostly share far fewer sizes.
const likelyClasses = 1000

// narrowByLoss asks limit about each run that the gap can pay for. Tallies triple the
// cost of the pass and gain little once they have been applied, so a proof asks for
// them on its first core only.
func narrowByLoss(c *core.Core, gap *core.Gap, byClass bool, limit func(r core.Run, each int64, before tally) int64) *core.Core {
	tallies := classes.Table[tally]{Arena: scratch.Of(c)}
	if byClass {
		tallies.Expect(min(len(c.Runs), likelyClasses))
	}
	return c.Narrow(func(_ int, r core.Run) int64 {
		each := gap.Loss(r)
		switch {
		case each > gap.Limit: // and so do the later copies of its class, whose loss is greater
			return 0
		case !byClass:
			return limit(r, each, tally{})
		}
		class := tallies.At(r.Size) // the sign tells the sides apart
		count := limit(r, each, *class)
		class.copies, class.loss = exact.AddSat(class.copies, count), class.loss+each*count
		return count
	})
}

// afford returns how many of count copies with this loss the budget pays for.
func afford(budget, each, count int64) int64 {
	if budget < each {
		return 0
	}
	return exact.Fitting(count, each, budget)
}

// Package loss measures how far a solution falls below the fractional optimum.
//
// Let (pb, wb) be the break item, and room the capacity that the prefix
// solution g leaves. The loss of a copy (p, w) is |p·wb − pb·w|. A solution
// that gains some profit over g and leaves some slack satisfies
//
//	wb·gain = room·pb − (the losses of the copies where it differs from g) − pb·slack
//
// because g takes the copies with p·wb > pb·w and none with p·wb < pb·w. So a
// solution that gains at least a given amount has a total loss of at most the
// gap, room·pb − wb·gain. If the gap is negative there is no such solution.
package loss

import "knapipe/stages/internal/exact"

// A Break is the break item of an instance, with the room that g leaves.
type Break struct {
	Profit, Weight, Room int64
}

// Loss returns the loss of one copy.
func (b Break) Loss(profit, weight int64) exact.Int {
	return exact.Mul(profit, b.Weight).Sub(exact.Mul(b.Profit, weight)).Abs()
}

// Bound returns the most that any solution gains over g.
func (b Break) Bound() int64 { return exact.Mul(b.Room, b.Profit).Div(exact.Of(b.Weight)) }

// Gap returns the most loss of a solution that beats both g and an incumbent
// whose profit is g's plus gain. Every profit is a multiple of step, and so is
// the gain of any solution, though the incumbent's need not be.
func (b Break) Gap(gain, step int64) exact.Int {
	next := exact.Mul(max(gain, 0)/step, step).Add(exact.Of(step))
	return exact.Mul(b.Room, b.Profit).Sub(next.Times(b.Weight))
}

// Afford returns how many of count copies with the given loss a budget pays
// for. The budget must not be negative.
func Afford(budget, loss exact.Int, count int64) int64 {
	switch {
	case budget.Less(loss):
		return 0
	case count == 1:
		return 1
	}
	return min(count, budget.Div(loss))
}

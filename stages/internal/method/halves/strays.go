package halves

// Steering by residues.
//
// Where most amounts are round, the lists reach only a few residues of the round unit,
// and the few other amounts, the strays, decide whether a fill can be exact. So a
// dynamic program over residues sets the strays first. Like all steering, it only says
// where the walk begins.

import (
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/modular"
	"knapipe/stages/internal/tuning"
)

const (
	// unitSamples weights tell whether most are round. By chance, seven in ten of so many are even
	// once in a thousand times, and that does no harm.
	unitSamples = 64
	// mostStrays reach all the residues, unless they too are alike. A table of mostResidues takes 24 MB.
	mostStrays, mostResidues = 64, 1 << 20
	// The table may cost as much as the round, or one part in strayShare of the whole search.
	strayShare = 4
)

// roundUnit returns a number that divides the weights of most of the moves, or 1.
func roundUnit(moves []move) int64 {
	weights := make([]int64, min(len(moves), unitSamples))
	for i := range weights {
		weights[i] = moves[i].weight
	}
	return modular.Divisor(weights, 0.7)
}

// setStrays sets the moves that the unit does not divide, so that the least room is left
// modulo the unit, and keeps steering away from them. They lose at most the gap.
//
// Where the allowance pays for fewer cells than the unit has residues, these are rounded, and
// half a cell for each stray is added to the room to make up for it.
func (c *course) setStrays(unit int64, g goal, allowance int64) (work int64) {
	var strays []int32
	room := g.capacity
	for i, m := range c.moves {
		room -= m.adds(m.wanted).weight
		if m.weight%unit != 0 && len(strays) < mostStrays {
			strays = append(strays, int32(i))
		}
	}
	cells := min(unit, 1+min(allowance/tuning.StateWork, mostResidues))
	cell := func(weight int64) int64 {
		return exact.Mul(exact.Mod(weight, unit), cells).Add(exact.Of(unit/2)).Div(exact.Of(unit)) % cells
	}
	moves := make([]modular.Move, len(strays))
	for i, stray := range strays {
		m := &c.moves[stray]
		moves[i] = modular.Move{Shift: cell(m.adds(!m.wanted).weight - m.adds(m.wanted).weight), Loss: m.loss}
	}
	room = cell(room) + int64(oneIf(cells < unit)*len(strays)/2)
	chosen, work := modular.Choose(moves, cells, room, func(loss, left int64) float64 {
		return float64(left + cells*int64(oneIf(loss > g.gap)))
	})
	for _, i := range chosen {
		if c.free[strays[i]] { // those that are in a list are left to the join
			c.turn(strays[i])
		}
	}
	for i, m := range c.moves {
		c.free[i] = c.free[i] && m.weight%unit == 0
	}
	return work + int64(len(c.moves))*moveWork
}

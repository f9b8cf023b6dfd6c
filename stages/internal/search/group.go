package search

// The group bound (Gomory's relaxation).
//
// Run the table modulo some M, where slack is one more way to raise x. Every
// solution survives the wrap-around and lands on the goal's residue. So that cell
// is a lower bound on the loss, and if it passes the gap, the incumbent is
// optimal. A copy's own loss, plus the cell that would lead on from it to the
// goal, is a lower bound for every solution that changes it.
//
// Any M is sound. The useful ones let the cheapest copies wrap to nothing: the
// break item's size, or the divisor that the cheapest copies share.

import (
	"math"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/kernel"
)

var groupRule = rule{
	name: "the group bound",
	cost: func(c *core) int64 {
		return exact.MulSat(int64(c.moves), exact.AddSat(exact.MulSat(2, modulus(c)), stepTicks))
	},
	build: buildGroup,
}

type group struct {
	line  relaxation
	scale scale
	least []int32 // by residue
}

// modulus returns the greatest divisor above 1 of the break item's size and the
// sizes of some runs nearest to it on both sides, or else that size.
func modulus(c *core) int64 {
	const nearest = 4
	size := c.breakRun().size()
	divisor := size
	for _, side := range [][]run{c.runs[:c.ups], c.runs[c.ups:]} {
		for _, r := range side[:min(len(side), nearest)] {
			divisor = exact.GCD(divisor, r.size())
		}
	}
	if divisor == 1 {
		return size
	}
	return divisor
}

func buildGroup(s *search, _ int64) bound {
	c, goal := s.core, s.goal()
	if m := modulus(c); m == 1 || m > min(s.memory.free()/12, math.MaxInt32) {
		return nil
	}
	m := int(modulus(c))
	b := &group{line: c.line, scale: scaleFor(c.line.gap(goal), int64(kernel.Inf[int32]()))}
	gap, target := b.scale.gap(c.line.gap(goal)), exact.Mod(goal.x, int64(m))

	// The old table lies twice in a row, so any rotation of it is a slice.
	padded := (m + kernel.Block - 1) / kernel.Block * kernel.Block
	least, old, masks := make([]int32, padded), make([]int32, m+padded), make([]uint64, padded/kernel.Block)
	for slack := range m {
		least[slack] = int32(b.scale.loss(exact.Mul(int64(slack), c.line.a)))
	}
	for _, r := range c.runs {
		each := b.scale.loss(c.line.loss(r))
		for copies := range chunks(min(r.count, int64(m-1))) {
			shift, loss := int(exact.Mod(r.x%int64(m)*copies, int64(m))), b.scale.times(each, copies)
			if shift == 0 || loss > gap {
				continue
			}
			copy(old[m:], least[:copy(old, least[:m])])
			kernel.Relax(least, old[m-shift:], int32(loss), masks, kernel.Rising)
			s.cells += int64(m)
		}
		// A bound that has sunk this far would fix next to nothing.
		if int64(least[target]) <= gap/8 && !s.tuning.eager || s.ctx.Err() != nil {
			return nil
		}
	}
	b.least = least[:m]
	return b
}

// toReach returns the least loss that changes x by so much, slack included.
func (b *group) toReach(x int64) int64 { return int64(b.least[exact.Mod(x, int64(len(b.least)))]) }

func (b *group) refutes(g goal) bool { return b.toReach(g.x) > b.scale.gap(b.line.gap(g)) }

func (b *group) narrow(c *core, g goal) *core {
	gap, m := b.scale.gap(b.line.gap(g)), int64(len(b.least))
	return c.narrow(func(_ int, r run) int64 {
		// If a solution changes some copies, it changes any fewer of them too.
		each := b.scale.loss(b.line.loss(r))
		for copies := int64(1); copies <= r.count; copies *= 2 {
			if b.scale.times(each, copies)+b.toReach(g.x%m-r.x%m*(copies%m)) > gap {
				return copies - 1
			}
			if copies > m {
				break
			}
		}
		return r.count
	})
}

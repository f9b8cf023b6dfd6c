package search

// The group bound (Gomory's relaxation).
//
// Run the table modulo some M, where slack is one more way to raise x. Every
// solution survives the wrap-around and lands on the goal's residue. So that cell
// is a lower bound on the loss, and if it passes the gap, the incumbent is
// optimal. A copy's own loss, plus the cell that would lead on from it to the
// goal, is a lower bound for every solution that changes it.
//
// Any M is sound. The useful ones let the cheapest copies wrap to nothing: a
// divisor that they share, or else the break item's size.

import (
	"cmp"
	"math"
	"slices"

	"knapipe/format/pages"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/kernel"
)

var (
	divisorGroupRule = groupRule(sharedDivisor)
	breakGroupRule   = groupRule(func(c *core) int64 { return c.breakRun().size() })
)

func groupRule(modulus func(*core) int64) rule {
	return rule{
		name: "the group bound",
		cost: func(c *core) int64 {
			return exact.MulSat(int64(c.moves), exact.AddSat(exact.MulSat(2, asTable32.ticks(modulus(c))), stepTicks))
		},
		credit: 4, // a table that will be of no use shows that early
		build: func(s *search) bound {
			if m := modulus(s.core); m > 1 && m <= math.MaxInt32 && s.memory.allows(groupBytes*m) {
				return newGroup(s, int(m))
			}
			return nil
		},
	}
}

// sharedDivisor returns a proper divisor of the break item's size that the
// runs without loss share, or failing that the nearest few runs, or else 1.
func sharedDivisor(c *core) int64 {
	const nearest = 4
	size := c.breakRun().size()
	lossless, near := size, size
	for _, side := range [][]run{c.runs[:c.ups], c.runs[c.ups:]} {
		for i, r := range side[:min(len(side), 16*nearest)] {
			if c.line.loss(r) == (exact.Int{}) {
				lossless = exact.GCD(lossless, r.size())
			}
			if i < nearest {
				near = exact.GCD(near, r.size())
			}
		}
	}
	switch {
	case 1 < lossless && lossless < size:
		return lossless
	case near < size:
		return near
	}
	return 1
}

// groupBytes is what must be free for each residue. A table keeps 4 of them, so the
// four that a search and its wager may hold stay within an eighth of the limit.
const groupBytes = 64

type group struct {
	line  relaxation
	scale scale
	least []int32 // by residue
}

// newGroup returns nil once the bound has sunk too far to be of use.
func newGroup(s *search, m int) bound {
	c, goal := s.core, s.goal()
	b := &group{line: c.line, scale: scaleFor(c.line.gap(goal), int64(kernel.Inf[int32]()))}
	gap, target := b.scale.gap(c.line.gap(goal)), exact.Mod(goal.x, int64(m))

	padded := (m + kernel.Block - 1) / kernel.Block * kernel.Block
	buffer, masks := pages.Make[int32](2*padded), make([]uint64, padded/kernel.Block)
	least, rotated := buffer[:padded], buffer[padded:]
	kernel.Fill(least)
	for slack := 0; slack < m && (slack == 0 || int64(least[slack-1]) <= gap); slack++ {
		least[slack] = int32(b.scale.loss(exact.Mul(int64(slack), c.line.a)))
	}
	rotations := b.rotations(c, int64(m), gap)
	if m > sortTicks { // the cheap moves first, to give up sooner
		slices.SortFunc(rotations, func(a, b rotation) int { return int(cmp.Or(a.loss-b.loss, a.shift-b.shift)) })
	}
	s.spent += int64(len(rotations))*sortTicks/2 + int64(m)*stateTicks/2
	for _, t := range rotations {
		copy(rotated, least[m-int(t.shift):m])
		copy(rotated[t.shift:m], least)
		kernel.Relax(least, rotated, t.loss, masks, kernel.Rising)
		s.cells, s.spent = s.cells+int64(m), s.spent+2*asTable32.ticks(int64(m))
		if int64(least[target]) <= gap/2 && !s.tuning.eager || s.ctx.Err() != nil {
			return nil
		}
	}
	b.least = slices.Clone(least[:m])
	return b
}

// A rotation is a move modulo M.
type rotation struct{ shift, loss int32 }

// rotations returns the moves that the gap pays for. A solution that changes m
// copies of a run does as well here without them.
func (b *group) rotations(c *core, m, gap int64) []rotation {
	all := pages.Make[rotation](c.moves)[:0]
	for _, r := range c.runs {
		each := b.scale.loss(c.line.loss(r))
		for copies := range chunks(min(r.count, m-1)) {
			if shift, loss := exact.Mod(r.x%m*copies, m), b.scale.times(each, copies); shift != 0 && loss <= gap {
				all = append(all, rotation{int32(shift), int32(loss)})
			}
		}
	}
	return all
}

// toReach returns the least loss that changes x by so much, slack included.
func (b *group) toReach(x int64) int64 { return int64(b.least[exact.Mod(x, int64(len(b.least)))]) }

func (b *group) refutes(g goal) bool { return b.toReach(g.x) > b.scale.gap(b.line.gap(g)) }

func (b *group) narrow(c *core, g goal) *core {
	gap, m := b.scale.gap(b.line.gap(g)), int64(len(b.least))
	return c.narrow(func(_ int, r run) int64 {
		// A solution that changes some copies of a run changes any fewer of them.
		each := b.scale.loss(b.line.loss(r))
		for copies := int64(1); copies <= min(r.count, m); copies *= 2 {
			if b.scale.times(each, copies)+b.toReach(g.x%m-r.x%m*copies) > gap {
				return copies - 1
			}
		}
		return r.count
	})
}

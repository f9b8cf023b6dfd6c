package dp

// The completion bound: what a state must still pay to meet the target.
//
// A state above the target's size has to come down, and one below must go up or leave
// slack. The cheapest way is to take the remaining moves by rising loss per size, the
// last one in part. If the state's loss plus that passes the gap, the state is dead.
//
// The bounds on x* add a limit of their own. What x* still does lies within their
// reach among the remaining moves, and it ends within the gap's worth of slack below the
// target. A state further off than that is dead too. This measures from the target, not
// from g, so it also holds for a state that has replaced one of x*'s by dominating it.
//
// Both limits only tighten as moves are used up, so stale ones stay sound.

import (
	"math"

	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/price"
	"knapipe/stages/internal/scratch"
)

// A completion judges states at one point of a sweep.
type completion struct {
	target   core.Target
	gap      int64 // negative if the target is out of reach
	slack    int64 // the most that a solution leaves below the target's size
	ahead    suffix
	up, down price.Curve // the least loss of each distance, with the moves ahead
	// How far x* goes with the moves ahead, each way.
	reachUp, reachDown int64
}

// span returns the range of sizes in which a state with this loss could live.
func (c *completion) span(loss int64) (lo, hi int64) {
	if loss > c.gap {
		return 1, 0
	}
	below := min(c.up.Furthest(c.gap-loss), exact.AddSat(min(c.ahead.up, c.reachUp), c.slack))
	above := min(c.down.Furthest(c.gap-loss), c.ahead.down, c.reachDown)
	return beyond(c.target.Size, -below), beyond(c.target.Size, above)
}

// leastValue returns the least value from which the target is in reach.
func (c *completion) leastValue() int64 { return beyond(c.target.Value, -c.ahead.value) }

// beyond adds a distance that may have saturated, and then stands for infinity.
func beyond(from, distance int64) int64 {
	if distance == math.MaxInt64 || distance == -math.MaxInt64 {
		return distance
	}
	return exact.AddSat(from, distance)
}

// budget returns the most loss of a live state that does not meet the target itself:
// it needs at least one more move.
func (c *completion) budget() int64 { return c.gap - min(c.ahead.cheapest, c.gap+1) }

// rebuild lays the moves from next on into the curves, at most detail of them each.
func (c *completion) rebuild(p *plan, next, detail int) {
	slack := price.Segment{Size: 1, Loss: p.scale.Loss(exact.Of(p.prices.Size))}
	impossible := price.Segment{Size: 1, Loss: price.MostLoss}
	c.up = c.lay(c.up[:0], p.moves, &p.up, next, detail, slack)
	c.down = c.lay(c.down[:0], p.moves, &p.down, next, detail, impossible)
}

// lay appends the moves at the positions, and then the segment last, for what they cannot cover. If it
// stops short, its last move goes on for ever, which is cheaper than the truth.
func (c *completion) lay(curve price.Curve, moves []move, positions *[]int32, next, detail int, last price.Segment) price.Curve {
	// last starts where the curve ends so far.
	list, seen, used := *positions, 0, false
	for ; seen < len(list) && len(curve) < detail && last.Base <= c.gap && last.From < math.MaxInt64; seen++ {
		if int(list[seen]) < next {
			used = true
			continue
		}
		m := &moves[list[seen]]
		if m.loss > c.gap {
			continue
		}
		if exact.Mul(last.Loss, m.magnitude()).Less(exact.Of(m.loss)) { // that segment is cheaper from here on
			seen = len(list)
			break
		}
		curve = append(curve, price.Segment{From: last.From, Base: last.Base, Size: m.magnitude(), Loss: m.loss})
		last.From, last.Base = exact.AddSat(last.From, m.magnitude()), last.Base+m.loss
	}
	if seen == len(list) {
		curve = append(curve, last)
	}
	// Drop the positions of the used moves that were passed, so that each is passed once.
	if used {
		kept := seen
		for i := seen - 1; i >= 0; i-- {
			if int(list[i]) >= next && moves[list[i]].loss <= c.gap {
				kept--
				list[kept] = list[i]
			}
		}
		*positions = list[kept:]
	}
	return curve
}

// ask lowers the reach to what the bounds say of the moves from next on.
func (c *completion) ask(p *plan, next int, reach func([]core.Run) int64) {
	runs := scratch.Room[core.Run](scratch.Of(p.core), min(max(len(p.up), len(p.down)), len(p.moves)-next))
	among := func(positions []int32) int64 {
		runs = runs[:0]
		for _, position := range positions {
			m := &p.moves[position]
			switch last := len(runs) - 1; {
			case int(position) < next || m.loss > c.gap:
			case last >= 0 && runs[last].ID == m.id:
				runs[last].Count += m.copies
			default:
				runs = append(runs, core.Run{Size: m.size / m.copies, Value: m.value / m.copies, Count: m.copies, ID: m.id})
			}
		}
		return reach(runs)
	}
	c.reachUp, c.reachDown = min(c.reachUp, among(p.up)), min(c.reachDown, among(p.down))
}

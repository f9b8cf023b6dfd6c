package search

// Pruning: what a state must still pay to reach the goal.
//
// A state above goal.x has to come down, and one below must go up or leave slack.
// The cheapest way is to take the remaining moves by rising loss per unit of x,
// the last one in part. If the state's loss plus that passes the gap, it is dead.
//
// The parts add a limit of their own. What x* still does lies within the Δ of
// the parts that remain, and a solution ends within the gap's worth of slack below
// goal.x. A state further off than that is dead too. This measures from the goal,
// not from g, so it also holds for a state that has replaced one of x*'s by
// dominating it.

import (
	"math"
	"sort"

	"knapipe/stages/internal/exact"
)

// A segment is a stretch of distance from the goal, paid for at one rate.
type segment struct {
	from, base int64 // where it starts, and the loss of getting there
	size, loss int64 // its rate is loss/size
}

// allows reports whether the budget pays for a distance within the segment.
func (s *segment) allows(distance, budget int64) bool {
	return !exact.Mul(budget-s.base, s.size).Less(exact.Mul(distance-s.from, s.loss))
}

// A ramp is the least loss of each distance one way: segments of rising rate, of
// which the last goes on for ever. It stays a lower bound as moves are used up.
type ramp []segment

func (r ramp) at(distance int64) int {
	return sort.Search(len(r), func(i int) bool { return r[i].from > distance }) - 1
}

// furthest returns the greatest distance that the budget pays for.
func (r ramp) furthest(budget int64) int64 {
	s := r[sort.Search(len(r), func(i int) bool { return r[i].base > budget })-1]
	return exact.AddSat(s.from, exact.Mul(budget-s.base, s.size).Div(exact.Of(s.loss)))
}

// An outlook judges states at one point of a sweep.
type outlook struct {
	goal     goal
	gap      int64 // negative if the goal is out of reach
	slack    int64 // the most that a solution leaves below goal.x
	ahead    prospect
	up, down ramp
}

// span returns the range of x in which a state with this loss could live.
func (o *outlook) span(loss int64) (lo, hi int64) {
	if loss > o.gap {
		return 1, 0
	}
	below := min(o.up.furthest(o.gap-loss), exact.AddSat(o.ahead.up, o.slack))
	above := min(o.down.furthest(o.gap-loss), o.ahead.down)
	return beyond(o.goal.x, -below), beyond(o.goal.x, above)
}

// leastY returns the least y from which the goal is in reach.
func (o *outlook) leastY() int64 { return beyond(o.goal.y, -o.ahead.y) }

// beyond adds a distance that may have saturated, and then stands for infinity.
func beyond(from, distance int64) int64 {
	if distance == math.MaxInt64 || distance == -math.MaxInt64 {
		return distance
	}
	return exact.AddSat(from, distance)
}

// mayLive reports whether any state from lo to hi with this loss could live.
func (o *outlook) mayLive(lo, hi, loss int64) bool {
	r, distance := o.down, max(lo-o.goal.x, 0)
	if hi < o.goal.x {
		r, distance = o.up, o.goal.x-hi
	}
	return loss <= o.budget() && r[r.at(distance)].allows(distance, o.gap-loss)
}

// budget returns the most loss of a live state that does not meet the goal
// itself: it needs at least one more move.
func (o *outlook) budget() int64 { return o.gap - min(o.ahead.cheapest, o.gap+1) }

// rebuild lays the moves from next on into the ramps, at most detail of them each.
func (o *outlook) rebuild(p *plan, next, detail int) {
	slack := segment{size: 1, loss: p.scale.loss(exact.Of(p.prices.a))}
	wall := segment{size: 1, loss: p.scale.most}
	o.up = o.lay(o.up[:0], p.moves, &p.up, next, detail, slack)
	o.down = o.lay(o.down[:0], p.moves, &p.down, next, detail, wall)
}

// lay appends the moves at the positions, then the last resort. It drops the
// positions of the used moves that it passes, so that each is passed once.
func (o *outlook) lay(r ramp, moves []move, positions *[]int32, next, detail int, last segment) ramp {
	list, seen, used := *positions, 0, false
	for ; seen < len(list) && len(r) < detail && last.base <= o.gap && last.from < math.MaxInt64; seen++ {
		if int(list[seen]) < next {
			used = true
			continue
		}
		m := &moves[list[seen]]
		if m.loss > o.gap {
			continue
		}
		if exact.Mul(last.loss, m.size()).Less(exact.Of(m.loss)) {
			seen = len(list)
			break
		}
		r = append(r, segment{last.from, last.base, m.size(), m.loss})
		last.from, last.base = exact.AddSat(last.from, m.size()), last.base+m.loss
	}
	if seen == len(list) {
		r = append(r, last)
	}
	if used {
		kept := seen
		for i := seen - 1; i >= 0; i-- {
			if int(list[i]) >= next && moves[list[i]].loss <= o.gap {
				kept--
				list[kept] = list[i]
			}
		}
		*positions = list[kept:]
	}
	return r
}

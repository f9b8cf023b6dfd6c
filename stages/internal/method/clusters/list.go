package clusters

// This file is a leaf's list of states, and what rules a state out.
//
// Its completion bound prices the room that a state leaves, or the weight that it has too
// much. Later moves must even out the surplus of each cluster. So if every copy counts
// only by how far it lies from the middle of its cluster, their total weight is the same.
// Each move then shifts that weight at some loss per unit, and taking the cheapest
// first, with a fraction of the last, loses no more than any real completion.

import (
	"cmp"
	"math"
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/price"
)

// A state is some moves, with what they add.
type state struct {
	surplus        int64 // copies of the current cluster
	weight, profit int64
	loss           int64
	trace          int // of its last move, or −1
}

// plus returns the sum of two states, with the first one's trace.
func (s state) plus(t state) state {
	return state{s.surplus + t.surplus, s.weight + t.weight, s.profit + t.profit, s.loss + t.loss, s.trace}
}

func (s *state) before(other *state) bool {
	return s.surplus < other.surplus || s.surplus == other.surplus && s.weight < other.weight
}

// A shift is what a move does to the weight, as the completion bound sees it.
type shift struct {
	weight, each int64 // how much, and the loss of a unit, rounded down
	move         int
}

// A curve is the least loss of shifting the weight one way. It is convex.
type curve struct {
	shifts []shift // by rising loss of a unit
	pieces []piece // of those that are still to come
}

// A piece of a curve is linear: its loss at the first weight, and that of each further unit.
type piece struct{ from, to, loss, each int64 }

func (c *curve) sort() {
	slices.SortStableFunc(c.shifts, func(a, b shift) int { return cmp.Compare(a.each, b.each) })
}

// after makes the curve that of the moves after this one, up to a limit on loss.
func (c *curve) after(move int, limit int64) {
	c.pieces = c.pieces[:0]
	var weight, loss int64
	for _, s := range c.shifts {
		if s.move > move && loss <= limit {
			c.pieces = append(c.pieces, piece{weight, exact.AddSat(weight, s.weight), loss, s.each})
			weight, loss = exact.AddSat(weight, s.weight), loss+price.Times(s.each, s.weight)
		}
	}
}

// lossOf returns the least loss of a shift. It walks from the piece at, and leaves that
// where it stops: neighbours in a list ask for nearly the same.
func (c *curve) lossOf(weight int64, at *int) int64 {
	for *at < len(c.pieces) && c.pieces[*at].to < weight {
		*at++
	}
	for *at > 0 && c.pieces[*at-1].to >= weight {
		*at--
	}
	if *at == len(c.pieces) {
		return math.MaxInt64
	}
	p := &c.pieces[*at]
	return p.loss + price.Times(p.each, weight-p.from)
}

// A list is states by surplus and then by weight. Of equal surplus, the heavier has more
// profit: a state that is neither lighter nor better can do nothing that the other cannot.
type list struct {
	states   []state
	limit    int64 // on loss
	evening  int64 // the least loss of a later move that evens out one copy of a surplus
	heaviest int64 // a heavier state cannot fit, whatever later moves take out

	room, middle int64 // of the leaf, and of the current cluster
	up, down     *curve
	upAt, downAt int
}

// keep appends a state that comes before none in the list, unless it leads nowhere.
func (l *list) keep(s *state) bool {
	last := len(l.states) - 1
	follows := last >= 0 && l.states[last].surplus == s.surplus
	if follows && s.profit <= l.states[last].profit || !l.mayComplete(s) {
		return false
	}
	if follows && s.weight == l.states[last].weight {
		l.states = l.states[:last]
	}
	l.states = append(l.states, *s)
	return true
}

// mayComplete reports whether later moves may turn a state into a solution within the limit.
func (l *list) mayComplete(s *state) bool {
	spare := l.limit - s.loss
	if s.weight > l.heaviest || price.Times(l.evening, max(s.surplus, -s.surplus)) > spare {
		return false
	}
	room := exact.Mul(s.surplus, l.middle).Add(exact.Of(l.room - s.weight))
	if room.Negative() {
		return l.down.lossOf(room.Abs().Clamp(), &l.downAt) <= spare
	}
	return l.up.lossOf(room.Clamp(), &l.upAt) <= spare
}

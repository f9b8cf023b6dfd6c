package halves

// Steering: a first setting of the moves that are in no list.
//
// Most selections of the lists weigh about the same. An exact fill is likely only if
// the other moves leave that much room, and their losses do not see to that. So they are
// turned, least loss first, while that brings their weight closer to the aim. Exchanges of one
// move for another do the rest. These keep the number of moves, which matters where all
// weigh about the same, so they start once from each side of the aim.
//
// Any setting is sound, since it only says where the walk begins.

import "slices"

// A course is a setting of the moves on its way to the aim.
type course struct {
	*knapsack
	taken, free []bool // by move; only the free ones may be turned
	short       int64  // the aim less the weight
	budget      int64  // the loss that is left to spend
}

// newCourse returns the setting of some moves that has no loss.
func newCourse(k *knapsack, moves []int32, aim, budget int64) *course {
	c := &course{k, make([]bool, len(k.moves)), make([]bool, len(k.moves)), aim, budget}
	for _, i := range moves {
		c.taken[i], c.free[i] = k.moves[i].wanted, true
		c.short -= k.moves[i].adds(c.taken[i]).weight
	}
	return c
}

// steer returns which moves to take. The course's moves are given by falling loss.
func (c *course) steer(moves []int32) []bool {
	beyond := int32(-1) // the first move that would pass the aim
	for _, i := range slices.Backward(moves) {
		switch {
		case !c.free[i] || !c.leadsOn(i) || c.cost(i) > c.budget:
		case c.moves[i].weight <= c.distance():
			c.turn(i)
		case beyond < 0:
			beyond = i
		}
	}
	far := *c
	far.taken = slices.Clone(c.taken)
	c.exchange()
	if beyond >= 0 && far.cost(beyond) <= far.budget {
		far.turn(beyond)
		far.exchange()
		if far.distance() < c.distance() {
			return far.taken
		}
	}
	return c.taken
}

func (c *course) distance() int64 { return max(c.short, -c.short) }

// leadsOn reports whether turning a move changes the weight in the direction of the aim.
func (c *course) leadsOn(i int32) bool { return c.taken[i] == (c.short < 0) }

// cost returns the loss that turning a move adds.
func (c *course) cost(i int32) int64 {
	if m := &c.moves[i]; c.taken[i] != m.wanted {
		return -m.loss
	}
	return c.moves[i].loss
}

// turn takes a move that is left, or leaves one that is taken.
func (c *course) turn(i int32) {
	c.budget -= c.cost(i)
	c.taken[i] = !c.taken[i]
	if c.taken[i] {
		c.short -= c.moves[i].weight
	} else {
		c.short += c.moves[i].weight
	}
}

// exchange turns each move that leads away from the aim, lightest first, together with
// the heaviest one that leads on and does not then pass the aim.
func (c *course) exchange() {
	// The moves that lead on lie on two stacks, whose tops are neighbours in weight.
	var away, lighter, heavier []int32
	for _, i := range slices.Backward(c.byWeight) {
		if c.free[i] && c.leadsOn(i) {
			heavier = append(heavier, i)
		} else if c.free[i] {
			away = append(away, i)
		}
	}
	shift := func(from, to *[]int32) {
		*from, *to = (*from)[:len(*from)-1], append(*to, (*from)[len(*from)-1])
	}
	for _, i := range slices.Backward(away) {
		step := func(stack []int32) int64 { return c.moves[stack[len(stack)-1]].weight - c.moves[i].weight }
		for len(heavier) > 0 && step(heavier) <= c.distance() {
			shift(&heavier, &lighter)
		}
		for len(lighter) > 0 && step(lighter) > c.distance() {
			shift(&lighter, &heavier)
		}
		if len(lighter) == 0 || step(lighter) <= 0 {
			continue
		}
		if partner := lighter[len(lighter)-1]; c.cost(i)+c.cost(partner) <= c.budget {
			c.turn(partner)
			c.turn(i)
			lighter = lighter[:len(lighter)-1]
		}
	}
}

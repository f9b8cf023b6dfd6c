// Package branch is branch and bound on the number of copies above a weight.
//
// Where the number of copies is forced, as under a limit on it, a solution can only swap
// one copy for another. The fractional optimum then makes part of one swap, often between
// a very light copy and a very heavy one. Fixing either copy gains nothing, for its
// neighbour in weight takes its place. So the method draws a line between the two weights,
// and branches on how many copies are taken above it. That rules out all such swaps at once.
//
// A node cuts the items, in order of weight, into bands, and takes a given number of copies
// from each. At the root there is one band, with a weightless filler to make up the number.
//
//	relax.go   bounds a node by a price on weight
//	node.go    fixes copies by that bound, and splits a band
//	strays.go  takes off the room that swaps cannot fill, and splits a band by residue
//	round.go   turns a node's fractional optimum into solutions
//
// The children of a node divide its solutions among them, and each has one band more, so the
// search is exact and ends. It takes the highest bound first. A node costs O(n), and there may be
// exponentially many. There are few where profit is a smooth function of weight, since each
// level halves the swap.
package branch

import (
	"container/heap"
	"context"
	"math"

	"knapipe/format"
	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/tuning"
	"knapipe/stages/method"
)

const (
	// The method joins at a work of narrowAfter for each move if the weights differ by less than one part in
	// narrowShare. Otherwise it waits for wideAfter for each run, which is five times its root.
	narrowAfter, narrowShare, wideAfter = 200, 128, 2500
	// It goes on for runPatience for each run, and for leastPatience more, whatever its gap does.
	// Smooth profits take about half of that.
	runPatience, leastPatience = 4000, 100_000
	// Where the weights are narrow, no other method copes with strays, and this one takes a node for each.
	// It then has narrowPatience times as much, which is twice what some dozens of strays take.
	narrowPatience = 5
	// Its forecast is forecastFactor times its patience, so it leads only where the other methods
	// have so much before them that a vain attempt costs little.
	forecastFactor = 4
	// The work of a node apart from its items, of an item at one price, and of an item in a plain pass.
	nodeWork, pickWork, passWork = 600, 35, 20
)

// Method returns the method.
func Method() method.Method {
	return method.Method{
		Name:  "branch",
		Doc:   "branch and bound on the number of copies above a weight",
		Start: func() method.Search { return new(search).takeTurn },
		Terms: method.Terms{Late: true, After: narrowAfter},
	}
}

// A search works on the weight axis, in the core's units.
type search struct {
	core   *core.Core
	items  []item  // the root's
	index  []int32 // of each among them, by its ID plus one
	target int64   // the least value that beats the incumbent
	open   queue
	report method.Report // of this turn
	held   int64         // bytes
	credit int64         // the work that rounding by residues may take; one table may overdraw it
	relaxation

	narrowly        bool  // the weights are nearly equal
	spent, patience int64 // the work so far, and that at which the search pauses
	gap             int64 // when it last halved
}

// A branch is a child that waits for its turn. It takes so many copies above its parent's line,
// and unless its step is 0, it stands for those with ever more, or ever fewer, as well.
type branch struct {
	parent       *node
	above, step  int64
	bound, order int64
}

func (s *search) takeTurn(ctx context.Context, turn method.Turn) method.Report {
	s.report = method.Report{}
	starting := s.core == nil
	if starting {
		s.narrowly = isNarrow(turn.Core)
	}
	// The other methods have their chance first, unless the number of copies is all but forced.
	if starting && !turn.Alone && !s.narrowly && turn.Spent < int64(len(turn.Core.Runs))*wideAfter {
		return method.Report{Pause: true, Work: int64(len(turn.Core.Runs))}
	}
	if starting {
		s.core = turn.Core.On(format.WeightAxis)
	}
	s.target = s.core.Target(turn.Gain).Value
	s.credit += turn.Allowance
	if starting {
		s.report.Work += int64(len(s.core.Runs)) * tuning.SortWork
		root := newRoot(s.core, s.core.Target(turn.Gain).Size)
		s.items = root.items
		s.explore(root)
	}
	for s.bound() >= s.target && s.report.Work < turn.Allowance && s.held <= turn.Memory && ctx.Err() == nil {
		s.follow(heap.Pop(&s.open).(branch))
	}

	// No solution that is left has more value than the first branch's bound.
	_, unit := s.core.Units()
	s.report.Lowered, s.report.Done = max(0, turn.Bound-exact.MulSat(max(0, s.bound()), unit)), s.bound() < s.target
	s.report.States, s.report.Memory = int64(len(s.open.branches)), s.held
	if s.held > turn.Memory && !s.report.Done {
		s.report.Needs = 2 * s.held // at the least, to get anywhere
	}
	s.forecast(turn)
	return s.report
}

// isNarrow reports whether all weights are nearly equal.
func isNarrow(c *core.Core) bool {
	lightest, heaviest := int64(math.MaxInt64), int64(0)
	for _, r := range c.Runs {
		_, weight := c.Effect(r.Size, r.Value)
		lightest, heaviest = min(lightest, max(weight, -weight)), max(heaviest, weight, -weight)
	}
	return heaviest-lightest < lightest/narrowShare
}

// forecast judges the search by its gap. Where the method works, that halves again and again
// within a few dozen nodes. Where it does not, the method stays out of the others' way.
func (s *search) forecast(turn method.Turn) {
	if s.patience == 0 {
		s.patience = int64(len(s.core.Runs))*runPatience + leastPatience
	}
	s.spent += s.report.Work
	if gap := exact.SubSat(s.bound(), s.target); gap < s.gap/2 || s.gap == 0 {
		s.gap, s.patience = max(gap, 1), max(s.patience, s.spent+s.spent/2)
	}
	if s.spent < s.patience || s.narrowly && s.spent < s.patience*narrowPatience {
		s.report.Forecast = s.patience * forecastFactor
	} else {
		s.report.Pause = !turn.Alone
	}
}

func (s *search) bound() int64 {
	if len(s.open.branches) == 0 {
		return math.MinInt64
	}
	return s.open.branches[0].bound
}

// follow explores a branch's first child, and queues the others.
//
// The fractional optimum is concave in the number above the line, and greatest where the parent
// has it. So on the way outward from there, each child's bound holds for all the later ones.
func (s *search) follow(b branch) {
	child := b.parent.child(b.above)
	if child == nil {
		return
	}
	waste := child.waste()
	if b.step == 0 {
		child.room -= waste
		s.explore(child)
		return
	}
	// The children of this child are queued after its siblings, to go first at an equal bound.
	siblings := branch{b.parent, b.above + b.step, b.step, b.bound, s.open.stamp()}
	var best totals
	var waits bool
	if waste > 0 {
		best, waits = s.pick(child)
	}
	var bound int64
	if waits { // its waste is its own, and may put it far behind its siblings
		bound = child.boundBy(best)
		child.room -= waste
		s.push(branch{b.parent, b.above, 0, min(b.bound, child.boundBy(best)), s.open.stamp()})
	} else {
		bound = s.explore(child)
	}
	if b.parent.priced {
		siblings.bound = min(b.bound, bound)
	}
	s.push(siblings)
}

// explore bounds a node, looks for solutions in it, and queues its children. It returns the bound.
func (s *search) explore(n *node) int64 {
	s.report.Work += nodeWork
	bound, priced := s.relax(n)
	if priced && bound >= s.target {
		s.round(n, bound)
	}
	switch {
	case bound < s.target: // which rounding may have raised
		return bound
	case priced:
		above := s.narrow(n)
		s.push(branch{n, above + 1, 1, bound, s.open.stamp()})
		s.push(branch{n, above, -1, bound, s.open.stamp()})
	default: // the totals of smaller bands may fit
		n.cutBlindly()
		s.push(branch{n, n.fewestAbove(), 1, bound, s.open.stamp()})
	}
	s.held += n.bytes()
	return bound
}

func (s *search) push(b branch) {
	if b.bound >= s.target {
		heap.Push(&s.open, b)
	}
}

// A queue is a heap by falling bound. Of equal ones the latest is first, so the search dives.
type queue struct {
	branches []branch
	stamps   int64
}

func (q *queue) stamp() int64 {
	q.stamps++
	return q.stamps
}

func (q *queue) Len() int      { return len(q.branches) }
func (q *queue) Swap(i, j int) { q.branches[i], q.branches[j] = q.branches[j], q.branches[i] }
func (q *queue) Push(b any)    { q.branches = append(q.branches, b.(branch)) }

func (q *queue) Less(i, j int) bool {
	a, b := &q.branches[i], &q.branches[j]
	return a.bound > b.bound || a.bound == b.bound && a.order > b.order
}

func (q *queue) Pop() any {
	last := q.branches[len(q.branches)-1]
	q.branches = q.branches[:len(q.branches)-1]
	return last
}

// Package bands finds the best selection that takes a given number of copies from each of some sets.
// It is the search of the method branch, and the method clusters gives it each vector of counts.
//
// Where the number of copies is forced, a solution can only swap one copy for another. The fractional
// optimum then makes part of one swap, often between a very light copy and a very heavy one. Fixing
// either copy gains nothing, for its neighbour in weight takes its place. So the search draws a line
// halfway between the two weights, and branches on how many copies are taken above it. That rules out
// all such swaps at once. A node is thus some bands of items, each with its number of copies.
//
//	relax.go   bounds a node by a price on weight
//	node.go    fixes copies by that bound, and splits a band
//	strays.go  takes off the room that swaps cannot fill, and splits a band by residue
//	round.go   turns a node's fractional optimum into solutions
//
// The children of a node divide its solutions among them, and each has one band more, so the search
// ends and misses none. What it reports fits, but may be a better selection with other counts. It takes
// the highest bound first. A node costs O(n), and there may be exponentially many. There are few where
// profit is a smooth function of weight, since each level halves the swap.
package bands

import (
	"container/heap"
	"context"
	"math"

	"knapipe/stages/internal/plain"
	"knapipe/stages/method"
)

// The work of a node apart from its items, of an item at one price, and of an item in a plain pass.
const nodeWork, pickWork, passWork = 600, 35, 20

// A Set is items by rising weight and then falling profit, and how many of their copies to take.
// It has at least as many.
type Set struct {
	Items  []plain.Item
	Copies int64
}

// A Search works on the weight axis, in a core's units. Its values are those of changes to g.
type Search struct {
	Target int64 // the least value that is wanted, which rises with each solution

	items  []plain.Item // of all the sets
	root   *node        // until it has been explored
	open   queue
	report method.Report // of this turn
	held   int64         // bytes
	credit int64         // the work that rounding by residues may take; one table may overdraw it
	relaxation
}

// A branch is a child that waits for its turn. It takes so many copies above its parent's line,
// and unless its step is 0, it stands for those with ever more, or ever fewer, as well.
type branch struct {
	parent       *node
	above, step  int64
	bound, order int64
}

// New returns the search among some sets, of which the lighter should come first.
func New(k plain.Knapsack, sets ...Set) *Search {
	root := &node{value: -k.Prefix, room: k.Capacity, price: rate{Weight: 1}}
	s := &Search{root: root}
	for _, set := range sets {
		root.bands = append(root.bands, band{len(s.items), len(s.items) + len(set.Items), set.Copies})
		s.items = append(s.items, set.Items...)
	}
	root.items = make([]item, len(s.items))
	for i, it := range s.items {
		root.items[i] = item{it.Profit, it.Weight, it.Count, i}
	}
	return s
}

// Advance searches on for a value of at least the target, for about so much work and within so many bytes.
func (s *Search) Advance(ctx context.Context, target, allowance, memory int64) method.Report {
	s.Target, s.credit, s.report = target, s.credit+allowance, method.Report{}
	if s.root != nil {
		s.explore(s.root)
		s.root = nil
	}
	for s.Bound() >= s.Target && s.report.Work < allowance && s.held <= memory && ctx.Err() == nil {
		s.follow(heap.Pop(&s.open).(branch))
	}
	s.report.Done, s.report.States, s.report.Memory = s.Bound() < s.Target, int64(s.open.Len()), s.held
	if s.held > memory && !s.report.Done {
		s.report.Needs = 2 * s.held // at the least, to get anywhere
	}
	return s.report
}

// Bound returns a value that no selection passes, of those that are left and meet the target.
func (s *Search) Bound() int64 {
	if len(s.open.branches) == 0 {
		return math.MinInt64
	}
	return s.open.branches[0].bound
}

// follow explores a branch's first child, and queues the others.
//
// The fractional optimum is concave in the number above the line, and greatest where the parent
// has it. So on the way outward from there, each child's bound holds for all the later ones.
func (s *Search) follow(b branch) {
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
func (s *Search) explore(n *node) int64 {
	s.report.Work += nodeWork
	bound, priced := s.relax(n)
	if priced && bound >= s.Target {
		s.round(n, bound)
	}
	switch {
	case bound < s.Target: // which rounding may have raised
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

func (s *Search) push(b branch) {
	if b.bound >= s.Target {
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

package tree

// Depth-first search, and the choice of the variable to split.
//
// The sums that count something come first: the number of copies, a quota, a lattice (system.go). A
// fraction there is one that no exchange of items mends, so such a split lowers the bound the most.
// Among the others it is the variable with the greatest product of its two penalties. A penalty is what
// the first pivot on that side loses (Driebeek), and so at most what the side loses.

import (
	"math"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/kernel"
	"knapipe/stages/internal/relax"
)

// What the steps of a search count as, in units of about a nanosecond.
const (
	nodeWork   = 100 // a node, apart from its tableau
	pivotWork  = 60  // a pivot, apart from its columns
	columnWork = 4   // a column, in a pass over one row
	keepWork   = 3   // an item of a limit, in propagation
)

// whole is how near to an integer a value must be to count as one.
const whole = 1e-6

// A worker searches some nodes of one system, depth first. It shares nothing with others that changes.
type worker struct {
	*system
	stack, spare []*node
	target       int64   // the least profit that is wanted
	taken        []int64 // by variable: the counts of the items that have left the current node
	found        []int64 // the best selection that it has found, or nil
	best         int64   // its profit
	work, nodes  int64
	bytes        int64
	until        int64 // the work at which its stretch ends
	pivots       int   // so far, if a stretch has ended amid the top node's relaxation, and else 0
	isStale      bool  // a range has changed that the tableau's point lay in

	prices   []price
	proposed []float64
	priceOf  []int64 // by limit: 0, except within price
	values   []exact.Int
	place    []int32 // by variable: its index in the current node, within propagate
	points   []relax.Breakpoint

	rates, ups, downs, pivotColumn []float64

	_ [64]byte // keeps two threads off one cache line
}

func (s *system) newWorker(target int64) *worker {
	variables := s.items + len(s.Limits)
	return &worker{system: s, target: target, taken: make([]int64, variables), priceOf: make([]int64, len(s.Limits)), place: make([]int32, variables)}
}

// search goes on until its stack is empty, or it has done so much work in all.
func (w *worker) search(until int64) {
	for w.until = until; len(w.stack) > 0 && w.work < until; {
		last := len(w.stack) - 1
		n := w.stack[last]
		w.nodes, w.work = w.nodes+1, w.work+nodeWork
		if w.settle(n) || w.pivots == 0 && w.split(n) {
			w.stack, w.spare = w.stack[:last], append(w.spare, n)
		}
	}
}

// settle solves and narrows a node until neither changes it, and reports whether that closes it.
func (w *worker) settle(n *node) (closed bool) {
	for w.isStale = true; w.isStale || len(n.tight) > 0; {
		if w.propagate(n) {
			return true
		}
		if w.isStale {
			if closed := w.solve(n); closed || w.pivots > 0 {
				return closed
			}
		}
		if w.isStale = false; w.mayNarrow(n) && w.price(n, w.propose(n, 1, -1, 0), narrowsItems) {
			return true
		}
	}
	w.tidy(n)
	return false
}

// split puts the more promising side of a node on the stack, and leaves it the other. If the tableau's
// point is a better selection, it adopts that instead. It reports whether the node is closed.
func (w *worker) split(n *node) (closed bool) {
	i, at, belowFirst := w.choose(n)
	if i < 0 {
		if w.try(n) {
			return false
		}
		if i, at, belowFirst = w.chooseAny(n); i < 0 {
			return w.closeFixed(n)
		}
	}
	var first *node
	if last := len(w.spare) - 1; last >= 0 {
		first, w.spare = w.spare[last], w.spare[:last]
	} else {
		first = new(node)
	}
	held := cap(first.cells)
	first.copyFrom(n)
	w.stack, w.work, w.bytes = append(w.stack, first), w.work+int64(len(first.cells)/4), w.bytes+16*int64(cap(first.cells)-held)
	below, above := first, n
	if !belowFirst {
		below, above = n, first
	}
	v, column := below.variable(i)
	above.proof, below.proof = n.proof, w.noteSplit(n, v.id, at)
	w.narrow(below, v, column, v.low, at)
	v, _ = above.variable(i)
	w.narrow(above, v, column, at+1, v.high)
	return false
}

// choose returns a variable with a fraction, its whole part, and whether the side below loses less.
// The variable is −1 if there is none.
func (w *worker) choose(n *node) (chosen int, at int64, belowFirst bool) {
	least := w.profitUnit * whole // a loss or a gap counts as at least this
	w.rates = w.rates[:0]
	for j := range n.columns {
		rate := 0.0
		if v := &n.columns[j]; v.low < v.high {
			rate = 1 / max(n.loss[j], least)
		}
		w.rates = append(w.rates, rate)
	}
	// The column that moves a row most for its loss is the one that would enter.
	w.ups, w.downs = w.ups[:0], w.downs[:0]
	for range n.stride {
		w.ups, w.downs = append(w.ups, whole), append(w.downs, -whole)
	}
	kernel.Extremes(n.cells, w.rates, w.ups, w.downs)
	chosen, best, rank, gap := -1, 0.0, int8(0), max(w.gap(n), least)
	for i := range n.rows {
		v := &n.rows[i]
		floor := math.Floor(n.value[i])
		fraction := n.value[i] - floor
		if !w.isWhole[v.id] || w.rank[v.id] < rank || !(whole < fraction && fraction < 1-whole && float64(v.low) <= floor && floor < float64(v.high)) {
			continue
		}
		w.work += int64(len(w.rates))
		below, above := fraction/-w.downs[i], (1-fraction)/w.ups[i]
		score := min(below, gap) * min(above, gap)
		if score > best || w.rank[v.id] > rank || chosen < 0 {
			chosen, at, belowFirst, best, rank = len(n.columns)+i, int64(floor), below < above, score, w.rank[v.id]
		}
	}
	return chosen, at, belowFirst
}

// chooseAny is for a node of which the floats can tell no more, as when one unit in 10¹⁵ decides. It
// halves the range of the item that could lose least, or returns −1 if all are fixed.
func (w *worker) chooseAny(n *node) (chosen int, at int64, belowFirst bool) {
	chosen, least := -1, 0.0
	for i := range len(n.columns) + len(n.rows) {
		v, column := n.variable(i)
		loss := 0.0
		if column >= 0 {
			loss = n.loss[column]
		}
		if int(v.id) < w.items && v.low < v.high && (chosen < 0 || loss < least) {
			chosen, at, belowFirst, least = i, v.low+(v.high-v.low)/2, !v.atHigh, loss
		}
	}
	return chosen, at, belowFirst
}

// closeFixed closes a node with one selection, which has failed the target or a limit.
func (w *worker) closeFixed(n *node) bool {
	for limit := range n.sums {
		if s := &n.sums[limit]; w.keep(n, int32(limit), 1, s.max-s.least) || w.keep(n, int32(limit), -1, s.most-s.min) {
			return true
		}
	}
	w.prices = w.prices[:0]
	return w.price(n, 1, narrowsNothing)
}

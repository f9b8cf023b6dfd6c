package tree

// A round is one tree, searched by several workers at once.
//
// They work in stretches of counted work, each on its own nodes and with the target that the stretch
// began with. Between stretches they share their best selection, and one that has run out takes the
// largest node that is waiting. Their number depends on the work so far, and not on the threads. So
// the course of the search is the same on any machine.

import (
	"slices"

	"knapipe/stages/internal/exact"
)

const (
	// A stretch is some dozens of microseconds at first, so that a small tree is shared early, and
	// grows with the round to a longestStretch, after which a wait for the slowest worker costs little.
	firstStretch, longestStretch, stretchShare = 10_000, 1 << 20, 128
	// There is a worker for each workerWork so far, up to mostWorkers. Each dives on its own, so that
	// many would waste work on a tree that the first dive's incumbent makes small.
	workerWork, mostWorkers = 20_000, 8
)

type round struct {
	system  *system // nil if the first prices show that nothing reaches the line
	first   *node   // without its tableau
	low     []int64 // the low end of each item of the whole program
	fixed   int64   // their profit
	isWhole bool    // the line has fixed no item

	workers     []*worker
	setUp, work int64
}

// newRound returns the round of the items that could have a profit of at least the line.
func (s *Search) newRound() *round {
	w, n, r := s.whole.newWorker(s.line), new(node), new(round)
	n.copyFrom(s.root)
	n.proof = s.Proof
	for j, each := range s.prices.Limit {
		if each != 0 {
			w.prices = append(w.prices, price{int32(j), each})
		}
	}
	narrows := narrowsAll
	if s.Proof != nil { // the checker's prices narrow only items, and its proofs are hardly longer for that
		narrows = narrowsItems
	}
	if !w.price(n, s.prices.Profit, narrows) && !w.propagate(n) {
		r.system, r.first = w.restrict(n)
		r.low, r.fixed, r.isWhole = w.taken[:w.items], n.profit, r.system.items == w.items
		if bytes := 8 * int64(r.system.items) * int64(len(r.system.Limits)); bytes > s.Memory/4 { // it takes several nodes
			s.Needs, r.system = 4*bytes, nil
		}
	}
	r.setUp, s.Work = w.work, s.Work+w.work
	return r
}

// start begins a tree that wants at least some profit.
func (r *round) start(target int64, proof *[]Step) {
	if r.workers, r.work = nil, 0; r.system == nil {
		return
	}
	w, first := r.system.newWorker(r.system.above(target-1-r.fixed)), new(node)
	if w.target > target-r.fixed {
		w.note(proof, Step{Rule: Round, Variable: -1})
	}
	first.copyFrom(r.first)
	if first.proof, r.workers = proof, []*worker{w}; !w.layTableau(first) {
		w.stack = []*node{first}
	}
}

// advance runs the workers for one stretch, and reports whether any node is left.
func (s *Search) advance(r *round) (isOpen bool) {
	busy := slices.DeleteFunc(slices.Clone(r.workers), func(w *worker) bool { return len(w.stack) == 0 })
	stretch := min(max(r.work/stretchShare, firstStretch), longestStretch)
	s.Parallel(len(busy), func(k int) { busy[k].search(stretch) })
	var bytes int64
	s.States = 0
	for _, w := range r.workers {
		if w.found != nil && r.fixed+w.best > s.Best {
			s.Best, s.Solution = r.fixed+w.best, slices.Clone(r.low)
			for i, copies := range w.found[:w.items] {
				s.Solution[w.source[i]] += copies
			}
		}
		r.work, s.Work, s.Nodes, s.States, bytes = r.work+w.work, s.Work+w.work, s.Nodes+w.nodes, s.States+int64(len(w.stack)), bytes+w.bytes
		w.work, w.nodes, w.found = 0, 0, nil
	}
	if bytes > s.Memory {
		s.Needs = exact.MulSat(bytes, 2)
	}
	for s.States > 0 && len(r.workers) < int(min(r.work/workerWork, mostWorkers)) {
		r.workers = append(r.workers, r.workers[0].newWorker(r.workers[0].target))
	}
	for _, w := range r.workers {
		if w.target = max(w.target, w.above(s.Best-r.fixed)); len(w.stack) == 0 {
			r.share(w)
		}
	}
	return s.States > 0
}

// share gives an idle worker the waiting node with the most columns.
func (r *round) share(idle *worker) {
	var from *worker
	for _, w := range r.workers {
		if len(w.stack) > 1 && (from == nil || len(w.stack[0].columns) > len(from.stack[0].columns)) {
			from = w
		}
	}
	if from != nil {
		idle.stack, from.stack = append(idle.stack, from.stack[0]), slices.Delete(from.stack, 0, 1)
		copy(idle.taken, from.taken)
	}
}

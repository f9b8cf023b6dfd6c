package halves

// The walk: a depth-first search through the settings of the moves that are in no list.
//
// It prunes as a list does, but for dominance, and each setting that is left gets a
// join. So the method is exact in any memory. The moves of least loss change fastest.

import (
	"knapipe/stages/internal/exact"
)

// A node is the setting of the moves before some depth.
type node struct {
	sum
	omitted int64 // the weight that it leaves out, saturated
	tried   int   // how many of the next move's two settings
}

type walk struct {
	moves []int32 // by falling loss
	first []bool  // by move: whether to take it at first
	path  []node  // empty once the walk has ended
}

func newWalk(moves []int32, first []bool) *walk {
	return &walk{moves, first, make([]node, 1, len(moves)+1)}
}

// taken reports how the path sets the move at a depth.
func (w *walk) taken(depth int) bool { return w.first[w.moves[depth]] == (w.path[depth].tried == 1) }

// arrived reports whether the path sets every move.
func (w *walk) arrived() bool { return len(w.path) > len(w.moves) }

func (w *walk) ended() bool { return len(w.path) == 0 }

func (w *walk) end() *node { return &w.path[len(w.path)-1] }

// back leaves the end of the path for good.
func (w *walk) back() { w.path = w.path[:len(w.path)-1] }

// advance goes on until it arrives, ends or has done so much work.
func (w *walk) advance(k *knapsack, most limits, allowance int64) (work int64) {
	for ; !w.arrived() && !w.ended() && work < allowance; work += moveWork {
		at, depth := w.end(), len(w.path)-1
		if at.tried == 2 {
			w.back()
			continue
		}
		at.tried++
		m := &k.moves[w.moves[depth]]
		step := m.adds(w.taken(depth))
		omitted := exact.AddSat(at.omitted, m.weight-step.weight)
		if step.weight <= most.weight-at.weight && step.loss <= most.loss-at.loss && omitted <= most.omitted {
			w.path = append(w.path, node{sum: at.plus(step), omitted: omitted})
		}
	}
	return work
}

// trace returns the moves whose loss the path has.
func (w *walk) trace(k *knapsack) (moves []int32) {
	for depth, i := range w.moves {
		if w.taken(depth) != k.moves[i].wanted {
			moves = append(moves, i)
		}
	}
	return moves
}

package search

// The dense frontier: the least loss at each x of a window. At one x, less loss
// is more y. Losses above the gap do not matter, so the cells saturate, and 32 bits
// often suffice. A step is one pass of a vector kernel.

import (
	"iter"
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/kernel"
)

type table[T kernel.Cell] struct {
	window[T]
	plan  *plan
	crew  crew[T]
	masks []uint64
}

func newTable[T kernel.Cell](s *sweep, lo, hi int64, states iter.Seq[state]) *table[T] {
	t := &table[T]{
		window: window[T]{perBlock: kernel.Block, blank: kernel.Fill[T]},
		plan:   s.plan,
		crew:   crew[T]{threads: s.memory.limits.Threads, share: s.tuning.threadedFrom / 2},
	}
	t.cover(lo, hi)
	for s := range states {
		t.from(s.x)[0] = T(s.loss)
	}
	return t
}

// from returns the cells from x on.
func (t *table[T]) from(x int64) []T { return t.buffer[x-t.origin<<blockShift:] }

func (t *table[T]) apply(m *move, lo, hi int64, _ *outlook, marks []mark) ([]mark, int64) {
	first, end := t.cover(lo, hi)
	cells := t.blocks(first, end)
	t.masks = slices.Grow(t.masks[:0], int(end-first))[:end-first]
	t.crew.relax(cells, t.from(first<<blockShift - m.x)[:len(cells)], int(m.x), T(m.loss), t.masks)
	for i, mask := range t.masks {
		if mask != 0 {
			marks = append(marks, mark{(first + int64(i)) << blockShift, mask})
		}
	}
	return marks, int64(len(cells))
}

func (t *table[T]) prune(o *outlook) {
	t.trim(o, func(cells []T) int64 { return int64(kernel.Least(cells)) })
}

func (t *table[T]) best(g goal, gap, slack int64) (best state, found bool) {
	lo, hi := t.span()
	lo, hi = max(lo, exact.SubSat(g.x, slack)), min(hi, g.x)
	price := t.plan.prices.a
	var bestX int64
	for ; lo <= hi; lo = lo | (kernel.Block - 1) + 1 {
		cells := t.from(lo)[:min(lo|(kernel.Block-1), hi)-lo+1]
		slackLoss := (g.x - lo) * price
		if len(cells) == kernel.Block && int64(kernel.Least(cells))+slackLoss-(kernel.Block-1)*price > gap {
			continue
		}
		for i, loss := range cells {
			if total := int64(loss) + slackLoss; total <= gap {
				if bestX, found, gap = lo+int64(i), true, total-1; t.plan.byProfit {
					gap, hi = -1, lo // the first is the best
				}
			}
			slackLoss -= price
		}
	}
	if found {
		best = t.plan.stateAt(bestX, int64(t.from(bestX)[0]))
	}
	return best, found
}

func (t *table[T]) all(gap int64) iter.Seq[state] {
	return func(yield func(state) bool) {
		// A cell is dominated unless it loses less than the last state with slack.
		price, ceiling := min(t.plan.prices.a, gap+1), gap+1
		for block := t.lo; block < t.hi; block++ {
			cells := t.blocks(block, block+1)
			if next := min(exact.AddSat(ceiling, exact.MulSat(price, kernel.Block)), gap+1); int64(kernel.Least(cells)) >= next {
				ceiling = next
				continue
			}
			for i, loss := range cells {
				if ceiling = min(ceiling+price, gap+1); int64(loss) < ceiling {
					if ceiling = int64(loss); !yield(t.plan.stateAt(block<<blockShift+int64(i), ceiling)) {
						return
					}
				}
			}
		}
	}
}

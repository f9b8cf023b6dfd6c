package dp

// The dense frontier: the least loss at each size of a window. At one size, less loss is
// more value. Losses above the gap do not matter, so the cells saturate, and 32 bits often
// suffice. A step is one pass of a vector kernel.

import (
	"iter"
	"slices"

	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/kernel"
	"knapipe/stages/internal/scratch"
)

type table[T kernel.Cell] struct {
	window[T]
	plan  *plan
	masks []uint64
}

func newTable[T kernel.Cell](p *plan, lo, hi int64, states iter.Seq[state]) *table[T] {
	t := &table[T]{window: window[T]{perBlock: kernel.Block, arena: scratch.Of(p.core), blank: kernel.Fill[T]}, plan: p}
	t.cover(lo, hi)
	for s := range states {
		t.from(s.size)[0] = T(s.loss)
	}
	return t
}

// from returns the cells from a size on.
func (t *table[T]) from(size int64) []T { return t.buffer[size-t.origin<<blockShift:] }

func (t *table[T]) apply(s step, marks []mark) ([]mark, int64) {
	first, end := t.cover(s.lo, s.hi)
	cells := t.blocks(first, end)
	t.masks = slices.Grow(t.masks[:0], int(end-first))[:end-first]
	direction := kernel.Falling // the pass works in place, so it reads each cell before writing it
	if s.size < 0 {
		direction = kernel.Rising
	}
	kernel.Relax(cells, t.from(first<<blockShift-s.size), T(s.loss), t.masks, direction)
	for i, masks := 0, t.masks; i < len(masks); i++ {
		// Most moves win in few blocks, so skip the others by fours.
		for i+4 < len(masks) && masks[i]|masks[i+1]|masks[i+2]|masks[i+3] == 0 {
			i += 4
		}
		if masks[i] != 0 {
			marks = append(marks, mark{(first + int64(i)) << blockShift, masks[i]})
		}
	}
	return marks, int64(len(cells))
}

func (t *table[T]) best(target core.Target, gap, slack int64) (state, bool) {
	lo, hi := t.span()
	lo, hi = max(lo, exact.SubSat(target.Size, slack)), min(hi, target.Size)
	price := t.plan.prices.Size
	var best int64
	found := false
	// A cell meets the target if its loss and its slack's are within the gap. Each find
	// lowers the gap, so the last is the best; on the profit axis the first is.
	for ; lo <= hi && gap >= 0; lo = lo | (kernel.Block - 1) + 1 {
		cells := t.from(lo)[:min(lo|(kernel.Block-1), hi)-lo+1]
		slackLoss := (target.Size - lo) * price
		if len(cells) == kernel.Block && int64(kernel.Least(cells))+slackLoss-(kernel.Block-1)*price > gap {
			continue
		}
		for i, loss := range cells {
			if total := int64(loss) + slackLoss; total <= gap {
				best, found, gap = lo+int64(i), true, total-1
				if t.plan.byProfit {
					gap = -1
				}
			}
			slackLoss -= price
		}
	}
	if !found {
		return state{}, false
	}
	return t.plan.stateAt(best, int64(t.from(best)[0])), true
}

func (t *table[T]) all(gap int64) iter.Seq[state] {
	return func(yield func(state) bool) {
		// A cell is dominated unless it loses less than the last state does with slack up
		// to it. That is the ceiling.
		price, ceiling := min(t.plan.prices.Size, gap+1), gap+1
		for block := t.lo; block < t.hi; block++ {
			cells := t.blocks(block, block+1)
			if next := min(exact.AddSat(ceiling, exact.MulSat(price, kernel.Block)), gap+1); int64(kernel.Least(cells)) >= next {
				ceiling = next
				continue
			}
			for i, loss := range cells {
				ceiling = min(ceiling+price, gap+1)
				if int64(loss) >= ceiling {
					continue
				}
				ceiling = int64(loss)
				if !yield(t.plan.stateAt(block<<blockShift+int64(i), ceiling)) {
					return
				}
			}
		}
	}
}

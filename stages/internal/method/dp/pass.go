package dp

// One pass over a table, shared between threads. The pass works in place, so a thread must not
// write a cell that another has yet to read. There are two ways to see to that, and both give
// the cells and masks of a single pass.

import (
	"knapipe/format/pages"
	"knapipe/stages/internal/kernel"
)

// A pass relaxes dst from src, which is the same buffer shifted by the step's size.
type pass[T kernel.Cell] struct {
	dst, src []T
	masks    []uint64
	step
}

// run relaxes the blocks from first up to end. Their sources start at src.
func (p *pass[T]) run(first, end int, src []T) {
	direction := kernel.Falling
	if p.size < 0 {
		direction = kernel.Rising
	}
	kernel.Relax(p.dst[first*kernel.Block:end*kernel.Block], src, T(p.loss), p.masks[first:], direction)
}

func (p *pass[T]) source(block int) []T { return p.src[block*kernel.Block:] }

func (t *table[T]) relax(p pass[T]) {
	blocks, shift := len(p.masks), int(max(p.size, -p.size)/kernel.Block)
	tasks := min(p.turn.Threads, blocks/t.tuned.threadedBlocks)
	switch {
	case tasks < 2:
		p.run(0, blocks, p.src)
	case shift >= 2*t.tuned.threadedBlocks:
		p.inWaves(shift, t.tuned.threadedBlocks)
	case 2*(shift+1)*tasks > blocks:
		p.run(0, blocks, p.src)
	default:
		if cells := tasks * (shift + 1) * kernel.Block; len(t.borders) < cells {
			t.borders = pages.Make[T](2 * cells)
		}
		p.inStretches(tasks, shift+1, t.borders)
	}
}

// inWaves suits a long shift. A wave of no more blocks than that reads none of its own cells, so
// it can be cut anywhere. The waves go in the order of a single pass.
func (p pass[T]) inWaves(shift, leastBlocks int) {
	blocks := len(p.masks)
	waves := (blocks + shift - 1) / shift
	for wave := range waves {
		if p.size > 0 {
			wave = waves - 1 - wave
		}
		first, length := blocks*wave/waves, blocks*(wave+1)/waves-blocks*wave/waves
		tasks := max(1, min(p.turn.Threads, length/leastBlocks))
		p.turn.Parallel(tasks, func(task int) {
			lo, hi := first+length*task/tasks, first+length*(task+1)/tasks
			p.run(lo, hi, p.source(lo))
		})
	}
}

// inStretches suits a short shift. Each thread takes one stretch. The border at one end of it reads
// cells that a neighbour writes, so it reads from a copy, and goes last.
func (p pass[T]) inStretches(tasks, border int, copies []T) {
	stretch := func(task int) (lo, hi, edge int) {
		lo, hi = len(p.masks)*task/tasks, len(p.masks)*(task+1)/tasks
		if p.size < 0 {
			return lo, hi - border, hi - border
		}
		return lo + border, hi, lo
	}
	cells := border * kernel.Block
	p.turn.Parallel(tasks, func(task int) {
		_, _, edge := stretch(task)
		copy(copies[task*cells:], p.source(edge)[:cells])
	})
	p.turn.Parallel(tasks, func(task int) {
		lo, hi, edge := stretch(task)
		p.run(lo, hi, p.source(lo))
		p.run(edge, edge+border, copies[task*cells:])
	})
}

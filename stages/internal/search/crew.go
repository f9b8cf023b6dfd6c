package search

import (
	"sync"

	"knapipe/format/pages"
	"knapipe/stages/internal/kernel"
)

// A crew shares one step over a wide table between threads. The cells and masks
// come out the same as from one thread.
type crew[T kernel.Cell] struct {
	threads int
	share   int // the fewest cells worth a thread
	borders []T
}

// relax is kernel.Relax, where dst lies shift cells above src in one buffer.
func (c *crew[T]) relax(dst, src []T, shift int, loss T, masks []uint64) {
	direction, distance := kernel.Falling, shift
	if shift < 0 {
		direction, distance = kernel.Rising, -shift
	}
	threads := min(c.threads, len(dst)/max(c.share, kernel.Block))
	if threads < 2 {
		kernel.Relax(dst, src, loss, masks, direction)
		return
	}
	// Each thread takes a stretch. The border at one end of it reads cells that a
	// neighbour writes, so it reads from a copy, and goes last.
	stretch := (len(masks) + threads - 1) / threads
	border := (distance + kernel.Block - 1) / kernel.Block
	if distance >= len(dst) {
		border = 0
	} else if 2*border > stretch {
		kernel.Relax(dst, src, loss, masks, direction)
		return
	}
	if cap(c.borders) < threads*border*kernel.Block {
		c.borders = pages.Make[T](2 * threads * border * kernel.Block)
	}
	cells := func(all []T, lo, hi int) []T { return all[lo*kernel.Block : hi*kernel.Block] }
	var jobs []func()
	for lo := 0; lo < len(masks); lo += stretch {
		hi := min(lo+stretch, len(masks))
		bodyLo, bodyHi, edgeLo, edgeHi := min(lo+border, hi), hi, lo, min(lo+border, hi)
		if shift < 0 {
			bodyLo, bodyHi, edgeLo, edgeHi = lo, max(hi-border, lo), max(hi-border, lo), hi
		}
		saved := cells(c.borders, len(jobs)*border, (len(jobs)+1)*border)
		copy(saved, cells(src, edgeLo, edgeHi))
		jobs = append(jobs, func() {
			kernel.Relax(cells(dst, bodyLo, bodyHi), cells(src, bodyLo, bodyHi), loss, masks[bodyLo:], direction)
			kernel.Relax(cells(dst, edgeLo, edgeHi), saved, loss, masks[edgeLo:], direction)
		})
	}
	var others sync.WaitGroup
	for _, job := range jobs[1:] {
		others.Go(job)
	}
	jobs[0]()
	others.Wait()
}

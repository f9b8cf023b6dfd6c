package dp

import (
	"knapipe/stages/internal/kernel"
	"knapipe/stages/internal/scratch"
)

// Block b covers the sizes from b<<blockShift on.
const blockShift = 6

// A window is a range of blocks that slides, grows and shrinks in a buffer.
type window[T any] struct {
	lo, hi   int64 // it holds the blocks from lo up to hi
	origin   int64 // the block at the start of the buffer
	buffer   []T
	perBlock int64
	arena    *scratch.Arena
	blank    func([]T) // empties blocks
}

// blocks returns the buffer's part for the blocks from lo up to hi.
func (w *window[T]) blocks(lo, hi int64) []T {
	return w.buffer[(lo-w.origin)*w.perBlock : (hi-w.origin)*w.perBlock]
}

func (w *window[T]) span() (lo, hi int64) { return w.lo << blockShift, w.hi<<blockShift - 1 }

func (w *window[T]) size() int64 { return (w.hi - w.lo) * kernel.Block }

// cover widens the window to hold the sizes from lo to hi, and returns their blocks.
// It leaves an empty block on either side, for reads that are not aligned.
func (w *window[T]) cover(lo, hi int64) (first, end int64) {
	first, end = lo>>blockShift, hi>>blockShift+1
	if w.buffer == nil {
		w.lo, w.hi, w.origin = first, first, first
	}
	lo, hi = min(w.lo, first), max(w.hi, end)
	if room := int64(len(w.buffer)) / w.perBlock; lo-1 < w.origin || hi+1 > w.origin+room {
		old, needed := w.blocks(w.lo, w.hi), hi-lo+2
		// Sliding within a buffer that is nearly full would soon be needed again.
		if room < needed+needed/4 {
			room = 2 * needed
			w.buffer = scratch.Room[T](w.arena, int(room*w.perBlock))[:room*w.perBlock]
		}
		w.origin = lo - 1 - (room-needed)/2
		copy(w.blocks(w.lo, w.hi), old)
	}
	// Whatever lay outside the window is stale.
	w.blank(w.blocks(lo-1, w.lo))
	w.blank(w.blocks(w.hi, hi+1))
	w.lo, w.hi = lo, hi
	return first, end
}

// prune drops the blocks at both ends in which even a state without loss would be dead.
func (w *window[T]) prune(c *completion) {
	lo, hi := c.span(0)
	w.lo = max(w.lo, lo>>blockShift)
	w.hi = max(w.lo, min(w.hi, hi>>blockShift+1))
}

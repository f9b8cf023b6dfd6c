package dp

// The frontier of a subset sum: while every loss is zero, a cell is one bit, and
// a step is a shift and an or.

import (
	"iter"
	"math/bits"
	"slices"

	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/kernel"
	"knapipe/stages/internal/scratch"
)

type bitset struct {
	window[uint64]
	plan *plan
}

func newBitset(p *plan, lo, hi int64, states iter.Seq[state]) *bitset {
	b := &bitset{window[uint64]{perBlock: 1, arena: scratch.Of(p.core), blank: func(words []uint64) { clear(words) }}, p}
	b.cover(lo, hi)
	for s := range states {
		b.buffer[s.size>>blockShift-b.origin] |= 1 << (s.size & (kernel.Block - 1))
	}
	return b
}

func (b *bitset) apply(s step, marks []mark) ([]mark, int64) {
	first, end := b.cover(s.lo, s.hi)
	source := first<<blockShift - s.size
	dst, src := b.blocks(first, end), b.buffer[source>>blockShift-b.origin:]
	offset := uint(source & (kernel.Block - 1))
	i, direction := 0, 1
	if s.size > 0 { // read each word before writing it
		i, direction = len(dst)-1, -1
	}
	for range dst {
		if reached := (src[i]>>offset | src[i+1]<<1<<(63-offset)) &^ dst[i]; reached != 0 {
			dst[i] |= reached
			marks = append(marks, mark{(first + int64(i)) << blockShift, reached})
		}
		i += direction
	}
	if direction < 0 {
		slices.Reverse(marks)
	}
	return marks, int64(len(dst)) * kernel.Block
}

// between yields the sizes of the states from lo to hi.
func (b *bitset) between(lo, hi int64) iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for block := max(b.lo, lo>>blockShift); block < min(b.hi, hi>>blockShift+1); block++ {
			for word := b.buffer[block-b.origin]; word != 0; word &= word - 1 {
				if size := block<<blockShift + int64(bits.TrailingZeros64(word)); lo <= size && size <= hi && !yield(size) {
					return
				}
			}
		}
	}
}

func (b *bitset) best(target core.Target, gap, slack int64) (state, bool) {
	var best int64
	found := false
	for size := range b.between(exact.SubSat(target.Size, min(slack, gap/b.plan.prices.Size)), target.Size) {
		best, found = size, true
		if b.plan.byProfit { // the least size is the most profit
			break
		}
	}
	return b.plan.stateAt(best, 0), found
}

func (b *bitset) all(int64) iter.Seq[state] {
	return func(yield func(state) bool) {
		for size := range b.between(b.span()) {
			if !yield(b.plan.stateAt(size, 0)) {
				return
			}
		}
	}
}

package maxplus

// Convolution by vector passes.
//
// The greatest sum of k of a concave sequence's differences is that of the first k. So each
// difference may be added as a 0/1 item, and equal ones in chunks of 1, 2, 4… With few chunks, a
// pass for each is much cheaper than SMAWK, and as their number is limited, the time is still linear.

import (
	"slices"
	"sync"

	"knapipe/stages/internal/kernel"
	"knapipe/stages/internal/price"
)

// mostPasses cost as much as SMAWK does.
const mostPasses = 90

// Default is the Convolution that the solver uses: SMAWK, unless vector passes are faster.
func Default(table, concave []int64, stride int) {
	b := buffers.Get().(*buffer)
	defer buffers.Put(b)
	if passes, ok := passesFor(concave); ok && b.load(table) {
		b.relax(passes, stride)
		b.store(table)
	} else {
		SMAWK(table, concave, stride)
	}
}

// small bounds the numbers that passes take, so that Inf stays far from any sum.
const small = 1 << 59

type pass struct {
	copies int
	gain   int64
}

// passesFor returns the chunks of the sequence, unless they are many or large.
func passesFor(concave []int64) (passes []pass, ok bool) {
	var total int64
	for from, to := 0, 1; to < len(concave); from, to = to, to+1 {
		gain := concave[to] - concave[from]
		for to+1 < len(concave) && concave[to+1]-concave[to] == gain {
			to++
		}
		for copies := range price.Chunks(int64(to - from)) {
			passes = append(passes, pass{int(copies), copies * gain})
		}
		total += min(max(concave[to]-concave[from], concave[from]-concave[to]), small)
		if len(passes) > mostPasses || total >= small {
			return nil, false
		}
	}
	return passes, true
}

// A buffer holds the entries of a table. They are negated, because the kernel minimises.
type buffer struct {
	cells []int64 // with a block to spare, for a pass over the end
	masks []uint64
}

var buffers = sync.Pool{New: func() any { return new(buffer) }}

// load reports whether the entries are small enough.
func (b *buffer) load(table []int64) bool {
	b.cells = slices.Grow(b.cells[:0], len(table)+kernel.Block)[:len(table)]
	var large uint64
	for i, v := range table {
		cell, offset := -v, uint64(v+small)
		if v == NegInf {
			cell, offset = kernel.Inf[int64](), 0
		}
		b.cells[i], large = cell, large|offset
	}
	return large < 2*small
}

func (b *buffer) relax(passes []pass, stride int) {
	cells := b.cells[:len(b.cells)+kernel.Block]
	b.masks = slices.Grow(b.masks[:0], len(cells)/kernel.Block)[:len(cells)/kernel.Block]
	for _, p := range passes {
		if p.copies <= (len(b.cells)-1)/stride {
			shift := p.copies * stride
			length := (len(b.cells) - shift + kernel.Block - 1) / kernel.Block * kernel.Block
			kernel.Relax(cells[shift:shift+length], cells, -p.gain, b.masks, kernel.Falling)
		}
	}
}

func (b *buffer) store(table []int64) {
	for i, cell := range b.cells {
		v := -cell
		if cell > 4*small {
			v = NegInf
		}
		table[i] = v
	}
}

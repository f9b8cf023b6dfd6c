// Package maxplus is (max,+) convolution with a concave sequence: the step with which the
// paper adds a whole weight class to a table.
package maxplus

import (
	"math"
	"slices"
	"sync"

	"knapipe/stages/internal/kernel"
	"knapipe/stages/internal/portfolio/tuning"
	"knapipe/stages/internal/price"
)

// NegInf is −∞: an entry that nothing reaches.
const NegInf = math.MinInt64

// A Convolution replaces each table[i] with the greatest table[i − k·stride] + concave[k].
// It may be called from several goroutines at once.
//
// The table may hold NegInf, and a sum that would pass it becomes NegInf. The concave
// sequence is finite and starts with 0, and its differences never rise. Two finite entries
// of one sequence differ by less than 2⁶³, no sum passes math.MaxInt64, and the table has
// fewer than 2³¹ entries.
type Convolution func(table, concave []int64, stride int)

// Default is the Convolution that the solver uses: SMAWK, unless vector passes are faster.
//
// The greatest sum of k of a concave sequence's differences is that of the first k. So each
// difference may be added as a 0/1 item, and equal ones in chunks of 1, 2, 4… With few
// chunks, a pass for each is much cheaper than SMAWK, and as their number is limited, the
// time is still linear.
func Default(table, concave []int64, stride int) {
	passes, ok := passesFor(concave, stride)
	if !ok || !byPasses(table, passes) {
		SMAWK(table, concave, stride)
	}
}

// small bounds the numbers that passes take, so that Inf stays far from any sum.
const small = 1 << 59

type pass struct {
	shift int
	gain  int64
}

// passesFor returns the chunks of the sequence, unless they are many or large.
func passesFor(concave []int64, stride int) (passes []pass, ok bool) {
	var total int64
	for from, to := 0, 1; to < len(concave); from, to = to, to+1 {
		gain := concave[to] - concave[from]
		for to+1 < len(concave) && concave[to+1]-concave[to] == gain {
			to++
		}
		for copies := range price.Chunks(int64(to - from)) {
			passes = append(passes, pass{int(copies) * stride, copies * gain})
		}
		total += min(max(concave[to]-concave[from], concave[from]-concave[to]), small)
		if len(passes) > tuning.MostPasses || total >= small {
			return nil, false
		}
	}
	return passes, true
}

type buffers struct {
	cells []int64
	masks []uint64
}

var spare = sync.Pool{New: func() any { return new(buffers) }}

// byPasses reports whether the table's numbers were small enough. The kernel minimises, so
// it works on a negated copy, with a block to spare for the last pass over the end.
func byPasses(table []int64, passes []pass) bool {
	b := spare.Get().(*buffers)
	defer spare.Put(b)
	b.cells = slices.Grow(b.cells[:0], len(table)+kernel.Block)[:len(table)+kernel.Block]
	b.masks = slices.Grow(b.masks[:0], len(b.cells)/kernel.Block)[:len(b.cells)/kernel.Block]
	cells := b.cells[:len(table)]
	var large uint64
	for i, v := range table {
		cell, offset := -v, uint64(v+small)
		if v == NegInf {
			cell, offset = kernel.Inf[int64](), 0
		}
		cells[i], large = cell, large|offset
	}
	if large >= 2*small {
		return false
	}
	for _, p := range passes {
		if p.shift < len(table) {
			length := (len(table) - p.shift + kernel.Block - 1) / kernel.Block * kernel.Block
			kernel.Relax(b.cells[p.shift:p.shift+length], b.cells, -p.gain, b.masks, kernel.Falling)
		}
	}
	for i, cell := range cells {
		v := -cell
		if cell > 4*small {
			v = NegInf
		}
		table[i] = v
	}
	return true
}

package maxplus

// Convolution by vector passes.
//
// The greatest sum of k of a concave sequence's differences is that of the first k. So each
// difference may be added as a 0/1 item, and equal ones in chunks of 1, 2, 4… With few chunks, a
// pass for each is much cheaper than SMAWK, and as their number is limited, the time is still linear.
//
// The residues modulo the stride do not meet. So a few neighbouring ones are copied into a tile that
// fits in the cache, take all the passes there, and are copied back.

import (
	"slices"
	"sync"

	"knapipe/stages/internal/kernel"
	"knapipe/stages/internal/price"
)

const (
	// mostPasses cost as much as SMAWK does.
	mostPasses = 90
	// A tile of tileCells stays in the caches. Rows narrower than leastTileWidth would each cost a miss of the page table.
	tileCells, leastTileWidth = 1 << 17, 64
)

// Default is the Convolution that the solver uses: SMAWK, unless vector passes are faster.
func Default(table, concave []int64, stride int) {
	passes, ok := passesFor(concave)
	if !ok {
		SMAWK(table, concave, stride)
		return
	}
	t := spare.Get().(*tile)
	defer spare.Put(t)
	residues, width := min(stride, len(table)), max(tileCells/(len(table)/stride+1), leastTileWidth)
	for first := 0; first < residues; first += width {
		end := min(first+width, residues)
		if t.load(table[first:], stride, end-first) {
			t.relax(passes)
			t.store(table[first:], stride)
		} else {
			smawk(table, concave, stride, first, end)
		}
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

// A tile holds the first entries of each stride of a table, row after row. They are negated,
// because the kernel minimises.
type tile struct {
	cells []int64 // with a block to spare, for a pass over the end
	masks []uint64
	width int
}

var spare = sync.Pool{New: func() any { return new(tile) }}

// load reports whether the entries are small enough.
func (t *tile) load(table []int64, stride, width int) bool {
	size := len(table)/stride*width + min(len(table)%stride, width)
	t.cells, t.width = slices.Grow(t.cells[:0], size+kernel.Block)[:size], width
	var large uint64
	for from, to := 0, 0; to < size; from, to = from+stride, to+width {
		row := t.cells[to:min(to+width, size)]
		for i, v := range table[from:][:len(row)] {
			cell, offset := -v, uint64(v+small)
			if v == NegInf {
				cell, offset = kernel.Inf[int64](), 0
			}
			row[i], large = cell, large|offset
		}
	}
	return large < 2*small
}

func (t *tile) relax(passes []pass) {
	cells := t.cells[:len(t.cells)+kernel.Block]
	t.masks = slices.Grow(t.masks[:0], len(cells)/kernel.Block)[:len(cells)/kernel.Block]
	for _, p := range passes {
		if shift := p.copies * t.width; shift < len(t.cells) {
			length := (len(t.cells) - shift + kernel.Block - 1) / kernel.Block * kernel.Block
			kernel.Relax(cells[shift:shift+length], cells, -p.gain, t.masks, kernel.Falling)
		}
	}
}

func (t *tile) store(table []int64, stride int) {
	for from, to := 0, 0; from < len(t.cells); from, to = from+t.width, to+stride {
		cells := t.cells[from:min(from+t.width, len(t.cells))]
		row := table[to:][:len(cells)]
		for i, cell := range cells {
			v := -cell
			if cell > 4*small {
				v = NegInf
			}
			row[i] = v
		}
	}
}

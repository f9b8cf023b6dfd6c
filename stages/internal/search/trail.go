package search

import (
	"slices"
	"sort"

	"knapipe/format/pages"
)

// A mark says that a move won at from+i, for each bit i of its mask.
type mark struct {
	from int64
	mask uint64
}

// addMark notes an x beyond those that the marks hold.
func addMark(marks []mark, x int64) []mark {
	if n := len(marks); n > 0 && uint64(x-marks[n-1].from) < 64 {
		marks[n-1].mask |= 1 << uint(x-marks[n-1].from)
		return marks
	}
	return append(marks, mark{x, 1})
}

// A footprint is what one step decided. A single move leaves marks, and a class
// of moves leaves the number that each cell took.
type footprint struct {
	first int // the step's first move
	marks []mark
	from  int64
	taken []int32
}

// movesAt returns how many of the step's moves the state at x has made.
func (f *footprint) movesAt(x int64) int {
	if f.taken != nil {
		if i := x - f.from; 0 <= i && i < int64(len(f.taken)) {
			return int(f.taken[i])
		}
		return 0
	}
	i := sort.Search(len(f.marks), func(i int) bool { return f.marks[i].from > x })
	if i == 0 {
		return 0
	}
	return int(f.marks[i-1].mask >> uint64(x-f.marks[i-1].from) & 1)
}

func (f *footprint) bytes() int64 { return int64(64 + 16*len(f.marks) + 4*len(f.taken)) }

// A trail is the footprints of a sweep, or the latest of them.
type trail struct {
	footprints []footprint
	known      int // nothing is known of the moves before this one
	bytes      int64
	arena      []mark
}

// add keeps a copy of the footprint's marks.
func (t *trail) add(f footprint) {
	if len(f.marks) > cap(t.arena)-len(t.arena) {
		const smallest, largest = 1 << 8, 1 << 18
		t.arena = pages.Make[mark](max(len(f.marks), min(max(int(t.bytes/16), smallest), largest)))[:0]
	}
	t.arena = append(t.arena, f.marks...)
	f.marks = t.arena[len(t.arena)-len(f.marks):]
	if n := len(t.footprints); n == cap(t.footprints) {
		t.footprints = append(pages.Make[footprint](4*n + 16)[:0], t.footprints...)
	}
	t.footprints = append(t.footprints, f)
	t.bytes += f.bytes()
}

// forget drops the oldest footprints until at most so many bytes are left. It
// keeps the newest, so that every recovery gets somewhere.
func (t *trail) forget(bytes int64) {
	old := 0
	for ; t.bytes > bytes && old < len(t.footprints)-1; old++ {
		t.bytes -= t.footprints[old].bytes()
		t.known = t.footprints[old+1].first
	}
	t.footprints = slices.Delete(t.footprints, 0, old)
}

// trace yields the moves of the state that was at x when the trail had so many
// footprints, as far back as they are known.
func (t *trail) trace(moves []move, x int64, footprints int, yield func(*move)) {
	for _, f := range slices.Backward(t.footprints[:footprints]) {
		for k := range f.movesAt(x) {
			yield(&moves[f.first+k])
			x -= moves[f.first+k].x
		}
	}
}

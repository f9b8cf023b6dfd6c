package few

// The table for j copies holds the weight of each selection of j among the first copies of the line,
// with the earliest place by which it is reached. Weights are cut to whole buckets as wide as the slack,
// and hashed. So the table may allow too much, and the walk then goes down a level and finds nothing. For the
// same reason it needs no traceback.

import (
	"context"
	"math/bits"
	"sort"

	"knapipe/format/pages"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/tuning"
)

const (
	// The work of an entry, and of a look into a table of over cachedSlots, which misses the cache.
	entryWork, missWork, cachedSlots = 10, 40, 1 << 17
	// A table has at most mostSums sums, which take 512 MB, of at most mostSummed copies: with more
	// it would reach few places further.
	mostSums, mostSummed = 1 << 25, 12
)

// A slot holds the low bits of a bucket's hash, and below them the limit from which the bucket is reached.
const (
	limitBits  = 24
	mostCopies = 1 << limitBits
)

type sums struct {
	slots      []uint64 // 0 is empty
	shift      int      // log₂ of a bucket's width
	limit      int      // it holds the selections before this place
	due        int64    // the work of the walk from which it may be made anew
	lookupWork int64
}

// find returns the slot of a bucket, or the empty one that it would get, and its mark.
func (t *sums) find(bucket int64) (slot *uint64, mark uint64) {
	const golden = 0x9e3779b97f4a7c15
	hash := uint64(bucket) * golden
	hash = (hash ^ hash>>32) * golden // sums of round weights are too regular for one product
	i, _ := bits.Mul64(hash, uint64(len(t.slots)))
	for mark = hash << limitBits; t.slots[i] != 0 && t.slots[i]^mark >= mostCopies; {
		if i++; i == uint64(len(t.slots)) {
			i = 0
		}
	}
	return &t.slots[i], mark
}

// has reports whether some selection before the limit may weigh from least to most.
func (t *sums) has(least, most int64, limit int) bool {
	for bucket := most >> t.shift; bucket >= least>>t.shift; bucket-- {
		if slot, _ := t.find(bucket); *slot != 0 && int(*slot%mostCopies) <= limit {
			return true
		}
	}
	return false
}

// isCoarse reports whether the slack has shrunk so far that most of what the table allows is false.
func (t *sums) isCoarse(slack int64) bool { return t.shift > bits.Len64(uint64(slack))+1 }

// makeSums makes the table for so many copies anew, as large as the walk has paid for, if that reaches the limit.
func (s *search) makeSums(ctx context.Context, copies, limit int) {
	most := float64(min(s.walked/entryWork, mostSums))
	if s.choices(limit, copies) > most {
		return
	}
	limit += sort.Search(len(s.item)-limit, func(i int) bool { return s.choices(limit+i+1, copies) > most })
	slots, old := 2*int64(s.choices(limit, copies))+2, &s.sums[copies]
	old.due = 2 * s.walked
	if limit <= old.limit && !old.isCoarse(s.slack) || !s.affords(8*slots) {
		return
	}
	t := sums{slots: pages.Make[uint64](int(slots)), shift: bits.Len64(uint64(s.slack)), limit: limit, due: old.due, lookupWork: tuning.LookupWork}
	if slots > cachedSlots {
		t.lookupWork = missWork
	}
	// They are the lightest j of the k copies, and so weigh at most j/k of the capacity.
	heaviest := exact.Mul(s.Capacity, int64(copies)).Div(exact.Of(s.k))
	var entries int64
	var add func(top, from, end, left int, weight int64)
	add = func(top, from, end, left int, weight int64) {
		for place := from; place < end && s.weight[place] <= heaviest-weight; place++ {
			place, entries = s.last(place, end), entries+1
			if left > 1 {
				add(top, left-2, place, left-1, weight+s.weight[place])
			} else if slot, mark := t.find((weight + s.weight[place]) >> t.shift); *slot == 0 {
				*slot = mark | uint64(top+1)
			}
		}
	}
	for top := copies - 1; top < limit; top++ {
		if ctx.Err() != nil {
			return
		}
		if top < copies || s.item[top-copies] != s.item[top] { // or it adds nothing to the last top
			add(top, top, top+1, copies, 0)
		}
	}
	*old = t
	s.report.Work, s.report.Cells = s.report.Work+entries*t.lookupWork+8*slots/tuning.BytesPerWork, s.report.Cells+entries
}

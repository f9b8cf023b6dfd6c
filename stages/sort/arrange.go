package sort

// Where many items tie with the break item, as all do in subset sum, their order
// decides the prefix solution. After a lift, the usual order by falling weight is
// the worst: the prefix solution falls short of k copies, or leaves much room, and
// any better solution is far from it. So the tied items are arranged to give it k
// copies that fill the capacity as nearly as a quick search can. An exact fill
// meets the fractional bound, and leaves nothing to search.
//
// Any order of tied items is a sorted one, so nothing here needs a proof. It
// costs a sort of the tied items and a few passes over them.

import (
	"cmp"
	"slices"
	"sort"

	"knapipe/format"
	"knapipe/stages/internal/exact"
)

// mostSwaps ends the search for a fill. Each swap is the best of all pairs, and
// leaves a small fraction of the room, so a few do all that pairs can.
const mostSwaps = 16

// A tiedItem is a sorted item that ties with the break item.
type tiedItem struct {
	entry
	index int   // before it is arranged
	taken int64 // by the new prefix solution, which takes only one item in part
}

// arrangeTies reorders the items that tie with the break item, so that the prefix
// solution has so many copies if it can. It keeps itemOf pointing at them.
func arrangeTies(sorted *format.Sorted, itemOf []int32, copies int64) {
	from, to := tiedRange(sorted)
	if to-from < 2 {
		return
	}
	room := sorted.Capacity
	for i := range from {
		copies, room = copies-sorted.Count[i], room-sorted.Count[i]*sorted.Weight[i]
	}
	tied := make([]tiedItem, 0, to-from) // by rising weight
	for i := to - 1; i >= from; i-- {
		tied = append(tied, tiedItem{entry: entry{sorted.Profit[i], sorted.Weight[i], sorted.Count[i]}, index: i})
	}
	room, ok := takeWindow(tied, copies, room)
	if !ok {
		return
	}
	swapToFill(tied, room)
	// Whole items come first, then the one in part, then those left out. Within
	// each side the weights are scattered, for a search that starts at the break
	// reaches more sums with unlike ones.
	slices.SortFunc(tied, func(a, b tiedItem) int { return cmp.Or(a.side()-b.side(), cmp.Compare(a.scatter(), b.scatter())) })
	moved := make([]int32, len(tied))
	for i, item := range tied {
		sorted.Profit[from+i], sorted.Weight[from+i], sorted.Count[from+i] = item.profit, item.weight, item.count
		moved[item.index-from] = int32(from + i)
	}
	for row, item := range itemOf {
		if from <= int(item) && int(item) < to {
			itemOf[row] = moved[int(item)-from]
		}
	}
	sorted.Taken = 0
	markPrefix(sorted)
}

func (t tiedItem) side() int {
	switch t.taken {
	case t.count:
		return 0
	case 0:
		return 2
	}
	return 1
}

// scatter is Fibonacci hashing, which sends neighbours far apart.
func (t tiedItem) scatter() uint64 { return uint64(t.index) * 0x9e3779b97f4a7c15 }

// tiedRange returns the items that tie with the last one of the fractional optimum.
func tiedRange(sorted *format.Sorted) (from, to int) {
	if sorted.Break == sorted.Len() {
		return 0, 0
	}
	at := func(i int) ratio { return ratio{sorted.Profit[i], sorted.Weight[i]} }
	from, to = sorted.Break, sorted.Break
	for from > 0 && at(from-1).compare(at(to)) == 0 {
		from--
	}
	for to < sorted.Len() && at(to).compare(at(from)) == 0 {
		to++
	}
	return from, to
}

// takeWindow lines the copies up by weight, and takes the heaviest run of so many
// neighbours that fits and has at most one item in part. It returns the room left.
func takeWindow(tied []tiedItem, copies, room int64) (left int64, ok bool) {
	ends := make([]int64, len(tied)+1) // ends[i] copies come before item i
	for i, item := range tied {
		ends[i+1] = addCounts(ends[i], item.count)
	}
	all := ends[len(tied)]
	if copies <= 0 || copies > all || saturated(all) {
		return 0, false
	}
	take := func(start int64) (left exact.Int) {
		left = exact.Of(room)
		for i := range tied {
			tied[i].taken = max(0, min(ends[i+1], start+copies)-max(ends[i], start))
			left = left.Sub(exact.Mul(tied[i].weight, tied[i].taken))
		}
		return left
	}
	// A window that starts or ends between two items has one item in part.
	start := int64(-1)
	for _, offset := range []int64{0, copies} {
		fitting := sort.Search(len(ends), func(i int) bool {
			return ends[i] >= offset && (ends[i]-offset > all-copies || take(ends[i]-offset).Negative())
		})
		if fitting > 0 {
			start = max(start, ends[fitting-1]-offset)
		}
	}
	if start < 0 {
		return 0, false
	}
	return take(start).Clamp(), true
}

// swapToFill swaps whole items for heavier ones with as many copies, each time
// the pair that leaves the least room.
func swapToFill(tied []tiedItem, room int64) {
	slices.SortStableFunc(tied, func(a, b tiedItem) int { return cmp.Compare(a.count, b.count) })
	for swaps := 0; swaps < mostSwaps && room > 0; swaps++ {
		var in, out *tiedItem
		var best int64
		lightest := 0 // the first taken item that the current one could replace
		for i := range tied {
			item := &tied[i]
			if item.taken != 0 {
				continue
			}
			for lightest < i && (tied[lightest].count != item.count || tied[lightest].taken != item.count ||
				(item.weight-tied[lightest].weight)*item.count > room) {
				lightest++
			}
			if gain := (item.weight - tied[lightest].weight) * item.count; gain > best {
				in, out, best = item, &tied[lightest], gain
			}
		}
		if best == 0 {
			return
		}
		in.taken, out.taken, room = in.count, 0, room-best
	}
}

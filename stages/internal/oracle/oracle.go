// Package oracle is for the tests of the stages. It draws small instances that
// are rich in ties, and finds their x* by a plain table.
package oracle

import (
	"cmp"
	"slices"

	"pgregory.net/rapid"
)

// An Instance is in sorted order, and all the copies of any one item fit.
type Instance struct {
	Profit, Weight, Count []int64
	Capacity              int64
}

// Draw returns an instance with up to so many items. Its weights are small and
// often equal, and its profits follow them more or less closely.
func Draw(t *rapid.T, items int) (in Instance) {
	type item struct{ profit, weight, count int64 }
	top := rapid.SampledFrom([]int64{2, 4, 9, 30}).Draw(t, "top")
	slope, bonus := rapid.Int64Range(0, 3).Draw(t, "slope"), rapid.Int64Range(-3, 6).Draw(t, "bonus")
	noise := rapid.SampledFrom([]int64{0, 1, 4, 20}).Draw(t, "noise")
	step := rapid.SampledFrom([]int64{1, 1, 3}).Draw(t, "step")
	copies := rapid.SampledFrom([]int64{1, 3, 14}).Draw(t, "copies")
	drawn := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) item {
		w := rapid.Int64Range(1, top).Draw(t, "weight")
		p := step * max(1, slope*w+bonus+rapid.Int64Range(0, noise).Draw(t, "noise"))
		return item{p, w, rapid.Int64Range(1, copies).Draw(t, "count")}
	}), rapid.IntRange(1, items).Draw(t, "fewest"), items).Draw(t, "items")
	slices.SortFunc(drawn, func(a, b item) int {
		return cmp.Or(cmp.Compare(b.profit*a.weight, a.profit*b.weight), cmp.Compare(b.weight, a.weight))
	})
	drawn = slices.CompactFunc(drawn, func(a, b item) bool { return a.profit == b.profit && a.weight == b.weight })
	var total int64
	for _, it := range drawn {
		total += it.weight * it.count
	}
	in.Capacity = top + total*rapid.Int64Range(0, 100).Draw(t, "percent")/100
	for _, it := range drawn {
		in.Profit, in.Weight = append(in.Profit, it.profit), append(in.Weight, it.weight)
		in.Count = append(in.Count, min(it.count, in.Capacity/it.weight))
	}
	return in
}

// Prefix returns the break item of g, and how many of its copies g takes.
func (in Instance) Prefix() (breakItem int, taken int64) {
	room := in.Capacity
	for i, w := range in.Weight {
		if w*in.Count[i] > room {
			return i, room / w
		}
		room -= w * in.Count[i]
	}
	return len(in.Weight), 0
}

// Greatest returns the counts of x*, the lexicographically greatest optimum, and
// its profit.
func (in Instance) Greatest() (counts []int64, profit int64) {
	// best[i][c] is the optimum of the items from i on, within c.
	best := make([][]int64, len(in.Weight)+1)
	best[len(in.Weight)] = make([]int64, in.Capacity+1)
	for i, w := range slices.Backward(in.Weight) {
		best[i] = slices.Clone(best[i+1])
		for range in.Count[i] {
			for c := in.Capacity; c >= w; c-- {
				best[i][c] = max(best[i][c], best[i][c-w]+in.Profit[i])
			}
		}
	}
	room := in.Capacity
	for i, w := range in.Weight {
		count := min(in.Count[i], room/w)
		for count*in.Profit[i]+best[i+1][room-count*w] < best[i][room] {
			count--
		}
		counts, room = append(counts, count), room-count*w
	}
	return counts, best[0][in.Capacity]
}

// Package samples draws small instances for the tests of the stages. They are rich in ties.
package samples

import (
	"cmp"
	"context"
	"slices"

	"pgregory.net/rapid"

	"knapipe/format"
	"knapipe/stages/oracle"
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

func (in Instance) problem() (p *oracle.Problem, prefix []int64, breakItem int) {
	return oracle.Knapsack(format.Items{Profit: in.Profit, Weight: in.Weight, Count: in.Count}, in.Capacity)
}

// Prefix returns the break item of g, and how many of its copies g takes.
func (in Instance) Prefix() (breakItem int, taken int64) {
	_, prefix, breakItem := in.problem()
	return breakItem, append(prefix, 0)[breakItem]
}

// Greatest returns the counts of x*, the lexicographically greatest optimum, and its profit.
func (in Instance) Greatest() (counts []int64, profit int64) {
	p, _, _ := in.problem()
	best, err := p.Best(context.Background(), oracle.Query{})
	if err != nil {
		panic(err) // the instance is small
	}
	return best.Count, best.Profit
}

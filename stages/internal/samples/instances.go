package samples

import (
	"flag"
	"math/rand/v2"
	"testing"

	"knapipe/format"
)

var more = flag.Int("instances", 0, "how many instances each test of a piece draws")

// Instances draws so many, or a tenth of them in a short run. The flag -instances overrides both.
func Instances(count int, draw func(*rand.Rand) *format.Instance) (instances []*format.Instance) {
	if testing.Short() {
		count /= 10
	}
	if *more > 0 {
		count = *more
	}
	random := rand.New(rand.NewPCG(1, uint64(count)))
	for range count {
		instances = append(instances, draw(random))
	}
	return instances
}

// profits draw the profit of a weight of at most top.
var profits = []func(r *rand.Rand, w, top int64) int64{
	func(r *rand.Rand, _, top int64) int64 { return 1 + r.Int64N(top) },
	func(r *rand.Rand, w, _ int64) int64 { return max(1, w+r.Int64N(5)-2) },
	func(_ *rand.Rand, w, _ int64) int64 { return w },
	func(_ *rand.Rand, w, top int64) int64 { return w + top/4 + 1 },
	func(_ *rand.Rand, w, top int64) int64 { return max(1, w-top/4) },
	func(r *rand.Rand, w, top int64) int64 { return 50*(w+top/4+1) + r.Int64N(20) },
	func(r *rand.Rand, w, top int64) int64 { return w*w + r.Int64N(top) },
	func(_ *rand.Rand, w, _ int64) int64 { return (w + 2) / 3 * 3 },
	func(r *rand.Rand, w, _ int64) int64 { return 100*w + r.Int64N(4) - min(w%4, 1)*(30+r.Int64N(40)) },
	func(r *rand.Rand, w, _ int64) int64 { return w<<30 + r.Int64N(1<<31) }, // a table needs 64 bits
	func(r *rand.Rand, w, _ int64) int64 { return w<<46 + r.Int64N(1<<46) }, // the gap passes them
}

// Correlated draws up to 22 items that bounds say little about, with weights of up to 300. Their
// tables span several blocks.
func Correlated(r *rand.Rand) *format.Instance {
	top, profit := []int64{3, 8, 20, 60, 300}[r.IntN(5)], profits[r.IntN(len(profits))]
	copies, divisor := []int64{1, 1, 3, 9}[r.IntN(4)], []int64{1, 1, 4}[r.IntN(3)]
	in := new(format.Instance)
	for range 1 + r.IntN(22) {
		w, count := 1+r.Int64N(top), 1+r.Int64N(copies)
		if r.IntN(5) > 0 {
			w = (w + divisor - 1) / divisor * divisor
		}
		in.Profit, in.Weight, in.Count = append(in.Profit, profit(r, w, top)), append(in.Weight, w), append(in.Count, count)
		in.Capacity += w * count
	}
	in.Capacity = r.Int64N(in.Capacity)
	return in
}

// Huge draws up to 10 items whose totals almost fill 63 bits, so that losses must be scaled.
func Huge(r *rand.Rand) *format.Instance {
	items, kind := 2+r.Int64N(9), r.IntN(3)
	top := (1<<63 - 1) / items >> r.IntN(6)
	in := new(format.Instance)
	for range items {
		w := 1 + r.Int64N(top)>>r.IntN(4)
		p := 1 + []int64{w/2 + r.Int64N(3), w/2 + top/16, w/4 + r.Int64N(w/2+1)}[kind]
		in.Profit, in.Weight, in.Count, in.Capacity = append(in.Profit, p), append(in.Weight, w), append(in.Count, 1), in.Capacity+w
	}
	in.Capacity = r.Int64N(in.Capacity)
	return in
}

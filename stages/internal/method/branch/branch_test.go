package branch_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"knapipe/format"
	"knapipe/stages/core"
	"knapipe/stages/internal/method/branch"
	"knapipe/stages/method"
	"knapipe/stages/piecetest"
)

var instances = flag.Int("instances", 1500, "how many instances of each kind to hold against the oracle")

func TestAgainstTheOracle(t *testing.T) {
	if err := piecetest.Method(branch.Method()); err != nil {
		t.Fatal(err)
	}
}

// The weights lie in a narrow band, as under a limit on the number of items. Profits follow a
// curve, or one of two lines, which gives many tied copies and so rounding by residues.
func TestForcedNumbersAgainstTheOracle(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for done := 0; done < *instances; done += 100 {
		var batch []*format.Instance
		for range 100 {
			in, shape, step, lift := new(format.Instance), r.IntN(3), 2+r.Int64N(4), 10*r.Int64N(4)
			for range 2 + r.IntN(10) {
				x, count := r.Int64N(12), 1+r.Int64N(2)
				profit := []int64{x*x + r.Int64N(4), x*(24-x) + r.Int64N(3), 0}[shape]
				if shape == 2 {
					x, count = step*r.Int64N(4), 1+r.Int64N(24)
					stray := r.Int64N(step) * r.Int64N(2)
					x, profit = x+stray, 9*x+8*stray
				}
				in.Profit, in.Weight = append(in.Profit, profit+12*lift+1), append(in.Weight, x+lift+1)
				in.Count, in.Capacity = append(in.Count, count), in.Capacity+r.Int64N(count*(x+lift+1))
			}
			batch = append(batch, in)
		}
		if err := piecetest.Method(branch.Method(), batch...); err != nil {
			t.Fatal(err)
		}
	}
}

// Enough items lie in two residue classes for a band to be split between them.
func TestStraysAgainstTheOracle(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	var batch []*format.Instance
	for range *instances {
		in, divisor, noise := new(format.Instance), 3+r.Int64N(5), 1+r.Int64N(100)
		for range 18 {
			weight := divisor*(1+r.Int64N(12)) + r.Int64N(5)/4
			in.Profit, in.Weight = append(in.Profit, 100*weight+r.Int64N(noise)), append(in.Weight, weight)
			in.Capacity += r.Int64N(weight)
		}
		batch = append(batch, in)
	}
	if err := piecetest.Method(branch.Method(), batch...); err != nil {
		t.Fatal(err)
	}
}

// solve returns the gain that the method proves within so much work, or −1.
func solve(t *testing.T, c *core.Core, work int64) int64 {
	t.Helper()
	report := branch.Method().Start()(t.Context(), method.Turn{Core: c, Bound: math.MaxInt64, Allowance: work, Memory: 1 << 30, Alone: true})
	gain, _, err := c.Check(report.Changes)
	if err != nil {
		t.Fatal(err)
	}
	if !report.Done {
		return -1
	}
	return gain
}

// prefixCore returns the core of single copies in falling ratio, and the prefix solution's profit.
func prefixCore(items format.Items, room int64) (_ *core.Core, profit int64) {
	breakAt := 0
	for ; breakAt < items.Len() && items.Weight[breakAt] <= room; breakAt++ {
		room, profit = room-items.Weight[breakAt], profit+items.Profit[breakAt]
	}
	items.Count = slices.Repeat([]int64{1}, items.Len())
	return core.New(nil, items, breakAt, room, format.WeightAxis), profit
}

// Any three of the heavy items pass 63 bits together, and the light ones let as many be picked.
func TestTotalsPast63Bits(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		var items format.Items
		for i := range 9 {
			weight := []int64{1e17, 32e17}[r.IntN(2)] + r.Int64N(1e18)
			items.Profit, items.Weight = append(items.Profit, weight/100*int64(100-i)), append(items.Weight, weight)
		}
		capacity, want := 5e18+r.Int64N(3e18), int64(0)
		var try func(i int, room, profit int64)
		try = func(i int, room, profit int64) {
			for want = max(want, profit); i < items.Len(); i++ {
				if items.Weight[i] <= room {
					try(i+1, room-items.Weight[i], profit+items.Profit[i])
				}
			}
		}
		try(0, capacity, 0)
		c, prefix := prefixCore(items, capacity)
		if got := prefix + solve(t, c, 1e9); got != want {
			t.Fatalf("%+v in %d: got %d, want %d", items, capacity, got, want)
		}
	}
}

// With the profit w², lifted, 300 copies are best taken from the two ends, and one between them
// uses the room that is left.
func TestSmoothProfitsTakeFewNodes(t *testing.T) {
	const n, lift, k, capacity = 1000, 1 << 20, 300, 150_123
	weights := make([]int64, n)
	for i := range weights {
		weights[i] = int64(i)
	}
	ratio := func(w int64) float64 { return float64(w*w+n*lift) / float64(w+lift) }
	slices.SortFunc(weights, func(a, b int64) int { return int(math.Copysign(1, ratio(b)-ratio(a))) })
	var items format.Items
	for _, w := range weights {
		items.Profit, items.Weight = append(items.Profit, w*w+n*lift), append(items.Weight, w+lift)
	}
	c, _ := prefixCore(items, k*lift+capacity)
	if solve(t, c, 5e6) < 0 {
		t.Error("there is no proof")
	}
}

package combine_test

import (
	"testing"

	"knapipe/format"
	"knapipe/stages/combine"
	"knapipe/stages/internal/samples"
	"knapipe/stages/method"

	"pgregory.net/rapid"
)

// drawRuns returns an instance with nothing fixed, whose items are cut into runs at random. Its
// weights may share a divisor, which a core divides out.
func drawRuns(t *rapid.T) format.Reduced {
	in, unit := samples.Draw(t, 12), rapid.Int64Range(1, 3).Draw(t, "unit")
	axis := rapid.SampledFrom([]format.Axis{format.WeightAxis, format.ProfitAxis}).Draw(t, "axis")
	r := format.Reduced{Capacity: in.Capacity*unit + unit - 1, Axis: axis}
	add := func(item int, count int64) {
		first := rapid.Int64Range(0, count).Draw(t, "cut")
		for _, copies := range []int64{first, count - first} {
			if copies > 0 {
				r.Item, r.Count = append(r.Item, int64(item)), append(r.Count, copies)
				r.Profit, r.Weight = append(r.Profit, in.Profit[item]), append(r.Weight, in.Weight[item]*unit)
			}
		}
	}
	breakItem, taken := in.Prefix()
	for item, count := range in.Count[:breakItem] {
		add(item, count)
	}
	add(breakItem, taken)
	r.Break = r.Len()
	for item := breakItem; item < len(in.Count); item, taken = item+1, 0 {
		add(item, in.Count[item]-taken)
	}
	return r
}

// drawTightParts deals the runs into parts in any order, and gives each the least Δ that is true.
func drawTightParts(t *rapid.T, r format.Reduced, greatest []int64) *format.Partitioned {
	runs := make([]int64, r.Len())
	for run := range runs {
		runs[run] = int64(run)
	}
	p := &format.Partitioned{Reduced: r}
	for _, run := range rapid.Permutation(runs).Draw(t, "order") {
		k := rapid.IntRange(0, min(len(p.Parts), 3)).Draw(t, "part")
		if k == len(p.Parts) {
			p.Parts = append(p.Parts, format.Part{})
		}
		changed := greatest[run]
		if int(run) < r.Break {
			changed = r.Count[run] - changed
		}
		p.Parts[k].Runs = append(p.Parts[k].Runs, run)
		p.Parts[k].Delta += changed * r.Sizes(r.Axis)[run]
	}
	return p
}

func TestTheLeastTrueDeltasKeepTheOptimum(t *testing.T) {
	samples.Check(t, 2000, func(rt *rapid.T) {
		r := drawRuns(rt)
		greatest, optimum := samples.Instance{Profit: r.Profit, Weight: r.Weight, Count: r.Count, Capacity: r.Capacity}.Greatest()
		p := drawTightParts(rt, r, greatest)
		for _, options := range []combine.Options{{}, {Paper: true}, {Methods: method.Set{}.Only("dp-size")}} {
			s, err := combine.Run(t.Context(), p, options)
			if err != nil || s.Status != format.Optimal || s.Solution.Profit != optimum {
				rt.Fatalf("%+v with %+v: got %+v, %v; want %d", p, options, s, err, optimum)
			}
		}
	})
}

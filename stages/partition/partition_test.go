package partition

import (
	"maps"
	"math"
	"math/bits"
	"slices"
	"testing"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/samples"

	"pgregory.net/rapid"
)

// drawReduced returns an instance with nothing fixed. Often its incumbent is one
// below the optimum, where the loss bound is at its tightest.
func drawReduced(t *rapid.T) *format.Reduced {
	in := samples.Draw(t, 16)
	r := &format.Reduced{Capacity: in.Capacity, Axis: rapid.SampledFrom([]format.Axis{format.WeightAxis, format.ProfitAxis}).Draw(t, "axis")}
	add := func(item int, count int64) {
		if count > 0 {
			r.Item, r.Count = append(r.Item, int64(item)), append(r.Count, count)
			r.Profit, r.Weight = append(r.Profit, in.Profit[item]), append(r.Weight, in.Weight[item])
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
	_, optimum := in.Greatest()
	r.Incumbent.Profit = max(0, optimum-rapid.SampledFrom([]int64{1, 1, 2, 100}).Draw(t, "shortfall"))
	return r
}

func copiesByItem(r *format.Reduced) map[int64]int64 {
	copies := map[int64]int64{}
	for run, item := range r.Item {
		copies[item] += r.Count[run]
	}
	return copies
}

func TestEveryBoundHoldsForTheGreatestOptimum(t *testing.T) {
	tight := map[string]bool{}
	samples.Check(t, 8000, func(rt *rapid.T) {
		r := drawReduced(rt)
		options := Options{Paper: rapid.Bool().Draw(rt, "paper"), Strategy: rapid.SampledFrom(Strategies()).Draw(rt, "strategy")}
		p, err := Run(t.Context(), r, options)
		if err == nil {
			err = p.Validate()
		}
		if err != nil || !maps.Equal(copiesByItem(r), copiesByItem(&p.Reduced)) {
			rt.Fatalf("%+v gives %+v: %v", r, p, err)
		}
		greatest, _ := samples.Instance{Profit: p.Profit, Weight: p.Weight, Count: p.Count, Capacity: p.Capacity}.Greatest()
		for k, part := range p.Parts {
			var strays int64
			for _, run := range part.Runs {
				changed := greatest[run]
				if int(run) < p.Break {
					changed = p.Count[run] - changed
				}
				strays += changed * p.Sizes(p.Axis)[run]
			}
			for _, bound := range part.Bounds {
				if strays > bound.Delta || part.Delta > bound.Delta {
					rt.Fatalf("x* strays by %d in part %d of %+v", strays, k, p)
				}
				tight[bound.Name] = tight[bound.Name] || strays > 0 && strays == bound.Delta
			}
		}
	})
	if !tight["loss"] || !tight["residue"] || !tight["weight"] {
		t.Errorf("the bounds that were met exactly are %v, so a smaller one might pass", tight)
	}
}

// The test follows the steps with its own count of what is left.
func TestSingleStepKeepsThePapersClaims(t *testing.T) {
	samples.Check(t, 3000, func(t *rapid.T) {
		in := newInstance(drawReduced(t))
		left, n := map[int64]int64{}, int64(0)
		for run, size := range in.sizes {
			left[size], n = left[size]+in.Count[run], n+in.Count[run]
		}
		groups := in.singleSteps()
		for _, g := range groups {
			m := int64(1) << bits.Len64(uint64(slices.Max(slices.Collect(maps.Values(left)))-1))
			before := maps.Clone(left)
			var i, j int64
			for _, copies := range left {
				if 2*copies > m {
					j += copies
				}
			}
			for _, c := range slices.Concat(g.inside, g.outside) {
				if i, left[in.sizes[c.run]] = i+c.count, left[in.sizes[c.run]]-c.count; 2*before[in.sizes[c.run]] <= m {
					t.Fatalf("run %d is not in J", c.run)
				}
			}
			published := 36e6 * math.Pow(math.Log2(float64(2*n)), 3) * float64(m*in.largest*in.largest) / float64(i)
			if 4*i < j || len(g.inside)*len(g.outside) > 0 || float64(g.paper) < published*(1-1e-12) || float64(g.paper) > 8*published {
				t.Fatalf("|I| = %d, |J| = %d and Δ = %d, where the paper has %g", i, j, g.paper, published)
			}
		}
		steps := math.Ceil(math.Log(float64(n))/math.Log(4.0/3)) + 1
		if most := (math.Log2(float64(2*n)) + 1) * steps; float64(len(groups)) > most {
			t.Fatalf("%d copies make %d parts", n, len(groups))
		}
	})
}

func TestThePapersDeltaSaturates(t *testing.T) {
	if got := paperDelta(exact.Of(1e6), 10, 1<<50, exact.Of(5)); got != math.MaxInt64 {
		t.Fatalf("got %d", got)
	}
}

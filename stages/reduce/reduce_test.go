package reduce

import (
	"errors"
	"slices"
	"testing"

	"knapipe/format"
	"knapipe/stages/bound"
	"knapipe/stages/internal/samples"
	"knapipe/stages/method"

	"pgregory.net/rapid"
)

func sortedRecord(in samples.Instance, axis format.Axis) *format.Sorted {
	s := &format.Sorted{Axis: axis, Capacity: in.Capacity, Items: format.Items{Profit: in.Profit, Weight: in.Weight, Count: in.Count}}
	s.Break, s.Taken = in.Prefix()
	return s
}

// counts spells a selection out, and checks its counts and totals.
func counts(t *rapid.T, s *format.Sorted, selection format.Selection) []int64 {
	counts := make([]int64, s.Len())
	copy(counts, s.Count[:selection.Prefix])
	for i, item := range selection.Item {
		counts[item] = selection.Count[i]
	}
	var profit, weight int64
	for i, count := range counts {
		if count < 0 || count > s.Count[i] {
			t.Fatalf("%+v takes %d copies of item %d", selection, count, i)
		}
		profit, weight = profit+count*s.Profit[i], weight+count*s.Weight[i]
	}
	if profit != selection.Profit || weight != selection.Weight || weight > s.Capacity {
		t.Fatalf("%+v has profit %d and weight %d", selection, profit, weight)
	}
	return counts
}

// checkPromise checks r against x*, and reports whether x* beats the incumbent.
func checkPromise(t *rapid.T, in samples.Instance, s *format.Sorted, r *format.Reduced) bool {
	if err := r.Validate(); err != nil {
		t.Fatal(err)
	}
	counts(t, s, r.Incumbent)
	fixed, open := counts(t, s, r.Fixed), make([]int64, s.Len())
	var copies int64
	for run, item := range r.Item {
		open[item], copies = open[item]+r.Count[run], copies+r.Count[run]
	}
	if largest := slices.Max(s.Sizes(s.Axis)); copies > 4*largest*largest {
		t.Fatalf("%d copies remain, with wmax %d", copies, largest)
	}
	greatest, optimum := in.Greatest()
	for i, count := range greatest {
		if fixed[i]+open[i] > s.Count[i] || optimum > r.Incumbent.Profit && (count < fixed[i] || count > fixed[i]+open[i]) {
			t.Fatalf("x* takes %d copies of item %d, but %d are fixed and %d open in %+v", count, i, fixed[i], open[i], r)
		}
	}
	return optimum > r.Incumbent.Profit
}

func TestEveryRuleKeepsTheGreatestOptimum(t *testing.T) {
	for _, c := range []struct {
		name    string
		options Options
	}{
		{"paper", Options{Paper: true}},
		{"gap", Options{}},
		{"expanded", Options{Expand: true}},
		{"no search", Options{Methods: method.Set{}.Only()}},
		{"no fractional bound", Options{Bounds: bound.Set{}.Without("fractional")}},
	} {
		t.Run(c.name, func(t *testing.T) {
			beaten := 0
			samples.Check(t, 4000, func(rt *rapid.T) {
				in := samples.Draw(rt, 20)
				s := sortedRecord(in, rapid.SampledFrom([]format.Axis{format.WeightAxis, format.ProfitAxis}).Draw(rt, "axis"))
				r, err := Run(t.Context(), s, c.options)
				if err != nil {
					rt.Fatal(err)
				}
				if checkPromise(rt, in, s, r) {
					beaten++
				}
				if c.options.Expand && r.Len() > 0 && slices.Max(r.Count) != 1 {
					rt.Fatalf("the counts are %v", r.Count)
				}
			})
			if beaten == 0 && !testing.Short() {
				t.Error("the incumbent was always optimal, so the promise was never put to the test")
			}
		})
	}
}

func hugeCounts() *format.Sorted {
	const count = 1e17
	return &format.Sorted{
		Axis: format.WeightAxis, Capacity: 7*count + 1, Break: 1, Taken: 4 * count / 5,
		Items: format.Items{Profit: []int64{4, 6}, Weight: []int64{3, 5}, Count: []int64{count, count}},
	}
}

func TestHugeCountsStayRuns(t *testing.T) {
	r, err := Run(t.Context(), hugeCounts(), Options{Paper: true})
	if err != nil || !slices.Equal(r.Count, []int64{10, 10, 10}) {
		t.Fatalf("got %+v, %v; want 2·wmax copies of each weight on each side", r, err)
	}
}

func TestExpandingTooManyCopiesIsRefused(t *testing.T) {
	s := hugeCounts()
	s.Axis, s.Profit = format.ProfitAxis, []int64{4e8, 6e8}
	s.Count, s.Capacity, s.Taken = []int64{1e9, 1e9}, 7e9+1, 8e8
	if _, err := Run(t.Context(), s, Options{Paper: true, Expand: true}); !errors.Is(err, format.ErrTooLarge) {
		t.Fatalf("got %v", err)
	}
}

package summary

import (
	"testing"

	"knapipe/cmd/internal/generate"
	"knapipe/cmd/internal/view"
	"knapipe/format"
	"knapipe/stages/combine"
	"knapipe/stages/partition"
	"knapipe/stages/reduce"
	"knapipe/stages/sort"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestEstimateIsWithinAFactorOfTwo(t *testing.T) {
	names := []string{"minplus-n1-r1000-u1-s1"}
	for _, family := range generate.Families() {
		names = append(names, family.Name+"-n150-r150-u1-s1", family.Name+"-n40-r60-u9-s2")
	}
	for _, name := range names {
		_, sorted, err := sort.Run(t.Context(), must(generate.Make(name)), sort.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, paper := range [][2]bool{{false, false}, {true, false}, {true, true}} {
			reduced := must(reduce.Run(t.Context(), sorted, reduce.Options{Paper: paper[0]}))
			parted := must(partition.Run(t.Context(), reduced, partition.Options{Paper: paper[1]}))
			compareWithARun(t, parted)
		}
	}
}

func compareWithARun(t *testing.T, p *format.Partitioned) {
	t.Helper()
	const few = 100 // cells, which nobody asks about
	var estimate float64
	for _, cells := range estimateCells(must(view.Of(nil, p))) {
		estimate += cells
	}
	filled := float64(must(combine.Run(t.Context(), p, combine.Options{Paper: true, Threads: 1})).Cells)
	if max(estimate, filled) > 2*min(estimate, filled)+few {
		t.Errorf("%s: the estimate is %.0f, but the run fills %.0f cells", p.Name, estimate, filled)
	}
}

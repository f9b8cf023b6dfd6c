package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// Each slice ends in a guard, which is compared like the rest.
func TestTableauKernelsAgreeWithTheirTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(n int) []float64 {
		numbers := make([]float64, n+Lanes)
		for i := range numbers {
			numbers[i] = []float64{0, math.NaN(), math.Inf(1), random.NormFloat64()}[min(random.IntN(40), 3)]
		}
		return numbers
	}
	isSame := func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
	for columns := range 100 {
		for rows := Lanes; rows <= 5*Lanes; rows += Lanes {
			want := [][]float64{draw(columns * rows), draw(columns), draw(rows), draw(rows)}
			got := [][]float64{slices.Clone(want[0]), slices.Clone(want[1]), slices.Clone(want[2]), slices.Clone(want[3])}
			pivot, row := draw(rows)[:rows], random.IntN(rows)
			extremesGo(want[0], want[1][:columns], want[2][:rows], want[3][:rows])
			Extremes(got[0], got[1][:columns], got[2][:rows], got[3][:rows])
			changed := eliminateGo(want[0], want[1][:columns], pivot, 0.3, row, -1.7)
			if n := Eliminate(got[0], got[1][:columns], pivot, 0.3, row, -1.7); n != changed || !slices.EqualFunc(slices.Concat(got...), slices.Concat(want...), isSame) {
				t.Fatalf("%d columns of %d rows: got %d and %v, want %d and %v", columns, rows, n, got, changed, want)
			}
		}
	}
}

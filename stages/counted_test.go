package stages_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"knapipe/format"
	"knapipe/stages"
)

// bestByCopies returns the best profit of each number of single copies, or a negative one.
func bestByCopies(in *format.Instance) (profits []int64) {
	table := [][]int64{make([]int64, in.Capacity+1)}
	for i, weight := range in.Weight {
		table = append(table, slices.Repeat([]int64{-1e9}, int(in.Capacity+1)))
		for copies := i + 1; copies > 0; copies-- {
			for room := weight; room <= in.Capacity; room++ {
				table[copies][room] = max(table[copies][room], table[copies-1][room-weight]+in.Profit[i])
			}
		}
	}
	for _, row := range table {
		profits = append(profits, row[in.Capacity])
	}
	return profits
}

// About 45 copies are best. Solve tries without a limit so near that, and must see when it binds.
func TestLimitsNearThePlainOptimum(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		in := &format.Instance{Capacity: 400}
		for range 70 {
			in.Profit, in.Weight = append(in.Profit, 1+r.Int64N(20)), append(in.Weight, 1+r.Int64N(20))
		}
		profits := bestByCopies(in)
		for k := int64(38); k < 52; k++ {
			in.Chosen = &format.Range{Min: k, Max: k + k%3}
			want := slices.Max(profits[k : in.Chosen.Max+1])
			answer, err := stages.Solve(t.Context(), in, stages.Options{})
			if err != nil || want < 0 != (answer.Status == format.Infeasible) || want >= 0 && (answer.Status != format.Optimal || answer.Profit != want) {
				t.Fatalf("%s: got %+v and %v, want %d", describe(in), answer, err, want)
			}
		}
	}
}

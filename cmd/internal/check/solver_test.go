package check

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"knapipe/format"
)

// greatestOptimum tries every selection, the lexicographically greatest first.
func greatestOptimum(t format.Items, item int, room int64) (counts []int64, profit int64) {
	if item == t.Len() {
		return nil, 0
	}
	profit = -1
	for copies := min(t.Count[item], room/t.Weight[item]); copies >= 0; copies-- {
		tail, gain := greatestOptimum(t, item+1, room-copies*t.Weight[item])
		if gain += copies * t.Profit[item]; gain > profit {
			counts, profit = append([]int64{copies}, tail...), gain
		}
	}
	return counts, profit
}

// tiedProblem draws small numbers, which tie often, and multiplies them by unit.
func tiedProblem(t *testing.T, random *rand.Rand, unit int64) *problem {
	t.Helper()
	capacity := random.Int64N(40)
	var rows [][2]int64
	for range random.IntN(8) {
		if row := [2]int64{1 + random.Int64N(6), 1 + random.Int64N(6)}; row[1] <= capacity && !slices.Contains(rows, row) {
			rows = append(rows, row)
		}
	}
	slices.SortStableFunc(rows, func(a, b [2]int64) int { return int(b[0]*a[1] - a[0]*b[1]) })
	var items format.Items
	for _, row := range rows {
		items.Profit = append(items.Profit, row[0]*unit)
		items.Weight = append(items.Weight, row[1]*unit)
		items.Count = append(items.Count, min(1+random.Int64N(6), capacity/row[1]))
	}
	p, err := newProblem(items, capacity*unit)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestSolverFindsTheGreatestOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 4000 {
		p := tiedProblem(t, random, []int64{1, 1<<55 + 1}[i%2])
		want, wantProfit := greatestOptimum(p.Items, 0, p.capacity)
		for _, known := range []int64{0, wantProfit} {
			s := solver{ctx: t.Context(), budget: DefaultStates}
			got, profit, err := s.solve(p, known)
			if err != nil || profit != wantProfit || !slices.Equal(got, want) {
				t.Fatalf("%+v, knowing %d: got %v, %d, %v; want %v, %d", p, known, got, profit, err, want, wantProfit)
			}
		}
	}
}

func TestSolverTakesHugeCounts(t *testing.T) {
	const many = 1_000_000_000_000
	p, err := newProblem(format.Items{Profit: []int64{7, 4}, Weight: []int64{3, 2}, Count: []int64{many, many}}, 3*many+1)
	if err != nil {
		t.Fatal(err)
	}
	s := solver{ctx: t.Context(), budget: 10_000}
	if got, _, err := s.solve(p, 0); err != nil || !slices.Equal(got, []int64{many - 1, 2}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestSolverStops(t *testing.T) {
	p, err := newProblem(format.Items{Profit: []int64{2, 3, 4}, Weight: []int64{2, 3, 4}, Count: []int64{1, 1, 1}}, 6)
	if err != nil {
		t.Fatal(err)
	}
	if _, _, err := (&solver{ctx: t.Context(), budget: 2}).solve(p, 0); !errors.Is(err, format.ErrTooLarge) {
		t.Errorf("past its budget: got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := (&solver{ctx: ctx, budget: 100}).solve(p, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("when cancelled: got %v", err)
	}
}

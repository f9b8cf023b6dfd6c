// Package piecetest tests a bound, a method or a convolution against an oracle.
//
// Each function tries some thousands of small, seeded cases that are rich in ties,
// on both axes, and returns an error that shows the first case that fails:
//
//	if err := piecetest.Bound(mine); err != nil {
//		t.Fatal(err)
//	}
//
// The oracle is a plain dynamic program that shares no code with the solver.
package piecetest

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"

	"knapipe/format"
	"knapipe/stages/core"
	"knapipe/stages/oracle"
)

// cases is how many each function tries when it is given none.
const cases = 4000

// A testCase is an instance as a core, with its x* and a gain to beat.
type testCase struct {
	core    *core.Core
	changed []int64 // by ID: the copies where x* differs from g
	best    int64   // the gain of x*
	gain    int64
	bound   int64 // the fractional one
}

// each tests the instances, or else drawn ones, on both axes.
func each(name string, instances []*format.Instance, test func(*testCase, *rand.Rand) error) error {
	random := rand.New(rand.NewPCG(1, 1))
	if len(instances) == 0 {
		for range cases {
			instances = append(instances, draw(random))
		}
	}
	for _, instance := range instances {
		t, err := newCase(instance)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		for _, axis := range []format.Axis{format.WeightAxis, format.ProfitAxis} {
			// Mostly the gain is just under the optimum, where a bound has the least to spare.
			below := []int64{0, 1, 1, 1, 2 + random.Int64N(4), random.Int64N(t.best + 1), t.best}[random.IntN(7)]
			t.core, t.gain = t.core.On(axis), max(t.best-below, 0)
			if err := test(t, random); err != nil {
				return fmt.Errorf("%s: %w\nprofits %v, weights %v, counts %v, capacity %d; on the %s axis, with a gain of %d to beat",
					name, err, instance.Profit, instance.Weight, instance.Count, instance.Capacity, axis, t.gain)
			}
		}
	}
	return nil
}

// draw returns an instance whose profits follow its weights more or less closely.
// Often most weights share a divisor, or lie in a narrow band.
func draw(random *rand.Rand) *format.Instance {
	pick := func(choices ...int64) int64 { return choices[random.IntN(len(choices))] }
	top, floor, divisor := pick(2, 4, 9, 30), pick(0, 0, 0, 20), pick(1, 1, 2, 3, 6)
	slope, bonus, noise := pick(0, 1, 1, 3, 40), pick(-3, 0, 0, 2, 6), pick(0, 1, 4, 20)
	step, copies := pick(1, 1, 3), pick(1, 1, 3, 14)
	instance := new(format.Instance)
	var total int64
	for range 1 + random.IntN(12) {
		w, count := (floor+1+random.Int64N(top))*divisor, 1+random.Int64N(copies)
		if random.IntN(5) == 0 {
			w += random.Int64N(divisor)
		}
		p := step * max(1, slope*w+bonus+random.Int64N(noise+1))
		instance.Profit, instance.Weight = append(instance.Profit, p), append(instance.Weight, w)
		instance.Count, total = append(instance.Count, count), total+w*count
	}
	instance.Capacity = random.Int64N(total + 1)
	if random.IntN(4) == 0 { // the structure is in the profits instead
		instance.Capacity = int64(float64(instance.Capacity) / float64(instance.Weight[0]) * float64(instance.Profit[0]))
		instance.Profit, instance.Weight = instance.Weight, instance.Profit
	}
	return instance
}

// newCase sorts the instance, and splits the break item between the two sides.
func newCase(instance *format.Instance) (*testCase, error) {
	runs := sortedItems(instance)
	_, prefix, breakAt := oracle.Knapsack(runs, instance.Capacity)
	if breakAt < runs.Len() && prefix[breakAt] > 0 {
		runs.Profit, runs.Weight = slices.Insert(runs.Profit, breakAt, runs.Profit[breakAt]), slices.Insert(runs.Weight, breakAt, runs.Weight[breakAt])
		runs.Count = slices.Replace(runs.Count, breakAt, breakAt+1, prefix[breakAt], runs.Count[breakAt]-prefix[breakAt])
	}
	problem, prefix, breakAt := oracle.Knapsack(runs, instance.Capacity)
	best, err := problem.Best(context.Background(), oracle.Query{})
	if err != nil {
		return nil, err
	}
	profit, room := oracle.Total(runs.Profit, prefix).Int64(), instance.Capacity-oracle.Total(runs.Weight, prefix).Int64()
	t := &testCase{core: core.New(nil, runs, breakAt, room, format.WeightAxis), best: best.Profit - profit, bound: problem.Relax().Profit().Int64() - profit}
	for id, taken := range best.Count {
		t.changed = append(t.changed, max(taken-prefix[id], prefix[id]-taken))
	}
	return t, nil
}

// sortedItems returns the copies that fit, by falling ratio, with identical ones merged.
func sortedItems(instance *format.Instance) (sorted format.Items) {
	type item struct{ profit, weight int64 }
	copies := map[item]int64{}
	for i, count := range oracle.Stated(instance).Count {
		it := item{instance.Profit[i], instance.Weight[i]}
		copies[it] += min(count, instance.Capacity/it.weight-copies[it])
	}
	for _, it := range slices.SortedFunc(maps.Keys(copies), func(a, b item) int {
		return cmp.Or(big.NewRat(b.profit, b.weight).Cmp(big.NewRat(a.profit, a.weight)), cmp.Compare(b.weight, a.weight))
	}) {
		if copies[it] > 0 {
			sorted.Profit, sorted.Weight = append(sorted.Profit, it.profit), append(sorted.Weight, it.weight)
			sorted.Count = append(sorted.Count, copies[it])
		}
	}
	return sorted
}

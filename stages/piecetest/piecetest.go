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
	"fmt"
	"math/rand/v2"
	"slices"

	"knapipe/format"
	"knapipe/stages/core"
)

// cases is how many each function tries when it is given none.
const cases = 4000

// A trial is an instance as a core, with its x* and a gain to beat.
type trial struct {
	instance *format.Instance
	core     *core.Core
	changed  []int64 // by ID: the copies where x* differs from g
	best     int64   // the gain of x*
	gain     int64
	bound    int64 // the fractional one
}

// each tests the instances, or else drawn ones, on both axes.
func each(name string, instances []*format.Instance, test func(*trial, *rand.Rand) error) error {
	random := rand.New(rand.NewPCG(1, 1))
	if len(instances) == 0 {
		for range cases {
			instances = append(instances, draw(random))
		}
	}
	for _, instance := range instances {
		t := newTrial(instance)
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

// newTrial sorts the instance, and splits the break item between the two sides.
func newTrial(instance *format.Instance) *trial {
	sorted := sortedItems(instance)
	var runs format.Items
	add := func(it item, count int64) {
		if count > 0 {
			runs.Profit, runs.Weight, runs.Count = append(runs.Profit, it.profit), append(runs.Weight, it.weight), append(runs.Count, count)
		}
	}
	t := &trial{instance: instance}
	room, breakAt, broken := instance.Capacity, 0, false
	for _, it := range sorted {
		var taken int64
		if !broken {
			taken = min(it.count, room/it.weight)
			add(it, taken)
			room, breakAt, broken = room-taken*it.weight, runs.Len(), taken < it.count
			if broken {
				t.bound = mulDiv(room, it.profit, it.weight)
			}
		}
		add(it, it.count-taken)
	}
	t.core = core.New(nil, runs, breakAt, room, format.WeightAxis)
	t.changed = greatest(runs, instance.Capacity)
	for id, taken := range t.changed {
		t.best += taken * runs.Profit[id]
		if id < breakAt {
			t.changed[id] = runs.Count[id] - taken
			t.best -= runs.Count[id] * runs.Profit[id]
		}
	}
	return t
}

type item struct{ profit, weight, count int64 }

// sortedItems returns the copies that fit, by falling ratio, with identical ones merged.
func sortedItems(instance *format.Instance) (items []item) {
	for i, w := range instance.Weight {
		it := item{instance.Profit[i], w, 1}
		if instance.Count != nil {
			it.count = instance.Count[i]
		}
		if k := slices.IndexFunc(items, func(o item) bool { return o.profit == it.profit && o.weight == w }); k >= 0 {
			items[k].count += it.count
		} else {
			items = append(items, it)
		}
	}
	for i, it := range items {
		items[i].count = min(it.count, instance.Capacity/it.weight)
	}
	slices.SortFunc(items, func(a, b item) int { return cmp.Or(compareRatios(b, a), cmp.Compare(b.weight, a.weight)) })
	return slices.DeleteFunc(items, func(it item) bool { return it.count == 0 })
}

package combine

import (
	"slices"

	"knapipe/format"
	"knapipe/format/pages"
	"knapipe/stages/internal/classes"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/task"
)

// An instance is a Partitioned record, restated as a task for the engines.
type instance struct {
	*format.Partitioned
	profit, weight int64 // of g, with the fixed copies
	task           *task.Task
}

func newInstance(p *format.Partitioned) *instance {
	in := &instance{Partitioned: p, profit: p.Fixed.Profit, weight: p.Fixed.Weight}
	for i, count := range p.Count[:p.Break] {
		in.profit += p.Profit[i] * count
		in.weight += p.Weight[i] * count
	}
	t := &task.Task{
		Runs:     pages.Make[task.Run](p.Len()),
		Break:    p.Break,
		Deltas:   make([]int64, len(p.Parts)),
		ByProfit: p.Axis == format.ProfitAxis,
		Room:     p.Fixed.Weight + p.Capacity - in.weight,
		Gain:     max(p.Incumbent.Profit-in.profit, 0),
	}
	t.Bound = t.Gain
	if p.Break < p.Len() {
		t.Bound = max(t.Gain, exact.Mul(t.Room, p.Profit[p.Break]).Div(exact.Of(p.Weight[p.Break])))
	}
	for k, part := range p.Parts {
		t.Deltas[k] = part.Delta
		for _, i := range part.Runs {
			t.Runs[i] = task.Run{Profit: p.Profit[i], Weight: p.Weight[i], Count: p.Count[i], Part: int32(k)}
			if exact.Of(p.Capacity).Less(exact.Mul(p.Weight[i], p.Count[i])) {
				t.Runs[i].Count = p.Capacity / p.Weight[i]
			}
		}
	}
	in.task = t
	in.obeyDeltas()
	return in
}

// obeyDeltas leaves each weight class of a part, on each side, only the copies
// nearest the break that fit in the part's delta.
func (in *instance) obeyDeltas() {
	var spent classes.Table[int64]
	sizes := in.Sizes(in.Axis)
	spend := func(i, delta int64) {
		class, run := spent.At(sizes[i]), &in.task.Runs[i]
		if left := delta - *class; run.Count*sizes[i] > left {
			run.Count = left / sizes[i]
		}
		*class += run.Count * sizes[i]
	}
	for _, part := range in.Parts {
		runs := part.Runs
		if !slices.IsSorted(runs) {
			runs = slices.Sorted(slices.Values(runs))
		}
		inside, _ := slices.BinarySearch(runs, int64(in.Break))
		for _, i := range slices.Backward(runs[:inside]) {
			spend(i, part.Delta)
		}
		spent.Reset()
		for _, i := range runs[inside:] {
			spend(i, part.Delta)
		}
		spent.Reset()
	}
}

package combine

import (
	"slices"

	"knapipe/format"
	"knapipe/format/pages"
	"knapipe/stages/internal/classes"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/loss"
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
		t.Bound = max(t.Gain, loss.Break{Profit: p.Profit[p.Break], Weight: p.Weight[p.Break], Room: t.Room}.Bound())
	}
	for k, part := range p.Parts {
		t.Deltas[k] = part.Delta
		for _, i := range part.Runs {
			count := exact.Fitting(p.Count[i], p.Weight[i], p.Capacity)
			t.Runs[i] = task.Run{Profit: p.Profit[i], Weight: p.Weight[i], Count: count, Part: int32(k)}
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
		run.Count = exact.Fitting(run.Count, sizes[i], delta-*class)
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

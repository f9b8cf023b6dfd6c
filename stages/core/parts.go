package core

import (
	"math"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/classes"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/scratch"
)

// Of returns the core of a valid record. A run's ID is an index of the record's runs.
// The arena is as in New.
func Of(arena *scratch.Arena, p *format.Partitioned) *Core {
	items, room := p.Items, p.Capacity
	for i, count := range p.Count[:p.Break] {
		room -= p.Weight[i] * count
	}
	items.Count = withinDeltas(arena, p)
	c := New(arena, items, p.Break, room, p.Axis)
	c.source.parts = p.Parts
	return c
}

// withinDeltas returns the counts that the capacity and the parts leave open. In a
// weight class, on one side, x* changes the copies nearest the break, or an exchange
// would give a greater optimum. So within a part it changes only those that fit in Δ.
func withinDeltas(arena *scratch.Arena, p *format.Partitioned) []int64 {
	counts, sizes := scratch.Make[int64](arena, p.Len()), p.Sizes(p.Axis)
	used := classes.Table[int64]{Arena: arena}
	keep := func(i, delta int64) {
		class := used.At(sizes[i])
		counts[i] = exact.Fitting(exact.Fitting(p.Count[i], p.Weight[i], p.Capacity), sizes[i], delta-*class)
		*class += counts[i] * sizes[i]
	}
	for _, part := range p.Parts {
		runs := part.Runs
		if !slices.IsSorted(runs) {
			runs = slices.Sorted(slices.Values(runs))
		}
		inside, _ := slices.BinarySearch(runs, int64(p.Break))
		for _, i := range slices.Backward(runs[:inside]) {
			keep(i, part.Delta)
		}
		used.Reset()
		for _, i := range runs[inside:] {
			keep(i, part.Delta)
		}
		used.Reset()
	}
	return counts
}

// Exceeded returns a part whose Delta a change from Check passes, and its size there, or else a size of 0.
func (c *Core) Exceeded(byItem []Change) (part int, size int64) {
	sizes := c.source.Sizes(c.Axis())
	for k, p := range c.source.parts {
		size = 0
		for _, change := range byItem {
			if slices.Contains(p.Runs, int64(change.ID)) {
				size = exact.AddSat(size, sizes[change.ID]*change.Copies)
			}
		}
		if size > p.Delta {
			return k, size
		}
	}
	return 0, 0
}

// A Part is some copies, of which those that x* changes have a total magnitude of at
// most Delta. A run that was cut between parts has some of its count in each.
type Part struct {
	Runs  []Run // in the order of the core
	Delta int64
}

// Parts returns the open copies by part. A core without parts has one, with no bound.
func (c *Core) Parts() []Part {
	s := c.source
	if s.parts == nil {
		return []Part{{c.Runs, math.MaxInt64}}
	}
	parts, partOf := make([]Part, len(s.parts)), make([]int32, s.Len())
	for k, part := range s.parts {
		parts[k].Delta = part.Delta / c.sizeUnit
		for _, id := range part.Runs {
			partOf[id] = int32(k)
		}
	}
	// The copies of a run that are still open are those nearest the break.
	for _, r := range c.Runs {
		for id, left := r.ID, r.Count; left > 0; id += s.outward(r.ID) {
			r.Count = min(left, s.Count[id])
			left -= r.Count
			if part := &parts[partOf[id]]; r.Count > 0 {
				part.Runs = append(part.Runs, r)
			}
		}
	}
	return parts
}

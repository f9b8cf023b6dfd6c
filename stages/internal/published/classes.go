package published

import (
	"cmp"
	"slices"

	"knapipe/stages/internal/exact"
)

// A class is the copies of one size, on one side of the break, in one part.
type class struct {
	size  int64
	runs  []int // going outward from the break, so the best copies come first
	reach int64 // the table stops here once the class is in
}

// reach returns where the table of all the classes stops.
func reach(classes []class) int64 {
	if len(classes) == 0 {
		return 0
	}
	return classes[len(classes)-1].reach
}

func (s *solver) size(run int) int64 {
	if s.ByProfit {
		return s.Runs[run].Profit
	}
	return s.Runs[run].Weight
}

// value returns what changing one copy of the run is worth.
func (s *solver) value(run int) int64 {
	value := s.Runs[run].Profit
	if s.ByProfit {
		value = -s.Runs[run].Weight
	}
	if run < s.Break {
		return -value
	}
	return value
}

// classes returns the classes outside g and inside it, by rising Δ of their parts.
func (s *solver) classes() (plus, minus []class) {
	var outside, inside []int
	var largest, freed int64
	for run, r := range s.Runs {
		// The break item sets the room, so it counts for wmax even if it cannot move.
		if largest = max(largest, s.size(run)); r.Count == 0 {
			continue
		}
		if run >= s.Break {
			outside = append(outside, run)
		} else {
			inside, freed = append(inside, run), freed+s.size(run)*r.Count
		}
	}
	slices.Reverse(inside)
	// What is added is at most what is taken out, and the room or the gain.
	capacity := freed + s.Room
	if s.ByProfit {
		capacity = freed + s.Bound
	}
	classic := exact.MulSat(exact.MulSat(2, largest), largest)
	return s.group(outside, min(classic, capacity)), s.group(inside, classic)
}

func (s *solver) group(runs []int, limit int64) (classes []class) {
	slices.SortStableFunc(runs, func(a, b int) int {
		partA, partB := s.Runs[a].Part, s.Runs[b].Part
		return cmp.Or(cmp.Compare(s.Deltas[partA], s.Deltas[partB]), cmp.Compare(partA, partB), cmp.Compare(s.size(a), s.size(b)))
	})
	var before, within int64 // how far x* strays in the earlier parts, and in this one so far
	part := int32(-1)
	for _, run := range runs {
		r, size := s.Runs[run], s.size(run)
		if r.Part != part || size != classes[len(classes)-1].size {
			classes = append(classes, class{size: size})
		}
		if r.Part != part {
			part, before, within = r.Part, exact.AddSat(before, within), 0
		}
		within = min(exact.AddSat(within, size*r.Count), s.Deltas[part])
		c := &classes[len(classes)-1]
		c.runs, c.reach = append(c.runs, run), min(exact.AddSat(before, within), limit)
	}
	return classes
}

// equalWeights returns the value of the best 0, 1, 2… copies of the class, up to
// a total size of limit. It is concave, because the best copies come first. It
// stops short of a total past 63 bits, which no feasible solution has.
func (s *solver) equalWeights(c class, limit int64) []int64 {
	y := []int64{0}
	most := min(c.reach, limit) / c.size
	for _, run := range c.runs {
		for range s.Runs[run].Count {
			total := exact.Of(y[len(y)-1]).Add(exact.Of(s.value(run)))
			if int64(len(y)) > most || !total.Abs().Fits() {
				return y
			}
			y = append(y, total.Clamp())
		}
	}
	return y
}

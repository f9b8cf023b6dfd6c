package check

import (
	"slices"

	"knapipe/format"
)

func checkShape(axis format.Axis, t format.Items) error {
	if axis != format.WeightAxis && axis != format.ProfitAxis {
		return broken("axis: %q is neither weight nor profit", axis)
	}
	if len(t.Profit) != t.Len() || len(t.Count) != t.Len() {
		return broken("profit, weight and count: %d, %d and %d entries", len(t.Profit), t.Len(), len(t.Count))
	}
	return nil
}

// checkSorted compares the record with the instance that the origin implies,
// whose signs and order New has checked.
func (c *Checker) checkSorted(s *format.Sorted) error {
	if err := checkShape(s.Axis, s.Items); err != nil {
		return err
	}
	if s.Len() != c.Len() {
		return broken("weight: %d items, but the input's rows make %d", s.Len(), c.Len())
	}
	for i := range s.Len() {
		switch {
		case s.Profit[i] != c.Profit[i]:
			return broken("profit[%d]: %d, but the input's rows give %d", i, s.Profit[i], c.Profit[i])
		case s.Weight[i] != c.Weight[i]:
			return broken("weight[%d]: %d, but the input's rows give %d", i, s.Weight[i], c.Weight[i])
		case s.Count[i] != c.Count[i]:
			return broken("count[%d]: %d, but the input's rows give %d that fit", i, s.Count[i], c.Count[i])
		}
	}
	switch {
	case s.Capacity != c.capacity:
		return broken("capacity: %d, but the input gives %d", s.Capacity, c.capacity)
	case s.Break != c.breakItem:
		return broken("break: %d, but the prefix solution ends at item %d", s.Break, c.breakItem)
	case s.Taken != c.taken:
		return broken("taken: %d, but %d copies of the break item fit", s.Taken, c.taken)
	}
	return nil
}

func (c *Checker) checkReduced(r *format.Reduced) error {
	if err := checkShape(r.Axis, r.Items); err != nil {
		return err
	}
	if _, err := c.counts("incumbent", r.Incumbent); err != nil {
		return err
	}
	fixed, err := c.counts("fixed", r.Fixed)
	if err != nil {
		return err
	}
	if want := c.capacity - r.Fixed.Weight; r.Capacity != want {
		return broken("capacity: %d, but the fixed copies leave %d", r.Capacity, want)
	}
	starts, err := c.runStarts(r, fixed)
	if err != nil {
		return err
	}
	if g := findPrefix(r.Items, r.Capacity); r.Break != g.breakItem || g.taken != 0 {
		return broken("break: %d, but the prefix solution ends %d copies into run %d", r.Break, g.taken, g.breakItem)
	}
	return c.checkCopies(r, starts)
}

// runStarts checks each run against its sorted item, and returns how many of
// the item's copies come before it: the fixed ones and those of earlier runs.
func (c *Checker) runStarts(r *format.Reduced, fixed []int64) ([]int64, error) {
	if len(r.Item) != r.Len() {
		return nil, broken("item: %d entries for %d runs", len(r.Item), r.Len())
	}
	starts := make([]int64, r.Len())
	for run, item := range r.Item {
		switch {
		case item < 0 || item >= int64(c.Len()):
			return nil, broken("item[%d]: %d, but there are %d sorted items", run, item, c.Len())
		case run > 0 && item < r.Item[run-1]:
			return nil, broken("item[%d]: %d follows %d, so the runs are out of order", run, item, r.Item[run-1])
		case r.Profit[run] != c.Profit[item]:
			return nil, broken("profit[%d]: %d, but sorted item %d has %d", run, r.Profit[run], item, c.Profit[item])
		case r.Weight[run] != c.Weight[item]:
			return nil, broken("weight[%d]: %d, but sorted item %d has %d", run, r.Weight[run], item, c.Weight[item])
		}
		starts[run] = fixed[item]
		if run > 0 && item == r.Item[run-1] {
			starts[run] = starts[run-1] + r.Count[run-1]
		}
		if left := c.Count[item] - starts[run]; r.Count[run] < 1 || r.Count[run] > left {
			return nil, broken("count[%d]: %d, but a run needs a copy and sorted item %d has %d left", run, r.Count[run], item, left)
		}
	}
	return starts, nil
}

// checkCopies checks the cap on the copies of a class on each side of the
// sorted record's prefix.
func (c *Checker) checkCopies(r *format.Reduced, starts []int64) error {
	if r.Len() == 0 {
		return nil
	}
	limit := 2 * uint64(slices.Max(c.Sizes(r.Axis)))
	sides := [2]string{"inside", "outside"}
	classes := make(map[int64][2]uint64)
	for run, size := range r.Sizes(r.Axis) {
		inside := min(max(c.inPrefix(int(r.Item[run]))-starts[run], 0), r.Count[run])
		class := classes[size]
		for side, copies := range [2]int64{inside, r.Count[run] - inside} {
			if uint64(copies) > limit-class[side] {
				return broken("count[%d]: with these %d, more than %d copies of %s %d remain %s the prefix",
					run, copies, limit, r.Axis, size, sides[side])
			}
			class[side] += uint64(copies)
		}
		classes[size] = class
	}
	return nil
}

func checkParts(p *format.Partitioned) error {
	home := slices.Repeat([]int{-1}, p.Len())
	for k, part := range p.Parts {
		if part.Delta < 0 {
			return broken("parts[%d].delta: %d is negative", k, part.Delta)
		}
		for _, run := range part.Runs {
			if run < 0 || run >= int64(p.Len()) {
				return broken("parts[%d].runs: run %d, but there are %d runs", k, run, p.Len())
			}
			if home[run] >= 0 {
				return broken("parts[%d].runs: run %d is already in part %d", k, run, home[run])
			}
			home[run] = k
		}
	}
	if run := slices.Index(home, -1); run >= 0 {
		return broken("parts: run %d is in no part", run)
	}
	return nil
}

func (c *Checker) checkSolved(s *format.Solved) error {
	if _, err := c.counts("solution", s.Solution); err != nil {
		return err
	}
	switch {
	case s.Status != format.Optimal && s.Status != format.Feasible:
		return broken("status: %q is neither optimal nor feasible", s.Status)
	case s.Bound < s.Solution.Profit:
		return broken("bound: %d is below the solution's profit %d", s.Bound, s.Solution.Profit)
	case s.Status == format.Optimal && s.Bound != s.Solution.Profit:
		return broken("status: optimal, but the bound %d is above the profit %d", s.Bound, s.Solution.Profit)
	}
	return nil
}

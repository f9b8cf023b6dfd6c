package core

import (
	"cmp"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/scratch"
)

// Check counts a change afresh, so that no fault of a search can pass as a solution.
// It returns the gain, and the same change by the items that the core was made from:
// in their order, each at most once and within its count. An error wraps
// format.ErrInvalid.
func (c *Core) Check(changes []Change) (gain int64, byItem []Change, err error) {
	s := c.source
	byItem = make([]Change, 0, len(changes))
	for _, change := range summed(append(scratch.Room[Change](scratch.Of(c), len(changes)), changes...)) {
		if change.ID < 0 || change.ID >= s.Len() {
			return 0, nil, format.Errorf(format.ErrInvalid, "a solution changes run %d, which does not exist", change.ID)
		}
		// A run may stand for several identical items, which follow its ID outward.
		left := change.Copies
		for id := change.ID; left > 0 && s.isTwin(id, change.ID); id += s.outward(change.ID) {
			copies := min(left, s.Count[id])
			byItem, left = append(byItem, Change{id, copies}), left-copies
		}
		if left != 0 {
			return 0, nil, format.Errorf(format.ErrInvalid, "a solution changes %d copies of run %d", change.Copies, change.ID)
		}
	}
	byItem = summed(byItem)
	var profit, weight exact.Int
	for _, change := range byItem {
		if change.Copies > s.Count[change.ID] {
			return 0, nil, format.Errorf(format.ErrInvalid, "a solution changes too many copies of run %d", change.ID)
		}
		copies := change.Copies * int64(s.outward(change.ID))
		profit, weight = profit.Add(exact.Mul(copies, s.Profit[change.ID])), weight.Add(exact.Mul(copies, s.Weight[change.ID]))
	}
	if exact.Of(c.room).Less(weight) {
		return 0, nil, format.Errorf(format.ErrInvalid, "a solution adds a weight of %d to a room of %d", weight.Clamp(), c.room)
	}
	return profit.Clamp(), byItem, nil
}

// summed overwrites the changes with one for each ID that has any, by rising ID.
func summed(changes []Change) []Change {
	slices.SortFunc(changes, func(a, b Change) int { return cmp.Compare(a.ID, b.ID) })
	sums := changes[:0]
	for _, change := range changes {
		if last := len(sums) - 1; last >= 0 && sums[last].ID == change.ID {
			sums[last].Copies = exact.AddSat(sums[last].Copies, change.Copies)
		} else {
			sums = append(sums, change)
		}
	}
	return slices.DeleteFunc(sums, func(change Change) bool { return change.Copies == 0 })
}

// outward returns the step from an item to the next one further from the break.
func (s *source) outward(id int) int {
	if id < s.breakAt {
		return -1
	}
	return 1
}

// isTwin reports whether there is an item id that is identical to the other.
func (s *source) isTwin(id, other int) bool {
	return 0 <= id && id < s.Len() && s.Weight[id] == s.Weight[other] && s.Profit[id] == s.Profit[other]
}

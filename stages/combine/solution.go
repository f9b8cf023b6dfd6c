package combine

import (
	"strings"

	"knapipe/format"
	"knapipe/format/pages"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/task"
)

// solved restates an engine's result over the sorted items.
func (in *instance) solved(result task.Result) (*format.Solved, error) {
	s := &format.Solved{
		Name: in.Name, Status: format.Feasible, Solution: in.Incumbent,
		Bound: in.profit + result.Bound, Reason: result.Reason, Cells: result.Cells, History: in.History,
		MemoryLimited: strings.Contains(result.Reason, "memory limit"),
	}
	if result.Gain > in.task.Gain || in.profit > in.Incumbent.Profit {
		var err error
		if s.Solution, err = in.selection(result.Changes); err != nil {
			return nil, err
		}
	}
	if s.Solution.Profit == s.Bound {
		s.Status = format.Optimal
	}
	return s, s.Validate()
}

// selection returns the fixed copies and g, with the changes made. It counts the
// totals afresh, so that no fault of an engine can pass as a solution.
func (in *instance) selection(changes []task.Change) (format.Selection, error) {
	taken := pages.Make[int64](in.Len())
	copy(taken, in.Count[:in.Break])
	for _, c := range changes {
		if c.Run < in.Break {
			taken[c.Run] -= c.Copies
		} else {
			taken[c.Run] += c.Copies
		}
	}
	fixed := in.Fixed
	s := format.Selection{Prefix: fixed.Prefix, Profit: fixed.Profit, Weight: fixed.Weight}
	most := in.Len() + len(fixed.Item)
	s.Item, s.Count = pages.Make[int64](most)[:0], pages.Make[int64](most)[:0]
	next := 0 // of the fixed selection's items
	for run, count := range taken {
		if count == 0 {
			continue
		}
		item := in.Item[run]
		for ; next < len(fixed.Item) && fixed.Item[next] <= item; next++ {
			s.Item, s.Count = append(s.Item, fixed.Item[next]), append(s.Count, fixed.Count[next])
		}
		if len(s.Item) == 0 || s.Item[len(s.Item)-1] != item {
			if item < int64(fixed.Prefix) {
				return s, format.Errorf(format.ErrInvalid, "run %d: all copies of its item %d are fixed", run, item)
			}
			s.Item, s.Count = append(s.Item, item), append(s.Count, 0)
		}
		s.Count[len(s.Count)-1] = exact.AddSat(s.Count[len(s.Count)-1], count)
		s.Profit += count * in.Profit[run]
		s.Weight = exact.AddSat(s.Weight, count*in.Weight[run])
		if count < 0 || count > in.Count[run] || s.Weight-fixed.Weight > in.Capacity {
			return s, format.Errorf(format.ErrInvalid, "run %d: the solution found is not feasible", run)
		}
	}
	s.Item, s.Count = append(s.Item, fixed.Item[next:]...), append(s.Count, fixed.Count[next:]...)
	return s, nil
}

package check

import (
	"cmp"
	"fmt"

	"knapipe/cmd/internal/view"
	"knapipe/format"
	"knapipe/stages/oracle"
)

// CheckAnswer tests that the answer says, in the input's terms, what the solved
// record says. That record must have passed Check.
func (c *Checker) CheckAnswer(a *format.Answer, solved *view.Record) error {
	if err := c.checkAnswer(a, solved); err != nil {
		return fmt.Errorf("answer record %q: %w", c.origin.Name, err)
	}
	return nil
}

func (c *Checker) checkAnswer(a *format.Answer, solved *view.Record) error {
	o := c.origin
	// Where a relaxation's optimum is no answer, the last stage has searched on by
	// itself. Its selection can be checked, but not against the solved record.
	status, counts, implied := c.answerOf(solved)
	switch {
	case implied && a.Status != status:
		return broken("status: %q, but the solved record implies %q", a.Status, status)
	case a.Capacity != o.Capacity:
		return broken("capacity: %d, but the input has %d", a.Capacity, o.Capacity)
	case a.Negated != o.Negated:
		return broken("negated: %t, but the input has %t", a.Negated, o.Negated)
	case a.Status == format.Infeasible || a.Status == format.Unknown:
		return nil
	case len(a.Count) != o.Len():
		return broken("count: %d entries for %d rows", len(a.Count), o.Len())
	}
	for row, count := range a.Count {
		if implied && count != counts[row] {
			return broken("count[%d]: %d, but the solved record implies %d", row, count, counts[row])
		}
	}
	err := cmp.Or(allows(&o.Instance, a.Count), checkTotals("", o.Items, a.Count, a.Profit, a.Weight))
	if err == nil && a.Bound != a.Profit && (a.Status == format.Optimal || (a.Bound < a.Profit) != (o.Goal == format.AtLeast)) {
		return broken("bound: %d does not suit the %s profit %d", a.Bound, a.Status, a.Profit)
	}
	return err
}

// allows holds a count for each row against all that the instance asks.
func allows(in *format.Instance, counts []int64) error {
	p := oracle.Stated(in)
	for row, count := range counts {
		if count < p.Least(row) || count > p.Count[row] {
			return broken("count[%d]: %d, but the row allows %d to %d", row, count, p.Least(row), p.Count[row])
		}
	}
	return keeps(p, "count", counts)
}

// answerOf returns the status and the rows' counts that a solved record stands for, and whether it settles them.
func (c *Checker) answerOf(solved *view.Record) (status format.Status, counts []int64, implied bool) {
	o := c.origin
	if o.Infeasible {
		return format.Infeasible, nil, true
	} else if solved.Incumbent == nil {
		return solved.Status, nil, true
	}
	left := c.Sorted.Counts(*solved.Incumbent)
	hasCopies := o.Lift == nil || view.Add(left...) == o.Lift.Copies // with the fillers
	counts = make([]int64, o.Len())
	copy(counts, o.Required)
	for row, item := range o.Item {
		var copies int64
		if item == format.TakeAll {
			copies = c.rows.Count[row]
		} else if item >= 0 {
			copies = min(left[item], c.rows.Count[row])
			if left[item] -= copies; solved.Ordered && c.rows.Weight[row] < 0 { // each copy puts one back
				copies = c.rows.Count[row] - copies
			}
		}
		counts[row] += copies
	}
	switch allowed := allows(&o.Instance, counts) == nil; {
	case solved.Status != format.Optimal && allowed:
		return format.Feasible, counts, true
	case solved.Status != format.Optimal:
		return format.Unknown, nil, true
	case allowed && hasCopies:
		return format.Optimal, counts, true
	}
	return format.Infeasible, nil, !o.Relaxed
}

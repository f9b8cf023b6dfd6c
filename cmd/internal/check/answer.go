package check

import "knapipe/format"

// CheckAnswer tests that the answer says, in the input's terms, what the solved
// record says. That record must have passed Check.
func (c *Checker) CheckAnswer(a *format.Answer, s *format.Solved) error {
	return c.place(a, c.checkAnswer(a, s))
}

func (c *Checker) checkAnswer(a *format.Answer, s *format.Solved) error {
	o := c.origin
	if want := c.answerStatus(s); a.Status != want {
		return broken("status: %q, but the solved record implies %q", a.Status, want)
	}
	if a.Capacity != o.Capacity {
		return broken("capacity: %d, but the input has %d", a.Capacity, o.Capacity)
	}
	if a.Status == format.Infeasible || a.Status == format.Unknown {
		return nil
	}
	if err := c.checkAnswerCounts(a, s); err != nil {
		return err
	}
	profit, weight := totals(o.Items, a.Count)
	switch {
	case weight.cmp(a.Weight) != 0:
		return broken("weight: %d, but its items weigh %v", a.Weight, weight)
	case profit.cmp(a.Profit) != 0:
		return broken("profit: %d, but its items give %v", a.Profit, profit)
	case a.Status == format.Optimal && a.Bound != a.Profit,
		o.Goal == format.AtLeast && a.Bound > a.Profit,
		o.Goal != format.AtLeast && a.Bound < a.Profit:
		return broken("bound: %d does not suit the %s profit %d", a.Bound, a.Status, a.Profit)
	}
	return nil
}

func (c *Checker) answerStatus(s *format.Solved) format.Status {
	switch {
	case c.origin.Infeasible:
		return format.Infeasible
	case c.origin.Goal != format.Exact || s.Solution.Weight == c.capacity:
		return s.Status
	case s.Status == format.Optimal:
		return format.Infeasible
	}
	return format.Unknown
}

// checkAnswerCounts checks that the rows' counts add up to the solution's.
func (c *Checker) checkAnswerCounts(a *format.Answer, s *format.Solved) error {
	o := c.origin
	if len(a.Count) != o.Len() {
		return broken("count: %d entries for %d rows", len(a.Count), o.Len())
	}
	left, err := c.counts("solution", s.Solution)
	if err != nil {
		return err
	}
	for i, item := range o.Item {
		var want int64
		switch {
		case item == format.TakeAll:
			want = rowCount(o, i)
		case item >= 0:
			want = min(left[item], rowCount(o, i))
			left[item] -= want
			if isFlipped(o, i) {
				want = rowCount(o, i) - want
			}
		}
		if a.Count[i] != want {
			return broken("count[%d]: %d, but the solved record implies %d", i, a.Count[i], want)
		}
	}
	return nil
}

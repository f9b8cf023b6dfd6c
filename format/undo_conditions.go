package format

// The way back from an instance with conditions has two steps. The rows are
// restated without their conditions, as the sort stage saw them, and answered
// like any others. Then the required copies are added, the filler is dropped,
// and the selection is held against the input's own goal and conditions.

import "slices"

func (o *Origin) answerWithConditions(solved *Solved) (*Answer, error) {
	inner, required, err := o.withoutRequired()
	if err != nil {
		return nil, err
	}
	// The inner bound exceeds s times the input's by this much, at any selection
	// that meets the conditions.
	excess := total{}.minus(required.profit.times(o.Goal.Sign()))
	if o.Lift != nil {
		excess = excess.plus(o.Lift.Profit, o.Lift.Copies).plus(o.Goal.Sign()*inner.Capacity, o.Lift.Bonus)
		inner, err = inner.lifted(o.Lift, max(0, o.Chosen.Min-required.copies))
		if err != nil {
			return nil, err
		}
	}
	found, err := inner.Answer(solved)
	if err != nil {
		return nil, err
	}
	answer := o.NewAnswer(Infeasible)
	if found.Status == Infeasible {
		return answer, nil
	}
	bound, _ := total{}.plus(inner.Goal.Sign()*found.Bound, 1).minus(excess).clamp()
	answer.Status, answer.Bound = Unknown, o.Goal.Sign()*bound
	if found.Status != Unknown {
		if err := o.accept(answer, found.Count[:o.Len()]); err != nil {
			return nil, err
		}
	}
	switch {
	case solved.Status != Optimal:
	case answer.Status == Feasible && answer.Profit == answer.Bound:
		answer.Status = Optimal
	case o.Relaxed, o.Unenforced:
	case o.Goal == Exact && o.Lift != nil && answer.Status == Unknown:
		answer.Status, answer.Bound = Infeasible, 0 // the optimum is full if any selection is
	default:
		return nil, invalid("solution: it is called optimal, but does not have the number of copies that the origin enforces")
	}
	return answer, nil
}

// accept adds the required copies to count. If that meets the goal and the limit
// on the copies, it makes the answer Feasible.
func (o *Origin) accept(answer *Answer, count []int64) error {
	for row, copies := range o.Required {
		count[row] += copies
	}
	sum := o.sum(count)
	profit, profitFits := sum.profit.clamp()
	weight, weightFits := sum.weight.clamp()
	if !profitFits || !weightFits {
		return Errorf(ErrTooLarge, "the selection is too large: its profit or weight passes 63 bits")
	}
	fits := o.Goal.Sign()*weight <= o.Goal.Sign()*o.Capacity && (o.Goal != Exact || weight == o.Capacity)
	allowed := o.Chosen == nil || o.Chosen.Min <= sum.copies && (o.Chosen.Max == Unlimited || sum.copies <= o.Chosen.Max)
	if fits && allowed {
		answer.Status, answer.Profit, answer.Weight, answer.Count = Feasible, profit, weight, count
	}
	return nil
}

// A rowSum holds the totals of some copies of the rows. Their number saturates.
type rowSum struct {
	profit, weight total
	copies         int64
}

// sum adds up a count for each row, or nothing if count is nil.
func (o *Origin) sum(count []int64) rowSum {
	var number total
	for _, copies := range count {
		number = number.plus(1, copies)
	}
	copies, _ := number.clamp()
	return rowSum{total{}.plusAll(o.Profit[:len(count)], count), total{}.plusAll(o.Weight[:len(count)], count), copies}
}

// withoutRequired returns the origin of what the required copies leave, and their sum.
func (o *Origin) withoutRequired() (*Origin, rowSum, error) {
	inner := *o
	inner.Names, inner.Required, inner.Chosen, inner.Lift = nil, nil, nil, nil
	if o.Required == nil && o.Lift == nil {
		return &inner, rowSum{}, nil
	}
	inner.Count = slices.Clone(o.Count)
	if o.Count == nil {
		inner.Count = slices.Repeat([]int64{1}, o.Len())
	}
	for row, copies := range o.Required {
		if copies < 0 || copies > inner.Count[row] {
			return nil, rowSum{}, invalid("origin: row %d requires %d of its %d copies", row+1, copies, inner.Count[row])
		}
		inner.Count[row] -= copies
	}
	required := o.sum(o.Required)
	capacity, fits := total{}.plus(o.Capacity, 1).minus(required.weight).clamp()
	if !fits {
		return nil, rowSum{}, invalid("origin: the capacity beside the required copies passes 63 bits")
	}
	inner.Capacity = capacity
	return &inner, required, nil
}

// lifted applies the formulas on Lift. A selection needs fewest copies of the rows.
func (o *Origin) lifted(lift *Lift, fewest int64) (*Origin, error) {
	allFit := true
	clamp := func(t total) int64 {
		value, fits := t.clamp()
		allFit = allFit && fits
		return value
	}
	s, rows := o.Goal.Sign(), o.Len()
	inner := &Origin{Divisor: o.Divisor, Item: append(slices.Clip(o.Item), lift.Filler)}
	inner.Capacity = clamp(total{}.plus(s*o.Capacity, 1).plus(-1, lift.Unused).plus(lift.Weight, lift.Copies))
	inner.Items = Items{Profit: make([]int64, rows+1), Weight: make([]int64, rows+1), Count: append(o.Count, lift.Copies-fewest)}
	for row, weight := range o.Weight {
		if o.Count[row] == 0 {
			continue
		}
		inner.Weight[row] = clamp(total{}.plus(s*weight, 1).plus(lift.Weight, 1))
		inner.Profit[row] = clamp(total{}.plus(s*o.Profit[row], 1).plus(s*weight, lift.Bonus).plus(lift.Profit, 1))
	}
	if lift.Copies > fewest {
		inner.Profit[rows], inner.Weight[rows] = lift.Profit, lift.Weight
	}
	if !allFit {
		return nil, invalid("origin: a lifted number passes 63 bits")
	}
	return inner, nil
}

package format

import (
	"math"
	"slices"

	"knapipe/format/pages"
)

// Answer undoes the sort stage: it states a solution over the sorted items in
// the input's own rows and units.
//
// It trusts neither record. The totals are summed anew from the rows, and an
// error wraps ErrInvalid unless they match the solution's and meet the goal.
//
// If the origin is Relaxed, an Optimal solution may give an answer that is only
// Feasible or Unknown. Package stages searches on from there.
func (o *Origin) Answer(solved *Solved) (*Answer, error) {
	if err := o.validateShape(); err != nil {
		return nil, err
	}
	if err := solved.Validate(); err != nil {
		return nil, err
	}
	if solved.Grouped || !o.IsPlain() && !o.Infeasible {
		return o.answerWithGroups(solved)
	}
	if o.HasConditions() && !o.Infeasible {
		return o.answerWithConditions(solved)
	}
	answer := o.NewAnswer(Infeasible)
	if o.Infeasible {
		if solved.Solution.Profit != 0 || solved.Solution.Weight != 0 {
			return nil, invalid("solution: it takes items, but the instance is infeasible")
		}
		return answer, nil
	}
	rows := new(rowSelection)
	if err := o.selectRows(rows, solved.Solution); err != nil {
		return nil, err
	}
	profit, _ := rows.profit.clamp()
	weight, _ := rows.weight.clamp()
	short := o.Goal == Exact && weight != o.Capacity
	if short && solved.Status == Optimal && !o.Relaxed {
		return answer, nil // the bonus makes the optimum full if any selection is
	}
	// The bound lies as far above a full selection as it does in sorted units.
	// The sort stage has shown that the optimum fits, so the bound may saturate.
	bound, _ := total{}.plus(o.Goal.Sign()*profit, 1).plus(solved.Bound-solved.Solution.Profit, 1).
		plus(-o.Bonus, o.sortedCapacity(rows)-solved.Solution.Weight).clamp()
	answer.Status, answer.Bound = Unknown, o.Goal.Sign()*bound
	if !short { // a search that stops without a full selection gives only its bound
		answer.Status, answer.Profit, answer.Weight, answer.Count = solved.Status, profit, weight, rows.count
	}
	return answer, nil
}

// Bound restates a bound on the profit of the sorted items in the input's terms. It reports whether that fits.
func (o *Origin) Bound(sorted int64) (bound int64, ok bool) {
	solved := &Solved{Status: Feasible, Bound: sorted}
	if !o.IsPlain() {
		solved.Status, solved.Grouped, solved.Further = Unknown, true, true
	}
	answer, err := o.Answer(solved)
	if err != nil || answer.Status == Infeasible {
		return 0, false
	}
	return answer.Bound, -math.MaxInt64 < answer.Bound && answer.Bound < math.MaxInt64
}

// selectRows sets rows to the selection of rows that the solution stands for.
//
// "All the copies" of a sorted item are those of its rows, or as many as the
// capacity holds if that is fewer. The second case is rare and needs a counter
// for every item, so it is tried only when the first does not give the totals.
func (o *Origin) selectRows(rows *rowSelection, solution Selection) error {
	if err := checkItems(solution, o.Len()); err != nil {
		return err
	}
	count := pages.Make[int64](o.Len())
	var window [256]int64 // most fit, and then cost the collector nothing
	if err := o.share(rows, count, listedQuotas(solution, window[:0])); err != nil {
		return err
	}
	if err := checkItems(solution, rows.items); err != nil {
		return err
	}
	capacity := o.sortedCapacity(rows)
	if solution.Weight > capacity {
		return invalid("solution: its weight %d passes the capacity %d", solution.Weight, capacity)
	}
	if o.checkTotals(rows, solution) == nil {
		return nil
	}
	if err := o.share(rows, count, o.clampedQuotas(solution, rows.items, capacity)); err != nil {
		return err
	}
	return o.checkTotals(rows, solution)
}

func checkItems(solution Selection, items int) error {
	if listed := solution.Item; solution.Prefix > items || len(listed) > 0 && listed[len(listed)-1] >= int64(items) {
		return invalid("solution: it names an item past the last, since there are at most %d", items)
	}
	return nil
}

// sortedCapacity returns the capacity of the Sorted record, or -1 if the rows
// that are taken to begin with leave less than nothing.
func (o *Origin) sortedCapacity(rows *rowSelection) int64 {
	startWeight, _ := rows.startWeight.clamp()
	capacity, _ := total{}.plus(o.Goal.Sign()*o.Capacity, 1).plus(-o.Goal.Sign()*startWeight, 1).clamp()
	if capacity < 0 {
		return -1
	}
	return capacity / o.Divisor
}

// checkTotals compares the rows with the solution, by the formulas on Origin.
func (o *Origin) checkTotals(rows *rowSelection, solution Selection) error {
	if rows.unplaced {
		return invalid("solution: it takes more copies of an item than there are")
	}
	weight, fits := o.change(rows.startWeight, rows.weight)
	if !fits || weight != (total{}).plus(solution.Weight, o.Divisor) {
		return invalid("solution: its counts do not give its weight %d", solution.Weight)
	}
	profit, fits := o.change(rows.startProfit, rows.profit)
	if !fits || profit.plus(o.Bonus, solution.Weight) != (total{}).plus(solution.Profit, 1) {
		return invalid("solution: its counts do not give its profit %d", solution.Profit)
	}
	return nil
}

// change returns s·(to − from), and whether each of the two fits in 63 bits.
func (o *Origin) change(from, to total) (total, bool) {
	before, beforeFits := from.clamp()
	after, afterFits := to.clamp()
	return total{}.plus(o.Goal.Sign()*after, 1).plus(-o.Goal.Sign()*before, 1), beforeFits && afterFits
}

func (o *Origin) validateShape() error {
	rows := o.Len()
	switch {
	case !slices.Contains([]Goal{"", AtMost, Exact, AtLeast}, o.Goal):
		return invalid("origin: the goal %q is unknown", o.Goal)
	case len(o.Profit) != rows || len(o.Item) != rows || o.Count != nil && len(o.Count) != rows:
		return invalid("origin: profit, weight, count and item have %d, %d, %d and %d entries",
			len(o.Profit), rows, len(o.Count), len(o.Item))
	case o.Names != nil && len(o.Names) != rows:
		return invalid("origin: %d names for %d rows", len(o.Names), rows)
	case o.Required != nil && len(o.Required) != rows:
		return invalid("origin: %d required counts for %d rows", len(o.Required), rows)
	case o.Chosen != nil && (o.Chosen.Min < 0 || o.Chosen.Max < Unlimited):
		return invalid("origin: the limits %d and %d on the copies are not counts", o.Chosen.Min, o.Chosen.Max)
	case o.Lift != nil && (o.Chosen == nil || o.Bonus != 0 || o.Lift.Copies < 0 || o.Lift.Unused < 0 ||
		o.Lift.Bonus < 0 || o.Lift.Bonus > 0 && o.Goal != Exact):
		return invalid("origin: the lift %+v does not suit the goal and the limit on the copies", *o.Lift)
	case o.Divisor < 1:
		return invalid("origin: the divisor %d is not positive", o.Divisor)
	case o.Bonus < 0 || o.Bonus > 0 && o.Goal != Exact:
		return invalid("origin: the bonus %d does not suit the goal", o.Bonus)
	case o.Capacity == math.MinInt64:
		return invalid("origin: the capacity passes 63 bits")
	}
	return nil
}

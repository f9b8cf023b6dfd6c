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
func (o *Origin) Answer(solved *Solved) (*Answer, error) {
	if err := o.validateShape(); err != nil {
		return nil, err
	}
	if err := solved.Validate(); err != nil {
		return nil, err
	}
	answer := &Answer{Name: o.Name, Goal: o.Goal, Status: Infeasible, Capacity: o.Capacity, Units: o.Units}
	if o.Infeasible {
		if solved.Solution.Profit != 0 || solved.Solution.Weight != 0 {
			return nil, invalid("solution: it takes items, but the instance is infeasible")
		}
		return answer, nil
	}
	start, err := o.start()
	if err != nil {
		return nil, err
	}
	taken, err := o.take(start, solved.Solution)
	if err != nil {
		return nil, err
	}
	short := o.Goal == Exact && taken.weight != o.Capacity
	if short && solved.Status == Optimal {
		return answer, nil // the bonus makes the optimum full if any selection is
	}
	// The sort stage has shown that the optimum fits, so a bound may saturate.
	bound, _ := total{}.plus(start.profit, 1).plus(solved.Bound, 1).plus(-o.Bonus, start.capacity).clamp()
	answer.Status, answer.Bound = Unknown, o.sign()*bound
	if !short {
		answer.Status, answer.Profit, answer.Weight, answer.Count = solved.Status, taken.profit, taken.weight, taken.count
	}
	return answer, nil
}

// sign is the s of Origin's comment.
func (o *Origin) sign() int64 {
	if o.Goal == AtLeast {
		return -1
	}
	return 1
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
	case o.Divisor < 1:
		return invalid("origin: the divisor %d is not positive", o.Divisor)
	case o.Bonus < 0 || o.Bonus > 0 && o.Goal != Exact:
		return invalid("origin: the bonus %d does not suit the goal", o.Bonus)
	case o.Capacity == math.MinInt64:
		return invalid("origin: the capacity passes 63 bits")
	}
	return nil
}

// A start is what the empty selection of sorted items stands for: the rows
// that are flipped or marked TakeAll, taken whole.
type start struct {
	profit, weight int64 // times s
	capacity       int64 // what is left for the sorted items, in their units
	items          int   // how many sorted items there are
}

// start also checks every row's item and count.
func (o *Origin) start() (start, error) {
	var profit, weight total
	sign, last := o.sign(), int32(-1)
	weights := o.Weight[:len(o.Item)]
	for row, item := range o.Item {
		last = max(last, item)
		copies := o.copies(row)
		if item < TakeAll || int(item) >= len(weights) || copies < 0 || item >= 0 && weights[row] == 0 {
			return start{}, invalid("origin: row %d, with weight %d and count %d, cannot have the item %d",
				row+1, weights[row], copies, item)
		}
		if item == TakeAll || item >= 0 && sign*weights[row] < 0 {
			profit, weight = profit.plus(o.Profit[row], copies), weight.plus(weights[row], copies)
		}
	}
	p, profitFits := profit.clamp()
	w, weightFits := weight.clamp()
	capacity, _ := total{}.plus(sign*o.Capacity, 1).plus(-sign*w, 1).clamp()
	if !profitFits || !weightFits || capacity < 0 {
		return start{}, invalid("origin: the rows that are taken outright pass the capacity or 63 bits")
	}
	return start{sign * p, sign * w, capacity / o.Divisor, int(last) + 1}, nil
}

func (o *Origin) copies(row int) int64 {
	if o.Count == nil {
		return 1
	}
	return o.Count[row]
}

// taken is a selection of rows.
type taken struct {
	count          []int64
	profit, weight int64
}

// take returns the selection of rows that the solution stands for.
//
// "All the copies" of a sorted item are those of its rows, or as many as the
// capacity holds if that is fewer. The second case is rare and needs a table of
// every item, so it is tried only when the first does not give the totals.
func (o *Origin) take(start start, solution Selection) (taken, error) {
	listed := solution.Item
	if solution.Prefix > start.items || len(listed) > 0 && listed[len(listed)-1] >= int64(start.items) {
		return taken{}, invalid("solution: it names more than the %d sorted items", start.items)
	}
	if solution.Weight > start.capacity {
		return taken{}, invalid("solution: its weight %d passes the capacity %d", solution.Weight, start.capacity)
	}
	count := pages.Make[int64](o.Len())
	result, err := o.share(count, start, solution, listedQuotas(solution))
	if err != nil {
		return o.share(count, start, solution, o.clampedQuotas(start, solution))
	}
	return result, nil
}

// share gives each item's quota of copies to its rows, first row first, and
// checks the outcome against the solution.
func (o *Origin) share(count []int64, start start, solution Selection, quotas quotas) (taken, error) {
	sign := o.sign()
	var profit, weight total
	profits, weights := o.Profit[:len(count)], o.Weight[:len(count)]
	for row, item := range o.Item[:len(count)] {
		copies := o.copies(row)
		var take int64
		if item >= 0 {
			take = quotas.draw(int(item), copies)
		}
		if item == TakeAll || item >= 0 && sign*weights[row] < 0 {
			take = copies - take
		}
		count[row] = take
		profit, weight = profit.plus(profits[row], take), weight.plus(weights[row], take)
	}
	for i, item := range solution.Item {
		if quotas.draw(int(item), 1) > 0 {
			return taken{}, invalid("solution.count[%d]: item %d has fewer than %d copies", i, item, solution.Count[i])
		}
	}
	p, profitFits := profit.clamp()
	w, weightFits := weight.clamp()
	sortedWeight := total{}.plus(sign*w, 1).plus(-start.weight, 1)
	if !weightFits || sortedWeight != (total{}).plus(solution.Weight, o.Divisor) {
		return taken{}, invalid("solution: its counts do not give its weight %d", solution.Weight)
	}
	sortedProfit := total{}.plus(sign*p, 1).plus(-start.profit, 1).plus(o.Bonus, solution.Weight)
	if !profitFits || sortedProfit != (total{}).plus(solution.Profit, 1) {
		return taken{}, invalid("solution: its counts do not give its profit %d", solution.Profit)
	}
	return taken{count, p, w}, nil
}

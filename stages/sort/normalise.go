package sort

// Any instance becomes a plain one in these steps.
//
//  1. At-least is at-most with every number negated.
//  2. A row of negative weight is flipped: all its copies are taken, and an
//     item of positive weight stands for putting one back. Its count is first
//     lowered to what an optimum needs (limit.go). If the capacity is negative
//     even with all such copies taken, the instance is infeasible.
//  3. A row is decided outright if it has no weight or no copy of its item fits.
//     Unless the goal is Exact, so is one whose item has no profit.
//  4. Exact is at-most with a bonus on every unit of weight (bonus.go).

import (
	"math"

	"knapipe/format"
	"knapipe/format/pages"
	"knapipe/stages/internal/exact"
)

// A draft is an Origin in the making, read as a problem of the greatest profit.
type draft struct {
	*format.Origin
	sign int64 // Origin's s
}

func newDraft(origin *format.Origin) draft {
	if origin.Goal == format.AtLeast {
		return draft{origin, -1}
	}
	return draft{origin, 1}
}

func (d draft) profit(row int) int64 { return d.sign * d.Profit[row] }
func (d draft) weight(row int) int64 { return d.sign * d.Weight[row] }
func (d draft) count(row int) int64  { return countAt(d.Count, row) }
func (d draft) capacity() int64      { return d.sign * d.Capacity }
func (d draft) exact() bool          { return d.Goal == format.Exact }

func (d draft) unlimited(row int) bool { return d.Count != nil && d.Count[row] == format.Unlimited }

// normalise returns the plain problem that is equivalent to the origin's
// instance, and fills in the rest of the origin. Item leads to the problem's rows.
func normalise(origin *format.Origin, size bonusSize) (problem, error) {
	d := newDraft(origin)
	if d.Count != nil {
		defer func(input format.Instance) { d.Stated = statedCounts(&input, d.Count) }(d.Instance)
		d.Count = append(pages.Make[int64](d.Len())[:0], d.Count...)
	}
	d.Item = pages.Make[int32](d.Len())
	if err := d.checkMagnitudes(); err != nil {
		return problem{}, err
	}
	reach := reachOf(d.Items, d.sign)
	if !reach.meets(d.capacity(), d.exact()) {
		return d.infeasible(), nil
	}
	if !d.Unenforced { // the limit that is left out may need copies that no optimum without it does
		if err := d.limitCounts(reach); err != nil {
			return problem{}, err
		}
	}
	capacity, err := d.flippedCapacity()
	if err != nil {
		return problem{}, err
	}
	plain, err := d.decide(capacity)
	if err != nil || !d.exact() {
		return plain, err
	}
	if !reachOf(plain.Items, 1).meets(plain.capacity, true) {
		return d.infeasible(), nil
	}
	d.Divisor = plain.divide()
	if d.Bonus, err = plain.addBonus(size); err != nil {
		return problem{}, err
	}
	plain.Items = d.dropUnprofitable(plain.Items)
	return plain, nil
}

// dropUnprofitable decides the rows whose items have no profit, as a relaxed bonus may leave some.
// It returns the other items.
func (d draft) dropUnprofitable(items format.Items) format.Items {
	open := 0
	for row, item := range d.Item {
		switch {
		case item < 0:
		case items.Profit[item] > 0:
			d.Item[row], items.Profit[open], items.Weight[open] = int32(open), items.Profit[item], items.Weight[item]
			if items.Count != nil {
				items.Count[open] = items.Count[item]
			}
			open++
		case d.weight(row) < 0:
			d.Item[row] = format.TakeAll
		default:
			d.Item[row] = format.TakeNone
		}
	}
	return slice(items, 0, open)
}

// checkMagnitudes refuses the one number that cannot be negated.
func (d draft) checkMagnitudes() error {
	if d.Capacity == math.MinInt64 {
		return tooLarge("the capacity is too large: it passes 63 bits")
	}
	for row, weight := range d.Weight {
		if min(weight, d.Profit[row]) == math.MinInt64 {
			return tooLarge("%s is too large: its profit or weight passes 63 bits", describe(&d.Instance, row))
		}
	}
	return nil
}

// infeasible records that no selection meets the goal, and returns an empty problem.
func (d draft) infeasible() problem {
	d.Infeasible = true
	for row := range d.Item {
		d.Item[row] = format.TakeNone
		if d.unlimited(row) {
			d.Count[row] = 0
		}
	}
	return problem{}
}

// flippedCapacity returns the capacity once all negative weight is taken.
func (d draft) flippedCapacity() (int64, error) {
	var freed exact.Int
	for row := range d.Weight {
		if weight := d.weight(row); weight < 0 {
			freed = freed.Add(exact.Mul(-weight, d.count(row)))
			if d.unlimited(row) || !fits(freed) {
				return 0, tooLarge("the weights are too large: with %s their total passes 63 bits", describe(&d.Instance, row))
			}
		}
	}
	capacity := freed.Add(exact.Of(d.capacity()))
	// More capacity than there is weight changes nothing.
	if !fits(capacity) && saturated(exact.AddSat(reachOf(d.Items, d.sign).positive, freed.Clamp())) {
		return 0, tooLarge("the capacity is too large: with the negative weights it passes 63 bits")
	}
	return capacity.Clamp(), nil
}

// decide marks the rows that need no search, and returns the others, flipped.
func (d draft) decide(capacity int64) (problem, error) {
	plain := problem{Items: makeItems(d.Len(), d.Count != nil), capacity: capacity}
	var startProfit exact.Int
	open := 0
	for row := range d.Weight {
		profit, weight := d.profit(row), d.weight(row)
		d.Item[row] = format.TakeNone
		if weight < 0 || weight == 0 && profit > 0 {
			d.Item[row] = format.TakeAll
			startProfit = startProfit.Add(exact.Mul(profit, d.count(row)))
			if !fits(startProfit) {
				return problem{}, tooLarge("the profits are too large: with %s their total passes 63 bits", describe(&d.Instance, row))
			}
			profit, weight = -profit, -weight
		}
		useful := weight > 0 && weight <= capacity && (profit > 0 || d.exact())
		if d.unlimited(row) {
			d.Count[row] = 0
			if useful {
				d.Count[row] = capacity / weight
			}
		}
		if useful && d.count(row) > 0 {
			d.Item[row], plain.Profit[open], plain.Weight[open] = int32(open), profit, weight
			if d.Count != nil {
				plain.Count[open] = d.Count[row]
			}
			open++
		}
	}
	plain.Items, plain.startProfit = slice(plain.Items, 0, open), startProfit.Clamp()
	return plain, nil
}

// fits reports whether a number's magnitude fits in 63 bits.
func fits(n exact.Int) bool { return n.Abs().Fits() }

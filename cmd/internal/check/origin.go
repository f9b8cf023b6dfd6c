package check

import (
	"math/big"

	"knapipe/format"
)

// A row is a row of the origin, turned so that its weight is not negative and
// its profit is to be maximised. format.Origin defines the turn.
type row struct {
	profit, weight big.Int
	count          int64
	flipped        bool
}

func (r *row) load(o *format.Origin, i int) {
	r.profit.SetInt64(o.Profit[i])
	r.weight.SetInt64(o.Weight[i]).Abs(&r.weight)
	r.count, r.flipped = rowCount(o, i), isFlipped(o, i)
	if r.flipped != (o.Goal == format.AtLeast) {
		r.profit.Neg(&r.profit)
	}
}

func rowCount(o *format.Origin, i int) int64 {
	if o.Count == nil {
		return 1
	}
	return o.Count[i]
}

func isFlipped(o *format.Origin, i int) bool {
	if o.Goal == format.AtLeast {
		return o.Weight[i] > 0
	}
	return o.Weight[i] < 0
}

// rebuild derives the sorted instance from the rows. It checks that a row is
// set aside only where some optimum has no use for it, and that the rows of an
// item agree, so the result is equivalent to the input. The exception is the
// bonus of an exact goal, which proveOrigin tests.
func rebuild(o *format.Origin) (*problem, error) {
	if err := checkOriginShape(o); err != nil {
		return nil, err
	}
	room := freeRoom(o)
	if o.Infeasible {
		return &problem{}, checkInfeasible(o, room)
	}
	capacity, rest := new(big.Int).DivMod(room, big.NewInt(o.Divisor), new(big.Int))
	if room.Sign() < 0 || o.Goal == format.Exact && rest.Sign() != 0 {
		return nil, broken("infeasible: false, but no selection meets the capacity %d", o.Capacity)
	}
	if !capacity.IsInt64() {
		return nil, broken("capacity: the sorted capacity %v passes 63 bits", capacity)
	}
	t, err := gather(o, room, capacity.Int64())
	if err != nil {
		return nil, err
	}
	return newProblem(t, capacity.Int64())
}

func checkOriginShape(o *format.Origin) error {
	n := o.Len()
	switch {
	case o.Goal != "" && o.Goal != format.AtMost && o.Goal != format.Exact && o.Goal != format.AtLeast:
		return broken("goal: %q is not a goal", o.Goal)
	case len(o.Profit) != n || len(o.Item) != n || o.Count != nil && len(o.Count) != n:
		return broken("rows: %d profits, %d weights, %d counts and %d items", len(o.Profit), n, len(o.Count), len(o.Item))
	case o.Divisor < 1:
		return broken("divisor: %d is not positive", o.Divisor)
	case o.Bonus != 0 && o.Goal != format.Exact:
		return broken("bonus: %d, but the goal is not exact", o.Bonus)
	}
	if o.Lift != nil {
		n++ // the filler
	}
	for i, item := range o.Item {
		if item < format.TakeAll || int(item) >= n {
			return broken("item[%d]: %d, but there are only %d rows", i, item, n)
		}
		if rowCount(o, i) < 0 {
			return broken("count[%d]: %d is negative", i, o.Count[i])
		}
	}
	return nil
}

// freeRoom returns the capacity that is left when all flipped rows are taken.
func freeRoom(o *format.Origin) *big.Int {
	var room total
	room.add(o.Capacity, 1)
	for i, w := range o.Weight {
		if isFlipped(o, i) {
			room.sub(w, rowCount(o, i))
		}
	}
	if o.Goal == format.AtLeast {
		room.value.Neg(&room.value)
	}
	return &room.value
}

// checkInfeasible looks for a proof: even the lightest selection is too heavy,
// or the rows that fit are too light for an exact goal, or share a divisor
// that the goal lacks.
func checkInfeasible(o *format.Origin, room *big.Int) error {
	if room.Sign() < 0 {
		return nil
	}
	if o.Goal == format.Exact {
		var r row
		var reach, divisor, copies big.Int
		for i := range o.Len() {
			r.load(o, i)
			if r.count == 0 || r.weight.Sign() == 0 || r.weight.Cmp(room) > 0 {
				continue
			}
			divisor.GCD(nil, nil, &divisor, &r.weight)
			if copies.Quo(room, &r.weight).Cmp(big.NewInt(r.count)) > 0 {
				copies.SetInt64(r.count)
			}
			reach.Add(&reach, copies.Mul(&copies, &r.weight))
		}
		if reach.Cmp(room) < 0 || divisor.Sign() > 0 && copies.Rem(room, &divisor).Sign() != 0 {
			return nil
		}
	}
	return broken("infeasible: true, but nothing rules out a selection that meets the capacity %d", o.Capacity)
}

// gather collects the rows into their sorted items.
func gather(o *format.Origin, room *big.Int, capacity int64) (format.Items, error) {
	n := 0
	for _, item := range o.Item {
		n = max(n, int(item)+1)
	}
	t := format.Items{Profit: make([]int64, n), Weight: make([]int64, n), Count: make([]int64, n)}
	var r row
	for i, item := range o.Item {
		r.load(o, i)
		if item < 0 {
			if !r.isSettled(o.Goal, room, item == format.TakeAll) {
				return t, broken("item[%d]: %d sets aside a row of profit %d and weight %d, whose count takes a search",
					i, item, o.Profit[i], o.Weight[i])
			}
			continue
		}
		p, w, ok := r.sorted(o, capacity)
		switch {
		case !ok:
			return t, broken("item[%d]: the row of profit %d, weight %d and count %d makes no positive item that fits, with divisor %d and bonus %d",
				i, o.Profit[i], o.Weight[i], r.count, o.Divisor, o.Bonus)
		case t.Weight[item] != 0 && (t.Profit[item] != p || t.Weight[item] != w):
			return t, broken("item[%d]: sorted item %d is both %d/%d and %d/%d", i, item, t.Profit[item], t.Weight[item], p, w)
		}
		t.Profit[item], t.Weight[item] = p, w
		t.Count[item] += min(r.count, capacity/w-t.Count[item])
	}
	for item, count := range t.Count {
		if count == 0 {
			return t, broken("item: no row gives a copy of sorted item %d", item)
		}
	}
	return t, nil
}

// isSettled reports whether an optimum can take all of the row, or else none.
func (r *row) isSettled(goal format.Goal, room *big.Int, all bool) bool {
	switch {
	case r.count == 0:
		return true
	case all != r.flipped: // every copy of the turned row is chosen
		return r.weight.Sign() == 0 && r.profit.Sign() >= 0
	case r.weight.Cmp(room) > 0:
		return true
	}
	return r.profit.Sign() <= 0 && (goal != format.Exact || r.weight.Sign() == 0)
}

// sorted returns the profit and weight of the row's sorted item, and spoils the row.
func (r *row) sorted(o *format.Origin, capacity int64) (profit, weight int64, ok bool) {
	if o.Divisor > 1 {
		var rest big.Int
		r.weight.QuoRem(&r.weight, big.NewInt(o.Divisor), &rest)
		if rest.Sign() != 0 {
			return 0, 0, false
		}
	}
	if o.Bonus != 0 {
		r.profit.Add(&r.profit, new(big.Int).Mul(&r.weight, big.NewInt(o.Bonus)))
	}
	profit, weight = r.profit.Int64(), r.weight.Int64()
	return profit, weight, r.profit.IsInt64() && r.weight.IsInt64() && profit > 0 && weight > 0 && weight <= capacity
}

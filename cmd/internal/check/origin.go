package check

// A plain instance is transformed by the formulas on format.Origin. A row may be set aside only where
// some optimum has no use for it, and the rows of an item must agree. The result is then equivalent
// to the input, except that the size of a bonus or a lift takes a search: see proveOrigin.

import (
	"math/big"
	"slices"

	"knapipe/cmd/internal/view"
	"knapipe/format"
	"knapipe/stages/oracle"
)

// transformed returns the sorted record of a plain instance.
func (c *Checker) transformed() (*view.Record, error) {
	o, itemOf := c.origin, c.origin.Item
	if err := c.lift(); err != nil {
		return nil, err
	} else if o.Lift != nil {
		itemOf = append(slices.Clone(itemOf), o.Lift.Filler)
	}
	// The rows of negative weight are taken to begin with.
	room, exact := c.rows.Limits[0].Max, c.rows.Limits[0].Min != nil
	for row, weight := range c.rows.Weight {
		if weight < 0 {
			room = plus(room, -weight, c.rows.Count[row])
		}
	}
	capacity, rest := new(big.Int).DivMod(room, big.NewInt(o.Divisor), new(big.Int))
	if room.Sign() < 0 || exact && rest.Sign() != 0 {
		return nil, broken("infeasible: false, but no selection meets the capacity %d", o.Capacity)
	} else if !capacity.IsInt64() {
		return nil, broken("capacity: the sorted capacity %v passes 63 bits", capacity)
	}
	items, err := c.gather(itemOf, room, capacity.Int64())
	if err != nil {
		return nil, err
	}
	seen := make(map[[2]int64]bool, items.Len())
	for item, weight := range items.Weight {
		key := [2]int64{items.Profit[item], weight}
		if items.Count[item] == 0 {
			return nil, broken("item: no row gives a copy of sorted item %d", item)
		} else if seen[key] {
			return nil, broken("item: identical items of weight %d are not merged, at or before sorted item %d", weight, item)
		}
		seen[key] = true
	}
	return sortedRecord(items, capacity.Int64())
}

// sortedRecord marks the prefix solution of positive items. The view checks their order and their size.
func sortedRecord(items format.Items, capacity int64) (*view.Record, error) {
	_, prefix, breakItem := oracle.Knapsack(items, capacity)
	record := &format.Sorted{Axis: format.WeightAxis, Capacity: capacity, Items: items, Break: breakItem, Taken: append(prefix, 0)[breakItem]}
	if err := record.Validate(); err != nil {
		return nil, broken("item: among the sorted items, %v", err)
	}
	return view.Of(nil, record)
}

// gather collects the rows into their sorted items.
func (c *Checker) gather(itemOf []int32, room *big.Int, capacity int64) (t format.Items, err error) {
	o, n := c.origin, 0
	for row, item := range itemOf {
		if n = max(n, int(item)+1); item < format.TakeAll || n > len(itemOf) {
			return t, broken("item[%d]: %d, but there are only %d rows", row, item, len(itemOf))
		}
	}
	t = format.Items{Profit: make([]int64, n), Weight: make([]int64, n), Count: make([]int64, n)}
	for row, item := range itemOf {
		profit, weight, count := c.rows.Profit[row], c.rows.Weight[row], c.rows.Count[row]
		if item < 0 && c.isSettled(row, item == format.TakeAll, room) {
			continue
		} else if item < 0 {
			return t, broken("item[%d]: %d sets aside a row of profit %d and weight %d, whose count takes a search", row, item, profit, weight)
		}
		p, w, ok := sortedItem(o, profit, weight)
		switch {
		case !ok || w > capacity:
			return t, broken("item[%d]: the row of profit %d, weight %d and count %d makes no positive item that fits, with divisor %d and bonus %d",
				row, profit, weight, count, o.Divisor, o.Bonus)
		case t.Weight[item] != 0 && (t.Profit[item] != p || t.Weight[item] != w):
			return t, broken("item[%d]: sorted item %d is both %d/%d and %d/%d", row, item, t.Profit[item], t.Weight[item], p, w)
		}
		t.Profit[item], t.Weight[item] = p, w
		t.Count[item] += min(count, capacity/w-t.Count[item])
	}
	return t, nil
}

// turned returns what a copy of a row's sorted item adds. For a row of negative weight, that copy puts one back.
func turned(profit, weight int64) (_, _ int64) {
	if weight < 0 {
		return -profit, -weight
	}
	return profit, weight
}

// isSettled reports whether an optimum can take all of a row, or else none.
func (c *Checker) isSettled(row int, all bool, room *big.Int) bool {
	profit, weight := turned(c.rows.Profit[row], c.rows.Weight[row])
	switch flipped, exact := c.rows.Weight[row] < 0, c.rows.Limits[0].Min != nil; {
	case c.rows.Count[row] == 0:
		return true
	case all != flipped: // every turned copy is chosen
		return weight == 0 && profit >= 0
	case c.origin.Relaxed && plus(big.NewInt(profit), c.origin.Bonus, weight/c.origin.Divisor).Sign() <= 0:
		return true // no optimum of the relaxation needs it
	default:
		return room.Cmp(big.NewInt(weight)) < 0 || profit <= 0 && (!exact || weight == 0)
	}
}

// sortedItem returns the profit and the weight of a row's sorted item, and whether they are positive integers of 63 bits.
func sortedItem(o *format.Origin, profit, weight int64) (p, w int64, ok bool) {
	p, w = turned(profit, weight)
	w, ok = w/o.Divisor, w > 0 && w%o.Divisor == 0
	if o.Bonus != 0 {
		sum := plus(big.NewInt(p), o.Bonus, w)
		p, ok = sum.Int64(), ok && sum.IsInt64()
	}
	return p, w, ok && p > 0
}

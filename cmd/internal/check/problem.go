package check

import (
	"slices"

	"knapipe/format"
)

// A problem is a sorted instance that has passed newProblem. No selection that
// fits has a profit above 63 bits, so sums over such selections are safe.
type problem struct {
	format.Items
	capacity int64
	prefix         // its prefix solution
	bound    int64 // its fractional optimum, rounded down
}

// A prefix takes the items before breakItem whole, and some copies of that one.
type prefix struct {
	breakItem   int
	taken, room int64
}

func findPrefix(t format.Items, capacity int64) prefix {
	for i, w := range t.Weight {
		if fit := capacity / w; fit < t.Count[i] {
			return prefix{i, fit, capacity % w}
		}
		capacity -= w * t.Count[i]
	}
	return prefix{t.Len(), 0, capacity}
}

// inPrefix returns the number of an item's copies that the prefix solution takes.
func (p *problem) inPrefix(item int) int64 {
	switch {
	case item < p.breakItem:
		return p.Count[item]
	case item == p.breakItem:
		return p.taken
	}
	return 0
}

// newProblem checks the order and the size of positive items that each fit.
func newProblem(t format.Items, capacity int64) (*problem, error) {
	if err := checkOrder(t); err != nil {
		return nil, err
	}
	p := &problem{Items: t, capacity: capacity, prefix: findPrefix(t, capacity)}
	var bound total
	for i := range min(p.breakItem+1, t.Len()) {
		bound.add(t.Profit[i], p.inPrefix(i))
	}
	if p.breakItem < t.Len() {
		bound.add(1, scale(p.room, t.Profit[p.breakItem], t.Weight[p.breakItem]))
	}
	if !bound.value.IsInt64() {
		return nil, broken("profit: the fractional optimum %v passes 63 bits", &bound)
	}
	p.bound = bound.value.Int64()
	return p, nil
}

// checkOrder checks that ratios fall, and that items of one ratio differ.
func checkOrder(t format.Items) error {
	var tied []int64
	for i, w := range t.Weight {
		tied = append(tied, w)
		if i+1 < t.Len() {
			order := compareProducts(t.Profit[i], t.Weight[i+1], t.Profit[i+1], w)
			if order < 0 {
				return broken("item: sorted item %d is out of order: its profit per weight %d/%d follows %d/%d",
					i+1, t.Profit[i+1], t.Weight[i+1], t.Profit[i], w)
			}
			if order == 0 {
				continue
			}
		}
		slices.Sort(tied)
		for k := 1; k < len(tied); k++ {
			if tied[k] == tied[k-1] {
				return broken("item: identical items of weight %d are not merged, at or before sorted item %d", tied[k], i)
			}
		}
		tied = tied[:0]
	}
	return nil
}

// counts checks a selection, recomputes its totals, and lists its count of
// every item.
func (p *problem) counts(field string, s format.Selection) ([]int64, error) {
	if s.Prefix < 0 || s.Prefix > p.Len() {
		return nil, broken("%s.prefix: %d, but there are %d sorted items", field, s.Prefix, p.Len())
	}
	if len(s.Item) != len(s.Count) {
		return nil, broken("%s.count: %d entries for %d items", field, len(s.Count), len(s.Item))
	}
	counts := make([]int64, p.Len())
	copy(counts, p.Count[:s.Prefix])
	for k, item := range s.Item {
		switch {
		case item < 0 || item >= int64(p.Len()):
			return nil, broken("%s.item[%d]: %d, but there are %d sorted items", field, k, item, p.Len())
		case k > 0 && item <= s.Item[k-1]:
			return nil, broken("%s.item[%d]: %d follows %d", field, k, item, s.Item[k-1])
		case s.Count[k] < 0 || s.Count[k] > p.Count[item]:
			return nil, broken("%s.count[%d]: %d, but sorted item %d has %d copies", field, k, s.Count[k], item, p.Count[item])
		}
		counts[item] = s.Count[k]
	}
	profit, weight := totals(p.Items, counts)
	switch {
	case weight.cmp(s.Weight) != 0:
		return nil, broken("%s.weight: %d, but its items weigh %v", field, s.Weight, weight)
	case profit.cmp(s.Profit) != 0:
		return nil, broken("%s.profit: %d, but its items give %v", field, s.Profit, profit)
	case s.Weight > p.capacity:
		return nil, broken("%s.weight: %d passes the capacity %d", field, s.Weight, p.capacity)
	}
	return counts, nil
}

func totals(t format.Items, counts []int64) (profit, weight *total) {
	profit, weight = new(total), new(total)
	for i, count := range counts {
		if count != 0 {
			profit.add(t.Profit[i], count)
			weight.add(t.Weight[i], count)
		}
	}
	return profit, weight
}

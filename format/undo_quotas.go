package format

import "math"

// quotas says how many copies of each sorted item are yet to be given to rows.
//
// A solution differs from its prefix only near the break item, so a small
// window holds all the items that need a counter of their own. Those before it
// share the first counter, which is endless, and those after it the last, which
// is zero.
type quotas struct {
	first int // the item of left[1]
	left  []int64
}

// newQuotas returns the quotas for a window of the items from first to end.
func newQuotas(solution Selection, first, end int) quotas {
	left := make([]int64, end-first+2)
	for i := range solution.Prefix - first + 1 {
		left[i] = math.MaxInt64
	}
	for i, item := range solution.Item {
		left[int(item)-first+1] = solution.Count[i]
	}
	return quotas{first, left}
}

// listedQuotas lets an item of the prefix take all the copies of its rows.
func listedQuotas(solution Selection) quotas {
	first, end := solution.Prefix, solution.Prefix
	if listed := solution.Item; len(listed) > 0 {
		first, end = min(first, int(listed[0])), max(end, int(listed[len(listed)-1])+1)
	}
	return newQuotas(solution, first, end)
}

// clampedQuotas lets an item of the prefix take no more than the capacity holds.
func (o *Origin) clampedQuotas(start start, solution Selection) quotas {
	q := newQuotas(solution, 0, start.items)
	for row, item := range o.Item {
		if item < 0 || q.left[item+1] != math.MaxInt64 {
			continue
		}
		if weight := max(o.Weight[row], -o.Weight[row]) / o.Divisor; weight > 0 {
			q.left[item+1] = start.capacity / weight
		}
	}
	return q
}

// draw takes up to the wanted copies from the item's quota.
func (q quotas) draw(item int, wanted int64) int64 {
	left := &q.left[min(max(item-q.first+1, 0), len(q.left)-1)]
	drawn := min(*left, wanted)
	*left -= drawn
	return drawn
}

package format

import (
	"slices"
	"sync"
)

// shareBlock is how many rows are shared and then summed while in the cache.
const shareBlock = 512

// ones is the counts of a block of rows that have none of their own.
var ones = sync.OnceValue(func() []int64 { return slices.Repeat([]int64{1}, shareBlock) })

// A rowSelection is a selection of an Origin's rows, with what one pass over
// them learns. Its totals are in the input's units.
type rowSelection struct {
	count          []int64
	profit, weight total
	// The start is what the empty solution stands for: all the copies of the
	// rows that are flipped or marked TakeAll.
	startProfit, startWeight total
	items                    int  // how many sorted items there are
	unplaced                 bool // some item's quota is more than its rows hold
}

// share gives each item's quota of copies to its rows, first row first, and
// writes their counts to count and the selection to rows. It refuses a malformed row.
func (o *Origin) share(rows *rowSelection, count []int64, quotas quotas) error {
	*rows = rowSelection{count: count}
	for from := 0; from < len(count); from += shareBlock {
		to := min(from+shareBlock, len(count))
		items, copies, taken := o.Item[from:to], ones()[:to-from], count[from:to]
		if o.Count != nil {
			copies = o.Count[from:to]
		}
		quotas.draw(items, copies, taken)
		last, ordinary := survey(items, o.Weight[from:to], copies, o.Goal.Sign())
		rows.items = max(rows.items, last+1)
		for row := from; row < to && (!ordinary || last >= len(count)); row++ {
			if err := o.settle(rows, row, copies[row-from]); err != nil {
				return err
			}
		}
		rows.profit, rows.weight = rows.profit.plusAll(o.Profit[from:to], taken), rows.weight.plusAll(o.Weight[from:to], taken)
	}
	rows.unplaced = quotas.unspent()
	return nil
}

// survey returns the last item of some rows, and whether they are all ordinary:
// sound, undecided and not flipped.
func survey(items []int32, weights, copies []int64, sign int64) (last int, ordinary bool) {
	var signs int64 // turns negative with any of its terms
	weights, copies, last = weights[:len(items)], copies[:len(items)], -1
	for i, item := range items {
		weight := sign * weights[i]
		last, signs = max(last, int(item)), signs|int64(item)|copies[i]|weight|(weight-1)
	}
	return last, signs >= 0
}

// settle checks a row that may not be ordinary. So far its count is what it drew.
func (o *Origin) settle(rows *rowSelection, row int, copies int64) error {
	item, weight := o.Item[row], o.Weight[row]
	if item < TakeAll || int(item) >= o.Len() || copies < 0 || item >= 0 && weight == 0 {
		return invalid("origin: row %d, with weight %d and count %d, cannot have the item %d", row+1, weight, copies, item)
	}
	if item < 0 {
		rows.count[row] = 0
	}
	if item == TakeAll || item >= 0 && o.Goal.Sign()*weight < 0 {
		rows.count[row] = copies - rows.count[row]
		rows.startProfit, rows.startWeight = rows.startProfit.plus(o.Profit[row], copies), rows.startWeight.plus(weight, copies)
	}
	return nil
}

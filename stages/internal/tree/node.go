package tree

// A node, and the three rules that may narrow or close it. They work in integers alone.
//
// Prices (relax.Prices) bound the profit of the node's selections. The gap is how far that bound lies
// above the least profit that beats the incumbent. Each copy by which a selection differs from the end
// that its value prefers loses that value, and the losses of a better selection sum to at most the gap.
// So a negative gap closes the node, and any other narrows each item to ⌊gap / loss⌋ changes.
//
// Propagation is the same argument with a price on one limit and none on profit.
//
// Rounding: a sum whose open uses share a divisor moves in steps of it, so its ends can move inward.

import (
	"slices"

	"knapipe/stages/internal/exact"
)

// A variable is the copies of an item, or the sum of a limit, with its range in one node.
type variable struct {
	id        int32 // the items come first, and then the limits
	atHigh    bool  // as a column, it stands at that end of its range
	low, high int64
}

// A sum is what the ranges of a node leave of one limit.
type sum struct {
	base        int64 // with each item at its low end
	least, most int64 // with any counts
	min, max    int64 // that the limit allows
	isTight     bool  // it is in the node's list of such
}

func (s *sum) isKept() bool { return s.min <= s.least && s.most <= s.max }

// A node is a box of selections, with the tableau of its relaxation. Items that are fixed have left it.
type node struct {
	tableau
	sums   []sum
	profit int64   // with each item at its low end
	tight  []int32 // limits that may be able to narrow an item
	proof  *[]Step // where its steps go, or nil
}

// copyFrom makes n the same box, in the memory that it has.
func (n *node) copyFrom(other *node) {
	n.tableau.copyFrom(&other.tableau)
	n.sums, n.tight, n.profit = append(n.sums[:0], other.sums...), append(n.tight[:0], other.tight...), other.profit
}

// narrow gives a variable a smaller range. The column is its index, or −1 if it is basic.
func (w *worker) narrow(n *node, v *variable, column int, low, high int64) {
	raised, lowered := low-v.low, v.high-high
	moved := raised // the end at which a column stands
	if v.atHigh {
		moved = lowered
	}
	if column >= 0 && moved > 0 {
		n.shift(column, float64(moved)*w.unit[v.id])
	}
	v.low, v.high, w.isStale = low, high, w.isStale || column < 0 || moved > 0
	if limit := int(v.id) - w.items; limit >= 0 {
		n.sums[limit].min, n.sums[limit].max = low, high
		w.watch(n, int32(limit))
		return
	}
	n.profit += raised * w.Profit[v.id]
	for _, t := range w.termsOf(v.id) {
		s, up, down := &n.sums[t.limit], t.use*raised, -t.use*lowered
		s.base, s.least, s.most = s.base+up, s.least+max(up, down), s.most+min(up, down)
		w.watch(n, t.limit)
	}
}

// watch notes a limit that has less slack than some item's range could use.
func (w *worker) watch(n *node, limit int32) {
	s := &n.sums[limit]
	if min(s.max-s.least, s.most-s.min) < w.widest[limit] && !s.isTight && !s.isKept() {
		n.tight, s.isTight = append(n.tight, limit), true
	}
}

// A price is one that is not 0, on a limit.
type price struct {
	limit int32
	price int64
}

// What prices may narrow, if they do not close a node. Narrowing the sums lets propagation fix the items
// that a binding rule ties to a fixed one. That pays before a round, but not within its tree.
const narrowsNothing, narrowsItems, narrowsAll = 0, 1, 2

// price applies the worker's prices, with this one on profit, and reports whether they close the node.
func (w *worker) price(n *node, onProfit int64, narrows int) (closed bool) {
	gap, largest := exact.Mul(onProfit, n.profit-w.target), float64(onProfit)*w.largest // of any value
	for _, p := range w.prices {
		largest += float64(float64(max(p.price, -p.price)) * w.largest)
		s := &n.sums[p.limit]
		end := s.min
		if p.price > 0 {
			end = s.max
		}
		gap, w.priceOf[p.limit] = gap.Add(exact.Mul(p.price, end-s.base)), p.price
	}
	w.values = slices.Grow(w.values[:0], len(n.columns)+len(n.rows))
	for _, side := range [...][]variable{n.columns, n.rows} {
		for i := range side {
			var value exact.Int
			if v := &side[i]; int(v.id) < w.items {
				value = w.value(v.id, onProfit, largest < 1<<62)
				gap = gap.Add(value.Times((v.high - v.low) * int64(oneIf(!value.Negative()))))
			}
			w.values = append(w.values, value)
		}
	}
	for _, p := range w.prices {
		w.priceOf[p.limit] = 0
	}
	w.work += int64(len(w.values)) * w.termWork
	if gap.Negative() {
		w.notePrices(n, onProfit)
		return true
	}
	if narrows == narrowsAll {
		w.narrowSums(n, gap)
	}
	if narrows >= narrowsItems && w.narrowItems(n, gap) {
		w.notePrices(n, onProfit)
	}
	return false
}

// value returns that of an item's copy at the worker's prices. Most often it fits in a word, which is twice as quick.
func (w *worker) value(item int32, onProfit int64, fitsInWord bool) exact.Int {
	if priceOf := w.priceOf; fitsInWord {
		value := onProfit * w.Profit[item]
		for _, t := range w.termsOf(item) {
			value -= priceOf[t.limit] * t.use
		}
		return exact.Of(value)
	}
	value := exact.Mul(onProfit, w.Profit[item])
	for _, t := range w.termsOf(item) {
		value = value.Sub(exact.Mul(w.priceOf[t.limit], t.use))
	}
	return value
}

// narrowItems lets each item change only as many copies as the gap pays for. It reports whether that is fewer for any.
func (w *worker) narrowItems(n *node, gap exact.Int) (narrowed bool) {
	for i, value := range w.values {
		v, column := n.variable(i)
		loss := value.Abs()
		if !gap.Less(loss.Times(v.high - v.low)) {
			continue
		}
		changes := int64(0)
		if narrowed = true; !gap.Less(loss) {
			changes = gap.Div(loss)
		}
		if value.Negative() {
			w.narrow(n, v, column, v.low, v.low+changes)
		} else {
			w.narrow(n, v, column, v.high-changes, v.high)
		}
	}
	return narrowed
}

// narrowSums does the same for each priced rule or quota, whose slack loses its price.
func (w *worker) narrowSums(n *node, gap exact.Int) {
	for _, p := range w.prices {
		s, slack := &n.sums[p.limit], gap.Div(exact.Of(p.price).Abs())
		switch {
		case w.unit[w.items+int(p.limit)] != 1: // a dive needs the room in a capacity
			continue
		case p.price > 0 && slack < s.max-max(s.min, s.least):
			s.min = s.max - slack
		case p.price < 0 && slack < min(s.max, s.most)-s.min:
			s.max = s.min + slack
		default:
			continue
		}
		w.watch(n, p.limit)
	}
}

// propagate lets each tight limit narrow its items, and reports whether one cannot be kept at all.
func (w *worker) propagate(n *node) (closed bool) {
	if len(n.tight) == 0 {
		return false
	}
	for i := range len(n.columns) + len(n.rows) {
		v, _ := n.variable(i)
		w.place[v.id] = int32(i)
	}
	// Two limits can narrow each other by one copy at a time, so the passes are limited. That loses no selection.
	for k := 0; k < len(n.tight); k++ { //nolint:intrange // the list grows meanwhile
		limit := n.tight[k]
		s := &n.sums[limit]
		if !closed && k < 4*len(n.sums) && !s.isKept() {
			closed = w.keep(n, limit, 1, s.max-s.least) || w.keep(n, limit, -1, s.most-s.min)
		}
		s.isTight = false
	}
	n.tight = n.tight[:0]
	return closed
}

// keep narrows the items of a limit to the slack under its max, or with the sign −1 to that above its min.
func (w *worker) keep(n *node, limit int32, sign, slack int64) (closed bool) {
	l, narrowed := &w.Limits[limit], slack < 0
	for k := 0; k < len(l.Item) && 0 <= slack && slack < w.widest[limit]; k++ {
		// An item that has left the node may have the place of another.
		place, use := int(w.place[l.Item[k]]), sign*l.Use[k]
		if place >= len(n.columns)+len(n.rows) {
			continue
		}
		switch v, column := n.variable(place); {
		case v.id != l.Item[k] || max(use, -use)*(v.high-v.low) <= slack:
		case use > 0:
			w.narrow(n, v, column, v.low, v.low+slack/use)
			narrowed = true
		default:
			w.narrow(n, v, column, v.high-slack/-use, v.high)
			narrowed = true
		}
		w.work += keepWork
	}
	if narrowed {
		w.prices = append(w.prices[:0], price{limit, sign})
		w.notePrices(n, 0)
	}
	return slack < 0
}

// tidy takes out of the node what no longer matters: items that are fixed, and limits that any counts keep.
func (w *worker) tidy(n *node) {
	for j := len(n.columns) - 1; j >= 0; j-- {
		if v := &n.columns[j]; w.isFixed(n, v) {
			w.taken[v.id] = v.low
			n.dropColumn(j)
		}
	}
	for i := len(n.rows) - 1; i >= 0; i-- {
		v := &n.rows[i]
		isKept := int(v.id) >= w.items && n.sums[int(v.id)-w.items].isKept() && w.rank[v.id] < copiesRank
		// The row of a fixed variable holds it in place, unless no column could move it anyway.
		if isKept || w.isFixed(n, v) && !n.canMove(i) {
			w.taken[v.id] = v.low
			n.dropRow(i)
		}
	}
}

// isFixed reports whether an item has one count left, or a limit no open item.
func (w *worker) isFixed(n *node, v *variable) bool {
	if limit := int(v.id) - w.items; limit >= 0 {
		return n.sums[limit].least == n.sums[limit].most
	}
	return v.low == v.high
}

// try adopts the selection that is nearest to the tableau's, if it keeps every limit and meets the target.
func (w *worker) try(n *node) bool {
	profit, sums := n.profit, slices.Clone(n.sums)
	for i := range len(n.columns) + len(n.rows) {
		v, column := n.variable(i)
		if int(v.id) >= w.items {
			continue
		}
		copies := v.low
		if column < 0 {
			copies = min(max(int64(n.value[i-len(n.columns)]+0.5), v.low), v.high)
		} else if v.atHigh {
			copies = v.high
		}
		w.taken[v.id], profit = copies, profit+(copies-v.low)*w.Profit[v.id]
		for _, t := range w.termsOf(v.id) {
			sums[t.limit].base += (copies - v.low) * t.use
		}
	}
	w.work += int64(len(n.columns)+len(n.rows)) * w.termWork
	if profit < w.target || slices.ContainsFunc(sums, func(s sum) bool { return s.base < s.min || s.base > s.max }) {
		return false
	}
	w.found, w.best = append(w.found[:0], w.taken...), profit
	w.target = w.above(profit)
	return true
}

// round moves the ends of a limit's sum to values that it can have, and reports whether none is left.
func (w *worker) round(n *node, v *variable) (closed bool) {
	limit := int(v.id) - w.items
	s, step := &n.sums[limit], divisor(w.Limits[limit].Use)
	low, high := v.low, v.high
	if low > s.least {
		if low += exact.Mod(s.base-low, step); low > v.low {
			// The certificates round only a max, so the values under the new min are split off and rounded away.
			below := w.noteSplit(n, v.id, low-1)
			w.note(below, Step{Rule: Round, Variable: v.id})
		}
	}
	if high < s.most {
		if high -= exact.Mod(high-s.base, step); high < v.high {
			w.note(n.proof, Step{Rule: Round, Variable: v.id})
		}
	}
	w.narrow(n, v, -1, low, high)
	return low > high
}

// divisor returns the greatest common divisor of some numbers, or 1 if all are 0.
func divisor(numbers []int64) (divisor int64) {
	for i := 0; i < len(numbers) && divisor != 1; i++ {
		divisor = exact.GCD(divisor, max(numbers[i], -numbers[i]))
	}
	return max(divisor, 1)
}

// open is the end of a limit that has none. No sum comes near it, and the slack still fits in a word.
const open = 2 * MostTotal

func clamp(end int64) int64 { return min(max(end, -open), open) }

package quota

// Losses against the prefix solution g.
//
// As g scores most, there are a price μ on every copy and a price π on the copies of each
// group (the duals of the limits on copies) with these properties. g takes the copies that
// score above their π, and none below. π > μ only in a group at its Most, and π < μ only
// in one at its Least. μ > 0 only if g has the most copies allowed, and μ < 0 only if it
// has the fewest. So a selection within the limits scores less than g by
//
//	Σ |score − π| over the copies changed + Σ |π − μ|·|change in a group's count| + |μ|·|change in all|,
//
// a sum of losses that are not negative. If it fits and gains at least d over g, the sum is
// at most the gap a·room − b·d, less a for each unit of capacity that it leaves unused.
// A further limit adds to the gap its price times the room that g leaves in it.
//
// A group's π may lie anywhere in a range. Its top gives the greatest loss for adding a copy,
// and its bottom for dropping one. Either bounds the loss of any solution that does so.

import (
	"iter"
	"math"
	"slices"

	"knapipe/format"
	"knapipe/format/pages"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/price"
	"knapipe/stages/internal/relax"
)

// never is more than any score, and as a loss more than any gap.
var never = exact.Mul(1<<62, 1<<62)

// A Relaxation is an instance with the prices that its prefix solution implies.
type Relaxation struct {
	problem
	largest total
	narrow  bool  // the scores fit in a word
	lots    []lot // of g
	prefix  total
	copies  int64     // of g
	each    exact.Int // μ
	groups  []margin
	// A change to g that keeps the limits changes the profit by a multiple of stride, and the
	// weight by a multiple of some divisor. The room is rounded down to that.
	room, stride int64
	further      exact.Int // the priced room in the further limits
	unfillable   bool      // the fill must be exact, and the divisor rules it out
}

// A margin is where g's share of a group ends.
type margin struct {
	taken       int64
	in, out     int32     // the worst item with a copy taken and the best with one left, or −1
	bottom, top exact.Int // of the range of π
	cheapest    exact.Int // the least loss of any move
	free        bool      // no selection can break the quota
}

// Relax works out the prices of a valid instance. It fails if g does not score most.
func Relax(g *format.Grouped) (*Relaxation, error) {
	r := &Relaxation{problem: newProblem(g), groups: pages.Make[margin](len(g.Size))}
	r.largest = r.magnitudes()
	r.narrow, r.lots = isNarrow(g.Price, r.largest) && g.Further == nil, make([]lot, 0, min(int64(g.Len()), exact.SumSat(g.Most)))
	bottom, top := exact.Int{}.Sub(never), never // of the range of μ
	for j := range r.groups {
		m := r.margin(j)
		if m.taken < g.Most[j] {
			bottom = greater(bottom, m.bottom)
		}
		if m.taken > g.Least[j] {
			top = lesser(top, m.top)
		}
		if m.top.Less(m.bottom) {
			return nil, format.Errorf(format.ErrInvalid, "groups: at the price, item %d is better than item %d, which is taken", m.out, m.in)
		}
		m.free = g.Least[j] == 0 && r.offered(j) <= g.Most[j]
		r.groups[j], r.copies = m, r.copies+m.taken
	}
	if r.copies > g.Chosen.Min {
		bottom = greater(bottom, exact.Int{})
	}
	if r.copies < g.Chosen.Max {
		top = lesser(top, exact.Int{})
	}
	if top.Less(bottom) {
		return nil, format.Errorf(format.ErrInvalid, "groups: at the price, the prefix solution would be better with other counts")
	}
	r.each = greater(bottom, lesser(top, exact.Int{}))
	for j := range r.groups {
		m := &r.groups[j]
		in, out := m.top, m.bottom
		if m.taken < g.Most[j] {
			m.top = lesser(m.top, r.each)
		}
		if m.taken > g.Least[j] {
			m.bottom = greater(m.bottom, r.each)
		}
		m.cheapest = lesser(m.top.Sub(out), in.Sub(m.bottom))
	}
	r.round()
	r.priceFurther()
	return r, nil
}

func (r *Relaxation) priceFurther() {
	for k := 0; r.Further != nil && k < len(r.Further.Limits); k++ {
		if price := r.Further.Prices[k]; price != 0 {
			limit := relax.LimitOf(r.Further.Limits[k])
			r.further = r.further.Add(exact.Mul(price, limit.End(price))).Sub(exact.Mul(price, limit.Sum(r.Taken)))
		}
	}
}

// margin returns a group's margin, with the range that its own items leave to π. It adds
// the group to g's lots and totals.
func (r *Relaxation) margin(j int) margin {
	m := margin{in: -1, out: -1, bottom: exact.Int{}.Sub(never), top: never}
	from, end := r.start[j], r.start[j+1]
	profits, weights := r.Profit[from:end], r.Weight[from:end]
	floor := int64(math.MinInt64) // m.bottom in a word
	for i, taken := range r.Taken[from:end] {
		item := total{profits[i], weights[i]}
		if taken == 0 && r.narrow && item.narrowScore(r.Price) <= floor {
			continue
		}
		score := r.score(from+i, r.Price)
		if taken < r.count(from+i) && m.bottom.Less(score) {
			m.out, m.bottom, floor = int32(from+i), score, score.Clamp()
		}
		if taken > 0 {
			m.taken, r.prefix, r.lots = m.taken+taken, r.prefix.plus(item.times(taken)), append(r.lots, lot{from + i, taken})
			if score.Less(m.top) {
				m.in, m.top = int32(from+i), score
			}
		}
	}
	return m
}

// IsLoose reports whether g is at the end of no limit on copies, and no further limit has a price. The plain
// optimum is then likely to keep them all.
func (r *Relaxation) IsLoose() bool {
	for j, m := range r.groups {
		if !m.free && (m.taken == r.Most[j] || m.taken == r.Least[j] && m.taken > 0) {
			return false
		}
	}
	return r.each == exact.Int{} && (r.Further == nil || !slices.ContainsFunc(r.Further.Prices, func(price int64) bool { return price != 0 }))
}

// offered returns the number of copies in a group.
func (r *Relaxation) offered(j int) int64 {
	if r.Count == nil {
		return r.Size[j]
	}
	return exact.SumSat(r.Count[r.start[j]:r.start[j+1]])
}

func greater(a, b exact.Int) exact.Int {
	if a.Less(b) {
		return b
	}
	return a
}

func lesser(a, b exact.Int) exact.Int {
	if a.Less(b) {
		return a
	}
	return b
}

func (r *Relaxation) round() {
	room := r.Capacity - r.prefix.weight
	r.room, r.stride = room-room%r.divisor(r.Weight), r.divisor(r.Profit)
	r.unfillable = r.Exact && r.room != room
}

// divisor returns a number that divides every change in a column's total. Where a count is
// fixed, copies are only swapped, so it is enough that it divides their differences.
func (r *Relaxation) divisor(column []int64) (divisor int64) {
	shared, anchored := int64(0), r.Chosen.Min < r.Chosen.Max // the groups whose counts may vary swap among them all
	for j := 0; j < len(r.groups) && divisor != 1; j++ {
		values := column[r.start[j]:r.start[j+1]]
		if len(values) == 0 {
			continue
		}
		anchor := values[0]
		if r.Least[j] < r.Most[j] {
			if !anchored {
				shared, anchored = anchor, true
			}
			anchor = shared
		}
		for _, value := range values {
			divisor = exact.GCD(divisor, max(value-anchor, anchor-value))
		}
	}
	if divisor == 0 { // the total cannot change
		return beyond
	}
	return divisor
}

// Nothing is less than the profit of any selection. It stands for the incumbent while there is none.
func (r *Relaxation) Nothing() int64 {
	return -min(exact.MulSat(r.largest.profit, exact.SumSat(r.Most)), format.GroupedLimit) - 1
}

// Bound returns the fractional bound on the profit, rounded down as far as the divisors allow.
func (r *Relaxation) Bound() int64 { return r.boundAfter(exact.Int{}) }

// boundAfter bounds the profit of the solutions that lose at least so much.
func (r *Relaxation) boundAfter(loss exact.Int) int64 {
	if r.unfillable {
		return r.prefix.profit - beyond
	}
	return r.rounded(r.prefix.profit + quotient(exact.Mul(r.Price.Profit, r.room).Add(r.further).Sub(loss), r.Price.Weight))
}

// rounded returns the greatest profit that the stride allows, up to this one.
func (r *Relaxation) rounded(profit int64) int64 {
	return profit - exact.Mod(profit-r.prefix.profit, r.stride)
}

// gap returns the most loss of a solution that beats a profit. It is negative if there is none.
func (r *Relaxation) gap(incumbent int64) exact.Int {
	if incumbent >= r.Bound() {
		return exact.Of(-1)
	}
	if incumbent < -beyond { // no loss passes this
		return never.Sub(exact.Of(1)).Shr(1)
	}
	gain := r.rounded(incumbent) + r.stride - r.prefix.profit
	return r.further.Sub(total{gain, r.room}.score(r.Price))
}

// A move adds copies of an item to g, or drops them.
type move struct {
	item, group int32
	sign        int64     // 1 or −1
	loss        exact.Int // a solution loses at least this for each copy
}

// moves yields the moves whose loss is within the gap, in the order of their items. The gap
// may fall on the way.
func (r *Relaxation) moves(gap *exact.Int) iter.Seq[move] {
	return func(yield func(move) bool) {
		for j := range r.groups {
			m, from, end := &r.groups[j], r.start[j], r.start[j+1]
			if gap.Less(m.cheapest) {
				continue
			}
			profits, weights, floor := r.Profit[from:end], r.Weight[from:end], m.top.Sub(*gap).Clamp()
			for i, taken := range r.Taken[from:end] {
				item := total{profits[i], weights[i]}
				if taken == 0 && r.narrow && item.narrowScore(r.Price) < floor {
					continue
				}
				score := exact.Of(item.narrowScore(r.Price))
				if !r.narrow {
					score = r.score(from+i, r.Price)
				}
				if loss := m.top.Sub(score); !gap.Less(loss) && taken < r.count(from+i) && !yield(move{int32(from + i), int32(j), 1, loss}) {
					return
				}
				if loss := score.Sub(m.bottom); taken > 0 && !gap.Less(loss) && !yield(move{int32(from + i), int32(j), -1, loss}) {
					return
				}
			}
		}
	}
}

// available returns how many copies an item has for a move.
func (r *Relaxation) available(item int32, sign int64) int64 {
	if sign > 0 {
		return r.count(int(item)) - r.Taken[item]
	}
	return r.Taken[item]
}

// afford returns how many copies of a move the gap pays for.
func (r *Relaxation) afford(m move, gap exact.Int) int64 {
	return price.Afford(gap, m.loss, r.available(m.item, m.sign))
}

// A change adds copies of an item, or drops them if they are negative. Unless partner is −1,
// it does the opposite to that item.
type change struct {
	item, partner int32
	copies        int64
}

// alone returns the least change that makes one copy of a move and keeps its group's quota.
func (r *Relaxation) alone(item, group int32, sign int64) change {
	switch m := &r.groups[group]; {
	case sign > 0 && m.taken == r.Most[group]:
		return change{item, m.in, sign}
	case sign < 0 && m.taken == r.Least[group]:
		return change{item, m.out, sign}
	}
	return change{item, -1, sign}
}

// effect returns what a change adds to the totals, and to the number of copies.
func (r *Relaxation) effect(c change) (_ total, copies int64) {
	if c.partner < 0 {
		return r.item(int(c.item)).times(c.copies), c.copies
	}
	return r.item(int(c.item)).minus(r.item(int(c.partner))).times(c.copies), 0
}

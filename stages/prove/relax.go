package prove

// This file finds the best prices of a case: those of its linear relaxation.
//
// Under one price on weight, the copies of least value that keep the limits on the counts
// are found greedily, as any two counted sets are nested or disjoint. That selection gives
// a line under the relaxation's bound. The next price is where the lines of the last
// selection that was too heavy and of the last that was not meet (Newton's method). Once
// no selection beats those two, the price is exactly the best, and the fractional optimum
// lies between them.

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/verify"
)

const (
	offerWork   = 8   // one open row, under one price
	newtonSteps = 200 // a guard, far above what the method takes
)

// A set is a form whose limits may bind, less the copies that are fixed.
type set struct {
	form        int
	least, most int64
	rows        []int // the open rows that are in none of its children
	children    []*set
	// Under the last price it had to take copies up to the value low, and could take none
	// from high on. Nil says that the limit left it free.
	low, high *exact.Int
}

// An offer is some copies of a row that a set may take.
type offer struct {
	value  exact.Int
	copies int64
	row    int
}

// A pick is a selection beyond the fewest copies.
type pick struct {
	copies []int64 // by open row
	sums   [2]exact.Int
}

// A relaxation is a case in which copies may be taken in fractions.
type relaxation struct {
	*verify.Case
	open []int       // indexes of rows
	room [2]*big.Int // what the fewest copies leave of the cost and the weight
	root set

	rate         [2]int64 // the prices of cost and weight
	heavy, light *pick    // the same if the weight does not bind
	// If no selection keeps the limits on the counts, this set takes too many or too few.
	broken  *set
	surplus int64 // 1 or −1
	offers  []offer
}

// openRows returns the indexes of the rows whose copies are not fixed.
func openRows(c *verify.Case) (open []int) {
	for i, row := range c.Rows {
		if row.Low < row.High {
			open = append(open, i)
		}
	}
	return open
}

// relaxationOf solves the relaxation.
func relaxationOf(c *verify.Case) *relaxation {
	r := &relaxation{Case: c, open: openRows(c)}
	var sums [2]exact.Int
	for _, row := range c.Rows {
		sums[0], sums[1] = sums[0].Add(exact.Mul(row.Size[0], row.Low)), sums[1].Add(exact.Mul(row.Size[1], row.Low))
	}
	for form, sum := range sums {
		r.room[form] = new(big.Int).Sub(c.Forms[form].Max, toBig(sum))
	}
	r.nest()
	r.solve()
	return r
}

func toBig(n exact.Int) *big.Int {
	high := n.Shr(64).Clamp()
	low := n.Sub(exact.Mul(high, 1<<32).Times(1 << 32))
	result := new(big.Int).Lsh(big.NewInt(high), 32)
	result.Lsh(result.Add(result, big.NewInt(low.Shr(32).Clamp())), 32)
	return result.Add(result, big.NewInt(low.Sub(low.Shr(32).Times(1<<32)).Clamp()))
}

// saturated returns the nearest int64.
func saturated(n *big.Int) int64 {
	if n.IsInt64() {
		return n.Int64()
	}
	return math.MaxInt64 * int64(n.Sign())
}

// free returns the copies of an open row beyond the fewest, or so many of them that sums stay within 128 bits.
func (r *relaxation) free(k int) int64 {
	row := &r.Rows[r.open[k]]
	if free := row.High - row.Low; free < 1<<36 {
		return free
	}
	size := max(1, row.Size[0], -row.Size[0], row.Size[1], -row.Size[1])
	return min(row.High-row.Low, exact.Mul(1<<50, 1<<50).Div(exact.Of(max(size, 1<<38))))
}

// nest builds the tree of the sets.
func (r *relaxation) nest() {
	fixed, free, members := make([]int64, len(r.Forms)), make([]int64, len(r.Forms)), make([]int, len(r.Forms))
	for _, row := range r.Rows {
		for _, t := range row.Terms {
			fixed[t.Form], free[t.Form] = exact.AddSat(fixed[t.Form], row.Low), exact.AddSat(free[t.Form], row.High-row.Low)
			members[t.Form] += int(min(row.High-row.Low, 1))
		}
	}
	sets := make([]*set, len(r.Forms))
	r.root = set{most: math.MaxInt64}
	for form := verify.Copies; form < len(r.Forms); form++ {
		s, limits := &set{form: form, most: math.MaxInt64}, r.Forms[form]
		if limits.Min != nil {
			s.least = max(0, exact.SubSat(saturated(limits.Min), fixed[form]))
		}
		if limits.Max != nil {
			s.most = exact.SubSat(saturated(limits.Max), fixed[form])
		}
		if !limits.HasUses && (s.least > 0 || s.most < free[form]) {
			if sets[form] = s; members[form] == 0 {
				r.root.children = append(r.root.children, s)
			}
		}
	}
	var chain []verify.Term
	for k, i := range r.open {
		chain = slices.DeleteFunc(append(chain[:0], r.Rows[i].Terms...), func(t verify.Term) bool { return sets[t.Form] == nil })
		slices.SortStableFunc(chain, func(a, b verify.Term) int { return cmp.Compare(members[b.Form], members[a.Form]) })
		parent := &r.root
		for _, t := range chain {
			if s := sets[t.Form]; s.rows == nil && s.children == nil {
				parent.children = append(parent.children, s)
			}
			parent = sets[t.Form]
		}
		parent.rows = append(parent.rows, k)
	}
}

func (r *relaxation) solve() {
	first := r.best(1, 0)
	r.heavy, r.light = first, first
	// The opposite end is the lightest selection, or for an exact weight perhaps the heaviest.
	switch excess := r.excess(first); {
	case r.broken != nil || excess == 0 || excess < 0 && r.Forms[verify.Weight].Min == nil:
		return
	case excess > 0:
		if r.light = r.best(0, 1); r.excess(r.light) > 0 {
			r.heavy = r.light
			return
		}
	default:
		if r.heavy = r.best(0, -1); r.excess(r.heavy) < 0 {
			r.light = r.heavy
			return
		}
	}
	for range newtonSteps {
		cost, weight := toBig(r.heavy.sums[1].Sub(r.light.sums[1])), toBig(r.light.sums[0].Sub(r.heavy.sums[0]))
		divisor := new(big.Int).GCD(nil, nil, cost, weight)
		if divisor.Sign() == 0 || r.Work < 0 {
			return
		}
		cost.Quo(cost, divisor)
		weight.Quo(weight, divisor)
		shift := uint(max(0, cost.BitLen()-63, weight.BitLen()-63))
		next := r.best(cost.Rsh(cost, shift).Int64(), weight.Rsh(weight, shift).Int64())
		if value := r.value(next); value.Cmp(r.value(r.heavy)) >= 0 || value.Cmp(r.value(r.light)) >= 0 {
			return
		}
		switch r.excess(next) {
		case 1:
			r.heavy = next
		case -1:
			r.light = next
		default:
			r.heavy, r.light = next, next
			return
		}
	}
}

// excess returns the sign of the weight that a pick has too much.
func (r *relaxation) excess(p *pick) int { return toBig(p.sums[1]).Cmp(r.room[1]) }

// value returns how far a pick passes the priced limits on cost and weight. That of the best is minus the gap.
func (r *relaxation) value(p *pick) *big.Int {
	value := new(big.Int)
	for form, sum := range p.sums {
		over := toBig(sum)
		value.Add(value, over.Mul(over.Sub(over, r.room[form]), big.NewInt(r.rate[form])))
	}
	return value
}

// closes reports whether the prices leave a negative gap.
func (r *relaxation) closes() bool {
	return r.broken != nil || r.value(r.light).Sign() > 0 && r.value(r.heavy).Sign() > 0
}

// best returns the pick of least value under these prices, which become the relaxation's.
func (r *relaxation) best(cost, weight int64) *pick {
	r.rate, r.offers = [2]int64{cost, weight}, r.offers[:0]
	r.Work -= int64(len(r.open)) * offerWork
	p := &pick{copies: make([]int64, len(r.open))}
	r.gather(&r.root, p)
	for _, o := range r.offers {
		if o.value.Negative() {
			p.copies[o.row] += o.copies
		}
	}
	for k, copies := range p.copies {
		if size := r.Rows[r.open[k]].Size; copies > 0 {
			p.sums[0], p.sums[1] = p.sums[0].Add(exact.Mul(size[0], copies)), p.sums[1].Add(exact.Mul(size[1], copies))
		}
	}
	return p
}

// gather takes the copies that a set must have and returns their number. It appends the
// offers that the set has room for beside them.
func (r *relaxation) gather(s *set, p *pick) (taken int64) {
	from := len(r.offers)
	for _, child := range s.children {
		taken = exact.AddSat(taken, r.gather(child, p))
	}
	for _, k := range s.rows {
		size := r.Rows[r.open[k]].Size
		r.offers = append(r.offers, offer{exact.Mul(size[0], r.rate[0]).Add(exact.Mul(size[1], r.rate[1])), r.free(k), k})
	}
	offers := r.offers[from:]
	s.low, s.high = nil, nil
	if need := s.least - taken; need > 0 {
		at, before := find(offers, need-1)
		if at == len(offers) {
			return r.fail(s, -1)
		}
		for _, o := range offers[:at] {
			p.copies[o.row] += o.copies
		}
		p.copies[offers[at].row] += need - before
		offers[at].copies -= need - before
		s.low, taken, offers = new(offers[at].value), s.least, offers[at:]
	}
	if taken > s.most {
		return r.fail(s, 1)
	}
	if s.most < math.MaxInt64 {
		if at, before := find(offers, s.most-taken); at < len(offers) {
			offers[at].copies = s.most - taken - before
			s.high, offers = new(offers[at].value), offers[:at+1]
		}
	}
	r.offers = append(r.offers[:from], offers...)
	return taken
}

func (r *relaxation) fail(s *set, surplus int64) int64 {
	if r.broken == nil {
		r.broken, r.surplus = s, surplus
	}
	return 0
}

// find moves the offers of less value before the one that holds the copy of this rank, from 0.
// It returns that offer's place, or the end if there is none, and the copies before it.
func find(offers []offer, rank int64) (at int, before int64) {
	for end := len(offers); at < end; {
		pivot, less, more, sum := offers[(at+end)/2].value, at, end, before
		for i := at; i < more; {
			switch offers[i].value.Cmp(pivot) {
			case -1:
				sum = exact.AddSat(sum, offers[i].copies)
				offers[i], offers[less] = offers[less], offers[i]
				less++
				i++
			case 1:
				more--
				offers[i], offers[more] = offers[more], offers[i]
			default:
				i++
			}
		}
		if sum > rank {
			end = less
			continue
		}
		for at, before = less, sum; at < more; at++ {
			if offers[at].copies > rank-before {
				return at, before
			}
			before += offers[at].copies
		}
	}
	return at, before
}

// A bias says where a set with a fixed count has its price: any from the value of its last
// copy to that of the next is best, and they share the loss of a swap out differently.
type bias int64

const (
	keepOut bias = iota // all of it on the copy that comes in
	even
	keepIn
)

// prices returns the price of each form.
func (r *relaxation) prices(b bias) []*verify.Big {
	prices := make([]*verify.Big, len(r.Forms))
	for form := range prices {
		prices[form] = new(verify.Big)
	}
	if s := r.broken; s != nil {
		prices[s.form].SetInt64(r.surplus)
		for _, child := range s.children {
			child.blame(prices, r.surplus)
		}
	} else {
		prices[verify.Cost].SetInt64(r.rate[0])
		prices[verify.Weight].SetInt64(r.rate[1])
		r.root.price(prices, exact.Of(0), b)
	}
	for len(prices) > 1 && prices[len(prices)-1].Sign() == 0 {
		prices = prices[:len(prices)-1]
	}
	return prices
}

// price sets the prices within a set, whose parent takes the copies below a threshold. The
// set moves that no further than its limits demand, and its price is the difference.
func (s *set) price(prices []*verify.Big, parents exact.Int, b bias) {
	own := parents
	switch {
	case s.least == s.most && s.low != nil && s.high != nil:
		own = [...]exact.Int{*s.low, s.low.Add(s.high.Sub(*s.low).Shr(1)), *s.high}[b]
	case s.low != nil && own.Less(*s.low):
		own = *s.low
	case s.high != nil && s.high.Less(own):
		own = *s.high
	}
	if own != parents {
		prices[s.form].Sub(toBig(parents), toBig(own))
	}
	for _, child := range s.children {
		child.price(prices, own, b)
	}
}

// blame prices the outermost sets that force too many copies on a broken one, or allow it too few.
func (s *set) blame(prices []*verify.Big, surplus int64) {
	if surplus > 0 && s.low != nil || surplus < 0 && s.high != nil {
		prices[s.form].SetInt64(-surplus)
		return
	}
	for _, child := range s.children {
		child.blame(prices, surplus)
	}
}

// count returns the fractional optimum's copies of some open rows, beyond the fewest,
// rounded down. It reports whether that lost a fraction.
func (r *relaxation) count(member func(k int) bool) (copies *big.Int, fractional bool) {
	var light, more exact.Int
	for k := range r.open {
		if member(k) {
			light, more = light.Add(exact.Of(r.light.copies[k])), more.Add(exact.Of(r.heavy.copies[k]-r.light.copies[k]))
		}
	}
	span := toBig(r.heavy.sums[1].Sub(r.light.sums[1]))
	if span.Sign() == 0 {
		return toBig(light), false
	}
	copies = new(big.Int).Sub(r.room[1], toBig(r.light.sums[1]))
	copies, rest := copies.DivMod(copies.Mul(copies, toBig(more)), span, new(big.Int))
	return copies.Add(copies, toBig(light)), rest.Sign() != 0
}

// better returns the light pick as a whole selection, if that is in the case.
func (r *relaxation) better() []int64 {
	for _, p := range []*pick{r.light, r.heavy} {
		excess := r.excess(p)
		if r.broken == nil && toBig(p.sums[0]).Cmp(r.room[0]) <= 0 && (excess == 0 || excess < 0 && r.Forms[verify.Weight].Min == nil) {
			selection := make([]int64, len(r.Rows))
			for i, row := range r.Rows {
				selection[i] = row.Low
			}
			for k, i := range r.open {
				selection[i] += p.copies[k]
			}
			return selection
		}
	}
	return nil
}

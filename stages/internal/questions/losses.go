package questions

// The bounds come from prices: one for each limit, the capacity and the quotas among them. A positive
// price y is paid on a limit's max, and a negative one on its min. In values, that is with the signs
// of the profits turned for a cover, every selection x satisfies
//
//	p·x = Σ y·(the end) + Σ r·x − Σ y·(the end − the limit's sum),   where r = p − Σ y·use.
//
// The last term, the slack's loss, is never a gain. And a row loses |r| for each copy
// that it lies from the end of its span that r prefers.
//
// So a selection's value is a constant less all its losses. Call the optimum's losses
// the gap: a selection whose rows lose l has at most the optimum's value + gap − l.
// That holds for any prices, and those of the fractional optimum give the least gap.

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/relax"
)

// lossBits is the number of binary places in a loss. Losses near the break are
// often fractions of a unit of profit, and a bound adds up dozens of them.
const lossBits = 10

// endless is a gap or a budget that bounds nothing.
const endless = math.MaxInt64

// losses is an instance as seen from an optimum. The losses of rows are rounded down
// and the gap up. A row's place is its index in rows.
type losses struct {
	Solver
	sums
	instance *format.Instance
	sign     int64
	rows     []row // by rising loss
	optimum  *selection
	gap      int64
	onSum    []int64 // the price of each of the sums, rounded towards 0
}

type row struct {
	index int // in the instance
	span
	loss      int64 // |r|
	wantsMore bool  // r > 0
}

// preferred returns the count in a span at which the row loses least.
func (r row) preferred(within span) int64 {
	if r.wantsMore {
		return within.most
	}
	return within.least
}

func (r row) distance(count int64) int64 {
	if r.wantsMore {
		return r.most - count
	}
	return count - r.least
}

func (r row) lossAt(count int64) int64 { return exact.MulSat(r.loss, r.distance(count)) }

// bound returns the most value of a selection whose rows lose so much.
func (l *losses) bound(lost int64) int64 {
	if l.gap == endless {
		return l.optimum.value
	}
	return exact.AddSat(l.optimum.value, min(0, (l.gap-lost)>>lossBits))
}

// budget returns the most that the rows of a selection of at least that value lose.
func (l *losses) budget(floor int64) int64 {
	if floor > l.optimum.value {
		return -1
	}
	return exact.AddSat(l.gap, exact.MulSat(exact.SubSat(l.optimum.value, floor), 1<<lossBits))
}

// within returns the number of rows that lose at most the budget on a copy.
func (l *losses) within(budget int64) int {
	n, _ := slices.BinarySearchFunc(l.rows, budget, func(r row, budget int64) int { return cmp.Or(cmp.Compare(r.loss, budget), -1) })
	return n
}

func (s Solver) newLosses(ctx context.Context, instance *format.Instance, optimum *format.Answer) *losses {
	l := &losses{Solver: s, sums: sumsOf(instance), instance: instance, sign: instance.Goal.Sign(), rows: make([]row, instance.Len())}
	x := &selection{value: l.sign * optimum.Profit, weight: optimum.Weight, copies: exact.SumSat(optimum.Count), sums: map[int32]exact.Int{}}
	for i, count := range optimum.Count {
		l.rows[i] = row{index: i, span: spanOf(instance, i)}
		l.rows[i].most = min(l.rows[i].most, limitOf(instance.Chosen).most) // so that fewer spans are endless
		if group := instance.GroupOf(i); group != format.NoGroup {
			l.rows[i].most = min(l.rows[i].most, l.limits[group].Max)
		}
		l.addTo(x.sums, i, count)
	}
	l.optimum = x
	// The best prices may leave an unlimited row an r of 0, which must not be rounded to a gain. One of these nudges sees to that.
	prices := l.findPrices(ctx)
	for _, nudge := range [...]float64{1, 1 + 0x1p-44, 1 - 0x1p-44} {
		if l.price(prices, nudge, optimum.Count); l.gap != endless {
			break
		}
	}
	// Rows that tie are scattered (by Fibonacci hashing). The first few then reach
	// many sums, where neighbours in a sorted file might all be alike.
	scatter := func(r row) uint64 { return uint64(r.index) * 0x9e3779b97f4a7c15 }
	slices.SortFunc(l.rows, func(a, b row) int { return cmp.Or(cmp.Compare(a.loss, b.loss), cmp.Compare(scatter(a), scatter(b))) })
	x.count = make([]int64, len(l.rows))
	for place, r := range l.rows {
		x.count[place] = optimum.Count[r.index]
		x.lost = exact.AddSat(x.lost, r.lossAt(x.count[place]))
	}
	return l
}

// addTo adds some copies of a row to the sums of a selection.
func (l *losses) addTo(sums map[int32]exact.Int, row int, copies int64) {
	for _, t := range l.termsOf(row) {
		sums[t.limit] = sums[t.limit].Add(exact.Mul(t.use, copies))
	}
}

// ends returns the capacity and the limit on all copies, without their rows.
func (l *losses) ends() []relax.Limit {
	capacity, chosen := relax.Limit{Min: l.instance.Capacity, Max: l.instance.Capacity}, limitOf(l.instance.Chosen)
	if l.instance.Goal == format.AtLeast {
		capacity.Max = relax.NoMax
	} else if l.instance.Goal != format.Exact {
		capacity.Min = relax.NoMin
	}
	return []relax.Limit{capacity, {Min: chosen.least, Max: chosen.most}}
}

// findPrices returns those of the two ends, and then of the sums.
func (l *losses) findPrices(ctx context.Context) []float64 {
	const plenty = 1 << 40 // copies stand for no limit, and floats still add them up to a small fraction of one
	p := relax.Program{Profit: make([]int64, len(l.rows)), Count: make([]int64, len(l.rows)), Limits: slices.Concat(l.ends(), l.limits)}
	for i, r := range l.rows {
		p.Profit[i], p.Count[i] = l.sign*l.instance.Profit[i], min(r.most-r.least, plenty)
	}
	p.Limits[0] = relax.Every(l.instance.Weight, p.Limits[0].Min, p.Limits[0].Max)
	if l.instance.Chosen != nil {
		p.Limits[1].Item, p.Limits[1].Use = p.Limits[0].Item, slices.Repeat([]int64{1}, len(l.rows))
	}
	for j := 0; j < len(p.Limits) && l.instance.Required != nil; j++ {
		limit := &p.Limits[j]
		required := exact.Of(limit.Sum(l.instance.Required))
		limit.Min, limit.Max = less(limit.Min, required), less(limit.Max, required)
	}
	profit, prices, _ := p.Duals(ctx)
	if profit == 0 { // by rounding, since there is a selection
		clear(prices)
	}
	p.Centre(prices)
	return prices
}

// price sets the rows' losses and the gap, in exact integers. The prices get as many binary
// places as keep those of any row within 61 bits together, so that each r fits in 128.
func (l *losses) price(prices []float64, nudge float64, count []int64) {
	largest, terms := max(1, slices.Max(prices), -slices.Min(prices)), 0
	for _, of := range l.terms {
		terms = max(terms, len(of))
	}
	priceBits := 61 - bits.Len(uint(terms+2))
	places := max(lossBits, priceBits-1-math.Ilogb(largest))
	var gap, a, b big.Int
	lose := func(price, amount int64) { gap.Add(&gap, a.Mul(a.SetInt64(price), b.SetInt64(amount))) }
	fixed, isEndless := make([]int64, len(prices)), l.optimum.copies == math.MaxInt64
	for j, limit := range slices.Concat(l.ends(), l.limits) {
		fixed[j] = int64(min(max(math.Ldexp(prices[j]*nudge, places), -math.Ldexp(1, priceBits)), math.Ldexp(1, priceBits)))
		sum := [...]exact.Int{exact.Of(l.optimum.weight), exact.Of(l.optimum.copies), l.optimum.sums[int32(j-2)]}[min(j, 2)]
		slack := less(limit.End(fixed[j]), sum)
		if slack == math.MaxInt64 || slack <= -math.MaxInt64 { // that end is open, or as good as open
			fixed[j] = 0
		}
		lose(fixed[j], slack)
	}
	l.onSum = make([]int64, len(l.limits))
	for j, price := range fixed[2:] {
		l.onSum[j] = price / (1 << (places - lossBits))
	}
	for i := range l.rows {
		r := &l.rows[i]
		reduced := exact.Mul(l.instance.Profit[i], l.sign<<places).Sub(exact.Mul(l.instance.Weight[i], fixed[0])).Sub(exact.Of(fixed[1]))
		for _, t := range l.termsOf(i) {
			reduced = reduced.Sub(exact.Mul(t.use, fixed[2+t.limit]))
		}
		r.wantsMore, r.loss = exact.Of(0).Less(reduced), reduced.Abs().Shr(places-lossBits).Clamp()
		isEndless = isEndless || r.wantsMore && r.most == math.MaxInt64
		switch distance := r.distance(count[i]); {
		case distance == 0:
		case reduced.Abs().Fits():
			lose(reduced.Abs().Clamp(), distance)
		default:
			isEndless = isEndless || r.loss == math.MaxInt64
			gap.Add(&gap, a.Lsh(a.Mul(a.SetUint64(uint64(r.loss)+1), b.SetInt64(distance)), uint(places-lossBits)))
		}
	}
	l.gap = endless
	if gap.Rsh(&gap, uint(places-lossBits)); gap.IsInt64() && !isEndless {
		l.gap = exact.AddSat(gap.Int64(), 1)
	}
}

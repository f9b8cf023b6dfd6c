package questions

// A row's margin is the optimum of the instance with that row decided the other way.
// That costs a known loss (losses.go), and the rows of least loss, the core, nearly
// always make up for the change in weight. So only the core is opened. Its best
// selection leaves a budget, and if no other row loses so little, it is the best of all.
// Else the core grows. Each quota and further limit of the row adds its own rows of least loss.
// A row that is not among those matters to them only by the change in weight and copies,
// so one search serves all the rows of a group that make the same change. Most rows need no search
// at all (changes.go).

import (
	"context"
	"math"
	"slices"
	"sort"

	"knapipe/format"
	"knapipe/stages/internal/exact"
)

// The first core settles most rows of an uncorrelated instance of any size. By
// growing fourfold, the cores that prove too small cost a third of the last.
const firstCore, coreGrowth = 48, 4

type margins struct {
	*losses
	margins  []format.Margin // by index
	strays   int             // from this place on, the optimum has the counts that the rows prefer
	lastCore int             // that a row needed; the next is likely to need as much
	pulls    []pull          // for each of the sums
	// rest holds what the core gains on a change outside it. twins holds the margins of
	// the rows within it, which those with the same numbers share.
	rest  map[change]int64
	twins map[twin]format.Margin
}

type change struct {
	weight, copies int64
	group          int32
}

// A pull is how one of the sums stands if every row has the count that it prefers.
type pull struct {
	places   []int // of its rows, in rising order
	sum      exact.Int
	up, down int64 // the least loss at which a row moves it that way
}

type twin struct {
	profit, weight, count int64
	span
	group int32
}

// Margins returns each row's margin. With an error, the ones that are Unknown hold a bound.
func (s Solver) Margins(ctx context.Context, instance *format.Instance, optimum *format.Answer) ([]format.Margin, error) {
	instance, err := answered(instance, optimum)
	if err != nil {
		return nil, err
	}
	m := newMargins(s.newLosses(ctx, instance, optimum))
	m.lookUp(ctx)
	for place, r := range m.rows {
		if m.margins[r.index].Status != format.Unknown {
			continue
		}
		key := twin{instance.Profit[r.index], instance.Weight[r.index], m.optimum.count[place], r.span, instance.GroupOf(r.index)}
		margin, isKnown := m.twins[key]
		if !isKnown || m.hasUses(r) {
			if margin, err = m.margin(ctx, place); err != nil {
				return m.margins, err
			}
		}
		if m.margins[r.index] = margin; place < mostTwins && !m.hasUses(r) {
			m.twins[key] = margin
		}
	}
	return m.margins, nil
}

// newMargins gives each row the bound of its own loss, unless it has no other way.
func newMargins(l *losses) *margins {
	m := &margins{losses: l, margins: make([]format.Margin, len(l.rows)), pulls: slices.Repeat([]pull{{up: endless, down: endless}}, len(l.limits)),
		rest: map[change]int64{}, twins: map[twin]format.Margin{}}
	// lightest is the least weight of a row's counts.
	lightest := func(r row, within span) int64 {
		weight := l.sign * l.instance.Weight[r.index]
		return exact.MulSat(weight, row{wantsMore: weight < 0}.preferred(within))
	}
	room, isEndless := exact.Mul(l.sign, l.instance.Capacity), false // beside the lightest selection
	for _, r := range l.rows {
		room, isEndless = room.Sub(exact.Of(lightest(r, r.span))), isEndless || lightest(r, r.span) == math.MinInt64
	}
	for place, r := range l.rows {
		other := m.otherWay(place)
		if other.least > other.most || !isEndless && room.Add(exact.Of(lightest(r, r.span))).Less(exact.Of(lightest(r, other))) {
			m.margins[r.index].Status = format.Infeasible
		} else {
			m.margins[r.index] = format.Margin{Status: format.Unknown, Loss: exact.SubSat(l.optimum.value, l.bound(r.lossAt(r.preferred(other))))}
		}
		if r.distance(l.optimum.count[place]) != 0 {
			m.strays = place + 1
		}
		for _, t := range l.termsOf(r.index) {
			m.pulls[t.limit].add(place, r, t.use)
		}
	}
	return m
}

func (p *pull) add(place int, r row, use int64) {
	all := exact.Mul(use, r.preferred(r.span))
	p.places, p.sum = append(p.places, place), p.sum.Add(exact.Of(all.Clamp()))
	switch {
	case !all.Fits(): // the sum is unknown, so nothing may follow from it
		p.up, p.down = 0, 0
	case use == 0 || r.least == r.most:
	case r.wantsMore == (use < 0):
		p.up = min(p.up, r.loss)
	default:
		p.down = min(p.down, r.loss)
	}
}

// hasUses reports whether a row is in a further limit, which may tell it from others of its profit and weight.
func (m *margins) hasUses(r row) bool {
	return slices.ContainsFunc(m.termsOf(r.index), func(t term) bool { return int(t.limit) >= m.groups })
}

// mostTwins bounds the memory of twins. Rows further out are seldom in a core.
const mostTwins = 1 << 16

func (m *margins) margin(ctx context.Context, place int) (format.Margin, error) {
	value, err := m.bestOtherWay(ctx, place)
	loss := exact.Of(m.optimum.value).Sub(exact.Of(value))
	switch {
	case err != nil:
		return format.Margin{}, err
	case value == none:
		return format.Margin{Status: format.Infeasible}, nil
	case !loss.Fits():
		return format.Margin{}, errTooLarge()
	}
	return format.Margin{Status: format.Optimal, Loss: loss.Clamp()}, nil
}

// otherWay returns the counts that leave out a chosen row, or take one that is not. There may be none.
func (m *margins) otherWay(place int) span {
	if m.optimum.count[place] > 0 {
		return span{m.rows[place].least, 0}
	}
	return span{1, m.rows[place].most}
}

// bestOtherWay returns the best value with a row decided the other way, or none.
func (m *margins) bestOtherWay(ctx context.Context, place int) (int64, error) {
	r, other := m.rows[place], m.otherWay(place)
	count := r.preferred(other)
	copies := count - m.optimum.count[place]
	key, own := change{m.instance.Weight[r.index], copies, m.instance.GroupOf(r.index)}, exact.Mul(m.instance.Profit[r.index], m.sign*copies)
	if rest, isKnown := m.rest[key]; isKnown && !m.hasUses(r) && own.Add(exact.Of(rest)).Abs().Fits() {
		return own.Add(exact.Of(rest)).Clamp(), nil
	}
	mending, menders := m.mending(r, count)
	forced, best := exact.AddSat(r.lossAt(count), mending), int64(none)
	for size := min(firstCore, len(m.rows)); ; {
		places, within := m.around(r, size), other
		at, isInside := slices.BinarySearch(places, place)
		isOutside := !isInside && place >= m.strays && !m.hasUses(r)
		if isOutside { // a further copy loses no less than any row that is left out
			within = span{count, count}
		}
		if !isInside {
			places = slices.Insert(places, at, place)
		}
		found, err := m.search(ctx, places, at, within, best)
		if err != nil {
			return none, err
		}
		best = max(best, found)
		needed := len(m.rows)
		if budget := m.budget(best + 1); best != none && budget != endless {
			// What the menders lose may be the mending itself.
			needed = max(m.strays, m.within(budget-forced), sort.SearchInts(menders, m.within(budget-r.lossAt(count))))
		}
		if rest := exact.Of(best).Sub(own); needed <= size && isOutside && best < m.optimum.value && rest.Fits() {
			m.rest[key] = rest.Clamp()
		}
		if needed <= size || best >= m.bound(forced) {
			m.lastCore = min(size, needed)
			return best, nil
		}
		size = min(needed, max(coreGrowth*size, m.lastCore))
	}
}

// mending returns at most what some rows, the menders, and their limit's slack lose if a row has a count.
// Where the preferred counts then break a limit, some row must move towards it. Where they stop short of
// the end that its price prefers, one does or the price is lost. Of several limits, the dearest counts.
func (m *margins) mending(r row, count int64) (most int64, menders []int) {
	for _, t := range m.termsOf(r.index) {
		p, limit, price := &m.pulls[t.limit], &m.limits[t.limit], m.onSum[t.limit]
		var loss int64
		switch sum := p.sum.Add(exact.Mul(t.use, count-r.preferred(r.span))).Clamp(); {
		case sum > limit.Max:
			loss = p.down
		case sum < limit.Min:
			loss = p.up
		case price > 0 && sum < limit.Max:
			loss = min(p.up, price)
		case price < 0 && sum > limit.Min:
			loss = min(p.down, -price)
		}
		if loss > most {
			most, menders = loss, p.places
		}
	}
	return most, menders
}

// around returns the places of a core of some size, and of as many rows of each sum that has a row.
func (m *margins) around(r row, size int) []int {
	places := make([]int, size, size+1)
	for place := range places {
		places[place] = place
	}
	for _, t := range m.termsOf(r.index) {
		members := m.pulls[t.limit].places
		places = append(places, members[:min(size, len(members))]...)
	}
	slices.Sort(places)
	return slices.Compact(places)
}

// search opens some places. It returns the best value above one that is known with one of them in a span, or none.
func (m *margins) search(ctx context.Context, places []int, at int, within span, known int64) (int64, error) {
	rows, count := make([]row, len(places)), make([]int64, len(places))
	for i, place := range places {
		rows[i], count[i] = m.rows[place], m.optimum.count[place]
	}
	p, err := m.open(m.optimum, rows, count)
	if err != nil {
		return none, err
	}
	p.narrow(at, within)
	x, err := m.best(ctx, p, known+1)
	if x == nil || err != nil {
		return none, err
	}
	for i, r := range rows { // another optimum settles every row in which it differs
		if x.value == m.optimum.value && (x.count[i] > 0) != (count[i] > 0) {
			m.margins[r.index] = format.Margin{Status: format.Optimal}
		}
	}
	return x.value, nil
}

package questions

import (
	"context"
	"maps"
	"math"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
)

// A selection has the totals of all rows, but the counts only of those that were
// open when it was found.
type selection struct {
	count                 []int64
	value, weight, copies int64
	lost                  int64               // at most what its rows lose
	sums                  map[int32]exact.Int // at least those that have one of these rows
}

// A part is a smaller instance. Its rows are open, and all others are fixed as in
// a known selection. Its capacity and its limits are what those leave.
type part struct {
	format.Instance
	rows []row // by rising loss
	// These are the totals of the fixed rows.
	value, weight exact.Int
	copies, lost  int64
	sums          map[int32]exact.Int
}

// open returns the part that opens some rows of a selection, which has these counts of them.
func (l *losses) open(from *selection, rows []row, count []int64) (*part, error) {
	whole, n := l.instance, len(rows)
	p := &part{rows: rows, value: exact.Of(from.value), weight: exact.Of(from.weight), copies: from.copies, lost: from.lost}
	columns := make([]int64, 4*n)
	p.Goal, p.Units, p.Profit, p.Weight, p.Required, p.Count = whole.Goal, whole.Units, columns[:n], columns[n:2*n], columns[2*n:3*n], columns[3*n:]
	for i, r := range rows {
		p.Profit[i], p.Weight[i] = whole.Profit[r.index], whole.Weight[r.index]
		p.narrow(i, r.span)
		p.value, p.weight = p.value.Sub(exact.Mul(p.Profit[i], l.sign*count[i])), p.weight.Sub(exact.Mul(p.Weight[i], count[i]))
		p.copies, p.lost = p.copies-count[i], max(0, p.lost-r.lossAt(count[i]))
	}
	capacity := exact.Of(whole.Capacity).Sub(p.weight)
	if !capacity.Abs().Fits() || from.copies == math.MaxInt64 && whole.Chosen != nil {
		return nil, errTooLarge()
	}
	p.Capacity = capacity.Clamp()
	if whole.Chosen != nil {
		p.Chosen = new(limitOf(whole.Chosen).beside(p.copies))
	}
	if !whole.IsPlain() {
		l.keepSums(p, from, count)
	}
	return p, nil
}

// keepSums gives the part the quotas and the further limits that have one of its rows. The others are met.
func (l *losses) keepSums(p *part, from *selection, count []int64) {
	p.sums = map[int32]exact.Int{}
	for i, r := range p.rows {
		for _, t := range l.termsOf(r.index) {
			if _, seen := p.sums[t.limit]; !seen {
				p.sums[t.limit] = from.sums[t.limit]
			}
		}
		l.addTo(p.sums, r.index, -count[i])
	}
	groups, places := &format.Groups{Of: slices.Repeat([]int32{format.NoGroup}, p.Len())}, map[int32]int{}
	for i, r := range p.rows {
		for _, t := range l.termsOf(r.index) {
			whole, fixed, isQuota := &l.limits[t.limit], p.sums[t.limit], int(t.limit) < l.groups
			switch _, seen := places[t.limit]; {
			case !seen && isQuota:
				places[t.limit], groups.Names = len(groups.Quota), append(groups.Names, l.instance.Groups.Names[t.limit])
				groups.Quota = append(groups.Quota, span{whole.Min, whole.Max}.beside(fixed.Clamp()))
			case !seen:
				places[t.limit], p.Limits = len(p.Limits), append(p.Limits, format.Limit{Min: new(less(whole.Min, fixed)), Max: new(less(whole.Max, fixed))})
			}
			if at := places[t.limit]; isQuota {
				groups.Of[i], p.Groups = int32(at), groups
			} else {
				p.Limits[at].Item, p.Limits[at].Use = append(p.Limits[at].Item, int32(i)), append(p.Limits[at].Use, t.use)
			}
		}
	}
}

// narrow keeps a row of the part within a span.
func (p *part) narrow(i int, within span) {
	left := within.beside(0)
	p.Required[i], p.Count[i] = left.Min, left.Max
}

// best returns the part's best selection if its value is at least floor, and else nil.
func (l *losses) best(ctx context.Context, p *part, floor int64) (*selection, error) {
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	answer, err := l.solve(ctx, &p.Instance, p.floor(floor))
	if answer == nil || err != nil {
		return nil, err
	}
	return l.complete(p, answer.Count)
}

// floor returns what the open rows must give for a value of all rows.
func (p *part) floor(value int64) int64 {
	if value <= none+1 {
		return none
	}
	return exact.Of(value).Sub(p.value).Clamp()
}

// complete returns the selection with these counts of the open rows.
func (l *losses) complete(p *part, count []int64) (*selection, error) {
	x, value, weight := &selection{count: count, copies: p.copies, lost: p.lost, sums: maps.Clone(p.sums)}, p.value, p.weight
	for i, r := range p.rows {
		value, weight = value.Add(exact.Mul(p.Profit[i], l.sign*count[i])), weight.Add(exact.Mul(p.Weight[i], count[i]))
		x.copies, x.lost = exact.AddSat(x.copies, count[i]), exact.AddSat(x.lost, r.lossAt(count[i]))
		l.addTo(x.sums, r.index, count[i])
	}
	if !value.Abs().Fits() || !weight.Abs().Fits() {
		return nil, errTooLarge()
	}
	x.value, x.weight = value.Clamp(), weight.Clamp()
	return x, nil
}

// state returns a copy of the optimum's answer with the totals and the counts of a
// selection, whose open rows were the first.
func (l *losses) state(optimum *format.Answer, x *selection) *format.Answer {
	answer := *optimum
	answer.Profit, answer.Weight, answer.Count = l.sign*x.value, x.weight, slices.Clone(optimum.Count)
	for place, count := range x.count {
		answer.Count[l.rows[place].index] = count
	}
	return &answer
}

func errTooLarge() error {
	return format.Errorf(format.ErrTooLarge, "another selection may be too large: its totals pass 63 bits")
}

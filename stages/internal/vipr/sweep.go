package vipr

// A sweep gets two variables for each row: the weight W and the cost C of the rows so far.
// A state (w, c) becomes the claim that W ≥ w implies C < c, or in words that no selection
// passes through it. That follows for each number of copies of the next row, either from
// the claim of a state that dominates where they lead, or from a price that rules it out.
// The claim of the first state, before any row, is 0 < 0.

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sort"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/verify"
)

const (
	// An edge is a step from one state to the next.
	edgeBytes = 250
	mostEdges = mostBytes / edgeBytes
	// The prices are the ratios of so many rows of least loss. Further ones rule out little more.
	mostRates = 128
)

// A point is a cost and a weight, or their prices.
type point [2]int64

func (p point) times(q point) exact.Int { return exact.Mul(p[0], q[0]).Add(exact.Mul(p[1], q[1])) }

func (p point) plus(size point, copies int64) point {
	return point{p[0] + copies*size[0], p[1] + copies*size[1]}
}

// A plan is the states of a sweep in one order of the rows.
type plan struct {
	order  []int
	rates  []point
	room   [][]exact.Int // by level and rate: the most that the rows so far may be worth
	states [][]point     // by level, and by rising weight
	edges  int64
}

// ruledOut returns a rate under which the point passes the room of a level, or −1.
func (p *plan) ruledOut(level int, at point) int {
	for k, rate := range p.rates {
		if p.room[level][k].Less(rate.times(at)) {
			return k
		}
	}
	return -1
}

// newPlan returns nil if the sweep takes more edges than it may, or leaves a state.
func (s *side) newPlan(order []int, rates []point, most int64) *plan {
	p := &plan{order: order, rates: rates, room: make([][]exact.Int, len(order)+1), states: [][]point{{{}}}}
	for _, rate := range rates {
		p.room[len(order)] = append(p.room[len(order)], rate.times(point{s.Forms[0].Max.Int64(), s.Forms[1].Max.Int64()}))
	}
	for level, i := range slices.Backward(order) {
		for k, rate := range rates {
			value, copies := rate.times(s.Rows[i].Size), s.Rows[i].Low
			if value.Negative() {
				copies = s.Rows[i].High
			}
			p.room[level] = append(p.room[level], p.room[level+1][k].Sub(value.Times(copies)))
		}
	}
	for level, i := range order {
		row, next := s.Rows[i], []point(nil)
		if p.edges = exact.AddSat(p.edges, exact.MulSat(int64(len(p.states[level])), row.High-row.Low+1)); p.edges > most || s.Context.Err() != nil {
			return nil
		}
		for _, from := range p.states[level] {
			for copies := row.Low; copies <= row.High; copies++ {
				next = append(next, from.plus(row.Size, copies))
			}
		}
		slices.SortFunc(next, func(a, b point) int { return cmp.Or(cmp.Compare(a[1], b[1]), cmp.Compare(a[0], b[0])) })
		kept := next[:0]
		for _, at := range next {
			if (len(kept) == 0 || at[0] < kept[len(kept)-1][0]) && p.ruledOut(level+1, at) < 0 {
				kept = append(kept, at)
			}
		}
		p.states = append(p.states, kept)
	}
	if len(p.states[len(order)]) > 0 {
		return nil
	}
	return p
}

// bestPlan tries four orders of the open rows: by falling and by rising loss, by rising loss per weight, and heaviest first.
func (s *side) bestPlan(prices []*verify.Big) (best *plan) {
	var sizes exact.Int
	for _, row := range s.Rows {
		if sizes = sizes.Add(exact.Mul(max(1, row.Size[0], -row.Size[0], row.Size[1], -row.Size[1]), row.High)); sizes.BitLen() > 62 {
			return nil
		}
	}
	if !s.Forms[0].Max.IsInt64() || !s.Forms[1].Max.IsInt64() || len(s.Rows) > mostEdges/4 {
		return nil
	}
	var rate point
	for form, price := range prices[:min(2, len(prices))] {
		rate[form] = price.Int64()
	}
	fixed, open := s.where(func(i int) bool { return s.Rows[i].Low == s.Rows[i].High }), s.where(func(i int) bool { return s.Rows[i].Low < s.Rows[i].High })
	slices.SortStableFunc(open, func(a, b int) int { return rate.times(s.Rows[a].Size).Abs().Cmp(rate.times(s.Rows[b].Size).Abs()) })
	rates := []point{{0, 1}, {1, 0}}
	for _, i := range open[:min(len(open), mostRates)] {
		if size := s.Rows[i].Size; size[0] < 0 != (size[1] < 0) {
			rates = append(rates, point{max(size[1], -size[1]), max(size[0], -size[0])})
		}
	}
	falling := slices.Clone(open)
	slices.Reverse(falling)
	heaviest := slices.SortedStableFunc(slices.Values(open), func(a, b int) int { return cmp.Compare(s.Rows[b].Size[1], s.Rows[a].Size[1]) })
	perWeight := func(i int) float64 {
		return rate.times(s.Rows[i].Size).Abs().Float() / math.Abs(float64(s.Rows[i].Size[1]))
	}
	byRate := slices.SortedStableFunc(slices.Values(open), func(a, b int) int { return cmp.Compare(perWeight(a), perWeight(b)) })
	most := mostEdges - int64(s.derived.Len())/edgeBytes
	for _, order := range [][]int{falling, open, byRate, heaviest} {
		if p := s.newPlan(slices.Concat(fixed, order), rates, most); p != nil {
			best, most = p, p.edges
		}
	}
	return best
}

// A claim is that of a state: its proof assumes heavy, and light is the other side of that split.
type claim struct{ light, heavy, proof *line }

// A sweeper writes a plan, from its last level to its first.
type sweeper struct {
	*side
	*plan
	totals      [][2]int        // by level from 1: the variables C and W
	definitions [][2]*line      // and their lines
	bounds      []map[int]*line // by level and rate: the rows so far are worth at most the room
}

func (s *side) sweep(step *verify.Step) (*line, error) {
	w := &sweeper{side: s, plan: s.bestPlan(step.Prices), totals: make([][2]int, 1), definitions: make([][2]*line, 1)}
	if w.plan == nil {
		return nil, fmt.Errorf("%w: a sweep has more states than VIPR can bear", format.ErrTooLarge)
	}
	for level, i := range w.order {
		var totals [2]int
		var definitions [2]*line
		for form, size := range s.Rows[i].Size {
			addends := sum{}
			if level > 0 {
				addends = alone(w.totals[level][form])
			}
			if size != 0 {
				addends[i] = big.NewInt(size)
			}
			totals[form], definitions[form] = s.define(addends)
		}
		w.totals, w.definitions, w.bounds = append(w.totals, totals), append(w.definitions, definitions), append(w.bounds, map[int]*line{})
	}
	w.bounds = append(w.bounds, map[int]*line{})
	var claims []claim
	for level := len(w.order) - 1; level >= 0; level-- {
		if claims = w.level(level, claims); s.isFull() || s.Context.Err() != nil {
			return nil, errTooLarge
		}
	}
	return claims[0].proof, nil
}

// bound derives that the rows before a level are worth at most the room under a rate.
func (w *sweeper) bound(level, k int) *line {
	if w.bounds[level][k] != nil {
		return w.bounds[level][k]
	}
	var terms []term
	if level < len(w.order) {
		terms = w.back(level, w.rates[k], w.rows[w.order[level]], once(w.bound(level+1, k)))
	}
	for form := 0; form < 2 && level == len(w.order); form++ {
		price := big.NewInt(w.rates[k][form])
		terms = append(terms, term{w.forms[form].high, price})
		for _, definitions := range w.definitions[1:] {
			terms = append(terms, term{definitions[form], signed(price, true)})
		}
	}
	w.bounds[level][k] = w.combine(false, terms)
	return w.bounds[level][k]
}

// back returns some terms, which price the totals after a level's row, and those that turn
// these into the totals before it, given the bounds on its copies.
func (w *sweeper) back(level int, rate point, copies limits, terms ...term) []term {
	value, size := new(big.Int), w.Rows[w.order[level]].Size
	for form, price := range rate {
		terms = append(terms, term{w.definitions[level+1][form], big.NewInt(price)})
		value.Add(value, new(big.Int).Mul(big.NewInt(price), big.NewInt(size[form])))
	}
	return append(terms, copies.cancel(value))
}

// level proves the claims of a level's states from those of the next.
func (w *sweeper) level(level int, next []claim) []claim {
	i := w.order[level]
	row, exactly := w.Rows[i], []limits{w.rows[i]} // by the copies beyond the fewest
	for copies := row.Low; copies < row.High && len(w.states[level]) > 0; copies++ {
		below, above := w.assume(alone(i), big.NewInt(copies))
		exactly[len(exactly)-1].high = below
		exactly = append(exactly, limits{above, w.rows[i].high})
	}
	claims := make([]claim, len(w.states[level]))
	for k, from := range w.states[level] {
		c, result := &claims[k], atMost(nil, big.NewInt(from[0]-1))
		if level > 0 {
			c.light, c.heavy = w.assume(alone(w.totals[level][1]), big.NewInt(from[1]-1))
			result.sum = alone(w.totals[level][0])
		}
		for extra, copies := range slices.Backward(exactly) {
			proof := w.edge(level, c.heavy, copies, from.plus(row.Size, row.Low+int64(extra)), next)
			if c.proof != nil {
				proof = w.unsplit(result, copies.high, proof, exactly[extra+1].low, c.proof)
			}
			c.proof = proof
		}
	}
	return claims
}

// edge proves a state's claim for the number of copies that leads to a point.
func (w *sweeper) edge(level int, heavy *line, copies limits, to point, next []claim) *line {
	if k := w.ruledOut(level+1, to); k >= 0 {
		return w.add(w.back(level, w.rates[k], copies, once(w.bound(level+1, k)), term{heavy, big.NewInt(w.rates[k][1])})...)
	}
	states := w.states[level+1]
	c := next[sort.Search(len(states), func(k int) bool { return states[k][1] > to[1] })-1]
	absurd := w.add(w.back(level, point{0, 1}, copies, once(c.light), once(heavy))...)
	cheaper := w.unsplit(c.proof, c.light, absurd, c.heavy, c.proof)
	if len(cheaper.sum) == 0 {
		return cheaper
	}
	return w.add(w.back(level, point{1, 0}, copies, once(cheaper))...)
}

package search

import (
	"iter"
	"math"
	"math/bits"
	"slices"
	"sort"

	"knapipe/format/pages"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/kernel"
	"knapipe/stages/internal/task"
)

// A move changes some copies of a run at once.
type move struct {
	x, y, loss int64
	copies     int64 // negative if it undoes copies of a flipped run
	place
}

func (m *move) size() int64 { return max(m.x, -m.x) }

// A prospect sums up the moves from some point of a plan to its end.
type prospect struct {
	up, down int64 // the furthest that x* goes with them, each way
	y        int64 // the most that they add to y
	cheapest int64 // the least loss among them
}

// A plan is the moves of a sweep, with their losses under one relaxation.
type plan struct {
	*core
	prices    relaxation
	scale     scale
	tabular   bool // its frontier may be dense
	start     state
	flipped   []task.Change // what start stands for
	moves     []move        // in the order to try them
	prospects []prospect    // one for each move, and one for the end
	up, down  []int32       // positions in moves, by rising loss per unit of x
}

// chunks splits a count into 1, 2, 4… and a rest. Their subsets make every
// number up to the count.
func chunks(count int64) iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for copies := int64(1); count > 0 && yield(min(copies, count)); copies *= 2 {
			count -= copies
		}
	}
}

// newPlan lists the moves that the gap can pay for, or a sample of them.
func newPlan(c *core, prices relaxation, g goal, sample int) *plan {
	p := &plan{core: c, prices: prices, scale: scaleFor(prices.gap(g), kernel.Inf[int64]())}
	singles, moves := p.singles(p.scale.gap(prices.gap(g)), newSampler(p, sample)), 0
	for _, r := range singles {
		moves += bits.Len64(uint64(max(r.copies, -r.copies)))
	}
	p.moves = pages.Make[move](moves)[:0]
	for _, r := range singles {
		sign := r.copies>>63 | 1
		for copies := range chunks(r.copies * sign) {
			p.moves = append(p.moves, move{r.x * copies, r.y * copies, p.scale.times(r.loss, copies), sign * copies, r.place})
		}
	}
	p.tabular = p.suitsTable(g)
	return p
}

// arrange puts the moves in order. The deltas bound how far x* goes in each part.
func (p *plan) arrange(o order, deltas []int64) {
	byRate, positions := p.moves, pages.Make[int32](len(p.moves))
	p.moves = pages.Make[move](len(byRate))
	for position, i := range o.arrange(byRate, deltas) {
		p.moves[position], positions[i] = byRate[i], int32(position)
	}
	ups := sort.Search(len(byRate), func(i int) bool { return byRate[i].x < 0 })
	p.up, p.down = positions[:ups], positions[ups:]
	p.survey(deltas)
}

// singles returns, for each run, the move of one copy, with the number of copies
// that the gap pays for. Those that lead up come first, and each kind is in order
// of rising loss per unit of x.
func (p *plan) singles(gap int64, sample sampler) []move {
	singles := pages.Make[move](len(p.runs)/sample.stride + 2*sample.quota[0] + 1)[:0]
	for i, r := range p.runs {
		loss, sign := p.prices.loss(r), int64(1)
		if loss.Negative() {
			p.start.x, p.start.y = p.start.x+r.x*r.count, p.start.y+r.y*r.count
			p.flipped = append(p.flipped, task.Change{Run: int(r.index), Copies: r.count})
			sign = -1
		}
		if each := p.scale.loss(loss.Abs()); each <= gap && sample.picks(i, r, each) {
			if p.scale.times(each, r.count) > gap {
				r.count = gap / each
			}
			singles = append(singles, move{sign * r.x, sign * r.y, each, sign * r.count, r.place})
		}
	}
	if p.prices != p.line { // otherwise the sorted order is this one
		slices.SortStableFunc(singles, func(a, b move) int {
			if (a.x < 0) != (b.x < 0) {
				return int(b.x>>63 - a.x>>63)
			}
			return exact.Mul(a.loss, b.size()).Cmp(exact.Mul(b.loss, a.size()))
		})
	}
	return singles
}

// survey works out the prospects, from the last move back.
func (p *plan) survey(deltas []int64) {
	p.prospects = pages.Make[prospect](len(p.moves) + 1)
	ahead := prospect{cheapest: math.MaxInt64}
	p.prospects[len(p.moves)] = ahead
	upLeft, downLeft := slices.Clone(deltas), slices.Clone(deltas)
	for i, m := range slices.Backward(p.moves) {
		reach, left := &ahead.up, upLeft
		if m.x < 0 {
			reach, left = &ahead.down, downLeft
		}
		size := min(m.size(), left[m.part])
		left[m.part] -= size
		*reach = exact.AddSat(*reach, size)
		ahead.y, ahead.cheapest = exact.AddSat(ahead.y, max(m.y, 0)), min(ahead.cheapest, m.loss)
		p.prospects[i] = ahead
	}
}

// suitsTable reports whether a state's x and loss tell its y, as a table needs, and
// whether both fit in a word for every cell that a window can hold.
func (p *plan) suitsTable(g goal) bool {
	var up, down int64
	for _, m := range p.moves {
		up, down = exact.AddSat(up, max(m.x, 0)), exact.AddSat(down, max(-m.x, 0))
	}
	// A live state is within the moves of one side from the start, and within
	// those of the other from the goal, but for slack.
	reach := exact.Of(min(up, down)).Add(exact.Of(g.x).Abs()).Add(exact.Of(p.start.x).Abs()).Add(exact.Of(2 * kernel.Block))
	return p.prices.m == 0 && p.scale.shift == 0 && reach.BitLen() <= modestBits && p.prices.rebate.BitLen() <= modestBits &&
		reach.Times(p.prices.a).Div(exact.Of(p.prices.b)) < 1<<(modestBits+1)
}

// stateAt returns the state of a tabular plan that has this x and loss.
func (p *plan) stateAt(x, loss int64) state {
	scaled := exact.Mul(p.prices.a, x).Sub(exact.Of(loss)).Add(p.prices.rebate)
	y := scaled.Abs().Div(exact.Of(p.prices.b))
	if scaled.Negative() {
		y = -y
	}
	return state{x, y, loss}
}

package dp

// A plan: the moves of one sweep, with their losses under one set of prices, in the
// order to try them. Making it costs a sort.

import (
	"math"
	"math/bits"
	"slices"
	"sort"

	"knapipe/format"
	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/kernel"
	"knapipe/stages/internal/lagrange"
	"knapipe/stages/internal/price"
	"knapipe/stages/internal/scratch"
)

// planBytes is what a move takes while its plan is being made.
const planBytes = 160

// A move changes some copies of a run at once. Its state is what they do together.
type move struct {
	state
	copies int64 // negative if it undoes copies of a flipped run
	id     int
}

func (m *move) magnitude() int64 { return max(m.size, -m.size) }

// A suffix sums up the moves from some point of a plan to its end.
type suffix struct {
	up, down int64 // the furthest that they lead, each way
	value    int64 // the most that they add
	cheapest int64 // the least loss among them
}

type plan struct {
	core     *core.Core
	byProfit bool
	prices   price.Prices
	scale    price.Scale
	tabular  bool // its frontier may be dense

	start    state         // all the flipped runs, changed
	flipped  []core.Change // what start stands for
	moves    []move
	suffixes []suffix // one for each move, and one for the end
	up, down []int32  // the positions of the rising and the falling moves, by rising loss per size
}

// newPlan lists the moves that the gap can pay for, or a sample of them.
func newPlan(c *core.Core, prices price.Prices, t core.Target, sample int, key func(*move) float64) *plan {
	gap := prices.Gap(t.Size, t.Value)
	p := &plan{core: c, byProfit: c.Axis() == format.ProfitAxis, prices: prices, scale: price.ScaleFor(gap)}
	singles, moves := p.singles(p.scale.Gap(gap), newSampler(p, sample)), 0
	for _, m := range singles {
		moves += bits.Len64(uint64(max(m.copies, -m.copies)))
	}
	p.moves = scratch.Room[move](scratch.Of(c), moves)
	for _, m := range singles {
		sign := exact.Sign(m.copies)
		for copies := range price.Chunks(m.copies * sign) {
			p.moves = append(p.moves, move{state{m.size * copies, m.value * copies, price.Times(m.loss, copies)}, sign * copies, m.id})
		}
	}
	p.arrange(key)
	p.tabular = p.suitsTable(t)
	return p
}

// followsCore reports whether the moves are the core's own runs, in its order. Other
// prices flip and reorder them, and then no bound on how far x* goes from g applies.
func (p *plan) followsCore() bool { return p.prices == lagrange.Line(p.core) }

// singles returns for each run the move of one copy, with the number of copies that the
// gap pays for. The rising ones come first, and each side is by rising loss per size.
func (p *plan) singles(gap int64, sample sampler) []move {
	singles := scratch.Room[move](scratch.Of(p.core), sample.most)
	for i, r := range p.core.Runs {
		loss, sign := p.prices.Loss(r.Size, r.Value), int64(1)
		if loss.Negative() {
			p.start.size, p.start.value = p.start.size+r.Size*r.Count, p.start.value+r.Value*r.Count
			p.flipped = append(p.flipped, core.Change{ID: r.ID, Copies: r.Count})
			sign = -1
		}
		each := p.scale.Loss(loss.Abs())
		if each > gap {
			continue
		}
		if sample.picks(i, r, each) {
			singles = append(singles, move{state{sign * r.Size, sign * r.Value, each}, sign * exact.Fitting(r.Count, each, gap), r.ID})
		}
	}
	if !p.followsCore() {
		// The exact order is dear to find, but quick to confirm.
		singles, _ = p.sortedBy(singles, rateKey)
		slices.SortFunc(singles, func(a, b move) int {
			if (a.size < 0) != (b.size < 0) {
				return int(exact.Sign(b.size))
			}
			return exact.Mul(a.loss, b.magnitude()).Cmp(exact.Mul(b.loss, a.magnitude()))
		})
	}
	return singles
}

// rateKey gives about the order of singles. No rate reaches 2⁶³, and none but 0 is below 2⁻⁶³.
func rateKey(m *move) float64 {
	rate := float64(m.loss)/float64(m.magnitude()) + 0x1p-100
	if m.size < 0 {
		return rate * 0x1p200
	}
	return rate
}

// sortedBy returns the moves by about their rising key, and where each has gone.
func (p *plan) sortedBy(moves []move, key func(*move) float64) (sorted []move, positions []int32) {
	// The index takes the place of the key's last bits, so that plain integers are sorted.
	mask, keys := uint64(1)<<bits.Len(uint(len(moves)))-1, scratch.Make[uint64](scratch.Of(p.core), len(moves))
	for i := range moves {
		keys[i] = math.Float64bits(key(&moves[i]))&^mask | uint64(i)
	}
	slices.Sort(keys)
	sorted, positions = scratch.Make[move](scratch.Of(p.core), len(moves)), scratch.Make[int32](scratch.Of(p.core), len(moves))
	for position, key := range keys {
		sorted[position], positions[key&mask] = moves[key&mask], int32(position)
	}
	return sorted, positions
}

// arrange puts the moves in order of the key, and sums up their suffixes.
func (p *plan) arrange(key func(*move) float64) {
	rising := sort.Search(len(p.moves), func(i int) bool { return p.moves[i].size < 0 })
	var positions []int32
	p.moves, positions = p.sortedBy(p.moves, key)
	p.up, p.down = positions[:rising], positions[rising:]

	p.suffixes = scratch.Make[suffix](scratch.Of(p.core), len(p.moves)+1)
	rest := suffix{cheapest: math.MaxInt64}
	p.suffixes[len(p.moves)] = rest
	for i, m := range slices.Backward(p.moves) {
		rest.up, rest.down = exact.AddSat(rest.up, max(m.size, 0)), exact.AddSat(rest.down, max(-m.size, 0))
		rest.value, rest.cheapest = exact.AddSat(rest.value, max(m.value, 0)), min(rest.cheapest, m.loss)
		p.suffixes[i] = rest
	}
}

// suitsTable reports whether a state's size and loss tell its value, as a table needs,
// and whether both fit in a word for every cell that a window can hold.
func (p *plan) suitsTable(t core.Target) bool {
	// A live state is within the moves of one side from g, and within those of
	// the other from the target, but for slack.
	extent := exact.Of(min(p.suffixes[0].up, p.suffixes[0].down)).Add(exact.Of(t.Size).Abs()).Add(exact.Of(2 * kernel.Block))
	return p.followsCore() && p.scale == 0 && extent.BitLen() <= lagrange.SafeBits &&
		extent.Times(p.prices.Size).Div(exact.Of(p.prices.Value)) < 1<<(lagrange.SafeBits+1)
}

// stateAt returns the state of a tabular plan that has this size and loss.
func (p *plan) stateAt(size, loss int64) state {
	priced := exact.Mul(p.prices.Size, size).Sub(exact.Of(loss))
	value := priced.Abs().Div(exact.Of(p.prices.Value))
	if priced.Negative() {
		value = -value
	}
	return state{size, value, loss}
}

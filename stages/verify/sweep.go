package verify

// A sweep tries the bundles in turn. If the case has a selection, then after every bundle some state has
// the change in weight and in the followed counts that one has so far, and no more than its cost and loss.

import (
	"cmp"
	"math/big"
	"math/bits"
	"slices"
)

// A state is a change to the base. Lists of them rise by key, and then by weight. The key is the
// change in the count of the set under way, plus 2³² times that in all copies if those are followed.
type state struct{ key, weight, cost, loss int64 }

// counts returns the two changes of a key.
func counts(key int64) [2]int64 { return [2]int64{int64(int32(key)), (key + 1<<31) >> 32} }

// A stretch of a curve begins at a distance and a loss, and goes on at the rate of a move.
type stretch struct{ from, rate state }

type sweeper struct {
	*priced
	step     *Step
	room     state // the most change in weight and in cost
	full     bool  // the weight must equal its room
	unused   int64 // the loss for each unit of room that is left
	dominate bool  // a lighter state of no more cost replaces a heavier one
	curves   [2][]stretch
	at       [2]int // the stretch of each curve that was read last
}

// sweep requires that no state fits at the end. Two sweeps take turns at the bundles, and no pair may fit.
func (p *priced) sweep(step *Step) (closed bool) {
	sweeps := map[string]int{"sweep": 1, "halves": 2}[step.Rule]
	require(sweeps == 1 || !step.Total && len(step.Forms) == 0, "it follows no counts")
	s := &sweeper{priced: p, step: step, full: p.Forms[Weight].Min != nil, unused: p.slack(Weight)}
	s.room.weight, s.room.cost = s.to(Weight, p.Forms[Weight].Max), s.to(Cost, p.Forms[Cost].Max)
	p.assign(step.Forms)
	// A selection in which one state replaces another must still keep every priced limit.
	s.dominate = !s.full && !slices.ContainsFunc(p.changes, func(c change) bool {
		followed := s.followed(c)
		return slices.ContainsFunc(c.Terms, func(t Term) bool { return p.prices[t.Form].Sign() != 0 && !slices.Contains(followed[:], t.Form) })
	})
	var halves [2][]change
	sizes, copies := int64(wide), int64(1<<29)
	for i, b := range p.bundles(p.changes, Endless, step.Heavy) {
		size, counted := max(abs(b.Size[Cost]), abs(b.Size[Weight])), min(1, int64(s.followed(b)[0]+s.followed(b)[1]))
		require((size == 0 || b.copies <= sizes/size) && counted*b.copies <= copies, "its changes add up to too much")
		sizes, copies, halves[i%sweeps] = sizes-b.copies*size, copies-b.copies*counted, append(halves[i%sweeps], b)
	}
	others := s.run(halves[1], halves[0], 0)
	next, cost := 0, int64(4*wide)
	for _, a := range slices.Backward(s.run(halves[0], halves[1], cap(others))) { // ever more of the others fit beside it
		for ; next < len(others) && a.weight+others[next].weight <= s.room.weight; next++ {
			if cost = min(cost, others[next].cost); s.full {
				cost = others[next].cost
			}
		}
		require(next == 0 || !s.fits(a.weight+others[next-1].weight, a.cost+cost), "a state is left that may be a better selection")
	}
	return true
}

// followed returns the forms whose counts a key holds during a change, or 0 for none.
func (s *sweeper) followed(c change) (forms [2]int) {
	if c.set < len(s.step.Forms) {
		forms[0] = s.step.Forms[c.set]
	}
	if s.step.Total {
		forms[1] = Copies
	}
	return forms
}

// to returns the change in a form from the base to a limit.
func (s *sweeper) to(form int, limit *big.Int) int64 { return clamp(sub(limit, &s.base[form])) }

func (s *sweeper) fits(weight, cost int64) bool {
	return cost <= s.room.cost && (weight == s.room.weight || weight < s.room.weight && !s.full)
}

// An outlook is the least loss of any later bundle, and how far those can move each count of a key.
type outlook struct {
	loss     int64
	down, up [2]int64
}

// run returns the states after some bundles, by rising weight, while others are still to come.
func (s *sweeper) run(bundles, others []change, held int) []state {
	all := slices.Concat(bundles, others)
	moves, after, byRate := make([]state, len(all)), make([]outlook, len(all)), []int(nil)
	ahead := outlook{loss: s.gap + 1}
	for i, b := range slices.Backward(all) {
		if i+1 < len(all) && all[i+1].set != b.set {
			ahead.down[0], ahead.up[0] = 0, 0
		}
		copies := b.sign * b.copies
		after[i], moves[i] = ahead, state{0, copies * b.Size[Weight], copies * b.Size[Cost], b.copies * b.loss}
		for k, form := range s.followed(b) {
			if form != 0 {
				moves[i].key, ahead.down[k], ahead.up[k] = moves[i].key+copies<<(32*k), ahead.down[k]+min(copies, 0), ahead.up[k]+max(copies, 0)
			}
		}
		if ahead.loss = min(ahead.loss, moves[i].loss); moves[i].weight != 0 {
			byRate = append(byRate, i)
		}
	}
	slices.SortFunc(byRate, func(i, j int) int { return compareRates(moves[i], moves[j]) })
	states, spare := []state{{}}, []state(nil)
	for i := 0; i < len(bundles) && len(states) > 0; i++ {
		if i%(len(all)/256+1) == 0 { // at most 256 times: with past bundles in them, the curves are only lower
			byRate = slices.DeleteFunc(byRate, func(k int) bool { return k <= i })
			s.bend(moves, byRate)
		}
		if s.spend(8*len(states)+256, 0); cap(spare) < 2*len(states) {
			s.spend(0, 32*(held+cap(states)+cap(spare)+3*len(states))) // the old list lasts until it is collected
			spare = make([]state, 0, 3*len(states))
		}
		forms := s.followed(all[i])
		states, spare = s.try(spare[:0], states, moves[i], forms, after[i]), states
		if forms[0] != 0 && (i+1 == len(all) || all[i+1].set != all[i].set) {
			states = s.forget(states, forms[0], 0)
		}
	}
	if s.step.Total {
		states = s.forget(states, Copies, 1)
	}
	return states
}

// try appends the states, without a move and with it, that may lead to a selection. Their counts
// must be able to meet their limits, and one that does not fit yet must pay for another move.
func (s *sweeper) try(out, states []state, move state, forms [2]int, ahead outlook) []state {
	least, most := [2]int64{-wide, -wide}, [2]int64{wide, wide}
	for k, form := range forms {
		if limit := s.Forms[form].Min; form != 0 && limit != nil {
			least[k] = s.to(form, limit) - ahead.up[k]
		}
		if limit := s.Forms[form].Max; form != 0 && limit != nil {
			most[k] = s.to(form, limit) - ahead.down[k]
		}
	}
	for stay, moved := 0, 0; stay < len(states) || moved < len(states); {
		x := states[min(moved, len(states)-1)]
		x = state{x.key + move.key, x.weight + move.weight, x.cost + move.cost, x.loss + move.loss}
		if moved == len(states) || stay < len(states) && (states[stay].key < x.key || states[stay].key == x.key && states[stay].weight < x.weight) {
			x, stay = states[stay], stay+1
		} else {
			moved++
		}
		if c := counts(x.key); (c[0]-least[0])|(most[0]-c[0])|(c[1]-least[1])|(most[1]-c[1]) >= 0 &&
			(x.loss+ahead.loss <= s.gap || s.fits(x.weight, x.cost)) && s.completes(x.weight, x.loss) {
			out = s.push(out, x)
		}
	}
	return out
}

// push appends a state unless it is dominated. Those of one weight keep the least cost and loss.
func (s *sweeper) push(states []state, x state) []state {
	if len(states) > 0 && states[len(states)-1].key == x.key {
		if last := &states[len(states)-1]; last.weight == x.weight {
			last.cost, last.loss = min(last.cost, x.cost), min(last.loss, x.loss)
			return states
		} else if s.dominate && last.cost <= x.cost {
			return states
		}
	}
	return append(states, x)
}

// forget takes a count that has ended out of its place in the keys, and adds the loss of its slack.
func (s *sweeper) forget(states []state, form, place int) []state {
	s.spend(32*len(states), 0)
	limit, loss := s.to(form, s.limit(form)), s.scale(s.prices[form])
	for i, x := range states {
		count := counts(x.key)[place]
		slack := min(abs(limit-count), s.gap/max(loss, 1)+1)
		states[i].key, states[i].loss = x.key-count<<(32*place), min(x.loss+slack*loss, s.gap+1)
	}
	slices.SortFunc(states, func(a, b state) int { return cmp.Or(cmp.Compare(a.key, b.key), cmp.Compare(a.weight, b.weight)) })
	out := states[:0]
	for _, x := range states {
		out = s.push(out, x)
	}
	return out
}

// compareRates compares loss per weight.
func compareRates(a, b state) int {
	aHigh, aLow := bits.Mul64(uint64(a.loss), uint64(abs(b.weight)))
	bHigh, bLow := bits.Mul64(uint64(b.loss), uint64(abs(a.weight)))
	return cmp.Or(cmp.Compare(aHigh, bHigh), cmp.Compare(aLow, bLow))
}

// bend makes the curves of the least loss at which some moves, taken in fractions by rising
// rate, and the slack go a distance up and down. The last stretch has no end.
func (s *sweeper) bend(moves []state, byRate []int) {
	for side, sign := range [2]int64{1, -1} {
		end, last := state{}, state{weight: 1, loss: [2]int64{s.unused, s.gap + 1}[side]}
		s.curves[side], s.at[side] = s.curves[side][:0], 0
		for _, i := range byRate {
			if move := moves[i]; move.weight*sign > 0 && end.loss <= s.gap && compareRates(move, last) < 0 {
				s.curves[side] = append(s.curves[side], stretch{end, move})
				end.weight, end.loss = end.weight+abs(move.weight), end.loss+move.loss
			}
		}
		s.curves[side] = append(s.curves[side], stretch{end, last})
	}
}

// completes reports whether the gap pays for a state and for the curve from it to the room.
func (s *sweeper) completes(weight, loss int64) bool {
	side, distance := uint64(s.room.weight-weight)>>63, abs(s.room.weight-weight)
	curve, at := s.curves[side], &s.at[side]
	for *at+1 < len(curve) && curve[*at+1].from.weight <= distance {
		*at++
	}
	for curve[*at].from.weight > distance {
		*at--
	}
	here := &curve[*at]
	spare := s.gap - loss - here.from.loss
	return spare >= 0 && compareRates(here.rate, state{weight: distance - here.from.weight, loss: spare}) <= 0
}

package quota

// A round: two sweeps, from both ends of the plan, that meet in the middle (Horowitz and Sahni).
//
// The one with fewer states takes the next step. Where the gap prunes well, the first does nearly
// all. Where nothing prunes, as among large amounts, each holds the square root of what one would.
// Any state of one and any of the other make a selection, so joining them finds incumbents long
// before they meet, and settles the round when they do.

import (
	"context"
	"slices"
	"sort"

	"knapipe/stages/internal/tuning"
)

// pairingInterval keeps pairing to a third of the work, and joining likewise.
const pairingInterval = 2

type round struct {
	*Search
	plan          *plan
	first, second *sweep
	left          int            // steps that neither has taken
	touched       map[int32]bool // the groups that the first has changed
	joined        int64          // the work at the last join
}

func (s *Search) newRound(moves []candidate) *round {
	p := s.newPlan(moves)
	return &round{Search: s, plan: p, first: s.newSweep(p), second: s.newSweep(nil), left: p.steps, touched: map[int32]bool{}, joined: s.Work}
}

func (r *round) isOver() bool {
	return r.left == 0 || len(r.first.lists) == 0 || len(r.second.lists) == 0
}

// advance takes one step, and reports whether it came to the end of that.
func (r *round) advance(ctx context.Context) bool {
	if r.isOver() {
		return true
	}
	p, next, other := r.plan, r.first, r.second
	// The second waits until the first costs more than setting it up. It stops at as many lists as
	// there are steps, for a join may read the first's states once for each.
	if len(next.store) > max(len(other.store), p.steps) && len(other.lists) <= p.steps {
		next, other = other, next
	} else {
		r.touched[p.parts[next.at.part].group] = true
	}
	if next.plan == nil {
		next.plan = p.reversed()
	}
	if !next.advance(ctx, r.Memory-other.bytes) {
		return false
	}
	r.States = int64(len(next.store) + len(other.store))
	if r.left--; r.left == 0 || r.Work-r.joined >= pairingInterval*r.joinCost() {
		r.join(ctx)
	}
	r.pair(ctx)
	return ctx.Err() == nil
}

// matches yields the pairs of lists whose counts keep the limits together.
func (r *round) matches(yield func(a, b *list) bool) {
	first, second := r.first, r.second
	shared := first.part != nil && second.part != nil && first.part.group == second.part.group
	for i := range first.lists {
		for k := range second.lists {
			a, b := &first.lists[i], &second.lists[k]
			kept := first.keeps(a.current) && second.keeps(b.current)
			if shared {
				kept = first.keeps(a.current + b.current)
			}
			if kept && first.keepsAll(a.done+a.current+b.done+b.current) && !yield(a, b) {
				return
			}
		}
	}
}

// keeps reports whether the part that is under way may end with this change in its count.
func (w *sweep) keeps(current int64) bool { return w.part == nil || w.part.allows(current) }

// keepsAll reports whether the count of all copies may change so, as far as states carry it.
func (w *sweep) keepsAll(copies int64) bool {
	return !w.plan.all.isCarried || w.plan.all.allows(copies)
}

// joinCost returns about the most work of a join.
func (r *round) joinCost() int64 {
	first, second := r.first, r.second
	return int64(len(first.lists)*len(second.lists))*tuning.ScanWork + int64(min(len(first.store), len(second.store)))*tuning.LookupWork
}

// join adopts the best solution that is a state of each sweep.
func (r *round) join(ctx context.Context) {
	r.Work += int64(len(r.first.lists)*len(r.second.lists)) * tuning.ScanWork
	for a, b := range r.matches {
		if r.Best >= r.Bound || ctx.Err() != nil {
			break
		}
		few, many, owners := a.states, b.states, [2]*sweep{r.first, r.second}
		if len(few) > len(many) {
			few, many, owners = many, few, [2]*sweep{r.second, r.first}
		}
		// Each state takes the heaviest partner that fits, which has the most profit.
		for i := 0; i < len(few) && len(many) > 0; i++ {
			many = fitting(many, r.room-few[i].weight)
			if last := len(many) - 1; last >= 0 && r.beats(few[i].plus(many[last].total)) {
				r.adopt(few[i].plus(many[last].total), slices.Concat(owners[0].changes(few[i].link), owners[1].changes(many[last].link)))
			}
		}
		r.Work += int64(len(few)) * tuning.LookupWork
	}
	r.joined = r.Work
}

// fitting returns the states that weigh at most so much. It gallops from the end.
func fitting(states []state, room int64) []state {
	end, stride := len(states), 1
	for ; end >= stride && states[end-stride].weight > room; stride *= 2 {
		end -= stride
	}
	from := max(end-stride+1, 0)
	return states[:from+sort.Search(end-from, func(i int) bool { return states[from+i].weight > room })]
}

// pair tries every state of the first sweep with one more move that it has not made, as COMBO
// does. That multiplies the selections seen by the number of moves, and so finds an exact fill early.
func (r *round) pair(ctx context.Context) {
	w := r.first
	cost := int64(len(r.ways[up])+len(r.ways[down])) * int64(len(w.lists)) * 2 * tuning.LookupWork
	if r.Work-r.paired < pairingInterval*cost || len(w.store) < len(w.spare) { // a list that shrinks is past its best
		return
	}
	for _, way := range r.ways {
		for i, m := range way {
			if r.Best >= r.Bound || i%1024 == 0 && ctx.Err() != nil {
				break
			}
			// A group that the sweep has changed could break its quota, unless it has none. And the round
			// may have used up the copies of its own moves, which come first in each way.
			if m.loss <= r.limit && m.lot == 0 && (!r.touched[m.group] || i >= r.size && r.groups[m.group].free) {
				r.pairWith(r.alone(m.item, m.group, int64(m.sign)))
			}
		}
	}
	r.Work += cost
	r.paired = r.Work
}

func (r *round) pairWith(c change) {
	effect, added := r.effect(c)
	for _, l := range r.first.lists {
		if !r.first.keeps(l.current) || !r.first.keepsAll(l.done+l.current+added) {
			continue
		}
		states := fitting(l.states, r.room-effect.weight)
		if last := len(states) - 1; last >= 0 && r.beats(states[last].plus(effect)) {
			r.adopt(states[last].plus(effect), append(r.first.changes(states[last].link), c))
		}
	}
}

package clusters

// This file finds the best selection with given counts.
//
// It starts from the one that scores most under their best price. Any other swaps copies
// within clusters, and adds or drops free ones. The losses of those moves sum to at most
// the gap, which is now small. A list of undominated states tries the moves, one cluster
// after another.
//
// The first attempt has only a few moves of least loss, and each next one twice as many,
// until no other is within the gap. So the gap has shrunk before the lists grow long.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/price"
	"knapipe/stages/internal/tuning"
)

// A link of the traceback is a move, and the link of the move before it or −1.
type link struct{ move, before int }

// A leaf is the search among the selections with one vector of counts.
type leaf struct {
	*problem
	ranking *ranking
	counts  []int64
	start   total
	scale   price.Scale
	most    int // moves in an attempt
	work    int64

	// The attempt under way:
	moves        []move // by group, then by rising loss
	made         []move // in advance
	room, base   int64  // the capacity that is left after those, and the profit
	omitted      int64  // the least loss of any other move
	up, down     curve
	next         int
	removable    int64 // the weight that the moves from next on can take out
	states, back []state
	traceback    []link
}

// newLeaf returns the search for selections with at least this profit. The best
// selection of the ranking must fit.
func newLeaf(p *problem, r *ranking, counts []int64, profit int64, moves int) *leaf {
	l := &leaf{problem: p, ranking: r, counts: counts, start: r.best(counts), most: moves}
	l.scale = price.ScaleFor(r.gap(l.start, p.Capacity, profit))
	return l
}

func (l *leaf) bytes() int64 {
	return int64(40*(cap(l.states)+cap(l.back)+cap(l.moves)+cap(l.made)) + 56*(cap(l.up.shifts)+cap(l.down.shifts)) + 16*cap(l.traceback))
}

// growth returns about the most bytes that the next step asks for.
func (l *leaf) growth() int64 {
	return 40*(growthOf(l.moves[:0], l.items)+growthOf(l.back[:0], 2*len(l.states))) + 16*growthOf(l.traceback, len(l.states))
}

// profit returns the profit of a state's selection, which must fit.
func (l *leaf) profit(s *state) int64 { return l.base + s.profit }

// limit returns the most loss of a selection with this profit, or −1.
func (l *leaf) limit(profit int64) int64 {
	return l.scale.Gap(l.ranking.gap(l.start, l.Capacity, profit))
}

// begin starts the next attempt.
func (l *leaf) begin(limit int64) {
	l.listMoves(limit)
	l.states, l.traceback = append(l.states[:0], state{trace: -1}), l.traceback[:0]
	l.work += int64(len(l.moves)+len(l.groups)) * tuning.SortWork
	l.omitted = math.MaxInt64
	if len(l.moves) > l.most {
		// Where losses tie, every cluster gets its share, on both sides.
		slices.SortFunc(l.moves, func(a, b move) int { return cmp.Or(cmp.Compare(a.loss, b.loss), cmp.Compare(a.order, b.order)) })
		l.moves, l.omitted = l.moves[:l.most], l.moves[l.most].loss
	}
	slices.SortStableFunc(l.moves, func(a, b move) int { return cmp.Or(cmp.Compare(a.group, b.group), cmp.Compare(a.loss, b.loss)) })
	l.most, l.next, l.removable = 2*l.most, 0, 0

	// Room that stays unused is a last shift, which loses the price of weight.
	unused := shift{math.MaxInt64, l.scale.Loss(exact.Of(l.ranking.weight)), len(l.moves)}
	l.up.shifts, l.down.shifts = append(l.up.shifts[:0], unused), l.down.shifts[:0]
	for i, m := range l.moves {
		l.removable -= min(m.copies, 0) * m.Weight
		off := m.Weight - l.groups[m.group].middle()
		switch weight := off * m.copies; {
		case weight > 0:
			l.up.shifts = append(l.up.shifts, shift{weight, m.loss / max(off, -off), i})
		case weight < 0:
			l.down.shifts = append(l.down.shifts, shift{-weight, m.loss / max(off, -off), i})
		}
	}
	l.up.sort()
	l.down.sort()
}

// step does a little of the search for a selection with at least this profit, which may
// rise from call to call. It returns the best such state so far, if there is one, and
// whether there can be no better.
func (l *leaf) step(ctx context.Context, profit int64) (found *state, done bool) {
	limit := l.limit(profit)
	switch {
	case limit < 0:
		return nil, true
	case l.next < len(l.moves):
		l.apply(ctx, limit)
	case l.omitted > limit:
		return nil, true
	default:
		l.begin(limit)
	}
	gain := profit - l.base
	for i, s := range l.states {
		// The counts need not be kept: whatever fits is a solution.
		if s.weight <= l.room && s.profit >= gain {
			found, gain = &l.states[i], s.profit
		}
	}
	return found, false
}

// apply merges the states with those that also make the next move. If ctx ends, it may
// leave them as they were.
func (l *leaf) apply(ctx context.Context, limit int64) {
	m := l.moves[l.next]
	add := m.effect()
	removable := l.removable + min(add.weight, 0)
	merged := list{
		states: roomy(l.back[:0], 2*len(l.states)), limit: limit, evening: price.MostLoss,
		heaviest: l.room + removable, room: l.room, middle: l.groups[m.group].middle(), up: &l.up, down: &l.down,
	}
	l.up.after(l.next, limit)
	l.down.after(l.next, limit)
	if m.group == len(l.counts) {
		add.surplus = 0 // the free items have no count
	} else if l.next+1 < len(l.moves) && l.moves[l.next+1].group == m.group {
		merged.evening = l.moves[l.next+1].loss
	}
	l.traceback = roomy(l.traceback, len(l.states))
	without := l.states
	for i, s := range l.states {
		if (i+1)%tuning.ContextInterval == 0 && ctx.Err() != nil {
			return
		}
		// These two tests come first, to keep the sums within 63 bits.
		if s.loss > limit-add.loss || exact.AddSat(s.weight, add.weight) > merged.heaviest {
			continue
		}
		moved := s.plus(add)
		moved.trace = len(l.traceback)
		for ; len(without) > 0 && !moved.before(&without[0]); without = without[1:] {
			merged.keep(&without[0])
		}
		if merged.keep(&moved) {
			l.traceback = append(l.traceback, link{l.next, s.trace})
		}
	}
	for i := range without {
		merged.keep(&without[i])
	}
	l.work += tuning.StepWork + int64(len(l.moves))*tuning.ScanWork + int64(len(l.states)+len(merged.states))*stateWork
	l.states, l.back, l.next, l.removable = merged.states, l.states, l.next+1, removable
}

// changes returns a state's selection as changes to g.
func (l *leaf) changes(s *state) (changes []core.Change) {
	moved := map[int32]int64{}
	for _, m := range l.made {
		moved[m.ID] += m.copies
	}
	for at := s.trace; at >= 0; at = l.traceback[at].before {
		m := l.moves[l.traceback[at].move]
		moved[m.ID] += m.copies
	}
	for j, g := range l.ranking.groups {
		items, rest := l.edge(j)
		for i, r := range g.ranks[:len(g.ranks)-1] {
			copies := moved[r.ID]
			if i < items {
				copies += r.Count
			} else if i == items {
				copies += rest
			}
			if change := r.Change(copies); change.Copies != 0 {
				changes = append(changes, change)
			}
		}
	}
	return changes
}

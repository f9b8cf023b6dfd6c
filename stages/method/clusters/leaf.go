package clusters

// This file finds the best selection with given counts.
//
// It starts from the one that scores most under their best price. Any other swaps
// copies within clusters, and adds or drops free ones. Charge each cluster's copies a
// threshold that lies between the scores of those taken and those left. Swaps cancel it,
// and every move then has a loss that is not negative: its distance from the threshold.
// The losses of a selection that meets the target sum to at most the gap, which is now
// small. A list of undominated states tries the moves, one cluster after another.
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
	"knapipe/stages/internal/portfolio/tuning"
	"knapipe/stages/internal/price"
)

// A move takes more copies of an item, or fewer if they are negative.
type move struct {
	*item
	copies int64
	loss   int64 // of one copy
	group  int
	order  int // among the moves of its group and sign
}

// A state is some moves, with what they add.
type state struct {
	surplus        int64 // copies of the current cluster
	weight, profit int64
	loss           int64
	trace          int // of its last move, or −1
}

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
	omitted      int64  // the least loss of any other move
	next         int
	removable    int64 // the weight that the moves from next on can take out
	states, back []state
	traceback    []link
}

// newLeaf returns the search for selections with at least this profit. The best
// selection of the ranking must fit.
func newLeaf(p *problem, r *ranking, counts []int64, profit int64, moves int) *leaf {
	l := &leaf{problem: p, ranking: r, counts: counts, start: r.best(counts), most: moves}
	l.scale = price.ScaleFor(r.gap(l.start, p.capacity, profit))
	return l
}

func (l *leaf) bytes() int64 {
	return int64(40*(cap(l.states)+cap(l.back)+cap(l.moves)) + 16*cap(l.traceback))
}

// growth returns the most bytes that the next step asks for.
func (l *leaf) growth() int64 {
	return 40*growthOf(l.back[:0], 2*len(l.states)) + 16*growthOf(l.traceback, len(l.states))
}

// profit returns the profit of a state's selection, which must fit.
func (l *leaf) profit(s *state) int64 { return l.start.profit.Clamp() + s.profit }

// limit returns the most loss of a selection with this profit, or −1.
func (l *leaf) limit(profit int64) int64 {
	return l.scale.Gap(l.ranking.gap(l.start, l.capacity, profit))
}

// edge returns where a group's selected copies end, as rankedGroup.edge does.
func (l *leaf) edge(group int) (items int, rest int64) {
	if group == len(l.counts) {
		return l.ranking.groups[group].paying, 0
	}
	return l.ranking.groups[group].edge(l.counts[group])
}

// begin starts the next attempt.
func (l *leaf) begin(limit int64) {
	l.moves = l.moves[:0]
	for j := range l.groups {
		l.collect(j, limit)
	}
	l.work += int64(len(l.moves)+len(l.groups)) * tuning.SortWork
	l.omitted = math.MaxInt64
	if len(l.moves) > l.most {
		// Where losses tie, every cluster gets its share, on both sides.
		slices.SortFunc(l.moves, func(a, b move) int { return cmp.Or(cmp.Compare(a.loss, b.loss), cmp.Compare(a.order, b.order)) })
		l.moves, l.omitted = l.moves[:l.most], l.moves[l.most].loss
	}
	slices.SortStableFunc(l.moves, func(a, b move) int { return cmp.Or(cmp.Compare(a.group, b.group), cmp.Compare(a.loss, b.loss)) })
	l.most, l.next, l.removable = 2*l.most, 0, 0
	for _, m := range l.moves {
		l.removable -= min(m.copies, 0) * m.weight
	}
	l.states, l.traceback = append(l.states[:0], state{trace: -1}), l.traceback[:0]
}

// collect appends a group's moves within the limit: on each side, one more than an
// attempt can take.
func (l *leaf) collect(group int, limit int64) {
	ranks := l.ranking.groups[group].ranks
	ranks = ranks[:len(ranks)-1]
	out, rest := l.edge(group) // the first item with a copy left out
	in := out - 1              // and the last with a copy taken
	if rest > 0 {
		in = out
	}
	var threshold exact.Int
	if group < len(l.counts) {
		if in < 0 || out == len(ranks) {
			return
		}
		threshold = ranks[in].score.Add(ranks[out].score).Shr(1)
	}
	for _, sign := range []int{-1, 1} {
		i, order := out, 0
		if sign < 0 {
			i = in
		}
		for ; 0 <= i && i < len(ranks) && order <= l.most; i += sign {
			r := &ranks[i]
			loss, copies := l.scale.Loss(r.score.Sub(threshold).Abs()), r.count
			if loss > limit {
				break
			}
			if i == out && sign < 0 {
				copies = rest
			} else if i == out {
				copies -= rest
			}
			// Lots of 1, 2, 4… copies and a rest add up to any number.
			copies = exact.Fitting(exact.Fitting(copies, loss, limit), r.weight, l.capacity)
			for lot := int64(1); copies > 0; lot *= 2 {
				lot = min(lot, copies)
				l.moves, copies, order = append(l.moves, move{r.item, int64(sign) * lot, loss, group, order}), copies-lot, order+1
			}
		}
	}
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
	room, gain := l.capacity-l.start.weight.Clamp(), profit-l.start.profit.Clamp()
	for i := range l.states {
		// The counts need not be kept: whatever fits is a solution.
		if s := &l.states[i]; s.weight <= room && s.profit >= gain {
			found, gain = s, s.profit
		}
	}
	return found, false
}

// apply merges the states with those that also make the next move. If ctx ends, it may
// leave them as they were.
func (l *leaf) apply(ctx context.Context, limit int64) {
	m := l.moves[l.next]
	add := state{m.copies, m.copies * m.weight, m.copies * m.profit, price.Times(m.loss, max(m.copies, -m.copies)), 0}
	removable := l.removable + min(add.weight, 0)
	merged := list{
		states: roomy(l.back[:0], 2*len(l.states)), limit: limit, evening: price.MostLoss,
		heaviest: l.capacity - l.start.weight.Clamp() + removable,
	}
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
		moved := state{s.surplus + add.surplus, s.weight + add.weight, s.profit + add.profit, s.loss + add.loss, len(l.traceback)}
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
	l.work += tuning.StepWork + int64(len(l.states)+len(merged.states))*tuning.ClustersStateWork
	l.states, l.back, l.next, l.removable = merged.states, l.states, l.next+1, removable
}

// A list is states by surplus and then by weight. Of equal surplus, the heavier has more
// profit: a state that is neither lighter nor better can do nothing that the other cannot.
type list struct {
	states   []state
	limit    int64 // on loss
	evening  int64 // the least loss of a later move that evens out one copy of a surplus
	heaviest int64 // a heavier state cannot fit, whatever later moves take out
}

// keep appends a state that comes before none in the list, unless it leads nowhere.
func (l *list) keep(s *state) bool {
	if s.weight > l.heaviest || price.Times(l.evening, max(s.surplus, -s.surplus)) > l.limit-s.loss {
		return false
	}
	last := len(l.states) - 1
	if last >= 0 && l.states[last].surplus == s.surplus {
		if s.profit <= l.states[last].profit {
			return false
		}
		if s.weight == l.states[last].weight {
			l.states = l.states[:last]
		}
	}
	l.states = append(l.states, *s)
	return true
}

func (s *state) before(other *state) bool {
	return s.surplus < other.surplus || s.surplus == other.surplus && s.weight < other.weight
}

// changes returns a state's selection as changes to g.
func (l *leaf) changes(s *state) (changes []core.Change) {
	moved := map[int]int64{}
	for at := s.trace; at >= 0; at = l.traceback[at].before {
		m := l.moves[l.traceback[at].move]
		moved[m.id] += m.copies
	}
	for j, g := range l.ranking.groups {
		items, rest := l.edge(j)
		for i, r := range g.ranks[:len(g.ranks)-1] {
			copies := moved[r.id]
			if i < items {
				copies += r.count
			} else if i == items {
				copies += rest
			}
			if r.held {
				copies = r.count - copies
			}
			if copies != 0 {
				changes = append(changes, core.Change{ID: r.id, Copies: copies})
			}
		}
	}
	return changes
}

package clusters

// This file lists the moves of a leaf.
//
// Charge each cluster's copies a threshold that lies between the scores of those taken and
// those left. Swaps cancel it, and every move then has a loss that is not negative: its
// distance from the threshold. For the free items the threshold is 0.
//
// Where many scores tie, the ranking's selection is the lightest of many that are equally
// good, and a few moves cannot fill its room. So moves that lose next to nothing count as
// losing nothing, and some are made in advance, to fill the room. The list then has the
// moves that undo them. No selection is lost by that, and no loss is overstated.

import (
	"slices"

	"knapipe/stages/internal/exact"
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

// effect returns what the move adds to a state.
func (m *move) effect() state {
	return state{m.copies, m.copies * m.Weight, m.copies * m.Profit, price.Times(m.loss, max(m.copies, -m.copies)), 0}
}

// edge returns where a group's selected copies end, as rankedGroup.edge does.
func (l *leaf) edge(group int) (items int, rest int64) {
	if group == len(l.counts) {
		return l.ranking.groups[group].paying, 0
	}
	return l.ranking.groups[group].edge(l.counts[group])
}

// listMoves lists all moves within the limit, and makes some in advance.
func (l *leaf) listMoves(limit int64) {
	l.moves, l.made = l.moves[:0], l.made[:0]
	l.room, l.base = l.Capacity-l.start.weight.Clamp(), l.start.profit.Clamp()
	// One tie for each item would lose a fraction of the limit, or of a unit of profit.
	tie := max(limit, l.scale.Loss(exact.Of(l.ranking.profit))) / int64(4*l.items+1)
	for j := range l.groups {
		from := len(l.moves)
		l.collect(j, -1, limit, tie)
		middle := len(l.moves)
		l.collect(j, 1, limit, tie)
		l.fill(tiesOf(l.moves[from:middle]), tiesOf(l.moves[middle:]), j == len(l.counts))
		var orders [2]int
		for i := from; i < len(l.moves); i++ {
			order := &orders[l.moves[i].copies>>63&1]
			l.moves[i].order, *order = *order, *order+1
		}
	}
}

// collect appends a group's moves of one sign, by rising loss.
func (l *leaf) collect(group, sign int, limit, tie int64) {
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
			return // there is nothing to swap
		}
		threshold = ranks[in].score.Add(ranks[out].score).Shr(1)
	}
	i := out
	if sign < 0 {
		i = in
	}
	for ; 0 <= i && i < len(ranks); i += sign {
		r := &ranks[i]
		loss, copies := l.scale.Loss(r.score.Sub(threshold).Abs()), r.Count
		if loss > limit {
			return
		}
		if i == out && sign < 0 {
			copies = rest
		} else if i == out {
			copies -= rest
		}
		copies = exact.Fitting(exact.Fitting(copies, loss, limit), r.Weight, l.Capacity)
		if loss <= tie {
			loss = 0
		}
		for lot := range price.Chunks(copies) {
			l.moves = append(l.moves, move{item: r.item, copies: int64(sign) * lot, loss: loss, group: group})
		}
	}
}

// tiesOf returns the first moves, as far as they lose nothing.
func tiesOf(moves []move) []move {
	end := slices.IndexFunc(moves, func(m move) bool { return m.loss > 0 })
	if end < 0 {
		return moves
	}
	return moves[:end]
}

// fill makes some of a group's ties in advance, as far as they fit. Among equal scores the
// lighter ranks first, so the swaps from the far ends add the most weight.
func (l *leaf) fill(drops, takes []move, free bool) {
	apply := func(m *move) {
		l.room, l.base = l.room-m.copies*m.Weight, l.base+m.copies*m.Profit
		l.made, m.copies = append(l.made, *m), -m.copies
	}
	for i := range slices.Backward(takes) {
		take := &takes[i]
		if free {
			if take.copies*take.Weight <= l.room {
				apply(take)
			}
			continue
		}
		for len(drops) > 0 && -drops[len(drops)-1].copies > take.copies {
			drops = drops[:len(drops)-1]
		}
		if len(drops) == 0 {
			return
		}
		drop := &drops[len(drops)-1]
		added := take.copies * (take.Weight - drop.Weight)
		if drop.copies == -take.copies && 0 < added && added <= l.room {
			apply(drop)
			apply(take)
			drops = drops[:len(drops)-1]
		}
	}
}

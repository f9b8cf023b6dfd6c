package halves

// Lists of undominated states (Nemhauser and Ullmann).
//
// A list stands for all the selections of some moves. It drops a selection that is too
// heavy, that leaves out too much weight or that passes the gap, as no other moves can
// mend that. It also drops one that another dominates, with no more weight and no less
// profit: a solution stays one, and gets no worse, if the other takes its place.
//
// A move costs one merge of the list with itself.

import (
	"slices"
	"sort"

	"knapipe/format/pages"
	"knapipe/stages/internal/exact"
)

// A state is a selection.
type state struct {
	sum
	last int32 // its last link in the traceback
}

// A link is a move whose loss a selection has. Link 0 ends every chain.
type link struct{ move, before int32 }

// linksPerState limits the traceback, which also holds the links of dropped states.
const linksPerState = 4

// A list holds states by rising weight and rising profit.
type list struct {
	states  []state
	links   []link
	most    int   // states
	offered int64 // the weight of its moves, saturated
}

// newList returns the list of no moves, with room for so many states.
func newList(most int) list { return list{states: []state{{}}, links: []link{{}}, most: most} }

// full reports whether another move could outgrow the list's room.
func (l *list) full() bool {
	return 2*len(l.states) > l.most || len(l.links)+len(l.states) > linksPerState*l.most
}

// makeRoom moves the states up by their number, and returns them. A merge can then write
// from the start: it has read at least as many of them as it has written beyond that number.
func (l *list) makeRoom() []state {
	old, n := l.states, len(l.states)
	if cap(old) < 2*n {
		size := l.most
		for size/8 >= 2*n { // few steps, as fresh memory costs as much as a merge
			size /= 8
		}
		l.states = pages.Make[state](size)
		l.links = slices.Grow(l.links, max(size-len(l.links), 0))
	}
	copy(l.states[n:2*n], old)
	return l.states[n : 2*n]
}

// add takes in a move.
func (l *list) add(m *move, index int32, most limits) {
	l.offered = exact.AddSat(l.offered, m.weight)
	old, lightest := l.makeRoom(), exact.SubSat(l.offered, most.omitted)
	fitting := sort.Search(len(old), func(i int) bool { return old[i].weight > most.weight-m.weight })
	merged, links := l.states[:0], l.links
	adds, loses := [2]sum{m.adds(false), m.adds(true)}, [2]bool{m.wanted, !m.wanted}
	top := sum{weight: -1, profit: -1}
	// Two cursors run through the old states: one leaves the move, and one takes it.
	for left, took := 0, 0; left < len(old) || took < fitting; {
		taken := 0
		if left == len(old) {
			taken = 1
		} else if took < fitting {
			taken = int(uint64(old[took].weight+m.weight-old[left].weight) >> 63)
		}
		from := &old[left+(took-left)*taken]
		left, took = left+1-taken, took+taken
		s, last := from.plus(adds[taken]), from.last
		if s.profit <= top.profit || s.loss > most.loss || s.weight < lightest {
			continue
		}
		if s.weight == top.weight {
			merged = merged[:len(merged)-1]
		}
		if loses[taken] {
			links, last = append(links, link{index, last}), int32(len(links))
		}
		merged, top = append(merged, state{s, last}), s
	}
	l.states, l.links = merged, links
}

// trace appends the moves whose loss a state has.
func (l *list) trace(moves []int32, at int32) []int32 {
	for i := l.states[at].last; i != 0; i = l.links[i].before {
		moves = append(moves, l.links[i].move)
	}
	return moves
}

// A list's density is measured over one part in modeShare of it. That is less than the largest
// cluster of states with equally many items.
const modeShare = 16

// mode returns a state where the weights lie densest.
func (l *list) mode() sum {
	reach := len(l.states) / modeShare / 2
	spread := func(i int) int64 { return l.states[i+reach].weight - l.states[i-reach].weight }
	best := len(l.states) / 2
	for i := reach; i+reach < len(l.states); i += 1 + reach/4 {
		if spread(i) < spread(best) {
			best = i
		}
	}
	return l.states[best].sum
}

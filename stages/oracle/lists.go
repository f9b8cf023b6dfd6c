package oracle

// The list algorithm of Nemhauser and Ullmann, for any number of constraints.
//
// It decides the bundles from the last to the first, and keeps a list of states: what the choices so
// far have gained, and the room that they leave in each open constraint. A constraint is open
// from its last bundle to its first, so a quota costs something only while its group is decided.
//
// Of two states, the better has more profit or, with equal profit, takes the first bundle where they
// differ. A state is dropped if a better one has at least its room in the first open constraint, and
// the same room in all others. Whatever completes the worse state completes the better one too, so
// the lexicographically greatest optimum is never lost. A state that has spent the gap is dropped too.

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"
)

// A constraint says that sign·(the sum of a limit) < sign·end.
type constraint struct {
	limit    *Limit
	sign     int
	end      *big.Int
	optional bool   // a selection need keep only one of the optional ones
	price    uint64 // the loss for each unit of room that stays unused
	rank     int    // its place among all constraints
	room     uint64 // before any bundle is decided

	// These follow the sweep.
	place  int    // in the rooms of the states, or −1 until it opens
	spends choice // on the bundle at hand
	ahead  uint64 // the most that the bundles still to come can spend
}

// settle cuts a state's room down to what can still matter, and pays for the rest from the
// gap. It reports whether the state is still alive.
func (c *constraint) settle(st *state, room *uint64) bool {
	if *room <= c.ahead {
		return *room > 0 || c.optional
	}
	loss := times(*room-c.ahead-1, c.price)
	if loss > st.gap {
		return false
	}
	*room, st.gap, st.broke = c.ahead+1, st.gap-loss, st.broke || c.optional
	return true
}

type state struct {
	rooms  []uint64 // of the open constraints, by falling rank
	profit int64
	gap    uint64 // what is left of it
	broke  bool   // it keeps an optional constraint whatever follows, or there are none
	taken  *trail
}

// A trail lists the bundles that a state takes, in their order. States share its tails.
type trail struct {
	bundle int
	next   *trail
}

func (a *state) beats(b *state) bool {
	if a.profit != b.profit {
		return a.profit > b.profit
	}
	x, y := a.taken, b.taken
	for x != y && x != nil && y != nil && x.bundle == y.bundle {
		x, y = x.next, y.next
	}
	return x != nil && (y == nil || x.bundle < y.bundle)
}

// compare puts the states that can stand in for each other together, by falling room. It
// returns ±2 for those that cannot.
func compare(a, b *state) int {
	last := len(a.rooms) - 1
	switch {
	case a.broke != b.broke && a.broke:
		return -2
	case a.broke != b.broke:
		return 2
	case last < 0:
		return 0
	}
	return cmp.Or(2*slices.Compare(b.rooms[:last], a.rooms[:last]), cmp.Compare(b.rooms[last], a.rooms[last]))
}

// mostWords keeps the lists within a gigabyte. A state takes eight words beside its rooms.
const mostWords = 1 << 24

// sweep returns the counts of the best state that passes all bundles, or nil.
func (s *search) sweep() ([]int64, error) {
	var open []*constraint
	var without, with []state
	list := []state{s.start}
	for k := len(s.bundles) - 1; k >= 0 && len(list) > 0; k-- {
		for _, c := range s.bundles[k].costs {
			if c.of.spends, c.of.ahead = c.spends, c.ahead; c.of.place < 0 {
				open = append(open, c.of)
			}
		}
		slices.SortFunc(open, func(a, b *constraint) int { return b.rank - a.rank })
		without, with = s.decide(without[:0], list, open, k, 0), s.decide(with[:0], list, open, k, 1)
		list = merge(list[:0], without, with)
		open = slices.DeleteFunc(open, func(c *constraint) bool { return c.ahead == 0 })
		for place, c := range open {
			c.place, c.spends = place, choice{}
		}
		if s.states += int64(len(list)); s.overflow || s.States > 0 && s.states > s.States || len(list)*(8+len(open)) > mostWords {
			return nil, errTooLarge
		} else if err := context.Cause(s.ctx); err != nil {
			return nil, err
		}
	}
	if len(list) == 0 || !list[0].broke {
		return nil, nil
	}
	for t := list[0].taken; t != nil; t = t.next {
		s.least[s.bundles[t.bundle].item] += s.bundles[t.bundle].copies
	}
	return s.least, nil
}

// decide appends to out the states that are alive after leaving bundle k, or taking it, in the order of compare.
func (s *search) decide(out, list []state, open []*constraint, k, take int) []state {
	b, rooms := &s.bundles[k], make([]uint64, 0, len(list)*len(open))
	for _, st := range list {
		before, alive := st.rooms, st.gap >= b.loss[take]
		st.rooms, st.gap = rooms[len(rooms):], st.gap-b.loss[take]
		for _, c := range open {
			room := c.room
			if c.place >= 0 {
				room = before[c.place]
			}
			room -= min(room, c.spends[take])
			if alive = alive && c.settle(&st, &room); c.ahead > 0 {
				st.rooms = append(st.rooms, room)
			}
		}
		if !alive {
			continue
		}
		if profit := s.Profit[b.item]; take == 1 {
			// The estimate is off by far less than the threshold is below 2⁶³.
			s.overflow = s.overflow || math.Abs(float64(st.profit)+float64(profit)*float64(b.copies)) > 1<<63-1<<20
			st.profit, st.taken = st.profit+profit*b.copies, &trail{k, st.taken}
		}
		out, rooms = append(out, st), rooms[:len(rooms)+len(st.rooms)]
	}
	// Spending keeps the order. Only where rooms were cut, or a constraint has closed, can it be lost.
	for i := 1; i < len(out); i++ {
		if compare(&out[i-1], &out[i]) > 0 {
			slices.SortFunc(out, func(a, b state) int { return compare(&a, &b) })
			break
		}
	}
	return out
}

// merge appends to out the states of two ordered lists that no other makes needless.
func merge(out, these, those []state) []state {
	for len(these)+len(those) > 0 {
		if len(these) == 0 || len(those) > 0 && compare(&those[0], &these[0]) < 0 {
			these, those = those, these
		}
		next, last, order := &these[0], len(out)-1, -2
		if these = these[1:]; last >= 0 {
			order = compare(&out[last], next)
		}
		switch {
		case order == -2 || order == -1 && next.beats(&out[last]):
			out = append(out, *next)
		case order == 0 && next.beats(&out[last]):
			out[last] = *next
		}
	}
	return out
}

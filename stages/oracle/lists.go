package oracle

// The list algorithm of Nemhauser and Ullmann, for any number of constraints.
//
// It decides the bundles from the last to the first. A state is what the choices so far have gained,
// and the room that they leave in the capacity. There is a list of states for each way to leave room
// in the other open constraints. A constraint is open from its last bundle to its first, so a quota
// costs something only while its group is decided.
//
// Of two states, the better has more profit or, with equal profit, takes the first bundle where they
// differ. A state is dropped if a better one in its list has at least its room. Whatever completes the
// worse completes the better too, so the lexicographically greatest optimum is never lost. A state is
// also dropped once it cannot reach the floor.

import (
	"context"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"strconv"
)

type state struct {
	room, gap uint64 // what is left of each
	profit    int64  // of its bundles
	// choices has a high bit for each bundle of the block at hand that the state takes, the earliest the highest.
	// The low half is the rank of its choices in the later blocks. So it compares as the selections do.
	choices uint64
}

// block is the number of bundles after which the states' choices are replaced by their ranks.
const block = 32

func bit(bundle int) uint64 { return 1 << (63 - bundle%block) }

type list struct {
	rooms  []uint64 // in the open constraints
	broke  bool     // its states keep an optional constraint whatever follows, or there are none
	states []state  // by falling room
}

// listStates is about the number of states that cost as much as each room of a list.
const listStates = 16

// sweep returns the counts of the best state that passes all bundles, or nil.
func (s *search) sweep(start list) ([]int64, error) {
	var open []*constraint
	lists, ranked := []list{start}, make([][]uint64, len(s.bundles)/block+1)
	for k := len(s.bundles) - 1; k >= 0 && len(lists) > 0; k-- {
		for _, c := range s.bundles[k].costs {
			if c.of.spends, c.of.ahead = c.spends, c.ahead; c.of.place < 0 && c.of != s.capacity {
				open = append(open, c.of)
			}
		}
		lists = s.step(lists, open, k)
		open, s.capacity.spends = slices.DeleteFunc(open, func(c *constraint) bool { return c.ahead == 0 }), choice{}
		for place, c := range open {
			c.place, c.spends = place, choice{}
		}
		if k%block == 0 {
			ranked[k/block] = rank(lists)
		}
		if s.tooLarge {
			return nil, errTooLarge()
		} else if err := context.Cause(s.ctx); err != nil {
			return nil, err
		}
	}
	// All constraints are closed, and all rooms are the same.
	last := slices.IndexFunc(lists, func(l list) bool { return l.broke })
	if last < 0 {
		return nil, nil
	}
	choices := s.merge(lists[last].states, nil)[0].choices
	for k, b := range s.bundles {
		if k%block == 0 {
			choices = ranked[k/block][uint32(choices)]
		}
		if choices&bit(k) != 0 {
			s.least[b.item] += b.copies
		}
	}
	return s.least, nil
}

// rank returns the choices of all states in rising order, and leaves each state with its place among them.
func rank(lists []list) (all []uint64) {
	for _, l := range lists {
		for _, st := range l.states {
			all = append(all, st.choices)
		}
	}
	slices.Sort(all)
	for _, l := range lists {
		for i, st := range l.states {
			place, _ := slices.BinarySearch(all, st.choices)
			l.states[i].choices = uint64(place)
		}
	}
	return all
}

// step decides bundle k both ways in each list, and merges the lists that leave the same rooms.
func (s *search) step(lists []list, open []*constraint, k int) (next []list) {
	const mostHeld = 1 << 22 // states, which keeps the lists within a gigabyte
	var key []byte
	places, held := map[string]int{}, 0
	for _, from := range lists {
		for take := range 2 {
			to := s.decide(from, open, k, take)
			key = strconv.AppendBool(key[:0], to.broke)
			for _, room := range to.rooms {
				key = binary.AppendUvarint(key, room)
			}
			if place, known := places[string(key)]; known && len(to.states) > 0 {
				before := next[place].states
				next[place].states = s.merge(before, to.states)
				held += len(next[place].states) - len(before)
			} else if len(to.states) > 0 {
				places[string(key)], next = len(next), append(next, to)
				held += len(to.states) + listStates*len(to.rooms)
			}
		}
		if s.tooLarge = s.tooLarge || held > mostHeld || int64(held) > s.States; s.tooLarge {
			break
		}
	}
	s.States -= int64(held)
	return next
}

// decide returns what is alive of a list after leaving bundle k, or taking it.
func (s *search) decide(from list, open []*constraint, k, take int) list {
	b, to := &s.bundles[k], list{broke: from.broke}
	shared := b.loss[take]
	for _, c := range open {
		room := c.room
		if c.place >= 0 {
			room = from.rooms[c.place]
		}
		room, loss := c.spend(room, take)
		if shared, to.broke = plus(shared, loss), to.broke || c.optional && room > c.ahead; c.ahead > 0 {
			to.rooms = append(to.rooms, room)
		}
	}
	if shared == math.MaxUint64 {
		return to
	}
	to.states = make([]state, 0, len(from.states))
	profit, copies := s.Profit[b.item], int64(take)*b.copies
	for _, st := range from.states {
		room, loss := s.capacity.spend(st.room, take)
		if loss = plus(loss, shared); loss > st.gap {
			continue
		}
		// This estimate is off by far less than the threshold is below 2⁶³.
		s.tooLarge = s.tooLarge || math.Abs(float64(st.profit)+float64(profit)*float64(copies)) > 1<<63-1<<20
		st = state{room, st.gap - loss, st.profit + profit*copies, st.choices | uint64(take)*bit(k)}
		if !s.Ordered || uint64(st.profit)+s.fill(room-1, k) >= s.needed {
			to.states = append(to.states, st)
		}
	}
	return to
}

// fill returns the fractional optimum of the first k bundles of an ordered problem, within a room.
func (s *search) fill(room uint64, k int) uint64 {
	beyond, _ := slices.BinarySearch(s.weights[:k+1], room+1)
	whole := beyond - 1
	if whole == k {
		return s.profits[k]
	}
	item := s.bundles[whole].item
	high, low := bits.Mul64(room-s.weights[whole], uint64(s.Profit[item]))
	fraction, _ := bits.Div64(high, low, uint64(s.Weight[item]))
	return s.profits[whole] + fraction
}

// merge returns the states of two lists that no other makes needless.
func (s *search) merge(these, those []state) []state {
	out := make([]state, 0, len(these)+len(those))
	for len(these)+len(those) > 0 {
		if len(these) == 0 || len(those) > 0 && those[0].room > these[0].room {
			these, those = those, these
		}
		next, last := these[0], len(out)-1
		these = these[1:]
		switch {
		case last >= 0 && !s.beats(next, out[last]):
		case last >= 0 && next.room == out[last].room:
			out[last] = next
		default:
			out = append(out, next)
		}
	}
	return out
}

func (s *search) beats(a, b state) bool {
	return a.profit > b.profit || a.profit == b.profit && a.choices > b.choices && !s.Any
}

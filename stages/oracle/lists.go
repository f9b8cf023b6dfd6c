package oracle

// The list algorithm of Nemhauser and Ullmann, for any number of constraints.
//
// It decides the bundles from the last to the first. A state is what the choices so far have gained,
// and the room that they leave in the capacity. There is a list of states for each way to leave room
// in the other open constraints. A constraint is open from its last bundle to its first, so a quota
// costs something only while its group is decided.
//
// A state is dropped if another in its list has at least its room and its profit, as whatever completes
// the one completes the other too. It is also dropped once it cannot reach the floor. So for every optimum
// that reaches the floor, and every bundle, some state is at least as good as its choices from there on.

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
	choices   uint64 // see file
}

type list struct {
	rooms  []uint64 // in the open constraints
	broke  bool     // its states keep an optional constraint whatever follows, or there are none
	states []state  // by falling room
}

// listStates is about the number of states that cost as much as each room of a list.
const listStates = 16

// sweep returns the lists that pass all bundles. Their rooms are then all the same.
func (s *search) sweep(start list) ([]list, error) {
	var open []*constraint
	lists := []list{start}
	s.filed, s.tails = make([][]uint64, len(s.bundles)/block+1), make([][]tail, len(s.bundles))
	for k := len(s.bundles) - 1; k >= 0 && len(lists) > 0; k-- {
		for _, c := range s.bundles[k].costs {
			if c.of.spends, c.of.ahead = c.spends, c.ahead; c.of.place < 0 && c.of != s.capacity {
				open = append(open, c.of)
			}
		}
		s.keepTails(lists[0], k)
		lists = s.step(lists, open, k)
		s.file(lists, k)
		open, s.capacity.spends = slices.DeleteFunc(open, func(c *constraint) bool { return c.ahead == 0 }), choice{}
		for place, c := range open {
			c.place, c.spends = place, choice{}
		}
		if s.tooLarge {
			return nil, errTooLarge()
		} else if err := context.Cause(s.ctx); err != nil {
			return nil, err
		}
	}
	return lists, nil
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
				next[place].states = merge(before, to.states)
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
func merge(these, those []state) []state {
	out := make([]state, 0, len(these)+len(those))
	for len(these)+len(those) > 0 {
		if len(these) == 0 || len(those) > 0 && those[0].room > these[0].room {
			these, those = those, these
		}
		next, last := these[0], len(out)-1
		these = these[1:]
		switch {
		case last >= 0 && next.profit <= out[last].profit:
		case last >= 0 && next.room == out[last].room:
			out[last] = next
		default:
			out = append(out, next)
		}
	}
	return out
}

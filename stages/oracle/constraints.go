package oracle

// Each end of a limit becomes a strict inequality. Its room is how far the sum stays from that
// end, if every bundle is decided in its favour. A bundle then spends room if it is taken or, with a
// use of the other sign, if it is left. So rooms only fall, and a constraint holds while some is left.

import (
	"math"
	"math/big"
	"math/bits"
)

// A constraint says that sign·(the sum of a limit) < sign·end.
type constraint struct {
	limit    *Limit
	sign     int
	end      *big.Int
	optional bool   // a selection need keep only one of the optional ones
	price    uint64 // the loss for each unit of room that stays unused
	room     uint64 // before any bundle is decided

	// These follow the sweep.
	place  int    // in the rooms of the lists, or −1 until it opens
	spends choice // on the bundle at hand
	ahead  uint64 // the most that the bundles still to come can spend
}

// A choice holds an amount for leaving a bundle, and one for taking it.
type choice [2]uint64

// against returns the choice that spends the amount on taking if the sign is positive, and else on leaving.
func against(sign int, amount uint64) choice {
	if sign > 0 {
		return choice{0, amount}
	}
	return choice{amount, 0}
}

// A cost is what a bundle spends of one constraint's room.
type cost struct {
	of     *constraint
	spends choice
	ahead  uint64 // the most that the earlier bundles spend of it
}

// spend returns the room after the bundle at hand is left or taken, cut down to what can still matter.
// The loss is the price of what is cut, or more than any gap if the constraint must hold and does not.
func (c *constraint) spend(room uint64, take int) (left, loss uint64) {
	switch left = room - min(room, c.spends[take]); {
	case left == 0 && !c.optional:
		return 0, math.MaxUint64
	case left > c.ahead:
		return c.ahead + 1, times(left-c.ahead-1, c.price)
	}
	return left, 0
}

// constraints returns one for each end of each limit, and first that of the capacity.
func (s *search) constraints() (all []*constraint) {
	add := func(l *Limit, sign int, end *big.Int, optional bool) {
		if end == nil {
			return
		}
		c := &constraint{limit: l, sign: sign, end: end, optional: optional, place: -1}
		if all = append(all, c); !optional {
			c.end = new(big.Int).Add(end, big.NewInt(int64(sign)))
			if l.Price != nil && l.Price.Sign() == sign {
				c.price = s.shifted(l.Price)
			}
		}
	}
	for k, l := range s.Limits {
		add(&s.Limits[k], 1, l.Max, false)
		add(&s.Limits[k], -1, l.Min, false)
	}
	for k, l := range s.Breaking { // to break a limit is to pass one of its ends
		add(&s.Breaking[k], -1, l.Max, true)
		add(&s.Breaking[k], 1, l.Min, true)
	}
	return all
}

// charge works out a constraint's room, and gives each bundle its cost.
func (s *search) charge(c *constraint) {
	var room, use, copies, term big.Int
	room.Set(c.end)
	for k, item := range c.limit.Item {
		sign, least := c.sign*use.SetInt64(c.limit.Use[k]).Sign(), s.least[item]
		if sign < 0 {
			least = s.most[item]
		}
		room.Sub(&room, term.Mul(&use, copies.SetInt64(least)))
		for i := s.first[item]; i < s.first[item+1] && sign != 0; i++ {
			b := &s.bundles[i]
			spends := times(use.Abs(&use).Uint64(), uint64(b.copies))
			b.costs, c.ahead = append(b.costs, cost{c, against(sign, spends), c.ahead}), plus(c.ahead, spends)
		}
	}
	if room.Sign() == c.sign {
		c.room = saturated(room.Abs(&room))
		s.tooLarge = s.tooLarge || c.room == math.MaxUint64
	}
}

// saturated, plus and times stop at the greatest number that they can return.
func saturated(n *big.Int) uint64 {
	if n.IsUint64() {
		return n.Uint64()
	}
	return math.MaxUint64
}

func plus(a, b uint64) uint64 { return a + min(b, math.MaxUint64-a) }

func times(a, b uint64) uint64 {
	if high, low := bits.Mul64(a, b); high == 0 {
		return low
	}
	return math.MaxUint64
}

package oracle

// Best restates the problem for the list algorithm of lists.go.
//
// It looks for selections that reach a floor of profit. The gap of that floor pays for only so
// many changes to each item, and the other copies are settled. The open copies of an item are
// halved again and again into bundles, whose sums give every count. Taking the earlier, larger
// bundles wherever an optimum allows gives the greatest count that an optimum has.
//
// Each end of a limit becomes a constraint, sum < end. Its room is end − sum at the least sum that
// the bundles can make. A bundle then spends room if it is taken or, with a negative use, if it is
// left. So rooms only fall, and the constraint holds as long as some is left.

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"knapipe/format"
)

// A Query narrows what Best looks for, and what it may spend.
type Query struct {
	Above    *int64  // only a greater profit counts, unless this is nil
	Breaking []Limit // if there are any, only a selection that breaks one of them counts
	States   int64   // the most that the lists may hold over the whole search; 0 is no limit
}

// A Solution is a count for each item, with its profit.
type Solution struct {
	Count  []int64
	Profit int64
}

var errTooLarge = format.Errorf(format.ErrTooLarge, "not checked: too large for the plain solver")

// Best returns the lexicographically greatest optimum among the selections that count, or nil if
// there is none. The error wraps format.ErrTooLarge if that takes too many states, or sums that pass 63 bits.
func (p *Problem) Best(ctx context.Context, q Query) (*Solution, error) {
	s := &search{Problem: p, Query: q, ctx: ctx, relaxation: p.Relax()}
	lowest := big.NewInt(math.MinInt64)
	if q.Above != nil {
		lowest.Add(big.NewInt(*q.Above), one)
	}
	// A narrow gap is much the cheaper. So if there are prices, the floor falls from their bound in growing steps.
	for depth := new(big.Int); ; depth.Lsh(depth.Add(depth, one), 2) {
		floor := new(big.Int).Sub(s.relaxation.Profit(), depth)
		if p.Scale == 0 || floor.Cmp(lowest) < 0 {
			floor = lowest
		}
		counts, err := s.reach(floor)
		if err != nil {
			return nil, err
		}
		if counts != nil {
			if profit := Total(p.Profit, counts); !profit.IsInt64() {
				return nil, errTooLarge
			} else if profit.Cmp(floor) >= 0 {
				return &Solution{counts, profit.Int64()}, nil
			}
		}
		if floor == lowest {
			return nil, nil
		}
	}
}

var one = big.NewInt(1)

type search struct {
	*Problem
	Query
	ctx        context.Context
	relaxation Relaxation
	states     int64 // so far
	overflow   bool  // a state's profit has come near 2⁶³

	// These are of one floor.
	shift       uint    // the low bits that the gap and all losses drop, to fit in 63
	least, most []int64 // the copies of each item that the gap allows
	bundles     []bundle
	first       []int // for each item its first bundle, and last the number of bundles
	start       state // before any bundle is decided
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

type bundle struct {
	item   int
	copies int64
	loss   choice
	costs  []cost
}

// A cost is what a bundle spends of one constraint's room.
type cost struct {
	of     *constraint
	spends choice
	ahead  uint64 // the most that the earlier bundles spend of it
}

// reach returns the best selection within the floor's gap, or nil. Losses are rounded down, so it may fall short of the floor.
func (s *search) reach(floor *big.Int) ([]int64, error) {
	gap := s.relaxation.Gap(floor)
	if gap.Sign() < 0 {
		return nil, nil
	}
	s.shift = uint(max(gap.BitLen()-63, 0))
	s.start = state{gap: s.shifted(gap), broke: len(s.Breaking) == 0}
	possible := s.makeBundles()
	for rank, c := range s.constraints() {
		c.rank = rank
		if err := s.charge(c); err != nil {
			return nil, err
		}
		possible = possible && (c.ahead > 0 || c.settle(&s.start, &c.room))
	}
	if !possible {
		return nil, nil
	}
	return s.sweep()
}

// shifted returns a magnitude without its low bits. It saturates.
func (s *search) shifted(n *big.Int) uint64 {
	var magnitude big.Int
	if magnitude.Rsh(magnitude.Abs(n), s.shift); !magnitude.IsUint64() {
		return math.MaxUint64
	}
	return magnitude.Uint64()
}

// makeBundles reports false if an item requires more copies than it has.
func (s *search) makeBundles() bool {
	s.least, s.most, s.first, s.bundles = make([]int64, s.Len()), make([]int64, s.Len()), make([]int, s.Len()+1), nil
	possible := true
	for i, count := range s.Count {
		margin, open := &s.relaxation.Margin[i], count-s.Least(i)
		loss := s.shifted(margin)
		if possible = possible && open >= 0; loss > 0 {
			open = min(open, int64(s.start.gap/loss))
		}
		if s.least[i] = s.Least(i); margin.Sign() > 0 {
			s.least[i] = count - open
		}
		for s.most[i] = s.least[i] + open; open > 0; open /= 2 {
			copies := open - open/2
			s.bundles = append(s.bundles, bundle{item: i, copies: copies, loss: against(-margin.Sign(), loss*uint64(copies))})
		}
		s.first[i+1] = len(s.bundles)
	}
	return possible
}

// constraints returns one for each end of each limit, the capacity's first.
func (s *search) constraints() (all []*constraint) {
	for k := range s.Limits {
		l := &s.Limits[k]
		for _, c := range []constraint{{sign: 1, end: l.Max}, {sign: -1, end: l.Min}} {
			if c.end == nil {
				continue
			}
			if l.Price != nil && l.Price.Sign() == c.sign {
				c.price = s.shifted(l.Price)
			}
			c.limit, c.end = l, new(big.Int).Add(c.end, big.NewInt(int64(c.sign)))
			all = append(all, &c)
		}
	}
	// To break a limit is to pass one of its ends, which is a constraint of the opposite sign.
	for k := range s.Breaking {
		l := &s.Breaking[k]
		for _, c := range []constraint{{sign: -1, end: l.Max}, {sign: 1, end: l.Min}} {
			if c.limit, c.optional = l, true; c.end != nil {
				all = append(all, &c)
			}
		}
	}
	return all
}

// charge works out a constraint's room, and gives each bundle its cost.
func (s *search) charge(c *constraint) error {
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
			b.costs = append(b.costs, cost{c, against(sign, spends), c.ahead})
			c.ahead += min(spends, math.MaxUint64-c.ahead)
		}
	}
	if c.place = -1; room.Sign() != c.sign {
		return nil
	} else if room.Abs(&room); !room.IsUint64() || room.Uint64() == math.MaxUint64 {
		return errTooLarge
	}
	c.room = room.Uint64()
	return nil
}

// times saturates.
func times(a, b uint64) uint64 {
	if high, low := bits.Mul64(a, b); high == 0 {
		return low
	}
	return math.MaxUint64
}

package oracle

// Best looks for selections that reach a floor of profit. The gap of that floor pays for only so
// many changes to each item, and the other copies are settled. The open copies of an item are
// halved again and again into bundles, whose sums give every count. Taking the earlier, larger
// bundles wherever an optimum allows gives the greatest count that an optimum has.

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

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

func errTooLarge() error {
	return format.Errorf(format.ErrTooLarge, "not checked: too large for the plain solver")
}

// Best returns an optimum among the selections that count, or nil if there is none. If the problem is ordered and
// only the capacity limits it, that is x*, the lexicographically greatest one. The capacity must have a Max. The
// error wraps format.ErrTooLarge if the search takes too many states, or sums that pass 63 bits.
func (p *Problem) Best(ctx context.Context, q Query) (*Solution, error) {
	q.States = cmp.Or(q.States, math.MaxInt64)
	s, one, lowest := &search{Problem: p, Query: q, ctx: ctx, relaxation: p.Relax()}, big.NewInt(1), big.NewInt(math.MinInt64)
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
		if counts != nil {
			if profit := Total(p.Profit, counts); !profit.IsInt64() {
				return nil, errTooLarge()
			} else if profit.Cmp(floor) >= 0 {
				return &Solution{counts, profit.Int64()}, nil
			}
		}
		if err != nil || floor == lowest {
			return nil, err
		}
	}
}

type search struct {
	*Problem
	Query      // with the states that are left
	ctx        context.Context
	relaxation Relaxation
	tooLarge   bool

	// These are of one floor.
	shift       uint    // the low bits that the gap and all losses drop, to fit in 63
	least, most []int64 // the copies of each item that the gap allows
	bundles     []bundle
	first       []int // for each item its first bundle, and last the number of bundles
	capacity    *constraint
	greatest    bool       // x* is wanted
	filed       [][]uint64 // for each block
	tails       [][]tail   // for each bundle
	// These are for an ordered problem: the profit that the bundles must add, and the totals of the first 0, 1, 2… bundles.
	needed           uint64
	weights, profits []uint64
}

type bundle struct {
	item   int
	copies int64
	loss   choice
	costs  []cost
}

// reach returns the best selection within the floor's gap, or nil. Losses are rounded down, so it may fall short of the floor.
func (s *search) reach(floor *big.Int) ([]int64, error) {
	whole := s.relaxation.Gap(floor)
	s.shift = uint(max(whole.BitLen()-63, 0))
	gap := s.shifted(whole)
	if whole.Sign() < 0 || !s.makeBundles(gap) {
		return nil, nil
	}
	start, constraints := list{broke: len(s.Breaking) == 0}, s.constraints()
	for _, c := range constraints {
		s.charge(c)
		room, loss := c.spend(c.room, 0)
		if s.tooLarge {
			return nil, errTooLarge()
		} else if loss > gap {
			return nil, nil
		}
		c.room, gap, start.broke = room, gap-loss, start.broke || c.optional && room > c.ahead
	}
	s.capacity, s.greatest = constraints[0], s.Ordered && len(constraints) == 1
	if s.Ordered {
		s.needed, s.weights, s.profits = 0, []uint64{0}, []uint64{0}
		if needed := new(big.Int).Sub(floor, Total(s.Profit, s.least)); needed.Sign() > 0 {
			s.needed = saturated(needed)
		}
		for k, b := range s.bundles {
			s.weights = append(s.weights, plus(s.weights[k], times(uint64(s.Weight[b.item]), uint64(b.copies))))
			s.profits = append(s.profits, plus(s.profits[k], times(uint64(s.Profit[b.item]), uint64(b.copies))))
		}
	}
	start.states = []state{{room: s.capacity.room, gap: gap}}
	lists, err := s.sweep(start)
	if i := slices.IndexFunc(lists, func(l list) bool { return l.broke }); i >= 0 {
		return s.traceBack(merge(lists[i].states, nil)[0]), nil
	}
	return nil, err
}

// shifted returns a magnitude without its low bits.
func (s *search) shifted(n *big.Int) uint64 {
	var magnitude big.Int
	return saturated(magnitude.Rsh(magnitude.Abs(n), s.shift))
}

// makeBundles reports false if an item requires more copies than it has.
func (s *search) makeBundles(gap uint64) bool {
	s.least, s.most, s.first, s.bundles = make([]int64, s.Len()), make([]int64, s.Len()), make([]int, s.Len()+1), s.bundles[:0]
	for i, count := range s.Count {
		margin, open := &s.relaxation.Margin[i], count-s.Least(i)
		loss := s.shifted(margin)
		if open < 0 {
			return false
		} else if loss > 0 {
			open = min(open, int64(gap/loss))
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
	return true
}

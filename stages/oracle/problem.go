// Package oracle is the reference solver of kn-check, kn-trial, package piecetest and the
// tests. It takes any limits, and shares no code with the stages, so that one mistake cannot
// hide in both. It is not part of the library's promised interface.
package oracle

import (
	"math"
	"math/big"
	"slices"

	"knapipe/format"
)

// A Problem asks for the copies of greatest profit that keep all limits.
type Problem struct {
	format.Items         // a Count of math.MaxInt64 is no limit
	Required     []int64 // the fewest copies of each item, or nil
	// Limits start with the capacity, whose uses are the weights. The limit on the copies
	// comes second, if there is one. Then come the quotas, which put each item in one group.
	Limits []Limit
	// Scale is the common denominator of the limits' prices, or 0 if they have none.
	Scale int64
	// Ordered says that the items are positive and in order of falling profit per weight, as
	// the paper's arguments need them.
	Ordered bool
}

// A Kind says what a limit sums.
type Kind int

// The kinds of limits.
const (
	Other    Kind = iota // any uses of any items
	Capacity             // the weights of all items
	Copies               // the copies of all items
	Quota                // the copies from one group
)

// A Limit is a range on a weighted sum of the copies taken. Limits share their columns and
// numbers, so nothing changes those in place.
type Limit struct {
	Kind     Kind
	Name     string
	Item     []int32  // rising
	Use      []int64  // what one copy of each of those items adds to the sum
	Min, Max *big.Int // nil where that side is open
	Decimals int      // of Use, Min and Max, if they are the input's
	Rule     bool     // it is a rule between two items, which its name states in full
	// Price is the profit that a unit of the sum is worth, times the problem's Scale: a Lagrange
	// multiplier. It is positive for Max, negative for Min, and may be nil.
	Price *big.Int
}

// Dense returns a limit that lists every item, and is open on both sides.
func Dense(kind Kind, name string, use []int64) Limit {
	l := Limit{Kind: kind, Name: name, Item: make([]int32, len(use)), Use: use}
	for i := range l.Item {
		l.Item[i] = int32(i)
	}
	return l
}

// Within returns the limit with a range of counts as its ends.
func (l Limit) Within(r format.Range) Limit {
	if l.Min = big.NewInt(r.Min); r.Max != format.Unlimited {
		l.Max = big.NewInt(r.Max)
	}
	return l
}

// Sum returns the limit's sum for a count of each item.
func (l Limit) Sum(counts []int64) *big.Int {
	var sum, use, copies, term big.Int
	for k, item := range l.Item {
		if counts[item] != 0 {
			sum.Add(&sum, term.Mul(use.SetInt64(l.Use[k]), copies.SetInt64(counts[item])))
		}
	}
	return &sum
}

// Holds reports whether a count of each item keeps the limit.
func (l Limit) Holds(counts []int64) bool {
	sum := l.Sum(counts)
	return (l.Min == nil || sum.Cmp(l.Min) >= 0) && (l.Max == nil || sum.Cmp(l.Max) <= 0)
}

// Total returns the sum of a column over a count of each item.
func Total(column, counts []int64) *big.Int { return Dense(Other, "", column).Sum(counts) }

// Ones returns a column of n ones.
func Ones(n int) []int64 { return slices.Repeat([]int64{1}, n) }

// Stated returns an instance in its own numbers, although the goal AtLeast asks for the least
// profit. The instance's columns must have one length, and its indexes must be in range.
func Stated(in *format.Instance) *Problem {
	p := &Problem{Items: in.Items, Required: in.Required}
	p.Count = Ones(in.Len())
	for i, count := range in.Count {
		if p.Count[i] = count; count == format.Unlimited {
			p.Count[i] = math.MaxInt64
		}
	}
	capacity, copies := Dense(Capacity, "capacity", in.Weight), Dense(Copies, "items", Ones(in.Len()))
	capacity.Decimals = in.WeightDecimals
	if in.Goal != format.AtLeast {
		capacity.Max = big.NewInt(in.Capacity)
	}
	if in.Goal == format.AtLeast || in.Goal == format.Exact {
		capacity.Min = big.NewInt(in.Capacity)
	}
	if in.Chosen != nil {
		copies = copies.Within(*in.Chosen)
	}
	p.Limits = append([]Limit{capacity, copies}, quotas(in.Groups, copies)...)
	for _, l := range in.Limits {
		p.Limits = append(p.Limits, Restate(l))
	}
	return p
}

// quotas returns a limit for each group, and last an open one without a name for the rows in none.
func quotas(groups *format.Groups, all Limit) (limits []Limit) {
	if groups == nil {
		return []Limit{{Kind: Quota, Item: all.Item, Use: all.Use}}
	}
	for j, quota := range groups.Quota {
		limits = append(limits, Limit{Kind: Quota, Name: groups.Names[j]}.Within(quota))
	}
	limits = append(limits, Limit{Kind: Quota})
	for row, j := range groups.Of {
		l := &limits[len(limits)-1]
		if j != format.NoGroup {
			l = &limits[j]
		}
		l.Item, l.Use = append(l.Item, int32(row)), append(l.Use, 1)
	}
	return limits
}

// Restate returns one of an instance's further limits as a Limit.
func Restate(stated format.Limit) Limit {
	l := Dense(Other, stated.Name, stated.Use)
	if l.Decimals, l.Rule = stated.Decimals, stated.Rule; stated.Item != nil {
		l.Item = stated.Item
	}
	if stated.Min != nil {
		l.Min = big.NewInt(*stated.Min)
	}
	if stated.Max != nil {
		l.Max = big.NewInt(*stated.Max)
	}
	return l
}

// Of is Stated with the profits, the weights and the capacity negated if the goal is AtLeast,
// so that the greatest profit is best.
func Of(in *format.Instance) *Problem {
	p := Stated(in)
	if capacity := &p.Limits[0]; in.Goal == format.AtLeast {
		p.Profit, p.Weight = make([]int64, in.Len()), make([]int64, in.Len())
		for i := range in.Len() {
			p.Profit[i], p.Weight[i] = -in.Profit[i], -in.Weight[i]
		}
		capacity.Use, capacity.Min, capacity.Max = p.Weight, nil, capacity.Min.Neg(capacity.Min)
	}
	return p
}

// Knapsack returns the problem of positive items in order of falling profit per weight. It also
// returns their prefix solution and the break item, whose ratio is the capacity's price. If all
// copies fit, the break is the number of items and the price is 0.
func Knapsack(items format.Items, capacity int64) (p *Problem, prefix []int64, breakItem int) {
	p, prefix = &Problem{Items: items, Limits: []Limit{Dense(Capacity, "capacity", items.Weight)}, Scale: 1, Ordered: true}, make([]int64, items.Len())
	p.Limits[0].Max = big.NewInt(capacity)
	for i, weight := range items.Weight {
		prefix[i] = min(items.Count[i], capacity/weight)
		if capacity -= prefix[i] * weight; prefix[i] < items.Count[i] {
			p.Limits[0].Price, p.Scale = big.NewInt(items.Profit[i]), weight
			return p, prefix, i
		}
	}
	return p, prefix, items.Len()
}

// Least returns the fewest copies of an item.
func (p *Problem) Least(item int) int64 {
	if p.Required == nil {
		return 0
	}
	return p.Required[item]
}

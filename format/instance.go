package format

import (
	"math"
	"slices"
)

// A Goal says how a selection's weight must relate to the capacity.
type Goal string

// The goals. The empty Goal means AtMost.
const (
	AtMost  Goal = "at-most"  // the greatest profit whose weight fits
	Exact   Goal = "exact"    // the greatest profit whose weight equals the capacity
	AtLeast Goal = "at-least" // the least profit whose weight reaches the capacity
)

// Sign is −1 if the goal asks for the least profit, and else 1.
func (g Goal) Sign() int64 {
	if g == AtLeast {
		return -1
	}
	return 1
}

// Unlimited is the count of an item with no limit on its copies.
const Unlimited = -1

// Items is a table of items by column. The columns have one length.
type Items struct {
	Profit, Weight, Count []int64
}

// Len returns the number of items.
func (t Items) Len() int { return len(t.Weight) }

// MaxDecimals is the most that an answer is printed with.
const MaxDecimals = 99

// Units says how integers stand for the input's decimals: with two profit
// decimals, the profit 1250 means 12.5.
type Units struct {
	ProfitDecimals int
	WeightDecimals int  // of the capacity too
	Rounded        bool // the input had more decimals than these
	// Negated says that the input asks for the least cost within the capacity. The profits are
	// then its costs with the sign turned, and whatever shows one turns the sign back.
	Negated bool
}

// IsCost reports whether the input of a goal and these units asks for the least profit.
func (u Units) IsCost(goal Goal) bool { return u.Negated || goal == AtLeast }

// Shown returns a profit, or a sum of profits, with the sign that the input gave it.
func (u Units) Shown(profit int64) int64 {
	if u.Negated {
		return -profit
	}
	return profit
}

// An Instance is a problem as its author states it. Profits, weights and the
// capacity may have any sign. A count is Unlimited or at least zero, and a nil
// Count column means one copy of each item.
type Instance struct {
	Name     string
	Goal     Goal
	Capacity int64
	Items
	Names []string // of the items, or nil
	Units
	// Required is the fewest copies of each item that a selection takes, or nil.
	Required []int64
	// Chosen limits the number of copies in a selection, required ones included.
	// If it is nil, any number will do.
	Chosen *Range
	// Groups limits the copies from each group of items, or is nil.
	Groups *Groups
	// Limits are any further limits that a selection must keep.
	Limits []Limit
	// WeightName tells the capacity from those limits in an answer. If it is empty, that says "weight".
	WeightName string
	// Notes say how the instance was read from its file. Its answers carry them on.
	Notes []string
}

// A Range is the whole numbers from Min to Max, which may be Unlimited. One whose Max
// is below its Min is invalid, so "at least one" is Range{1, Unlimited}.
type Range struct {
	Min, Max int64
}

// HasConditions reports whether the instance asks for more than its goal: for
// required copies, for a number of copies, or for quotas or further limits.
func (in *Instance) HasConditions() bool {
	return in.Chosen != nil || !in.IsPlain() || in.HasRequired()
}

// IsPlain reports whether the instance has neither groups nor further limits.
func (in *Instance) IsPlain() bool { return in.Groups == nil && len(in.Limits) == 0 }

// HasRequired reports whether some copy must be taken.
func (in *Instance) HasRequired() bool {
	return slices.ContainsFunc(in.Required, func(copies int64) bool { return copies != 0 })
}

// Span returns the fewest and the most copies of an item. The most is math.MaxInt64 if there is no limit.
func (in *Instance) Span(item int) (least, most int64) {
	if most = 1; in.Count != nil {
		most = in.Count[item]
	}
	if most == Unlimited {
		most = math.MaxInt64
	}
	if in.Required != nil {
		least = in.Required[item]
	}
	return least, most
}

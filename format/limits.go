package format

import (
	"cmp"
	"iter"
)

// A Limit bounds a weighted sum of the copies taken, required ones included. A second
// capacity is one, and so are "at most three from a club" and "A requires B".
type Limit struct {
	Name string // for answers and messages, such as "volume" or "club Reds"
	// Use is what one copy of each item adds to the sum, and may be negative. If Item
	// is nil, Use has an entry for every item. Otherwise it has one for each item
	// listed there, in rising order, and the other items add nothing.
	Item []int32
	Use  []int64
	// Min and Max are the least and the greatest sum. Where one is nil, that side is open.
	Min, Max *int64
	Decimals int // of Use, Min and Max: with one, 26 means 2.6
	// Rule marks a rule between two items. Answers do not list how much of it they use.
	Rule bool
}

// Terms yields each item that the limit lists, with its use.
func (l *Limit) Terms() iter.Seq2[int, int64] {
	return func(yield func(int, int64) bool) {
		for k, use := range l.Use {
			item := k
			if l.Item != nil {
				item = int(l.Item[k])
			}
			if !yield(item, use) {
				return
			}
		}
	}
}

// Allows reports whether a sum keeps the limit.
func (l *Limit) Allows(sum int64) bool {
	return (l.Min == nil || *l.Min <= sum) && (l.Max == nil || sum <= *l.Max)
}

// IsKept reports whether a selection, with so many copies of each item, keeps the limit.
func (l *Limit) IsKept(count []int64) bool {
	var sum total
	for item, use := range l.Terms() {
		sum = sum.plus(use, count[item])
	}
	isAtMost := func(a, b total) bool { room, _ := b.minus(a).clamp(); return room >= 0 }
	return (l.Min == nil || isAtMost(total{}.plus(*l.Min, 1), sum)) && (l.Max == nil || isAtMost(sum, total{}.plus(*l.Max, 1)))
}

// ValidateLimits checks that the groups and the further limits suit the items.
func (in *Instance) ValidateLimits() error {
	if in.Groups != nil {
		return cmp.Or(in.Groups.Validate(in.Len()), validateLimits(in.Limits, in.Len()))
	}
	return validateLimits(in.Limits, in.Len())
}

func validateLimits(limits []Limit, items int) error {
	for k, l := range limits {
		if l.Item == nil && len(l.Use) != items || l.Item != nil && len(l.Use) != len(l.Item) || l.Decimals < 0 || l.Decimals > MaxDecimals {
			return invalid("limit %d (%q): it has %d uses and lists %d of %d items, with %d decimals", k+1, l.Name, len(l.Use), len(l.Item), items, l.Decimals)
		}
		for j, item := range l.Item {
			if item < 0 || int(item) >= items || j > 0 && item <= l.Item[j-1] {
				return invalid("limit %d (%q): the item %d is not among %d, or is out of order", k+1, l.Name, item, items)
			}
		}
	}
	return nil
}

package format

// An instance with groups or further limits passes through the same four records. Their plain
// problem is then empty, and the types here hold the real one. So a stage that
// knows nothing of groups can do no harm: it leaves them out or leaves them as
// they came, and the next stage refuses either.

// Grouped is an instance with limits in normal form: the greatest profit within
// the capacity, the quotas, the limit on the copies in all, and any further limits.
//
// Profits and weights have any sign. Counts are positive, and at most their group's
// Most. In a Sorted record, a nil Count means one copy of each. No selection within
// the quotas has a profit, a weight or a number of copies beyond ±[GroupedLimit].
type Grouped struct {
	Capacity int64
	Exact    bool // the weight must equal the capacity
	Items         // group after group
	// For each group the number of its items, and the fewest and the most copies
	// to take from it. Rows in no group make a last group, whose quota is no limit.
	Size, Least, Most []int64
	Chosen            Range // the copies in all; Max is never Unlimited
	// Taken is the prefix solution g, as a count for each item. Among the selections that
	// keep the quotas and Chosen, it has the greatest profit less the price of its weight and
	// of its further sums. Without further limits it weighs at most the capacity.
	Taken []int64
	Price Price
	// Further is nil just if the input has no further limits. It stays when none of them is left.
	Further *Further
}

// Further is the further limits of a [Grouped], over its items. In each of them, as in the profit, the
// weight and the counts, the magnitudes of all the copies add up to at most 2·[GroupedLimit].
type Further struct {
	Limits []Limit
	// Prices has the profit that Price.Weight units of each sum are worth. A positive one needs a
	// Max, and a negative one a Min. Their magnitudes add up to at most 2·GroupedLimit.
	Prices []int64
}

// GroupedLimit bounds the totals of a [Grouped], so that the products of their
// differences fit in 128 bits with room to add them.
const GroupedLimit = 1 << 59

// A Price is the profit that some weight is worth. Weight is positive, and
// Profit is negative only if the capacity must be filled exactly.
type Price struct{ Profit, Weight int64 }

// ReducedGroups is what is left to decide of a [Grouped]. Every solution that
// beats the incumbent takes the Fixed copies, some copies of the items here, and
// no others. The capacity and the limits are what the fixed copies leave.
//
// Its selections are over the items of the sorted record, and have no Prefix.
type ReducedGroups struct {
	Grouped
	Item      []int64 // each item's place in the sorted record; rising
	Fixed     Selection
	Incumbent *Selection // nil if no solution is known
	Bound     int64      // no solution that beats the incumbent has more profit
	BoundBy   string     // the name of the bound that proved this; optional
}

// GroupParts makes a part of each group of a [ReducedGroups], in the order in
// which to search them.
type GroupParts struct {
	Group []int64 // each group once
	// In every solution that beats the incumbent, the copies from that group weigh
	// at most Up more and at most Down less than in g.
	Up, Down []int64
}

package format

// An Axis is the quantity that indexes the table, and that weight classes and
// Part.Delta are measured in.
type Axis string

// The axes. On the profit axis, read "profit" for "weight" in every promise
// about classes and distances.
const (
	WeightAxis Axis = "weight"
	ProfitAxis Axis = "profit"
)

// Sizes returns the column that the axis measures.
func (t Items) Sizes(axis Axis) []int64 {
	if axis == ProfitAxis {
		return t.Profit
	}
	return t.Weight
}

// A Step of a record's history says how much was left after one rule.
type Step struct {
	Stage  string // sort, reduce, partition or combine
	Rule   string
	Items  int64 // rows, items or runs
	Copies int64 // saturates at math.MaxInt64
}

// Sorted is an instance in normal form: maximise the profit within the capacity.
//
// It is equivalent to the input. Profits, weights and counts are positive, and
// all the copies of any one item fit. Items are in exact order of falling
// profit per weight, identical ones are merged, and g is marked. The
// fractional optimum fits in 63 bits.
type Sorted struct {
	Name     string
	Axis     Axis
	Capacity int64
	Items
	Break   int   // g takes the items before this one whole; Len() if all fit
	Taken   int64 // g takes this many copies of the break item, and never all
	History []Step
	Pieces  []Piece // the work so far
	Trace   []Event
	// Groups holds an instance with groups or further limits, and is else nil. The problem above is then empty.
	Groups *Grouped
	// Counted, unless nil, says how a limit on the copies was lifted into these items. A stage may leave it out.
	Counted *Counted
}

// Counted is a [Lift] as the sorted items have it. Every solution that the input allows has just so many
// Copies, and an item stands for a row with the weight Divisor·weight − Weight and the profit
// profit − Profit − Bonus·(that weight). Its optimum without the limit is often quicker to find.
type Counted struct {
	Lift
	Divisor int64
	Exact   bool // the rows must fill the capacity
}

// A Selection gives a count for every sorted item, in little space. It takes
// all copies of the first Prefix items and none of the rest, except that it
// takes Count[i] copies of item Item[i].
type Selection struct {
	Prefix         int
	Item, Count    []int64 // Item is strictly increasing
	Profit, Weight int64   // the totals
}

// Select returns the selection with so many copies of each item. Its totals must fit.
func (t Items) Select(taken []int64) *Selection {
	s := new(Selection)
	for i, copies := range taken {
		if copies > 0 {
			s.Item, s.Count = append(s.Item, int64(i)), append(s.Count, copies)
			s.Profit, s.Weight = s.Profit+copies*t.Profit[i], s.Weight+copies*t.Weight[i]
		}
	}
	return s
}

// Counts is the inverse of Select, for a selection among so many items that has no Prefix.
func (s *Selection) Counts(items int) []int64 {
	taken := make([]int64, items)
	for k, item := range s.Item {
		taken[item] = s.Count[k]
	}
	return taken
}

// PrefixTotals returns the profit and the weight of the prefix solution g, in a valid record's plain problem.
func (s *Sorted) PrefixTotals() (profit, weight int64) {
	for i, count := range s.Count[:s.Break] {
		profit, weight = profit+count*s.Profit[i], weight+count*s.Weight[i]
	}
	if s.Taken > 0 {
		profit, weight = profit+s.Taken*s.Profit[s.Break], weight+s.Taken*s.Weight[s.Break]
	}
	return profit, weight
}

// Prefix returns that solution.
func (s *Sorted) Prefix() Selection {
	g := Selection{Prefix: s.Break}
	if g.Profit, g.Weight = s.PrefixTotals(); s.Taken > 0 {
		g.Item, g.Count = []int64{int64(s.Break)}, []int64{s.Taken}
	}
	return g
}

// Reduced is what is left to decide: a 0/1 instance in which identical copies
// stay together as runs.
//
// If anything beats the incumbent, x* takes the Fixed copies, some copies from
// the runs, and no others. The runs are in sorted order, and the first Break of
// them are their own prefix solution g, so no run lies on both sides of the
// break. At most 2·wmax copies of a weight remain on each side of the Sorted
// record's prefix.
type Reduced struct {
	Name      string
	Axis      Axis
	Capacity  int64   // what the fixed copies leave
	Items             // the runs
	Item      []int64 // each run's sorted item; never decreasing
	Break     int
	Fixed     Selection
	Incumbent Selection
	Gap       *Gap // optional
	// Reason names the bound that has met the incumbent, such as "the residue bound", if one has.
	// Then no runs are left.
	Reason  string
	History []Step
	Pieces  []Piece // the work so far: each stage appends to what it was given
	Trace   []Event // likewise
	// Groups is what is left of a Grouped, and else nil. There are then no runs.
	Groups *ReducedGroups
}

// A Gap says how much x* can lose, if it beats the incumbent. The loss of
// a copy (p, w) is |p·wb − pb·w|, where (pb, wb) is the break item at the time of
// the proof, and g is the Sorted record's. If a gap here is negative, nothing beats
// the incumbent. The built-in stages take the divisors as hints, and trust no other number.
type Gap struct {
	Profit, Weight int64 // pb and wb
	Loss           int64 // the copies where x* differs from g lose at most this
	Divisors       []Divisor
}

// A Divisor is a number that divides most weights near the break. Among the
// copies where x* differs from g, fewer than Divisor are strays: together with the
// slack they reach the room modulo Divisor, and none of their weights is a multiple
// of it. On the profit axis, read profit for weight: the slack is then the profit
// beyond the least that beats the incumbent.
type Divisor struct {
	Divisor   int64
	StrayLoss int64 // the strays and the slack lose at least this
	Corrected int64 // so all the other copies lose at most this: Gap.Loss − StrayLoss
	// The strays inside g, and those outside it, weigh at most this.
	Inside, Outside int64
}

// Partitioned is a Reduced record whose runs are each in exactly one part. To
// put the copies of a run in several parts, a stage first cuts the run.
//
// If anything beats the incumbent, then within every part the copies where x*
// differs from g weigh at most the part's Delta. A Delta of math.MaxInt64 is no bound.
type Partitioned struct {
	Reduced
	Parts      []Part
	GroupParts *GroupParts // in place of Parts, if there are Groups
}

// A Part is a set of runs with a bound on how far x* strays from g within it.
type Part struct {
	Runs   []int64 // indexes of runs
	Delta  int64
	Bound  string  // the name of the bound that gave Delta; optional
	Bounds []Bound // all the bounds that were tried; optional
}

// A Bound is one proven value for a part's Delta.
type Bound struct {
	Name  string // paper, classic, weight or loss, from the built-in stage
	Delta int64  // saturates at math.MaxInt64
}

// A Status says how much is known about a solution.
type Status string

// The statuses. A Solved record is Optimal or Feasible.
const (
	Optimal    Status = "optimal"    // proven best
	Feasible   Status = "feasible"   // stopped early, with a solution
	Infeasible Status = "infeasible" // proven to have no solution
	Unknown    Status = "unknown"    // stopped before any solution
)

// IsProven reports whether the status is Optimal or Infeasible.
func (s Status) IsProven() bool { return s == Optimal || s == Infeasible }

// Solved is a solution over the sorted items. Its counts are feasible and give
// its totals. Optimal means proven, given the promises of the earlier records.
type Solved struct {
	Name     string
	Status   Status
	Solution Selection
	Bound    int64  // no solution has more profit
	Reason   string // the bound that closed the proof, or the limit that stopped it
	Cells    int64  // table cells and list states that the last stage filled; Pieces has those of all
	History  []Step
	// Work is the counted cost of all stages, the same on any CPU and for any
	// threads. A unit is about a nanosecond of one core with vector kernels.
	Work   int64
	Pieces []Piece // the split of Work
	Trace  []Event // by rising Work
	// MemoryLimited says that the memory limit stopped the search or changed its course.
	MemoryLimited bool
	Release       string // of knapipe, if that made the record
	// Grouped says that the items are those of a [Grouped]. The status may then be
	// Infeasible or Unknown too, with an empty Solution.
	Grouped bool
	// Further says that it had further limits too.
	Further bool
}

// A Piece is a method, a bound or a plain step, with what it did in one stage.
type Piece struct {
	Kind  string // method, bound or step
	Name  string
	Work  int64
	Fixed int64  // the copies that it fixed; saturates at math.MaxInt64
	Cells int64  // table cells and list states that it filled
	Stage string // as in a Step; empty in older streams, which tell of combine alone
}

// An Event is a point at which a stage raised the incumbent or lowered the
// bound. Both are profits over the sorted items, as in Solved.
type Event struct {
	Work             int64 // so far, in all stages
	Incumbent, Bound int64
	Piece            string // the name of the piece that moved them; empty at the start
	Stage            string // as in a Piece
}

package format

// The values of Origin.Item for a row that needs no search.
const (
	TakeNone = -1
	TakeAll  = -2
)

// An Origin ties a Sorted record to the Instance that it came from. The middle
// stages never need it. Its items are called rows, to tell them from the
// sorted items.
//
// Let s be -1 if the goal is AtLeast, and 1 otherwise. A row is flipped if
// s·weight < 0: all its copies are taken to begin with, and a copy of its
// sorted item stands for putting one back. Let f be -1 for a flipped row and 1
// for any other. The row's sorted item then has
//
//	weight = |row weight| / Divisor
//	profit = s·f·(row profit) + Bonus·weight
//
// The rows of one sorted item share its chosen copies, first row first.
//
// Conditions come before all this. The required copies are taken, and leave the
// counts and the capacity. Then, if there is a Lift, the rows above are the
// lifted ones, with the goal AtMost.
type Origin struct {
	// Instance is the input, except that an Unlimited count, that of a flipped
	// row, or any under a limit on the copies, may have become a lower, finite one
	// that is enough for an optimum.
	Instance
	Stated     []int64 // the input's counts, if any has become another; else nil
	Item       []int32 // for each row its sorted item, TakeNone or TakeAll
	Divisor    int64   // at least 1
	Bonus      int64   // 0, unless the goal is Exact: it makes a fuller selection better
	Infeasible bool    // no selection meets the goal; the Sorted record is then empty
	Lift       *Lift   // nil unless Chosen takes one to enforce
	// Relaxed says that the Bonus or the Lift is smaller than its proof asks, to
	// fit in 63 bits. The Sorted record is then a relaxation: its optimum is the
	// input's if it meets the goal and the conditions, and else only a bound. It
	// leaves out a row whose item would have no profit even with the Bonus.
	Relaxed bool
	// Unenforced says that the Sorted record leaves Chosen out, although a selection that fits
	// may break it. Every optimum keeps it, unless the origin is Relaxed.
	Unenforced bool
	// Untransformed says that no Lift fits in 63 bits, so the Sorted record is a [Grouped], which
	// states Chosen as it is.
	Untransformed bool
}

// IsPlain reports whether the sort stage has made a plain problem of the instance, and not a [Grouped].
func (o *Origin) IsPlain() bool { return o.Instance.IsPlain() && !o.Untransformed }

// Input returns the instance with its counts as they were stated. It shares the origin's columns.
func (o *Origin) Input() *Instance {
	input := o.Instance
	if o.Stated != nil {
		input.Count = o.Stated
	}
	return &input
}

// A Lift turns a limit on the number of copies into a plain capacity. Every copy
// gains so much weight that more than Copies never fit, and so much profit that
// fewer never pay:
//
//	lifted weight   = s·(row weight) + Weight
//	lifted profit   = s·(row profit) + Bonus·s·(row weight) + Profit
//	lifted capacity = s·capacity − Unused + Copies·Weight
//
// One more row comes last, the filler, with no profit or weight before it is
// lifted. It has a copy for each one by which a selection may fall short of Copies.
type Lift struct {
	Copies         int64 // beside the required ones
	Weight, Profit int64
	Bonus          int64 // 0, unless the goal is Exact; it stands in for the Origin's
	Unused         int64 // capacity that the most profitable selection leaves, if that fits
	Filler         int32 // the filler's sorted item, or TakeNone
}

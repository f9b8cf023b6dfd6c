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
type Origin struct {
	// Instance is the input, except that an Unlimited count, or that of a flipped
	// row, may have become a lower, finite one that is enough for an optimum.
	Instance
	Item       []int32 // for each row its sorted item, TakeNone or TakeAll
	Divisor    int64   // at least 1
	Bonus      int64   // 0, unless the goal is Exact: it makes a fuller selection better
	Infeasible bool    // no selection meets the goal; the Sorted record is then empty
}

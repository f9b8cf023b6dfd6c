package format

// An Answer is a solution in the input's own terms and units.
type Answer struct {
	Name     string
	Goal     Goal
	Status   Status
	Capacity int64
	// Profit and Weight are the selection's totals, or zero if Status is
	// Infeasible or Unknown.
	Profit, Weight int64
	// Bound is the best proven bound on the profit: a lower one if the goal is
	// AtLeast, else an upper one. It is zero if Status is Infeasible.
	Bound int64
	// Count says how many copies of each of the instance's items are taken.
	// It is nil if Status is Infeasible or Unknown.
	Count []int64
	Units
	// Rank is the answer's place in a list of the best selections, from 1, and 0
	// outside such a list. One that is worse than the first is Feasible, and its
	// Bound is the optimum.
	Rank int
}

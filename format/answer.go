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
	// Tolerance, unless nil, is how far the weight was allowed to lie from the capacity.
	Tolerance *int64
	// Margins has an entry for each of the instance's items, if they were asked for.
	Margins []Margin
	// Reason may say why the answer is Infeasible, such as which quota cannot be met.
	Reason string
	// Notes are those of the instance.
	Notes []string
}

// A Margin is what it costs to decide an item the other way: to leave it out if the
// optimum takes it, and else to take it.
type Margin struct {
	// Status is Optimal if the loss is proven, Infeasible if no selection decides the
	// item the other way, and Unknown if the search stopped and the loss is a lower bound.
	Status Status
	// Loss is the profit that is lost, or the cost that is added if the goal is AtLeast.
	Loss int64
}

// NewAnswer returns an answer to the instance that has no selection yet.
func (in *Instance) NewAnswer(status Status) *Answer {
	return &Answer{Name: in.Name, Goal: in.Goal, Status: status, Capacity: in.Capacity, Units: in.Units, Notes: in.Notes}
}

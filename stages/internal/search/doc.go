// Package search is the tuned engine of the combine stage.
//
// A solution is g with some moves made: a move adds a few copies of a run, or
// takes them out. A state is what a set of moves does to the pair (x, y), and
// the goal is a state with x at most goal.x and y at least goal.y. On the weight
// axis x is the change in weight and y the change in profit. On the profit axis
// x is minus the change in profit and y is minus the change in weight. That
// mirror is in core.go, and the rest of the package serves both axes.
//
// A sweep tries the moves one by one, and keeps a frontier of the states that
// could still reach the goal. It is the paper's table, indexed by the signed
// change, and a sweep that ends has proven the incumbent optimal. Any order of
// the moves is correct, but no order is fast on everything. So several sweeps
// take turns, and between turns the search works out bounds, which either end the
// proof or fix copies.
//
//	search.go, turns.go, attempt.go          the main loop, and who goes next
//	core.go, relaxation.go                   the open runs, and their losses
//	bound.go                                 when a bound is built and applied
//	cardinality.go, group.go, dominance.go   the bounds
//	wager.go                                 a second search, just under the bound
//	plan.go, order.go, sample.go, coarse.go  the moves of a sweep, their order and prices
//	sweep.go, outlook.go, pairing.go         a sweep, its pruning and its incumbents
//	frontier.go                              the choice among the forms of a frontier:
//	list.go, table.go, bitset.go             with window.go, crew.go and convolve.go
//	trail.go, recover.go, memory.go          from a state back to its copies, within the limit
//	presolve.go                              the linear-time part, for the reduce stage
//
// Every choice rests on counted work, never on a clock, so the result is the
// same on any machine.
package search

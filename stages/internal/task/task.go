// Package task is what the two engines of the combine stage have in common: the
// problem they are given, and the board where they post what they find.
package task

import "fmt"

// A Task asks for the change to the prefix solution g that gains the most
// profit and adds at most Room to the weight.
type Task struct {
	Runs     []Run   // in sorted order
	Break    int     // g takes the runs before this one
	Deltas   []int64 // by part
	ByProfit bool    // the axis is profit, not weight
	Room     int64
	Gain     int64 // of the incumbent, which is to be beaten
	Bound    int64 // no change gains more
}

// A Run is a number of identical copies that may change. The count may be 0.
type Run struct {
	Profit, Weight, Count int64
	Part                  int32
}

// A Change takes copies of a run out of g, or adds them if the run is outside.
// Changes to one run add up.
type Change struct {
	Run    int
	Copies int64
}

// Limits says what an engine may use.
type Limits struct {
	Threads int
	Memory  int64 // bytes
}

// Refusal is the reason to give for stopping before an allocation.
func (l Limits) Refusal(what string, bytes int64) string {
	return fmt.Sprintf("memory limit: %s of %s would not fit in %s", what, size(bytes), size(l.Memory))
}

func size(bytes int64) string {
	amount, units := float64(bytes), []string{"bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"}
	for ; amount >= 1000; units = units[1:] {
		amount /= 1024
	}
	return fmt.Sprintf("%.3g %s", amount, units[0])
}

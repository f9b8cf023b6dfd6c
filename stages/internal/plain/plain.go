// Package plain states a core as a plain knapsack: copies to take, and not to change.
//
// The copies that the prefix solution g holds are taken out again. That keeps every sum
// in range: weights only add up, a selection that fits is a solution, and a valid record
// has none with a profit beyond 63 bits.
package plain

import (
	"cmp"
	"slices"

	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
)

// An Item is some identical copies, which all start outside the knapsack.
type Item struct {
	Profit, Weight, Count int64
	ID                    int32 // of its run
	Held                  bool  // g takes them
}

// A Knapsack is what the items may weigh, and what they must make up for. Both are in the
// units of a core on the weight axis.
type Knapsack struct {
	Capacity int64 // the target's size, until runs are opened
	Prefix   int64 // the profit that the items need to equal g
}

// Open returns a run as an item, and takes it out of the knapsack if g holds it.
func (k *Knapsack) Open(r core.Run) Item {
	if r.Size > 0 {
		return Item{r.Value, r.Size, r.Count, int32(r.ID), false}
	}
	k.Capacity, k.Prefix = k.Capacity-r.Size*r.Count, k.Prefix-r.Value*r.Count
	return Item{-r.Value, -r.Size, r.Count, int32(r.ID), true}
}

// ByWeight returns the runs of a core by rising weight, and then falling profit.
func ByWeight(c *core.Core) []core.Run {
	runs := slices.Clone(c.Runs)
	slices.SortFunc(runs, func(a, b core.Run) int {
		if a.Magnitude() != b.Magnitude() {
			return cmp.Compare(a.Magnitude(), b.Magnitude())
		}
		return cmp.Or(cmp.Compare(max(b.Value, -b.Value), max(a.Value, -a.Value)), cmp.Compare(a.ID, b.ID))
	})
	return runs
}

// OpenAll opens the runs of a core in that order, and returns them after a filler.
func (k *Knapsack) OpenAll(c *core.Core) []Item {
	items := make([]Item, len(c.Runs))
	for i, r := range ByWeight(c) {
		items[i] = k.Open(r)
	}
	return k.WithFiller(items)
}

// WithFiller puts an item without weight or profit before others, which are by rising weight. It has
// the most of their copies that fit together, so with it every selection of them has just that many.
func (k *Knapsack) WithFiller(items []Item) []Item {
	filler, room := Item{}, max(k.Capacity, 0)
	for _, it := range items {
		copies := exact.Fitting(it.Count, it.Weight, room)
		filler.Count, room = filler.Count+copies, room-copies*it.Weight
	}
	return slices.Concat([]Item{filler}, items)
}

// Change returns what it does to g to take so many of the item's copies.
func (it *Item) Change(taken int64) core.Change {
	if it.Held {
		taken = it.Count - taken
	}
	return core.Change{ID: int(it.ID), Copies: taken}
}

// Changes returns what it does to g to take so many copies of each item.
func Changes(items []Item, taken []int64) (changes []core.Change) {
	for i := range items {
		if change := items[i].Change(taken[i]); change.Copies > 0 && items[i].Weight > 0 {
			changes = append(changes, change)
		}
	}
	return changes
}

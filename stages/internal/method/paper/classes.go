package paper

// The classes in Algorithm 4's order, and where their tables stop.
//
// The paper's own Δ would ask for petabytes. So a table also stops at the total size of its
// copies, at what the other side can balance, and at the classic proximity bound. For that
// one, note that x* has no rising and falling copies of equal total size: leaving both
// unchanged would lose no value and be lexicographically greater. But any wmax sizes on each
// side would contain such sums. So one side has fewer copies, and the other only balances it.

import (
	"cmp"
	"slices"

	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/tuning"
)

// A class is the copies of one size, on one side, in one part.
type class struct {
	size   int64      // without its sign
	runs   []core.Run // going outward, so the best copies come first
	window int64      // the table stops here once the class is in
}

// window returns where the table of all the classes stops.
func window(classes []class) int64 {
	if len(classes) == 0 {
		return 0
	}
	return classes[len(classes)-1].window
}

// classesOf returns the classes of each side, by rising Δ of their parts.
func classesOf(c *core.Core, t core.Target) (rising, falling []class, work int64) {
	parts := c.Parts()
	slices.SortStableFunc(parts, func(a, b core.Part) int { return cmp.Compare(a.Delta, b.Delta) })
	var largest int64
	for _, part := range parts {
		runs := slices.Clone(part.Runs)
		slices.SortStableFunc(runs, func(a, b core.Run) int { return cmp.Compare(a.Magnitude(), b.Magnitude()) })
		rising, falling = addPart(rising, runs, part.Delta, 1), addPart(falling, runs, part.Delta, -1)
		if len(runs) > 0 {
			largest = max(largest, runs[len(runs)-1].Magnitude())
		}
	}
	// A change ends at the target's size, or within its slack below.
	gap, classic := c.Gap(t), exact.MulSat(largest, largest-1)
	limit := func(other []class, lead int64) int64 {
		return max(0, min(exact.AddSat(window(other), lead), exact.AddSat(classic, max(lead, 0))))
	}
	up, down := limit(falling, t.Size), limit(rising, exact.SubSat(gap.MostSlack(), t.Size))
	for i := range rising {
		rising[i].window = min(rising[i].window, up)
	}
	for i := range falling {
		falling[i].window = min(falling[i].window, down)
	}
	return rising, falling, int64(len(c.Runs)) * 2 * tuning.SortWork
}

// addPart appends the classes of the part's runs that have this sign. They are by magnitude.
func addPart(classes []class, runs []core.Run, delta, sign int64) []class {
	// How far x* goes in the earlier parts, and in this one so far.
	before, within, first := window(classes), int64(0), len(classes)
	for _, r := range runs {
		if r.Size*sign < 0 {
			continue
		}
		if len(classes) == first || classes[len(classes)-1].size != r.Magnitude() {
			classes = append(classes, class{size: r.Magnitude()})
		}
		within = min(exact.AddSat(within, r.Magnitude()*r.Count), delta)
		c := &classes[len(classes)-1]
		c.runs, c.window = append(c.runs, r), exact.AddSat(before, within)
	}
	return classes
}

// equalWeights returns the value of the best 0, 1, 2… copies of the class, up to a total
// size of limit. It is concave, because the best copies come first. It stops short of a
// total past 63 bits, which no feasible solution has.
func (c *class) equalWeights(limit int64) []int64 {
	values, most := []int64{0}, limit/c.size
	for _, r := range c.runs {
		for range r.Count {
			total := exact.Of(values[len(values)-1]).Add(exact.Of(r.Value))
			if int64(len(values)) > most || !total.Abs().Fits() {
				return values
			}
			values = append(values, total.Clamp())
		}
	}
	return values
}

// nearest appends the best copies of the class that have this total size.
func (c *class) nearest(size int64, changes []core.Change) []core.Change {
	left := size / c.size
	for _, r := range c.runs {
		if copies := min(left, r.Count); copies > 0 {
			changes, left = append(changes, core.Change{ID: r.ID, Copies: copies}), left-copies
		}
	}
	return changes
}

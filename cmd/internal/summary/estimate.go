package summary

// The cells that kn-combine --paper would fill.
//
// It keeps a table for each side, and takes the parts by rising Δ. Each weight
// class costs one pass over its side's table. A table is as long as the classes
// so far can reach within their parts' Δ, but no longer than the other side can
// balance, or than the classic bound wmax². Package paper has the reasons.

import (
	"cmp"
	"maps"
	"slices"

	"knapipe/format"
	"knapipe/stages/core"
)

// tracebackFactor covers the search for the solution's copies, which depends on
// the solution. It costs nothing if the incumbent is optimal, and else seldom more
// than twice the first pass. This factor is within two of both.
const tracebackFactor = 1.6

// A pass is the length of a table once a class of this part is in.
type pass struct {
	part   int
	length float64
}

// estimateCells fills in each part's Cells and returns their sum.
func estimateCells(r *format.Partitioned, parts []Part) (total float64) {
	c := core.Of(nil, r)
	gain := r.Incumbent.Profit - r.Fixed.Profit - Relax(r.Items, r.Capacity).Profit
	target := c.Target(max(gain, 0))
	gap := c.Gap(target)
	if gap.Limit < 0 { // the fractional bound ends the search before it starts
		return 0
	}
	var wmax float64
	for _, run := range c.Runs {
		wmax = max(wmax, float64(run.Magnitude()))
	}
	open := c.Parts()
	rising, up := passesOf(open, 1)
	falling, down := passesOf(open, -1)
	// A side may go further than the other by its lead: the room, or the slack less the room.
	add := func(passes []pass, other, lead float64) {
		limit := max(0, min(other+lead, wmax*(wmax-1)+max(lead, 0)))
		for _, p := range passes {
			cells := tracebackFactor * min(p.length, limit)
			parts[p.part].Cells, total = parts[p.part].Cells+cells, total+cells
		}
	}
	add(rising, down, float64(target.Size))
	add(falling, up, float64(gap.MostSlack())-float64(target.Size))
	return total
}

// passesOf returns the passes of the side whose sizes have this sign, and its table's final length.
func passesOf(parts []core.Part, sign int64) (passes []pass, length float64) {
	order := make([]int, len(parts))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(parts[a].Delta, parts[b].Delta) })
	for _, k := range order {
		classes := map[int64]float64{} // the total size of each
		for _, run := range parts[k].Runs {
			if run.Size*sign > 0 {
				classes[run.Magnitude()] += float64(run.Magnitude() * run.Count)
			}
		}
		end := length + float64(parts[k].Delta)
		for _, size := range slices.Sorted(maps.Keys(classes)) {
			length = min(length+classes[size], end)
			passes = append(passes, pass{k, length})
		}
	}
	return passes, length
}

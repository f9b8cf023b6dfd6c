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
	"math"
	"math/big"
	"slices"

	"knapipe/cmd/internal/view"
	"knapipe/format"
	"knapipe/stages/oracle"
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

// estimateCells returns the cells for each part of an ordered record.
func estimateCells(r *view.Record) []float64 {
	cells, prefix := make([]float64, len(r.Parts)), r.Fixed.Profit+oracle.Total(r.Profit, r.Prefix).Int64()
	best := max(r.Incumbent.Profit, prefix)
	gap := Float(r.Gap(best))
	if gap < 0 { // the fractional bound ends the search before it starts
		return cells
	}
	// A better solution adds from least to most in size. The gap pays for the distance between the two.
	most := Float(r.Limits[0].Max) - Float(r.Limits[0].Sum(r.Prefix))
	least := most - gap/float64(r.Profit[r.Break])
	if r.Axis == format.ProfitAxis {
		least = float64(best - prefix + 1)
		most = least + gap/float64(r.Weight[r.Break])
	}
	// A class is known by its use, which is negative inside g. It has the copies that fit in Δ and in the capacity.
	classes, sizes := make([]map[int64]int64, len(r.Parts)), []int64{0}
	for k, part := range r.Parts {
		classes[k] = map[int64]int64{}
		for i, use := range part.Use {
			if run, size := part.Item[i], max(use, -use); size <= part.Up && r.Weight[run] <= r.Limits[0].Max.Int64() {
				classes[k][use], sizes = min(view.Add(classes[k][use], r.Count[run]), part.Up/size), append(sizes, size)
			}
		}
	}
	unit := max(view.GCD(sizes), 1)
	added, up := passesOf(r, classes, unit)
	dropped, down := passesOf(r, classes, -unit)
	add := func(passes []pass, other, lead float64) {
		wmax, lead := float64(slices.Max(sizes)/unit), math.Floor(lead/float64(unit))
		limit := max(0, min(other+lead, wmax*(wmax-1)+max(lead, 0)))
		for _, p := range passes {
			cells[p.part] += tracebackFactor * min(p.length, limit)
		}
	}
	add(added, down, most)
	add(dropped, up, -least)
	return cells
}

// passesOf returns the passes of the side whose uses have the unit's sign, and its table's final length, in that unit.
func passesOf(r *view.Record, classes []map[int64]int64, unit int64) (passes []pass, length float64) {
	for _, k := range ordered(len(r.Parts), func(a, b int) int { return cmp.Compare(r.Parts[a].Up, r.Parts[b].Up) }) {
		end := length + float64(r.Parts[k].Up/max(unit, -unit))
		for _, use := range slices.SortedFunc(maps.Keys(classes[k]), func(a, b int64) int { return cmp.Compare(a/unit, b/unit) }) {
			if use/unit > 0 {
				length = min(length+float64(use/unit*classes[k][use]), end)
				passes = append(passes, pass{k, length})
			}
		}
	}
	return passes, length
}

// Float returns the nearest float.
func Float(n *big.Int) float64 {
	x, _ := n.Float64()
	return x
}

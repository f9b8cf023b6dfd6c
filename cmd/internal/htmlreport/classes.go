package htmlreport

import (
	"fmt"
	"slices"

	"knapipe/cmd/internal/summary"
	"knapipe/cmd/internal/view"
)

// drawClasses shows the paper's reduction to 0/1 knapsack: a bar for each weight class, with the copies
// inside g above the line and the others below. It returns nil if the reduction cuts nothing off.
func drawClasses(r, sorted *view.Record) *Chart {
	type class struct{ all, open [2]int64 } // inside g, and outside it
	sizes, classes := sorted.Sizes(r.Axis), map[int64]class{}
	least, most := r.Allowed(sorted)
	for item, size := range sizes {
		c, inside := classes[size], sorted.Prefix[item]
		open := min(max(inside, least[item]), most[item]) - least[item]
		classes[size] = class{
			[2]int64{view.Add(c.all[0], inside), view.Add(c.all[1], sorted.Count[item]-inside)},
			[2]int64{view.Add(c.open[0], open), view.Add(c.open[1], most[item]-least[item]-open)},
		}
	}
	wmax, cut, tallest := slices.Max(append([]int64{0}, sizes...)), [2]int64{}, int64(0)
	window := view.Add(wmax, wmax)
	for _, c := range classes {
		for side, copies := range c.all {
			cut[side], tallest = view.Add(cut[side], copies-window), max(tallest, copies)
		}
	}
	if tallest <= window {
		return nil
	}
	c := &Chart{Title: "The reduction to 0/1 knapsack", Width: wide,
		Legend: []key{{"gap", "the window"}, {"out", "cut off"}, {"pale", "in the window"}, {"in", "left open by this record"}},
		Caption: fmt.Sprintf("A bar has the copies of one %s: above the line those of the prefix solution, and below it the others. x* changes only the 2·wmax = %s "+
			"nearest the break on each side. That cuts off %s copies that it takes, and %s that it leaves.", r.Axis, summary.Number(window), summary.Number(cut[0]), summary.Number(cut[1]))}
	x, y := c.plane(300, axis{title: string(r.Axis)}.over(float64(slices.Min(sizes))-0.5, float64(wmax)+0.5),
		axis{title: "copies", knee: 1, mirrored: true}.over(-float64(tallest), float64(tallest)))
	c.Boxes = []box{{x.start, y.at(float64(window)), x.end - x.start, y.at(-float64(window)) - y.at(float64(window)), "gap"}}

	// Classes that fall on the same two pixels share a bar, which is as tall as the tallest.
	var columns [wide / 2]class
	for size, one := range classes {
		column := &columns[int(x.at(float64(size)))/2]
		for side := range 2 {
			column.all[side], column.open[side] = max(column.all[side], one.all[side]), max(column.open[side], one.open[side])
		}
	}
	width := min(max(0.7*(x.end-x.start)/pixel(x.high-x.low), 1.5), 24)
	for i, column := range columns {
		for layer, copies := range [][2]int64{column.all, {min(column.all[0], window), min(column.all[1], window)}, column.open} {
			if top, foot := y.at(float64(copies[0])), y.at(-float64(copies[1])); top < foot {
				c.Boxes = append(c.Boxes, box{pixel(2*i+1) - width/2, top, width, foot - top, c.Legend[1+layer].Class})
			}
		}
	}
	return c
}

package htmlreport

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"knapipe/cmd/internal/summary"
	"knapipe/format"
)

// The two charts of parts stand side by side, with a row for each of up to
// maxParts parts.
const (
	maxParts  = 24
	maxBounds = 8 // in one part
	rowHeight = 18
	firstRow  = 24
)

// newRows starts a chart with a labelled row for each part, and returns the y
// below the last.
func newRows(title, caption string, parts []summary.Part) (*chart, pixel) {
	bottom := firstRow + (len(parts)-1)*rowHeight + 10
	c := &chart{Title: title, Caption: caption, Width: narrow, Height: bottom + 40}
	for row, part := range parts {
		c.label(42, rowAt(row), "tick end", "part "+strconv.Itoa(part.Index))
	}
	return c, pixel(bottom)
}

func rowAt(row int) pixel { return pixel(firstRow + row*rowHeight) }

func drawParts(p *format.Partitioned, parts []summary.Part) *chart {
	c, bottom := newRows("Parts along the sorted order", "Each row marks the runs of one part.", parts)
	if len(parts) < len(p.Parts) {
		c.Caption += fmt.Sprintf(" These are the %d costliest of %s.", len(parts), summary.Number(int64(len(p.Parts))))
	}
	c.Legend = []key{{"in", "in the prefix solution"}, {"live-out", "outside it"}}
	x := scale{0, float64(p.Len()), 52, narrow - 24}
	for row, part := range parts {
		c.Boxes = append(c.Boxes, box{x.start, rowAt(row) - 6, x.end - x.start, 12, "track"})
		var inside, outside [narrow + 1]bool
		for _, run := range part.Runs {
			side := &outside
			if run < int64(p.Break) {
				side = &inside
			}
			from := int(x.at(float64(run)))
			for column := from; column < max(from+1, int(x.at(float64(run+1)))); column++ {
				side[column] = true
			}
		}
		c.Paths = append(c.Paths, path{strokes(inside[:], rowAt(row)), "runs in"}, path{strokes(outside[:], rowAt(row)), "runs live-out"})
	}
	for _, run := range x.ticks(5) {
		c.label(x.at(run), bottom+12, "tick middle", summary.Rough(run))
	}
	at := x.at(float64(p.Break))
	c.line(at, 12, at, bottom, "axis")
	c.label(at, 5, "tick middle", "break")
	c.label((x.start+x.end)/2, bottom+32, "middle", "run, by falling profit per weight")
	return c
}

// strokes returns a path along each stretch of marked columns. The last column
// is never marked.
func strokes(marked []bool, y pixel) string {
	var steps strings.Builder
	for from := 0; from < len(marked); from++ {
		if marked[from] {
			length := slices.Index(marked[from:], false)
			fmt.Fprintf(&steps, "M%d %vh%d", from, y, length)
			from += length
		}
	}
	return steps.String()
}

func drawBounds(axis format.Axis, parts []summary.Part) *chart {
	c, bottom := newRows("Bounds on each part's Δ", "Each dot is a bound, capped at 2⁶³. The ring is the part's Δ.", parts)
	var highest int64
	for _, part := range parts {
		highest = max(highest, part.Delta)
		for _, bound := range boundsOf(part) {
			highest = max(highest, bound.Delta)
		}
	}
	x := scale{-0.3, signedLog(float64(highest)) + 0.5, 52, narrow - 24}
	for _, e := range decades(x.high, 9) {
		at := x.at(float64(e) + 0.5)
		c.line(at, 12, at, bottom, "grid")
		c.label(at, bottom+12, "tick middle", power(e))
	}
	for row, part := range parts {
		c.line(x.start, rowAt(row), x.end, rowAt(row), "grid")
		var under, over []dot // the bound that won goes on top of any that tie
		for _, bound := range boundsOf(part) {
			name := shorten(bound.Name, 20)
			d := dot{x.at(signedLog(float64(bound.Delta))), rowAt(row), 4, c.colour(name), name + ": " + summary.Delta(bound.Delta)}
			if bound.Name == part.Bound {
				over = append(over, d)
			} else {
				under = append(under, d)
			}
		}
		c.Dots = slices.Concat(c.Dots, under, over)
		c.Dots = append(c.Dots, dot{x.at(signedLog(float64(part.Delta))), rowAt(row), 7, "break", "Δ: " + summary.Delta(part.Delta)})
	}
	c.Legend = append(c.Legend, key{"break", "Δ"})
	c.label((x.start+x.end)/2, bottom+32, "middle", "distance from the prefix solution, in "+string(axis))
	return c
}

func boundsOf(part summary.Part) []format.Bound {
	if len(part.Bounds) == 0 && part.Bound != "" {
		return []format.Bound{{Name: part.Bound, Delta: part.Delta}}
	}
	return part.Bounds[:min(len(part.Bounds), maxBounds)]
}

// colour returns the class of a bound's name, and lists a new name in the
// legend while there are colours left.
func (c *chart) colour(name string) string {
	const colours = 6
	if i := slices.IndexFunc(c.Legend, func(k key) bool { return k.Text == name }); i >= 0 {
		return c.Legend[i].Class
	}
	if len(c.Legend) == colours {
		return "out"
	}
	class := "bound" + strconv.Itoa(len(c.Legend))
	c.Legend = append(c.Legend, key{class, name})
	return class
}

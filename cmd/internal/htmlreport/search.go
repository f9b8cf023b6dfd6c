package htmlreport

import (
	"fmt"
	"math"
	"slices"

	"knapipe/cmd/internal/summary"
	"knapipe/format"
)

// maxEvents is the number of events, the last ones, that the trace shows.
const maxEvents = 1000

// drawTrace shows the incumbent and the bound by their distance from the final
// solution. The gap may shrink from billions to 1, so that scale is logarithmic.
func drawTrace(r *format.Solved) *chart {
	c := &chart{Title: "The incumbent and the bound closing in", Width: wide, Height: 340,
		Caption: "Their distance from the solution's profit of " + summary.Number(r.Solution.Profit) +
			" as work is spent, on logarithmic scales. Each dot has the colour of the piece that made the step."}
	last := format.Event{Work: r.Work, Incumbent: r.Solution.Profit, Bound: r.Bound}
	events := slices.Concat(r.Trace[max(0, len(r.Trace)-maxEvents):], []format.Event{last})
	height := func(profit int64) float64 {
		distance := float64(profit) - float64(r.Solution.Profit)
		if math.Abs(distance) < 1<<53 { // exact, even between two large profits
			distance = float64(profit - r.Solution.Profit)
		}
		return signedLog(distance)
	}
	x, y := scale{math.Inf(1), 0.5, 76, wide - 16}, scale{-0.5, 0.5, pixel(c.Height) - 40, 18}
	for _, e := range events {
		if e.Work > 0 {
			x.low, x.high = min(x.low, signedLog(float64(e.Work))), max(x.high, signedLog(float64(e.Work)))
		}
		y.low, y.high = min(y.low, height(e.Incumbent), height(e.Bound)), max(y.high, height(e.Incumbent), height(e.Bound))
	}
	// What is known before any work stands at the left edge, a decade ahead of the rest.
	x.low, y.low, y.high = min(x.low, x.high)-1, y.low-0.2, y.high+0.2
	drawTraceAxes(c, x, y)

	draw := func(name, class string, profitOf func(format.Event) int64) {
		var steps []point
		for i, e := range events {
			p := point{x.at(max(signedLog(float64(e.Work)), x.low)), y.at(height(profitOf(e)))}
			if i == 0 {
				steps = append(steps, p)
				c.label(p.x+8, p.y-10, "name", name+" "+summary.Number(profitOf(e)))
				continue
			}
			steps = append(steps, point{p.x, steps[len(steps)-1].y}, p)
			if e.Piece != "" && profitOf(e) != profitOf(events[i-1]) {
				piece := shorten(e.Piece, 20)
				tip := fmt.Sprintf("%s: %s %s after %s of work", piece, name, summary.Number(profitOf(e)), summary.Number(e.Work))
				c.Dots = append(c.Dots, dot{p.x, p.y, 4.5, c.colour(piece), tip})
			}
		}
		c.curve(steps, class)
	}
	draw("bound", "out", func(e format.Event) int64 { return e.Bound })
	draw("incumbent", "ink", func(e format.Event) int64 { return e.Incumbent })
	return c
}

func drawTraceAxes(c *chart, x, y scale) {
	level := func(height float64, class, text string) {
		if y.low <= height && height <= y.high {
			c.line(x.start, y.at(height), x.end, y.at(height), class)
			c.label(x.start-8, y.at(height), "tick end", text)
		}
	}
	level(0, "grid", "0")
	for _, e := range decades(max(y.high, -y.low), 6) {
		if height := float64(e) + 0.5; y.at(0)-y.at(height) >= 12 { // clear of the label 0
			level(height, "grid", "+"+power(e))
			level(-height, "grid", "−"+power(e))
		}
	}
	for _, e := range decades(x.high, 20) {
		if at := x.at(float64(e) + 0.5); at > x.start+1 {
			c.line(at, y.start, at, y.end, "grid")
			c.label(at, y.start+12, "tick middle", power(e))
		}
	}
	c.label(x.start, y.start+12, "tick middle", "start")
	c.label((x.start+x.end)/2, y.start+32, "middle", "work")
}

func drawPieces(sheet *summary.Sheet) *chart {
	c := &chart{Title: "Where the work went", Caption: "A unit of work is about a nanosecond.",
		Width: wide, Height: len(sheet.Pieces) * barHeight}
	x := scale{0, 1, 220, wide - 300}
	for _, piece := range sheet.Pieces {
		x.high = max(x.high, float64(piece.Work))
	}
	for i, piece := range sheet.Pieces {
		y, end := barAt(i), x.at(float64(max(piece.Work, 0)))
		c.label(0, y, "tick", shorten(piece.Kind, 12))
		c.label(80, y, "strong", shorten(piece.Name, 18))
		c.bar(x.start, end, y, "in")
		text := summary.Rough(float64(piece.Work)) + " (" + sheet.Share(piece) + ")"
		if piece.Fixed > 0 {
			text += ", and " + summary.Counted(piece.Fixed, "copy", "copies") + " fixed"
		}
		c.label(end+8, y, "", text)
	}
	return c
}

package htmlreport

import (
	"fmt"
	"math/big"
	"slices"

	"knapipe/cmd/internal/summary"
	"knapipe/cmd/internal/view"
	"knapipe/format"
)

// drawTrace shows the incumbent and the bound by their distance from the last incumbent. The gap
// may shrink from billions to 1, so that scale is logarithmic. It returns nil if neither has moved.
func drawTrace(r *view.Record) *Chart {
	const mostEvents = 1000 // the last ones
	if len(r.Trace) == 0 {
		return nil
	}
	events, last := r.Trace[max(0, len(r.Trace)-mostEvents):], r.Trace[len(r.Trace)-1]
	if last.Work, last.Piece = max(r.Work, last.Work), ""; r.Kind == format.KindSolved && r.Incumbent != nil {
		last.Incumbent, last.Bound = r.Incumbent.Profit, r.Bound
	}
	if events[0].Incumbent == last.Incumbent && events[0].Bound == last.Bound {
		return nil
	}
	events = append(slices.Clone(events), last)
	above := func(profit int64) float64 {
		return summary.Float(new(big.Int).Sub(big.NewInt(profit), big.NewInt(last.Incumbent)))
	}
	var works, heights []float64
	for _, e := range events {
		if heights = append(heights, above(e.Incumbent), above(e.Bound)); e.Work > 0 {
			works = append(works, float64(e.Work)*0.9, float64(e.Work)) // what is known before any work stands ahead of the rest
		}
	}
	c := &Chart{Title: "The incumbent and the bound closing in", Width: wide,
		Caption: "Their distance from the best profit found, " + summary.Number(last.Incumbent) +
			", as work is spent, on logarithmic scales. Each dot has the colour of the piece that made the step."}
	x, y := c.plane(350, axis{title: "work, up to " + summary.Rough(float64(last.Work)), knee: 1}.over(works...), axis{knee: 1}.over(heights...))
	c.drawStages(r.ByStage(), x, y)
	draw := func(name, class string, profitOf func(format.Event) int64) {
		steps := []point{{x.at(float64(events[0].Work)), y.at(above(profitOf(events[0])))}}
		c.label(steps[0].x+8, steps[0].y-10, "name", name+" "+summary.Number(profitOf(events[0])))
		for i, e := range events[1:] {
			p := point{x.at(float64(e.Work)), y.at(above(profitOf(e)))}
			if steps = append(steps, point{p.x, steps[len(steps)-1].y}, p); e.Piece != "" && profitOf(e) != profitOf(events[i]) {
				piece := shorten(e.Piece, 20)
				tip := fmt.Sprintf("%s: %s %s after %s of work", piece, name, summary.Number(profitOf(e)), summary.Number(e.Work))
				c.Dots = append(c.Dots, dot{p.x, p.y, 4.5, c.colour(piece), tip})
			}
		}
		c.line("curve "+class, steps...)
	}
	draw("bound", "out", func(e format.Event) int64 { return e.Bound })
	draw("incumbent", "ink", func(e format.Event) int64 { return e.Incumbent })
	return c
}

// drawStages shades every second stage's stretch of the work, and names those that have room.
func (c *Chart) drawStages(stages []format.Piece, x, y axis) {
	from, spent := x.start, 0.0
	for i, stage := range stages[:min(len(stages), mostRows)] {
		spent += float64(stage.Work)
		to := x.at(spent)
		if i%2 == 1 {
			c.Boxes = append(c.Boxes, box{from, 0, to - from, y.start, "track"})
		}
		if name := shorten(stage.Stage, 12); to-from > widthOf(name) {
			c.label((from+to)/2, 8, "strong middle", name)
		}
		from = to
	}
}

func drawPieces(r *view.Record) *Chart {
	if len(r.Pieces) < 2 {
		return nil
	}
	var rows []row
	pieces, shaded := summary.Busiest(r), false // every second stage, as in the trace
	for i, piece := range pieces {
		if i > 0 && piece.Stage != pieces[i-1].Stage {
			shaded = !shaded
		}
		note := summary.Rough(float64(piece.Work)) + " (" + summary.Share(r, piece) + ")"
		if piece.Fixed > 0 {
			note += ", and " + summary.Counted(piece.Fixed, "copy") + " fixed"
		}
		rows = append(rows, row{aside: shorten(piece.Stage, 10) + " " + shorten(piece.Kind, 7), name: shorten(piece.Name, 18), note: note,
			bars: []bar{{0, float64(max(piece.Work, 0)), "in"}}, shaded: shaded})
	}
	return (&Chart{Title: "Where the work went", Caption: "A unit of work is about a nanosecond.", Width: wide}).rows(axis{}, rows)
}

func drawFunnel(history []format.Step) *Chart {
	var rows []row
	for _, step := range history[max(0, len(history)-mostRows):] {
		note := summary.Number(step.Items)
		if step.Copies != step.Items {
			note += ", with " + summary.Rough(float64(step.Copies)) + " copies"
		}
		rows = append(rows, row{aside: shorten(step.Stage, 12), name: shorten(step.Rule, 18), note: note,
			bars: []bar{{0, float64(max(step.Copies, 0)), "pale"}, {0, float64(max(step.Items, 0)), "in"}}})
	}
	c := &Chart{Title: "The funnel", Caption: "What is left after each rule, on a logarithmic scale.", Width: wide,
		Legend: []key{{"in", "items or runs"}, {"pale", "copies"}}}
	return c.rows(axis{knee: 1}, rows)
}

package htmlreport

import (
	"knapipe/cmd/internal/summary"
	"knapipe/format"
)

// maxSteps is the number of steps, the last ones, that the funnel shows.
const maxSteps = 24

func drawFunnel(history []format.Step) *chart {
	history = history[max(0, len(history)-maxSteps):]
	c := &chart{
		Title: "The funnel", Caption: "What is left after each rule, on a logarithmic scale.",
		Width: wide, Height: len(history) * barHeight,
		Legend: []key{{"in", "items or runs"}, {"pale", "copies"}},
	}
	x := scale{0, 1, 220, wide - 300}
	for _, step := range history {
		x.high = max(x.high, signedLog(float64(max(step.Items, step.Copies))))
	}
	for i, step := range history {
		y := barAt(i)
		items, copies := x.at(signedLog(float64(max(step.Items, 0)))), x.at(signedLog(float64(max(step.Copies, 0))))
		c.label(0, y, "tick", shorten(step.Stage, 12))
		c.label(80, y, "strong", shorten(step.Rule, 18))
		c.bar(x.start, copies, y, "pale")
		c.bar(x.start, items, y, "in")
		text := summary.Number(step.Items)
		if step.Copies != step.Items {
			text += ", with " + summary.Rough(float64(step.Copies)) + " copies"
		}
		c.label(max(items, copies)+8, y, "", text)
	}
	return c
}

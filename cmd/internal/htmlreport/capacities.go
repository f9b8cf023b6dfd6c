package htmlreport

import (
	"fmt"
	"io"
	"slices"

	"knapipe/cmd/internal/summary"
	"knapipe/format"
)

// These bound a page's size. A chart has room for no more dots.
const mostSweeps, mostCapacities = 20, 250

// A Sweep holds one instance's answers, by rising capacity.
type Sweep struct{ answers []format.Answer }

// Add keeps an answer's totals, with the sign that the input gave its profits.
func (c *Sweep) Add(a *format.Answer) {
	c.answers = append(c.answers, format.Answer{Name: a.Name, Goal: a.Goal, Status: a.Status, Capacity: a.Capacity,
		Profit: a.Shown(a.Profit), Weight: a.Weight, Units: a.Units})
}

// WriteSweeps draws the profit against the capacity, in a chart for each instance.
func WriteSweeps(w io.Writer, sweeps []*Sweep) error {
	sweeps = slices.DeleteFunc(slices.Clone(sweeps), func(c *Sweep) bool { return len(c.answers) == 0 })
	sheet := &summary.Sheet{Kind: "capacities", Name: summary.Counted(len(sweeps), "instance")}
	if len(sweeps) == 1 {
		answers := sweeps[0].answers
		sheet.Name = answers[0].Name
		sheet.Add("first", "%s", outcomeAt(answers[0]))
		sheet.Add("last", "%s", outcomeAt(answers[len(answers)-1]))
	} else if len(sweeps) > mostSweeps {
		sheet.Add("drawn", "the first %d", mostSweeps)
	}
	var charts []*Chart
	for _, sweep := range sweeps[:min(len(sweeps), mostSweeps)] {
		charts = append(charts, drawSweep(sweep.answers))
	}
	return Write(w, sheet, charts...)
}

func isSelection(a format.Answer) bool {
	return a.Status == format.Optimal || a.Status == format.Feasible
}

func quantityOf(a format.Answer) string {
	if a.Goal == format.AtLeast {
		return "cost"
	}
	return summary.Quantity(a.Units)
}

func outcomeAt(a format.Answer) string {
	text := "capacity " + summary.Fixed(a.Capacity, a.WeightDecimals) + ": " + string(a.Status)
	if isSelection(a) {
		text += " " + quantityOf(a) + " " + summary.Fixed(a.Profit, a.ProfitDecimals) + ", weight " + summary.Fixed(a.Weight, a.WeightDecimals)
	}
	return text
}

func drawSweep(answers []format.Answer) *Chart {
	first, last, dots := answers[0], answers[len(answers)-1], min(len(answers), mostCapacities)
	c := &Chart{Title: "The " + quantityOf(first) + " against the capacity: " + shorten(first.Name, 80), Width: wide,
		Caption: "Each dot is an answer, and shows its numbers under the pointer. The capacities between the dots were not solved."}
	if dots < len(answers) {
		c.Caption = fmt.Sprintf("The dots are %d of the %d answers, evenly spaced. Each shows its numbers under the pointer.", dots, len(answers))
	}
	var profits []float64
	for _, a := range answers {
		if isSelection(a) {
			profits = append(profits, float64(a.Profit))
		}
	}
	x, y := c.plane(420, axis{title: "capacity", decimals: first.WeightDecimals}.over(float64(first.Capacity), float64(last.Capacity)),
		axis{title: quantityOf(first), decimals: first.ProfitDecimals}.over(profits...))
	var points []point
	for k := range dots {
		a := answers[k*(len(answers)-1)/max(1, dots-1)]
		p, mark := point{x.at(float64(a.Capacity)), y.at(float64(a.Profit))}, key{"in", "optimal"}
		if a.Status == format.Feasible {
			mark = key{"live-out", "not proven"}
		}
		if points = append(points, p); !isSelection(a) {
			c.line("curve pale", points[:len(points)-1]...)
			points, p.y, mark = nil, y.start, key{"out", "no selection"}
		}
		c.explain(mark.Class, mark.Text)
		c.Dots = append(c.Dots, dot{p.x, p.y, 4, mark.Class, outcomeAt(a)})
	}
	c.line("curve pale", points...)
	return c
}

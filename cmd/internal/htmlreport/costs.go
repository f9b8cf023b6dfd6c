package htmlreport

import (
	"fmt"
	"math"
	"slices"
)

// A Curve has a positive cost for each of some rising ranges.
type Curve struct {
	Name          string
	Ranges, Costs []float64
}

// Growth draws two costs over the ranges of one family.
func Growth(title, measure string, baseline, yours Curve) *Chart {
	c := &Chart{Title: title, Width: narrow, Caption: "No run was finished."}
	costs := slices.Concat(baseline.Costs, yours.Costs)
	if len(costs) == 0 {
		return c
	}
	c.Caption = "Both axes are logarithmic, so an exponent is a slope."
	x, y := c.plane(320, axis{title: "range R", knee: 1}.over(slices.Concat(baseline.Ranges, yours.Ranges)...), axis{title: measure, knee: 1e-6}.over(costs...))
	// The baseline's dots are the larger, so that both show where they coincide.
	for k, curve := range []Curve{baseline, yours} {
		class, points := [2]string{"out", "in"}[k], []point{}
		for i, cost := range curve.Costs {
			points = append(points, point{x.at(curve.Ranges[i]), y.at(cost)})
			c.Dots = append(c.Dots, dot{points[i].x, points[i].y, pixel(6 - 2*k), class, fmt.Sprintf("%.3g at range %.0f", cost, curve.Ranges[i])})
		}
		c.line("curve "+class, points...)
		c.explain(class, curve.Name)
	}
	return c
}

// A Ratio is a positive ratio of two costs on an instance, with its label.
type Ratio struct {
	Instance, Text string
	Value          float64
}

// Ratios draws a bar for each ratio, from 1 on a logarithmic scale.
func Ratios(title, verdict string, ratios []Ratio) *Chart {
	const mostRatios = 200
	c := &Chart{Title: title, Caption: verdict + ".", Width: narrow, Legend: []key{{"in", "less than the baseline"}, {"live-in", "more"}}}
	var rows []row
	for _, ratio := range some(c, ratios, mostRatios) {
		log := math.Log2(ratio.Value)
		rows = append(rows, row{aside: shorten(ratio.Instance, 32), note: ratio.Text, bars: []bar{{-1, 1, "track"}, {min(log, 0), 0, "in"}, {0, max(log, 0), "live-in"}}})
	}
	return c.rows(axis{}, rows)
}

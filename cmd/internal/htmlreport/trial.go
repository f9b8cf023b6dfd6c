package htmlreport

import (
	"fmt"
	"io"
	"math"
	"slices"

	"knapipe/cmd/internal/summary"
)

// A Trial is the page of a stage beside its baseline.
type Trial struct {
	Stage, Command string
	Facts          []summary.Fact
	Measure        string // of the costs
	Growths        []Growth
	Comparisons    []Comparison
}

// A Growth is two costs over the ranges of one family.
type Growth struct {
	Title           string
	Baseline, Yours Curve
}

// A Curve has a positive cost for each of some rising ranges.
type Curve struct {
	Name          string
	Ranges, Costs []float64
}

// A Comparison has a bar for each instance.
type Comparison struct {
	Title, Verdict string
	Bars           []Bar
}

// A Bar is a positive ratio of two costs, with its label.
type Bar struct {
	Instance, Text string
	Ratio          float64
}

// Write draws the page.
func (t Trial) Write(w io.Writer) error {
	var charts []*chart
	for _, g := range t.Growths {
		charts = append(charts, drawGrowth(g, t.Measure))
	}
	for _, c := range t.Comparisons {
		charts = append(charts, drawComparison(c))
	}
	return writePage(w, t.Stage+" stage", t.Command, t.Facts, charts)
}

func drawGrowth(g Growth, measure string) *chart {
	c := &chart{Title: g.Title, Width: narrow, Caption: "No run was finished."}
	ranges, costs := slices.Concat(g.Baseline.Ranges, g.Yours.Ranges), slices.Concat(g.Baseline.Costs, g.Yours.Costs)
	if len(ranges) == 0 {
		return c
	}
	c.Height, c.Caption = 320, "The "+measure+" by range. Both axes are logarithmic, so an exponent is a slope."
	x := scale{math.Log2(slices.Min(ranges)) - 0.3, math.Log2(slices.Max(ranges)) + 0.3, 52, narrow - 12}
	y := scale{math.Floor(math.Log10(slices.Min(costs))), math.Floor(math.Log10(slices.Max(costs))) + 1, pixel(c.Height) - 40, 8}
	for _, e := range y.ticks(8) {
		c.line(x.start, y.at(e), x.end, y.at(e), "grid")
		c.label(x.start-8, y.at(e), "tick end", power(int(e)))
	}
	for _, span := range slices.Compact(slices.Sorted(slices.Values(ranges))) {
		at := x.at(math.Log2(span))
		c.line(at, y.start, at, y.end, "grid")
		c.label(at, y.start+12, "tick middle", summary.Rough(span))
	}
	c.label((x.start+x.end)/2, y.start+32, "middle", "range R")
	// The baseline's dots are the larger, so that both show where they coincide.
	draw := func(curve Curve, class string, radius pixel) {
		var points []point
		for i, cost := range curve.Costs {
			p := point{x.at(math.Log2(curve.Ranges[i])), y.at(math.Log10(cost))}
			points = append(points, p)
			c.Dots = append(c.Dots, dot{p.x, p.y, radius, class, fmt.Sprintf("%.3g at range %.0f", cost, curve.Ranges[i])})
		}
		c.curve(points, class)
		c.Legend = append(c.Legend, key{class, curve.Name})
	}
	draw(g.Baseline, "out", 6)
	draw(g.Yours, "in", 4)
	return c
}

func drawComparison(comparison Comparison) *chart {
	const maxBars = 200
	bars := comparison.Bars[:min(len(comparison.Bars), maxBars)]
	c := &chart{Title: comparison.Title, Caption: comparison.Verdict + ".", Width: narrow, Height: len(bars)*barHeight + 24,
		Legend: []key{{"in", "less than the baseline"}, {"live-in", "more"}}}
	if len(bars) < len(comparison.Bars) {
		c.Caption += fmt.Sprintf(" These are the first %d instances.", maxBars)
	}
	x := scale{-0.3, 0.3, 260, narrow - 60}
	for _, bar := range bars {
		x.low, x.high = min(x.low, math.Log10(bar.Ratio)), max(x.high, math.Log10(bar.Ratio))
	}
	even, bottom := x.at(0), pixel(len(bars)*barHeight)
	for i, bar := range bars {
		y, end := barAt(i), x.at(math.Log10(bar.Ratio))
		c.label(0, y, "tick", shorten(bar.Instance, 32))
		if end < even {
			c.bar(end, even, y, "in")
			c.label(end-6, y, "end", bar.Text)
		} else {
			c.bar(even, end, y, "live-in")
			c.label(end+6, y, "", bar.Text)
		}
	}
	c.line(even, 0, even, bottom, "axis")
	c.label(even, bottom+12, "tick middle", "1×, on a logarithmic scale")
	return c
}

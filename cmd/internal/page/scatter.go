package page

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"knapipe/cmd/internal/summary"
)

// Up to maxDots items get a dot and a tip each, and up to maxNames a label.
// The rest are counted in square cells, which bounds the size of the page.
const (
	maxDots  = 1000
	maxNames = 60
	cellSize = 3
)

// A plot is a scatter placed on a chart.
type plot struct {
	*scatter
	chart *chart
	x, y  scale
}

func (s *scatter) draw() *chart {
	c := &chart{Title: "Items by weight and loss", Width: wide}
	if s.Len() == 0 {
		c.Caption = "No item takes a search."
		return c
	}
	c.Height = 400
	c.Caption = "An item's loss is the price of treating it otherwise than the prefix solution does. " +
		"Items above the line have more profit per weight than the break item."
	p := s.place(c)
	p.drawAxes()
	var members [fates][]int
	for item, f := range s.fates {
		members[f] = append(members[f], item)
	}
	for f := range fates {
		if s.legend[f] != "" {
			c.Legend = append(c.Legend, key{f.class(), s.legend[f] + " (" + summary.Number(int64(len(members[f]))) + ")"})
		}
	}
	switch live := slices.Concat(members[liveOut], members[liveIn]); {
	case s.Len() <= maxDots:
		p.drawDots(slices.Concat(members[:]...))
	case len(live) <= maxDots:
		p.drawCells(slices.Concat(members[:liveOut]...))
		p.drawDots(live)
	default:
		p.drawCells(slices.Concat(members[:]...))
	}
	if s.Len() <= maxNames {
		p.drawNames()
	}
	x, y := p.at(s.breakItem)
	c.Dots = append(c.Dots, dot{x, y, 8, "break", "the break item, " + s.tip(s.breakItem)})
	c.Legend = append(c.Legend, key{"break", "break item"})
	return c
}

func (s *scatter) place(c *chart) plot {
	var low, high float64
	for item := range s.Len() {
		low, high = min(low, s.loss(item)), max(high, s.loss(item))
	}
	lightest, heaviest := float64(slices.Min(s.Weight)), float64(slices.Max(s.Weight))
	margin := max((heaviest-lightest)*0.02, heaviest*1e-9, 0.5)
	return plot{s, c,
		scale{lightest - margin, heaviest + margin, 64, wide - 16},
		scale{signedLog(low) - 0.4, signedLog(high) + 0.4, pixel(c.Height) - 40, 6}}
}

func (p plot) at(item int) (x, y pixel) {
	return p.x.at(float64(p.Weight[item])), p.y.at(signedLog(p.loss(item)))
}

func (p plot) drawAxes() {
	c := p.chart
	if p.gap > 0 {
		top, bottom := p.y.at(min(signedLog(p.gap), p.y.high)), p.y.at(max(-signedLog(p.gap), p.y.low))
		c.Boxes = append(c.Boxes, box{p.x.start, top, p.x.end - p.x.start, bottom - top, "gap"})
		c.Caption += " The shaded band is the gap: no item outside it can change sides in a better solution."
	}
	level := func(height float64, class, text string) {
		c.line(p.x.start, p.y.at(height), p.x.end, p.y.at(height), class)
		c.label(p.x.start-8, p.y.at(height), "tick end", text)
	}
	level(0, "axis", "0")
	for _, e := range decades(max(p.y.high, -p.y.low), 7) {
		for _, height := range []float64{float64(e) + 0.5, -float64(e) - 0.5} {
			if p.y.low <= height && height <= p.y.high && math.Abs(float64(p.y.at(height)-p.y.at(0))) >= 12 {
				level(height, "grid", power(e))
			}
		}
	}
	for _, weight := range p.x.ticks(10) {
		c.line(p.x.at(weight), p.y.start, p.x.at(weight), p.y.end, "grid")
		c.label(p.x.at(weight), p.y.start+12, "tick middle", summary.Rough(weight))
	}
	c.label((p.x.start+p.x.end)/2, p.y.start+32, "middle", "weight")
	c.label(0, p.y.at(0), "", "loss")
}

func (p plot) drawDots(items []int) {
	radius := pixel(3)
	if p.Len() <= maxNames {
		radius = 5.5
	}
	for _, item := range items {
		x, y := p.at(item)
		p.chart.Dots = append(p.chart.Dots, dot{x, y, radius, p.fates[item].class(), p.tip(item)})
	}
}

// drawNames labels each dot whose label would not cover an earlier one.
func (p plot) drawNames() {
	var placed []box
	for item := range p.Len() {
		text := shorten(p.name(item), 24)
		x, y := p.at(item)
		b := box{X: x + 11, Y: y, Width: 6.5 * pixel(utf8.RuneCountInString(text))}
		at, class := b.X, "name"
		if b.X+b.Width > wide {
			b.X, at, class = x-11-b.Width, x-11, "name end"
		}
		if !slices.ContainsFunc(placed, func(o box) bool {
			return b.X < o.X+o.Width && o.X < b.X+b.Width && b.Y < o.Y+11 && o.Y < b.Y+11
		}) {
			placed = append(placed, b)
			p.chart.label(at, y, class, text)
		}
	}
}

// drawCells gives each cell the last fate that falls in it, in a shade that
// deepens with the number of items.
func (p plot) drawCells(items []int) {
	const columns, shades = wide / cellSize, 3
	type cell struct {
		fate  fate
		items int
	}
	grid, fullest := make([]cell, columns*(p.chart.Height/cellSize)), 0
	for _, item := range items {
		x, y := p.at(item)
		c := &grid[int(y)/cellSize*columns+int(x)/cellSize]
		*c = cell{max(c.fate, p.fates[item]), c.items + 1}
		fullest = max(fullest, c.items)
	}
	var steps [fates][shades]strings.Builder
	for i, c := range grid {
		if c.items > 0 {
			shade := int(shades * math.Log(float64(c.items)) / math.Log(float64(fullest+1)))
			fmt.Fprintf(&steps[c.fate][shade], "M%d %dh%d", i%columns*cellSize, i/columns*cellSize+1, cellSize)
		}
	}
	for f := range fates {
		for shade := range shades {
			if steps[f][shade].Len() > 0 {
				p.chart.Paths = append(p.chart.Paths, path{steps[f][shade].String(), fmt.Sprintf("cells %s shade%d", f.class(), shade)})
			}
		}
	}
}

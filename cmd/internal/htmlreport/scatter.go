package htmlreport

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"knapipe/cmd/internal/summary"
)

// Up to mostDots items get a dot and a tip each, and up to mostNames a label.
// The rest are counted in square cells, which bounds the size of the page.
const (
	mostDots  = 1000
	mostNames = 60
	mostRings = 200 // of strays: more would hide the rest
	cellSize  = 3
)

// A scatter is the items placed on a chart, by their weights and margins.
type scatter struct {
	*items
	chart   *Chart
	margins []float64
	x, y    axis
}

func (s *items) draw() *Chart {
	c := &Chart{Title: "Items by weight and loss", Width: wide, Caption: "No item takes a search."}
	if s.Len() == 0 {
		return c
	} else if s.Scale == 0 { // without prices there are no losses
		return nil
	}
	c.Caption = "The prefix solution takes the items above the line. An item's loss is the price of changing its side."
	p := s.place(c)
	if r := s.record; r.Len() > 0 && r.Incumbent != nil && p.band(summary.Float(s.Gap(r.Incumbent.Profit)), "gap") {
		c.Caption += " The shaded band is the gap: no better solution pays more in all."
	}
	var members [fates][]int
	for item, f := range s.fates {
		members[f] = append(members[f], item)
	}
	for f, some := range members {
		if len(some) > 0 {
			c.explain(fate(f).class(), s.legend[f]+" ("+summary.Number(len(some))+")")
		}
	}
	all, live := slices.Concat(members[:]...), slices.Concat(members[liveOut:]...)
	dense := 0 // the first items, which get no dots
	if len(live) > mostDots {
		dense = len(all)
	} else if len(all) > mostDots {
		dense = len(all) - len(live)
	}
	p.drawCells(all[:dense])
	for _, item := range all[dense:] {
		p.dot(item, max(5.5-pixel(len(all))/mostNames, 3), s.fates[item].class(), "")
	}
	if len(all) <= mostNames {
		p.drawNames()
	}
	if s.Ordered && s.Break < s.Len() {
		p.drawStrays(live)
		p.dot(s.Break, 8, "break", "the break item, ")
		c.explain("break", "break item")
	}
	return c
}

func (s *items) place(c *Chart) scatter {
	p, y := scatter{items: s, chart: c}, axis{title: "loss", knee: 1, mirrored: true}
	var losses []float64
	for _, margin := range s.Relax().Margin {
		if p.margins = append(p.margins, summary.Float(&margin)); margin.Sign() != 0 {
			losses = append(losses, math.Abs(summary.Float(&margin)))
		}
	}
	// A logarithm all the way down would give most of the chart to a few items.
	if slices.Sort(losses); len(losses) > 0 {
		y.knee = math.Pow10(int(math.Round(math.Log10(losses[min(len(losses)/8, 25)]))))
	}
	p.x, p.y = c.plane(400, axis{title: "weight"}.over(float64(slices.Min(s.Weight)), float64(slices.Max(s.Weight))),
		y.over(slices.Min(p.margins), slices.Max(p.margins), -y.knee, y.knee))
	return p
}

func (p scatter) at(item int) (x, y pixel) {
	return p.x.at(float64(p.Weight[item])), p.y.at(p.margins[item])
}

func (p scatter) dot(item int, radius pixel, class, role string) {
	x, y := p.at(item)
	p.chart.Dots = append(p.chart.Dots, dot{x, y, radius, class, role + p.tip(item)})
}

// band shades the losses up to this one, and reports whether there are any.
func (p scatter) band(loss float64, class string) bool {
	if loss > 0 {
		p.chart.Boxes = append(p.chart.Boxes, box{p.x.start, p.y.at(loss), p.x.end - p.x.start, p.y.at(-loss) - p.y.at(loss), class})
	}
	return loss > 0
}

// drawStrays adds the corrected gap, and rings the kept items that it does not cover.
func (p scatter) drawStrays(kept []int) {
	proven, axis := p.record.Proven, p.record.Axis
	best, ok := summary.BestDivisor(proven)
	if !ok {
		return
	}
	// A proof at the prices of another item measures losses in another way.
	if proven.Profit == p.Profit[p.Break] && proven.Weight == p.Weight[p.Break] && p.band(float64(best.Corrected), "corrected") {
		p.chart.explain("corrected", "corrected gap")
	}
	strays := slices.DeleteFunc(kept, func(item int) bool { return p.Sizes(axis)[item]%best.Divisor == 0 })
	for i := 0; i < len(strays) && len(strays) <= mostRings; i++ {
		p.dot(strays[i], 5.5, "stray", "may be a stray, ")
		p.chart.explain("stray", fmt.Sprintf("may be a stray, as %s does not divide its %s (%d)", summary.Number(best.Divisor), axis, len(strays)))
	}
}

// drawNames labels each dot on its right or else its left, wherever that covers
// no dot and no earlier label.
func (p scatter) drawNames() {
	const distance = 11
	var taken []box
	for _, d := range p.chart.Dots {
		taken = append(taken, box{X: d.X - d.Radius, Y: d.Y, Width: 2 * d.Radius})
	}
	claim := func(x, y, width pixel) bool {
		free := x > p.x.start && x+width < wide && !slices.ContainsFunc(taken, func(b box) bool {
			return x < b.X+b.Width && b.X < x+width && y < b.Y+distance && b.Y < y+distance
		})
		if free {
			taken = append(taken, box{X: x, Y: y, Width: width})
		}
		return free
	}
	for item := range p.Len() {
		text := shorten(p.name(item), 24)
		if x, y := p.at(item); claim(x+distance, y, widthOf(text)) {
			p.chart.label(x+distance, y, "name", text)
		} else if claim(x-distance-widthOf(text), y, widthOf(text)) {
			p.chart.label(x-distance, y, "name end", text)
		}
	}
}

// drawCells gives each cell the last fate that falls in it, in a shade that
// deepens with the number of items.
func (p scatter) drawCells(items []int) {
	const columns, shades = wide / cellSize, 3
	type cell struct {
		fate  fate
		items int
	}
	grid, fullest := make([]cell, columns*int(p.chart.Height/cellSize)), 0
	for _, item := range items {
		x, y := p.at(item)
		c := &grid[int(y)/cellSize*columns+int(x)/cellSize]
		*c = cell{max(c.fate, p.fates[item]), c.items + 1}
		fullest = max(fullest, c.items)
	}
	var steps [fates * shades]strings.Builder
	for i, c := range grid {
		if c.items > 0 {
			shade := int(shades * math.Log(float64(c.items)) / math.Log(float64(fullest+1)))
			fmt.Fprintf(&steps[int(c.fate)*shades+shade], "M%d %dh%d", i%columns*cellSize, i/columns*cellSize+1, cellSize)
		}
	}
	for i := range steps {
		p.chart.Paths = append(p.chart.Paths, path{steps[i].String(), fmt.Sprintf("cells %s shade%d", fate(i/shades).class(), i%shades)})
	}
}

package htmlreport

import (
	"fmt"

	"knapipe/cmd/internal/summary"
)

// mostRows is the number of steps, parts or groups that a chart shows.
const mostRows = 24

// A row has labels on its left, bars and marks along a common axis, and a note on their right.
type row struct {
	aside, name, note string
	bars              []bar
	marks             []mark
	shaded            bool
}

type bar struct {
	from, to float64
	class    string
}

type mark struct {
	value      float64
	radius     pixel
	class, tip string
}

// rows draws the rows along an axis that fits them all. That is drawn too if it has a title.
// Without rows there is no chart.
func (c *Chart) rows(x axis, rows []row) *Chart {
	const height = 22
	if len(rows) == 0 {
		return nil
	}
	var values []float64
	var asides, names, notes pixel
	for _, r := range rows {
		asides, names, notes = max(asides, widthOf(r.aside+" ")), max(names, widthOf(r.name)), max(notes, widthOf(r.note))
		for _, b := range r.bars {
			values = append(values, b.from, b.to)
		}
		for _, m := range r.marks {
			values = append(values, m.value)
		}
	}
	x, c.Height = x.over(values...), pixel(len(rows)*height)
	if x.start, x.end = asides+names*1.1+12, c.Width-notes-16; x.title != "" {
		c.Height += 42
		c.across(x)
	}
	for i, r := range rows {
		y, end := pixel(i*height+height/2), x.start
		if r.shaded {
			c.Boxes = append(c.Boxes, box{-6, y - height/2, c.Width + 6, height, "track"})
		}
		for _, b := range r.bars {
			from, to := min(x.at(b.from), x.at(b.to)), max(x.at(b.from), x.at(b.to))
			if end = max(end, to); b.from != b.to {
				c.Boxes = append(c.Boxes, box{from, y - 7, max(to-from, 1), 14, b.class})
			}
		}
		for _, m := range r.marks {
			c.Dots, end = append(c.Dots, dot{x.at(m.value), y, m.radius, m.class, m.tip}), x.end
		}
		c.label(0, y, "tick", r.aside)
		c.label(asides, y, "strong", r.name)
		c.label(end+8, y, "", r.note)
	}
	return c
}

// some returns the first n of all, and says so in the caption if that leaves any out.
func some[T any](c *Chart, all []T, n int) []T {
	if len(all) > n {
		c.Caption += fmt.Sprintf(" These are %d of %s.", n, summary.Number(len(all)))
	}
	return all[:min(len(all), n)]
}

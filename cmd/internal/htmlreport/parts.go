package htmlreport

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"knapipe/cmd/internal/summary"
	"knapipe/cmd/internal/view"
	"knapipe/format"
)

// drawDivisors sets the gap above what each divisor leaves of it.
func drawDivisors(gap *format.Gap) *Chart {
	if len(summary.Divisors(gap)) == 0 {
		return nil
	}
	whole := max(float64(gap.Loss), 0)
	leaving := func(name string, left int64, note string) row {
		if left < 0 {
			note += ": nothing beats the incumbent"
		}
		return row{name: name, note: summary.Rough(float64(left)) + note, bars: []bar{{0, whole, "pale"}, {0, min(max(float64(left), 0), whole), "in"}}}
	}
	rows := []row{leaving("no divisor", gap.Loss, "")}
	for _, d := range summary.Divisors(gap) {
		rows = append(rows, leaving("divisor "+summary.Rough(float64(d.Divisor)), d.Corrected, ", after strays that lose "+summary.Rough(float64(d.StrayLoss))))
	}
	c := &Chart{Title: "The corrected gap", Width: wide, Legend: []key{{"in", "left for the other copies"}, {"pale", "taken by the strays"}},
		Caption: "The strays and the slack take their loss out of the gap, and all other copies share the rest."}
	return c.rows(axis{}, rows)
}

// Parts draws the costliest parts of an ordered record. If a solution is given, as a count for each run, it shows how much of each Δ that uses.
func Parts(r *view.Record, solution []int64) []*Chart {
	if !r.Ordered || r.Len() == 0 || len(r.Parts) == 0 {
		return nil
	}
	parts, _ := summary.Costliest(r, mostRows)
	order := drawParts(r, parts)
	if solution != nil {
		order.Title = "Parts that kn-reduce --paper | kn-partition would make"
	}
	return []*Chart{order, drawBounds(r, parts, solution)}
}

// drawParts marks the runs of these parts of an ordered record. Runs that lie within two pixels make one bar.
func drawParts(r *view.Record, parts []int) *Chart {
	c := &Chart{Title: "Parts along the sorted order", Width: narrow, Caption: "Each row marks the runs of one part.",
		Legend: []key{{"in", "in the prefix solution"}, {"live-out", "outside it"}}}
	if len(parts) < len(r.Parts) {
		c.Caption += fmt.Sprintf(" These are the %d costliest of %s.", len(parts), summary.Number(len(r.Parts)))
	}
	var rows []row
	for _, k := range parts {
		bars := []bar{{0, float64(r.Len()), "track"}}
		for _, run := range r.Parts[k].Item {
			next, last := bar{float64(run), float64(run + 1), "in"}, &bars[len(bars)-1]
			if int(run) >= r.Break {
				next.class = "live-out"
			}
			if last.class == next.class && next.from-last.to < 2*float64(r.Len())/narrow {
				last.to = next.to
			} else {
				bars = append(bars, next)
			}
		}
		rows = append(rows, row{aside: "part " + strconv.Itoa(k), bars: bars})
	}
	return c.rows(axis{title: "run, by falling profit per weight"}, rows)
}

func drawBounds(r *view.Record, parts []int, solution []int64) *Chart {
	const mostBounds = 8 // in one part
	c := &Chart{Title: "Bounds on each part's Δ", Width: narrow, Caption: "Each dot is a bound, capped at 2⁶³. The ring is the part's Δ."}
	var rows []row
	for i, k := range parts {
		part, marks := r.Parts[k], []mark{}
		// The bound that won is drawn last, on top of any that tie.
		for _, bound := range slices.Concat(part.Bounds[:min(len(part.Bounds), mostBounds)], []format.Bound{{Name: cmp.Or(part.Bound, "unnamed"), Delta: part.Up}}) {
			name := shorten(bound.Name, 20)
			marks = append(marks, mark{float64(bound.Delta), 4, c.colour(name), name + ": " + summary.Delta(bound.Delta)})
		}
		marks = append(marks, mark{float64(part.Up), 7, "break", "Δ: " + summary.Delta(part.Up)})
		rows = append(rows, row{aside: "part " + strconv.Itoa(k), marks: marks, shaded: i%2 == 1})
		if solution != nil {
			rows[i].bars = []bar{{0, summary.Float(r.Moved(part, solution)), "pale"}}
		}
	}
	if c.explain("break", "Δ"); solution != nil {
		c.Title, c.Caption = "How much of each Δ the solution uses", "Each dot is a bound on one of those parts, capped at 2⁶³."
		c.explain("pale", "used")
	}
	return c.rows(axis{title: "distance from the prefix solution, in " + string(r.Axis), knee: 1}, rows)
}

// drawWindows shows how far the weight of each of the first groups may move.
func drawWindows(r *view.Record) *Chart {
	c := &Chart{Title: "Parts in the order of the search", Width: wide, Legend: []key{{"in", "down"}, {"live-out", "up"}},
		Caption: "How far a group's weight can be from that in the prefix solution, in any solution that beats the incumbent."}
	var rows []row
	for _, part := range some(c, summary.Windows(r), mostRows) {
		rows = append(rows, row{name: shorten(summary.LimitName(*part.Quota), 18), note: summary.Delta(part.Down) + " down, " + summary.Delta(part.Up) + " up",
			bars: []bar{{-float64(part.Down), 0, "in"}, {0, float64(part.Up), "live-out"}}})
	}
	return c.rows(axis{}, rows)
}

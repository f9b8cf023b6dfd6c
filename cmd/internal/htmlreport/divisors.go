package htmlreport

import (
	"knapipe/cmd/internal/summary"
	"knapipe/format"
)

// drawDivisors sets the gap above what each divisor leaves of it.
func drawDivisors(gap *format.Gap) *chart {
	divisors := summary.Divisors(gap)
	c := &chart{Title: "The corrected gap", Width: wide, Height: (1 + len(divisors)) * barHeight,
		Caption: "The strays and the slack take their loss out of the gap, and all other copies share the rest.",
		Legend:  []key{{"in", "left for the other copies"}, {"pale", "taken by the strays"}}}
	x := scale{0, max(float64(gap.Loss), 1), 220, wide - 420}
	at := func(loss int64) pixel { return x.at(min(float64(max(loss, 0)), x.high)) }
	row := func(i int, name string, left int64, text string) {
		c.label(0, barAt(i), "strong", name)
		c.bar(x.start, at(gap.Loss), barAt(i), "pale")
		c.bar(x.start, at(left), barAt(i), "in")
		if left < 0 {
			text += ": nothing beats the incumbent"
		}
		c.label(at(gap.Loss)+8, barAt(i), "", summary.Rough(float64(left))+text)
	}
	row(0, "no divisor", gap.Loss, "")
	for i, d := range divisors {
		row(i+1, "divisor "+summary.Rough(float64(d.Divisor)), d.Corrected, ", after strays that lose "+summary.Rough(float64(d.StrayLoss)))
	}
	return c
}

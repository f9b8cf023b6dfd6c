package trial

import (
	"context"
	"fmt"
	"math"
	"strings"

	"knapipe/cmd/internal/generate"
	"knapipe/cmd/internal/htmlreport"
)

// The ranges double from the first to the last, or until one has cost about a
// tenth of a second: the next might take eight times as long.
const (
	firstRange, lastRange = 50, 3200
	enoughWork            = 1e8
	enoughSeconds         = 2.0
	// seeds is the number of instances whose costs are added up for each range. One
	// would not do: the gap, and so the work, varies tenfold between seeds.
	seeds = 8
	// fitted is the number of ranges, the greatest, that an exponent is fitted to.
	// At the small ones, fixed costs flatten the curve.
	fitted = 4
	// leastFitted is the fewest that give an exponent. A line passes through any two points.
	leastFitted = 3
)

// A Series is a family of kn-gen, with the most copies of an item.
type Series struct{ family, copies string }

// ParseSeries reads FAMILY or FAMILY-uU.
func ParseSeries(text string) (Series, error) {
	family, copies, given := strings.Cut(text, "-")
	if !given {
		copies = "u1"
	}
	s := Series{family, copies}
	if _, err := generate.Instances([]string{s.name(lastRange, 1)}); err != nil {
		return s, fmt.Errorf("want FAMILY or FAMILY-uU, such as strong or decoy-u1000: %w", err)
	}
	return s, nil
}

// name has four items for each unit of the range. Most weights then occur on both
// sides of the break, so that the range limits the work.
func (s Series) name(span, seed int64) string {
	return fmt.Sprintf("%s-n%d-r%d-%s-s%d", s.family, 4*span, span, s.copies, seed)
}

// A Growth is how the costs of the two commands rise with the range.
type Growth struct {
	Family  string  `json:"family"`
	Setting Setting `json:"setting"`
	Ranges  []int64 `json:"ranges"`
	Matches []Match `json:"matches"` // one for each range, of all its seeds together
	// The cost grows like the range to these powers. They are nil unless the last
	// three ranges that both finished cost more than next to nothing.
	BaselineExponent *float64 `json:"baseline_exponent"`
	YourExponent     *float64 `json:"your_exponent"`
}

// Grow runs both commands over doubling ranges, in the setting where the stage's own work shows best.
func (c Contest) Grow(ctx context.Context, series Series) (Growth, error) {
	g := Growth{Family: series.family + "-" + series.copies, Setting: settings[c.Stage][len(settings[c.Stage])-1]}
	for span := int64(firstRange); span <= lastRange && !c.hasEnough(g.Matches); span *= 2 {
		sum := Match{Instance: fmt.Sprintf("%s..%d", series.name(span, 1), seeds), Setting: g.Setting,
			Baseline: Run{Finished: true}, Yours: Run{Finished: true}}
		for seed := int64(1); seed <= seeds && sum.finished(); seed++ {
			instance, err := generate.Make(series.name(span, seed))
			if err != nil {
				return g, err
			}
			matches, err := c.matches(ctx, instance, g.Setting)
			if err != nil {
				return g, err
			}
			for _, m := range matches {
				sum.Baseline.add(m.Baseline)
				sum.Yours.add(m.Yours)
			}
		}
		g.Ranges, g.Matches = append(g.Ranges, span), append(g.Matches, sum)
	}
	return g, nil
}

// hasEnough goes by work where it can, so that every machine fits the same points.
func (c Contest) hasEnough(matches []Match) bool {
	if len(matches) == 0 {
		return false
	}
	last, measure, enough := matches[len(matches)-1], measureOf(c.Stage, matches), enoughWork
	if measure == byTime {
		enough = enoughSeconds
	}
	baseline, yours := measure.costs(last)
	return !last.finished() || len(matches) >= leastFitted && max(baseline, yours) > enough
}

// curves returns the costs of the ranges that both commands finished. A cost at the floor
// lies on no curve, which starts anew after it.
func (g *Growth) curves(measure Measure) (baseline, yours htmlreport.Curve) {
	add := func(c *htmlreport.Curve, span int64, cost float64) {
		if c.Ranges, c.Costs = append(c.Ranges, float64(span)), append(c.Costs, cost); cost <= measure.floor() {
			*c = htmlreport.Curve{}
		}
	}
	for i, m := range g.Matches {
		if theirs, mine := measure.costs(m); m.finished() {
			add(&baseline, g.Ranges[i], theirs)
			add(&yours, g.Ranges[i], mine)
		}
	}
	return baseline, yours
}

// exponent fits a line to the logarithms of the last few points, by least squares.
func exponent(c htmlreport.Curve) *float64 {
	ranges, costs := c.Ranges, c.Costs
	first := max(0, len(ranges)-fitted)
	n := float64(len(ranges) - first)
	if n < leastFitted {
		return nil
	}
	var sumX, sumY, sumXX, sumXY float64
	for i := first; i < len(ranges); i++ {
		x, y := math.Log(ranges[i]), math.Log(costs[i]/costs[first])
		sumX, sumY, sumXX, sumXY = sumX+x, sumY+y, sumXX+x*x, sumXY+x*y
	}
	return new((n*sumXY - sumX*sumY) / (n*sumXX - sumX*sumX))
}

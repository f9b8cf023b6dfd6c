package htmlreport

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"knapipe/cmd/internal/summary"
)

// An axis maps values to pixels. Without a knee it is linear. With one, it is linear for magnitudes
// below the knee and logarithmic above, which leaves room for zero and both signs.
type axis struct {
	title      string
	knee       float64
	mirrored   bool    // a sign only says on which side of 0 a magnitude is drawn
	decimals   int     // that the integers on a linear axis stand for
	low, high  float64 // after bending
	start, end pixel
}

func (a axis) bend(value float64) float64 {
	if a.knee == 0 {
		return value
	}
	return math.Asinh(value / a.knee)
}

// over returns the axis from the least of the values to the greatest. It leaves a margin
// even if there is one value, or floats can hardly tell them apart.
func (a axis) over(values ...float64) axis {
	if len(values) > 0 {
		a.low, a.high = a.bend(slices.Min(values)), a.bend(slices.Max(values))
	}
	margin := max((a.high-a.low)/40, math.Abs(a.high)*1e-9)
	if a.low == a.high {
		margin = max(margin, 1)
	}
	a.low, a.high = a.low-margin, a.high+margin
	return a
}

// at stops at the ends of the axis.
func (a axis) at(value float64) pixel {
	return a.start + (a.end-a.start)*pixel(min(max((a.bend(value)-a.low)/(a.high-a.low), 0), 1))
}

// ticks calls mark for some round values that lie at least so many pixels apart.
func (a axis) ticks(apart pixel, mark func(at pixel, text string)) {
	shown := func(value float64) bool { return a.low <= a.bend(value) && a.bend(value) <= a.high }
	if a.knee == 0 {
		rough := max((a.high-a.low)*math.Abs(float64(apart/(a.end-a.start))), 1)
		step := math.Pow10(int(math.Log10(rough)))
		for _, factor := range []float64{2, 2.5, 2} {
			if step < rough {
				step *= factor
			}
		}
		for k := math.Ceil(a.low / step); k*step <= a.high; k++ {
			text := summary.Rough(k * step)
			if a.decimals > 0 {
				text = summary.Fixed(int64(k*step), a.decimals)
			}
			mark(a.at(k*step), text)
		}
		return
	}
	var taken []pixel
	minus := "−"
	if a.mirrored {
		minus = ""
	}
	try := func(value float64, text string) {
		if at := a.at(value); shown(value) && !slices.ContainsFunc(taken, func(other pixel) bool { return max(at-other, other-at) < apart }) {
			taken = append(taken, at)
			mark(at, text)
		}
	}
	try(0, "0")
	for e := int(math.Round(math.Log10(a.knee))); a.bend(math.Pow10(e)) <= max(a.high, -a.low); e++ {
		try(math.Pow10(e), spell(1, e))
		try(-math.Pow10(e), minus+spell(1, e))
	}
	if len(taken) < 3 && a.low > 0 { // a short axis gets values between the powers
		for e := int(math.Log10(a.knee)); a.bend(math.Pow10(e)) <= a.high; e++ {
			try(2*math.Pow10(e), spell(2, e))
			try(5*math.Pow10(e), spell(5, e))
		}
	}
}

// spell spells a digit times a power of ten.
func spell(digit float64, exponent int) string {
	if exponent < 4 {
		return strconv.FormatFloat(digit*math.Pow10(exponent), 'f', max(-exponent, 0), 64)
	}
	superscripts := []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")
	power := "10" + strings.Map(func(r rune) rune { return superscripts[r-'0'] }, strconv.Itoa(exponent))
	return strings.TrimPrefix(summary.Rough(digit)+"·"+power, "1·")
}

// across draws an axis along the foot of the chart, with its grid.
func (c *Chart) across(x axis) {
	foot := c.Height - 40
	x.ticks(70, func(at pixel, text string) {
		c.line("grid", point{at, 0}, point{at, foot})
		c.label(at, foot+12, "tick middle", text)
	})
	c.label((x.start+x.end)/2, foot+32, "middle", x.title)
}

// plane lays two axes over a chart of this height, draws them, and returns them with their pixels.
func (c *Chart) plane(height pixel, x, y axis) (_, _ axis) {
	c.Height, x.start, x.end, y.start, y.end = height, 90, c.Width-24, height-40, 22
	c.across(x)
	y.ticks(24, func(at pixel, text string) {
		class := "grid"
		if text == "0" {
			class = "axis"
		}
		c.line(class, point{x.start, at}, point{x.end, at})
		c.label(x.start-8, at, "tick end", text)
	})
	c.label(0, 8, "", y.title)
	return x, y
}

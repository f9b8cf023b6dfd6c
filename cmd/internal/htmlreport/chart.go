package htmlreport

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"knapipe/cmd/internal/summary"
)

// The widths of charts, in pixels at full size.
const (
	wide   = 1120
	narrow = 532
)

// A chart is a list of shapes. Only the template turns them into markup, so no
// text from a record can become any.
type chart struct {
	Title, Caption string
	Width, Height  int
	Legend         []key
	Boxes          []box
	Lines          []line
	Paths          []path
	Dots           []dot
	Labels         []label
}

// A Class below is a class of the style sheet, and a Tip shows under the pointer.
type (
	key struct{ Class, Text string }
	box struct {
		X, Y, Width, Height pixel
		Class               string
	}
	line struct {
		X1, Y1, X2, Y2 pixel
		Class          string
	}
	path struct{ Steps, Class string }
	dot  struct {
		X, Y, Radius pixel
		Class, Tip   string
	}
	label struct {
		X, Y        pixel
		Class, Text string
	}
)

// A pixel is a coordinate, which prints to a tenth.
type pixel float64

func (p pixel) String() string {
	return strconv.FormatFloat(math.Round(float64(p)*10)/10, 'f', -1, 64)
}

// Wide reports whether the chart takes a whole row of the page.
func (c *chart) Wide() bool { return c.Width == wide }

func (c *chart) line(x1, y1, x2, y2 pixel, class string) {
	c.Lines = append(c.Lines, line{x1, y1, x2, y2, class})
}

func (c *chart) label(x, y pixel, class, text string) {
	c.Labels = append(c.Labels, label{x, y, class, text})
}

// barHeight is the height of a row in a chart of bars.
const barHeight = 26

func barAt(row int) pixel { return pixel(row*barHeight + barHeight/2) }

func (c *chart) bar(from, to, y pixel, class string) {
	c.Boxes = append(c.Boxes, box{from, y - 9, to - from, 18, class})
}

type point struct{ x, y pixel }

// curve joins the points with straight lines.
func (c *chart) curve(points []point, class string) {
	if len(points) < 2 {
		return
	}
	steps := []byte("M")
	for _, p := range points {
		steps = fmt.Appendf(steps, " %v %v", p.x, p.y)
	}
	c.Paths = append(c.Paths, path{string(steps), "curve " + class})
}

// A scale maps the values from low to high onto the pixels from start to end.
type scale struct {
	low, high  float64
	start, end pixel
}

func (s scale) at(value float64) pixel {
	return s.start + (s.end-s.start)*pixel((value-s.low)/(s.high-s.low))
}

// ticks returns about n round, whole values in the scale's range.
func (s scale) ticks(n float64) []float64 {
	rough := max((s.high-s.low)/n, 1)
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range []float64{2, 2.5, 2} {
		if step < rough {
			step *= factor
		}
	}
	var ticks []float64
	for k := range int(n) + 2 {
		if tick := (math.Ceil(s.low/step) + float64(k)) * step; tick <= s.high {
			ticks = append(ticks, tick)
		}
	}
	return ticks
}

// signedLog is a logarithmic scale with room for zero and both signs. It maps
// the integers 0, ±1, ±10 and ±100 to 0, ±0.5, ±1.5 and ±2.5.
func signedLog(value float64) float64 {
	if math.Abs(value) < 1 {
		return 0
	}
	return math.Copysign(math.Log10(math.Abs(value))+0.5, value)
}

// decades returns at most about n exponents of ten, up to high on signedLog's scale.
func decades(high float64, n int) []int {
	var exponents []int
	for e := 0; float64(e)+0.5 <= high; e += int(high)/n + 1 {
		exponents = append(exponents, e)
	}
	return exponents
}

// power spells a power of ten.
func power(exponent int) string {
	if exponent < 0 {
		return strconv.FormatFloat(math.Pow10(exponent), 'f', -1, 64)
	}
	if exponent < 4 {
		return summary.Rough(math.Pow10(exponent))
	}
	superscripts := []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")
	return "10" + strings.Map(func(digit rune) rune { return superscripts[digit-'0'] }, strconv.Itoa(exponent))
}

// shorten makes text from a record fit a label of n letters.
func shorten(text string, n int) string {
	runes := []rune(summary.Printable(text))
	if len(runes) > n {
		runes = append(runes[:n-1], '…')
	}
	return string(runes)
}

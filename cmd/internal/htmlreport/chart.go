package htmlreport

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"knapipe/cmd/internal/summary"
)

// The widths of charts, and about that of a letter, in pixels at full size.
const (
	wide, narrow = 1120, 532
	letter       = 6.8
)

// A Chart is a list of shapes. Only the template turns them into markup, so no
// text from a record can become any.
type Chart struct {
	Title, Caption string
	Width, Height  pixel
	Legend         []key
	Boxes          []box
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
	path struct{ Steps, Class string }
	dot  struct {
		X, Y, Radius pixel
		Class, Tip   string
	}
	label struct {
		X, Y        pixel
		Class, Text string
	}
	point struct{ x, y pixel }
)

// A pixel is a coordinate, which prints to a tenth.
type pixel float64

func (p pixel) String() string {
	return strconv.FormatFloat(math.Round(float64(p)*10)/10, 'f', -1, 64)
}

// Wide reports whether the chart takes a whole row of the page.
func (c *Chart) Wide() bool { return c.Width == wide }

// line joins the points with straight lines.
func (c *Chart) line(class string, points ...point) {
	steps := []byte("M")
	for _, p := range points {
		steps = fmt.Appendf(steps, " %v %v", p.x, p.y)
	}
	if len(points) > 1 {
		c.Paths = append(c.Paths, path{string(steps), class})
	}
}

func (c *Chart) label(x, y pixel, class, text string) {
	c.Labels = append(c.Labels, label{x, y, class, text})
}

// explain adds a key to the legend, once.
func (c *Chart) explain(class, text string) {
	if !slices.Contains(c.Legend, key{class, text}) {
		c.Legend = append(c.Legend, key{class, text})
	}
}

// colour returns the class of a name, and lists a new name in the legend while there are colours left.
func (c *Chart) colour(name string) string {
	const colours = 6
	i := slices.IndexFunc(c.Legend, func(k key) bool { return k.Text == name })
	if i < 0 && len(c.Legend) == colours {
		return "out"
	} else if i < 0 {
		i = len(c.Legend)
		c.explain("bound"+strconv.Itoa(i), name)
	}
	return c.Legend[i].Class
}

// shorten makes text from a record fit a label of n letters.
func shorten(text string, n int) string {
	runes := []rune(summary.Printable(text))
	if len(runes) > n {
		runes = append(runes[:n-1], '…')
	}
	return string(runes)
}

func widthOf(text string) pixel { return letter * pixel(len([]rune(text))) }

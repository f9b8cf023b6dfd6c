package generate

import (
	"fmt"
	"math"
	"math/bits"
)

// A family is one way to relate profits to weights.
type family struct {
	name, about string
	ranges      interval // the values of R at which its formula holds and stays within 63 bits
	build       builder
}

type interval struct{ least, most int64 }

// A builder makes the instance of a recipe. The order in which it reads its
// source is part of what a name means, and must never change.
type builder func(recipe) Instance

// A draw gives the next item of a sampled family, in the range r.
type draw func(s *source, r int64) (profit, weight int64)

// A Family is a name and the least range R that it takes.
type Family struct {
	Name       string
	LeastRange int64
}

// Families lists those without groups.
func Families() (all []Family) {
	for _, f := range families(false) {
		all = append(all, Family{f.name, f.ranges.least})
	}
	return all
}

// List returns a line for each family, with groups or without: its name, then what it is like.
func List(hasGroups bool) (text string) {
	for _, f := range families(hasGroups) {
		text += fmt.Sprintf("%-12s %s\n", f.name, f.about)
	}
	return text
}

const billion = 1_000_000_000

// families lists the families, with groups or without. The first twelve of the latter are classes from Pisinger,
// "Where are the hard knapsack problems?" (2005).
func families(hasGroups bool) []family {
	if hasGroups {
		return groupFamilies()
	}
	usual, wide := interval{1, billion}, interval{1, billion * billion}
	return []family{
		{"uncorr", "profit and weight are unrelated", usual, sampled(byWeight(uncorrelated))},
		{"weak", "profit within R/10 of the weight", usual, sampled(byWeight(weak))},
		{"strong", "profit = weight + R/10", usual, sampled(byWeight(strong))},
		{"invstrong", "weight = profit + R/10", usual, sampled(inverseStrong)},
		{"almost", "profit within R/500 of weight + R/10", usual, sampled(byWeight(almostStrong))},
		{"subset", "profit = weight", wide, sampled(byWeight(subsetSum))},
		{"spanuncorr", "multiples of two uncorr items", usual, spanner(uncorrelated)},
		{"spanweak", "multiples of two weak items", usual, spanner(weak)},
		{"spanstrong", "multiples of two strong items", usual, spanner(strong)},
		{"mstr", "profit = weight + 3R/10 if 6 divides the weight, else + 2R/10", usual, sampled(byWeight(multipleStrong))},
		{"pceil", "profit = the weight, rounded up to a multiple of 3", usual, sampled(byWeight(profitCeiling))},
		{"circle", "profits lie on an arc over the weights", usual, sampled(byWeight(circle))},
		{"fine", "like subset, with large distinct profits, so few items merge", usual, sampled(byWeight(fine))},
		{"finestrong", "like strong, with large distinct profits", usual, sampled(byWeight(fineStrong))},
		{"convex", "profit near the square of the weight", usual, sampled(byWeight(convex))},
		{"residue", "the best items weigh multiples of 12, and the capacity is odd", interval{12, billion}, sampled(residue)},
		{"smallprofit", "profits up to R and large weights", usual, sampled(smallProfit)},
		{"minplus", "the instance behind the quadratic lower bound; N is ignored", interval{4, 90_000_000}, minplus},
		{"decoy", "all weights but the break item's are multiples of 3", interval{6, billion}, decoy},
		{"nested", "the best weights are multiples of 12, the next of 4 and the worst of 2", interval{24, billion}, nested},
		{"decoyprofit", "like decoy, with profits up to R and large weights", interval{6, billion}, decoyProfit},
		{"narrow", "weights within one percent of R", usual, sampled(narrow)},
		{"invoices", "profit = weight, over three orders of magnitude", wide, sampled(invoices)},
		{"clusters", "weights near R, R/2, R/4 and so on, and some very light items", wide, clusters},
		{"masked", "like decoy, with a divisor near twice the root of R and some strays", interval{25, billion}, masked},
	}
}

// A pricing gives the profit of an item of weight w.
type pricing func(s *source, r, w int64) int64

func uncorrelated(s *source, r, _ int64) int64  { return s.between(1, r) }
func weak(s *source, r, w int64) int64          { return s.between(w-r/10, w+r/10) }
func strong(_ *source, r, w int64) int64        { return w + r/10 }
func almostStrong(s *source, r, w int64) int64  { return w + r/10 + s.between(-r/500, r/500) }
func subsetSum(_ *source, _, w int64) int64     { return w }
func profitCeiling(_ *source, _, w int64) int64 { return 3 * ((w + 2) / 3) }
func fine(s *source, _, w int64) int64          { return 100000*w + s.between(0, 1000) }
func fineStrong(s *source, r, w int64) int64    { return 10000*(w+r/10) + s.between(0, 1000) }
func convex(s *source, r, w int64) int64        { return w*w + s.between(0, r) }

func multipleStrong(_ *source, r, w int64) int64 {
	if w%6 == 0 {
		return w + 3*r/10
	}
	return w + 2*r/10
}

// circle is the same on every CPU: IEEE 754 fixes the rounding of each step,
// and there is no float sum that a compiler could fuse with a product.
func circle(_ *source, r, w int64) int64 {
	return int64(2 * math.Sqrt(float64(4*r*r-(w-2*r)*(w-2*r))) / 3)
}

func byWeight(price pricing) draw {
	return func(s *source, r int64) (int64, int64) {
		w := s.between(1, r)
		return max(1, price(s, r, w)), w
	}
}

// spanner draws two small items first, and then only their multiples.
func spanner(price pricing) builder {
	return func(r recipe) Instance {
		s := source(r.seed)
		percent := s.between(25, 75)
		var profits, weights [2]int64
		for i := range profits {
			p, w := byWeight(price)(&s, r.span)
			profits[i], weights[i] = (p+4)/5, (w+4)/5
		}
		return r.sample(s, func(s *source, _ int64) (int64, int64) {
			i, multiple := s.between(0, 1), s.between(1, 10)
			return multiple * profits[i], multiple * weights[i]
		}).holding(percent)
	}
}

func inverseStrong(s *source, r int64) (int64, int64) {
	p := s.between(1, r)
	return p, p + r/10
}

func smallProfit(s *source, r int64) (int64, int64) {
	p := s.between(1, r)
	return p, fineStrong(s, r, p)
}

// residue needs r ≥ 12.
func residue(s *source, r int64) (int64, int64) {
	if s.between(0, 9) > 0 {
		w := 12 * s.between(1, r/12)
		return 10000*w + s.between(0, 50), w
	}
	w := s.between(1, r)
	return 10000*w - s.between(5000, 9000), w
}

func narrow(s *source, r int64) (int64, int64) {
	w := s.between(r-r/100, r)
	return price*w + s.between(0, price), w
}

// invoices draws sums of money. Three dice choose the octave, so most are near R/30.
func invoices(s *source, r int64) (int64, int64) {
	octave := int64(bits.Len64(uint64(r))) - 2 - s.between(0, 3) - s.between(0, 3) - s.between(0, 3)
	low := int64(1) << max(octave, 0)
	w := s.between(low, 2*low-1)
	return w, w
}

package search

// The cardinality bound, in both directions.
//
// The fractional optimum changes a fractional number of copies, between two
// integers k and k+1. A real solution changes at most k or at least k+1, counting
// those that lead down as negative. In each of these two branches the number of
// copies can be given a price (see relaxation.go), and on correlated instances
// that leaves a far smaller gap. Any prices are sound, so floats may look for good
// ones; the gap and the losses are then worked out in integers.
//
// Prices are a line in the plane of the copies' (x, y), and the best line passes
// through two of them. So, as in fitting a line by least absolute deviations,
// turn the line about one copy to the best slope, which is a weighted median,
// and go on from the copy that it meets there.

import (
	"math"

	"knapipe/format/pages"
	"knapipe/stages/internal/exact"
)

var cardinalityRule = rule{
	name:   "the cardinality bound",
	cost:   func(c *core) int64 { return int64(len(c.runs)) * sortTicks },
	credit: 4,
	build: func(s *search) bound {
		c, g := s.core, s.goal()
		if !c.modest {
			return nil
		}
		s.spent += int64(len(c.runs)) * sortTicks
		k := exact.FloorDiv(g.x, c.breakRun().size())
		var b cardinality
		for i, sign := range []int64{-1, 1} {
			if b[i] = priceCopies(c, g, k+1-int64(i), sign); b[i] == c.line {
				return nil // the bound is no better than its weaker branch
			}
		}
		return b
	},
}

// cardinality is the two branches. Every solution is in one of them.
type cardinality [2]relaxation

func (b cardinality) refutes(g goal) bool { return b[0].gap(g).Negative() && b[1].gap(g).Negative() }

func (b cardinality) narrow(c *core, g goal) *core {
	more, fewer := b[0].gap(g), b[1].gap(g)
	return c.narrow(func(_ int, r run) int64 { return max(b[0].afford(r, more), b[1].afford(r, fewer)) })
}

// sharpBranches returns the branches that could still meet the goal, if all of
// them have much smaller gaps than the line.
func (b cardinality) sharpBranches(line relaxation, g goal) (open []relaxation) {
	for _, branch := range b {
		if !branch.gap(g).Negative() {
			if 2*branch.openness(g) >= line.openness(g) {
				return nil
			}
			open = append(open, branch)
		}
	}
	return open
}

const (
	maxTurns   = 20   // of the search for prices, which usually ends within eight
	worthwhile = 0.99 // prices must leave at most this share of the gap
)

// priceCopies returns prices for the branch in which sign·copies ≤ sign·k.
func priceCopies(c *core, g goal, k, sign int64) relaxation {
	best, pivot := c.line, c.breakRun()
	slopes := pages.Make[slope](len(c.runs))[:0]
	for range maxTurns {
		line, next := turn(c, g, k, pivot, slopes)
		m := exact.Mul(line.b, pivot.y*pivot.sign()).Sub(exact.Mul(line.a, pivot.size()))
		if !m.Abs().Fits() || m.Clamp()*sign <= 0 {
			break
		}
		line.m, line.k = m.Clamp(), k
		if !line.flip(c) {
			break
		}
		if line.gap(g).Negative() {
			return line
		}
		// Go on to the very best prices, or the flipped runs end far from the goal.
		if line.openness(g) >= min(best.openness(g), worthwhile*c.line.openness(g)) {
			break
		}
		best, pivot = line, next
	}
	return best
}

// A slope is where a line that turns about the pivot meets a run, and how much
// the gap's derivative rises there.
type slope struct {
	at, rise float64
	run      int
}

// turn returns the a and b of the best line through the pivot, and the run that it meets.
func turn(c *core, g goal, k int64, pivot run, slopes []slope) (relaxation, run) {
	offset := func(r run) (x, y int64) {
		same := r.sign() * pivot.sign()
		return r.x - same*pivot.x, r.y - same*pivot.y
	}
	deficit := exact.Mul(k, pivot.size()).Sub(exact.Of(g.x)).Float() // minus the derivative, far left
	for i, r := range c.runs {
		if x, y := offset(r); x != 0 {
			rise := float64(math.Abs(float64(x)) * float64(r.count))
			if slopes = append(slopes, slope{float64(y) / float64(x), rise, i}); x > 0 {
				deficit += rise
			}
		}
	}
	met, found := weightedMedian(slopes, deficit)
	switch {
	case deficit <= 0 || found && met.at <= 0:
		return relaxation{a: 0, b: 1}, pivot
	case !found:
		return relaxation{a: 1, b: 0}, pivot // too few copies fit
	}
	x, y := offset(c.runs[met.run])
	return lineThrough(run{x: x, y: y}), c.runs[met.run]
}

// weightedMedian returns the first slope at which the rises sum to the deficit.
func weightedMedian(slopes []slope, deficit float64) (slope, bool) {
	for len(slopes) > 0 {
		pivot := slopes[len(slopes)/2]
		below, above := 0, len(slopes)
		var riseBelow, riseAt float64
		for i := 0; i < above; {
			switch s := slopes[i]; {
			case s.at < pivot.at:
				slopes[i], slopes[below] = slopes[below], s
				riseBelow += s.rise
				below, i = below+1, i+1
			case s.at > pivot.at:
				above--
				slopes[i], slopes[above] = slopes[above], s
			default:
				riseAt += s.rise
				i++
			}
		}
		switch {
		case riseBelow >= deficit:
			slopes = slopes[:below]
		case riseBelow+riseAt >= deficit:
			return pivot, true
		default:
			slopes, deficit = slopes[above:], deficit-riseBelow-riseAt
		}
	}
	return slope{}, false
}

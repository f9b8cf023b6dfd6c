package relax

// The long step of the dual simplex method.
//
// A basic variable lies outside its range by some excess. Raising the price of that lowers the bound
// at the rate of the excess, and lowers the loss of each column that would mend it. Where a column's
// loss reaches 0 it is better at its other end, so it is flipped, and takes its share off the excess.
// The bound is least at the column that takes the last of the excess, and that one enters the basis.

const (
	// Tolerance is the least excess, and the least cell of a tableau, that is not taken for rounding
	// error. In the units of Unit, that error stays some hundred times smaller.
	Tolerance = 1e-9
	// Most steps flip no more than fewFlips columns, which are found quickest one by one.
	fewFlips = 4
)

// A Breakpoint is the price At which a column's loss reaches 0, and how much of the excess it then takes.
type Breakpoint struct {
	At, Takes float64
	Column    int
}

// LongStep moves the breakpoints that are passed to the front, and returns their number. The next
// one enters. If there is none, no setting of the columns mends the excess.
func LongStep(points []Breakpoint, excess float64) (passed int) {
	for ; passed < min(fewFlips, len(points)); passed++ {
		first := passed
		for i := passed + 1; i < len(points); i++ {
			// Of two that tie, the larger makes the more stable pivot.
			if a, b := &points[i], &points[first]; a.At < b.At || a.At == b.At && a.Takes > b.Takes {
				first = i
			}
		}
		points[passed], points[first] = points[first], points[passed]
		if excess -= points[passed].Takes; excess <= Tolerance {
			return passed
		}
	}
	// The rest is a quickselect for the weighted median.
	for end := len(points); passed < end; {
		pivot, below, above, taken := points[(passed+end)/2].At, passed, end, 0.0
		for i := passed; i < above; {
			switch point := points[i]; {
			case point.At < pivot:
				points[i], points[below] = points[below], point
				i, below, taken = i+1, below+1, taken+point.Takes
			case point.At > pivot:
				above--
				points[i], points[above] = points[above], point
			default:
				i++
			}
		}
		if excess-taken <= Tolerance {
			end = below
			continue
		}
		for passed, excess = below, excess-taken; passed < above; passed++ {
			if excess -= points[passed].Takes; excess <= Tolerance {
				return passed
			}
		}
	}
	return passed
}

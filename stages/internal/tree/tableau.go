package tree

// The relaxation of a node: a dense tableau in floats, which the dual simplex method keeps optimal.
// With few limits it is a few hundred numbers, so each node has a copy of its own.
//
// Nothing here decides anything. The tableau proposes prices, a selection and a variable to split.

import (
	"math"
	"slices"

	"knapipe/stages/internal/kernel"
	"knapipe/stages/internal/relax"
)

// A pivot on less than leastPivot would spoil the tableau for all the nodes below.
const leastPivot = 100 * relax.Tolerance

// A tableau has a row for each basic variable, and a column for each other. A column stands at one
// end of its range. Moving it away by one unit changes each row by its cell, and loses some profit.
type tableau struct {
	rows, columns []variable
	value         []float64 // of each row
	loss          []float64 // of each column
	cells         []float64 // column after column
	stride        int       // from one column to the next
	bound         float64   // the profit at this point
}

func (t *tableau) column(j int) []float64 { return t.cells[j*t.stride:][:len(t.rows)] }

// variable counts through the columns and then the rows. It also returns the column's index, or −1.
func (t *tableau) variable(i int) (v *variable, column int) {
	if i < len(t.columns) {
		return &t.columns[i], i
	}
	return &t.rows[i-len(t.columns)], -1
}

func (t *tableau) copyFrom(other *tableau) {
	t.rows, t.columns = append(t.rows[:0], other.rows...), append(t.columns[:0], other.columns...)
	t.value, t.loss = append(t.value[:0], other.value...), append(t.loss[:0], other.loss...)
	t.stride, t.bound, t.cells = strideFor(len(other.rows)), other.bound, t.cells[:0]
	if t.stride == other.stride {
		t.cells = append(t.cells, other.cells[:len(t.columns)*t.stride]...)
		return
	}
	t.cells = slices.Grow(t.cells, len(t.columns)*t.stride)
	for j := range t.columns {
		t.cells = append(t.cells, other.cells[j*other.stride:][:t.stride]...)
	}
}

// strideFor pads a column with zeros to whole vectors.
func strideFor(rows int) int { return (rows + kernel.Lanes - 1) / kernel.Lanes * kernel.Lanes }

func (t *tableau) dropColumn(j int) {
	last := len(t.columns) - 1
	copy(t.column(j), t.column(last))
	t.columns[j], t.loss[j] = t.columns[last], t.loss[last]
	t.columns, t.loss = t.columns[:last], t.loss[:last]
}

func (t *tableau) dropRow(i int) {
	last := len(t.rows) - 1
	for j := range t.columns {
		t.cells[j*t.stride+i], t.cells[j*t.stride+last] = t.cells[j*t.stride+last], 0
	}
	t.rows[i], t.value[i] = t.rows[last], t.value[last]
	t.rows, t.value = t.rows[:last], t.value[:last]
}

// canMove reports whether any column bears on a row.
func (t *tableau) canMove(i int) bool {
	for j := range t.columns {
		if math.Abs(t.cells[j*t.stride+i]) > relax.Tolerance {
			return true
		}
	}
	return false
}

// shift moves a column away from its end by some distance.
func (t *tableau) shift(j int, by float64) {
	addTimes(t.value, t.column(j), by)
	t.bound -= float64(by * t.loss[j])
}

// addTimes adds a multiple of one vector to another.
func addTimes(to, from []float64, times float64) {
	to = to[:len(from)]
	for i, x := range from {
		to[i] += float64(times * x) // the conversion keeps a CPU from fusing the two, so that all get the same
	}
}

// flip moves a column to its other end.
func (t *tableau) flip(j int, span float64) {
	t.shift(j, span)
	column := t.column(j)
	for i := range column {
		column[i] = -column[i]
	}
	t.loss[j], t.columns[j].atHigh = -t.loss[j], !t.columns[j].atHigh
}

// outward is the sign of a column's way from its end.
func (v *variable) outward() float64 {
	if v.atHigh {
		return -1
	}
	return 1
}

// end returns where a column stands, and span the length of its range.
func (w *worker) end(v *variable) float64 {
	if v.atHigh {
		return float64(v.high) * w.unit[v.id]
	}
	return float64(v.low) * w.unit[v.id]
}

func (w *worker) span(v *variable) float64 { return float64(v.high-v.low) * w.unit[v.id] }

// pivot exchanges a row's variable, which goes to one end of its range, with a column's.
func (w *worker) pivot(t *tableau, i, j int, toHigh bool) {
	column, entering, leaving := t.column(j), t.columns[j], t.rows[i]
	leaving.atHigh = toHigh
	perCell := 1 / column[i]
	distance := (w.end(&leaving) - t.value[i]) * perCell
	t.value[i], column[i] = w.end(&entering), entering.outward()
	t.shift(j, distance)
	loss := t.loss[j]
	w.pivotColumn = append(w.pivotColumn[:0], t.cells[j*t.stride:][:t.stride]...)
	w.work += int64(len(column) * kernel.Eliminate(t.cells, t.loss, w.pivotColumn, loss, i, -perCell))
	times := leaving.outward() * perCell
	for k := range column {
		column[k] = w.pivotColumn[k] * times
	}
	t.rows[i], t.columns[j], t.loss[j] = entering, leaving, loss*times
}

// worst returns the row that lies furthest outside its range, and by how much above it. It is −1 if there is none.
func (w *worker) worst(t *tableau) (row int, excess float64) {
	row, furthest, units := -1, relax.Tolerance, w.unit
	for i, value := range t.value[:len(t.rows)] {
		v := &t.rows[i]
		above, below := value-float64(float64(v.high)*units[v.id]), float64(float64(v.low)*units[v.id])-value
		if above > furthest && above > relax.Tolerance*(1+math.Abs(value)/1024) {
			row, furthest, excess = i, above, above
		} else if below > furthest && below > relax.Tolerance*(1+math.Abs(value)/1024) {
			row, furthest, excess = i, below, -below
		}
	}
	return row, excess
}

// solve makes the tableau optimal, and reports whether the prices on the way have closed the node.
// If rounding errors keep it from either, it leaves the node to be split.
func (w *worker) solve(n *node) (closed bool) {
	pivots := w.pivots
	// Many pivots in one node are a cycle among columns without loss.
	for w.pivots = 0; pivots < 8*len(n.rows)+32; pivots++ {
		if w.work > 2*w.until && pivots > 0 { // a large tableau goes on in the next stretch, so that it outlasts no time limit
			w.pivots = pivots
			return false
		}
		i, excess := w.worst(&n.tableau)
		if i < 0 {
			break
		}
		side := math.Copysign(1, excess)
		points := w.breakpoints(&n.tableau, i, side)
		w.work += pivotWork + int64(len(n.columns))*columnWork
		passed := relax.LongStep(points, side*excess)
		if passed == len(points) {
			return w.price(n, w.propose(n, 0, i, side), narrowsNothing)
		}
		// Most nodes end at a pivot's prices, and then the pivot itself is spared.
		step := points[passed].At
		fall := step * side * excess
		for _, p := range points[:passed] {
			fall -= float64((step - p.At) * p.Takes)
		}
		if w.gap(n) < fall && w.price(n, w.propose(n, 1, i, side*step), narrowsNothing) {
			return true
		}
		for _, p := range points[:passed] {
			n.flip(p.Column, w.span(&n.columns[p.Column]))
		}
		w.pivot(&n.tableau, i, points[passed].Column, excess > 0)
	}
	return false
}

// breakpoints returns those of the columns that can take a row back from one side. Half of them can, which
// no CPU predicts. So each is written, and then counted or overwritten.
func (w *worker) breakpoints(t *tableau, row int, side float64) []relax.Breakpoint {
	w.points = slices.Grow(w.points[:0], len(t.columns))
	points, losses, kept := w.points[:len(t.columns)], t.loss[:len(t.columns)], 0
	cells, stride, units := t.cells, t.stride, w.unit
	for j, v := range t.columns {
		cell, span := -side*cells[j*stride+row], float64(v.high-v.low)*units[v.id]
		points[kept] = relax.Breakpoint{At: max(losses[j], 0) / cell, Takes: cell * span, Column: j}
		kept += oneIf(cell > leastPivot) & oneIf(span > 0)
	}
	return points[:kept]
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// gap returns about how far the tableau's bound lies above the target.
func (w *worker) gap(n *node) float64 { return n.bound - float64(float64(w.target)*w.profitUnit) }

// propose sets the worker's prices: so many times the tableau's own, and a step more on the variable
// of a row, unless that is −1. It returns the price of profit.
func (w *worker) propose(n *node, own float64, row int, step float64) (onProfit int64) {
	magnitudes := own * w.profitUnit
	w.prices, w.proposed = w.prices[:0], w.proposed[:0]
	add := func(v *variable, dual float64) {
		if dual > 0 && v.high < open || dual < 0 && v.low > -open {
			dual *= w.unit[v.id]
			w.prices, w.proposed = append(w.prices, price{limit: v.id - int32(w.items)}), append(w.proposed, dual)
			magnitudes += math.Abs(dual)
		}
	}
	for j := range n.columns {
		if v := &n.columns[j]; int(v.id) >= w.items {
			loss := own * n.loss[j]
			if row >= 0 {
				loss += float64(step * n.cells[j*n.stride+row])
			}
			add(v, -v.outward()*loss)
		}
	}
	if row >= 0 && int(n.rows[row].id) >= w.items {
		add(&n.rows[row], step)
	}
	if !(magnitudes < math.MaxFloat64) { // rounding errors have run away
		w.prices, magnitudes = w.prices[:0], w.profitUnit
	}
	scale := relax.Scale(magnitudes)
	if own > 0 {
		scale = min(scale, w.finest/w.profitUnit)
	}
	for k := range w.prices {
		w.prices[k].price = int64(w.proposed[k] * scale)
	}
	return int64(own * w.profitUnit * scale)
}

// mayNarrow reports whether some item's column looks to lose more than the gap over its range.
func (w *worker) mayNarrow(n *node) bool {
	gap := w.gap(n)
	for j := range n.columns {
		if v := &n.columns[j]; int(v.id) < w.items && n.loss[j]*float64(v.high-v.low) > gap {
			return true
		}
	}
	return gap < 0
}

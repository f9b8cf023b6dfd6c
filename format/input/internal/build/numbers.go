package build

import (
	"math"
	"slices"

	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// numbers holds those of a column exactly. They are integers: each times 10^decimals, with the
// fewest decimals that suit all of them. Once one does not fit so, values is nil and wide has them all.
type numbers struct {
	values   []int64
	decimals int
	wide     []number.Decimal
}

// set stores a number, and keeps those of so many rows.
func (n *numbers) set(row int, value number.Decimal, rows int) {
	if decimals := max(n.decimals, value.Decimals()); n.wide == nil {
		if scaled, ok := value.Scaled(decimals); ok && (decimals == n.decimals || n.refine(decimals, rows)) {
			n.values[row] = scaled
			return
		}
		wide := make([]number.Decimal, len(n.values))
		for row := range rows {
			wide[row] = n.At(row)
		}
		n.values, n.wide = nil, wide
	}
	n.wide[row] = value
}

// refine gives the first rows more decimals, if they all fit. A column can be refined
// only source.MaxDecimals times, so the cost stays linear.
func (n *numbers) refine(decimals, rows int) bool {
	if decimals > source.MaxDecimals {
		return false
	}
	factor := int64(number.PowersOfTen[decimals-n.decimals])
	most := math.MaxInt64 / factor
	if slices.ContainsFunc(n.values[:rows], func(value int64) bool { return value > most || value < -most }) {
		return false
	}
	for i := range rows {
		n.values[i] *= factor
	}
	n.decimals = decimals
	return true
}

// negate turns the sign of each number.
func (n *numbers) negate() {
	for row, value := range n.values {
		n.values[row] = -value
	}
	for row, value := range n.wide {
		n.wide[row] = value.Neg()
	}
}

// At returns the number of a row.
func (n *numbers) At(row int) number.Decimal {
	if n.wide != nil {
		return n.wide[row]
	}
	return number.Of(n.values[row], n.decimals)
}

// Float returns about the number of a row.
func (n *numbers) Float(row int) float64 {
	if n.wide != nil {
		return n.wide[row].Float()
	}
	return float64(n.values[row]) / float64(number.PowersOfTen[n.decimals])
}

// Sum returns about the sum of some rows, and by how much a spreadsheet's sum of them may differ.
// That adds before it rounds for display, so each decimal may be off by half its last place.
func (n *numbers) Sum(from, to int, counts *Column) (sum, slack float64) {
	unit := float64(number.PowersOfTen[n.decimals]) // the sums are divided by it once, as every table of a million rows has them made
	for row := from; row < to; row++ {
		var value float64
		if n.wide != nil {
			value = n.wide[row].Float() * unit
		} else {
			value = float64(n.values[row])
		}
		if counts != nil {
			value *= float64(counts.values[row])
		}
		sum, slack = sum+value, slack+math.Abs(value)
	}
	if slack *= 1e-12; n.decimals > 0 {
		slack += float64(to-from) / 2
	}
	return sum / unit, slack / unit
}

// Span returns about the least and the greatest of 0 and the numbers of the first rows.
func (n *numbers) Span(rows int) (least, most float64) {
	for _, value := range n.wide[:min(rows, len(n.wide))] {
		least, most = min(least, value.Float()), max(most, value.Float())
	}
	var low, high int64
	for _, value := range n.values[:min(rows, len(n.values))] {
		low, high = min(low, value), max(high, value)
	}
	unit := float64(number.PowersOfTen[n.decimals])
	return min(least, float64(low)/unit), max(most, float64(high)/unit)
}

// isZero reports whether the numbers of the first rows are all 0.
func (n *numbers) isZero(rows int) bool {
	least, most := n.Span(rows)
	return least == most
}

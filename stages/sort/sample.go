package sort

import "knapipe/format"

// golden is 2⁶⁴ over the golden ratio, whose multiples spread evenly.
const golden = 0x9e3779b97f4a7c15

// sample returns n of the rows, without counts: one from each of n equal
// stretches, at a place that varies so that a period in the rows goes unnoticed.
func sample(rows format.Items, n int) format.Items {
	picked := makeItems(n, false)
	stretch := rows.Len() / n
	for i := range n {
		at := rows.Len()*i/n + int(uint64(i)*golden>>32*uint64(stretch)>>32)
		picked.Profit[i], picked.Weight[i] = rows.Profit[at], rows.Weight[at]
	}
	return picked
}

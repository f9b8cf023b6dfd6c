package maxplus

// SMAWK, for the paper's lemma "MaxPlusConv with Concave Sequence".
//
// Entry i of the result is the greatest x[j] + y[i−j]. Read that sum as a matrix with
// rows i and columns j. As y is concave, once a later column beats an earlier one it does
// so in every later row. The matrix is thus totally monotone, and the algorithm of
// Aggarwal, Klawe, Moran, Shor and Wilber finds all its row maxima while looking at a
// linear number of entries.

import "slices"

// SMAWK is a Convolution that takes linear time, however long the concave sequence is.
func SMAWK(table, concave []int64, stride int) {
	// The residues modulo the stride do not meet, so each is a convolution of its own.
	c := matrix{y: concave}
	for residue := range min(stride, len(table)) {
		c.x = c.x[:0]
		for i := residue; i < len(table); i += stride {
			c.x = append(c.x, table[i])
		}
		for row, column := range c.bestColumns() {
			table[residue+row*stride] = c.entry(row, int(column))
		}
	}
}

// A matrix holds x[j] + y[i−j] in row i and column j.
type matrix struct {
	x, y    []int64
	columns []int32 // a stack: the candidate columns at each depth
	best    []int32 // for each row
}

func (c *matrix) entry(row, column int) int64 {
	k := row - column
	if k < 0 || k >= len(c.y) || c.y[k] < 0 && c.x[column] <= NegInf-c.y[k] {
		return NegInf
	}
	return c.x[column] + c.y[k]
}

// bestColumns returns the best column of each row, or nothing if all entries are NegInf.
func (c *matrix) bestColumns() []int32 {
	c.best = slices.Grow(c.best[:0], len(c.x))[:len(c.x)]
	c.columns = slices.Grow(c.columns[:0], 3*len(c.x))
	for j, v := range c.x {
		if v != NegInf {
			c.columns = append(c.columns, int32(j))
		}
	}
	if len(c.columns) == 0 {
		return nil
	}
	c.rowMaxima(1, c.columns)
	return c.best
}

// beats reports whether the later column is strictly better in the row. Outside
// y's range a column loses, as if y fell ever more steeply at both ends.
func (c *matrix) beats(row int, later, earlier int32) bool {
	near, far := row-int(later), row-int(earlier)
	if near < 0 {
		return false
	}
	return far >= len(c.y) || c.x[later]-c.x[earlier] > c.y[far]-c.y[near]
}

// rowMaxima finds the best column for the rows stride−1, 2·stride−1, and so on.
func (c *matrix) rowMaxima(stride int, candidates []int32) {
	rows := len(c.x) / stride
	if rows == 0 {
		return
	}
	// Solve every second row first, among no more columns than there are rows.
	kept := c.reduce(stride, rows, candidates)
	c.rowMaxima(2*stride, kept)
	// Each other row's best lies between those of its two neighbours.
	at := 0
	for row := stride - 1; row < len(c.x); row += 2 * stride {
		last := kept[len(kept)-1]
		if row+stride < len(c.x) {
			last = c.best[row+stride]
		}
		best := kept[at]
		for kept[at] < last {
			at++
			if c.beats(row, kept[at], best) {
				best = kept[at]
			}
		}
		c.best[row] = best
	}
}

// reduce drops columns that are best in no row, until at most rows remain.
func (c *matrix) reduce(stride, rows int, candidates []int32) []int32 {
	kept := c.columns[len(c.columns):]
	// The k-th column kept is best in none of the first k−1 rows. If a later one beats it
	// in the k-th, it loses in all the rest too.
	for _, column := range candidates {
		for len(kept) > 0 && c.beats(len(kept)*stride-1, column, kept[len(kept)-1]) {
			kept = kept[:len(kept)-1]
		}
		if len(kept) < rows {
			kept = append(kept, column)
		}
	}
	c.columns = c.columns[:len(c.columns)+len(kept)]
	return kept
}

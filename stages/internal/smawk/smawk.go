// Package smawk computes the (max,+) convolution of any sequence with a concave
// one in linear time (the paper's lemma "MaxPlusConv with Concave Sequence").
//
// Entry i of the result is the greatest x[j] + y[i−j]. Read that sum as a matrix
// with rows i and columns j. As y is concave, once a later column beats an
// earlier one it does so in every later row. The matrix is thus totally
// monotone, and the algorithm of Aggarwal, Klawe, Moran, Shor and Wilber finds
// all its row maxima while looking at a linear number of entries.
package smawk

import (
	"math"
	"slices"
)

// NegInf is −∞: an entry that nothing reaches.
const NegInf = math.MinInt64

// A Convolver holds buffers between convolutions. The zero value is ready.
type Convolver struct {
	x, y    []int64
	columns []int32 // a stack: the candidate columns at each depth
	best    []int32 // for each row
}

// Convolve replaces each x[i] with the greatest x[i−k] + y[k], and returns for
// each i that k. The result is good until the next call.
//
// x may hold NegInf, and a sum that would pass it becomes NegInf. y is finite,
// concave and not empty. Two finite entries of one sequence differ by less
// than 2⁶³, no sum passes math.MaxInt64, and x has fewer than 2³¹ entries.
func (c *Convolver) Convolve(x, y []int64) (shifts []int32) {
	c.x, c.y = append(c.x[:0], x...), y
	c.best = slices.Grow(c.best[:0], len(x))[:len(x)]
	c.columns = slices.Grow(c.columns[:0], 3*len(x))
	for j, v := range x {
		if v != NegInf {
			c.columns = append(c.columns, int32(j))
		}
	}
	if len(c.columns) == 0 {
		clear(c.best)
		return c.best
	}
	c.rowMaxima(1, c.columns)
	for i, j := range c.best {
		k := i - int(j)
		if k < 0 || k >= len(y) || y[k] < 0 && c.x[j] <= NegInf-y[k] {
			x[i], c.best[i] = NegInf, 0
		} else {
			x[i], c.best[i] = c.x[j]+y[k], int32(k)
		}
	}
	return c.best
}

// beats reports whether the later column is strictly better in the row. Outside
// y's range a column loses, as if y fell ever more steeply at both ends.
func (c *Convolver) beats(row int, later, earlier int32) bool {
	near, far := row-int(later), row-int(earlier)
	if near < 0 {
		return false
	}
	return far >= len(c.y) || c.x[later]-c.x[earlier] > c.y[far]-c.y[near]
}

// rowMaxima finds the best column for the rows stride−1, 2·stride−1, and so on.
func (c *Convolver) rowMaxima(stride int, candidates []int32) {
	rows := len(c.x) / stride
	if rows == 0 {
		return
	}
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
			if at++; c.beats(row, kept[at], best) {
				best = kept[at]
			}
		}
		c.best[row] = best
	}
}

// reduce drops columns that are best in no row, until at most rows remain.
func (c *Convolver) reduce(stride, rows int, candidates []int32) []int32 {
	kept := c.columns[len(c.columns):]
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

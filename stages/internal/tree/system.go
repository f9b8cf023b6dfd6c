package tree

// A system is the program that a round searches: the items that the first prices leave open, counted
// from their low ends, and the limits that those can still break.
//
// It also has sums that limit nothing, and are there to be split: the number of copies, and those of lattice.go.

import (
	"math"
	"math/bits"
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/relax"
)

// The ranks of the variables. Of those with a fraction, one of the highest rank is split.
const (
	itemRank int8 = iota
	quotaRank
	copiesRank
	latticeRank
)

// Rounding a price moves a bound by at most 2^−spareBits of a unit of profit. More would only lengthen a proof.
const spareBits = 8

type system struct {
	relax.Program
	items      int
	terms      []term  // item after item
	starts     []int32 // of each item's terms
	termWork   int64   // of working out one item's value
	widest     []int64 // by limit: the most that one item's range can change its sum
	stride     int64   // divides every profit
	profitUnit float64
	largest    float64 // no profit and no use has a greater magnitude
	finest     float64 // as the price of profit, it makes the rounding of the others cost next to nothing
	// These are by variable.
	unit    []float64
	isWhole []bool // the tableau holds it in units of 1, so it may be split
	rank    []int8
	// The variable that each stands for in the whole program, and what is to be added to it there.
	source []int32
	offset []int64
}

type term struct {
	limit int32
	use   int64
}

func (s *system) termsOf(item int32) []term { return s.terms[s.starts[item]:s.starts[item+1]] }

// upTo returns the greatest profit that a selection could have without passing this one, and above the least that passes it.
func (s *system) upTo(profit int64) int64  { return profit - exact.Mod(profit, s.stride) }
func (s *system) above(profit int64) int64 { return s.upTo(profit) + s.stride }

// newSystem returns the system of a program, and the node of all its selections, without a tableau.
func newSystem(p relax.Program) (*system, *node) {
	items, variables := len(p.Profit), len(p.Profit)+len(p.Limits)
	s := &system{Program: p, items: items, starts: make([]int32, items+2), widest: make([]int64, len(p.Limits)),
		stride: divisor(p.Profit), profitUnit: relax.Unit(p.Profit), finest: 1,
		unit: slices.Repeat([]float64{1}, variables), isWhole: slices.Repeat([]bool{true}, variables), rank: make([]int8, variables)}
	s.largest = 2 / s.profitUnit
	n := &node{sums: make([]sum, len(p.Limits))}
	n.columns, n.loss = make([]variable, items), make([]float64, items)
	for i, count := range p.Count {
		n.columns[i] = variable{id: int32(i), high: count}
	}
	for j, limit := range p.Limits {
		for k, item := range limit.Item {
			s.starts[item+2]++
			s.widest[j] = max(s.widest[j], max(limit.Use[k], -limit.Use[k])*p.Count[item])
		}
		least, most := limit.Reach(p.Count)
		s.finest = max(s.finest, math.Ldexp(1, bits.Len64(uint64(most-least))+spareBits))
		n.sums[j], n.tight = sum{0, least, most, clamp(limit.Min), clamp(limit.Max), true}, append(n.tight, int32(j))
		s.unit[items+j], s.rank[items+j] = relax.Unit(limit.Use), quotaRank
		s.largest = max(s.largest, 2/s.unit[items+j])
		s.isWhole[items+j] = s.unit[items+j] == 1 && len(limit.Item) > 2 // a rule is whole once its two items are
	}
	for i := range items {
		s.starts[i+2] += s.starts[i+1]
	}
	s.terms = make([]term, s.starts[items+1])
	for j, limit := range p.Limits {
		for k, item := range limit.Item {
			s.terms[s.starts[item+1]] = term{int32(j), limit.Use[k]}
			s.starts[item+1]++
		}
	}
	s.termWork = 4 + int64(len(s.terms)/max(items, 1))
	return s, n
}

// restrict returns the system of what is open in a node, and its first node. It leaves the low end of
// each item in w.taken.
func (w *worker) restrict(n *node) (*system, *node) {
	var p relax.Program
	var source []int32
	var offset []int64
	index := slices.Repeat([]int32{-1}, w.items)
	for _, v := range n.columns {
		if w.taken[v.id] = v.low; v.low < v.high {
			index[v.id], source, offset = int32(len(source)), append(source, v.id), append(offset, v.low)
			p.Profit, p.Count = append(p.Profit, w.Profit[v.id]), append(p.Count, v.high-v.low)
		}
	}
	for j, s := range n.sums {
		if s.isKept() {
			continue
		}
		limit := relax.Limit{Min: relax.NoMin, Max: relax.NoMax}
		for k, item := range w.Limits[j].Item {
			if use := w.Limits[j].Use[k]; index[item] >= 0 && use != 0 {
				limit.Item, limit.Use = append(limit.Item, index[item]), append(limit.Use, use)
			}
		}
		if s.least < s.min {
			limit.Min = s.min - s.base
		}
		if s.max < s.most {
			limit.Max = s.max - s.base
		}
		p.Limits, source, offset = append(p.Limits, limit), append(source, int32(w.items+j)), append(offset, s.base)
	}
	given := len(p.Limits)
	p.Limits = append(p.Limits, relax.Every(slices.Repeat([]int64{1}, len(p.Profit)), relax.NoMin, relax.NoMax))
	for _, limit := range p.Limits[:given] {
		p.Limits = append(p.Limits, latticeSums(limit)...)
	}
	s, first := newSystem(p)
	for j := range s.widest {
		if j >= given || s.unit[s.items+j] != 1 { // within a tree, the tableau does as much for a capacity, and sooner
			s.widest[j] = 0
		}
	}
	for j, limit := range p.Limits[given:] {
		id := s.items + given + j
		s.unit[id], s.isWhole[id], s.rank[id] = 1, true, min(copiesRank+int8(min(j, 1)), latticeRank)
		step := Step{Rule: Sum, Uses: limit.Use}
		var base int64
		for k, item := range limit.Item {
			step.Items, base = append(step.Items, source[item]), base+limit.Use[k]*offset[item]
		}
		source, offset = append(source, int32(w.items+len(w.Limits)+j)), append(offset, base)
		w.note(n.proof, step)
	}
	s.source, s.offset = source, offset
	w.work += int64(len(w.terms)) + int64(len(s.terms))*4*columnWork
	return s, first
}

// layTableau gives the first node of a system its tableau, with the sums basic and each item at the
// end that its profit prefers. It reports whether rounding the sums closes the node.
func (w *worker) layTableau(n *node) (closed bool) {
	n.stride, n.value, n.cells = strideFor(len(n.sums)), make([]float64, len(n.sums)), make([]float64, strideFor(len(n.sums))*w.items)
	for j, s := range n.sums {
		n.rows = append(n.rows, variable{id: int32(w.items + j), low: s.min, high: s.max})
		if w.round(n, &n.rows[j]) {
			return true
		}
	}
	for i, profit := range w.Profit {
		for _, t := range w.termsOf(int32(i)) {
			n.column(i)[t.limit] = float64(t.use) * w.unit[w.items+int(t.limit)]
		}
		if n.loss[i] = -float64(profit) * w.profitUnit; profit > 0 {
			n.flip(i, float64(w.Count[i]))
		}
	}
	w.work, w.bytes = w.work+int64(len(n.cells)), 8*int64(len(n.cells))
	return false
}

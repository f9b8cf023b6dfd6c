package search

// Many moves of one size at once. The least loss of k of them is the sum of the k
// cheapest, which is convex in k. So, as in the paper, each residue of the table
// is convolved with it by SMAWK, at a cost that does not grow with their number.
// That wins over the vector kernel from some hundreds of moves on.

import (
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/kernel"
	"knapipe/stages/internal/smawk"
)

// A convolver is a frontier that can take a class of moves in one step.
type convolver interface {
	// convolve covers the x from lo to hi. It returns, for the cells from
	// some x on, how many of the moves each has taken.
	convolve(moves []move, lo, hi int64) (from int64, taken []int32)
}

// classAhead returns the next moves that have one x and rising losses, and that
// the gap pays for together.
func (s *sweep) classAhead() (class []move, total int64) {
	class = s.moves[s.next:]
	var loss int64
	for n, m := range class {
		if loss += m.loss; loss > s.gap || m.x != class[0].x || n > 0 && m.loss < class[n-1].loss {
			return class[:n], total
		}
		total += m.x
	}
	return class, total
}

// stepByClass takes a class of moves in one step, if that is cheaper.
func (s *sweep) stepByClass() bool {
	table, ok := s.frontier.(convolver)
	if ahead := s.next + s.tuning.smawkFrom - 1; !ok || ahead >= len(s.moves) || s.moves[ahead].x != s.moves[s.next].x {
		return false
	}
	class, total := s.classAhead()
	if len(class) < s.tuning.smawkFrom {
		return false
	}
	s.ahead = s.prospects[s.next+len(class)]
	from, to := s.frontier.span()
	lo, hi := s.span(0)
	lo, hi = max(lo, from+min(total, 0)), min(hi, to+max(total, 0))
	const bytesPerCell = 48
	if cells := max(hi, to) - min(lo, from); lo > hi || !s.hold("a table", exact.MulSat(cells+4*kernel.Block, bytesPerCell)) {
		return false
	}
	from, taken := table.convolve(class, lo, hi)
	s.record(footprint{first: s.next, from: from, taken: taken})
	s.next += len(class)
	s.lossless = s.lossless && class[len(class)-1].loss == 0
	s.work += int64(len(taken)) * smawkTicks
	s.search.cells += int64(len(taken))
	return true
}

func (t *table[T]) convolve(moves []move, lo, hi int64) (int64, []int32) {
	t.cover(lo, hi)
	cells := t.blocks(t.lo, t.hi)
	gains := make([]int64, len(moves)+1) // SMAWK maximises, so losses are negated
	for k, m := range moves {
		gains[k+1] = gains[k] - m.loss
	}
	taken, stride := make([]int32, len(cells)), int(moves[0].x)
	var convolver smawk.Convolver
	var column []int64
	for residue := range min(int(moves[0].size()), len(cells)) {
		start := residue
		if stride < 0 {
			start = len(cells) - 1 - residue
		}
		column = column[:0]
		for i := start; 0 <= i && i < len(cells); i += stride {
			column = append(column, -int64(cells[i]))
		}
		for k, shift := range convolver.Convolve(column, gains) {
			cells[start+k*stride], taken[start+k*stride] = T(-column[k]), shift
		}
	}
	return t.lo << blockShift, taken
}

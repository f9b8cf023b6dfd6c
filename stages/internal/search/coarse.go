package search

// Tables for huge profits. A table needs exact losses that fit in a cell, and the
// line's are wb times the profit that they stand for. Any prices are sound, though
// (see relaxation.go). So where the gap is too wide for a cell, drop low bits from
// both prices. That tilts the line a little, and flips the runs that it passes.

// coarsePlan returns a tabular plan under coarser prices, or nil if the line's
// own gap is narrow enough or no such plan exists.
func (s *search) coarsePlan(sample int) *plan {
	c, g := s.core, s.goal()
	excess := c.line.gap(g).Abs().BitLen() - s.tuning.gapBits
	if excess <= 0 {
		return nil
	}
	prices := relaxation{a: c.line.a >> (excess + 1), b: c.line.b >> (excess + 1)}
	if prices.a == 0 || prices.b == 0 || !prices.flip(c) || 2*c.line.openness(g) < prices.openness(g) {
		return nil
	}
	if p := newPlan(c, prices, g, sample); p.tabular {
		return p
	}
	return nil
}

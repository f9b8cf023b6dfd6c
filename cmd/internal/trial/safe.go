package trial

// What the gap alone proves. A promise that goes no further is true, however
// tight it is, so steering toward it would waste the trial. Only the steering
// asks, and never a verdict, so floats will do.

import (
	"cmp"
	"math"
	"slices"

	"knapipe/format"
)

// gap returns the most loss of a solution that beats the incumbent.
func (s *solutions) gap(incumbent format.Selection) float64 {
	if s.Break == s.Len() {
		return 0
	}
	g := s.totals(s.prefix())
	room, gain := float64(s.Capacity-g.weight), float64(incumbent.Profit+1-g.profit)
	return room*float64(s.Profit[s.Break]) - gain*float64(s.Weight[s.Break])
}

func (s *solutions) loss(item int) float64 {
	b := min(s.Break, s.Len()-1)
	return math.Abs(float64(s.Profit[item])*float64(s.Weight[b]) - float64(s.Profit[b])*float64(s.Weight[item]))
}

// safeDelta returns the most size that the gap buys in a part.
func (s *solutions) safeDelta(p *format.Partitioned, part format.Part, gap float64) (size float64) {
	sizes, budget := p.Sizes(p.Axis), gap
	price := func(run int64) float64 { return s.loss(int(p.Item[run])) / float64(sizes[run]) }
	for _, run := range slices.SortedFunc(slices.Values(part.Runs), func(a, b int64) int { return cmp.Compare(price(a), price(b)) }) {
		if s.loss(int(p.Item[run])) > gap {
			continue
		}
		all := float64(p.Count[run]) * float64(sizes[run])
		if all*price(run) > budget {
			return math.Floor(size + budget/price(run))
		}
		size, budget = size+all, budget-all*price(run)
	}
	return size
}

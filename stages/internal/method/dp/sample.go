package dp

import (
	"math"
	"slices"

	"knapipe/stages/core"
)

// A sampler picks some runs of a core: mostly those of least loss, which make good
// states, and some from all over, for pairing to complete them with.
type sampler struct {
	most    int    // it picks no more
	stride  int    // every such run is picked
	ceiling int64  // and those with at most this loss,
	quota   [2]int // while their side has room
}

// quantileRank losses lie below the estimate of the ceiling. That makes it right within about a third.
const quantileRank = 8

// newSampler returns a sampler for about so many moves, or for all if that is 0.
func newSampler(p *plan, moves int) sampler {
	runs := p.core.Runs
	if moves == 0 {
		return sampler{most: len(runs), stride: 1}
	}
	size := max(1, moves*len(runs)/p.core.Moves())
	s := sampler{stride: 2*len(runs)/size + 1, ceiling: math.MaxInt64, quota: [2]int{size, size}}
	s.most = len(runs)/s.stride + 2*size + 1
	// The ceiling is a quantile of a few losses, set to admit half of the sample.
	step := max(1, size/2/quantileRank)
	losses := make([]int64, 0, len(runs)/step+1)
	for i := step / 2; i < len(runs); i += step {
		losses = append(losses, p.scale.Loss(p.prices.Loss(runs[i].Size, runs[i].Value).Abs()))
	}
	slices.Sort(losses)
	if size/2/step < len(losses) {
		s.ceiling = losses[size/2/step]
	}
	return s
}

func (s *sampler) picks(position int, r core.Run, loss int64) bool {
	if quota := &s.quota[r.Side()]; loss <= s.ceiling && *quota > 0 {
		*quota--
		return true
	}
	return s.stride == 1 || position%s.stride == 0
}

package search

import (
	"math"
	"slices"
)

// A sampler picks about so many runs of a core: mostly those of least loss, which
// make good states, and some from all over, for pairing to complete them with.
type sampler struct {
	stride  int    // every such run is picked
	ceiling int64  // and those with at most this loss,
	quota   [2]int // while their side has room
}

func newSampler(p *plan, size int) sampler {
	if size == 0 {
		return sampler{stride: 1}
	}
	size = max(1, size*len(p.runs)/p.core.moves)
	s := sampler{stride: 2*len(p.runs)/size + 1, quota: [2]int{size, size}}
	// The ceiling is a quantile of a few losses.
	step := max(1, size/16)
	losses := make([]int64, 0, len(p.runs)/step+1)
	for i := step / 2; i < len(p.runs); i += step {
		losses = append(losses, p.scale.loss(p.prices.loss(p.runs[i]).Abs()))
	}
	slices.Sort(losses)
	if s.ceiling = math.MaxInt64; size/2/step < len(losses) {
		s.ceiling = losses[size/2/step]
	}
	return s
}

func (s *sampler) picks(position int, r run, loss int64) bool {
	if quota := &s.quota[r.x>>63&1]; loss <= s.ceiling && *quota > 0 {
		*quota--
		return true
	}
	return s.stride == 1 || position%s.stride == 0
}

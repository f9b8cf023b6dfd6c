package halves

// Forecasts. Floats guide here, and decide nothing about the optimum.

import (
	"math"

	"knapipe/stages/internal/portfolio/tuning"
)

// An outlook is what the rounds so far tell about those to come.
type outlook struct {
	roundWork int64   // of the last round
	rationed  bool    // whether it was
	bound     int64   // that the fills were to meet
	proof     float64 // the work of a proof with lists that hold every move
	fill      float64 // the work until an exact fill meets the bound, or 0 if none is in sight
	missed    float64 // how many such fills were to be expected so far
}

// spreadWork returns what a proof would cost if the halves held the walk's moves too.
// Two more moves double a join.
func (r *round) spreadWork() float64 {
	return r.joinWork() * math.Exp2(float64(min(len(r.walk.moves), 128))/2)
}

// favoursProof reports whether a round should run to its end.
func (o *outlook) favoursProof(r *round, sizes *tuning.Halves) bool {
	builds := sizes.FallingBuilds
	if len(r.walk.moves) == 0 && r.proofWork() > tuning.HalvesSteady*o.proof && o.proof > 0 {
		builds = sizes.SteadyBuilds
	}
	return !r.rationed && r.proofWork() <= builds*float64(r.buildWork)
}

// learn takes in a round that has ended without a proof.
func (o *outlook) learn(r *round, bound int64) {
	if !r.rationed && r.walk != nil {
		o.proof = r.spreadWork()
	}
	if !o.rationed { // after a rationed round, its word stands
		o.fill = 0
	}
	if bound != o.bound {
		o.missed = 0
	}
	o.roundWork, o.rationed, o.bound = r.work, r.rationed, bound
	if !r.aimed || r.joined.fills == 0 {
		return
	}
	o.missed += r.joined.fills
	if o.missed < tuning.HalvesMissedFills {
		// Each round costs twice the last, and expects eight times the fills.
		o.fill = 2 * float64(r.work) * max(1, math.Cbrt(1/r.joined.fills))
	}
}

// forecast returns about how much work is left, and whether that is unlikely to grow.
func (s *search) forecast() (work int64, steady bool) {
	r, left := s.round, s.outlook.proof
	if r != nil && r.proves {
		left, steady = max(r.proofWork()-float64(r.joined.work), float64(r.buildWork)), true
	}
	if fill := s.outlook.fill; fill > 0 && fill < left {
		left, steady = fill, false
	}
	return int64(min(left, math.MaxInt64/2)), steady
}

package dp

import (
	"context"
	"math"
	"testing"

	"knapipe/format"
	"knapipe/stages/internal/samples"
	"knapipe/stages/method"
	"knapipe/stages/piecetest"
)

type change func(*thresholds)

func lists(t *thresholds)  { t.breakEven = func(int64) int64 { return math.MaxInt32 } }
func eager(t *thresholds)  { t.eager = true }
func forget(t *thresholds) { t.tracebackShare = 1 << 22 }

// dense makes tables of all frontiers but the very wide ones.
func dense(t *thresholds) { t.breakEven = func(work int64) int64 { return work >> 12 * math.MaxInt8 } }

var (
	byLoss        = variant{key: lossKey}
	opened        = variant{key: lossKey, opens: true}
	bySize        = variant{key: sizeKey}
	byCardinality = variant{key: lossKey, branching: true}
)

func inForm(f form) func(*search) bool {
	return func(s *search) bool { return s.sweeps != nil && s.sweeps[0].form == f }
}

func isFlipped(s *search) bool    { return s.sweeps != nil && s.sweeps[0].flipped != nil }
func isRecovering(s *search) bool { return s.recovery != nil }

// Each path lowers some thresholds, so that small instances take it. reached tells that one has.
var paths = []struct {
	name    string
	variant variant
	changes []change
	reached func(*search) bool
}{
	{"default", byLoss, nil, inForm(asList)},
	{"opening", opened, nil, func(s *search) bool { return s.sweeps == nil && s.best.changes != nil }},
	{"short openings", opened, []change{func(t *thresholds) { t.openingStates = 3 }}, inForm(asList)},
	{"opening, short tracebacks", opened, []change{forget, func(t *thresholds) { t.openingStates = 3 }}, isRecovering},
	{"lists", bySize, []change{lists, eager}, inForm(asList)},
	{"bitsets", byLoss, []change{dense}, inForm(asBitset)},
	{"tables, trimmed at every step", bySize, []change{dense, eager}, inForm(asTable32)},
	{"wide tables", byLoss, []change{dense}, inForm(asTable64)},
	{"changing forms", bySize, []change{eager, func(t *thresholds) { t.breakEven = func(w int64) int64 { return w } }}, inForm(asTable32)},
	{"tables, short tracebacks", bySize, []change{dense, forget}, isRecovering},
	{"short tracebacks", byLoss, []change{forget}, isRecovering},
	{"cardinality", byCardinality, []change{eager}, isFlipped},
	{"cardinality, short tracebacks", byCardinality, []change{forget}, isRecovering},
	{"samples", byLoss, []change{func(t *thresholds) { t.leastSample = 2 }}, func(s *search) bool { return s.sample > 0 }},
}

// watched returns a method that notes whether any of its searches gets where it should.
func watched(v variant, t *thresholds, reached func(*search) bool, seen *bool) method.Method {
	return method.Method{Start: func() method.Search {
		s := newSearch(v, t)
		return func(ctx context.Context, turn method.Turn) method.Report {
			report := s.advance(ctx, turn)
			*seen = *seen || reached(s)
			return report
		}
	}}
}

func TestEveryPathAgainstTheOracle(t *testing.T) {
	correlated := samples.Instances(1000, samples.Correlated)
	for _, path := range paths {
		t.Run(path.name, func(t *testing.T) {
			low, seen := tunedThresholds, false
			for _, change := range path.changes {
				change(&low)
			}
			err := piecetest.Method(watched(path.variant, &low, path.reached, &seen), correlated...)
			if err != nil || !seen && !testing.Short() {
				t.Errorf("reached: %t; %v", seen, err)
			}
		})
	}
}

func TestEveryOrderOnTiesAndHugeNumbers(t *testing.T) {
	for _, m := range []method.Method{ByLoss(), BySize(), ByCardinality()} {
		for _, instances := range [][]*format.Instance{nil, samples.Instances(3000, samples.Huge)} {
			if err := piecetest.Method(m, instances...); err != nil {
				t.Error(err)
			}
		}
	}
}

package counts_test

import (
	"math/rand/v2"
	"testing"

	"knapipe/format"
	"knapipe/stages/internal/method/counts"
	"knapipe/stages/internal/samples"
	"knapipe/stages/piecetest"
)

func fewRows(r *rand.Rand) *format.Instance {
	in, noise := new(format.Instance), []int64{1, 5, 60}[r.IntN(3)]
	for range 1 + r.IntN(4) {
		weight, count := 1+r.Int64N(60), 1+r.Int64N(12)
		in.Profit, in.Weight, in.Count = append(in.Profit, weight+r.Int64N(noise)), append(in.Weight, weight), append(in.Count, count)
		in.Capacity += r.Int64N(weight * count)
	}
	return in
}

func TestAgainstTheOracle(t *testing.T) {
	for _, draw := range []func(*rand.Rand) *format.Instance{fewRows, samples.Huge} {
		if err := piecetest.Method(counts.Method(), samples.Instances(2000, draw)...); err != nil {
			t.Error(err)
		}
	}
}

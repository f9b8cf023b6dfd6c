package smawk

import (
	"slices"
	"testing"

	"knapipe/stages/internal/oracle"

	"pgregory.net/rapid"
)

func TestAgainstTheNaiveConvolution(t *testing.T) {
	var convolver Convolver // shared, so that stale buffers would show
	oracle.Check(t, 5000, func(t *rapid.T) {
		x := rapid.SliceOfN(rapid.OneOf(rapid.Int64Range(-20, 20), rapid.Just[int64](NegInf)), rapid.IntRange(0, 50).Draw(t, "n"), 70).Draw(t, "x")
		y := []int64{0}
		for _, slope := range slices.Backward(slices.Sorted(slices.Values(rapid.SliceOfN(rapid.Int64Range(-9, 9), 0, 40).Draw(t, "slopes")))) {
			y = append(y, y[len(y)-1]+slope)
		}
		want := slices.Repeat([]int64{NegInf}, len(x))
		for i := range x {
			for k := 0; k < len(y) && k <= i; k++ {
				if x[i-k] != NegInf {
					want[i] = max(want[i], x[i-k]+y[k])
				}
			}
		}
		got := slices.Clone(x)
		shifts := convolver.Convolve(got, y)
		if !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
		for i, k := range shifts {
			if got[i] != NegInf && x[i-int(k)]+y[k] != got[i] {
				t.Fatalf("the shift %d does not give entry %d", k, i)
			}
		}
	})
}

func TestASumBelowTheRangeIsNegInf(t *testing.T) {
	x := []int64{NegInf + 5, NegInf}
	if new(Convolver).Convolve(x, []int64{0, -9}); x[0] != NegInf+5 || x[1] != NegInf {
		t.Fatalf("got %v", x)
	}
}

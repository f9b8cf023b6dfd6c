package partition

import (
	"reflect"
	"testing"

	"knapipe/stages/internal/samples"

	"pgregory.net/rapid"
)

// The incumbent's profit includes the fixed copies, and the gain to beat does not.
func TestFixedProfitChangesNoBound(t *testing.T) {
	samples.Check(t, 300, func(rt *rapid.T) {
		r := drawReduced(rt)
		want, err := Run(t.Context(), r, Options{})
		if err != nil {
			rt.Fatal(err)
		}
		r.Fixed.Profit, r.Incumbent.Profit = 100, r.Incumbent.Profit+100
		got, err := Run(t.Context(), r, Options{})
		if err != nil || !reflect.DeepEqual(got.Parts, want.Parts) {
			rt.Fatalf("got %+v, %v; want %+v", got, err, want)
		}
	})
}

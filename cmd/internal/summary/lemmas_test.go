package summary

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"

	"knapipe/cmd/internal/generate"
	"knapipe/cmd/internal/view"
	"knapipe/format"
	"knapipe/stages/partition"
	"knapipe/stages/reduce"
	"knapipe/stages/sort"
)

// The record states neither m nor J. But the stage has made its Δ of the one, and half a side of the other into I.
func TestLemmasAgreeWithThePublishedDelta(t *testing.T) {
	for _, name := range []string{"weak-n300-r30-u100-s1", "uncorr-n200-r20-u3-s2", "strong-n50-r40-u1-s3"} {
		_, sorted, err := sort.Run(t.Context(), must(generate.Make(name)), sort.Options{Axis: format.WeightAxis})
		if err != nil {
			t.Fatal(err)
		}
		r := must(view.Of(nil, must(partition.Run(t.Context(), must(reduce.Run(t.Context(), sorted, reduce.Options{Paper: true})), partition.Options{Paper: true}))))
		log, wmax := int64(big.NewInt(view.Add(r.Count...)-1).BitLen()+1), slices.Max(r.Weight)
		rows := Lemmas(r, nil, math.MaxInt).Rows[1:]
		for k, part := range r.Parts {
			cell := func(column int) int64 {
				return must(strconv.ParseInt(strings.ReplaceAll(rows[k][column], ",", ""), 10, 64))
			}
			m, j, i := cell(2), cell(3), cell(4)
			if want := (36_000_000*log*log*log*m*wmax*wmax + i - 1) / i; part.Up != want || 4*i < j || 2*i > j+1 {
				t.Errorf("%s: the row %v gives a Δ of %d, but the part has %d", name, rows[k], want, part.Up)
			}
		}
	}
}

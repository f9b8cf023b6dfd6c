package maxplus_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"knapipe/stages/maxplus"
	"knapipe/stages/piecetest"
)

var convolutions = map[string]maxplus.Convolution{"SMAWK": maxplus.SMAWK, "Default": maxplus.Default}

func TestAgainstTheDefinition(t *testing.T) {
	for name, convolve := range convolutions {
		if err := piecetest.Convolution(convolve); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// The cases of piecetest fit in one tile. In one of these tiles an entry is too large for passes.
func TestTilesAgreeWithSMAWK(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, stride := range []int{1, 170, 330, 1000, 140_000, 400_000} {
		got := make([]int64, 300_003)
		for i := range got {
			got[i] = []int64{maxplus.NegInf, random.Int64N(1000)}[random.IntN(2)]
		}
		got[50_000] = int64(stride/170%2) << 61
		want, concave := slices.Clone(got), []int64{0, 300, 600, 900, 950, 900}
		maxplus.Default(got, concave, stride)
		maxplus.SMAWK(want, concave, stride)
		if !slices.Equal(got, want) {
			t.Errorf("they differ at stride %d", stride)
		}
	}
}

func TestASumBelowTheRangeIsUnreachable(t *testing.T) {
	for name, convolve := range convolutions {
		table := []int64{-3 << 61, maxplus.NegInf, maxplus.NegInf}
		convolve(table, []int64{0, -1 << 60, -1 << 62}, 1)
		if want := []int64{-3 << 61, -7 << 60, maxplus.NegInf}; !slices.Equal(table, want) {
			t.Errorf("%s: got %v, want %v", name, table, want)
		}
	}
}

// Two copies of weight 2, worth 5 and 3, join a table of one copy of weight 1 and one of weight 2.
func ExampleSMAWK() {
	const none = maxplus.NegInf
	table := []int64{0, 1, 4, 5, none, none, none, none}
	maxplus.SMAWK(table, []int64{0, 5, 8}, 2)
	fmt.Println(table)
	// Output: [0 1 5 6 9 10 12 13]
}

func BenchmarkConvolution(b *testing.B) {
	const cells, stride = 1 << 20, 1000
	random, start := rand.New(rand.NewPCG(1, 1)), make([]int64, cells)
	for i := range start {
		start[i] = 1000*int64(i) - int64(i)*int64(i)/cells + random.Int64N(1000)
	}
	for _, copies := range []int64{1, 10, 1000} {
		concave := make([]int64, copies+1)
		for k := range copies + 1 {
			concave[k] = k * (1000*stride - k)
		}
		for name, convolve := range convolutions {
			b.Run(fmt.Sprint(name, "/", copies), func(b *testing.B) {
				table := slices.Clone(start)
				for b.Loop() {
					copy(table, start)
					convolve(table, concave, stride)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*cells), "ns/cell")
			})
		}
	}
}

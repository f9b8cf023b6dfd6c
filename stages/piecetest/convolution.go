package piecetest

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"knapipe/stages/maxplus"
)

// Convolution tests convolve against the definition, on tables with holes, sequences with ties,
// and numbers of up to 62 bits.
func Convolution(convolve maxplus.Convolution) error {
	random := rand.New(rand.NewPCG(1, 1))
	for range cases {
		most := int64(1) << []int{2, 6, 40, 62}[random.IntN(4)]
		table, concave, stride := drawTable(random, most), drawConcave(random, most), 1+random.IntN(1<<random.IntN(7))
		got := slices.Clone(table)
		convolve(got, slices.Clone(concave), stride)
		for i := range table {
			want := int64(maxplus.NegInf)
			for k := 0; k < len(concave) && k*stride <= i; k++ {
				if entry := table[i-k*stride]; entry != maxplus.NegInf {
					want = max(want, entry+concave[k])
				}
			}
			if got[i] != want {
				return fmt.Errorf("convolution: entry %d is %d, not %d\ntable %v, concave %v, stride %d", i, got[i], want, table, concave, stride)
			}
		}
	}
	return nil
}

// drawTable returns entries of a magnitude below most, with none, some or many holes.
func drawTable(random *rand.Rand, most int64) []int64 {
	table, holes := make([]int64, 1+random.IntN(1<<random.IntN(9))), random.IntN(4)
	for i := range table {
		table[i] = random.Int64N(most) - random.Int64N(most)
		if random.IntN(4) < holes {
			table[i] = maxplus.NegInf
		}
	}
	return table
}

// drawConcave returns a sequence whose differences never rise.
func drawConcave(random *rand.Rand, most int64) []int64 {
	steps := make([]int64, random.IntN(1<<random.IntN(9)))
	most = max(most/int64(len(steps)+1), 3)
	for i := range steps {
		steps[i] = random.Int64N(most) - random.Int64N(most)
	}
	slices.Sort(steps)
	concave := []int64{0}
	for _, step := range slices.Backward(steps) {
		concave = append(concave, concave[len(concave)-1]+step)
	}
	return concave
}

package paper_test

import (
	"testing"

	"knapipe/stages/internal/method/paper"
	"knapipe/stages/maxplus"
	"knapipe/stages/piecetest"
)

// These cores have one part. The tests of package stages give it those of each strategy.
func TestAgainstTheOracle(t *testing.T) {
	for _, convolution := range []maxplus.Convolution{nil, maxplus.SMAWK} {
		if err := piecetest.Method(paper.Method(convolution)); err != nil {
			t.Error(err)
		}
	}
}

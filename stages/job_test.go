package stages

import (
	"testing"

	"knapipe/format"
)

func TestASecondSearchKeepsWhatTheFirstFound(t *testing.T) {
	first := &format.Solved{Status: format.Feasible, Solution: format.Selection{Profit: 7}, Bound: 12}
	if got := better(first, &format.Solved{Status: format.Feasible, Solution: format.Selection{Profit: 5}, Bound: 9}); got.Solution.Profit != 7 || got.Bound != 9 {
		t.Errorf("got %+v", got)
	}
	proof := &format.Solved{Status: format.Optimal}
	if got := better(proof, first); got != proof {
		t.Errorf("got %+v", got)
	}
}

package core_test

import (
	"testing"

	"knapipe/format"
	"knapipe/stages/core"
)

// Numbers of 31 bits can make a gap of 62, which is scaled. The second item alone uses all of it.
func TestSmallLossesAreScaledWithTheirGap(t *testing.T) {
	const top = 1<<31 - 1
	items := format.Items{Profit: []int64{top, 1}, Weight: []int64{top - 1, top - 2}, Count: []int64{1, 1}}
	c := core.New(nil, items, 0, top-2, format.WeightAxis)
	gap := c.Gap(c.Target(0))
	if loss := gap.Loss(c.Runs[1]); loss > gap.Limit || loss < gap.Limit-1 {
		t.Fatalf("a loss of %d in a gap of %d", loss, gap.Limit)
	}
}

func TestIdenticalItemsStayApartIfTheirTotalWouldOverflow(t *testing.T) {
	const weight = 1 << 40
	items := format.Items{Profit: []int64{3, 3, 1}, Weight: []int64{weight, weight, weight + 1}, Count: []int64{1 << 22, 1 << 22, 1}}
	if c := core.New(nil, items, 0, 1, format.WeightAxis); len(c.Runs) != 3 {
		t.Fatalf("got %v", c.Runs)
	}
}

package few

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"knapipe/format"
	"knapipe/stages/core"
	"knapipe/stages/internal/samples"
	"knapipe/stages/method"
	"knapipe/stages/piecetest"
)

// drawn returns instances in which up to eight copies fit. Their weights end in a few ways, and may be lifted.
func drawn(count int) (batch []*format.Instance) {
	r := rand.New(rand.NewPCG(1, 2))
	for range count {
		in, divisor, lift, noise := new(format.Instance), 1+r.Int64N(12), 300*r.Int64N(2), 1+r.Int64N(2)*r.Int64N(20)
		endings := []int64{r.Int64N(divisor), r.Int64N(divisor)}
		for range 4 + r.IntN(12) {
			weight := lift + divisor*(3+r.Int64N(12)) + endings[r.IntN(5)/4]
			in.Profit, in.Weight = append(in.Profit, weight+r.Int64N(noise)), append(in.Weight, weight)
			in.Count = append(in.Count, 1+r.Int64N(4)/3*r.Int64N(4))
		}
		for range 1 + r.IntN(8) {
			in.Capacity += in.Weight[r.IntN(in.Len())] + r.Int64N(3)
		}
		batch = append(batch, in)
	}
	return batch
}

// Without credit, small instances end before any table is made. With little, the tables cover part of the line.
func TestAgainstTheOracle(t *testing.T) {
	for _, credit := range []int64{0, 200, 1 << 30} {
		if err := piecetest.Method(withCredit(credit), samples.Instances(300, samples.Huge)...); err != nil {
			t.Errorf("credit %d: %v", credit, err)
		}
		if err := piecetest.Method(withCredit(credit), drawn(1000)...); err != nil {
			t.Errorf("credit %d: %v", credit, err)
		}
	}
}

// fill returns the room that the method proves to be left by the best k of the amounts, or −1 if so much work is too little.
func fill(t *testing.T, amounts []int64, k, capacity, work int64) int64 {
	t.Helper()
	items := format.Items{Count: slices.Repeat([]int64{1}, len(amounts))}
	for _, amount := range amounts {
		items.Weight = append(items.Weight, amount+capacity)
	}
	items.Profit = items.Weight
	room := (k + 1) * capacity
	c := core.New(nil, items, 0, room, format.WeightAxis)
	report := Method().Start()(t.Context(), method.Turn{Core: c, Bound: math.MaxInt64, Allowance: work, Memory: 1 << 30, Alone: true})
	gain, _, err := c.Check(report.Changes)
	if err != nil {
		t.Fatal(err)
	}
	if !report.Done {
		return -1
	}
	return room - gain
}

// There are 4·10¹⁰ selections, and half a million pairs.
func TestFourOfAThousandTakeAPassOverThePairs(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	amounts := make([]int64, 1000)
	for i := range amounts {
		amounts[i] = 1 + r.Int64N(1e14)
	}
	if left := fill(t, amounts, 4, amounts[0]+amounts[1]+amounts[2]+amounts[3]+1, 1e8); left != 1 {
		t.Errorf("%d is left, not 1", left)
	}
}

// Ten prices that end in 99 or 95 end in 50 to 90 together.
func TestEndingsProveTheWaste(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	prices := make([]int64, 300)
	for i := range prices {
		prices[i] = 100*r.Int64N(10_000) + 99 - 4*r.Int64N(2)
	}
	if left := fill(t, prices, 10, 5_000_000, 1e7); left != 10 {
		t.Errorf("%d is left, not 10", left)
	}
}

package sort

import (
	"math/rand/v2"
	"testing"

	"knapipe/format"
)

// All weights but one are multiples of 12, and that one lies at the break. Its tie with another row
// may force the lift modulo 3, but their difference is odd.
func TestLiftKeepsAlmostDivisors(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		const price = 1 << 20
		instance := &format.Instance{Capacity: 6, Chosen: &format.Range{Min: 100, Max: 100},
			Items: format.Items{Profit: []int64{price * 901}, Weight: []int64{901}}}
		for i := range int64(200) {
			weight := 12 * (40 + r.Int64N(40))
			instance.Profit = append(instance.Profit, price*weight+(1-i%2*2)*(1+r.Int64N(1000)))
			instance.Weight = append(instance.Weight, weight)
			instance.Capacity += weight * (1 - i%2)
		}
		origin, _, err := Run(t.Context(), instance, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if origin.Lift.Weight%4 != 0 {
			t.Errorf("the lift %+v hides the divisor", *origin.Lift)
		}
	}
}

package sort

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"knapipe/format"
)

var goals = []format.Goal{format.AtMost, format.Exact, format.AtLeast}

func checkOptimum(t *testing.T, instance *format.Instance, want int64, feasible bool) {
	t.Helper()
	answer, err := solve(t, newSorter(1, tuned), instance)
	if err != nil || (answer.Status == format.Optimal) != feasible || answer.Profit != want {
		t.Fatalf("%+v: got %+v, %v; want profit %d, feasible %t", instance, answer, err, want, feasible)
	}
}

func TestEveryTinyInstance(t *testing.T) {
	var rows []entry
	for i := range int64(5 * 5 * 2) {
		rows = append(rows, entry{i%5 - 2, i/5%5 - 2, i/25 + 1})
	}
	for i, a := range rows {
		for _, b := range rows[i:] {
			for capacity := int64(-4); capacity <= 4; capacity++ {
				for _, goal := range goals {
					instance := newInstance(goal, capacity, a, b)
					want, feasible := bruteForce(instance, 2)
					checkOptimum(t, instance, want, feasible)
				}
			}
		}
	}
}

// randomInstance draws numbers of both signs, up to the given magnitude.
func randomInstance(random *rand.Rand, rows int, magnitude int64, counts ...int64) *format.Instance {
	number := func(most int64) int64 { return random.Int64N(2*most+1) - most }
	instance, divisor := newInstance(goals[random.IntN(3)], number(3*magnitude)), 1+random.Int64N(4)/3
	for range random.IntN(rows + 1) {
		instance.Profit = append(instance.Profit, number(2*magnitude))
		instance.Weight = append(instance.Weight, divisor*number(magnitude/divisor))
		if counts != nil {
			instance.Count = append(instance.Count, counts[random.IntN(len(counts))])
		}
	}
	return instance
}

func TestSignsAndGoals(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 6000 {
		instance := randomInstance(random, 8, 2+random.Int64N(12), [][]int64{nil, {0, 1, 2, 3}, {1, 20}}[i%3]...)
		want, feasible := bruteForce(instance, 20)
		checkOptimum(t, instance, want, feasible)
	}
}

// Brute force stands in for unlimited counts with two caps that no optimum of
// these sizes needs. If the larger cap is better, the profit is endless.
func TestUnlimitedCounts(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	endless := 0
	for range 2000 {
		instance := randomInstance(random, 4, 4, format.Unlimited, format.Unlimited, 1, 3)
		want, feasible := bruteForce(instance, 55)
		more, _ := bruteForce(instance, 60)
		_, err := solve(t, newSorter(1, tuned), instance)
		switch {
		case more != want:
			if endless++; !errors.Is(err, format.ErrEndless) {
				t.Fatalf("%+v: got %v, want an endless profit", instance, err)
			}
		case !feasible && instance.Goal == format.Exact && errors.Is(err, format.ErrEndless):
			// There is no optimum either way, and telling which is itself a knapsack problem.
		default:
			checkOptimum(t, instance, want, feasible)
			// A count that is more than an optimum needs is as good as unlimited.
			for i, count := range instance.Count {
				if count == format.Unlimited && feasible {
					instance.Count[i] = 1e18
				}
			}
			checkOptimum(t, instance, want, feasible)
		}
	}
	if endless < 100 {
		t.Errorf("only %d instances were endless", endless)
	}
}

// Whatever the numbers, the stage either refuses them or is right: scaling the
// profits scales the optimum, and scaling the weights and capacity changes nothing.
func TestScalingToTheLimit(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	outcomes := map[bool]int{}
	for range 6000 {
		instance := randomInstance(random, 5, 4, 1, 2, 5)
		want, feasible := bruteForce(instance, 5)
		profitScale, weightScale := math.MaxInt64/8>>random.IntN(9), math.MaxInt64/12>>random.IntN(4)
		instance.Capacity *= int64(weightScale)
		for i := range instance.Weight {
			instance.Profit[i] *= int64(profitScale)
			instance.Weight[i] *= int64(weightScale)
		}
		answer, err := solve(t, newSorter(1, tuned), instance)
		outcomes[err == nil]++
		if errors.Is(err, format.ErrTooLarge) && strings.Contains(err.Error(), "63 bits") {
			continue
		}
		if err == nil && answer.Status == format.Unknown && instance.Goal == format.Exact { // relaxed, so only a bound
			if feasible && product(want, int64(profitScale)).Cmp(product(answer.Bound, 1)) > 0 {
				t.Fatalf("%+v: the bound %d is below %d times %d", instance, answer.Bound, want, profitScale)
			}
			continue
		}
		if err != nil || (answer.Status == format.Optimal) != feasible || product(want, int64(profitScale)).Cmp(product(answer.Profit, 1)) != 0 {
			t.Fatalf("%+v: got %+v, %v; want %d times %d", instance, answer, err, want, profitScale)
		}
	}
	if outcomes[true] < 3000 || outcomes[false] < 300 {
		t.Errorf("%d instances were solved and %d refused", outcomes[true], outcomes[false])
	}
}

func TestLargeNumbersThatFit(t *testing.T) {
	const most, unlimited = math.MaxInt64, format.Unlimited
	for name, c := range map[string]struct {
		instance *format.Instance
		want     int64
	}{
		"largest of all":         {newInstance("", most, entry{most, most, most}), most},
		"merged counts saturate": {newInstance("", 10, entry{3, 2, most}, entry{3, 2, most}, entry{3, 2, most}), 15},
		"merged counts clamp":    {newInstance("", 11, entry{3, 2, 4}, entry{1, 1, 1}, entry{3, 2, 4}), 16},
		"capacity is no limit":   {newInstance("", most, entry{1, -5, 1}, entry{2, 3, 1}), 3},
		"cover with huge counts": {newInstance(format.AtLeast, 100, entry{7, 30, 1e18}, entry{3, 11, 1e18}), 24},
		"both signs, no gain":    {newInstance("", 5, entry{10, 10, 1e18}, entry{-11, -10, 1e18}, entry{1, 4, 1}), 1},
		"trade at equal rates":   {newInstance(format.Exact, 1, entry{5, 5, unlimited}, entry{-7, -7, unlimited}), 1},
		"exact subset sum":       {newInstance(format.Exact, 3e18+1, entry{1e18, 1e18, 2}, entry{2e18 + 1, 2e18 + 1, 1}), 3e18 + 1},
		"weightless":             {newInstance("", 0, entry{most, 0, 1}, entry{0, 0, unlimited}), most},
	} {
		t.Run(name, func(t *testing.T) { checkOptimum(t, c.instance, c.want, true) })
	}
}

func TestCoverWithUnlimitedCounts(t *testing.T) {
	const unlimited = format.Unlimited
	// The first needs only the limit by demand, and the second that by exchange too.
	checkOptimum(t, newInstance(format.AtLeast, 7, entry{5, 3, unlimited}, entry{2, 1, unlimited}), 12, true)
	checkOptimum(t, newInstance(format.AtLeast, 7e4, entry{1e15, 3, unlimited}, entry{2, 1, unlimited}), 14e4, true)
}

// Each row alone could cover the capacity, so all together would pass 63 bits.
func TestCoverKeepsFewCopiesOfDearRows(t *testing.T) {
	var rows []entry
	for i := range int64(100) {
		rows = append(rows, entry{200 + 3*i, 100 + i, format.Unlimited})
	}
	_, sorted, err := Run(t.Context(), newInstance(format.AtLeast, 1e18, rows...), Options{})
	if err != nil || sorted.Capacity > 100*200*200 {
		t.Fatalf("got %+v, %v", sorted, err)
	}
}

func TestBonusIsSmall(t *testing.T) {
	for name, c := range map[string]struct {
		instance *format.Instance
		want     int64
	}{
		"range":  {newInstance(format.Exact, 1000, entry{5, 999, 1}, entry{7, 1, 1}), 13},
		"copies": {newInstance(format.Exact, 1e9, entry{5, 9, 1e9}, entry{7, 1, 1e9}), 17*7 + 1},
		"ratios": {newInstance(format.Exact, 1e9, entry{9, 9, 1e9}, entry{7, 7, 1e9}), 0},
	} {
		if origin, _, err := Run(t.Context(), c.instance, Options{}); err != nil || origin.Bonus != c.want {
			t.Errorf("%s: got %+v, %v; want the bonus %d", name, origin, err, c.want)
		}
	}
}

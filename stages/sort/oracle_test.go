package sort

import (
	"cmp"
	"context"
	"math/big"
	"reflect"
	"slices"

	"pgregory.net/rapid"

	"knapipe/format"
)

// eager sends a few rows down the paths that the tuned thresholds keep for millions.
func eager(t *rapid.T) sorter {
	between := func(least, most int, name string) int { return rapid.IntRange(least, most).Draw(t, name) }
	return newSorter(between(1, 4, "threads"), tuning{
		shareRows:    between(1, 8, "shareRows"),
		condenseRows: between(1, 60, "condenseRows"),
		repeats:      between(1, 3, "repeats"),
		distinct:     between(1, 40, "distinct"),
		directRows:   between(0, 40, "directRows"),
		bucketRows:   between(1, 30, "bucketRows"),
		insertRows:   between(1, 5, "insertRows"),
	})
}

func newInstance(goal format.Goal, capacity int64, rows ...entry) *format.Instance {
	instance := &format.Instance{Goal: goal, Capacity: capacity}
	for _, r := range rows {
		instance.Profit = append(instance.Profit, r.profit)
		instance.Weight = append(instance.Weight, r.weight)
		instance.Count = append(instance.Count, r.count)
	}
	return instance
}

func cloneInstance(instance *format.Instance) *format.Instance {
	c := *instance
	c.Profit, c.Weight, c.Count = slices.Clone(c.Profit), slices.Clone(c.Weight), slices.Clone(c.Count)
	return &c
}

// bruteForce solves an instance as it is stated, with at most so many copies
// of a row. It keeps the best profit for every total weight.
func bruteForce(instance *format.Instance, mostCopies int64) (best int64, feasible bool) {
	better := func(a, b int64) bool { return a > b != (instance.Goal == format.AtLeast) }
	profits := map[int64]int64{0: 0}
	for i, weight := range instance.Weight {
		copies := int64(1)
		if instance.Count != nil {
			if copies = instance.Count[i]; copies < 0 || copies > mostCopies {
				copies = mostCopies
			}
		}
		next := map[int64]int64{}
		for total, profit := range profits {
			for k := range copies + 1 {
				if old, ok := next[total+k*weight]; !ok || better(profit+k*instance.Profit[i], old) {
					next[total+k*weight] = profit + k*instance.Profit[i]
				}
			}
		}
		profits = next
	}
	for total, profit := range profits {
		if meetsGoal(instance, big.NewInt(total)) && (!feasible || better(profit, best)) {
			best, feasible = profit, true
		}
	}
	return best, feasible
}

func meetsGoal(instance *format.Instance, weight *big.Int) bool {
	order := weight.Cmp(big.NewInt(instance.Capacity))
	switch instance.Goal {
	case format.Exact:
		return order == 0
	case format.AtLeast:
		return order >= 0
	default:
		return order <= 0
	}
}

// solveSorted solves a record by a list of undominated selections. Of several
// optima it returns the lightest, which is the one that shows a bonus too small.
func solveSorted(sorted *format.Sorted) *format.Solved {
	type state struct {
		profit, weight int64
		counts         []int64
	}
	states := []state{{counts: make([]int64, sorted.Len())}}
	for i, weight := range sorted.Weight {
		for left, batch := sorted.Count[i], int64(1); left > 0; left, batch = left-batch, 2*batch {
			batch = min(batch, left)
			for _, s := range states {
				if batch*weight <= sorted.Capacity-s.weight {
					counts := slices.Clone(s.counts)
					counts[i] += batch
					states = append(states, state{s.profit + batch*sorted.Profit[i], s.weight + batch*weight, counts})
				}
			}
			slices.SortFunc(states, func(a, b state) int {
				return cmp.Or(cmp.Compare(a.weight, b.weight), cmp.Compare(b.profit, a.profit))
			})
			best := int64(-1)
			states = slices.DeleteFunc(states, func(s state) bool {
				dominated := s.profit <= best
				best = max(best, s.profit)
				return dominated
			})
		}
	}
	best := states[len(states)-1]
	solution := format.Selection{Prefix: sorted.Break, Profit: best.profit, Weight: best.weight}
	for i, count := range best.counts {
		if i < sorted.Break && count != sorted.Count[i] || i >= sorted.Break && count != 0 {
			solution.Item, solution.Count = append(solution.Item, int64(i)), append(solution.Count, count)
		}
	}
	return &format.Solved{Status: format.Optimal, Solution: solution, Bound: best.profit}
}

// solve runs the stage, checks its record, solves that, and checks the answer's
// selection against the instance.
func solve(t rapid.TB, s sorter, instance *format.Instance) (*format.Answer, error) {
	t.Helper()
	before := cloneInstance(instance)
	origin, sorted, err := s.run(context.Background(), instance, "")
	if !reflect.DeepEqual(instance, before) {
		t.Fatalf("the instance changed to %+v", instance)
	}
	if err != nil {
		return nil, err
	}
	if err := sorted.Validate(); err != nil {
		t.Fatalf("%+v: %v", sorted, err)
	}
	answer, err := origin.Answer(solveSorted(sorted))
	if err != nil {
		t.Fatalf("%+v, %+v: %v", origin, sorted, err)
	}
	if answer.Status == format.Optimal {
		checkSelection(t, instance, answer)
	}
	return answer, nil
}

func checkSelection(t rapid.TB, instance *format.Instance, answer *format.Answer) {
	t.Helper()
	profit, weight := new(big.Int), new(big.Int)
	for i, count := range answer.Count {
		if count < 0 || count > countAt(instance.Count, i) {
			t.Fatalf("%+v takes %d copies of row %d", answer, count, i)
		}
		profit.Add(profit, product(instance.Profit[i], count))
		weight.Add(weight, product(instance.Weight[i], count))
	}
	if profit.Cmp(big.NewInt(answer.Profit)) != 0 || weight.Cmp(big.NewInt(answer.Weight)) != 0 ||
		!meetsGoal(instance, weight) || answer.Bound != answer.Profit {
		t.Fatalf("%+v has profit %v and weight %v", answer, profit, weight)
	}
}

func product(a, b int64) *big.Int { return new(big.Int).Mul(big.NewInt(a), big.NewInt(b)) }

package stages_test

import (
	"context"
	"fmt"
	"math/big"
	"testing"

	"knapipe/format"
	"knapipe/stages"
)

// mixes returns all eight mixes of published and tuned stages, on both axes.
func mixes() []stages.Options {
	all := make([]stages.Options, 16)
	for i := range all {
		all[i].Reduce.Paper, all[i].Partition.Paper, all[i].Combine.Paper = i&1 != 0, i&2 != 0, i&4 != 0
		all[i].Sort.Axis = []format.Axis{format.WeightAxis, format.ProfitAxis}[i/8]
	}
	return all
}

func newInstance(capacity int64, rows ...[3]int64) *format.Instance {
	instance := &format.Instance{Capacity: capacity}
	for _, row := range rows {
		instance.Profit = append(instance.Profit, row[0])
		instance.Weight = append(instance.Weight, row[1])
		instance.Count = append(instance.Count, row[2])
	}
	return instance
}

// bellman returns the optimum of positive items within the capacity, one copy at a time.
func bellman(instance *format.Instance) int64 {
	best := make([]int64, instance.Capacity+1)
	for i, weight := range instance.Weight {
		for range min(instance.Count[i], instance.Capacity/weight) {
			for room := instance.Capacity; room >= weight; room-- {
				best[room] = max(best[room], best[room-weight]+instance.Profit[i])
			}
		}
	}
	return best[instance.Capacity]
}

// bruteForce tries every selection. The totals fit in 63 bits.
func bruteForce(instance *format.Instance) (best int64, feasible bool) {
	var try func(row int, profit, weight int64)
	try = func(row int, profit, weight int64) {
		if row < instance.Len() {
			for copies := range instance.Count[row] + 1 {
				try(row+1, profit+copies*instance.Profit[row], weight+copies*instance.Weight[row])
			}
		} else if meetsGoal(instance, weight) && (!feasible || profit > best != (instance.Goal == format.AtLeast)) {
			best, feasible = profit, true
		}
	}
	try(0, 0, 0)
	return best, feasible
}

func meetsGoal(instance *format.Instance, weight int64) bool {
	switch instance.Goal {
	case format.Exact:
		return weight == instance.Capacity
	case format.AtLeast:
		return weight >= instance.Capacity
	default:
		return weight <= instance.Capacity
	}
}

// checkSelection checks that the answer's counts are allowed, give its totals and meet the goal.
func checkSelection(instance *format.Instance, answer *format.Answer) error {
	profit, weight := big.NewInt(answer.Profit), big.NewInt(answer.Weight)
	for i, count := range answer.Count {
		if count < 0 || count > instance.Count[i] {
			return fmt.Errorf("it takes %d copies of row %d", count, i)
		}
		profit.Sub(profit, new(big.Int).Mul(big.NewInt(count), big.NewInt(instance.Profit[i])))
		weight.Sub(weight, new(big.Int).Mul(big.NewInt(count), big.NewInt(instance.Weight[i])))
	}
	if profit.Sign() != 0 || weight.Sign() != 0 || !meetsGoal(instance, answer.Weight) {
		return fmt.Errorf("its totals are off by %v and %v, or miss the goal", profit, weight)
	}
	return nil
}

// checkOptimum solves the instance with each of the options.
func checkOptimum(t *testing.T, instance *format.Instance, want int64, feasible bool, options []stages.Options) {
	t.Helper()
	for _, option := range options {
		answer, err := stages.Solve(context.Background(), instance, option)
		switch {
		case err != nil, !feasible && answer.Status == format.Infeasible:
		case !feasible || answer.Status != format.Optimal || answer.Profit != want || answer.Bound != want:
			err = fmt.Errorf("want the optimum %d, feasible %t", want, feasible)
		default:
			err = checkSelection(instance, answer)
		}
		if err != nil {
			t.Fatalf("%+v\nwith %+v\ngives %+v:\n%v", instance, option, answer, err)
		}
	}
}

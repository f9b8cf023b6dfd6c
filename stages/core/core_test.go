package core_test

import (
	"errors"
	"reflect"
	"testing"

	"knapipe/format"
	"knapipe/stages/core"
)

// example has one item inside g, and outside it an item that is cut in two, and another.
func example(axis format.Axis) *core.Core {
	items := format.Items{Profit: []int64{30, 18, 18, 9}, Weight: []int64{4, 6, 6, 8}, Count: []int64{1, 2, 3, 1}}
	return core.New(nil, items, 1, 5, axis)
}

func TestBothAxesDescribeTheSameChanges(t *testing.T) {
	for axis, want := range map[format.Axis][]core.Run{
		format.WeightAxis: {{Size: 3, Value: 6, Count: 5, ID: 1}, {Size: 4, Value: 3, Count: 1, ID: 3}, {Size: -2, Value: -10, Count: 1, ID: 0}},
		format.ProfitAxis: {{Size: 10, Value: 2, Count: 1, ID: 0}, {Size: -6, Value: -3, Count: 5, ID: 1}, {Size: -3, Value: -4, Count: 1, ID: 3}},
	} {
		c := example(axis)
		if !reflect.DeepEqual(c.Runs, want) {
			t.Errorf("%s: got %v", axis, c.Runs)
		}
		for size := int64(-9); size < 9; size++ {
			for value := int64(-9); value < 9; value++ {
				profit, weight := c.Effect(size, value)
				if target := c.Target(7); (size <= target.Size && value >= target.Value) != (profit > 7 && weight <= 5) {
					t.Errorf("%s: %+v misjudges a profit of %d at a weight of %d", axis, target, profit, weight)
				}
			}
		}
	}
}

func TestCheckSpreadsARunOverItsItems(t *testing.T) {
	gain, byItem, err := example(format.WeightAxis).WithRoom(20).Check([]core.Change{{ID: 1, Copies: 3}, {ID: 0, Copies: 1}, {ID: 1, Copies: 1}})
	if err != nil || gain != 4*18-30 || !reflect.DeepEqual(byItem, []core.Change{{ID: 0, Copies: 1}, {ID: 1, Copies: 2}, {ID: 2, Copies: 2}}) {
		t.Fatalf("got %d, %v, %v", gain, byItem, err)
	}
}

func TestCheckRefusesWhatIsNoSolution(t *testing.T) {
	for name, changes := range map[string][]core.Change{
		"no such run": {{ID: 4, Copies: 1}}, "too many copies": {{ID: 0, Copies: 2}}, "negative copies": {{ID: 3, Copies: -1}}, "too heavy": {{ID: 1, Copies: 1}},
	} {
		if _, _, err := example(format.WeightAxis).Check(changes); !errors.Is(err, format.ErrInvalid) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

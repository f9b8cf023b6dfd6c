package format_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"knapipe/format"
)

// The transformations are tested with the sort stage, against brute force.
// Here the records are written out, so that they can also be wrong.

// camp has every kind of row. Its sorted items are 3 copies of 6/1, 2 copies of
// 5/2 and the flipped 1/1, within a capacity of 6.
func camp() (*format.Origin, *format.Solved) {
	instance := format.Instance{Name: "camp", Capacity: 55, Units: format.Units{ProfitDecimals: 1}, Items: format.Items{
		Profit: []int64{5, 6, 9, -1, 6, 4, 5},
		Weight: []int64{20, 10, 900, -10, 10, 0, 20},
		Count:  []int64{1, 2, 1, 1, 1, 2, 1},
	}}
	origin := &format.Origin{Instance: instance, Item: []int32{1, 0, format.TakeNone, 2, 0, format.TakeAll, 1}, Divisor: 10}
	solution := format.Selection{Prefix: 1, Item: []int64{1, 2}, Count: []int64{1, 1}, Profit: 24, Weight: 6}
	return origin, &format.Solved{Status: format.Optimal, Solution: solution, Bound: 24}
}

func checkAnswer(t *testing.T, origin *format.Origin, solved *format.Solved, want format.Answer) {
	t.Helper()
	want.Name, want.Goal, want.Capacity, want.Units = origin.Name, origin.Goal, origin.Capacity, origin.Units
	if got, err := origin.Answer(solved); err != nil || !reflect.DeepEqual(*got, want) {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
}

func TestAnswerSharesCopiesFirstRowFirst(t *testing.T) {
	origin, solved := camp()
	want := format.Answer{Status: format.Optimal, Profit: 31, Weight: 50, Bound: 31, Count: []int64{1, 2, 0, 0, 1, 2, 0}}
	checkAnswer(t, origin, solved, want)
	solved.Status, solved.Bound, want.Status, want.Bound = format.Feasible, 26, format.Feasible, 33
	checkAnswer(t, origin, solved, want)
	solved.Bound, want.Bound = math.MaxInt64, math.MaxInt64
	checkAnswer(t, origin, solved, want)
}

func TestAnswerTakesNoMoreOfAPrefixItemThanFits(t *testing.T) {
	items := format.Items{Profit: []int64{9, 1, 9, 9}, Weight: []int64{3, 1, 3, 3}, Count: []int64{2, 1, 1e18, math.MaxInt64}}
	origin := &format.Origin{Instance: format.Instance{Capacity: 10, Items: items}, Item: []int32{0, 1, 0, 0}, Divisor: 1}
	solved := &format.Solved{Status: format.Optimal, Solution: format.Selection{Prefix: 2, Profit: 28, Weight: 10}, Bound: 28}
	checkAnswer(t, origin, solved, format.Answer{Status: format.Optimal, Profit: 28, Weight: 10, Bound: 28, Count: []int64{2, 1, 1, 0}})
}

func TestAnswerBoundsACoverFromBelow(t *testing.T) {
	instance := format.Instance{Goal: format.AtLeast, Capacity: 3, Items: format.Items{Profit: []int64{10, 3}, Weight: []int64{6, 3}}}
	origin := &format.Origin{Instance: instance, Item: []int32{0, 1}, Divisor: 3}
	solution := format.Selection{Item: []int64{1}, Count: []int64{1}, Profit: 3, Weight: 1}
	checkAnswer(t, origin, &format.Solved{Status: format.Feasible, Solution: solution, Bound: 11},
		format.Answer{Status: format.Feasible, Profit: 10, Weight: 6, Bound: 2, Count: []int64{1, 0}})
}

func TestAnswerToAnExactGoalThatIsNotMet(t *testing.T) {
	instance := format.Instance{Goal: format.Exact, Capacity: 4, Items: format.Items{Profit: []int64{1, 1}, Weight: []int64{2, 3}}}
	origin := &format.Origin{Instance: instance, Item: []int32{0, 1}, Divisor: 1, Bonus: 3}
	solution := format.Selection{Item: []int64{1}, Count: []int64{1}, Profit: 10, Weight: 3}
	checkAnswer(t, origin, &format.Solved{Status: format.Optimal, Solution: solution, Bound: 10}, format.Answer{Status: format.Infeasible})
	checkAnswer(t, origin, &format.Solved{Status: format.Feasible, Solution: solution, Bound: 13}, format.Answer{Status: format.Unknown, Bound: 1})
	origin.Infeasible = true
	checkAnswer(t, origin, &format.Solved{Status: format.Feasible}, format.Answer{Status: format.Infeasible})
}

func TestAnswerRefusesRecordsThatDisagree(t *testing.T) {
	for text, alter := range map[string]func(*format.Origin, *format.Solved){
		"goal":               func(o *format.Origin, _ *format.Solved) { o.Goal = "most" },
		"entries":            func(o *format.Origin, _ *format.Solved) { o.Item = o.Item[1:] },
		"names":              func(o *format.Origin, _ *format.Solved) { o.Names = []string{"rope"} },
		"divisor":            func(o *format.Origin, _ *format.Solved) { o.Divisor = 0 },
		"bonus":              func(o *format.Origin, _ *format.Solved) { o.Bonus = 1 },
		"63 bits":            func(o *format.Origin, _ *format.Solved) { o.Capacity = math.MinInt64 },
		"is infeasible":      func(o *format.Origin, _ *format.Solved) { o.Infeasible = true },
		"item 2147483647":    func(o *format.Origin, _ *format.Solved) { o.Item[0] = math.MaxInt32 },
		"item -3":            func(o *format.Origin, _ *format.Solved) { o.Item[0] = -3 },
		"count -1":           func(o *format.Origin, _ *format.Solved) { o.Count[0] = format.Unlimited },
		"weight 0":           func(o *format.Origin, _ *format.Solved) { o.Weight[0] = 0 },
		"the capacity 5":     func(o *format.Origin, _ *format.Solved) { o.Capacity = 49 },
		"the capacity -1":    func(o *format.Origin, _ *format.Solved) { o.Capacity = -11 },
		"give its profit 24": func(o *format.Origin, _ *format.Solved) { o.Profit[0]++ },
		"give its weight 5":  func(_ *format.Origin, s *format.Solved) { s.Solution.Weight-- },
		"more copies":        func(_ *format.Origin, s *format.Solved) { s.Solution.Count[1]++ },
		"at most 3":          func(_ *format.Origin, s *format.Solved) { s.Solution.Prefix = 4 },
		"at most 7":          func(_ *format.Origin, s *format.Solved) { s.Solution.Item[1] = 1 << 40 },
		"status":             func(_ *format.Origin, s *format.Solved) { s.Status = "done" },
	} {
		origin, solved := camp()
		alter(origin, solved)
		if _, err := origin.Answer(solved); !errors.Is(err, format.ErrInvalid) || !strings.Contains(err.Error(), text) {
			t.Errorf("got %v, want an invalid input with %q", err, text)
		}
	}
}

// Whatever is altered, an answer is a selection that meets its goal and has its totals.
func TestAnswerToAlteredRecordsIsSoundOrRefused(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	values := []int64{math.MinInt64, -math.MaxInt64, -1 << 62, -10, -2, -1, 0, 1, 2, 3, 10, 1 << 32, 1 << 62, math.MaxInt64}
	for range 50000 {
		origin, solved := camp()
		solved.Status = format.Feasible
		fields := []*int64{&origin.Capacity, &origin.Divisor, &origin.Bonus, &solved.Bound, &solved.Solution.Profit, &solved.Solution.Weight}
		for _, column := range [][]int64{origin.Profit, origin.Weight, origin.Count, solved.Solution.Item, solved.Solution.Count} {
			for i := range column {
				fields = append(fields, &column[i])
			}
		}
		for range 1 + random.IntN(3) {
			*fields[random.IntN(len(fields))] = values[random.IntN(len(values))]
		}
		if random.IntN(2) == 0 {
			origin.Item[random.IntN(len(origin.Item))] = random.Int32N(12) - 3
		}
		answer, err := origin.Answer(solved)
		if err != nil && !errors.Is(err, format.ErrInvalid) || err == nil && !isSound(origin, answer) {
			t.Fatalf("%+v, %+v: got %+v, %v", origin, solved, answer, err)
		}
	}
}

func isSound(origin *format.Origin, answer *format.Answer) bool {
	profit, weight := big.NewInt(answer.Profit), big.NewInt(answer.Weight)
	for i, count := range answer.Count {
		if count < 0 || count > origin.Count[i] {
			return false
		}
		profit.Sub(profit, new(big.Int).Mul(big.NewInt(count), big.NewInt(origin.Profit[i])))
		weight.Sub(weight, new(big.Int).Mul(big.NewInt(count), big.NewInt(origin.Weight[i])))
	}
	return profit.Sign() == 0 && weight.Sign() == 0 && answer.Weight <= origin.Capacity && answer.Bound >= answer.Profit
}

// manyRows returns rows of a thousand items, and a solution that takes the first
// half of the items and one copy of the next.
func manyRows(n int) (*format.Origin, *format.Solved) {
	ones := slices.Repeat([]int64{1}, n)
	origin := &format.Origin{Instance: format.Instance{Capacity: int64(n), Items: format.Items{Profit: ones, Weight: ones}}, Divisor: 1}
	for row := range n {
		origin.Item = append(origin.Item, int32(row*617%1000))
	}
	total := int64(n/2 + 1)
	solution := format.Selection{Prefix: 500, Item: []int64{500}, Count: []int64{1}, Profit: total, Weight: total}
	return origin, &format.Solved{Status: format.Optimal, Solution: solution, Bound: total}
}

func TestAnswerOverManyBlocks(t *testing.T) {
	origin, solved := manyRows(3000)
	answer, err := origin.Answer(solved)
	if err != nil {
		t.Fatal(err)
	}
	for row, item := range origin.Item {
		if want := item < 500 || item == 500 && row < 1000; (answer.Count[row] == 1) != want {
			t.Fatalf("row %d of item %d has the count %d", row, item, answer.Count[row])
		}
	}
}

func BenchmarkAnswer(b *testing.B) {
	origin, solved := manyRows(1_000_000)
	for b.Loop() {
		if _, err := origin.Answer(solved); err != nil {
			b.Fatal(err)
		}
	}
}

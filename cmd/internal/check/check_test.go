package check

import (
	"errors"
	"math"
	"strings"
	"testing"

	"knapipe/cmd/internal/view"
	"knapipe/format"
)

// A journey is one instance at every stage. Its prefix solution is worth 160,
// and x* swaps the first item for the third to reach 220.
type journey struct {
	origin format.Origin
	sorted format.Sorted
	parted format.Partitioned
	solved format.Solved
	answer format.Answer
}

func newJourney() *journey {
	items := func() format.Items {
		return format.Items{Profit: []int64{60, 100, 120}, Weight: []int64{1, 2, 3}, Count: []int64{1, 1, 1}}
	}
	rows := format.Items{Profit: []int64{120, 60, 100, 999}, Weight: []int64{30, 10, 20, 51}}
	return &journey{
		origin: format.Origin{Instance: format.Instance{Name: "j", Capacity: 50, Items: rows}, Item: []int32{2, 0, 1, format.TakeNone}, Divisor: 10},
		sorted: format.Sorted{Axis: format.WeightAxis, Capacity: 5, Items: items(), Break: 2},
		parted: format.Partitioned{
			Reduced: format.Reduced{
				Axis: format.WeightAxis, Capacity: 5, Items: items(), Item: []int64{0, 1, 2}, Break: 2,
				Incumbent: format.Selection{Prefix: 2, Profit: 160, Weight: 3},
			},
			Parts: []format.Part{{Runs: []int64{0, 1}, Delta: 1}, {Runs: []int64{2}, Delta: 3}},
		},
		solved: format.Solved{Status: format.Optimal, Solution: optimum(), Bound: 220},
		answer: format.Answer{Status: format.Optimal, Capacity: 50, Profit: 220, Weight: 50, Bound: 220, Count: []int64{1, 0, 1, 0}},
	}
}

func optimum() format.Selection {
	return format.Selection{Prefix: 3, Item: []int64{0}, Count: []int64{0}, Profit: 220, Weight: 5}
}

func (j *journey) check(t *testing.T, deep bool) error {
	c, err := New(t.Context(), &j.origin)
	if err != nil {
		return err
	}
	var r *view.Record
	for _, record := range []any{&j.sorted, &j.parted.Reduced, &j.parted, &j.solved} {
		if r, err = c.Check(record); err == nil && deep {
			err = c.Certify(t.Context(), r, DefaultStates)
		}
		if err != nil {
			return err
		}
	}
	return c.CheckAnswer(&j.answer, r)
}

// keep cuts the reduced record down to the runs from one index up to another.
func (j *journey) keep(from, to int) {
	r := &j.parted
	r.Items = format.Items{Profit: r.Profit[from:to], Weight: r.Weight[from:to], Count: r.Count[from:to]}
	r.Item, r.Break = r.Item[from:to], 2-from
	r.Parts = []format.Part{{Runs: []int64{0, 1, 2}[:to-from], Delta: 9}}
}

type fault struct {
	want  string
	plant func(*journey)
}

func expectBroken(t *testing.T, err error, want string) {
	t.Helper()
	if !errors.Is(err, format.ErrInvalid) || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestTrueRecordsPass(t *testing.T) {
	j := newJourney()
	if err := j.check(t, true); err != nil {
		t.Error(err)
	}
	j.parted.Incumbent, j.parted.Parts[1].Delta = optimum(), 0
	if err := j.check(t, true); err != nil {
		t.Errorf("nothing beats the incumbent, so no delta is wrong: %v", err)
	}
}

func TestCheckNamesTheBrokenPromise(t *testing.T) {
	for _, f := range []fault{
		{`origin record "j": item[0]: -1 sets aside`, func(j *journey) { j.origin.Item[0] = format.TakeNone }},
		{"item[3]: -2 sets aside", func(j *journey) { j.origin.Item[3] = format.TakeAll }},
		{"item[3]: the row of profit 999", func(j *journey) { j.origin.Item[3] = 3 }},
		{"item[3]: 9, but", func(j *journey) { j.origin.Item[3] = 9 }},
		{"among the sorted items, entry 1 is out of order", func(j *journey) { j.origin.Item[1], j.origin.Item[2] = 1, 0 }},
		{"sorted item 0 is both 60/1 and 100/2", func(j *journey) { j.origin.Item[2] = 0 }},
		{"no row gives a copy of sorted item 2", func(j *journey) { j.origin.Item[0] = 3 }},
		{"not merged", func(j *journey) { j.origin.Profit[2], j.origin.Weight[2] = 60, 10 }},
		{"with divisor 20", func(j *journey) { j.origin.Divisor = 20 }},
		{"divisor: 0", func(j *journey) { j.origin.Divisor = 0 }},
		{"bonus: 1", func(j *journey) { j.origin.Bonus = 1 }},
		{"infeasible: true", func(j *journey) { j.origin.Infeasible = true }},
		{"infeasible: false", func(j *journey) { j.origin.Capacity = -1 }},
		{"passes 63 bits", func(j *journey) { j.origin.Profit[1] = math.MaxInt64 }},
		{`sorted record "j": profit[1]: 101, but the input's rows give 100`, func(j *journey) { j.sorted.Profit[1]++ }},
		{"count[0]: 2", func(j *journey) { j.sorted.Count[0]++ }},
		{"capacity: 6", func(j *journey) { j.sorted.Capacity, j.sorted.Break = 6, 3 }},
		{"break: the prefix solution ends 0 copies into entry 2, not 0 copies into entry 1", func(j *journey) { j.sorted.Break-- }},
		{"not 1 copies into entry 2", func(j *journey) { j.sorted.Taken++ }},
		{`axis: "size"`, func(j *journey) { j.sorted.Axis = "size" }},
		{`reduced record "j": incumbent.profit: 161, but its items give 160`, func(j *journey) { j.parted.Incumbent.Profit++ }},
		{"incumbent: its weight 6 passes the capacity 5", func(j *journey) { j.parted.Incumbent = format.Selection{Prefix: 3, Profit: 280, Weight: 6} }},
		{"incumbent.prefix: 4", func(j *journey) { j.parted.Incumbent.Prefix = 4 }},
		{"fixed.weight: 1, but its items weigh 0", func(j *journey) { j.parted.Fixed.Weight++ }},
		{"capacity: 4, but the input and any fixed copies leave 5", func(j *journey) { j.parted.Capacity-- }},
		{"count[2]: 2", func(j *journey) { j.parted.Count[2]++ }},
		{"weight[2]: 4", func(j *journey) { j.parted.Weight[2]++ }},
		{"entry 1 is out of order", func(j *journey) { j.parted.Weight[0]++ }},
		{"item[2]: 0 is negative or out of order", func(j *journey) { j.parted.Item[2] = 0 }},
		{"not 0 copies into entry 3", func(j *journey) { j.parted.Break++ }},
		{`partitioned record "j": parts: run 2 is in no part`, func(j *journey) { j.parted.Parts[1].Runs = nil }},
		{"parts[1].runs: run 0 is listed twice", func(j *journey) { j.parted.Parts[1].Runs[0] = 0 }},
		{"parts[1].runs: no run 3", func(j *journey) { j.parted.Parts[1].Runs[0] = 3 }},
		{"parts[0].delta: -1", func(j *journey) { j.parted.Parts[0].Delta = -1 }},
		{`solved record "j": solution.count[0]: 2`, func(j *journey) { j.solved.Solution.Count[0] = 2 }},
		{"solution.item[0]: 3", func(j *journey) { j.solved.Solution.Item[0] = 3 }},
		{"bound: 219 does not suit the optimal profit", func(j *journey) { j.solved.Bound-- }},
		{"bound: 221 does not suit the optimal profit", func(j *journey) { j.solved.Bound++ }},
		{`answer record "j": count[1]: 1`, func(j *journey) { j.answer.Count[1]++ }},
		{"profit: 221, but its items give 220", func(j *journey) { j.answer.Profit++ }},
		{`status: "infeasible"`, func(j *journey) { j.answer.Status = format.Infeasible }},
	} {
		j := newJourney()
		f.plant(j)
		expectBroken(t, j.check(t, false), f.want)
	}
}

func TestOnlyProveSeesFalsePromisesAboutTheOptimum(t *testing.T) {
	settle := func(j *journey, status format.Status, bound int64) {
		j.solved = format.Solved{Status: status, Solution: j.parted.Incumbent, Bound: bound}
		j.answer = format.Answer{Status: status, Capacity: 50, Profit: 160, Weight: 30, Bound: bound, Count: []int64{0, 1, 1, 0}}
	}
	for _, f := range []fault{
		{"parts[0].delta: 0, but x* differs from g by weight 1", func(j *journey) { j.parted.Parts[0].Delta-- }},
		{"parts[1].delta: 2, but x* differs from g by weight 3", func(j *journey) { j.parted.Parts[1].Delta-- }},
		{"parts[0].delta: 1, but x* differs from g by profit 60", func(j *journey) { j.parted.Axis = format.ProfitAxis }},
		{"0 copies of sorted item 2 are fixed or kept, but x* takes 1", func(j *journey) { j.keep(0, 2) }},
		{"fixed: 1 copies of sorted item 0, but x* takes 0", func(j *journey) {
			j.keep(1, 3)
			j.parted.Fixed, j.parted.Capacity = format.Selection{Prefix: 1, Profit: 60, Weight: 1}, 4
		}},
		{"status: optimal with profit 160, but x* has profit 220", func(j *journey) { settle(j, format.Optimal, 160) }},
		{"bound: 219, but x* has profit 220", func(j *journey) { settle(j, format.Feasible, 219) }},
	} {
		j := newJourney()
		f.plant(j)
		if err := j.check(t, false); err != nil {
			t.Errorf("%s: without a search: %v", f.want, err)
		}
		expectBroken(t, j.check(t, true), f.want)
	}
}

func TestCapOnCopiesCountsEachSide(t *testing.T) {
	// Ten copies of the first item and five of the second fit, and wmax is 1.
	rows := format.Items{Profit: []int64{2, 1}, Weight: []int64{1, 1}, Count: []int64{10, 10}}
	c, err := New(t.Context(), &format.Origin{Instance: format.Instance{Capacity: 15, Items: rows}, Item: []int32{0, 1}, Divisor: 1})
	if err != nil {
		t.Fatal(err)
	}
	keep := func(inside, outside int64) error {
		_, err := c.Check(&format.Reduced{
			Axis: format.WeightAxis, Capacity: inside, Item: []int64{1, 1}, Break: 1,
			Items: format.Items{Profit: []int64{1, 1}, Weight: []int64{1, 1}, Count: []int64{inside, outside}},
			Fixed: format.Selection{Prefix: 1, Item: []int64{1}, Count: []int64{5 - inside}, Profit: 25 - inside, Weight: 15 - inside},
		})
		return err
	}
	if err := keep(2, 2); err != nil {
		t.Error(err)
	}
	expectBroken(t, keep(3, 2), "more than 2 copies of weight 1 remain inside")
	expectBroken(t, keep(2, 3), "more than 2 copies of weight 1 remain outside")
}

func TestProveWeighsTheBonus(t *testing.T) {
	// Only the second row weighs exactly 3, but the first has more profit.
	prove := func(bonus int64) error {
		rows := format.Items{Profit: []int64{10, 1}, Weight: []int64{2, 3}}
		c, err := New(t.Context(), &format.Origin{
			Instance: format.Instance{Goal: format.Exact, Capacity: 3, Items: rows}, Item: []int32{0, 1}, Divisor: 1, Bonus: bonus,
		})
		if err != nil {
			t.Fatal(err)
		}
		return c.Prove(t.Context(), c.Sorted, 100)
	}
	if err := prove(10); err != nil {
		t.Error(err)
	}
	expectBroken(t, prove(9), "the bonus 9 is too small")
}

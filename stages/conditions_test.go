package stages_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"knapipe/format"
	"knapipe/stages"
	"knapipe/stages/prove"
)

// conditioned draws a small instance with any mix of goal, signs, counts and
// conditions. Its numbers are about scale times as large as they need be.
func conditioned(r *rand.Rand, scale int64) *format.Instance {
	between := func(least, most int64) int64 { return least + r.Int64N(most-least+1) }
	n, size := r.IntN(7), []int64{2, 6, 40}[r.IntN(3)]*scale
	instance := &format.Instance{Goal: []format.Goal{format.AtMost, format.Exact, format.AtLeast}[r.IntN(3)]}
	least, related, counted, required := []int64{1, 0, -size}[r.IntN(3)], r.IntN(4) == 0, r.IntN(2) == 0, r.IntN(3) == 0
	var planted int64
	for range n {
		profit, weight, count := between(least, size), between(least, size), int64(1)
		if related {
			profit = weight + size/2
		}
		if counted {
			count = between(0, 3)
			instance.Count = append(instance.Count, count)
		}
		if required {
			instance.Required = append(instance.Required, between(0, count)*between(0, 1))
		}
		instance.Profit, instance.Weight = append(instance.Profit, profit), append(instance.Weight, weight)
		copies := between(0, count)
		instance.Capacity, planted = instance.Capacity+copies*weight, planted+copies
	}
	if r.IntN(3) == 0 {
		instance.Capacity += between(-size, size)
	}
	fewest := max(0, planted+between(-2, 1))
	instance.Chosen = []*format.Range{nil, {Min: planted, Max: planted}, {Min: fewest, Max: fewest}, {Max: fewest},
		{Min: fewest, Max: format.Unlimited}, {Min: fewest, Max: fewest + between(1, 3)}}[r.IntN(6)]
	return instance
}

// allSelections maps each selection that meets the goal and the conditions to its
// profit. It takes at most so many copies of an unlimited row.
func allSelections(instance *format.Instance, unlimited int64) map[string]int64 {
	all, counts := map[string]int64{}, make([]int64, instance.Len())
	var try func(row int, profit, weight, copies int64)
	try = func(row int, profit, weight, copies int64) {
		if row == instance.Len() {
			limit := instance.Chosen
			if meetsGoal(instance, weight) && (limit == nil || limit.Min <= copies && (limit.Max < 0 || copies <= limit.Max)) {
				all[fmt.Sprint(counts)] = profit
			}
			return
		}
		least, most := int64(0), int64(1)
		if instance.Required != nil {
			least = instance.Required[row]
		}
		if instance.Count != nil {
			most = instance.Count[row]
		}
		if most == format.Unlimited {
			most = unlimited
		}
		for count := least; count <= most; count++ {
			counts[row] = count
			try(row+1, profit+count*instance.Profit[row], weight+count*instance.Weight[row], copies+count)
		}
	}
	try(0, 0, 0, 0)
	return all
}

// bestFirst returns the selections' profits in order.
func bestFirst(instance *format.Instance, all map[string]int64) (profits []int64) {
	for _, profit := range all {
		profits = append(profits, profit)
	}
	if slices.Sort(profits); instance.Goal != format.AtLeast {
		slices.Reverse(profits)
	}
	return profits
}

func describe(instance *format.Instance) string {
	return fmt.Sprintf("%+v, chosen %+v", *instance, instance.Chosen)
}

func checkAgainst(t *testing.T, instance *format.Instance, all map[string]int64, options stages.Options) {
	t.Helper()
	answer, err := stages.Solve(t.Context(), instance, options)
	if err != nil {
		t.Fatalf("%s: %v", describe(instance), err)
	}
	profits := bestFirst(instance, all)
	if len(profits) == 0 && answer.Status == format.Infeasible {
		return
	}
	profit, allowed := all[fmt.Sprint(answer.Count)]
	if !allowed || answer.Status != format.Optimal || profit != profits[0] || answer.Profit != profit || answer.Bound != profit {
		t.Fatalf("%s\ngives %+v, but the profits are %v", describe(instance), answer, profits)
	}
}

func TestConditionsAgreeWithBruteForce(t *testing.T) {
	r, options := rand.New(rand.NewPCG(1, 1)), mixes()
	for i := range 12000 {
		instance := conditioned(r, 1)
		before := describe(instance)
		checkAgainst(t, instance, allSelections(instance, 0), options[i%len(options)])
		if describe(instance) != before {
			t.Fatalf("%s has become %s", before, describe(instance))
		}
	}
}

// At these scales the proven bonus and lift pass 63 bits, so many instances are
// relaxed and some need branching.
func TestLargeNumbersAgreeWithBruteForce(t *testing.T) {
	r, refused := rand.New(rand.NewPCG(2, 2)), 0
	const trials = 4000
	for i := range trials {
		instance := conditioned(r, []int64{1e8, 1e10, 1e13}[i%3])
		if _, err := stages.Solve(t.Context(), instance, stages.Options{}); errors.Is(err, format.ErrTooLarge) {
			refused++
			continue
		}
		checkAgainst(t, instance, allSelections(instance, 0), stages.Options{})
	}
	if refused > 0 {
		t.Errorf("%d of %d were refused", refused, trials)
	}
}

// uneven returns an instance whose numbers differ widely in size, and whose totals of all copies fit in so many bits.
func uneven(r *rand.Rand, bits int) *format.Instance {
	instance := conditioned(r, 1)
	shares := int64(1)
	for row := range instance.Len() {
		_, most := instance.Span(row)
		shares += most
	}
	instance.Capacity = 0
	for row := range instance.Len() {
		for _, column := range [][]int64{instance.Profit, instance.Weight} {
			size := 1 + (1<<bits-1)/uint64(shares)>>[]int{0, 0, 1, 30, 60}[r.IntN(5)]
			column[row] = int64(r.Uint64N(size)) * int64(cmp.Compare(column[row], 0))
		}
		least, most := instance.Span(row)
		instance.Capacity += instance.Weight[row] * (least + r.Int64N(most-least+1))
	}
	return instance
}

// No bonus or lift may be the cause of a refusal. Each way around them is met, and gives an answer that has a certificate.
func TestWhateverFitsIsSolved(t *testing.T) {
	r, ways := rand.New(rand.NewPCG(5, 5)), map[string]int{}
	for i := range 6000 {
		instance := uneven(r, []int{40, 62, 63}[i%3])
		if i%4 == 0 && instance.Chosen != nil { // a thousand more copies make each shift of a lift that much dearer
			instance = withThousand(uneven(r, 58))
		}
		all, before := allSelections(instance, 0), describe(instance)
		if checkAgainst(t, instance, all, stages.Options{}); describe(instance) != before {
			t.Fatalf("%s has become %s", before, describe(instance))
		}
		job := stages.Job{Recorded: true}
		if err := errors.Join(job.Sort(t.Context(), instance), job.Reduce(t.Context()), job.Search(t.Context())); err != nil {
			t.Fatalf("%s: %v", describe(instance), err)
		}
		switch origin := job.Origin; {
		case origin.Untransformed:
			ways["the record with limits"]++
		case origin.Relaxed && origin.Unenforced:
			ways["without the limit"]++
		case origin.Relaxed && origin.Lift == nil:
			ways["a smaller bonus"]++
		default:
			continue
		}
		answer, err := job.Answer(t.Context())
		if profits := bestFirst(instance, all); err != nil || len(profits) > 0 && answer.Profit != profits[0] {
			t.Fatalf("%s: the pipe gives %+v, %v", describe(instance), answer, err)
		}
		if _, err := stages.Prove(t.Context(), instance, answer, prove.Options{}); err != nil {
			t.Errorf("%s: %v", describe(instance), err)
		}
	}
	if len(ways) < 3 {
		t.Errorf("only these ways were met: %v", ways)
	}
	t.Log(ways)
}

// withThousand keeps two rows, adds a thousand copies of a tiny one, and asks for about that many.
func withThousand(instance *format.Instance) *format.Instance {
	wide := &format.Instance{Goal: instance.Goal, Capacity: 999, Chosen: &format.Range{Min: 1000, Max: 1000},
		Items: format.Items{Profit: []int64{1}, Weight: []int64{1}, Count: []int64{1000}}}
	for row := range min(instance.Len(), 2) {
		wide.Profit, wide.Weight, wide.Count = append(wide.Profit, instance.Profit[row]), append(wide.Weight, instance.Weight[row]), append(wide.Count, 1)
	}
	wide.Capacity += wide.Weight[wide.Len()-1]
	return wide
}

// With weights up to 2 and capacities up to 4, no optimum needs 20 copies of a row.
// The profit is endless if more copies than that still help.
func TestUnlimitedRowsUnderConditions(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 1500 {
		instance := &format.Instance{Goal: []format.Goal{format.AtMost, format.Exact, format.AtLeast}[r.IntN(3)], Capacity: r.Int64N(9) - 4}
		for row := range 3 {
			instance.Profit, instance.Weight = append(instance.Profit, r.Int64N(9)-4), append(instance.Weight, r.Int64N(5)-2)
			instance.Count = append(instance.Count, []int64{2, format.Unlimited}[min(row, r.IntN(2))])
			instance.Required = append(instance.Required, r.Int64N(5)/4)
		}
		fewest := r.Int64N(5)
		instance.Chosen = []*format.Range{nil, {Min: fewest, Max: format.Unlimited}, {Min: fewest, Max: fewest + r.Int64N(4)}}[r.IntN(3)]
		all := allSelections(instance, 24)
		if _, err := stages.Solve(t.Context(), instance, stages.Options{}); !errors.Is(err, format.ErrEndless) {
			checkAgainst(t, instance, all, stages.Options{})
		} else if len(all) > 0 && bestFirst(instance, all)[0] == bestFirst(instance, allSelections(instance, 20))[0] {
			t.Fatalf("%s: %v", describe(instance), err)
		}
	}
}

func TestExactFillBeyondTheProvenBonus(t *testing.T) {
	// The best full selection is planted: its items alone beat the ratio 1.
	r := rand.New(rand.NewPCG(4, 4))
	instance := &format.Instance{Goal: format.Exact}
	var want int64
	for i := range 3000 {
		weight := 5e6 + r.Int64N(5e6)
		profit := 1 + r.Int64N(weight)
		if i%2 == 0 {
			profit += weight
			instance.Capacity, want = instance.Capacity+weight, want+profit
		}
		instance.Profit, instance.Weight = append(instance.Profit, profit), append(instance.Weight, weight)
	}
	answer, err := stages.Solve(t.Context(), instance, stages.Options{})
	if err != nil || answer.Status != format.Optimal || answer.Profit != want {
		t.Errorf("got %v, want %d", err, want)
	}
}

func TestBadConditionsAreRefused(t *testing.T) {
	items := format.Items{Profit: []int64{1}, Weight: []int64{1}}
	for _, instance := range []*format.Instance{
		{Items: items, Required: []int64{2}}, {Items: items, Required: []int64{-1}}, {Items: items, Required: []int64{0, 0}},
		{Items: items, Chosen: &format.Range{Min: -1}}, {Items: items, Chosen: &format.Range{Max: -2}},
	} {
		if _, err := stages.Solve(t.Context(), instance, stages.Options{}); !errors.Is(err, format.ErrInvalid) {
			t.Errorf("%s: got %v", describe(instance), err)
		}
	}
}

// checkList takes up to so many answers, and holds them against all the selections.
func checkList(t *testing.T, instance *format.Instance, all map[string]int64, most int, onlyOptima bool) {
	t.Helper()
	want, list := bestFirst(instance, all), stages.Best
	if onlyOptima {
		want, list = slices.DeleteFunc(slices.Clone(want), func(profit int64) bool { return profit != want[0] }), stages.Optima
	}
	var got []int64
	for answer, err := range list(t.Context(), instance, stages.Options{}) {
		if err != nil {
			t.Fatalf("%s: %v", describe(instance), err)
		} else if answer.Status == format.Infeasible {
			continue
		}
		profit, fresh := all[fmt.Sprint(answer.Count)]
		delete(all, fmt.Sprint(answer.Count))
		got = append(got, profit)
		if !fresh || answer.Profit != profit || answer.Rank != len(got) || answer.Bound != want[0] ||
			(answer.Status == format.Optimal) != (profit == want[0]) {
			t.Fatalf("%s: answer %d is %+v", describe(instance), len(got), answer)
		}
		if len(got) == most {
			break
		}
	}
	if want = want[:min(len(want), most)]; !slices.Equal(got, want) {
		t.Fatalf("%s: got %v, want %v", describe(instance), got, want)
	}
}

func TestListsAgreeWithBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for i := range 2500 {
		instance := conditioned(r, []int64{1, 1, 1, 1, 1e8}[i%5])
		checkList(t, instance, allSelections(instance, 0), 25, i%3 == 0)
	}
}

// With more rows the losses prune, and with equal ratios some boxes take too many steps to enumerate.
func TestLongListsAgreeWithBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for i := range 18 {
		instance := &format.Instance{Goal: []format.Goal{format.AtMost, format.Exact, format.AtLeast}[i%3]}
		for range 16 {
			weight := 1 + r.Int64N(200)
			instance.Profit = append(instance.Profit, []int64{1 + r.Int64N(200), weight + r.Int64N(20), weight}[i/3%3])
			instance.Weight, instance.Capacity = append(instance.Weight, weight), instance.Capacity+weight/2
		}
		instance.Chosen = []*format.Range{nil, {Min: 7, Max: 8}}[i/9]
		checkList(t, instance, allSelections(instance, 0), 100, false)
	}
}

func TestListsWithUnlimitedRows(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	for i := range 300 {
		instance := &format.Instance{Goal: []format.Goal{format.AtMost, format.Exact, format.AtLeast}[i%3], Capacity: r.Int64N(12)}
		for range 3 {
			instance.Profit, instance.Weight = append(instance.Profit, 3+r.Int64N(5)), append(instance.Weight, 2+r.Int64N(4))
			instance.Count = append(instance.Count, format.Unlimited)
		}
		instance.Chosen = []*format.Range{nil, {Min: 2, Max: format.Unlimited}, {Max: 3}}[r.IntN(3)]
		checkList(t, instance, allSelections(instance, 14), 8, false)
	}
}

func TestStoppedListSaysWhy(t *testing.T) {
	ctx, stop := context.WithCancelCause(t.Context())
	defer stop(nil)
	cause := errors.New("enough")
	var got []error
	for _, err := range stages.Best(ctx, newInstance(5, [3]int64{4, 3, 1}, [3]int64{6, 4, 1}), stages.Options{}) {
		got = append(got, err)
		stop(cause)
	}
	if !reflect.DeepEqual(got, []error{nil, cause}) {
		t.Errorf("got %v", got)
	}
}

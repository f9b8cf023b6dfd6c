package stages_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"knapipe/format"
	"knapipe/stages"
)

// A choice is a selection that keeps the limit and the quotas, whatever it weighs.
type choice struct {
	count                  []int64
	profit, weight, copies int64
}

func keeps(limit *format.Range, copies int64) bool {
	return limit == nil || limit.Min <= copies && (limit.Max == format.Unlimited || copies <= limit.Max)
}

func keepsQuotas(groups *format.Groups, count []int64) bool {
	if groups == nil {
		return true
	}
	taken := make([]int64, len(groups.Quota)+1)
	for row, group := range groups.Of {
		taken[group+1] += count[row]
	}
	for group := range groups.Quota {
		if !keeps(&groups.Quota[group], taken[group+1]) {
			return false
		}
	}
	return true
}

func choices(instance *format.Instance) (all []choice) {
	count := make([]int64, instance.Len())
	var try func(row int, c choice)
	try = func(row int, c choice) {
		if row == instance.Len() {
			if c.count = slices.Clone(count); keeps(instance.Chosen, c.copies) && keepsQuotas(instance.Groups, count) && keepsLimits(instance, count) {
				all = append(all, c)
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
		for n := least; n <= most; n++ {
			count[row] = n
			try(row+1, choice{nil, c.profit + n*instance.Profit[row], c.weight + n*instance.Weight[row], c.copies + n})
		}
	}
	try(0, choice{})
	return all
}

// feasible returns the choices that meet the goal, from the best down and then by their copies.
func feasible(instance *format.Instance) []choice {
	all := slices.DeleteFunc(choices(instance), func(c choice) bool { return !meetsGoal(instance, c.weight) })
	slices.SortFunc(all, func(a, b choice) int {
		return cmp.Or(cmp.Compare(0, lossOf(instance, a.profit, b.profit)), cmp.Compare(a.copies, b.copies))
	})
	return all
}

func lossOf(instance *format.Instance, better, worse int64) int64 {
	if instance.Goal == format.AtLeast {
		return worse - better
	}
	return better - worse
}

func indexOf(all []choice, answer *format.Answer) int {
	return slices.IndexFunc(all, func(c choice) bool {
		return slices.Equal(c.count, answer.Count) && c.profit == answer.Profit && c.weight == answer.Weight
	})
}

// withGroups puts most rows in a few groups, whose quotas lie near the counts of some selection.
func withGroups(r *rand.Rand, instance *format.Instance, groups int) {
	g, planted := &format.Groups{}, make([]int64, groups+1)
	for row := range instance.Len() {
		g.Of = append(g.Of, r.Int32N(int32(groups)+1)-1)
		planted[g.Of[row]+1] += r.Int64N(2)
	}
	for group, k := range planted[1:] {
		g.Names = append(g.Names, fmt.Sprint("g", group))
		g.Quota = append(g.Quota, []format.Range{{Min: k, Max: k}, {Max: k}, {Min: k, Max: format.Unlimited}, {Min: k, Max: k + 1}}[r.IntN(4)])
	}
	instance.Groups = g
}

// asked draws a small instance with any mix of conditions. Some are tables of amounts.
func asked(r *rand.Rand) *format.Instance {
	instance := conditioned(r, []int64{1, 1, 1, 1, 1e8}[r.IntN(5)])
	if r.IntN(4) == 0 {
		instance.Profit = instance.Weight
	}
	if r.IntN(2) == 0 {
		instance.Chosen = nil
	}
	if r.IntN(3) == 0 {
		withGroups(r, instance, 1+r.IntN(3))
	}
	if r.IntN(3) == 0 {
		addLimits(r, instance, 12)
	}
	return instance
}

func state(instance *format.Instance) string {
	return spell(instance)
}

// eachOptimum calls check with the feasible ones of so many instances.
func eachOptimum(t *testing.T, seed uint64, trials int, check func(*format.Instance, *format.Answer, []choice) error) {
	r := rand.New(rand.NewPCG(seed, seed))
	for range trials {
		instance := asked(r)
		optimum, err := stages.Solve(t.Context(), instance, stages.Options{})
		if err == nil && optimum.Status == format.Optimal {
			err = check(instance, optimum, feasible(instance))
		}
		if err != nil {
			t.Fatalf("%s\n%+v\n%v", state(instance), optimum, err)
		}
	}
}

func TestMarginsAgreeWithBruteForce(t *testing.T) {
	eachOptimum(t, 11, 6000, func(instance *format.Instance, optimum *format.Answer, all []choice) error {
		margins, err := stages.Margins(t.Context(), instance, optimum, stages.Options{})
		for row, got := range margins {
			want := format.Margin{Status: format.Infeasible}
			if i := slices.IndexFunc(all, func(c choice) bool { return (c.count[row] > 0) != (optimum.Count[row] > 0) }); i >= 0 {
				want = format.Margin{Status: format.Optimal, Loss: lossOf(instance, optimum.Profit, all[i].profit)}
			}
			if got != want {
				return fmt.Errorf("row %d has %v, want %v", row, got, want)
			}
		}
		return err
	})
}

// larger draws an instance with more rows than a first core has.
func larger(r *rand.Rand, kind int) *format.Instance {
	instance := &format.Instance{Goal: []format.Goal{format.AtMost, format.AtLeast, format.Exact}[kind%3]}
	size := []int64{12, 60, 1000}[r.IntN(3)]
	for range 70 + r.IntN(40) {
		weight, count := 1+r.Int64N(size), 1+r.Int64N(4)/3
		instance.Profit = append(instance.Profit, []int64{1 + r.Int64N(size), weight + r.Int64N(size/4), weight + size/10}[kind/3%3])
		instance.Weight, instance.Count = append(instance.Weight, weight), append(instance.Count, count)
		instance.Capacity += weight * r.Int64N(count+1)
	}
	if r.IntN(4) == 0 {
		instance.Count[0], instance.Count[1] = format.Unlimited, format.Unlimited
	}
	if k := int64(instance.Len()) * 5 / 8; kind/9%2 == 1 {
		instance.Chosen = &format.Range{Min: k, Max: k + r.Int64N(3)}
	}
	if kind/18%2 == 1 {
		withGroups(r, instance, []int{1, 4, 40}[r.IntN(3)])
	}
	for k := 0; k < 12 && kind >= 36; k++ { // rules between two rows, and for some a second capacity
		row := r.Int32N(int32(instance.Len()) - 9)
		instance.Limits = append(instance.Limits, format.Limit{Item: []int32{row, row + 1 + r.Int32N(8)}, Use: []int64{1, 1 - 2*r.Int64N(2)}, Max: new(r.Int64N(2))})
		if k == 0 && kind%9 == 0 {
			instance.Limits[0] = format.Limit{Use: slices.Concat(instance.Weight[1:], instance.Weight[:1]), Max: &instance.Capacity}
		}
	}
	return instance
}

// Each margin is found again by solving the whole instance with that row decided.
func TestMarginsBeyondTheCore(t *testing.T) {
	r := rand.New(rand.NewPCG(12, 12))
	for kind := range 64 {
		instance := larger(r, kind)
		optimum, err := stages.Solve(t.Context(), instance, stages.Options{})
		if err != nil || optimum.Status != format.Optimal {
			continue
		}
		margins, err := stages.Margins(t.Context(), instance, optimum, stages.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for row, got := range margins {
			other := *instance
			other.Count, other.Required = slices.Clone(instance.Count), make([]int64, instance.Len())
			if optimum.Count[row] > 0 {
				other.Count[row] = 0
			} else {
				other.Required[row] = 1
			}
			want, err := stages.Solve(t.Context(), &other, stages.Options{})
			if err != nil || got.Status != want.Status || got.Status == format.Optimal && got.Loss != lossOf(instance, optimum.Profit, want.Profit) {
				t.Fatalf("%s\nrow %d has %v from %d, want %+v, %v", state(instance), row, got, optimum.Profit, want, err)
			}
		}
	}
}

func TestFewestAgreesWithBruteForce(t *testing.T) {
	eachOptimum(t, 13, 6000, func(instance *format.Instance, optimum *format.Answer, all []choice) error {
		got, err := stages.Fewest(t.Context(), instance, optimum, stages.Options{})
		if err != nil {
			return err
		}
		if i := indexOf(all, got); i < 0 || got.Status != format.Optimal || all[i].profit != all[0].profit || all[i].copies != all[0].copies {
			return fmt.Errorf("got %+v, want %+v", got, all[0])
		}
		return nil
	})
}

// The table holds the fewest amounts that make each sum.
func TestFewestOfManyAmounts(t *testing.T) {
	r := rand.New(rand.NewPCG(14, 14))
	for range 20 {
		instance := &format.Instance{Goal: format.Exact, Capacity: 500 + r.Int64N(5000)}
		fewest := slices.Repeat([]int64{1000}, int(instance.Capacity)+1)
		fewest[0] = 0
		for range 80 {
			amount := 1 + r.Int64N(300)
			instance.Weight = append(instance.Weight, amount)
			for sum := instance.Capacity; sum >= amount; sum-- {
				fewest[sum] = min(fewest[sum], fewest[sum-amount]+1)
			}
		}
		instance.Profit = instance.Weight
		answer, err := stages.Solve(t.Context(), instance, stages.Options{})
		if err == nil {
			answer, err = stages.Fewest(t.Context(), instance, answer, stages.Options{})
		}
		if err != nil {
			t.Fatal(err)
		}
		if got := len(slices.DeleteFunc(answer.Count, func(n int64) bool { return n == 0 })); int64(got) != fewest[instance.Capacity] {
			t.Fatalf("%s: got %d, want %d", state(instance), got, fewest[instance.Capacity])
		}
	}
}

func TestBestAgreesWithBruteForce(t *testing.T) {
	eachOptimum(t, 15, 3000, func(instance *format.Instance, _ *format.Answer, all []choice) error {
		profits := map[string]int64{}
		for _, c := range all {
			profits[fmt.Sprint(c.count)] = c.profit
		}
		checkList(t, instance, profits, 25, len(all)%3 == 0)
		return nil
	})
}

func TestEveryMatch(t *testing.T) {
	r := rand.New(rand.NewPCG(16, 16))
	for i := range 12 {
		instance := &format.Instance{Goal: []format.Goal{format.Exact, format.AtMost, format.AtLeast}[i%3]}
		for range 16 {
			instance.Weight = append(instance.Weight, r.Int64N(400)-int64(i%2*100))
			instance.Capacity += instance.Weight[instance.Len()-1] * r.Int64N(2)
		}
		instance.Profit, instance.Chosen = instance.Weight, []*format.Range{nil, {Min: 6, Max: 8}}[i/6]
		all := feasible(instance)
		all = slices.DeleteFunc(slices.Clone(all), func(c choice) bool { return c.profit != all[0].profit })
		for answer, err := range stages.Optima(t.Context(), instance, stages.Options{}) {
			if err != nil || indexOf(all, answer) < 0 {
				t.Fatalf("%s: %+v, %v", state(instance), answer, err)
			}
			k := indexOf(all, answer)
			all = slices.Delete(all, k, k+1)
		}
		if len(all) > 0 {
			t.Fatalf("%s: %v are missing", state(instance), all)
		}
	}
}

func TestNearestAgreesWithBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(17, 17))
	for range 1500 {
		instance := asked(r)
		instance.Goal = format.Exact
		tolerance := r.Int64N(1 + max(instance.Capacity, -instance.Capacity)/2)
		distance := func(c choice) int64 { return max(c.weight-instance.Capacity, instance.Capacity-c.weight) }
		all := slices.DeleteFunc(choices(instance), func(c choice) bool { return distance(c) > tolerance })
		slices.SortFunc(all, func(a, b choice) int {
			return cmp.Or(cmp.Compare(distance(a), distance(b)), cmp.Compare(a.weight, b.weight), cmp.Compare(b.profit, a.profit))
		})
		left, got := slices.Clone(all), 0
		for answer, err := range stages.Nearest(t.Context(), instance, tolerance, stages.Options{}) {
			if err == nil && len(all) == 0 && answer.Status == format.Infeasible {
				continue
			}
			if err != nil || indexOf(left, answer) < 0 || answer.Weight != all[got].weight || answer.Profit != all[got].profit ||
				answer.Rank != got+1 || answer.Capacity != instance.Capacity ||
				(answer.Status == format.Optimal) != (answer.Weight == all[0].weight && answer.Profit == all[0].profit) {
				t.Fatalf("%s within %d\nanswer %d is %+v, %v, of %v", state(instance), tolerance, got+1, answer, err, all)
			}
			k := indexOf(left, answer)
			if left, got = slices.Delete(left, k, k+1), got+1; got == 12 {
				break
			}
		}
		if got != min(12, len(all)) {
			t.Fatalf("%s within %d: %d answers of %d", state(instance), tolerance, got, len(all))
		}
	}
}

func TestCapacitiesAgreeWithBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(18, 18))
	for i := range 1500 {
		instance := asked(r)
		if i%2 == 0 { // these are sorted once
			instance = &format.Instance{Capacity: instance.Capacity, Items: instance.Items}
		}
		capacities := []int64{-1, instance.Capacity / 3, instance.Capacity + 2, instance.Capacity / 2, instance.Capacity}
		got := 0
		for answer, err := range stages.Capacities(t.Context(), instance, capacities, stages.Options{}) {
			at := *instance
			at.Capacity, got = capacities[got], got+1
			all := feasible(&at)
			if err != nil || answer.Capacity != at.Capacity || len(all) == 0 && answer.Status != format.Infeasible ||
				len(all) > 0 && (answer.Status != format.Optimal || indexOf(all, answer) < 0 || answer.Profit != all[0].profit || answer.Bound != answer.Profit) {
				t.Fatalf("%s gives %+v, %v", state(&at), answer, err)
			}
		}
		if got != len(capacities) {
			t.Fatalf("%s: %d answers", state(instance), got)
		}
	}
}

func TestUnmetQuotaAgreesWithBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(19, 19))
	for range 2000 {
		instance := conditioned(r, 1)
		if withGroups(r, instance, 1+r.IntN(4)); r.IntN(2) == 0 {
			addLimits(r, instance, 12)
		}
		if len(feasible(instance)) > 0 {
			continue
		}
		// A quota is to blame if nothing else keeps it, or if all else can do without it.
		var blamed []string
		for group, quota := range instance.Groups.Quota {
			alone, without := *instance, *instance
			alone.Chosen, alone.Limits, alone.Groups = nil, nil, &format.Groups{Of: instance.Groups.Of, Quota: slices.Repeat([]format.Range{{Max: format.Unlimited}}, len(instance.Groups.Quota))}
			without.Groups = &format.Groups{Of: instance.Groups.Of, Quota: slices.Clone(instance.Groups.Quota)}
			alone.Groups.Quota[group], without.Groups.Quota[group] = quota, format.Range{Max: format.Unlimited}
			if len(choices(&alone)) == 0 || len(feasible(&without)) > 0 {
				blamed = append(blamed, "the quota "+instance.Groups.Names[group])
			}
		}
		for k, limit := range instance.Limits {
			alone, without := *instance, *instance
			alone.Chosen, alone.Groups, alone.Limits, without.Limits = nil, nil, instance.Limits[k:k+1], slices.Delete(slices.Clone(instance.Limits), k, k+1)
			if len(choices(&alone)) == 0 && strings.Contains(stages.UnmetQuota(t.Context(), &alone, stages.Options{}), " at ") || len(feasible(&without)) > 0 {
				blamed = append(blamed, "the limit "+limit.Name)
			}
		}
		if len(blamed) == 0 && len(instance.Limits) > 0 && len(choices(instance)) > 0 {
			blamed = append(blamed, fmt.Sprintf("the capacity %d cannot be met: every selection that keeps the other limits breaks it", instance.Capacity))
		}
		got := stages.UnmetQuota(t.Context(), instance, stages.Options{})
		if name, _, _ := strings.Cut(got, "="); !slices.Contains(blamed, name) && (got != "" || len(blamed) > 0) {
			t.Fatalf("%s: got %q, want one of %q", state(instance), got, blamed)
		}
	}
}

func TestStoppedQuestionsSayWhatIsOpen(t *testing.T) {
	instance := newInstance(6, [3]int64{6, 6, 1}, [3]int64{3, 3, 2}, [3]int64{1, 5, 1}, [3]int64{9, 7, 1})
	optimum := &format.Answer{Status: format.Optimal, Capacity: 6, Profit: 6, Weight: 6, Bound: 6, Count: []int64{0, 2, 0, 0}}
	ctx, stop := context.WithCancelCause(t.Context())
	cause := errors.New("enough")
	stop(cause)
	margins, err := stages.Margins(ctx, instance, optimum, stages.Options{})
	if !errors.Is(err, cause) || margins[2].Status != format.Unknown || margins[2].Loss > 5 || margins[3].Status != format.Infeasible {
		t.Errorf("the margins are %v, %v", margins, err)
	}
	if answer, err := stages.Fewest(ctx, instance, optimum, stages.Options{}); !errors.Is(err, cause) || answer.Profit != 6 {
		t.Errorf("the fewest are %v, %v", answer, err)
	}
	instance.Goal = format.Exact
	var got []any
	for answer, err := range stages.Nearest(ctx, instance, 1, stages.Options{}) {
		got = append(got, answer != nil && answer.Status == format.Unknown && answer.Bound >= 6, errors.Is(err, cause))
	}
	if !slices.Equal(got, []any{true, false, false, true}) {
		t.Errorf("the nearest gives %v", got)
	}
}

func TestQuestionsRefuseAForeignAnswer(t *testing.T) {
	instance := newInstance(6, [3]int64{6, 6, 1})
	for _, answer := range []*format.Answer{nil, {Status: format.Feasible, Count: []int64{0}}, {Status: format.Optimal},
		{Status: format.Optimal, Count: []int64{1}}, {Status: format.Optimal, Count: []int64{2}, Profit: 12, Weight: 12}} {
		_, marginsErr := stages.Margins(t.Context(), instance, answer, stages.Options{})
		_, fewestErr := stages.Fewest(t.Context(), instance, answer, stages.Options{})
		if !errors.Is(marginsErr, format.ErrInvalid) || !errors.Is(fewestErr, format.ErrInvalid) {
			t.Errorf("%+v gives %v and %v", answer, marginsErr, fewestErr)
		}
	}
}

// The questions' times are to be read against that of Solve.
func BenchmarkQuestions(b *testing.B) {
	r, instance := rand.New(rand.NewPCG(20, 20)), new(format.Instance)
	for range 1000 {
		instance.Profit, instance.Weight = append(instance.Profit, 1+r.Int64N(10_000)), append(instance.Weight, 1+r.Int64N(10_000))
	}
	instance.Capacity = 2_500_000
	capacities := make([]int64, 100)
	for i := range capacities {
		capacities[i] = int64(i+1) * 40_000
	}
	optimum, _ := stages.Solve(b.Context(), instance, stages.Options{})
	for _, c := range []struct {
		name string
		ask  func()
	}{
		{"solve", func() { _, _ = stages.Solve(b.Context(), instance, stages.Options{}) }},
		{"margins", func() { _, _ = stages.Margins(b.Context(), instance, optimum, stages.Options{}) }},
		{"capacities", func() {
			stages.Capacities(b.Context(), instance, capacities, stages.Options{})(func(*format.Answer, error) bool { return true })
		}},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				c.ask()
			}
		})
	}
}

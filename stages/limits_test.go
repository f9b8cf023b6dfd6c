package stages_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"knapipe/format"
	"knapipe/stages"
	"knapipe/stages/bound"
	"knapipe/stages/combine"
	"knapipe/stages/internal/limited"
	"knapipe/stages/internal/quota"
	"knapipe/stages/internal/workers"
	"knapipe/stages/method"
	"knapipe/stages/prove"
	"knapipe/stages/reduce"
	"knapipe/stages/sort"
)

// addLimits gives an instance a few further limits of every kind, whose ends lie near the sums of some selection.
func addLimits(random *rand.Rand, in *format.Instance, top int64) {
	planted := make([]int64, in.Len())
	for row := range planted {
		least, most := countsOf(in, row)
		if most == format.Unlimited {
			most = 5
		}
		planted[row] = least + random.Int64N(most-least+1)
	}
	if answer, err := stages.Solve(context.Background(), in, stages.Options{}); err == nil && answer.Count != nil && random.IntN(3) == 0 {
		planted = answer.Count
	}
	for k := range 1 + random.IntN(4) {
		limit, kind := format.Limit{Name: fmt.Sprint("l", k), Item: []int32{}}, random.IntN(6)
		for row := range in.Len() {
			use := []int64{random.Int64N(top + 1), random.Int64N(2*top+1) - top, 3 * random.Int64N(top), in.Profit[row], 1, 1 - 2*random.Int64N(2)}[kind]
			if kind < 4 || random.IntN(in.Len()) < 3 {
				limit.Item, limit.Use = append(limit.Item, int32(row)), append(limit.Use, use)
			}
		}
		if len(limit.Item) == in.Len() {
			limit.Item = nil
		}
		sum, leeway := sumOf(limit, planted), []int64{1, 2, top}[random.IntN(3)]
		if ends := random.IntN(5); ends < 4 {
			limit.Max = new(sum + random.Int64N(leeway))
			if ends == 0 {
				limit.Min = new(sum - random.Int64N(leeway))
			}
		} else {
			limit.Min = new(sum - random.Int64N(leeway))
		}
		in.Limits = append(in.Limits, limit)
	}
}

func sumOf(limit format.Limit, count []int64) (sum int64) {
	for row, use := range limit.Terms() {
		sum += use * count[row]
	}
	return sum
}

func keepsLimits(in *format.Instance, count []int64) bool {
	return !slices.ContainsFunc(in.Limits, func(l format.Limit) bool {
		sum := sumOf(l, count)
		return l.Min != nil && sum < *l.Min || l.Max != nil && sum > *l.Max
	})
}

// drawLimits returns a small instance with further limits, and half of the time with quotas too.
func drawLimits(random *rand.Rand, rows int) *format.Instance {
	in := drawGroups(random, rows, 12)
	if random.IntN(2) == 0 {
		in.Groups = nil
	}
	addLimits(random, in, 12)
	return in
}

func spell(in *format.Instance) string {
	text, _ := json.Marshal(in)
	return string(text)
}

func TestLimitsAgreeWithBruteForce(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(30, 1))
	for range groupCases(2500) {
		in := drawLimits(random, 8)
		checkGroups(t, in, bruteGroups(in, 0))
	}
}

// One unit then decides among numbers that floats cannot tell apart.
func TestLimitsNearTheLimitOnNumbers(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(30, 2))
	inflate := func(column []int64, bits int) {
		for i := range column {
			column[i] = column[i]<<bits + random.Int64N(1<<random.IntN(bits))*random.Int64N(2)
		}
	}
	for range groupCases(1000) {
		in := drawLimits(random, 7)
		inflate(in.Profit, 46)
		if in.Goal != format.Exact {
			inflate(in.Weight, 48)
			in.Capacity <<= 48
		}
		var some []int64
		eachSelection(&format.Instance{Capacity: 1 << 62, Items: in.Items, Required: in.Required}, 0, func(count []int64, _ int64) {
			if some == nil || random.IntN(8) == 0 {
				some = slices.Clone(count)
			}
		})
		for k := range in.Limits {
			l := &in.Limits[k]
			inflate(l.Use, 46)
			if l.Min, l.Max = nil, new(sumOf(*l, some)-random.Int64N(2)); random.IntN(3) == 0 {
				l.Min, l.Max = l.Max, nil
			}
		}
		checkGroups(t, in, bruteGroups(in, 0))
	}
}

func TestLimitsWithUnlimitedRows(t *testing.T) {
	t.Parallel()
	random, solved := rand.New(rand.NewPCG(30, 3)), 0
	for range groupCases(500) {
		in := drawGroups(random, 4, 4)
		in.Count = slices.Repeat([]int64{2}, in.Len())
		in.Count[random.IntN(in.Len())], in.Count[random.IntN(in.Len())] = format.Unlimited, format.Unlimited
		addLimits(random, in, 3)
		want, further := bruteGroups(in, 70), bruteGroups(in, 110)
		switch _, err := stages.Solve(t.Context(), in, stages.Options{}); {
		case errors.Is(err, format.ErrTooLarge):
		case !errors.Is(err, format.ErrEndless):
			checkGroups(t, in, further)
			solved++
		case want == nil || *want == *further:
			t.Fatalf("called endless, but the optimum is %v: %s", want, spell(in))
		}
	}
	if solved < groupCases(350) {
		t.Errorf("only %d were solved", solved)
	}
}

func TestEachMethodAloneKeepsLimits(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(30, 4))
	var choices []stages.Options
	for _, m := range combine.Methods() {
		choices = append(choices, withPieces(bound.Set{}, method.Set{}.Only(m.Name)))
	}
	for _, b := range (bound.Set{}).All() {
		choices = append(choices, withPieces(bound.Set{}.Without(b.Name), method.Set{}))
	}
	for i := range groupCases(600) {
		in := drawGroups(random, 8, 12)
		if i%2 == 0 {
			addLimits(random, in, 12)
		}
		want := bruteGroups(in, 0)
		for _, options := range choices {
			checkWith(t, in, want, options)
		}
	}
}

// A turn may end anywhere, even before a method has got past its start.
func TestTheShortestTurnsReachTheOptimum(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(30, 9))
	for range groupCases(600) {
		in := drawGroups(random, 8, 12)
		origin, sorted, err := sort.Run(t.Context(), in, sort.Options{})
		if err != nil || sorted.Groups == nil {
			continue
		}
		r, _ := quota.Relax(sorted.Groups)
		for _, m := range limited.Methods(r, nil, func(string) bool { return true }, 2) {
			solved := &format.Solved{Grouped: true, Status: format.Infeasible}
			turn := limited.Turn{Best: r.Nothing(), Bound: r.Bound(), Allowance: 1, Limit: math.MaxInt64, Memory: 1 << 30, Parallel: workers.Parallel(1)}
			for turn.Best < turn.Bound {
				report := m.Search(t.Context(), turn)
				if turn.Best, turn.Bound = report.Best, report.Bound; report.Solution != nil {
					solved.Status, solved.Solution, solved.Bound = format.Optimal, *report.Solution, report.Best
				}
			}
			answer, err := origin.Answer(solved)
			if want := bruteGroups(in, 0); err != nil || (want == nil) != (answer.Status == format.Infeasible) || want != nil && answer.Profit != *want {
				t.Fatalf("got %+v and the error %v for %s", answer, err, spell(in))
			}
		}
	}
}

// drawPrices returns rows whose weights have a few endings, under quotas or a second limit.
func drawPrices(random *rand.Rand) *format.Instance {
	in := &format.Instance{Goal: []format.Goal{"", format.Exact, format.AtLeast}[random.IntN(3)], Capacity: 100 + random.Int64N(400),
		Groups: &format.Groups{Names: make([]string, 3), Quota: slices.Repeat([]format.Range{{Min: random.Int64N(2), Max: 1 + random.Int64N(4)}}, 3)}}
	isAmounts := random.IntN(2) == 0
	for row := range 18 + random.IntN(14) {
		weight := 20*(1+random.Int64N(6)) - []int64{1, 1, 1, 1, 1, 5, 5, random.Int64N(20)}[random.IntN(8)]
		in.Weight, in.Profit, in.Groups.Of = append(in.Weight, weight), append(in.Profit, 1+random.Int64N(30)), append(in.Groups.Of, int32(row%3))
	}
	if isAmounts {
		in.Profit = in.Weight
	}
	return in
}

func TestLatticesAgreeWithATable(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(30, 5))
	for range groupCases(200) {
		in := drawPrices(random)
		want := tableGroups(in)
		for _, name := range []string{"tree", "dp"} {
			checkWith(t, in, want, withPieces(bound.Set{}, method.Set{}.Only(name)))
		}
	}
}

// drawFreight returns an instance that takes the tree some thousands of nodes.
func drawFreight(random *rand.Rand, rows, limits int) *format.Instance {
	in := &format.Instance{Capacity: int64(rows) * 250, Limits: make([]format.Limit, limits)}
	for range rows {
		weight := 1 + random.Int64N(1000)
		profit := weight
		for k := range in.Limits {
			use := 1 + random.Int64N(1000)
			in.Limits[k].Use, in.Limits[k].Max, profit = append(in.Limits[k].Use, use), &in.Capacity, profit+use
		}
		in.Weight, in.Profit = append(in.Weight, weight), append(in.Profit, profit/int64(limits+1)+random.Int64N(500))
	}
	return in
}

// Round profits put the bound far below the prices', and so many rules make a relaxation that outlasts a stretch.
func TestThousandsOfRulesAreCertified(t *testing.T) {
	t.Parallel()
	random, in := rand.New(rand.NewPCG(30, 10)), new(format.Instance)
	for row := range int32(20_000) {
		weight := 1000 * (1 + random.Int64N(300))
		in.Profit, in.Weight, in.Capacity = append(in.Profit, weight+1000), append(in.Weight, weight), in.Capacity+weight/4
		if row > 0 && random.IntN(2) == 0 {
			in.Limits = append(in.Limits, format.Limit{Item: []int32{random.Int32N(row), row}, Use: []int64{1, 1}, Max: new(int64(1))})
		}
	}
	answer, err := stages.Solve(t.Context(), in, stages.Options{})
	if err == nil {
		_, err = stages.Prove(t.Context(), in, answer, prove.Options{})
	}
	if err != nil {
		t.Error(err)
	}
}

func TestLimitsGiveOneAnswerOnAnyThreads(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(30, 6))
	for range 4 {
		in := drawFreight(random, 70, 4)
		var want *format.Solved
		for threads := 1; threads <= 3; threads++ {
			got := runPipe(t, in, stages.Options{Combine: combine.Options{Threads: threads}}).solved
			if want == nil {
				want = got
			} else if !reflect.DeepEqual(got, want) {
				t.Fatalf("%d threads give %+v, and one %+v", threads, got, want)
			}
		}
	}
}

func TestLimitsStopWithATrueBound(t *testing.T) {
	t.Parallel()
	random, stopped := rand.New(rand.NewPCG(30, 7)), 0
	for i := range 20 {
		in := drawFreight(random, 70, 4)
		want, err := stages.Solve(t.Context(), in, stages.Options{})
		ctx, stop := context.WithCancel(t.Context())
		options, steps := stages.Options{Reduce: reduce.Options{Incumbent: reduce.Greedy}}, i/2
		options.Combine.MemoryLimit = []int64{0, 1 << (12 + i/2)}[i%2]
		options.Combine.Progress = func(combine.Progress) {
			if steps--; steps < 0 {
				stop()
			}
		}
		got, stopErr := stages.Solve(ctx, in, options)
		if stop(); err != nil || stopErr != nil || got.Bound < want.Profit || got.Profit > want.Profit || got.Status == format.Infeasible {
			t.Fatalf("%+v, %v does not bracket %+v, %v", got, stopErr, want, err)
		} else if got.Status != format.Optimal {
			stopped++
		}
	}
	if stopped < 5 {
		t.Errorf("only %d searches were stopped", stopped)
	}
}

func TestThePipeAndSolveChooseAlike(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(30, 8))
	for i := range groupCases(600) {
		in := drawGroups(random, 60, 24)
		if i%3 > 0 {
			in.Groups = nil
		}
		if i%3 == 2 && in.Len() < 25 {
			addLimits(random, in, 12)
		}
		r := runPipe(t, in, stages.Options{})
		want, err := r.origin.Answer(r.solved)
		if got, solveErr := stages.Solve(t.Context(), in, stages.Options{}); err != nil || solveErr != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("%s: got %+v, %v; the pipe gives %+v, %v", spell(in), got, solveErr, want, err)
		}
	}
}

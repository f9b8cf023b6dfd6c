package stages_test

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"

	"knapipe/format"
	"knapipe/stages"
	"knapipe/stages/combine"
	"knapipe/stages/reduce"
)

var groupScale = flag.Int("groupscale", 1, "multiplies the number of instances with groups")

func groupCases(usual int) int {
	if testing.Short() {
		return usual / 5
	}
	return usual * *groupScale
}

// drawGroups returns an instance with up to so many rows and such weights. It is rich in ties,
// and has every kind of condition, alone and together.
func drawGroups(random *rand.Rand, rows, top int) *format.Instance {
	oneIn := func(n int) bool { return random.IntN(n) == 0 }
	between := func(low, high int) int64 { return int64(low + random.IntN(high-low+1)) }
	rows = 1 + random.IntN(rows)
	groups := 1 + random.IntN(1+rows/(1+random.IntN(4)))
	in := &format.Instance{Goal: []format.Goal{"", "", "", format.Exact, format.AtLeast}[random.IntN(5)],
		Groups: &format.Groups{Names: make([]string, groups)}}
	lightest, slope, noise := 1, between(-1, 2), []int{0, 1, 3, 4 * top}[random.IntN(4)]
	if oneIn(4) {
		lightest = -top / 2
	}
	top, bonus := 1+random.IntN(top), between(-3, 10)
	weightStep, weightOffset, profitStep := []int64{1, 1, 1, 2}[random.IntN(4)], between(0, 1), []int64{1, 1, 3}[random.IntN(3)]
	counted, required, loose := oneIn(3), oneIn(5), oneIn(3)
	var weight, copies int64 // of a selection to aim near
	sizes, taken := make([]int, groups), make([]int, groups)
	for range rows {
		w, count, group := between(lightest, top)*weightStep+weightOffset, int64(1), random.IntN(groups)
		if counted {
			count = between(0, 4)
			in.Count = append(in.Count, count)
		}
		if required {
			in.Required = append(in.Required, min(count, between(0, 7)/7*between(1, 2)))
		}
		chosen := between(0, int(count)) * between(0, 1)
		if loose && oneIn(3) {
			group = format.NoGroup
		} else {
			sizes[group], taken[group] = sizes[group]+1, taken[group]+int(chosen)
		}
		in.Profit, in.Weight = append(in.Profit, (slope*w+bonus+between(0, noise))*profitStep), append(in.Weight, w)
		in.Groups.Of, weight, copies = append(in.Groups.Of, int32(group)), weight+chosen*w, copies+chosen
	}
	near := func(k, kind int) format.Range {
		return []format.Range{{Min: int64(k), Max: int64(k)}, {Max: int64(k)}, {Min: int64(k), Max: format.Unlimited},
			{Min: int64(max(k-1, 0)), Max: int64(k + 1)}, {Max: format.Unlimited}}[kind]
	}
	style := random.IntN(8)
	for j := range groups {
		quota := near(taken[j], random.IntN(5))
		if style < 4 {
			quota = near(min(1, sizes[j]), style%2)
		} else if style == 4 {
			quota = near(taken[j], 0)
		}
		in.Groups.Quota = append(in.Groups.Quota, quota)
	}
	if in.Capacity = weight + between(-top, top); oneIn(2) {
		in.Capacity = weight
	}
	if style < 4 && oneIn(2) {
		in.Capacity, copies = int64(groups)*between(0, top)*weightStep, between(0, groups)
	}
	if oneIn(3) {
		in.Chosen = new(near(int(copies), random.IntN(4)))
	}
	return in
}

func allows(r *format.Range, n int64) bool {
	return r == nil || r.Min <= n && (r.Max == format.Unlimited || n <= r.Max)
}

func countsOf(in *format.Instance, row int) (least, most int64) {
	least, most = 0, 1
	if in.Required != nil {
		least = in.Required[row]
	}
	if in.Count != nil {
		most = in.Count[row]
	}
	return least, most
}

func reachesGoal(in *format.Instance, weight int64) bool {
	return weight == in.Capacity || in.Goal != format.Exact && (weight > in.Capacity) == (in.Goal == format.AtLeast)
}

func isBetter(in *format.Instance, profit int64, than *int64) bool {
	return than == nil || profit != *than && (profit < *than) == (in.Goal == format.AtLeast)
}

// profitInGroups returns the profit of a selection, and whether it meets all conditions.
func profitInGroups(in *format.Instance, count []int64) (profit int64, ok bool) {
	var weight, copies int64
	taken := map[int32]int64{}
	ok = count != nil && keepsLimits(in, count)
	for row, n := range count {
		least, most := countsOf(in, row)
		ok = ok && allows(&format.Range{Min: least, Max: most}, n)
		profit, weight, copies = profit+n*in.Profit[row], weight+n*in.Weight[row], copies+n
		taken[in.GroupOf(row)] += n
	}
	for j := 0; in.Groups != nil && j < len(in.Groups.Quota); j++ {
		ok = ok && allows(&in.Groups.Quota[j], taken[int32(j)])
	}
	return profit, ok && allows(in.Chosen, copies) && reachesGoal(in, weight)
}

func bruteGroups(in *format.Instance, unlimited int64) (best *int64) {
	eachSelection(in, unlimited, func(_ []int64, profit int64) {
		if isBetter(in, profit, best) {
			best = new(profit)
		}
	})
	return best
}

// eachSelection visits every solution with at most so many copies of an unlimited row.
func eachSelection(in *format.Instance, unlimited int64, visit func(count []int64, profit int64)) {
	count := make([]int64, in.Len())
	var try func(row int)
	try = func(row int) {
		if row == in.Len() {
			if profit, ok := profitInGroups(in, count); ok {
				visit(count, profit)
			}
			return
		}
		least, most := countsOf(in, row)
		if most == format.Unlimited {
			most = unlimited
		}
		for count[row] = least; count[row] <= most; count[row]++ {
			try(row + 1)
		}
	}
	try(0)
}

type groupKey struct{ weight, copies, inGroup int32 }

type groupTable map[groupKey]int64

// advance returns the table of the best profits that its entries lead to.
func (table groupTable) advance(in *format.Instance, follow func(k groupKey, profit int64, keep func(groupKey, int64))) groupTable {
	next := make(groupTable, len(table))
	keep := func(k groupKey, profit int64) {
		if old, ok := next[k]; !ok || isBetter(in, profit, &old) {
			next[k] = profit
		}
	}
	for k, profit := range table {
		follow(k, profit, keep)
	}
	return next
}

// tableGroups keeps the best profit for every weight, count in all and count in the group, and prunes nothing.
func tableGroups(in *format.Instance) (best *int64) {
	table := groupTable{{}: 0}
	for group := format.NoGroup; group < len(in.Groups.Quota); group++ {
		quota := &format.Range{Max: format.Unlimited}
		if group != format.NoGroup {
			quota = &in.Groups.Quota[group]
		}
		for row, of := range in.Groups.Of {
			if int(of) != group {
				continue
			}
			least, most := countsOf(in, row)
			table = table.advance(in, func(k groupKey, profit int64, keep func(groupKey, int64)) {
				for n := least; n <= most && (quota.Max == format.Unlimited || int64(k.inGroup)+n <= quota.Max); n++ {
					next := groupKey{k.weight + int32(n*in.Weight[row]), 0, k.inGroup + int32(n)}
					if in.Chosen != nil {
						next.copies = k.copies + int32(n)
					}
					keep(next, profit+n*in.Profit[row])
				}
			})
		}
		table = table.advance(in, func(k groupKey, profit int64, keep func(groupKey, int64)) {
			if allows(quota, int64(k.inGroup)) {
				keep(groupKey{k.weight, k.copies, 0}, profit)
			}
		})
	}
	for k, profit := range table {
		if allows(in.Chosen, int64(k.copies)) && reachesGoal(in, int64(k.weight)) && isBetter(in, profit, best) {
			best = &profit
		}
	}
	return best
}

func checkGroups(t *testing.T, in *format.Instance, want *int64) {
	t.Helper()
	// With a greedy incumbent the last stage has to find the optimum, and else mostly to prove it.
	for _, incumbent := range []reduce.Incumbent{reduce.Search, reduce.Greedy} {
		checkWith(t, in, want, stages.Options{Reduce: reduce.Options{Incumbent: incumbent}})
	}
}

func checkWith(t *testing.T, in *format.Instance, want *int64, options stages.Options) {
	t.Helper()
	answer, err := stages.Solve(t.Context(), in, options)
	switch {
	case err != nil:
	case want == nil && answer.Status != format.Infeasible:
		err = errors.New("want infeasible")
	case want != nil:
		if profit, ok := profitInGroups(in, answer.Count); answer.Status != format.Optimal || !ok || profit != *want || answer.Profit != profit || answer.Bound != profit {
			err = fmt.Errorf("want %d", *want)
		}
	}
	if err != nil {
		t.Fatalf("%s\nwith %v gives %+v: %v", spell(in), options.Combine.Methods.From(combine.Methods())[0].Name, answer, err)
	}
}

func TestGroupsAgreeWithBruteForce(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(20, 1))
	for range groupCases(2000) {
		in := drawGroups(random, 7, 12)
		checkGroups(t, in, bruteGroups(in, 0))
	}
}

func TestGroupsAgreeWithATable(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(20, 2))
	for range groupCases(500) {
		in := drawGroups(random, 36, 24)
		checkGroups(t, in, tableGroups(in))
	}
}

// Scaling keeps the optimum, and adding a little to each profit keeps the divisors from undoing it.
// The losses then need more than a word.
func TestGroupsNearTheLimitOnNumbers(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(20, 3))
	for range groupCases(500) {
		in := drawGroups(random, 8, 12)
		for row := range in.Weight {
			in.Profit[row] = in.Profit[row]<<45 + random.Int64N(1<<random.IntN(45))
			if in.Weight[row] <<= 48; in.Goal != format.Exact {
				in.Weight[row] += random.Int64N(1 << random.IntN(48))
			}
		}
		in.Capacity <<= 48
		checkGroups(t, in, bruteGroups(in, 0))
	}
}

func TestGroupsWithUnlimitedRows(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(20, 4))
	for range groupCases(500) {
		in := drawGroups(random, 4, 4)
		in.Count = make([]int64, in.Len())
		for row := range in.Count {
			in.Count[row] = 2
		}
		in.Count[random.IntN(in.Len())], in.Count[random.IntN(in.Len())] = format.Unlimited, format.Unlimited
		want, further := bruteGroups(in, 45), bruteGroups(in, 70)
		if _, err := stages.Solve(t.Context(), in, stages.Options{}); !errors.Is(err, format.ErrEndless) {
			checkGroups(t, in, further)
		} else if want == nil || *want == *further {
			t.Fatalf("called endless, but the optimum is %v: %s", want, spell(in))
		}
	}
}

// A search that is stopped at any step must still bracket the optimum.
func TestGroupsStopWithATrueBound(t *testing.T) {
	t.Parallel()
	random, stopped := rand.New(rand.NewPCG(20, 5)), 0
	for range groupCases(500) {
		in := drawGroups(random, 36, 24)
		job := stages.Job{Options: stages.Options{Reduce: reduce.Options{Incumbent: reduce.Greedy}}}
		job.Combine = combine.Options{MemoryLimit: 1 << (9 + random.IntN(8)), Threads: 1}
		err := errors.Join(job.Sort(t.Context(), in), job.Reduce(t.Context()), job.Search(&groupFuse{t.Context(), random.IntN(40)}))
		answer, answerErr := job.Answer(t.Context())
		if err := errors.Join(err, answerErr); err != nil {
			t.Fatal(err)
		}
		if answer.Status == format.Optimal || answer.Status == format.Infeasible {
			continue
		}
		stopped++
		_, ok := profitInGroups(in, answer.Count)
		if want := tableGroups(in); want != nil && isBetter(in, *want, &answer.Bound) || answer.Status == format.Feasible && !ok {
			t.Fatalf("%+v does not bracket the optimum of %+v %+v %+v", answer, in, in.Groups, in.Chosen)
		}
	}
	if stopped < groupCases(20) {
		t.Errorf("only %d searches were stopped", stopped)
	}
}

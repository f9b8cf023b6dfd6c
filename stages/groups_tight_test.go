package stages_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"knapipe/format"
	"knapipe/stages"
	"knapipe/stages/internal/quota"
	"knapipe/stages/sort"
)

// tighten returns the relaxation of an instance without required copies, and its optimum. With the profit
// to beat just under that, the optimum's loss is the whole gap, and no rule has anything to spare.
func tighten(t *testing.T, in *format.Instance) (_ *quota.Relaxation, optimum int64) {
	t.Helper()
	answer, err := stages.Solve(t.Context(), in, stages.Options{})
	if err != nil || answer.Status != format.Optimal {
		t.Fatalf("a solution was planted in %+v, but: %+v, %v", in, answer, err)
	}
	_, sorted, _ := groupRecords(t, in)
	r, err := quota.Relax(sorted.Groups)
	if err != nil {
		t.Fatal(err)
	}
	return r, answer.Profit
}

// drawSwaps plants a solution among a few large groups, with large counts and nearly tied rates.
func drawSwaps(random *rand.Rand) *format.Instance {
	groups, rows, top, most := 1+random.IntN(4), 4+random.IntN(20), int64(4)<<random.IntN(8), []int64{1, 1, 3, 20}[random.IntN(4)]
	in := &format.Instance{Goal: []format.Goal{"", format.Exact}[random.IntN(2)], Groups: &format.Groups{Names: make([]string, groups)}}
	taken, bonus, noise := make([]int64, groups), make([]int64, groups), 1+random.Int64N(4)
	for j := range bonus {
		bonus[j] = random.Int64N(9) - 4
	}
	var copies int64
	for range rows {
		j, count := random.IntN(groups), 1+random.Int64N(most)
		w, n := 1+random.Int64N(top)+top*int64(j), random.Int64N(count+1)
		in.Profit, in.Weight, in.Count = append(in.Profit, w+bonus[j]+random.Int64N(noise)), append(in.Weight, w), append(in.Count, count)
		in.Groups.Of, in.Capacity, taken[j], copies = append(in.Groups.Of, int32(j)), in.Capacity+n*w, taken[j]+n, copies+n
	}
	near := func(k int64) format.Range {
		return format.Range{Min: max(k-random.Int64N(3), 0), Max: k + random.Int64N(3)}
	}
	for _, k := range taken {
		in.Groups.Quota = append(in.Groups.Quota, near(k))
	}
	if random.IntN(2) == 0 {
		in.Chosen = new(near(copies))
	}
	return in
}

func TestGroupRulesKeepATightOptimum(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(21, 2))
	for range groupCases(3000) {
		in := drawSwaps(random)
		whole, want := tighten(t, in)
		if bound, _ := whole.Cardinality(t.Context(), want-1); bound < want {
			t.Fatalf("the cardinality bound %d is under %d: %+v %+v %+v", bound, want, in, in.Groups, in.Chosen)
		}
		left := whole.Fix(want - 1)
		core, err := quota.Relax(&left.Grouped)
		if err != nil {
			t.Fatal(err)
		}
		for r, want := range map[*quota.Relaxation]int64{whole: want, core: want - left.Fixed.Profit} {
			s := r.NewSearch(want-1, math.MaxInt64)
			s.Parts, s.Memory = r.Parts(want-1), 1<<28
			if s.Run(t.Context(), math.MaxInt64); s.Best != want {
				t.Fatalf("found %d, not %d: %+v %+v %+v", s.Best, want, in, in.Groups, in.Chosen)
			}
		}
	}
}

// A groupFuse is a context that ends at its n-th poll, so that a stop can fall anywhere.
type groupFuse struct {
	context.Context
	polls int
}

func (f *groupFuse) Err() error {
	if f.polls--; f.polls < 0 {
		return context.Canceled
	}
	return nil
}

func TestGroupBoundsSurviveAStopAnywhere(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(21, 7))
	for range groupCases(300) {
		r, want := tighten(t, drawSwaps(random))
		for polls := range 30 {
			s := r.NewSearch(want-1, math.MaxInt64)
			s.Memory = 1 << 28
			s.Run(&groupFuse{t.Context(), polls}, math.MaxInt64)
			if bound, _ := r.Cardinality(&groupFuse{t.Context(), polls}, want-1); min(bound, s.Bound) < want {
				t.Fatalf("after %d polls the bounds are %d and %d, under %d", polls, bound, s.Bound, want)
			}
		}
	}
}

func TestGroupsWithUnlimitedRowsOfBothSigns(t *testing.T) {
	random := rand.New(rand.NewPCG(21, 5))
	for range groupCases(300) {
		in := &format.Instance{Goal: []format.Goal{"", format.Exact}[random.IntN(2)], Capacity: random.Int64N(41) - 20,
			Groups: &format.Groups{Of: []int32{0, 1, 2}, Names: make([]string, 3)}}
		for row := range 3 {
			w := (1 + random.Int64N(4)) * []int64{1, -1, 1 - 2*random.Int64N(2)}[row]
			in.Weight, in.Profit = append(in.Weight, w), append(in.Profit, w+random.Int64N(4)-2)
			in.Count = append(in.Count, []int64{-1, -1, 12}[random.IntN(3)])
			in.Groups.Quota = append(in.Groups.Quota, format.Range{Min: random.Int64N(2) * random.Int64N(12), Max: -1})
		}
		in.Count[2], in.Groups.Quota[2].Min = random.Int64N(4), 0
		if random.IntN(3) == 0 {
			in.Chosen = &format.Range{Min: random.Int64N(16), Max: -1}
		}
		if _, err := stages.Solve(t.Context(), in, stages.Options{}); !errors.Is(err, format.ErrEndless) {
			checkGroups(t, in, bruteGroups(in, 90))
		}
	}
}

func TestGroupsAreSortedAlikeOnAnyThreads(t *testing.T) {
	random := rand.New(rand.NewPCG(21, 6))
	in := &format.Instance{Capacity: 200000, Chosen: &format.Range{Max: 5000}, Groups: &format.Groups{Names: make([]string, 7000)}}
	for j := range in.Groups.Names {
		in.Groups.Quota = append(in.Groups.Quota, format.Range{Max: 2})
		for range 10 {
			in.Profit, in.Weight, in.Groups.Of = append(in.Profit, random.Int64N(99)), append(in.Weight, random.Int64N(99)), append(in.Groups.Of, int32(j))
		}
	}
	_, one, _ := sort.Run(t.Context(), in, sort.Options{Threads: 1})
	_, three, _ := sort.Run(t.Context(), in, sort.Options{Threads: 3})
	if one == nil || !reflect.DeepEqual(one, three) {
		t.Fatal("the threads make a difference")
	}
}

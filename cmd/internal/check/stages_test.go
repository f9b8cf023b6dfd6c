package check_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"knapipe/cmd/internal/check"
	"knapipe/cmd/internal/view"
	"knapipe/format"
	"knapipe/stages/combine"
	"knapipe/stages/partition"
	"knapipe/stages/reduce"
	"knapipe/stages/sort"
)

func anyInstance(random *rand.Rand) *format.Instance {
	between := func(low, high int64) int64 { return low + random.Int64N(high-low+1) }
	least, unit := []int64{1, 0, -6}[random.IntN(3)], between(1, 3)
	in := &format.Instance{Goal: []format.Goal{format.AtMost, format.Exact, format.AtLeast}[random.IntN(3)], Capacity: between(2*least, 60)}
	for range random.IntN(8) {
		in.Profit = append(in.Profit, between(least, 9))
		in.Weight = append(in.Weight, between(least, 9)*unit)
		in.Count = append(in.Count, between(format.Unlimited, 7))
	}
	if random.IntN(3) == 0 {
		for _, count := range in.Count {
			in.Required = append(in.Required, between(0, min(2, count&7))*between(0, 1))
		}
	}
	fewest := between(0, 8)
	in.Chosen = []*format.Range{nil, nil, {Min: fewest, Max: fewest}, {Max: fewest}, {Min: fewest, Max: format.Unlimited},
		{Min: fewest, Max: fewest + 3}}[random.IntN(6)]
	return in
}

func addGroups(random *rand.Rand, in *format.Instance) {
	in.Groups = new(format.Groups)
	for j := range 1 + random.IntN(3) {
		least := random.Int64N(3) * random.Int64N(2)
		most := []int64{least, least + 1, least + 3, format.Unlimited}[random.IntN(4)]
		in.Groups.Names, in.Groups.Quota = append(in.Groups.Names, fmt.Sprint("g", j)), append(in.Groups.Quota, format.Range{Min: least, Max: most})
	}
	for range in.Len() {
		in.Groups.Of = append(in.Groups.Of, int32(random.IntN(len(in.Groups.Names)+1)-1))
	}
}

// The checker raises no false alarm, under any goal and conditions, and with any signs.
func TestBuiltInStagesPass(t *testing.T) {
	random, ctx := rand.New(rand.NewPCG(3, 4)), t.Context()
	for i := range 9000 {
		in, options, axis := anyInstance(random), reduce.Options{Paper: i%4 < 2}, []format.Axis{format.WeightAxis, format.ProfitAxis}[i%2]
		if i >= 6000 {
			addGroups(random, in)
			options, axis = reduce.Options{Incumbent: []reduce.Incumbent{reduce.Search, reduce.Greedy}[i%2]}, format.WeightAxis
		}
		must := func(err error) {
			if err != nil {
				t.Fatalf("%+v, chosen %+v, groups %+v: %v", in, in.Chosen, in.Groups, err)
			}
		}
		origin, sorted, err := sort.Run(ctx, in, sort.Options{Axis: axis})
		if errors.Is(err, format.ErrEndless) {
			continue
		}
		must(err)
		reduced, err := reduce.Run(ctx, sorted, options)
		must(err)
		parted, err := partition.Run(ctx, reduced, partition.Options{})
		must(err)
		solved, err := combine.Run(ctx, parted, combine.Options{})
		must(err)
		answer, err := origin.Answer(solved)
		must(err)
		checker, err := check.New(ctx, origin)
		must(err)
		var checked *view.Record
		for _, record := range []any{sorted, reduced, parted, solved} {
			checked, err = checker.Check(record)
			must(err)
			must(checker.Prove(ctx, checked, check.DefaultStates))
			must(checker.Account(ctx, checked))
		}
		must(checker.Certify(ctx, checked, check.DefaultStates))
		must(checker.CheckAnswer(answer, checked))
	}
}

// The oracle gets too few states to follow the sums of these weights.
func TestACertificateJudgesWhatTheOracleCannot(t *testing.T) {
	const states = 100
	random, in := rand.New(rand.NewPCG(7, 8)), new(format.Instance)
	for i := range 200 {
		weight := 1 + random.Int64N(1e4)
		in.Profit, in.Weight = append(in.Profit, weight), append(in.Weight, weight)
		in.Capacity += weight * int64(i%2)
	}
	r := run(t, in)
	c := must(check.New(t.Context(), r.origin))
	if err := c.Certify(t.Context(), must(c.Check(r.solved)), states); err != nil {
		t.Error(err)
	}
	r.solved.Solution, r.solved.Bound = r.parted.Incumbent, r.parted.Incumbent.Profit
	lie := must(c.Check(r.solved))
	if err := c.Prove(t.Context(), lie, states); !errors.Is(err, format.ErrTooLarge) {
		t.Errorf("the oracle says %v", err)
	}
	if err := c.Certify(t.Context(), lie, states); !errors.Is(err, format.ErrInvalid) || !strings.Contains(err.Error(), "but a selection has the profit") {
		t.Errorf("got %v", err)
	}
}

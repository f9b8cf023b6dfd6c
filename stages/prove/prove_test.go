package prove_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"knapipe/format"
	"knapipe/stages"
	"knapipe/stages/prove"
	"knapipe/stages/verify"
)

func TestTrueAnswersAreProvenAndFalseOnesRefuted(t *testing.T) {
	for seed := range uint64(3000) {
		in := tiny(rand.New(rand.NewPCG(seed, 1)))
		all, options := selections(stated(in)), prove.Options{Elementary: seed%4 == 0}
		if _, err := prove.Run(t.Context(), in, answerWith(in, all), options); err != nil {
			t.Fatalf("seed %d: %+v: %v", seed, stated(in), err)
		}
		if len(all) == 0 {
			continue
		}
		rest := worse(stated(in), all)
		_, err := prove.Run(t.Context(), in, answerWith(in, rest), options)
		refuted, ok := errors.AsType[*prove.Refuted](err)
		if !ok || !isFeasible(stated(in), refuted.Better.Count) || len(rest) > 0 && gain(stated(in), refuted.Better.Count, rest[0]) <= 0 {
			t.Fatalf("seed %d: %+v: a false answer gives %v", seed, stated(in), err)
		}
	}
}

// large draws an instance that no oracle could solve.
func large(random *rand.Rand, kind int) *format.Instance {
	between := func(low, high int64) int64 { return low + random.Int64N(high-low+1) }
	draw := []func() (profit, weight int64){
		func() (int64, int64) { return between(1, 1e12), between(1, 1e12) },
		func() (int64, int64) { w := between(1, 1e4); return w + between(990, 1010), w },
		func() (int64, int64) { w := 6 * between(1, 100); return 1000*w + between(0, 50), w },
		func() (int64, int64) {
			size := int64(1e9>>between(1, 6) + 1e5)
			return size + between(1, 100), size + between(1, 100)
		},
		func() (int64, int64) { return between(-1e5, 1e6), between(-1e5, 1e6) },
	}[kind]
	in := &format.Instance{Goal: []format.Goal{format.AtMost, format.AtLeast}[random.IntN(2)]}
	for most := between(1, 3); in.Len() < 300; {
		profit, weight := draw()
		in.Profit, in.Weight, in.Count = append(in.Profit, profit), append(in.Weight, weight), append(in.Count, between(1, most))
		in.Capacity += weight / 3
	}
	switch condition := random.IntN(4); {
	case kind == 3:
		in.Goal, in.Capacity = format.AtMost, 1e9
	case condition == 0:
		in.Chosen = &format.Range{Min: 90, Max: 100}
	case condition == 2 && kind%4 == 0:
		in.Limits = []format.Limit{{Max: new(int64(50_000))}}
		for range in.Len() {
			in.Limits[0].Use = append(in.Limits[0].Use, between(1, 1000))
		}
	case condition == 1 && kind != 2:
		in.Groups = new(format.Groups)
		for i := range int32(in.Len()) {
			if in.Groups.Of = append(in.Groups.Of, i/10); i%10 == 0 {
				in.Groups.Names, in.Groups.Quota = append(in.Groups.Names, fmt.Sprint(i)), append(in.Groups.Quota, format.Range{Min: 2, Max: 4})
			}
		}
	}
	return in
}

func TestTheSolversAnswersToLargeInstancesAreProven(t *testing.T) {
	for seed := range 40 {
		in := large(rand.New(rand.NewPCG(uint64(seed), 2)), seed%5)
		answer, err := stages.Solve(t.Context(), in, stages.Options{})
		if err == nil {
			_, err = stages.Prove(t.Context(), in, answer, prove.Options{})
		}
		if err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

// amounts is a subset sum whose numbers are too large for any exact fill.
func amounts(n int) *format.Instance {
	in, random := new(format.Instance), rand.New(rand.NewPCG(3, 3))
	for range n {
		weight := 1e15 + random.Int64N(1e15)
		in.Profit, in.Weight, in.Capacity = append(in.Profit, weight), append(in.Weight, weight), in.Capacity+weight/2
	}
	return in
}

func TestLimitsEndAProofThatCannotBeHad(t *testing.T) {
	in := amounts(60)
	in.Goal = format.Exact
	claim := &format.Answer{Status: format.Infeasible}
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if _, err := prove.Run(ctx, in, claim, prove.Options{}); !errors.Is(err, verify.ErrLimit) || !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("at the time limit: %v", err)
	}
	if _, err := prove.Run(t.Context(), in, claim, prove.Options{MemoryLimit: 1 << 20}); !errors.Is(err, verify.ErrLimit) {
		t.Errorf("at the memory limit: %v", err)
	}
}

func TestTheRivalIsNotTrusted(t *testing.T) {
	in := amounts(24)
	answer, err := stages.Solve(t.Context(), in, stages.Options{})
	if err != nil {
		t.Fatal(err)
	}
	poor := &format.Answer{Status: format.Optimal, Profit: answer.Profit, Count: append([]int64(nil), answer.Count...)}
	for i, copies := range poor.Count {
		poor.Profit, poor.Count[i] = poor.Profit-copies*in.Profit[i], 0
	}
	tooHeavy := func(context.Context) []int64 { return []int64{0: 99, 23: 0} }
	_, err = prove.Run(t.Context(), in, poor, prove.Options{Rival: tooHeavy})
	if refuted, ok := errors.AsType[*prove.Refuted](err); !ok || !isFeasible(stated(in), refuted.Better.Count) {
		t.Errorf("got %v, want a feasible selection", err)
	}
}

func TestAnswersThatClaimNothingOrDoNotFitAreInvalid(t *testing.T) {
	in := &format.Instance{Capacity: 5, Items: format.Items{Profit: []int64{3, 4}, Weight: []int64{3, 4}}}
	for _, answer := range []*format.Answer{
		{Status: format.Feasible, Profit: 3, Count: []int64{1, 0}},
		{Status: format.Optimal, Profit: 7, Count: []int64{1, 1}},
		{Status: format.Optimal, Profit: 5, Count: []int64{0, 1}},
		{Status: format.Optimal, Profit: 4, Count: []int64{1}},
	} {
		if _, err := prove.Run(t.Context(), in, answer, prove.Options{}); !errors.Is(err, format.ErrInvalid) {
			t.Errorf("%+v: %v", answer, err)
		}
	}
}

package stages_test

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync/atomic"
	"testing"

	"knapipe/format"
	"knapipe/stages"
	"knapipe/stages/bound"
	"knapipe/stages/combine"
	"knapipe/stages/core"
	"knapipe/stages/maxplus"
	"knapipe/stages/method"
	"knapipe/stages/partition"
	"knapipe/stages/reduce"
	"knapipe/stages/sort"
)

func withPieces(bounds bound.Set, methods method.Set) stages.Options {
	return stages.Options{
		Reduce:    reduce.Options{Bounds: bounds, Methods: method.Set{}.Only()}, // so that it leaves some work
		Partition: partition.Options{Bounds: bounds},
		Combine:   combine.Options{Bounds: bounds, Methods: methods},
	}
}

func TestEachMethodAloneAndEachBoundLeftOut(t *testing.T) {
	var options []stages.Options
	for _, m := range combine.Methods() {
		options = append(options, withPieces(bound.Set{}, method.Set{}.Only(m.Name)))
	}
	for _, b := range (bound.Set{}).All() {
		options = append(options, withPieces(bound.Set{}.Without(b.Name), method.Set{}))
	}
	random := newRandom()
	for _, shape := range slices.Sorted(maps.Keys(shapes)) {
		for i := range 20 {
			instance := drawInstance(random, shape, random.IntN(25), 2+random.Int64N(30), []int64{1, 5}[i%2])
			checkOptimum(t, instance, bellman(instance), true, options)
		}
	}
}

func TestPiecesFromOutsideAreUsed(t *testing.T) {
	var proofs, convolutions atomic.Int32
	counting := bound.Bound{Name: "counting", Prove: func(context.Context, bound.Request) bound.Proof {
		proofs.Add(1)
		return bound.Proof{}
	}}
	mine := combine.Methods()[0]
	mine.Name = "mine"
	instance := newInstance(50, [3]int64{60, 10, 1}, [3]int64{100, 20, 1}, [3]int64{120, 30, 1})
	for _, name := range []string{"mine", "paper"} {
		options := withPieces(bound.Set{}.With(counting), method.Set{}.With(mine).Only(name))
		options.Combine.Convolution = func(table, concave []int64, stride int) {
			convolutions.Add(1)
			maxplus.SMAWK(table, concave, stride)
		}
		proofs.Store(0)
		answer, err := stages.Solve(t.Context(), instance, options)
		if err != nil || answer.Profit != 220 || proofs.Load() < 3 || (convolutions.Load() > 0) != (name == "paper") {
			t.Errorf("%s: got %+v, %v, with %d proofs and %d convolutions", name, answer, err, proofs.Load(), convolutions.Load())
		}
	}
	if _, err := stages.Solve(t.Context(), instance, withPieces(bound.Set{}, method.Set{}.Only("typo"))); !errors.Is(err, format.ErrInvalid) {
		t.Errorf("with no method: got %v", err)
	}
}

func TestAFalseSolutionIsAnErrorInEveryStage(t *testing.T) {
	liar := method.Method{Name: "dp", Start: func() method.Search {
		return func(context.Context, method.Turn) method.Report {
			return method.Report{Changes: []core.Change{{ID: 1 << 20, Copies: 1}}, Done: true}
		}
	}}
	instance, methods := drawInstance(newRandom(), "convex", 400, 1000, 1), method.Set{}.Without("dp").With(liar)
	for name, options := range map[string]stages.Options{
		"reduce":     {Reduce: reduce.Options{Methods: methods.Only("dp")}},
		"aspiration": withPieces(bound.Set{}, methods.Only("aspiration", "dp")),
	} {
		if answer, err := stages.Solve(t.Context(), instance, options); !errors.Is(err, format.ErrInvalid) {
			t.Errorf("%s: got %+v, %v", name, answer, err)
		}
	}
}

// A false Δ may cost the optimum, but every method still ends with a solution.
func TestFalseDeltasGiveASolution(t *testing.T) {
	random, ctx := newRandom(), t.Context()
	for i := range 400 {
		instance := drawInstance(random, "strong", 2+random.IntN(20), 40, 3)
		origin, sorted, err := sort.Run(ctx, instance, sort.Options{})
		reduced, err2 := reduce.Run(ctx, sorted, reduce.Options{Paper: true})
		parted, err3 := partition.Run(ctx, reduced, partition.Options{})
		if err := errors.Join(err, err2, err3); err != nil {
			t.Fatal(err)
		}
		for k := range parted.Parts {
			parted.Parts[k].Delta = random.Int64N(parted.Parts[k].Delta/2 + 1)
		}
		methods := combine.Methods()
		for _, set := range []method.Set{{}, method.Set{}.Only(methods[i%len(methods)].Name)} {
			solved, err := combine.Run(ctx, parted, combine.Options{Methods: set})
			if err != nil {
				t.Fatal(err)
			}
			if answer, err := origin.Answer(solved); err != nil || answer.Profit > bellman(instance) {
				t.Fatalf("%+v: got %+v, %v", instance, answer, err)
			}
		}
	}
}

package portfolio

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"knapipe/format"
	"knapipe/stages/bound"
	"knapipe/stages/core"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/method/dp"
	"knapipe/stages/internal/samples"
	"knapipe/stages/method"
	"knapipe/stages/piecetest"
)

func everything(t thresholds) Options {
	return Options{Pieces: builtIn(), Threads: 1, Memory: 1 << 30, tuned: &t}
}

// Under hasty, all pieces work at once and side by side, in turns of a single step.
var hasty = thresholds{leastRound: 1, eager: true}

// check gives the oracle's cases to solve, and checks its results as those of a method.
func check(t *testing.T, instances []*format.Instance, solve func(*core.Core, int64) Result) {
	t.Helper()
	whole := func(_ context.Context, turn method.Turn) method.Report {
		result := solve(turn.Core, turn.Gain)
		if result.Err != nil || result.Gain != result.Bound {
			t.Fatalf("no proof: %+v", result)
		}
		return method.Report{Changes: result.Changes, Done: true}
	}
	if err := piecetest.Method(method.Method{Start: func() method.Search { return whole }}, instances...); err != nil {
		t.Error(err)
	}
}

func mixed(count int) []*format.Instance {
	return append(samples.Instances(count, samples.Correlated), samples.Instances(count/2, samples.Huge)...)
}

func TestEveryScheduleFindsTheOptimum(t *testing.T) {
	proofs := map[ledger.Piece]bool{}
	for _, schedule := range []thresholds{tunedThresholds, hasty, {leastRound: 1, sideBySide: 1000}} {
		check(t, mixed(1000), func(c *core.Core, gain int64) Result {
			result := Solve(t.Context(), c, gain, everything(schedule))
			proofs[result.By] = true
			return result
		})
	}
	for _, by := range []ledger.Piece{ledger.Bound("residue"), ledger.Bound("cardinality"), ledger.Method("dp")} {
		if !proofs[by] && !testing.Short() {
			t.Errorf("no proof came from %v", by)
		}
	}
}

// The finder raises the incumbent while aspiration is at work on a line. It drops out where it would end the proof.
func TestAspirationIsExactBesideAnotherMethod(t *testing.T) {
	finder := method.Method{Name: "finder", Start: func() method.Search {
		search := dp.BySize().Start()
		return func(ctx context.Context, turn method.Turn) method.Report {
			report := search(ctx, turn)
			if report.Done {
				report.Needs = math.MaxInt64
			}
			report.Done, report.Lowered = false, 0
			return report
		}
	}}
	options := everything(hasty)
	options.Pieces = newPieces(nil, []method.Method{aspirationMethod(), finder}, Methods(nil))
	check(t, mixed(1000), func(c *core.Core, gain int64) Result { return Solve(t.Context(), c, gain, options) })
}

func TestEachMethodIsExactAlone(t *testing.T) {
	// Algorithm 4 needs small numbers on both axes here.
	instances := slices.DeleteFunc(samples.Instances(400, samples.Correlated), func(in *format.Instance) bool { return slices.Max(in.Profit) > 500 })
	for _, m := range Methods(nil) {
		for _, bounds := range [][]bound.Bound{nil, bound.Set{}.All()} {
			check(t, instances, func(c *core.Core, gain int64) Result {
				return Solve(t.Context(), c, gain, Options{Pieces: newPieces(bounds, []method.Method{m}, Methods(nil)), Threads: 1, Memory: 1 << 30})
			})
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	check(t, mixed(200), func(c *core.Core, gain int64) Result {
		options, first := everything(hasty), ledger.Open("combine", nil, nil)
		options.Ledger = first
		one := Solve(t.Context(), c, gain, options)
		options.Threads, options.Ledger = 3, ledger.Open("combine", nil, nil)
		if several := Solve(t.Context(), c, gain, options); !reflect.DeepEqual(one, several) || !reflect.DeepEqual(first, options.Ledger) {
			t.Fatalf("one thread gives %+v, and three give %+v", one, several)
		}
		return one
	})
}

func TestAMemoryLimitLeavesATrueResultAndSaysWhatItChanged(t *testing.T) {
	stopped, limits := 0, 0
	// The method counts needs no memory, and would end nearly every search here.
	pieces := newPieces(bound.Set{}.All(), method.Set{}.Without("counts").From(Methods(nil)), nil)
	check(t, mixed(1000), func(c *core.Core, gain int64) Result {
		options := everything(tunedThresholds)
		options.Pieces = pieces
		ample := Solve(t.Context(), c, gain, options)
		options.Memory, limits = 1<<(limits%25), limits+1
		limited := Solve(t.Context(), c, gain, options)
		switch {
		case limited.Err != nil || limited.Gain > ample.Gain || limited.Bound < ample.Gain:
			t.Fatalf("got %+v, but the optimum gains %d", limited, ample.Gain)
		case !limited.Cramped && !reflect.DeepEqual(limited, ample):
			t.Fatalf("%d bytes changed %+v to %+v, and it does not say so", options.Memory, ample, limited)
		case limited.Gain < limited.Bound && limited.Needs <= options.Memory:
			t.Fatalf("it stopped within %d bytes: %+v", options.Memory, limited)
		case limited.Gain < limited.Bound:
			stopped++
		}
		return ample
	})
	if stopped == 0 {
		t.Error("no limit stopped a search")
	}
}

func TestTheAccountAddsUp(t *testing.T) {
	check(t, mixed(300), func(c *core.Core, gain int64) Result {
		options := everything(hasty)
		options.Ledger = ledger.Open("combine", nil, nil)
		p := newPortfolio(c, gain, options)
		p.begin(t.Context())
		for going := true; going && p.open(); {
			going = p.round(t.Context())
		}
		result := p.Result
		pieces, trace := options.Ledger.Entries()
		for i, event := range trace[1:] {
			if last := trace[i]; event.Work < last.Work || event.Incumbent < last.Incumbent || event.Bound > last.Bound {
				t.Fatalf("the trace goes back: %+v", trace)
			}
		}
		work, _ := ledger.Totals(pieces)
		if last := trace[len(trace)-1]; work != p.work || last.Incumbent != result.Gain || last.Bound != result.Bound {
			t.Fatalf("got %+v with %+v and %+v", result, pieces, trace)
		}
		return result
	})
}

func TestAFalseSolutionIsAnError(t *testing.T) {
	greedy := method.Method{Name: "greedy", Start: func() method.Search {
		return func(context.Context, method.Turn) method.Report {
			return method.Report{Changes: []core.Change{{ID: 0, Copies: 1}}, Done: true}
		}
	}}
	c := core.New(nil, format.Items{Profit: []int64{9, 2}, Weight: []int64{5, 3}, Count: []int64{1, 1}}, 0, 4, format.WeightAxis)
	if result := Solve(t.Context(), c, 0, Options{Pieces: &Pieces{Methods: []method.Method{greedy}}, Memory: 1 << 20}); !errors.Is(result.Err, format.ErrInvalid) {
		t.Fatalf("got %+v", result)
	}
}

// The presolve runs for any number of runs here, and what it leaves is searched to the end.
func TestThePresolveKeepsTheOptimum(t *testing.T) {
	check(t, mixed(1000), func(c *core.Core, gain int64) Result {
		early := Early{Pieces: builtIn()}
		p := early.portfolio(c, gain)
		p.tuned = &hasty
		p.begin(t.Context())
		p.runFor(t.Context(), 3000)
		if !p.open() {
			return p.Result
		}
		rest := Solve(t.Context(), p.core, p.Gain, everything(tunedThresholds))
		if rest.Changes == nil {
			rest.Changes = p.Changes
		}
		return rest
	})
}

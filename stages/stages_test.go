package stages_test

import (
	"context"
	"errors"
	"reflect"
	"sync"
	"testing"

	"knapipe/format"
	"knapipe/stages"
	"knapipe/stages/combine"
)

func TestErrorsCanBeToldApart(t *testing.T) {
	ended, cancel := context.WithCancelCause(t.Context())
	cancel(errors.New("enough"))
	expired, cancelExpired := context.WithTimeout(t.Context(), 0)
	defer cancelExpired()
	easy := newInstance(5, [3]int64{1, 2, 3})
	errorOf := func(ctx context.Context, instance *format.Instance) error {
		_, err := stages.Solve(ctx, instance, stages.Options{})
		return err
	}
	errs := map[error]error{
		format.ErrInvalid:        errorOf(t.Context(), newInstance(5, [3]int64{1, 2, -7})),
		format.ErrTooLarge:       errorOf(t.Context(), newInstance(2, [3]int64{1 << 62, 1, 2})),
		format.ErrEndless:        errorOf(t.Context(), newInstance(2, [3]int64{1, 0, format.Unlimited})),
		context.Canceled:         errorOf(ended, easy),
		context.DeadlineExceeded: errorOf(expired, easy),
	}
	for want, err := range errs {
		for class := range errs {
			if errors.Is(err, class) != errors.Is(want, class) {
				t.Errorf("errors.Is(%q, %q) is %t", err, class, errors.Is(err, class))
			}
		}
	}
}

func TestUnknownOptionsAreInvalid(t *testing.T) {
	var axis, strategy stages.Options
	axis.Sort.Axis, strategy.Partition.Strategy = "both", "best"
	for _, options := range []stages.Options{axis, strategy} {
		if _, err := stages.Solve(t.Context(), newInstance(5, [3]int64{1, 2, 3}), options); !errors.Is(err, format.ErrInvalid) {
			t.Errorf("%+v: got %v", options, err)
		}
	}
}

// checkStopped checks that a search that was cut short still has a selection
// and a bound, with the optimum between them.
func checkStopped(ctx context.Context, t *testing.T, options stages.Options) {
	t.Helper()
	instance := drawInstance(newRandom(), "strong", 300, 500, 1)
	instance.Capacity = 30001
	options.Reduce.Paper, options.Partition.Paper, options.Combine.Paper = true, true, true
	answer, err := stages.Solve(ctx, instance, options)
	if err != nil {
		t.Fatal(err)
	}
	if optimum := bellman(instance); answer.Status != format.Feasible || answer.Profit > optimum || answer.Bound < optimum {
		t.Fatalf("got %s from %d to %d, and the optimum is %d", answer.Status, answer.Profit, answer.Bound, optimum)
	}
	if err := checkSelection(instance, answer); err != nil {
		t.Fatal(err)
	}
}

func TestCancellingTheSearchKeepsItsWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	checkStopped(ctx, t, stages.Options{Combine: combine.Options{Progress: func(combine.Progress) { cancel() }}})
}

func TestTheMemoryLimitKeepsTheWork(t *testing.T) {
	checkStopped(t.Context(), t, stages.Options{Combine: combine.Options{MemoryLimit: 100}})
}

// The goroutines share instances and scratch pools. The race detector sees a write to the former.
func TestConcurrentSolvesAgree(t *testing.T) {
	random := newRandom()
	instances := []*format.Instance{
		drawInstance(random, "strong", 40000, 100, 5),
		drawInstance(random, "uncorrelated", 40000, 1000, 1),
		drawInstance(random, "convex", 200, 100, 9),
		drawInstance(random, "weak", 200, 100, 9),
	}
	instances[2].Goal, instances[3].Goal = format.AtLeast, format.Exact
	var group sync.WaitGroup
	for _, instance := range instances {
		want, err := stages.Solve(t.Context(), instance, stages.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for threads := range 4 {
			group.Go(func() {
				var options stages.Options
				options.Sort.Threads, options.Combine.Threads = threads, threads
				if got, err := stages.Solve(t.Context(), instance, options); err != nil || !reflect.DeepEqual(got, want) {
					t.Errorf("with %d threads the answer differs, or fails: %v", threads, err)
				}
			})
		}
	}
	group.Wait()
}

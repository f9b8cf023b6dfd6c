package solvequeue

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"knapipe/cmd/internal/app"
	"knapipe/format"
	"knapipe/stages"
	"knapipe/stages/combine"
	"knapipe/stages/partition"
	"knapipe/stages/sort"
)

// number returns an instance that is named i, and whose optimum is i.
func number(i int) *format.Instance {
	return &format.Instance{Name: fmt.Sprint(i), Capacity: 1, Items: format.Items{Profit: []int64{int64(i)}, Weight: []int64{1}}}
}

// numbered is a feed of n instances, from 1.
func numbered(n int) Feed {
	return func(q *Queue) error {
		for i := range n {
			q.Solve(number(i+1), allStages)
		}
		return nil
	}
}

func queued(n int) (jobs []*job) {
	for i := range n {
		jobs = append(jobs, &job{instance: number(i + 1), done: make(chan struct{}), Job: stages.Job{Options: allStages}})
	}
	return jobs
}

// allStages keeps a job from ending in its middle stages.
var allStages = stages.Options{Partition: partition.Options{Strategy: partition.Single}}

// An engine stands in for combine.Run.
type engine func(context.Context, *format.Partitioned, combine.Options) (*format.Solved, error)

func (run engine) search(j *stages.Job, ctx context.Context) (err error) { //nolint:revive // as the method's expression has them
	j.Solved, err = run(ctx, j.Partitioned, j.Combine)
	return err
}

// schedule runs jobs that are all known from the start, so that the scheduler knows of
// their company whatever the load on the machine. It waits for them.
func schedule(t *testing.T, jobs []*job, options Options, run engine) {
	t.Helper()
	s := newScheduler(t.Context(), t.Context(), Solver{Options: options, lastStage: run.search})
	s.add(jobs...)
	close(s.jobs)
	for _, j := range jobs {
		if <-j.done; j.err != nil {
			t.Fatal(j.err)
		}
	}
}

// stopped is what an engine gives when it stops with nothing but the empty selection.
func stopped(p *format.Partitioned, reason string) *format.Solved {
	return &format.Solved{Name: p.Name, Status: format.Feasible, Bound: 1000, Reason: reason}
}

func run(signalled, expired context.Context, s Solver, feed Feed) (stdout, stderr string, err error) {
	var out, notes bytes.Buffer
	s.Name, s.Stdout, s.Stderr, s.Options.Output = "kn", &out, &notes, "value"
	err = s.Run(signalled, expired, feed)
	return out.String(), notes.String(), err
}

func TestAnswersKeepTheirOrder(t *testing.T) {
	const n = 500 // more than the queue holds
	var want strings.Builder
	for i := range n {
		fmt.Fprintln(&want, i+1)
	}
	for _, threads := range []int{1, 2, 7} {
		got, _, err := run(t.Context(), t.Context(), Solver{Options: Options{Threads: threads}}, numbered(n))
		if err != nil || got != want.String() {
			t.Errorf("%d threads: got %q, %v", threads, got, err)
		}
	}
}

func TestInstancesRunTogetherOnSharesOfTheMemory(t *testing.T) {
	var together sync.WaitGroup
	together.Add(3)
	schedule(t, queued(3), Options{Threads: 3, MemoryLimit: 3 << 20},
		func(ctx context.Context, p *format.Partitioned, options combine.Options) (*format.Solved, error) {
			if options.MemoryLimit != 1<<20 || options.Threads != 1 {
				t.Errorf("%s got %d bytes and %d threads", p.Name, options.MemoryLimit, options.Threads)
			}
			together.Done()
			together.Wait()
			return combine.Run(ctx, p, options)
		})
}

func TestOnlyInstanceGetsEverything(t *testing.T) {
	schedule(t, queued(1), Options{Threads: 3, MemoryLimit: 3 << 20},
		func(ctx context.Context, p *format.Partitioned, options combine.Options) (*format.Solved, error) {
			if options.MemoryLimit != 3<<20 || options.Threads != 3 {
				t.Errorf("it got %d bytes and %d threads", options.MemoryLimit, options.Threads)
			}
			return combine.Run(ctx, p, options)
		})
}

func TestInstanceThatOutgrowsItsShareRunsAgainAlone(t *testing.T) {
	const limit = 4 << 20
	var (
		mutex sync.Mutex
		lent  int64
	)
	lend := func(bytes int64) {
		mutex.Lock()
		defer mutex.Unlock()
		if lent += bytes; lent > limit {
			t.Errorf("%d bytes are lent at once", lent)
		}
	}
	jobs := queued(40)
	schedule(t, jobs, Options{Threads: 4, MemoryLimit: limit},
		func(ctx context.Context, p *format.Partitioned, options combine.Options) (*format.Solved, error) {
			lend(options.MemoryLimit)
			defer lend(-options.MemoryLimit)
			if len(p.Name) == 1 && options.MemoryLimit < limit {
				solved := stopped(p, "a table does not fit")
				solved.MemoryLimited = true
				return solved, nil
			}
			solved, err := combine.Run(ctx, p, options)
			if err == nil && p.Name[0] == '2' && options.MemoryLimit < limit {
				solved.MemoryLimited = true // a proof, by a detour
			}
			return solved, err
		})
	for i, j := range jobs {
		if j.answer.Status != format.Optimal || j.answer.Profit != int64(i+1) {
			t.Errorf("instance %d: %+v", i+1, j.answer)
		}
	}
}

// endless searches the named instances until it is stopped.
func endless(started func(), names ...string) engine {
	return func(ctx context.Context, p *format.Partitioned, options combine.Options) (*format.Solved, error) {
		if !slices.Contains(names, p.Name) {
			return combine.Run(context.WithoutCancel(ctx), p, options)
		}
		started()
		<-ctx.Done()
		return stopped(p, context.Cause(ctx).Error()), nil
	}
}

func TestTimeLimitStopsOneInstance(t *testing.T) {
	solver := Solver{Options: Options{TimeLimit: time.Millisecond}, lastStage: endless(func() {}, "2").search}
	stdout, stderr, err := run(t.Context(), t.Context(), solver, numbered(3))
	if stdout != "1\n0\n3\n" || stderr != "kn: 2: stopped without a proof: time limit of 1ms\n" || !errors.Is(err, app.Stopped) {
		t.Errorf("got %q, %q, %v", stdout, stderr, err)
	}
}

func TestInterruptIsToldOnceAndLeavesAnswers(t *testing.T) {
	signalled, signal := context.WithCancelCause(t.Context())
	solver := Solver{lastStage: endless(func() { signal(app.ErrInterrupted) }, "2", "3").search}
	stdout, stderr, err := run(signalled, t.Context(), solver, numbered(3))
	if stdout != "1\n0\n0\n" || stderr != "kn: 2: stopped without a proof: interrupted\n" || !errors.Is(err, app.Stopped) {
		t.Errorf("got %q, %q, %v", stdout, stderr, err)
	}
}

func TestInterruptDoesNotWaitForTheInput(t *testing.T) {
	expired, expire := context.WithCancelCause(t.Context())
	solver := Solver{lastStage: endless(func() { expire(app.ErrInterrupted) }, "1").search}
	stdout, stderr, err := run(expired, expired, solver, func(q *Queue) error {
		err := numbered(1)(q)
		<-t.Context().Done()
		return err
	})
	if stdout != "0\n" || !strings.Contains(stderr, "interrupted before the end of the input") || !errors.Is(err, app.Stopped) {
		t.Errorf("got %q, %q, %v", stdout, stderr, err)
	}
}

func TestFailureOutranksAStop(t *testing.T) {
	solver := Solver{Options: Options{TimeLimit: time.Millisecond}, lastStage: endless(func() {}, "1").search}
	_, stderr, err := run(t.Context(), t.Context(), solver, func(q *Queue) error {
		return errors.Join(numbered(1)(q), io.ErrUnexpectedEOF)
	})
	if !strings.HasSuffix(stderr, "kn: unexpected EOF\n") || !errors.Is(err, app.Failed) {
		t.Errorf("got %q, %v", stderr, err)
	}
}

func TestProgressIsInTheInputsUnits(t *testing.T) {
	// The first row is taken outright, and the other two cannot both be.
	items := format.Items{Profit: []int64{5, 30, 40}, Weight: []int64{0, 2, 3}}
	for goal, want := range map[format.Goal]string{
		format.AtMost:  "2.0s  incumbent 0.35  bound 0.47  gap 0.12  states 9",
		format.AtLeast: "2.0s  incumbent 0.40  bound 0.28  gap 0.12  states 9",
	} {
		origin, _, err := sort.Run(t.Context(), &format.Instance{Goal: goal, Capacity: 3, Items: items,
			Units: format.Units{ProfitDecimals: 2}}, sort.Options{})
		if err != nil {
			t.Fatal(err)
		}
		m := newMeter(origin, time.Time{})
		m.set(combine.Progress{Incumbent: 30, Bound: 42, States: 9})
		if got := m.line(m.start.Add(2 * time.Second)); got != want {
			t.Errorf("%s: got %q, want %q", goal, got, want)
		}
	}
}

func TestStatsSplitTheWorkByPiece(t *testing.T) {
	solver := Solver{Options: Options{Stats: true},
		lastStage: engine(func(ctx context.Context, p *format.Partitioned, options combine.Options) (*format.Solved, error) {
			solved, err := combine.Run(ctx, p, options)
			solved.Work = 1000
			solved.Pieces = []format.Piece{{Kind: "method", Name: "dp", Work: 950}, {Kind: "bound", Name: "residue", Work: 50, Fixed: 7}}
			return solved, err
		}).search}
	_, stderr, err := run(t.Context(), t.Context(), solver, numbered(1))
	const want = " MiB\nkn:   work 1000\nkn:   combine           work 1000 100%\n" +
		"kn:     method dp       work  950  95%\nkn:     bound  residue  work   50   5%  copies fixed 7\n"
	if err != nil || !strings.HasSuffix(stderr, want) {
		t.Errorf("got %q, %v", stderr, err)
	}
}

func TestInterruptInTheFirstStageIsNoFailure(t *testing.T) {
	expired, expire := context.WithCancelCause(t.Context())
	expire(app.ErrInterrupted)
	j := queued(1)[0]
	if err := newScheduler(expired, expired, Solver{Options: Options{Threads: 1}}).prepare(j); !errors.Is(err, app.ErrInterrupted) {
		t.Errorf("got %v", err)
	}
}

func TestLimitBeforeTheMiddleStagesLeavesASelection(t *testing.T) {
	stdout, stderr, err := run(t.Context(), t.Context(), Solver{Options: Options{TimeLimit: time.Nanosecond}}, func(q *Queue) error {
		q.Solve(&format.Instance{Capacity: 50, Items: format.Items{Profit: []int64{60, 100, 120}, Weight: []int64{10, 20, 30}}}, allStages)
		return nil
	})
	if stdout != "160\n" || !strings.Contains(stderr, "time limit") || !errors.Is(err, app.Stopped) {
		t.Errorf("got %q, %q, %v", stdout, stderr, err)
	}
}

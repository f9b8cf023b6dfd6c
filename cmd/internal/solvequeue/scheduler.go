package solvequeue

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"knapipe/cmd/internal/filter"
	"knapipe/stages"
)

// A search that began as the only one starts again on a share, if others have arrived within settlingTime.
// The next instance of a file is nearly always right behind the first.
const settlingTime = 5 * time.Millisecond

var errOthersWait = errors.New("other instances are waiting")

// A scheduler divides the threads and the memory among the jobs. A job that is the only one gets all of
// both. Otherwise each gets a share, and one that its share of the memory has held back runs again
// with all of it. So no answer depends on the number of threads.
type scheduler struct {
	signalled, expired context.Context
	options            Options
	lastStage          func(*stages.Job, context.Context) error // a test has its own
	shown              bool                                     // the progress of a search is
	jobs               chan *job
	workers            int          // the feed starts them, as they are needed
	pending            atomic.Int64 // jobs that wait or run
	memory             sync.RWMutex // read-locked for a share, locked for all of it
}

func newScheduler(signalled, expired context.Context, solver Solver) *scheduler {
	s := &scheduler{signalled: signalled, expired: expired, options: solver.Options, lastStage: solver.lastStage,
		shown: terminal(solver.Stderr) != nil, jobs: make(chan *job, stepsPerThread*solver.Options.Threads)}
	if s.lastStage == nil {
		s.lastStage = (*stages.Job).Search
	}
	return s
}

// add takes jobs that are to run. A worker lasts for many, and so grows its stack only once.
func (s *scheduler) add(jobs ...*job) {
	pending := s.pending.Add(int64(len(jobs)))
	for ; s.workers < min(int(pending), s.options.Threads); s.workers++ {
		go func() {
			for j := range s.jobs {
				j.err = filter.Named(j.name, s.solve(j))
				s.pending.Add(-1)
				close(j.done)
			}
		}()
	}
	for _, j := range jobs {
		s.jobs <- j
	}
}

// share returns the threads of a job that starts a stage now.
func (s *scheduler) share() int { return max(1, s.options.Threads/max(1, int(s.pending.Load()))) }

// solve runs the stages that are left.
func (s *scheduler) solve(j *job) error {
	j.Combine = s.options.combine(s.options.Threads, s.options.MemoryLimit)
	err := context.Cause(s.expired)
	if err == nil && j.instance != nil {
		err = s.prepare(j)
	}
	if err == nil && j.Solved == nil {
		err = s.search(j)
	}
	if err != nil {
		return err
	}
	if j.Origin != nil && j.Origin.Relaxed { // its answer may take more searches, which get all the memory
		s.memory.Lock()
		defer s.memory.Unlock()
		j.Combine = s.options.combine(s.options.Threads, s.options.MemoryLimit)
	}
	return j.step(s.signalled, &s.options, j.conclude)
}

// prepare runs the first three stages. Nothing can be answered without the first, so no
// time limit stops it, and an interrupt only after its grace.
func (s *scheduler) prepare(j *job) error {
	j.Options.Sort.Threads, j.Recorded = s.share(), s.options.Stats || s.options.Output == StreamStyle
	if err := j.Sort(s.expired, j.instance); err != nil {
		return cmp.Or(context.Cause(s.expired), err)
	}
	j.meter.Store(&meter{start: time.Now()})
	return j.step(s.signalled, &s.options, j.Reduce)
}

// search runs the last stage, with everything if the job is the only one, and else with a share.
func (s *scheduler) search(j *job) error {
	threads, memory := s.options.Threads, s.options.MemoryLimit
	if threads == 1 {
		return s.searchWith(s.signalled, j, &s.memory, threads, memory)
	}
	// It does not wait to see whether others follow, for a caller may want this answer before it asks again.
	if s.pending.Load() == 1 {
		ctx, cancel := context.WithCancelCause(s.signalled)
		defer cancel(nil)
		defer time.AfterFunc(settlingTime, func() {
			if s.pending.Load() > 1 {
				cancel(errOthersWait)
			}
		}).Stop()
		if err := s.searchWith(ctx, j, &s.memory, threads, memory); !errors.Is(context.Cause(ctx), errOthersWait) {
			return err
		}
		j.Solved = nil
	}
	err := s.searchWith(s.signalled, j, s.memory.RLocker(), s.share(), max(1, memory/int64(threads)))
	if err == nil && j.Solved.MemoryLimited { // even a proof then depends on the share
		err = s.searchWith(s.signalled, j, &s.memory, threads, memory)
	}
	return err
}

// searchWith runs the last stage once, while it holds a lock on its memory.
func (s *scheduler) searchWith(ctx context.Context, j *job, lock sync.Locker, threads int, memory int64) error {
	lock.Lock()
	defer lock.Unlock()
	if j.Combine = s.options.combine(threads, memory); s.shown {
		m := newMeter(j.Origin, time.Now().Add(-j.spent))
		j.meter.Store(m)
		j.Combine.Progress = m.set
	}
	return j.step(ctx, &s.options, func(ctx context.Context) error { return s.lastStage(&j.Job, ctx) })
}

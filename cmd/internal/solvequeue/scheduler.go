package solvequeue

import (
	"context"
	"sync"
	"time"

	"knapipe/cmd/internal/filter"
	"knapipe/format"
	"knapipe/stages/combine"
)

// patience is how long a job waits to learn whether it is the only one. An end
// record or a next instance is nearly always right behind it.
const patience = 5 * time.Millisecond

// A scheduler divides the threads and the memory among the jobs. A job on its
// own gets all of both. Jobs in company get a share each, and one that is held
// back by its share runs again on its own, so no answer depends on the threads.
type scheduler struct {
	signalled, expired context.Context
	options            Options
	engine             engine
	running            chan struct{} // holds a token for each job in company
	memory             sync.RWMutex  // read-locked for a share, locked for all of it
}

func newScheduler(signalled, expired context.Context, solver Solver) *scheduler {
	s := &scheduler{signalled: signalled, expired: expired, options: solver.Options, engine: solver.engine,
		running: make(chan struct{}, solver.Options.Threads)}
	if s.engine == nil {
		s.engine = combine.Run
	}
	return s
}

func (s *scheduler) run(jobs <-chan *job) {
	for j := range jobs {
		if s.options.Threads == 1 || len(s.running) == 0 && !isFollowed(j) {
			s.solve(j, s.options.Threads, true)
			continue
		}
		s.running <- struct{}{}
		company := max(2, len(s.running)+len(jobs))
		go func() {
			s.solve(j, max(1, s.options.Threads/company), false)
			<-s.running
		}()
	}
}

func isFollowed(j *job) bool {
	select {
	case followed := <-j.followed:
		return followed
	case <-time.After(patience):
		return false
	}
}

func (s *scheduler) solve(j *job, threads int, alone bool) {
	defer close(j.done)
	j.err = context.Cause(s.expired)
	if j.err != nil {
		return
	}
	j.origin, j.partitioned, j.err = j.prepare(s.expired, threads)
	if j.err != nil {
		return
	}
	if !alone {
		s.search(j, s.memory.RLocker(), threads, max(1, s.options.MemoryLimit/int64(s.options.Threads)))
	}
	if alone || j.metMemoryLimit() {
		s.search(j, &s.memory, s.options.Threads, s.options.MemoryLimit)
	}
	if j.err == nil && j.origin != nil {
		j.answer, j.err = j.origin.Answer(j.solved)
	}
	if j.err == nil && j.solved.Status == format.Optimal && !j.isProven() {
		s.settle(j)
	}
	if j.err != nil {
		j.err = filter.Named(j.partitioned.Name, j.err)
	}
}

func (s *scheduler) search(j *job, lock sync.Locker, threads int, memory int64) {
	lock.Lock()
	defer lock.Unlock()
	ctx, cancel := s.options.withTimeLimit(s.signalled, j.spent)
	defer cancel()
	j.search(ctx, s.engine, s.options.combine(threads, memory))
}

func (s *scheduler) settle(j *job) {
	s.memory.Lock()
	defer s.memory.Unlock()
	ctx, cancel := s.options.withTimeLimit(s.signalled, j.spent)
	defer cancel()
	j.settle(ctx, s.options.combine(s.options.Threads, s.options.MemoryLimit))
}

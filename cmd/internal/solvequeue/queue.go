package solvequeue

import (
	"context"
	"sync"

	"knapipe/cmd/internal/filter"
	"knapipe/format"
	"knapipe/stages"
)

const (
	// stepsPerThread bounds how far the feed runs ahead of the output. It is
	// enough that a slow instance rarely leaves the other threads idle.
	stepsPerThread = 64
	// rowsPerStep makes a large instance count as many steps, to bound memory.
	rowsPerStep = 1 << 14
)

// A Queue holds what a feed has read and the output has not yet written. Its
// exported methods are for the feed, and block while the queue is full.
type Queue struct {
	steps     chan step
	scheduler *scheduler
	room      chan struct{} // holds a token for each unit of the waiting steps' size

	mutex   sync.Mutex // guards the fields below
	out     *report
	waiting int  // steps that are not yet written
	over    bool // nothing more will be written
}

// A step is one piece of the output.
type step struct {
	job   *job // to wait for, or nil
	size  int
	write func()
}

func newQueue(out *report, s *scheduler) *Queue {
	n := cap(s.jobs)
	return &Queue{out: out, steps: make(chan step, n), scheduler: s, room: make(chan struct{}, n)}
}

// Solve adds an instance, with the options of the first three stages.
func (q *Queue) Solve(instance *format.Instance, options stages.Options) {
	q.addJob(&job{name: instance.Name, instance: instance, Job: stages.Job{Options: options}}, instance.Len())
}

func (q *Queue) addJob(j *job, rows int) {
	j.done = make(chan struct{})
	q.add(step{job: j, size: stepSize(rows), write: func() { q.out.answer(j) }})
	q.scheduler.add(j)
}

func stepSize(rows int) int { return min(1+rows/rowsPerStep, stepsPerThread) }

// Fail adds an error in place of an instance.
func (q *Queue) Fail(cause error) { q.then(func() { q.out.fail(cause) }) }

// copy adds a record that is not of a main kind. Usually nothing waits before
// it, and it can be written straight from the decoder's buffer.
func (q *Queue) copy(record *format.Record, saved bool) {
	if record.Kind != format.KindError && !q.out.stream.IsStream() {
		return
	}
	write := func() {
		if saved && record.Kind == format.KindError {
			q.out.stream.Recall(record)
		}
		q.out.stream.Copy(record)
		if record.Kind == format.KindError {
			q.out.errorLine("", filter.ReadFailure(record).Message)
		}
	}
	if !q.writeIfIdle(write) {
		record = record.Clone()
		q.then(write)
	}
}

func (q *Queue) writeIfIdle(write func()) bool {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	idle := q.waiting == 0 && !q.over && !q.out.isOver()
	if idle {
		write()
	}
	return idle
}

func (q *Queue) then(write func()) { q.add(step{size: 1, write: write}) }

func (q *Queue) add(s step) {
	for range s.size {
		q.room <- struct{}{}
	}
	q.mutex.Lock()
	q.waiting++
	q.mutex.Unlock()
	q.steps <- s
}

func (q *Queue) close() {
	close(q.scheduler.jobs)
	close(q.steps)
}

// drain writes the steps in order, until the feed is done, the output is over or
// the context ends. After that the feed cannot reach the output.
func (q *Queue) drain(ctx context.Context) {
	for s, more := q.next(ctx); more && q.write(ctx, s); {
		s, more = q.next(ctx)
	}
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.over = true
}

// next waits for a step. The end of the context ends the waiting, but answers
// that are in hand are not thrown away.
func (q *Queue) next(ctx context.Context) (s step, more bool) {
	select {
	case s, more = <-q.steps:
		return s, more
	case <-ctx.Done():
	}
	select {
	case s, more = <-q.steps:
		return s, more
	default:
		return step{write: q.out.abandon}, true
	}
}

// write reports whether the output can take more.
func (q *Queue) write(ctx context.Context, s step) bool {
	if s.job != nil && !q.out.progress.await(ctx, s.job) {
		s.write = q.out.abandon
	}
	q.mutex.Lock()
	defer q.mutex.Unlock()
	s.write()
	q.waiting--
	for range s.size {
		<-q.room
	}
	return !q.out.isOver()
}

// Package workers shares tasks between threads. Waking a thread takes some tens of microseconds, which
// is as long as many tasks are. So a thread that has run out of tasks stays awake a little, for the next ones.
package workers

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// linger is how long a thread waits awake. It outlasts the pause between two rounds of a search.
const linger = 200 * time.Microsecond

// A Pool runs tasks on at most so many threads. It needs no closing.
type Pool struct {
	running chan struct{}         // holds one value for each thread that is at work or awake
	latest  atomic.Pointer[batch] // where a thread that is awake looks for tasks
}

// A batch is the tasks of one call of Do.
type batch struct {
	do          func(task int)
	tasks       int64
	taken, done atomic.Int64
	end         chan struct{} // is closed after the last task
}

// work does tasks until all are taken, and reports whether it got any.
func (b *batch) work() (hasWorked bool) {
	for b.taken.Load() < b.tasks {
		if task := b.taken.Add(1); task <= b.tasks {
			if b.do(int(task - 1)); b.done.Add(1) == b.tasks {
				close(b.end)
			}
			hasWorked = true
		}
	}
	return hasWorked
}

// awaitAwake reports whether a condition comes true before the thread should go to sleep.
func awaitAwake(condition func() bool) bool {
	for start := time.Now(); !condition(); runtime.Gosched() {
		if time.Since(start) > linger {
			return false
		}
	}
	return true
}

// New returns a pool. The caller of Do counts as one of its threads.
func New(threads int) *Pool {
	p := &Pool{running: make(chan struct{}, max(threads, 1))}
	p.running <- struct{}{}
	return p
}

// Parallel returns the Do of a new pool. A single thread needs none.
func Parallel(threads int) func(tasks int, do func(task int)) {
	if threads < 2 {
		return inTurn
	}
	return New(threads).Do
}

func inTurn(tasks int, do func(task int)) {
	for task := range tasks {
		do(task)
	}
}

// Do calls do(0) to do(tasks−1), and waits for them. A task may call Do itself.
func (p *Pool) Do(tasks int, do func(task int)) {
	if tasks < 2 {
		inTurn(tasks, do)
		return
	}
	b := &batch{do: do, tasks: int64(tasks), end: make(chan struct{})}
	p.latest.Store(b)
	for threads := 1; threads < tasks && p.claimThread(); threads++ {
		go p.help(b)
	}
	if b.work(); !awaitAwake(func() bool { return b.done.Load() == b.tasks }) {
		<-p.running // while the caller sleeps, the tasks that are still running may have its thread
		<-b.end
		p.running <- struct{}{}
	}
}

// help works on a batch, and on later ones for as long as they come soon enough. Then it gives its thread back.
func (p *Pool) help(b *batch) {
	b.work()
	for isNeeded := true; isNeeded; {
		isNeeded = awaitAwake(func() bool { return p.latest.Load().work() })
	}
	<-p.running
}

// claimThread takes a thread, if one is free.
func (p *Pool) claimThread() bool {
	select {
	case p.running <- struct{}{}:
		return true
	default:
		return false
	}
}

// InShares cuts the range from 0 to n into equal shares, and works on them all at once.
func InShares(workers, n int, work func(worker, from, to int)) {
	var group sync.WaitGroup
	for worker := 1; worker < workers; worker++ {
		group.Go(func() { work(worker, n*worker/workers, n*(worker+1)/workers) })
	}
	work(0, 0, n/workers)
	group.Wait()
}

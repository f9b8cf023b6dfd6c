// Package workers shares tasks between threads. Waking a thread takes some tens of microseconds,
// so a task should take longer than that.
package workers

import (
	"sync"
	"sync/atomic"
)

// A Pool runs tasks on at most so many threads. It needs no closing.
type Pool struct {
	running chan struct{} // holds one value for each thread that is at work
}

// New returns a pool. The caller of Do counts as one of its threads.
func New(threads int) *Pool {
	p := &Pool{make(chan struct{}, max(threads, 1))}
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
	var taken atomic.Int64
	var others sync.WaitGroup
	work := func() {
		for task := int(taken.Add(1)); task <= tasks; task = int(taken.Add(1)) {
			do(task - 1)
		}
	}
	threads := 1
	for ; threads < tasks && p.claimThread(); threads++ {
		others.Go(func() {
			work()
			<-p.running
		})
	}
	work()
	if threads > 1 { // while the caller waits, the tasks that are still running may have its thread
		<-p.running
		others.Wait()
		p.running <- struct{}{}
	}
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

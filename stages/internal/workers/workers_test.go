package workers_test

import (
	"slices"
	"sync/atomic"
	"testing"

	"knapipe/stages/internal/workers"
)

func TestEachTaskRunsOnceWithinTheThreads(t *testing.T) {
	for threads := 1; threads <= 4; threads++ {
		pool := workers.New(threads)
		for tasks := range 12 {
			runs := make([]int, tasks*tasks)
			var running atomic.Int32
			pool.Do(tasks, func(outer int) {
				pool.Do(tasks, func(inner int) {
					if now := running.Add(1); int(now) > threads {
						t.Errorf("%d tasks run on %d threads", now, threads)
					}
					runs[outer*tasks+inner]++
					running.Add(-1)
				})
			})
			if slices.ContainsFunc(runs, func(n int) bool { return n != 1 }) {
				t.Fatalf("%d threads run the tasks %v times", threads, runs)
			}
		}
	}
}

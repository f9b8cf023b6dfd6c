package task

import "sync"

// A Result is the best that an engine has found and proven.
type Result struct {
	Gain    int64    // the task's own, until something beats it
	Changes []Change // that give Gain, once something does
	Bound   int64    // equal to Gain if that is proven best
	Reason  string   // the proof, or the limit that stopped the engine
	Cells   int64
}

// A Board holds an engine's latest Result, so that another goroutine can take
// it at any time.
type Board struct {
	mutex   sync.Mutex
	result  Result
	observe func(gain, bound, states int64)
}

// NewBoard returns a board with the task's incumbent, which shows every post to
// observe.
func NewBoard(t *Task, observe func(gain, bound, states int64)) *Board {
	return &Board{result: Result{Gain: t.Gain, Bound: t.Bound}, observe: observe}
}

// Post replaces the result. The engine must not change its Changes afterwards.
func (b *Board) Post(result Result, states int64) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.result = result
	if b.observe != nil {
		b.observe(result.Gain, result.Bound, states)
	}
}

// Close returns the latest result, and stops showing posts.
func (b *Board) Close() Result {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.observe = nil
	return b.result
}

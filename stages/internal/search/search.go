package search

import (
	"context"
	"math"
	"slices"

	"knapipe/stages/internal/task"
)

// A search looks for a change that gains more than gain within the room.
type search struct {
	ctx    context.Context
	tuning *tuning
	post   func(states int64)
	deltas []int64 // of the parts
	room   int64
	core   *core

	gain      int64       // of the best solution found
	best      task.Result // the best whose changes are all known
	remainder *remainder  // the best solution, if it is not that one
	bound     int64       // no solution gains more
	proof     string      // what gave the bound

	rulings     []ruling // by rule
	tightenedAt int64    // the gain when the bounds were last applied
	attempts    []*attempt
	remaining   float64 // the share of the attempts' moves that the rules have left
	wagers      wagers
	isWager     bool
	memory      *memory
	spent       int64 // ticks
	cells       int64
}

// Solve posts the best change on the board, with its proof or with the reason
// for stopping early. It gives no reason if ctx has ended.
func Solve(ctx context.Context, t *task.Task, limits task.Limits, board *task.Board) {
	solve(ctx, t, limits, board, defaultTuning())
}

func solve(ctx context.Context, t *task.Task, limits task.Limits, board *task.Board, tuning *tuning) {
	s := newSearch(ctx, &memory{limits: limits}, tuning, newCore(t), t.Room, t.Gain, t.Bound)
	s.deltas = t.Deltas
	s.post = func(states int64) {
		s.best.Bound, s.best.Cells = s.bound, s.cells
		board.Post(s.best, states)
	}
	s.run()
	switch {
	case s.best.Gain == s.bound && s.memory.pinched:
		s.best.Reason = s.proof + ", slowed by the memory limit"
	case s.best.Gain == s.bound:
		s.best.Reason = s.proof
	case ctx.Err() == nil:
		s.best.Reason = s.memory.refusal
	}
	s.post(0)
}

func newSearch(ctx context.Context, memory *memory, tuning *tuning, c *core, room, gain, bound int64) *search {
	s := &search{
		ctx: ctx, tuning: tuning, room: room, core: c,
		gain: gain, best: task.Result{Gain: gain}, bound: bound, proof: "the fractional bound",
		rulings: make([]ruling, len(tuning.rules)), tightenedAt: gain, memory: memory,
	}
	if room >= 0 && gain < 0 {
		s.gain, s.best.Gain = 0, 0 // changing nothing is a solution
	}
	return s
}

func (s *search) goal() goal { return s.core.goal(s.room, s.gain) }

func (s *search) running() bool { return s.gain < s.bound && s.ctx.Err() == nil }

// noDeltas returns deltas that bound nothing, for work that x* may not guide.
func (s *search) noDeltas() []int64 { return slices.Repeat([]int64{math.MaxInt64}, len(s.deltas)) }

// raise notes a better solution. It passes the bound only if a part's Δ is false.
func (s *search) raise(gain int64) { s.gain, s.bound = gain, max(s.bound, gain) }

// adopt takes the changes as those of the best solution.
func (s *search) adopt(changes []task.Change) {
	s.best.Gain, s.best.Changes, s.remainder = s.gain, changes, nil
}

// begin applies the bounds in hand. Reading the runs counts as work already, so
// that what costs about as much is soon due.
func (s *search) begin() {
	s.reapply()
	s.spent = s.tuning.leastTurn + int64(len(s.core.runs))*sortTicks/4
}

// run searches until the proof is done, or a limit stops it.
func (s *search) run() {
	s.begin()
	for s.running() && s.spent <= s.tuning.allowance && s.turn() {
		s.post(0)
	}
	if s.wagers.inner != nil {
		s.dropWager()
	}
	s.release()
	s.complete()
}

// turn gives one attempt or wager a fixed share of the work so far, and then
// works out the bounds that are due. It reports whether anything could go on.
func (s *search) turn() bool {
	if s.attempts != nil && s.wagerIsDue() {
		s.playWager()
	} else if a := s.nextAttempt(); a != nil {
		a.takeTurn(s, max(s.tuning.leastTurn, min(s.spent/4, longestTurn)))
	} else {
		return false
	}
	if !s.wagers.won() {
		s.tighten()
	}
	return true
}

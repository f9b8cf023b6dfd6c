// Package limited searches a record with limits: a format.Grouped.
//
// As for a plain core, no method is fast on every instance, so they take turns and share their
// incumbents. Each has a share of the work, so together they cost a fixed multiple of the one that
// succeeds. Every choice rests on counted work, and the result is the same for any number of threads.
package limited

import (
	"cmp"
	"context"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/workers"
)

const (
	// A round deals out the work so far divided by roundShare, so that rounds are few. It has at least
	// firstRound, which pays for waking a thread, and at most longestRound, some dozens of milliseconds.
	roundShare, firstRound, longestRound = 4, 200_000, 1 << 25
	// The first method has headStart to itself, about a millisecond. That ends most searches, and
	// costs less than starting the others.
	headStart = 1_000_000
	// A memory limit promises an end. So once a method has run out of memory, the others may go on only
	// for afterFailure times the work up to then, and for leastAfterFailure more: about half a second.
	afterFailure, leastAfterFailure = 16, 1 << 28
)

// A Method is a way to search, with its place among the others.
type Method struct {
	Search func(context.Context, Turn) Report // goes on from where it left off
	Share  int64                              // of the work and the memory, relative to the others' shares
	SetUp  int64                              // about the work of its start, which it must have earned first
}

// A Turn is the state of the whole search, and what one method may spend on it.
type Turn struct {
	Best, Bound int64 // as in a Result
	Allowance   int64 // about how much work to do
	Limit       int64 // the most work that it may ever do
	Memory      int64 // bytes
	Parallel    func(tasks int, do func(task int))
	Threads     int
	Ledger      *ledger.Ledger // of this turn alone
}

// A Report is the outcome of a turn.
type Report struct {
	Solution *format.Selection // a better one, or nil
	Best     int64             // the profit that it now wants to beat
	Bound    int64             // nothing that beats this has more
	By       ledger.Piece      // that has proven the bound, or has found the solution
	States   int64
	Needs    int64 // unless 0, it gives up for want of so many bytes
	HasEnded bool  // it takes no more turns
	Share    int64 // unless 0, the share that it asks for from now on
	Err      error // a piece has reported something false
}

// A Result is the best that a search has found and proven. It has ended when Best ≥ Bound.
type Result struct {
	Best     int64             // the profit to beat
	Solution *format.Selection // nil unless the search has raised Best
	Bound    int64             // nothing that beats Best has more profit
	By       ledger.Piece      // that has proven this
	States   int64
	Needs    int64 // unless 0, a method has given up for want of this memory limit
	Err      error
}

// Options are the limits of a search, and its account.
type Options struct {
	Limit, Memory int64 // of the work, and in bytes
	Threads       int
	Ledger        *ledger.Ledger
	// Observe, unless nil, is called after each turn, with the result so far and the piece that had the turn.
	Observe func(Result, ledger.Piece)
}

// A member is a method at work.
type member struct {
	Method
	credit int64 // the work that it has been dealt and has not done
	memory int64
	ledger *ledger.Ledger
	report Report
}

// Solve goes on from a result until it has a proof, a limit stops it, or ctx ends.
func Solve(ctx context.Context, methods []Method, result Result, o Options) Result {
	members, parallel := make([]*member, len(methods)), workers.Parallel(o.Threads)
	for i, m := range methods {
		members[i] = &member{Method: m, credit: -m.SetUp, ledger: ledger.Open("", nil, nil)}
		if i > 0 { // it forgoes what it would be dealt during the head start
			members[i].credit -= headStart * m.Share / methods[0].Share
		}
	}
	for _, m := range members {
		m.memory = o.Memory / shares(members) * m.Share
	}
	for spent := int64(0); result.Best < result.Bound && len(members) > 0 && spent < o.Limit && cmp.Or(ctx.Err(), result.Err) == nil; {
		turn := Turn{Best: result.Best, Bound: result.Bound, Limit: o.Limit, Parallel: parallel, Threads: o.Threads}
		due := deal(members, min(max(spent/roundShare, firstRound), longestRound))
		parallel(len(due), func(i int) {
			m, turn := due[i], turn
			turn.Allowance, turn.Memory, turn.Ledger = m.credit, m.memory, m.ledger
			m.report = m.Search(ctx, turn)
		})
		for _, m := range due {
			work := o.Ledger.Merge(m.ledger)
			spent, m.credit = spent+work+1, min(m.credit-work, 0)
			if result.Best < result.Bound {
				if result.read(m); o.Observe != nil {
					o.Observe(result, m.report.By)
				}
			}
			if m.report.Needs != 0 {
				o.Limit = min(o.Limit, exact.AddSat(exact.MulSat(spent, afterFailure), leastAfterFailure))
				result.Needs = max(result.Needs, exact.MulSat(m.report.Needs, o.Memory/max(m.memory, 1)))
			}
		}
		members = slices.DeleteFunc(members, func(m *member) bool { return m.report.Needs != 0 || m.report.HasEnded })
	}
	return result
}

func shares(members []*member) (sum int64) {
	for _, m := range members {
		sum += m.Share
	}
	return sum
}

// deal shares some work out until a member has credit, and returns those that have.
func deal(members []*member, work int64) (due []*member) {
	for ; len(due) == 0; work = exact.MulSat(work, 2) {
		for _, m := range members {
			if m.credit += work / shares(members) * m.Share; m.credit > 0 {
				due = append(due, m)
			}
		}
	}
	return due
}

// read takes over what a member's turn has found and proven.
func (r *Result) read(m *member) {
	report := m.report
	if report.Solution != nil && report.Solution.Profit > r.Best {
		r.Best, r.Solution = report.Solution.Profit, report.Solution
	}
	if bound := max(report.Bound, r.Best); bound < r.Bound {
		r.Bound, r.By = bound, report.By
	}
	if r.States, r.Err = report.States, cmp.Or(r.Err, report.Err); report.Share != 0 {
		m.Share = report.Share
	}
}

// Package inprocess is what the stages share, beside their records, when package stages runs them for
// the sake of the answer alone. It travels as the context, so a stage's signature knows nothing of it.
package inprocess

import (
	"context"
	"math"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/scratch"
)

// A Solve is one instance on its way through the stages. A stage that is given one trusts its record,
// which the stage before has just made, and keeps no account, which nobody could read. A stage on its
// own has nil.
type Solve struct {
	context.Context
	// Floor is a profit over the sorted items that counts as the incumbent's, if that is less.
	// The records' promises then hold only if something beats both.
	Floor int64
	// MayEnd says that the later stages are the built-in ones. Where the search of the reduce stage comes
	// to its end, they would only prove the same incumbent optimal again. That stage then calls End.
	MayEnd bool
	// Solved is what the last stage would have made. It has a status once End has been called.
	Solved format.Solved
	// Arena, unless nil, holds the records of the sort stage, and the reduce stage's search.
	Arena *scratch.Arena
}

// NoFloor is the Floor that every selection beats.
const NoFloor = math.MinInt64

// Of returns the solve that a stage's context is, or nil, and the context to hand on.
func Of(ctx context.Context) (*Solve, context.Context) {
	if s, ok := ctx.(*Solve); ok {
		return s, s.Context
	}
	return nil, ctx
}

// End notes a proof that nothing beats both the incumbent and the floor.
func (s *Solve) End(incumbent format.Selection) {
	s.Solved = format.Solved{Status: format.Optimal, Solution: incumbent, Bound: s.Raise(incumbent.Profit)}
	if incumbent.Profit < s.Floor {
		s.Solved.Status = format.Feasible
	}
}

// Raise returns the profit to beat, given the incumbent's.
func (s *Solve) Raise(profit int64) int64 {
	if s == nil {
		return profit
	}
	return max(profit, s.Floor)
}

// Memory returns the arena, or nil.
func (s *Solve) Memory() *scratch.Arena {
	if s == nil {
		return nil
	}
	return s.Arena
}

// Validate checks a record, unless the stage before has just made it.
func (s *Solve) Validate(record interface{ Validate() error }) error {
	if s != nil {
		return nil
	}
	return record.Validate()
}

// Ledger is ledger.Open, unless nobody could read the account.
func (s *Solve) Ledger(stage string, pieces []format.Piece, trace []format.Event) *ledger.Ledger {
	if s != nil {
		return nil
	}
	return ledger.Open(stage, pieces, trace)
}

// Floor restates a profit to beat over the sorted items. No selection that beats it has a sorted
// profit of at most the floor.
//
// The two kinds of profit differ by a constant. It is worked out at a profit that is known to fit
// either way: that of the prefix solution.
func Floor(origin *format.Origin, sorted *format.Sorted, above int64) int64 {
	prefix, _ := sorted.PrefixTotals()
	stated, ok := origin.Bound(prefix)
	if !ok {
		return NoFloor // it only speeds the search up
	}
	return exact.Of(above).Sub(exact.Of(stated)).Times(origin.Goal.Sign()).Add(exact.Of(prefix)).Clamp()
}

package check

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"knapipe/cmd/internal/view"
	"knapipe/format"
)

// ErrUnconfirmed marks an account that may be true, but that the checker cannot bear out.
var ErrUnconfirmed = errors.New("not confirmed")

// Account tests what a record that has passed Check says of the stages: that the history accounts for
// each fixed copy, that the pieces add up to the work, and that the fractional bound meets the
// incumbent if that is the reason. The first releases kept no such account, and their records pass.
func (c *Checker) Account(ctx context.Context, r *view.Record) error {
	work := new(big.Int)
	for _, piece := range r.Pieces {
		work = plus(work, piece.Work, 1)
	}
	switch solved := r.Kind == format.KindSolved; {
	case r.Kind == format.KindSorted || solved && r.Release == "":
		return nil
	case solved && clamp(work) != r.Work:
		return r.Place(broken("work: %d, but the pieces add up to %v", r.Work, work))
	case r.Reason != "" && r.Len() > 0:
		return r.Place(broken("reason: %q has met the incumbent, but %d runs are left", r.Reason, r.Len()))
	}
	history := c.checkHistory(r)
	if errors.Is(history, format.ErrInvalid) {
		return r.Place(history)
	}
	return r.Place(cmp.Or(c.checkReason(ctx, r), history))
}

// checkHistory follows the copies from the sorted items through the lines of the reduce stage. What a
// bound's lines remove must be what its piece has fixed. A foreign stage may fix copies and leave no line.
func (c *Checker) checkHistory(r *view.Record) error {
	left, removed := view.Add(c.Sorted.Count...), map[string]int64{}
	if left == math.MaxInt64 || !slices.ContainsFunc(r.Pieces, func(piece format.Piece) bool { return piece.Stage == "reduce" }) {
		return nil
	}
	for i, step := range r.History {
		switch {
		case step.Stage == "sort" && !r.Ordered: // it may state more copies than the quotas leave
			left = step.Copies
		case step.Stage != "reduce":
		case step.Copies < 0 || step.Copies > left:
			return broken("history[%d].copies: %d, but %d were left before", i, step.Copies, left)
		default:
			removed[step.Rule], left = removed[step.Rule]+left-step.Copies, step.Copies
		}
	}
	for i, piece := range r.Pieces {
		if piece.Stage == "reduce" && piece.Kind == "bound" && piece.Fixed != removed[piece.Name] {
			return broken("pieces[%d].fixed: %d, but in the history %q removes %d copies", i, piece.Fixed, piece.Name, removed[piece.Name])
		}
	}
	if open, last := view.Add(r.Count...), len(r.History)-1; r.Kind != format.KindSolved && last >= 0 && r.History[last].Copies != open {
		return fmt.Errorf("history: %w: it leaves %d copies, but the runs have %d", ErrUnconfirmed, r.History[last].Copies, open)
	}
	return nil
}

// checkReason works out the fractional bound. That any other reason has closed the proof is a promise like the rest: see Prove.
func (c *Checker) checkReason(ctx context.Context, r *view.Record) error {
	isOfTheWhole := !strings.Contains(r.Reason, "on the core") && !strings.Contains(r.Reason, "without the limits")
	if !strings.HasPrefix(r.Reason, "the fractional bound") || !isOfTheWhole || r.Incumbent == nil || r.Status == format.Feasible {
		return nil
	}
	switch sorted, ok := c.Priced(ctx); {
	case !ok:
		return fmt.Errorf("reason: %w: the built-in sort stage gives no prices for these items", ErrUnconfirmed)
	case !sorted.Meets(r.Incumbent.Profit):
		return broken("reason: the fractional bound is %v, which does not meet the profit %d", sorted.Relax().Profit(), r.Incumbent.Profit)
	}
	return nil
}

package check

import (
	"context"
	"errors"
	"math"
	"time"

	"knapipe/cmd/internal/summary"
	"knapipe/cmd/internal/view"
	"knapipe/format"
	"knapipe/stages"
	"knapipe/stages/oracle"
	"knapipe/stages/prove"
	"knapipe/stages/verify"
)

// Certify is Prove, except that a solved record which settles the answer is judged by a certificate. That
// reaches much further than the oracle, and is about the input itself. Without one, the oracle decides.
func (c *Checker) Certify(ctx context.Context, r *view.Record, states int64) error {
	if r.Status != format.Optimal && r.Status != format.Infeasible || c.origin.Infeasible {
		return c.Prove(ctx, r, states)
	}
	status, counts, implied := c.answerOf(r)
	if !implied {
		return c.Prove(ctx, r, states)
	}
	proven, better := c.certify(ctx, status, counts, states)
	if proven {
		return nil
	}
	// The oracle names the field at fault, if it can.
	if err := c.Prove(ctx, r, states); better == nil || errors.Is(err, format.ErrInvalid) {
		return err
	}
	o := c.origin
	return r.Place(broken("status: it makes the answer %s, but a selection has the %s %s",
		status, summary.Quantity(o.Units), summary.Fixed(o.Shown(better.Profit), o.ProfitDecimals)))
}

// proveInfeasible tests an origin that calls its instance infeasible.
func (c *Checker) proveInfeasible(ctx context.Context) error {
	proven, better := c.certify(ctx, format.Infeasible, nil, DefaultStates)
	if proven {
		return nil
	}
	if better == nil {
		if found, err := c.rows.Best(ctx, oracle.Query{States: DefaultStates}); found == nil {
			return err
		}
	}
	return broken("infeasible: true, but a selection meets the capacity %d and all conditions", c.origin.Capacity)
}

// certify looks for a certificate that an answer is right, for a time that grows with any budget beyond the
// default. If it fails, it may return a better selection. The prover is trusted with neither.
func (c *Checker) certify(ctx context.Context, status format.Status, counts []int64, states int64) (proven bool, better *format.Answer) {
	const nanosPerState, memory = 200, 1 << 30
	ctx, cancel := context.WithTimeout(ctx, time.Duration(min(max(states, DefaultStates), math.MaxInt64/nanosPerState)*nanosPerState))
	defer cancel()
	in, claim := c.origin.Input(), &format.Answer{Status: status, Count: counts}
	if counts != nil {
		claim.Profit = oracle.Total(in.Profit, counts).Int64()
	}
	certificate, err := stages.Prove(ctx, in, claim, prove.Options{MemoryLimit: memory})
	if refuted, ok := errors.AsType[*prove.Refuted](err); ok && allows(in, refuted.Better.Count) == nil {
		return false, refuted.Better
	}
	return err == nil && verify.Check(ctx, certificate, memory) == nil, nil
}

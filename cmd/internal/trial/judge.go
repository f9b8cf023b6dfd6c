package trial

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"time"

	"knapipe/cmd/internal/check"
	"knapipe/cmd/internal/view"
	"knapipe/format"
	"knapipe/stages/oracle"
)

// The later stages and the proof of a promise get this much for one case.
const (
	laterTime        = 10 * time.Second
	proofStates      = 2_000_000
	largeProofStates = 100_000
)

// An outcome is what a sound reply led to.
type outcome struct {
	record      *view.Record   // the reply's, if it had one
	proven      bool           // its promise about x* was tested, and holds
	partitioned *view.Record   // what the combine stage got
	solved      *format.Solved // nil if the reply was only an answer
	later       time.Duration  // that the later stages took
}

// stopped reports whether the later stages met a limit.
func (o outcome) stopped() bool {
	return o.solved != nil && o.solved.Status != format.Optimal && o.solved.Status != format.Infeasible
}

// A wrongReply is an error that is the command's fault.
type wrongReply struct{ error }

func blame(message string, args ...any) error { return wrongReply{fmt.Errorf(message, args...)} }

// judge tests a reply: the record's promise, and the answer that follows.
func (t Trial) judge(ctx context.Context, c *testCase, r reply) (o outcome, err error) {
	if t.Stage == Combine {
		o.partitioned = c.given
	}
	switch {
	case r.record == nil:
		return o, c.judgeAnswer(ctx, r.answer)
	case r.origin == nil:
		return o, blame("no origin record comes before its %s record: a stage copies the records that it does not take", t.Stage.writes())
	case !holds(r.origin, c.instance):
		return o, blame("its origin and rows records do not hold the instance that it was given")
	}
	checker, err := check.New(ctx, r.origin)
	if err == nil {
		o.record, err = checker.Check(r.record)
	}
	if err != nil {
		return o, blame("broken promise: %w", err)
	}
	states := int64(proofStates)
	if c.large {
		states = largeProofStates
	}
	promise := checker.Prove(ctx, o.record, states)
	o.proven, err = promise == nil, o.finish(ctx, c.neighbours, r.record)
	// A combine stage has no excuse for stopping on a small case.
	if err == nil && (!o.stopped() || t.Stage == Combine && !c.large) {
		if r.answer, err = r.origin.Answer(o.solved); err == nil {
			err = c.judgeAnswer(ctx, r.answer)
		}
	}
	switch {
	case errors.Is(promise, format.ErrInvalid) && err != nil:
		return o, blame("broken promise: %w\n%w", promise, err)
	case errors.Is(promise, format.ErrInvalid):
		return o, blame("broken promise: %w\nthe answer is right, but only by luck", promise)
	case errors.Is(err, format.ErrInvalid):
		return o, blame("a later stage refuses the record: %w", err)
	}
	return o, err
}

// holds reports whether the origin has the instance's rows and limits. A row of negative
// weight, or under further limits, may have fewer copies, as long as the answer stays right.
func holds(o *format.Origin, in *format.Instance) bool {
	if check.Shape(o) != nil || o.Units != in.Units || o.HasRequired() || !slices.Equal(o.Profit, in.Profit) {
		return false
	}
	got := oracle.Stated(&o.Instance)
	for row, want := range in.Count {
		if count := got.Count[row]; count > want || count < want && in.Weight[row] >= 0 && in.IsPlain() {
			return false
		}
	}
	return in.Len() == 0 && o.Capacity == in.Capacity || reflect.DeepEqual(got.Limits, oracle.Stated(in).Limits)
}

// finish runs the built-in stages that come after the record.
func (o *outcome) finish(ctx context.Context, n neighbours, record any) (err error) {
	ctx, cancel := context.WithTimeout(ctx, laterTime)
	defer cancel()
	started := time.Now()
	var before any
	for ; err == nil; record, err = n.advance(ctx, record) {
		if solved, ok := record.(*format.Solved); ok {
			if o.solved, o.later = solved, time.Since(started); before != nil {
				o.partitioned, err = view.Of(nil, before)
			}
			return err
		}
		before = record
	}
	return err
}

func (c *testCase) judgeAnswer(ctx context.Context, answer *format.Answer) error {
	want, source, err := c.optimum(ctx)
	got := answer.Profit
	if answer.Status == format.Infeasible {
		got = none
	} else if answer.Status != format.Optimal {
		return blame("wrong answer: its status is %q, not optimal", answer.Status)
	}
	if err == nil && got != want {
		return blame("wrong answer: %s, but %s %s", spellOptimum(got), source, spellOptimum(want))
	}
	return err
}

func spellOptimum(profit int64) string {
	if profit == none {
		return "no solution"
	}
	return strconv.FormatInt(profit, 10)
}

package trial

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"knapipe/cmd/internal/check"
	"knapipe/format"
)

// The later stages and the proof of a promise get this much for one case.
const (
	laterTime   = 10 * time.Second
	proofStates = 2_000_000
)

// A reply is what a stage gave for one instance: a record with its origin or,
// from a combine stage that writes no stream, only an answer.
type reply struct {
	origin *format.Origin
	record any
	answer *format.Answer
}

// An outcome is what a sound reply led to.
type outcome struct {
	proven  bool          // the record's promise about x* was tested, and holds
	items   int64         // the sorted items that were left to combine
	copies  float64       // of those
	delta   float64       // the sum over the parts
	cells   int64         // negative if not known
	stopped bool          // by a limit, so cells is only a lower bound
	later   time.Duration // that the later stages took
}

// A verdict is an error that is the command's fault.
type verdict struct{ error }

func guilty(message string, args ...any) error { return verdict{fmt.Errorf(message, args...)} }

// judge tests a reply: the record's promise, and the answer that follows.
func (t Trial) judge(ctx context.Context, c *testCase, r reply) (o outcome, err error) {
	if r.record == nil {
		o.measure(c.input)
		o.cells = -1
		return o, c.judgeAnswer(ctx, r.answer)
	}
	checker, err := t.judgeOrigin(c, r.origin)
	if err != nil {
		return o, err
	}
	if err := checker.Check(r.record); err != nil {
		return o, guilty("broken promise: %w", err)
	}
	promise := checker.Prove(ctx, r.record, proofStates)
	o.proven = promise == nil
	o.measure(c.input)
	solved, err := o.finish(ctx, c.neighbours, r.record)
	if err == nil && !o.stopped {
		if r.answer, err = r.origin.Answer(solved); err == nil {
			err = c.judgeAnswer(ctx, r.answer)
		}
	}
	switch {
	case errors.Is(promise, format.ErrInvalid) && err != nil:
		return o, guilty("broken promise: %w\n%w", promise, err)
	case errors.Is(promise, format.ErrInvalid):
		return o, guilty("broken promise: %w\nthe answer is right, but only by luck", promise)
	case errors.Is(err, format.ErrInvalid):
		return o, guilty("a later stage refuses the record: %w", err)
	}
	return o, err
}

// judgeOrigin checks that the origin still holds the case's instance.
func (t Trial) judgeOrigin(c *testCase, got *format.Origin) (*check.Checker, error) {
	if got == nil {
		return nil, guilty("no origin record comes before its %s record: a stage copies the records that it does not take", t.Stage.writes())
	}
	if !holds(got, c.instance) {
		return nil, guilty("its origin and rows records do not hold the instance that it was given")
	}
	checker, err := check.New(got)
	if err != nil {
		return nil, guilty("broken promise: %w", err)
	}
	return checker, nil
}

// holds reports whether the origin has the instance's rows. A row of negative
// weight may have fewer copies, as long as the answer stays right.
func holds(o *format.Origin, in *format.Instance) bool {
	if o.Capacity != in.Capacity || o.Goal != format.AtMost || o.Units != in.Units ||
		!slices.Equal(o.Profit, in.Profit) || !slices.Equal(o.Weight, in.Weight) {
		return false
	}
	for i, want := range in.Count {
		count := int64(1)
		if o.Count != nil {
			count = o.Count[i]
		}
		if count > want || count < want && in.Weight[i] >= 0 {
			return false
		}
	}
	return true
}

// finish runs the built-in stages that come after the record.
func (o *outcome) finish(ctx context.Context, n neighbours, record any) (_ *format.Solved, err error) {
	ctx, cancel := context.WithTimeout(ctx, laterTime)
	defer cancel()
	if solved, ok := record.(*format.Solved); ok {
		o.cells = solved.Cells
		return solved, nil
	}
	for started := time.Now(); ; {
		o.measure(record)
		if record, err = n.advance(ctx, record); err != nil {
			return nil, err
		}
		if solved, ok := record.(*format.Solved); ok {
			o.cells, o.stopped, o.later = solved.Cells, solved.Status != format.Optimal, time.Since(started)
			return solved, nil
		}
	}
}

func (o *outcome) measure(record any) {
	if p, ok := record.(*format.Partitioned); ok {
		o.items, o.copies, o.delta = int64(len(slices.Compact(slices.Clone(p.Item)))), 0, 0
		for _, count := range p.Count {
			o.copies += float64(count)
		}
		for _, part := range p.Parts {
			o.delta += float64(part.Delta)
		}
	}
}

func (c *testCase) judgeAnswer(ctx context.Context, answer *format.Answer) error {
	want, source, err := optimum(ctx, c.instance)
	if err != nil {
		return err
	}
	got := answer.Profit
	if answer.Status == format.Infeasible {
		got = none
	} else if answer.Status != format.Optimal {
		return guilty("wrong answer: its status is %q, not optimal", answer.Status)
	}
	if got != want {
		return guilty("wrong answer: %s, but %s %s", spellOptimum(got), source, spellOptimum(want))
	}
	return nil
}

func spellOptimum(profit int64) string {
	if profit == none {
		return "no solution"
	}
	return strconv.FormatInt(profit, 10)
}

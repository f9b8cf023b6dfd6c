package solvequeue

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"knapipe/cmd/internal/app"
	"knapipe/format"
	"knapipe/stages"
)

// A job is one instance on its way to an answer.
type job struct {
	stages.Job
	name     string
	instance *format.Instance      // nil if its first three stages have run elsewhere
	meter    atomic.Pointer[meter] // nil until the first stage is done
	done     chan struct{}

	// These, and the records, may be read once done is closed.
	answer      *format.Answer // nil without an origin
	status      format.Status  // of the answer, or else of the solved record
	spent       time.Duration  // after the first stage
	reason      string         // what closed the proof, or stopped the search
	interrupted bool           // a signal came before the search ended
	err         error
}

// step runs one step of the job with the time that it has left, and adds what that takes to the time spent.
func (j *job) step(ctx context.Context, limits *Options, step func(context.Context) error) error {
	ctx, cancel := limits.withTimeLimit(ctx, j.spent)
	defer cancel()
	start := time.Now()
	err := step(ctx)
	j.spent += time.Since(start)
	j.interrupted = errors.Is(context.Cause(ctx), app.ErrInterrupted)
	return err
}

// conclude turns the solved record into the answer, and says what makes an infeasible one so.
func (j *job) conclude(ctx context.Context) (err error) {
	if j.status, j.reason = j.Solved.Status, cmp.Or(j.Solved.Reason, "no reason is given"); j.Origin == nil {
		return nil
	}
	if j.answer, err = j.Answer(ctx); err != nil {
		return err
	}
	if j.status == format.Optimal && !j.answer.Status.IsProven() { // the sorted record was only a relaxation
		j.reason = cmp.Or(context.Cause(ctx), stages.ErrMemoryLimit).Error()
	} else if j.status == format.Optimal && j.Recorded && j.Origin.Relaxed && j.isBeyondTheRecords() {
		j.reason = "a search of the rows, beyond the relaxation"
	}
	if j.status = j.answer.Status; j.credit() != "" {
		j.answer.Notes = append(slices.Clip(j.answer.Notes), j.credit())
	}
	explain(ctx, j.input(), j.answer, j.Options)
	return nil
}

// credit returns a note for a proof that came with the stream, unless knapipe has signed it with its release.
func (j *job) credit() string {
	if j.instance != nil || j.Partitioned != nil || j.Solved.Release != "" || !j.status.IsProven() || j.Origin != nil && j.Origin.Infeasible {
		return ""
	}
	return fmt.Sprintf("%s by an earlier stage's claim (%s)", j.status, j.reason)
}

// isBeyondTheRecords reports whether the solved record alone does not prove the answer.
func (j *job) isBeyondTheRecords() bool {
	answer, err := j.Origin.Answer(j.Solved)
	return err == nil && !answer.Status.IsProven()
}

// input returns the instance that the answer is about.
func (j *job) input() *format.Instance {
	if j.instance != nil {
		return j.instance
	}
	return j.Origin.Input()
}

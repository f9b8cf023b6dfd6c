package solvequeue

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/filter"
	"knapipe/format"
	"knapipe/format/output"
)

// terminalRows is the length at which a terminal's table of items is shortened.
const terminalRows = 20

// A report is all that a solver writes: answers, failures and remarks.
type report struct {
	solver      Solver
	signalled   context.Context // stops the search for a list
	stream      *filter.Output
	answers     *output.Writer // nil if the answers go into the stream
	err         error          // of answers
	progress    progress
	interrupted bool // that has been said
	abandoned   bool
}

func newReport(signalled context.Context, s Solver) (*report, error) {
	r := &report{solver: s, signalled: signalled, progress: progress{terminal: terminal(s.Stderr)}}
	if s.Options.Output == streamStyle {
		r.stream = filter.NewOutput(s.Name, s.Stdout, s.Stderr)
		return r, nil
	}
	r.stream = filter.NewOutput(s.Name, nil, s.Stderr)
	options := output.Options{Style: s.Options.Output}
	if terminal(s.Stdout) != nil {
		options.MaxRows, options.Terminal = terminalRows, true
	}
	var err error
	r.answers, err = output.NewWriter(s.Stdout, options)
	return r, err
}

// terminal returns w if it is a terminal, and else nil.
func terminal(w io.Writer) *os.File {
	if file, ok := w.(*os.File); ok && app.IsTerminal(file) {
		return file
	}
	return nil
}

// isOver reports whether a write has failed or the input has been given up.
func (r *report) isOver() bool { return r.err != nil || r.stream.Err() != nil || r.abandoned }

// answer writes the outcome of a finished job.
func (r *report) answer(j *job) {
	switch {
	case errors.Is(j.err, app.ErrInterrupted):
		r.abandon()
		return
	case j.err != nil:
		r.stream.Fail(j.err)
		return
	case r.answers != nil:
		if err := r.answers.Write(&j.origin.Instance, j.answer); errors.Is(err, format.ErrInvalid) {
			r.stream.Fail(filter.Named(j.origin.Name, err))
		} else {
			r.err = err
		}
	default:
		r.writeRecords(j)
	}
	if !j.isProven() {
		r.explainStop(j)
	}
	if r.solver.Options.Stats {
		r.stats(j)
	}
}

func (r *report) writeRecords(j *job) {
	if j.ownOrigin {
		r.stream.Write(j.origin)
	}
	r.stream.Write(j.solved)
	if j.answer != nil {
		r.stream.Write(j.answer)
	}
}

// explainStop says why a search stopped. One interrupt stops many, and is told once.
func (r *report) explainStop(j *job) {
	r.stream.Exit(app.Stopped)
	if !j.interrupted || !r.interrupted {
		r.stream.Note("%s: stopped without a proof: %s", label(j.solved.Name), j.reason)
	}
	r.interrupted = r.interrupted || j.interrupted
}

// abandon marks that an interrupt has left some of the input without an answer.
func (r *report) abandon() {
	r.abandoned = true
	message := fmt.Sprintf("%v before the end of the input", app.ErrInterrupted)
	r.stream.Note("%s", message)
	r.stream.Write(&format.Failure{Stage: r.solver.Name, Message: message, Printed: true})
	r.stream.Exit(app.Stopped)
}

func label(name string) string { return cmp.Or(name, "the instance") }

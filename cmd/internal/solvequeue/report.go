package solvequeue

import (
	"cmp"
	"context"
	"errors"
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
	signalled   context.Context // stops the search for a question
	stream      *filter.Output
	answers     *output.Writer // nil if the answers go into the stream
	err         error          // of answers
	progress    progress
	interrupted bool // that has been said
	abandoned   bool
}

func newReport(signalled context.Context, s Solver) (*report, error) {
	r := &report{solver: s, signalled: signalled, progress: progress{terminal: terminal(s.Stderr)}}
	if s.Options.Output == StreamStyle {
		r.stream = filter.NewOutput(s.Name, s.Stdout, s.Stderr)
		return r, nil
	}
	r.stream = filter.NewOutput(s.Name, nil, s.Stderr)
	options := output.Options{Style: s.Options.Output, Capacities: s.Options.Capacities}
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
		r.fail(j.err)
		return
	case r.answers != nil:
		r.write(j.input(), j.answer, r.jsonStats(j))
	default:
		r.writeRecords(j)
	}
	if !j.status.IsProven() {
		r.explainStop(j)
	} else if credit := j.credit(); credit != "" {
		r.stream.Note("%s: %s", label(j.name), credit)
	}
	if r.solver.Options.Stats {
		r.stats(j)
	}
}

// write writes an answer in a style that is not a stream.
func (r *report) write(instance *format.Instance, answer *format.Answer, stats []byte) {
	if err := r.answers.WriteWithStats(instance, answer, stats); errors.Is(err, format.ErrInvalid) {
		r.fail(filter.Named(answer.Name, err))
	} else {
		r.err = err
	}
	// These styles have no place for the limit that cannot be met.
	if style := r.solver.Options.Output; answer.Reason != "" && !instance.IsPlain() && (style == "csv" || style == "value") {
		r.stream.Note("%s: %s", label(answer.Name), answer.Reason)
	}
}

// fail reports a refused instance.
func (r *report) fail(cause error) {
	r.stream.Fail(cause)
	var named interface{ InstanceName() string }
	if errors.As(cause, &named) {
		r.errorLine(named.InstanceName(), cause.Error())
	} else {
		r.errorLine("", cause.Error())
	}
}

// errorLine stands in for an answer, if a caller counts the lines.
func (r *report) errorLine(name, message string) {
	if r.solver.Options.ErrorLines {
		r.err = r.answers.WriteError(name, message)
	}
}

func (r *report) writeRecords(j *job) {
	if j.instance != nil {
		r.stream.Write(j.Origin)
	}
	r.stream.Write(j.Solved)
	if j.answer != nil {
		r.stream.Write(j.answer)
	}
}

// explainStop says why a search stopped. One interrupt stops many, and is told once.
func (r *report) explainStop(j *job) {
	r.stream.Exit(app.Stopped)
	if !j.interrupted || !r.interrupted {
		r.stream.Note("%s: stopped without a proof: %s", label(j.name), j.reason)
	}
	r.interrupted = r.interrupted || j.interrupted
}

// abandon marks that an interrupt has left some of the input without an answer.
func (r *report) abandon() {
	r.abandoned = true
	r.stream.Note(app.Unfinished)
	r.stream.Write(&format.Failure{Stage: r.solver.Name, Message: app.Unfinished, Printed: true})
	r.stream.Exit(app.Stopped)
}

func label(name string) string { return cmp.Or(name, "the instance") }

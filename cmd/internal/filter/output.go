package filter

import (
	"cmp"
	"fmt"
	"io"
	"os"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/summary"
	"knapipe/format"
)

// An Output is the downstream side of a command. It writes the stream, sees to
// it that each failure is printed once in the whole pipe, and keeps the exit
// status. After a write has failed it writes no more, and Err says why.
type Output struct {
	name     string
	stdout   io.Writer
	stderr   io.Writer
	encoder  *format.Encoder // nil if no stream is written
	terminal bool            // main records are summarised instead
	shown    bool            // a summary has been written
	ended    bool            // the last record was an end record
	status   app.Status
	err      error
}

// NewOutput returns the output of the named command. A terminal gets a summary
// of each main record in place of the stream. If stdout is nil, the command
// writes something else there by itself, and only failures are dealt with.
func NewOutput(name string, stdout, stderr io.Writer) *Output {
	o := &Output{name: name, stdout: stdout, stderr: stderr}
	if file, ok := stdout.(*os.File); ok {
		o.terminal = app.IsTerminal(file)
		stdout = widening(file)
	}
	if stdout != nil && !o.terminal {
		o.encoder = format.NewEncoder(stdout)
	}
	return o
}

// IsStream reports whether records are written.
func (o *Output) IsStream() bool { return o.encoder != nil }

// Write writes a value that format.Encoder takes.
func (o *Output) Write(value any) {
	_, o.ended = value.(*format.End)
	switch {
	case o.err != nil:
	case o.encoder != nil:
		o.err = o.encoder.Encode(value)
	case o.terminal:
		o.show(value)
	}
}

func (o *Output) show(value any) {
	switch value.(type) {
	case *format.Sorted, *format.Reduced, *format.Partitioned, *format.Solved:
		if o.shown {
			_, _ = fmt.Fprintln(o.stdout)
		}
		o.shown, o.err = true, summary.Write(o.stdout, value)
	}
}

// Copy passes a record on unchanged. An error record fails this command too.
func (o *Output) Copy(record *format.Record) {
	if record.Kind == format.KindError {
		o.Exit(app.Failed)
		if failure := ReadFailure(record); !failure.Printed && o.encoder == nil {
			app.Note(o.stderr, failure.Stage, failure.Message) // the pipe ends here, so it is now or never
		}
	}
	o.ended = record.Kind == format.KindEnd
	switch {
	case o.err != nil:
	case o.encoder != nil:
		o.err = o.encoder.Copy(record)
	case o.terminal && record.Kind.IsMain():
		if value, err := record.Decode(); err != nil {
			o.Fail(err)
		} else {
			o.show(value)
		}
	}
}

// Recall prints a failure that was printed when its stream was saved, which may
// be long ago.
func (o *Output) Recall(record *format.Record) {
	if failure := ReadFailure(record); failure.Printed {
		o.Note("the saved stream holds an error from %s: %s", failure.Stage, failure.Message)
	}
}

// Fail prints the cause, and writes an error record in place of an instance.
func (o *Output) Fail(cause error) {
	o.Note("%v", cause)
	o.Write(&format.Failure{Stage: o.name, Message: cause.Error(), Printed: true})
	o.Exit(app.Failed)
}

// Note prints a line to standard error.
func (o *Output) Note(message string, args ...any) {
	app.Note(o.stderr, o.name, fmt.Sprintf(message, args...))
}

// Exit makes the command's exit status at least as bad as the given one.
func (o *Output) Exit(status app.Status) { o.status = o.status.Worse(status) }

// Err returns the error of the write that failed, if one did.
func (o *Output) Err() error { return o.err }

// Close ends the stream, and returns the error that the command should end with.
func (o *Output) Close() error {
	if !o.ended {
		o.Write(&format.End{})
	}
	return cmp.Or(o.err, o.status.Err())
}

// ReadFailure makes the best of an error record, whoever wrote it.
func ReadFailure(record *format.Record) *format.Failure {
	failure := new(format.Failure)
	if value, err := record.Decode(); err != nil {
		failure.Message = "it failed, and its error record is malformed: " + err.Error()
	} else if decoded, ok := value.(*format.Failure); ok {
		failure = decoded
	}
	failure.Stage = cmp.Or(failure.Stage, "an earlier stage")
	failure.Message = cmp.Or(failure.Message, "it failed, and gave no cause")
	return failure
}

// Package inspect reports on a stream, for kn-inspect.
package inspect

import (
	"cmp"
	"context"
	"errors"
	"io"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/filter"
	"knapipe/format"
)

const name = "kn-inspect"

// Options are kn-inspect's flags.
type Options struct {
	Pipe     bool // the report goes to standard error, and the stream on
	JSON, LP bool // the form of the report; a summary if neither
	Parts    bool // the summary lists all parts, also in the paper's terms
	HTML     string
	Instance int // the only one to show, from 1; or 0
}

// Validate reports flags that do not go together.
func (o Options) Validate() error {
	switch {
	case o.JSON && o.LP:
		return errors.New("choose one of --json and --lp")
	case o.Parts && (o.JSON || o.LP || o.HTML == "-"):
		return errors.New("--parts adds to the summary, so it goes with none of --json, --lp and --html -")
	case o.JSON && o.Instance != 0:
		return errors.New("--json prints the whole stream, so it takes no --instance")
	case o.HTML == "-" && (o.Pipe || o.JSON || o.LP):
		return errors.New("--html - takes standard output, so it goes with none of --pipe, --json and --lp")
	}
	return nil
}

// An Inspector follows one stream.
type Inspector struct {
	options Options
	out     *filter.Output
	report  report
	twin    *format.Encoder // of the JSON report
	origins format.OriginBuilder
	// instances counts the main and error records so far.
	instances int
	// shown is the number of the last instance that was shown, or 0.
	shown int
}

// New returns an Inspector that writes to the given standard output and error.
func New(options Options, stdout, stderr io.Writer) *Inspector {
	in := &Inspector{options: options}
	if options.Pipe {
		in.out, in.report.to = filter.NewOutput(name, stdout, stderr), stderr
	} else {
		in.out, in.report.to = filter.NewOutput(name, nil, stderr), stdout
	}
	if options.JSON {
		in.twin = format.NewJSONEncoder(&in.report)
	}
	return in
}

// Read reports on the stream. Close takes the error.
func (in *Inspector) Read(ctx context.Context, stream io.Reader) error {
	stream, isCertificate := peek(stream)
	if isCertificate {
		return in.readCertificates(ctx, stream)
	}
	return filter.Pass(ctx, stream, in.out, in.handle)
}

func (in *Inspector) handle(ctx context.Context, out *filter.Output, record *format.Record) error {
	if in.twin != nil {
		in.report.err = in.twin.Copy(record)
	}
	if record.Kind.IsMain() || record.Kind == format.KindError {
		in.instances++
	}
	// A record that cannot be shown is passed on all the same: a tap changes nothing.
	if err := in.show(ctx, record); in.report.err != nil {
		return in.report.err
	} else if err != nil {
		out.Note("%v", err)
		out.Exit(app.Failed)
	}
	if record.Kind == format.KindError && in.twin != nil && !in.options.Pipe {
		out.Exit(app.Failed) // the twin carries the cause on
	} else {
		out.Copy(record)
	}
	return nil
}

// A report keeps the error of the first write that fails, which ends the command. So no step need check for one.
type report struct {
	to  io.Writer
	err error
}

func (r *report) Write(text []byte) (n int, err error) {
	if r.err == nil {
		n, r.err = r.to.Write(text)
	}
	return n, r.err
}

// Close ends the output after the stream has ended or failed with the given
// error. It returns the error that the command should end with.
func (in *Inspector) Close(failure error) error {
	if in.report.err != nil {
		return in.report.err
	}
	var err error
	if failure != nil {
		in.out.Fail(failure)
		if in.twin != nil {
			err = cmp.Or(in.twin.Encode(&format.Failure{Stage: name, Message: failure.Error(), Printed: true}), in.twin.Encode(&format.End{}))
		}
	} else if in.out.Err() == nil {
		in.noteOthers()
	}
	return cmp.Or(err, in.out.Close())
}

// noteOthers says if the stream did not have just the one instance that was wanted.
func (in *Inspector) noteOthers() {
	switch o := in.options; {
	case o.Instance == 0 && !o.LP && o.HTML == "":
	case in.instances < max(o.Instance, 1):
		in.out.Note("there is no instance %d: the stream has %d", max(o.Instance, 1), in.instances)
		in.out.Exit(app.Failed)
	case o.Instance == 0 && in.instances > 1:
		in.out.Note("--lp and --html show the first of the %d instances; --instance picks another", in.instances)
	}
}

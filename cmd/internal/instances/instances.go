// Package instances reads the instance files that kn-sort and kn-solve are given.
package instances

import (
	"errors"
	"io"
	"iter"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"knapipe/cmd/internal/app"
	"knapipe/format"
	"knapipe/format/input"
)

// Read returns the instances in the named files, or else in
// standard input. A bad file or instance yields its error, and the rest follow.
// Read's own error is wrong usage.
func (o *Options) Read(command *cli.Context, names []string, threads int) (iter.Seq2[*format.Instance, error], error) {
	options, err := o.resolve(command)
	if err != nil {
		return nil, err
	}
	options.Threads = threads
	options.Note = func(note string) { app.Note(command.App.ErrWriter, command.App.Name, note) }
	if len(names) == 0 {
		names = []string{"-"}
		if app.IsTerminal(os.Stdin) {
			options.Note("no file is named, so type an instance and end it with Ctrl-D, or see --help")
		}
	}
	return func(yield func(*format.Instance, error) bool) {
		for _, name := range names {
			if !readFile(name, options, yield) {
				return
			}
		}
	}, nil
}

// readFile reports whether yield wants more.
func readFile(name string, options input.Options, yield func(*format.Instance, error) bool) bool {
	file, err := app.Open(name)
	if err != nil {
		return yield(nil, unopened{err, filepath.Base(name)})
	}
	if file != os.Stdin {
		defer file.Close()
	}
	for reader := input.NewReader(file, name, options); ; {
		instance, err := reader.Next()
		if isDone := errors.Is(err, io.EOF); isDone || !yield(instance, err) {
			return isDone
		}
	}
}

// An unopened is the error of a file, with a name as the reader's errors have.
type unopened struct {
	error
	name string
}

func (u unopened) Unwrap() error        { return u.error }
func (u unopened) InstanceName() string { return u.name }

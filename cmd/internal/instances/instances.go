// Package instances reads the instance files that kn-sort and kn-solve are given.
package instances

import (
	"bytes"
	"errors"
	"fmt"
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
	// The reader is fastest on the file itself. Only a pipe cannot be read twice.
	var source interface {
		io.Reader
		io.ReaderAt
	} = file
	if !app.IsRegular(file) {
		source = &recorder{source: file}
	}
	for reader := input.NewReader(source, name, options); ; {
		instance, err := reader.Next()
		switch {
		case errors.Is(err, io.EOF):
			return true
		case err != nil && isStream(source):
			return yield(nil, fmt.Errorf("%s is a stream of records, not an instance file: kn-sort is repeated", describe(name)))
		case !yield(instance, err):
			return false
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

func describe(name string) string {
	if name == "-" {
		return "the input"
	}
	return name
}

// headSize is enough for the first record of a stream.
const headSize = 4 << 10

func isStream(source io.ReaderAt) bool {
	_, err := format.NewDecoder(io.NewSectionReader(source, 0, headSize)).Next()
	return err == nil
}

// A recorder lets the head of a pipe be read again.
type recorder struct {
	source io.Reader
	head   []byte
}

func (r *recorder) Read(p []byte) (int, error) {
	n, err := r.source.Read(p)
	r.head = append(r.head, p[:min(n, headSize-len(r.head))]...)
	return n, err
}

func (r *recorder) ReadAt(p []byte, offset int64) (int, error) {
	return bytes.NewReader(r.head).ReadAt(p, offset)
}

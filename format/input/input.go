// Package input reads knapsack instances from the files that people have: the
// layouts of the public benchmarks, tables, workbooks, participatory budgets
// and JSON, each optionally gzipped. docs/input.md shows them by example.
//
// The format is recognised by content. Decimals are scaled to integers exactly.
// What a file states is either kept to, or refused with the option that settles it, and
// every error names the file and, where it has one, the place. An instance's Notes say how it was read.
//
// The formats are in the package layout under internal. Each reads from a source.Source into a
// build.Builder, with the help of number for values and of heading for what a column holds.
// A new one is a file there, and a line in its formats.go.
package input

import (
	"cmp"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"knapipe/format"
	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/layout"
	"knapipe/format/input/internal/source"
)

// A Reader reads the instances of one file. It is for one goroutine at a time.
type Reader struct {
	options   Options
	settings  *build.Settings
	src       *source.Source
	layout    layout.Layout
	builder   build.Builder
	name      string // of the first instance, unless it has its own
	instances int    // how many were met, bad ones too
}

// NewReader returns a Reader of r. The name stands in errors, and its last
// element names the instances; "" and "-" mean standard input. The Reader
// buffers for itself, and is fastest on an *os.File.
func NewReader(r io.Reader, name string, options Options) *Reader {
	if name == "" || name == "-" {
		name = "stdin"
	}
	return &Reader{options: options, src: source.New(r, name, options.OptionName), name: strings.ToValidUTF8(filepath.Base(name), "\uFFFD")}
}

// Next returns the next instance as soon as its last line has arrived, and
// io.EOF after the last one. A file without any instance is an error.
//
// Next may be called again after an error: it goes on with the following
// instance if it can tell where that starts, and otherwise returns io.EOF.
// Such an error has a method InstanceName() string, which says what it is about.
func (r *Reader) Next() (in *format.Instance, err error) {
	src, b, name := r.src, &r.builder, r.name
	if src.Stopped {
		return nil, io.EOF
	}
	if r.instances > 0 {
		name += "#" + strconv.Itoa(r.instances+1)
	} else if r.settings, err = r.options.parse(); err != nil {
		src.Stop()
		return nil, refused{err, name}
	} else {
		src.Decode()
		r.layout = layout.Choose(src, r.settings)
	}
	b.Begin(src, r.settings, r.instances, name)
	if !r.layout(b) {
		src.Stop()
		if r.instances > 0 && src.Failure == nil {
			return nil, io.EOF
		}
		b.Refuse(source.Place{}, "no instance: the input is empty")
	}
	r.instances++
	if err = cmp.Or(src.Failure, b.Err); err == nil {
		in, err = b.Instance()
	}
	if err != nil {
		return nil, refused{err, b.Name}
	}
	return in, nil
}

type refused struct {
	error
	name string
}

func (r refused) Unwrap() error        { return r.error }
func (r refused) InstanceName() string { return r.name }

// Package input reads knapsack instances from the files that people have: the
// layouts of the public benchmarks, tables, workbooks, participatory budgets
// and JSON, each optionally gzipped. docs/input.md shows them by example.
//
// The format is recognised by content. Decimals are scaled to integers exactly.
// What a file states is either kept to, or refused with the option that settles it, and
// every error names the file and, where it has one, the place. An instance's Notes say how it was read.
//
// The formats are in the packages benchmark, table and jsonfile under internal.
// Each reads from a source.Source into a build.Builder, with the help of number
// for values and of heading for what a column holds. Long stretches of plain
// rows go to bulk, which is faster and reads the same. A new one is a file that
// declares a build.Format, and a line in formats.go.
package input

import (
	"cmp"
	"errors"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"knapipe/format"
	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/source"
)

// A Reader reads the instances of one file. It is for one goroutine at a time.
type Reader struct {
	options   Options
	settings  *build.Settings
	src       *source.Source
	layout    build.Layout
	instances int // how many were met, bad ones too
	done      bool
}

// NewReader returns a Reader of r. The name stands in errors, and its last
// element names the instances; "" and "-" mean standard input. The Reader
// buffers for itself, and is fastest on an *os.File.
func NewReader(r io.Reader, name string, options Options) *Reader {
	if name == "" || name == "-" {
		name = "stdin"
	}
	return &Reader{options: options, src: source.New(r, name, options.OptionName)}
}

// Next returns the next instance as soon as its last line has arrived, and
// io.EOF after the last one. A file without any instance is an error.
//
// Next may be called again after an error: it goes on with the following
// instance if it can tell where that starts, and otherwise returns io.EOF.
// Such an error has a method InstanceName() string, which says what it is about.
func (r *Reader) Next() (*format.Instance, error) {
	if r.done {
		return nil, io.EOF
	}
	if r.layout == nil {
		if err := r.open(); err != nil {
			r.done = true
			return nil, refusal(r.defaultName(), cmp.Or(r.src.Failure, err))
		}
	}
	b := build.New(r.src, r.settings, r.defaultName())
	if err := r.layout.Read(b); err != nil || r.src.Failure != nil {
		r.done = true
		if errors.Is(err, io.EOF) && r.instances == 0 {
			err = r.src.ErrEmpty()
		}
		return nil, refusal(b.Name, cmp.Or(r.src.Failure, b.Err, err))
	}
	r.instances++
	instance, err := b.Instance()
	return instance, refusal(b.Name, err)
}

func refusal(name string, err error) error {
	if err == nil || errors.Is(err, io.EOF) {
		return err
	}
	return refused{err, name}
}

type refused struct {
	error
	name string
}

func (r refused) Unwrap() error        { return r.error }
func (r refused) InstanceName() string { return r.name }

func (r *Reader) open() (err error) {
	r.settings, err = r.options.parse()
	if err != nil {
		return err
	}
	r.src, err = source.Decode(r.src)
	if err != nil {
		return err
	}
	r.layout, err = chooseLayout(r.src, r.settings)
	return err
}

// defaultName tells the instances of one file apart: items.txt, items.txt#2.
func (r *Reader) defaultName() string {
	name := strings.ToValidUTF8(filepath.Base(r.src.Name), "\uFFFD")
	if r.instances > 0 {
		name += "#" + strconv.Itoa(r.instances+1)
	}
	return name
}

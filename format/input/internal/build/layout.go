package build

import "knapipe/format/input/internal/source"

// A Format is a kind of file. A new one is a file that declares it, and an
// entry in the list of package input.
type Format struct {
	Name string // for Options.Format
	// Recognise reports whether the input starts as such a file, and leaves it
	// unread. It must not look beyond the first instance, which a pipe may not
	// follow up. It is nil if the format can only be asked for.
	Recognise func(*source.Source, *Settings) bool
	Open      func(*source.Source, *Settings) (Layout, error)
}

// A Layout reads the instances of one format.
type Layout interface {
	// Read puts the next instance into b, or returns io.EOF. A fault that
	// leaves the start of the next instance known goes to b.Fail. One that is
	// returned ends the file.
	Read(b *Builder) error
}

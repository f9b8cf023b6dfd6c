package app

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"
)

// IsTerminal reports whether a person is at the other end of the file.
func IsTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// Open opens an input file. The name "-" means standard input.
func Open(name string) (*os.File, error) {
	if name == "-" {
		return os.Stdin, nil
	}
	file, err := os.Open(name)
	if failed := (*fs.PathError)(nil); errors.As(err, &failed) {
		return nil, fmt.Errorf("%s: %w", name, failed.Err)
	}
	return file, err
}

// OpenStream opens the input of a command whose arguments are "[FILE]". Nobody
// types a stream, so a terminal is wrong usage, not a reason to wait.
func OpenStream(ctx *cli.Context) (*os.File, error) {
	switch {
	case ctx.NArg() > 1:
		return nil, Usagef("want one file at most; join streams with cat")
	case ctx.NArg() == 1:
		return Open(ctx.Args().First())
	case IsTerminal(os.Stdin):
		return nil, Usagef("no input: name a saved stream, or pipe one in from kn-sort")
	}
	return os.Stdin, nil
}

// IsRegular reports whether the file is on a disk, and not a pipe or a device.
func IsRegular(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode().IsRegular()
}

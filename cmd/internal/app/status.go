package app

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"syscall"
)

// A Status is an exit status. As an error it ends the command with that status
// and prints nothing, for a cause that has been printed already.
type Status int

// The exit statuses of every command.
const (
	OK      Status = 0 // solved, or proven infeasible
	Failed  Status = 1 // bad input or a failed check
	Misused Status = 2 // wrong usage
	Stopped Status = 3 // a limit or an interrupt
)

func (s Status) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// Worse returns the status of a run that met both s and other. A failure
// outranks a stop, which at least leaves an answer.
func (s Status) Worse(other Status) Status {
	if s == OK || other == Failed {
		return other
	}
	return s
}

// Err returns nil for OK, and any other status as it is.
func (s Status) Err() error {
	if s == OK {
		return nil
	}
	return s
}

// A UsageError ends the command with the status Misused.
type UsageError struct{ error }

// Usagef returns a UsageError.
func Usagef(message string, args ...any) error {
	return UsageError{fmt.Errorf(message, args...)}
}

// report prints the error, if it needs printing, and returns its status.
func report(stderr io.Writer, name string, err error) Status {
	var status Status
	switch {
	case err == nil || errors.As(err, &status):
		return status
	case errors.As(err, new(UsageError)):
		Note(stderr, name, err.Error())
		_, _ = fmt.Fprintf(stderr, "Try '%s --help'.\n", name)
		return Misused
	case !readerLeft(err):
		opening := name + ": "
		for line := range strings.SplitSeq(err.Error(), "\n") { // a report's line breaks are its own
			_, _ = fmt.Fprintln(stderr, opening+Printable(line))
			opening = ""
		}
	}
	return Failed
}

// readerLeft reports whether a write failed because the next command of the
// pipe has exited, as head does. That needs no message.
func readerLeft(err error) bool {
	const windowsBrokenPipe, windowsNoData = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData))
}

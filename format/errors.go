package format

import "fmt"

// Errorf returns an error with the formatted message that errors.Is matches
// with class, such as ErrInvalid. The class adds nothing to the message.
func Errorf(class error, message string, args ...any) error {
	return classified{class, fmt.Errorf(message, args...)}
}

type classified struct{ class, cause error }

func (e classified) Error() string   { return e.cause.Error() }
func (e classified) Unwrap() []error { return []error{e.class, e.cause} }

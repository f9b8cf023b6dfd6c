// Package format defines the records that knapipe's stages exchange, each with
// its promise, and reads and writes them as msgpack or JSON lines.
//
// Three terms recur. The prefix solution g takes copies in order of falling
// profit per weight until one does not fit. An incumbent is a feasible solution
// that a record carries along. And x* is the lexicographically greatest optimum
// in sorted order: of two optima, the one that takes the first copy where they
// differ. Every promise is about that one optimum, because two rules that each
// keep some optimum can together lose them all.
//
// No function changes a record that it is given, so goroutines may share
// records, and a record may share columns with the one that it was made from.
package format

import "errors"

// The versions of the stream format. Each record carries the lowest that is
// enough for it, so an old release refuses only what it would misread.
const (
	firstVersion      = 1
	conditionsVersion = 2 // required copies, or a limit on their number, change the way back from a solution
	groupsVersion     = 3
	limitsVersion     = 4 // further limits, and negated costs

	// Version is the highest that a Decoder reads.
	Version = limitsVersion
)

// The errors of this module wrap one of these, unless they come from a context
// or from the reader or writer underneath.
var (
	// ErrInvalid marks input that is malformed or breaks its promise.
	ErrInvalid = errors.New("invalid input")
	// ErrTooLarge marks sound input whose numbers or size pass a limit.
	ErrTooLarge = errors.New("too large")
	// ErrEndless marks an instance whose profit has no maximum.
	ErrEndless = errors.New("endless profit")
)

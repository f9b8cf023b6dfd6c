package input

import (
	"fmt"
	"strconv"

	"knapipe/format"
)

// A place is a line and a column, counted from 1. The column counts the fields
// of a row, or the bytes of a line of JSON. Zero leaves either out.
type place struct{ line, column int }

// here is the line that was read last.
func (s *source) here() place { return place{line: s.line} }

// where opens a message about a place.
func (s *source) where(at place) string {
	switch {
	case at.line == 0:
		return s.name
	case at.column == 0:
		return fmt.Sprintf("%s: line %d", s.name, at.line)
	default:
		return fmt.Sprintf("%s: line %d, column %d", s.name, at.line, at.column)
	}
}

func (s *source) invalid(at place, message string, args ...any) error {
	return format.Errorf(format.ErrInvalid, "%s: %s", s.where(at), fmt.Sprintf(message, args...))
}

func (s *source) tooLarge(at place, message string, args ...any) error {
	return format.Errorf(format.ErrTooLarge, "%s: %s", s.where(at), fmt.Sprintf(message, args...))
}

// quote makes text from the input short and safe enough for a message.
func quote[T string | []byte](text T) string {
	const most = 60
	if len(text) > most {
		return strconv.Quote(string(text[:most])) + "..."
	}
	return strconv.Quote(string(text))
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

package source

import (
	"fmt"

	"knapipe/format"
)

// A Place is a line and a column, counted from 1. The column counts the fields
// of a row, or the bytes of a line of JSON. Zero leaves either out.
type Place struct{ Line, Column int }

// Here is the line that was read last.
func (s *Source) Here() Place { return Place{Line: s.Line} }

// Where opens a message about a place.
func (s *Source) Where(at Place) string {
	switch {
	case s.Sheet != "":
		return s.Name + ": sheet " + s.Sheet + cellName(at)
	case at.Line == 0:
		return s.Name
	case at.Column == 0:
		return fmt.Sprintf("%s: line %d", s.Name, at.Line)
	default:
		return fmt.Sprintf("%s: line %d, column %d", s.Name, at.Line, at.Column)
	}
}

// cellName spells a place as a spreadsheet does.
func cellName(at Place) string {
	letters := ""
	for column := at.Column; column > 0; column = (column - 1) / 26 {
		letters = string(rune('A'+(column-1)%26)) + letters
	}
	switch {
	case at.Line == 0:
		return ""
	case letters == "":
		return fmt.Sprintf(", row %d", at.Line)
	}
	return fmt.Sprintf(", cell %s%d", letters, at.Line)
}

// Invalid returns an error about a place. The message is one for Names.Sprintf.
func (s *Source) Invalid(at Place, message string, args ...any) error {
	return format.Errorf(format.ErrInvalid, "%s: %s", s.Where(at), s.names.Sprintf(message, args...))
}

// TooLarge is Invalid for input beyond a limit.
func (s *Source) TooLarge(at Place, message string, args ...any) error {
	return format.Errorf(format.ErrTooLarge, "%s: %s", s.Where(at), s.names.Sprintf(message, args...))
}

// ErrTooMany is the error for more than MostItems.
func (s *Source) ErrTooMany(at Place) error {
	if s.MostItems() < MaxItems {
		return s.TooLarge(at, "too many items for so small a packed file: the limit is %d, and %d more for each byte; unpack it first",
			FreeItems, ItemsPerPackedByte)
	}
	return s.TooLarge(at, "too many items: the limit is %d", MaxItems)
}

// ErrEmpty is the error for input without an instance.
func (s *Source) ErrEmpty() error { return s.Invalid(Place{}, "no instance: the input is empty") }

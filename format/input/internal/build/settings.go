package build

import (
	"strings"

	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// Settings are the caller's options, checked and parsed.
type Settings struct {
	heading.Rules
	Format   string // "auto" unless one was chosen
	Sheet    string
	Decimals *int
	LastRow  string
	Threads  int
	Note     func(string)
	Mark     byte // the decimal mark, or 0 to let the file show it

	Capacity string // as it was given, or ""
	capacity number.Decimal
	// groupedCapacity is set if Capacity, like 10.000, would be another number
	// among decimal commas.
	groupedCapacity bool
}

// Tell gives the user a note, unless the input has failed, where a row may only seem the last.
func (s *Settings) Tell(src *source.Source, at source.Place, message string, args ...any) {
	if s.Note != nil && src.Failure == nil {
		s.Note(src.Where(at) + ": " + s.Names.Sprintf(message, args...))
	}
}

// NoteCapacity points out a Capacity such as 6,10, which may be meant as two.
func (s *Settings) NoteCapacity(src *source.Source) {
	n := number.Read([]byte(s.Capacity))
	isDecimalComma := !n.Point.OK && s.Mark == ','
	if n.Currency == "" && strings.ContainsAny(strings.TrimSpace(s.Capacity), ", ") && !isDecimalComma && (s.Mark == 0 || !n.Ambiguous()) {
		s.Tell(src, source.Place{}, "a knapsack here has one capacity, so {Capacity} %s is read as %s", s.Capacity, s.capacity)
	}
}

// ParseCapacity reads Capacity.
func (s *Settings) ParseCapacity() error {
	if s.Capacity == "" {
		return nil
	}
	n := number.Read([]byte(s.Capacity))
	switch {
	case !n.Valid() && strings.ContainsAny(s.Capacity, ",; "):
		return s.Names.Usage("{Capacity} %s is not one number, and a knapsack here has one capacity", source.Quote(s.Capacity))
	case !n.Valid():
		return s.Names.Usage("{Capacity} %s is not a number", source.Quote(s.Capacity))
	case !n.Point.OK, n.Ambiguous() && s.Mark == ',':
		s.capacity = n.Comma.Value
	case n.Ambiguous() && s.Mark == 0 && !n.LeansToPoint:
		return s.Names.Usage("{Capacity} %s may have thousands or decimals: write it without the comma, or give {DecimalMark} "+
			"(two capacities are not possible)",
			source.Quote(s.Capacity))
	default:
		s.capacity, s.groupedCapacity = n.Point.Value, n.Ambiguous() && s.Mark == 0
	}
	return nil
}

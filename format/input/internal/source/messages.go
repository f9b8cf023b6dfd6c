package source

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"knapipe/format"
)

// A Place is a line and a column, counted from 1. The column counts the fields
// of a row, or the bytes of a line of JSON. Zero leaves either out.
type Place struct{ Line, Column int }

// Here is the line that was read last.
func (s *Source) Here() Place { return Place{Line: s.Line} }

// Where opens a message about a place. In a workbook it spells one as a spreadsheet does.
func (s *Source) Where(at Place) string {
	file, letters := s.Name, ""
	if s.Sheet != "" {
		file += ": sheet " + s.Sheet
	}
	switch {
	case at.Line == 0:
		return file
	case s.Sheet == "" && at.Column == 0:
		return fmt.Sprintf("%s: line %d", file, at.Line)
	case s.Sheet == "":
		return fmt.Sprintf("%s: line %d, column %d", file, at.Line, at.Column)
	case at.Column == 0:
		return fmt.Sprintf("%s, row %d", file, at.Line)
	}
	for column := at.Column; column > 0; column = (column - 1) / 26 {
		letters = string(rune('A'+(column-1)%26)) + letters
	}
	return fmt.Sprintf("%s, cell %s%d", file, letters, at.Line)
}

// Invalid returns an error about a place. The message is one for Names.Sprintf.
func (s *Source) Invalid(at Place, message string, args ...any) error {
	return format.Errorf(format.ErrInvalid, "%s: %s", s.Where(at), s.Names.Sprintf(message, args...))
}

// TooLarge is Invalid for input beyond a limit.
func (s *Source) TooLarge(at Place, message string, args ...any) error {
	return format.Errorf(format.ErrTooLarge, "%s: %s", s.Where(at), s.Names.Sprintf(message, args...))
}

// Exceed makes such an error the Failure.
func (s *Source) Exceed(at Place, message string, args ...any) {
	s.Fail(s.TooLarge(at, message, args...))
}

// A Names returns the caller's name for an option. If it is nil, the names are those of Go.
type Names func(option string) string

// Sprintf is fmt.Sprintf, where an option in braces, such as {Capacity}, stands for its name.
// The arguments may come from the input, so %q shortens a long one, and their braces are left alone.
func (n Names) Sprintf(message string, args ...any) string {
	values := make([]any, len(args))
	for i, arg := range args {
		switch values[i] = arg; arg.(type) {
		case string, []byte:
			values[i] = excerpt(fmt.Sprintf("%s", arg))
		}
	}
	var named strings.Builder
	for {
		before, rest, _ := strings.Cut(message, "{")
		option, after, found := strings.Cut(rest, "}")
		if !found {
			return fmt.Sprintf(named.String()+message, values...)
		}
		named.WriteString(before + strings.ReplaceAll(n.of(option), "%", "%%"))
		message = after
	}
}

func (n Names) of(option string) string {
	switch {
	case n != nil:
		return n(option)
	case option == "Exact" || option == "AtLeast":
		return "format." + option
	}
	return "Options." + option
}

// Errorf returns an error of invalid input that has no place, or none yet.
func (n Names) Errorf(message string, args ...any) error {
	return format.Errorf(format.ErrInvalid, "%s", n.Sprintf(message, args...))
}

// An excerpt is a text that the verb %q hands to Quote.
type excerpt string

func (e excerpt) Format(out fmt.State, verb rune) {
	if verb == 'q' {
		e = excerpt(Quote(string(e)))
	}
	fmt.Fprint(out, string(e))
}

// Quote makes text from the input short and safe enough for a message.
func Quote(text string) string {
	const most = 60 // bytes
	if len(text) > most {
		return strconv.Quote(text[:most]) + "..."
	}
	return strconv.Quote(text)
}

// List quotes some texts, as in `"a", "b" and "c"`.
func List(texts []string) string {
	const shown = 20 // about two lines
	var quoted []string
	for _, text := range texts[:min(len(texts), shown)] {
		quoted = append(quoted, Quote(text))
	}
	if len(texts) > shown {
		quoted = append(quoted, fmt.Sprint(len(texts)-shown, " more"))
	}
	if last := len(quoted) - 1; last > 0 {
		return strings.Join(quoted[:last], ", ") + " and " + quoted[last]
	}
	return cmp.Or(strings.Join(quoted, ""), "none")
}

// Plural counts, as in "1 item" and "2 items".
func Plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

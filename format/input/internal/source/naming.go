package source

import (
	"fmt"
	"strings"

	"knapipe/format"
)

// A Names returns the caller's name for an option. If it is nil, the names are those of Go.
type Names func(option string) string

// Sprintf is fmt.Sprintf, where an option in braces, such as {Capacity}, stands
// for its name. The arguments may come from the input, and are left alone.
func (n Names) Sprintf(message string, args ...any) string {
	var named strings.Builder
	for {
		before, rest, _ := strings.Cut(message, "{")
		option, after, found := strings.Cut(rest, "}")
		if !found {
			return fmt.Sprintf(named.String()+message, args...)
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

// Usage returns an error for options that are wrong whatever the file.
func (n Names) Usage(message string, args ...any) error {
	return format.Errorf(format.ErrInvalid, "%s", n.Sprintf(message, args...))
}

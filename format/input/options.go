package input

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"knapipe/format"
	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/source"
)

// Formats lists the values of Options.Format.
func Formats() []string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.Name
	}
	return names
}

// Options says what a file does not. The zero value reads a file as it stands.
type Options struct {
	// Format is one of Formats. "" means auto; csv and tsv mean table.
	Format string
	// Columns says what the columns hold: in order, as in
	// "name,weight,-,profit", or by header, as in "profit=Benefit,weight=Cost".
	Columns string
	// Capacity is a decimal number that replaces the file's capacity.
	Capacity string
	// Unbounded makes every count format.Unlimited.
	Unbounded bool
	// Groups reads the column of groups into Instance.Groups, with no limit on
	// any group. It is then an error if there is no such column.
	Groups bool
	// Goal is the goal of every instance.
	Goal format.Goal
	// Decimals, if set, rounds to that many decimals. Weights and the capacity
	// round so that a selection that meets the goal also meets it unrounded.
	Decimals *int
	// DecimalMark is point or comma, or "" to let the file show which.
	DecimalMark string
	// LastRow says whether the last row of a table is an "item" or "totals".
	// With "", its label and its numbers decide.
	LastRow string
	// Sheet is the name or the number of the sheet of a workbook. With "", it
	// is the first that has a table. Other formats ignore it.
	Sheet string
	// Threads limits the goroutines that parse a long file. Zero means all cores.
	Threads int
	// Note, if set, is told of each decision that a user should know about.
	Note func(string)
	// OptionName, if set, says how errors and notes speak of an option, so that
	// a command can name its flag. It is given the name of a field above, or of
	// the goals Exact and AtLeast.
	OptionName func(option string) string
}

// Validate reports options that are wrong whatever the file.
func (o Options) Validate() error {
	_, err := o.parse()
	return err
}

func (o Options) parse() (*build.Settings, error) {
	names := source.Names(o.OptionName)
	err := cmp.Or(
		oneOf(names, "{Format}", o.formatName(), Formats()...),
		oneOf(names, "{DecimalMark}", o.DecimalMark, "point", "comma"),
		oneOf(names, "{LastRow}", o.LastRow, "item", "totals"),
		oneOf(names, "the goal", o.Goal, format.AtMost, format.Exact, format.AtLeast))
	switch {
	case err != nil:
		return nil, err
	case o.Decimals != nil && (*o.Decimals < 0 || *o.Decimals > source.MaxDecimals):
		return nil, names.Usage("{Decimals} %d is not between 0 and %d", *o.Decimals, source.MaxDecimals)
	case o.Threads < 0:
		return nil, names.Usage("{Threads} %d is negative", o.Threads)
	}
	s := &build.Settings{
		Rules:    heading.Rules{Goal: cmp.Or(o.Goal, format.AtMost), Unbounded: o.Unbounded, Groups: o.Groups, Names: names},
		Capacity: o.Capacity, Format: o.formatName(), Sheet: o.Sheet, Decimals: o.Decimals, LastRow: o.LastRow, Note: o.Note,
		Threads: cmp.Or(o.Threads, runtime.GOMAXPROCS(0)),
		Mark:    map[string]byte{"point": '.', "comma": ','}[o.DecimalMark],
	}
	s.Columns, err = heading.ParseChoice(o.Columns, names)
	if err != nil {
		return nil, err
	}
	return s, s.ParseCapacity()
}

// formatName returns Format without its synonyms.
func (o Options) formatName() string {
	if o.Format == "csv" || o.Format == "tsv" {
		return "table"
	}
	return cmp.Or(o.Format, "auto")
}

// oneOf accepts the empty value too.
func oneOf[T ~string](names source.Names, what string, value T, choices ...T) error {
	if value == "" || slices.Contains(choices, value) {
		return nil
	}
	list := strings.ReplaceAll(strings.Trim(fmt.Sprint(choices), "[]"), " ", ", ")
	return names.Usage(what+" %q is not one of %s", value, list)
}

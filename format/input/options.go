package input

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"knapipe/format"
)

// Formats lists the values of Options.Format.
func Formats() []string {
	return []string{"auto", "plain", "kplib", "jooken", "pisinger", "ukp", "table", "json"}
}

// Options says what a file does not. The zero value reads a file as it stands.
// Errors speak of the options by the flags of kn-sort.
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
	// Threads limits the goroutines that parse a long file. Zero means all cores.
	Threads int
	// Note, if set, is told of each decision that a user should know about.
	Note func(string)
}

// Validate reports options that are wrong whatever the file.
func (o Options) Validate() error {
	_, err := o.parse()
	return err
}

// settings are Options that have been checked and parsed.
type settings struct {
	Options
	columns  columnChoice
	mark     byte // of DecimalMark, or 0
	capacity decimal
	// groupedCapacity is set if Capacity, like 10.000, would be another number
	// among decimal commas.
	groupedCapacity bool
}

func (o Options) parse() (*settings, error) {
	if o.Format == "csv" || o.Format == "tsv" {
		o.Format = "table"
	}
	err := cmp.Or(
		oneOf("--format", o.Format, Formats()...),
		oneOf("--decimal-mark", o.DecimalMark, "point", "comma"),
		oneOf("--last-row", o.LastRow, "item", "totals"),
		oneOf("the goal", o.Goal, format.AtMost, format.Exact, format.AtLeast))
	switch {
	case err != nil:
		return nil, err
	case o.Decimals != nil && (*o.Decimals < 0 || *o.Decimals > maxDecimals):
		return nil, usage("--decimals %d is not between 0 and %d", *o.Decimals, maxDecimals)
	case o.Threads < 0:
		return nil, usage("--threads %d is negative", o.Threads)
	}
	s := &settings{Options: o, mark: map[string]byte{"point": '.', "comma": ','}[o.DecimalMark]}
	s.Goal = cmp.Or(o.Goal, format.AtMost)
	s.Threads = cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	if s.columns, err = parseColumns(o.Columns); err != nil {
		return nil, err
	}
	return s, s.parseCapacity()
}

func (s *settings) parseCapacity() error {
	if s.Capacity == "" {
		return nil
	}
	number := readNumber([]byte(s.Capacity))
	switch {
	case !number.point.ok && !number.comma.ok:
		return usage("--capacity %s is not a number", quote(s.Capacity))
	case !number.point.ok, number.ambiguous() && s.mark == ',':
		s.capacity = number.comma.value
	case number.ambiguous() && s.mark == 0 && !number.leansToPoint:
		return usage("--capacity %s may have thousands or decimals: write it without the comma, or give --decimal-mark",
			quote(s.Capacity))
	default:
		s.capacity, s.groupedCapacity = number.point.value, number.ambiguous() && s.mark == 0
	}
	return nil
}

// oneOf accepts the empty value too.
func oneOf[T ~string](flag string, value T, choices ...T) error {
	if value == "" || slices.Contains(choices, value) {
		return nil
	}
	list := strings.ReplaceAll(strings.Trim(fmt.Sprint(choices), "[]"), " ", ", ")
	return usage("%s %q is not one of %s", flag, value, list)
}

func usage(message string, args ...any) error {
	return format.Errorf(format.ErrInvalid, message, args...)
}

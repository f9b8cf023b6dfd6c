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
	"knapipe/format/input/internal/layout"
	"knapipe/format/input/internal/source"
)

// Formats lists the values of Options.Format.
func Formats() []string { return layout.Names() }

// Doubts lists the values of Options.AsIs.
func Doubts() []string { return []string{"comments", "groups", "signs", "sums"} }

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
	// Groups reads the column of groups into Instance.Groups, even if no option
	// limits them. It is then an error if there is no such column.
	Groups bool
	// Goal is the goal of every instance. With "", a JSON instance may state its own.
	Goal format.Goal
	// Minimize asks for the least profit, read as a cost, and leaves the capacity as the
	// goal has it. The instance then has Units.Negated, unless its goal is AtLeast.
	Minimize bool
	// Items, if set, limits the number of copies in a selection.
	Items *format.Range
	// PerGroup has a range such as "1" or "..3" for every group, or "club=..3" for those of a
	// column. Quota has lists such as "GK=2,DEF=3..5" for groups by name.
	PerGroup, Quota []string
	// Limit has limits on the sums of columns, such as "volume=14" or "protein=50..80".
	Limit []string
	// Ignore has the headers, labels, keys and names of rows that are to be left unread.
	Ignore []string
	// AsIs has some of Doubts: those that are settled by reading the cells as they stand.
	AsIs []string
	// HiddenRows says whether to "skip" or to "read" the rows that a workbook hides.
	HiddenRows string
	// Decimals, if set, rounds to that many decimals. Weights and limits round
	// so that a selection that keeps them also keeps them unrounded.
	Decimals *int
	// HasThreshold says that a profit to beat will be given. Decimals may then round every profit to 0.
	HasThreshold bool
	// Lines says that the writer of the input may wait for a reply to each line of JSON.
	Lines bool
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
	// Note, if set, is told of each of an instance's Notes at once, with the name of the file.
	Note func(string)
	// Question, if set, takes the keys "above", "tolerance" and "fewest" of the JSON
	// instance that is being read. Without it they are refused.
	Question func(key, value string) error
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
	if o.Format = cmp.Or(o.Format, "auto"); o.Format == "csv" || o.Format == "tsv" {
		o.Format = "table"
	}
	names := source.Names(o.OptionName)
	err := cmp.Or(
		oneOf(names, "{Format}", o.Format, Formats()...),
		oneOf(names, "{DecimalMark}", o.DecimalMark, "point", "comma"),
		oneOf(names, "{LastRow}", o.LastRow, "item", "totals"),
		oneOf(names, "{HiddenRows}", o.HiddenRows, "skip", "read"),
		oneOf(names, "the goal", o.Goal, format.AtMost, format.Exact, format.AtLeast))
	for _, doubt := range o.AsIs {
		err = cmp.Or(err, oneOf(names, "{AsIs}", doubt, Doubts()...))
	}
	switch {
	case err != nil:
		return nil, err
	case o.Decimals != nil && (*o.Decimals < 0 || *o.Decimals > source.MaxDecimals):
		return nil, names.Errorf("{Decimals} %d is not between 0 and %d", *o.Decimals, source.MaxDecimals)
	case o.Threads < 0:
		return nil, names.Errorf("{Threads} %d is negative", o.Threads)
	}
	s := &build.Settings{
		Rules:    heading.Rules{Goal: o.Goal, Minimize: o.Minimize, Unbounded: o.Unbounded, Groups: o.Groups, Ignore: o.Ignore, Names: names},
		Capacity: o.Capacity, Decimals: o.Decimals, HasThreshold: o.HasThreshold, Items: o.Items,
		Format: o.Format, Sheet: o.Sheet, LastRow: o.LastRow, HiddenRows: o.HiddenRows, AsIs: o.AsIs, Lines: o.Lines,
		Note: o.Note, Question: o.Question, Threads: cmp.Or(o.Threads, runtime.GOMAXPROCS(0)),
		Mark: map[string]byte{"point": '.', "comma": ','}[o.DecimalMark],
	}
	if err := s.Columns.Parse(o.Columns); err != nil {
		return nil, names.Errorf("{Columns} %v", err)
	}
	if err := s.CheckNumber(o.Capacity); err != nil {
		return nil, names.Errorf("{Capacity} %v", err)
	}
	for _, list := range []struct {
		option, key string
		values      []string
	}{{"{PerGroup}", "per_group", o.PerGroup}, {"{Quota}", "quota", o.Quota}, {"{Limit}", "limit", o.Limit}} {
		for _, value := range list.values {
			if err := s.Set(list.key, value); err != nil {
				return nil, names.Errorf(list.option+": %v", err)
			}
		}
	}
	s.Complete()
	return s, nil
}

// oneOf accepts the empty value too.
func oneOf[T ~string](names source.Names, what string, value T, choices ...T) error {
	if value == "" || slices.Contains(choices, value) {
		return nil
	}
	list := strings.ReplaceAll(strings.Trim(fmt.Sprint(choices), "[]"), " ", ", ")
	return names.Errorf(what+" %q is not one of %s", value, list)
}

package instances

import (
	"errors"
	"strings"
	"unicode"

	"github.com/urfave/cli/v2"

	"knapipe/cmd/internal/app"
	"knapipe/format"
	"knapipe/format/input"
)

// Help is the paragraph on input files in a command's help.
const Help = `
A plain file has a line "COUNT CAPACITY" and then a line "PROFIT WEIGHT" or
"PROFIT WEIGHT COPIES" for each item. CSV and TSV with a header, .xlsx workbooks,
JSON, Pabulib, the usual benchmark layouts and gzip are recognised by their content.`

// Options holds the flags that state the problem, and say how to read its files.
type Options struct {
	// Input is filled by the flags. A command may set the fields that have none.
	Input input.Options

	exact, atLeast        bool
	decimals              int
	exactly, fewest, most int64
}

// Flags returns the flags that fill o.
func (o *Options) Flags() []cli.Flag {
	in := &o.Input
	return []cli.Flag{
		app.String(&in.Capacity, "capacity", "use the capacity `C`, in place of the file's"),
		app.List(&in.Limit, "limit", "bound the sum of a column by `COLUMN=RANGE`, where the range is N for at most N, A.., ..B or A..B"),
		app.Bool(&o.exact, "exact", "make the weight equal the capacity"),
		app.Bool(&o.atLeast, "at-least", "find the least profit, read as a cost, whose weight reaches the capacity"),
		app.Bool(&in.Minimize, "minimize", "find the least profit, read as a cost, and keep the capacity an upper limit"),
		app.Bool(&in.Unbounded, "unbounded", "allow any number of copies of each item"),
		app.Int(&o.exactly, "items", "choose exactly `K` items, where each copy counts as one", 0),
		app.Int(&o.fewest, "min-items", "choose at least `K` items", 0),
		app.Int(&o.most, "max-items", "choose at most `K` items", 0),
		app.List(&in.PerGroup, "per-group", "take `RANGE` items from every group: K, A..B, ..B or A.., "+
			"or with COLUMN=RANGE from every group that this column names"),
		app.List(&in.Quota, "quota", "take so many items from the named groups, whatever --per-group says: a `LIST` such as GK=2,DEF=3..5"),
		app.Suggesting(input.Formats(), app.String(&in.Format, "format",
			"read the files as `FORMAT`: "+strings.Join(input.Formats(), ", "))),
		app.String(&in.Sheet, "sheet", "read a workbook's `SHEET`, by name or number, in place of the first with a table"),
		app.Repeatable(app.Func("columns", "say what the columns hold: a `LIST` in order, such as "+
			"name,weight,-,profit, or by header, such as profit=Benefit,weight=Cost", o.addColumns)),
		app.List(&in.Ignore, "ignore", "leave the column, the setting, the key or the row of this `NAME` unread"),
		app.Suggesting(input.Doubts(), app.List(&in.AsIs, "as-is", "settle a `DOUBT` by reading the cells as they stand: "+strings.Join(input.Doubts(), ", "))),
		app.Choice(&in.HiddenRows, "hidden-rows", "do `WHAT` (skip or read) with the rows that a workbook hides or filters out", "skip", "read"),
		app.Suggesting([]string{"point", "comma"}, app.String(&in.DecimalMark, "decimal-mark",
			"take `MARK` (point or comma) as the decimal mark, which settles whether 1,200 is a thousand")),
		app.Choice(&in.LastRow, "last-row",
			"read a table's last row as `KIND` (item or totals), where its label and its numbers disagree", "item", "totals"),
		app.Int(&o.decimals, "decimals", "round to `K` decimals (0 to 18), so that the answer still fits", 0),
	}
}

// addColumns merges lists by header. One in order says it all.
func (o *Options) addColumns(list string) error {
	switch known := o.Input.Columns; {
	case known == "" || known == list:
		o.Input.Columns = list
	case strings.Contains(known, "=") && strings.Contains(list, "="):
		o.Input.Columns += "," + list
	default:
		return errors.New("a list in order goes with no other --columns")
	}
	return nil
}

// FlagName spells the reader's option DecimalMark as --decimal-mark.
func FlagName(option string) string {
	if option == "Groups" {
		return "--per-group or --quota"
	}
	name := "-"
	for _, letter := range option {
		if unicode.IsUpper(letter) {
			name += "-"
		}
		name += string(unicode.ToLower(letter))
	}
	return name
}

// resolve turns the flags into the reader's options, or says how they are misused.
func (o *Options) resolve(command *cli.Context) (options input.Options, err error) {
	options = o.Input
	options.OptionName = FlagName
	switch {
	case o.exact && o.atLeast:
		return options, app.Usagef("--exact and --at-least exclude each other")
	case o.exact:
		options.Goal = format.Exact
	case o.atLeast:
		options.Goal = format.AtLeast
	}
	if options.Items, err = o.items(command); err != nil {
		return options, err
	}
	if command.IsSet("decimals") {
		options.Decimals = &o.decimals
	}
	if command.IsSet("capacity") && options.Capacity == "" {
		return options, app.Usagef("--capacity is empty")
	}
	if err := options.Validate(); err != nil {
		return options, app.Usagef("%w", err)
	}
	return options, nil
}

// items returns the limit on all items, or nil.
func (o *Options) items(command *cli.Context) (*format.Range, error) {
	hasFewest, hasMost := command.IsSet("min-items"), command.IsSet("max-items")
	switch {
	case command.IsSet("items") && (hasFewest || hasMost):
		return nil, app.Usagef("--items excludes --min-items and --max-items")
	case command.IsSet("items"):
		return &format.Range{Min: o.exactly, Max: o.exactly}, nil
	case hasMost && o.fewest > o.most:
		return nil, app.Usagef("--min-items %d is more than --max-items %d", o.fewest, o.most)
	case hasMost:
		return &format.Range{Min: o.fewest, Max: o.most}, nil
	case hasFewest:
		return &format.Range{Min: o.fewest, Max: format.Unlimited}, nil
	}
	return nil, nil
}

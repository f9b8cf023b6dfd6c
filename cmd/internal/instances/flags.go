package instances

import (
	"strings"

	"github.com/urfave/cli/v2"

	"knapipe/cmd/internal/app"
	"knapipe/format"
	"knapipe/format/input"
)

// Help is the paragraph on input files in a command's help.
const Help = `
A plain file has a line "COUNT CAPACITY" and then a line "PROFIT WEIGHT" or
"PROFIT WEIGHT COPIES" for each item. CSV and TSV with a header, JSON, the usual
benchmark layouts and gzip are recognised by their content.`

// Options holds the flags that say how to read instance files.
type Options struct {
	input          input.Options
	exact, atLeast bool
	decimals       int
}

// Flags returns the flags that fill o.
func (o *Options) Flags() []cli.Flag {
	return []cli.Flag{
		app.String(&o.input.Capacity, "capacity", "use the capacity `C`, in place of the file's"),
		app.Suggesting(input.Formats(), app.String(&o.input.Format, "format",
			"read the files as `FORMAT`: "+strings.Join(input.Formats(), ", "))),
		app.String(&o.input.Columns, "columns", "say what the columns hold: a `LIST` in order, such as "+
			"name,weight,-,profit, or by header, such as profit=Benefit,weight=Cost"),
		app.Suggesting([]string{"point", "comma"}, app.String(&o.input.DecimalMark, "decimal-mark",
			"take `MARK` (point or comma) as the decimal mark, which settles whether 1,200 is a thousand")),
		app.Choice(&o.input.LastRow, "last-row",
			"read a table's last row as `KIND` (item or totals), where its label and its numbers disagree", "item", "totals"),
		app.Int(&o.decimals, "decimals", "round to `K` decimals (0 to 18), so that the answer still fits", 0),
		app.Bool(&o.input.Unbounded, "unbounded", "allow any number of copies of each item"),
		app.Bool(&o.exact, "exact", "make the weight equal the capacity"),
		app.Bool(&o.atLeast, "at-least", "find the least profit, read as a cost, whose weight reaches the capacity"),
	}
}

// resolve turns the flags into the reader's options, or says how they are misused.
func (o *Options) resolve(command *cli.Context) (input.Options, error) {
	options := o.input
	switch {
	case o.exact && o.atLeast:
		return options, app.Usagef("--exact and --at-least exclude each other")
	case o.exact:
		options.Goal = format.Exact
	case o.atLeast:
		options.Goal = format.AtLeast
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

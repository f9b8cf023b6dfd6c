// Package conditions holds the flags that limit the number of items in a
// selection, for kn-sort and kn-solve.
package conditions

import (
	"github.com/urfave/cli/v2"

	"knapipe/cmd/internal/app"
	"knapipe/format"
)

// Options holds the flags.
type Options struct {
	exactly, fewest, most int64
}

// Flags returns the flags that fill o.
func (o *Options) Flags() []cli.Flag {
	return []cli.Flag{
		app.Int(&o.exactly, "items", "choose exactly `K` items, where each copy counts as one", 0),
		app.Int(&o.fewest, "min-items", "choose at least `K` items", 0),
		app.Int(&o.most, "max-items", "choose at most `K` items", 0),
	}
}

// Chosen returns the limit that the command's flags set, or nil. An error is wrong usage.
func (o *Options) Chosen(command *cli.Context) (*format.Range, error) {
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

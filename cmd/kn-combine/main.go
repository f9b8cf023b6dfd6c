// Command kn-combine is the last stage: it turns partitioned records into answers.
package main

import (
	"errors"

	"github.com/urfave/cli/v2"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/solvequeue"
)

func main() {
	var options solvequeue.Options
	app.Main(app.Command{
		Name:      "kn-combine",
		Usage:     "search the parts and print the optimum with its items",
		ArgsUsage: "[FILE]",
		Description: `
Reads partitioned records from FILE or standard input, and prints one answer for
each, in order. It trusts each part's delta, whichever stage made it.

It also reads solved records, such as those of your own last stage. It checks
their selections and prints them, but takes "optimal" on that stage's word.
` + solvequeue.Help,
		Example: `
kn-sort items.txt | kn-reduce | kn-partition | kn-combine
kn-sort *.txt | kn-reduce | kn-partition | kn-combine --output json --time-limit 10`,
		Flags:  options.Flags(),
		Action: options.Pieces.Guard(func(command *cli.Context) error { return run(command, options) }),
	})
}

func run(command *cli.Context, options solvequeue.Options) error {
	file, err := app.OpenStream(command)
	if _, misused := errors.AsType[app.UsageError](err); misused {
		return err
	} else if err != nil {
		return solvequeue.Run(command, options, func(*solvequeue.Queue) error { return err })
	}
	return solvequeue.Run(command, options, solvequeue.Stream(file))
}

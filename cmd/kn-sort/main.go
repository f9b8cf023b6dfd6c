// Command kn-sort is the first stage: it turns instance files into sorted records.
package main

import (
	"context"
	"slices"

	"github.com/urfave/cli/v2"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/filter"
	"knapipe/cmd/internal/instances"
	"knapipe/cmd/internal/stageflags"
	"knapipe/format"
	"knapipe/stages/sort"
)

func main() {
	var (
		reading instances.Options
		options sort.Options
	)
	app.Main(app.Command{
		Name:      "kn-sort",
		Usage:     "read knapsack instances and put their items in ratio order",
		ArgsUsage: "[FILE...]",
		Description: `
Reads instances from each FILE or from standard input, and writes a stream of
sorted records for kn-reduce. On a terminal it prints a summary instead.
` + instances.Help,
		Example: `
kn-sort items.txt | kn-reduce | kn-partition | kn-combine
kn-sort items.csv --capacity 50 | kn-reduce | kn-partition | kn-combine`,
		Flags: slices.Concat(reading.Flags(),
			[]cli.Flag{stageflags.Axis(&options.Axis), stageflags.Threads(&options.Threads)}),
		Action: func(command *cli.Context) error { return run(command, reading, options) },
	})
}

func run(command *cli.Context, reading instances.Options, options sort.Options) error {
	all, err := reading.Read(command, command.Args().Slice(), options.Threads)
	if err != nil {
		return err
	}
	app.OutlastInterrupt()
	out := filter.NewOutput(command.App.Name, command.App.Writer, command.App.ErrWriter)
	for instance, err := range all {
		if err != nil {
			out.Fail(err)
		} else {
			write(command.Context, out, instance, options)
		}
		if out.Err() != nil {
			break
		}
	}
	return out.Close()
}

func write(ctx context.Context, out *filter.Output, instance *format.Instance, options sort.Options) {
	origin, sorted, err := sort.Run(ctx, instance, options)
	if err != nil {
		out.Fail(filter.Named(instance.Name, err))
		return
	}
	out.Write(origin)
	out.Write(sorted)
}

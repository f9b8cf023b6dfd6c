// Command kn-reduce is the second stage: it turns sorted records into reduced ones.
package main

import (
	"context"
	"math"
	"time"

	"github.com/urfave/cli/v2"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/filter"
	"knapipe/cmd/internal/machine"
	"knapipe/cmd/internal/stageflags"
	"knapipe/format"
	"knapipe/stages/reduce"
)

func main() {
	var options reduce.Options
	var pieces stageflags.Pieces
	var stats stageflags.Stats
	interrupted, _ := app.Interrupts()
	stage := filter.Stage(format.KindSorted, func(_ context.Context, sorted *format.Sorted) (*format.Reduced, error) {
		// An interrupt stops the search, so that the record reaches the last stage in time for an answer.
		start := time.Now()
		reduced, err := reduce.Run(interrupted, sorted, options)
		if err == nil {
			stats.Print("kn-reduce", reduced, start)
		}
		return reduced, err
	})
	app.Main(app.Command{
		Name:      "kn-reduce",
		Usage:     "fix the copies that need no search",
		ArgsUsage: "[FILE]",
		Description: `
Reads sorted records from FILE or standard input, and writes reduced ones. It
finds a good solution, fixes each copy on which a bound shows that a better one
must agree with the prefix solution, and leaves the rest as a small 0/1 instance.
On a terminal it prints a summary instead.`,
		Example: "kn-sort items.txt | kn-reduce | kn-partition | kn-combine",
		Flags: []cli.Flag{
			stageflags.Incumbent(&options.Incumbent), stageflags.Paper(&options.Paper), stageflags.Expand(&options.Expand),
			pieces.WithoutFlag(), stats.Flag(),
		},
		Action: func(command *cli.Context) error {
			options.Bounds, options.Methods = pieces.Bounds(), pieces.Methods()
			options.MemoryLimit = machine.Cap(math.MaxInt64)
			err := filter.Run(command, stage)
			if err == nil && interrupted.Err() != nil {
				return app.Stopped
			}
			return err
		},
	})
}

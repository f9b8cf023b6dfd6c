// Command kn-solve runs the four stages in one process.
package main

import (
	"cmp"
	"slices"

	"github.com/urfave/cli/v2"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/filter"
	"knapipe/cmd/internal/instances"
	"knapipe/cmd/internal/solvequeue"
	"knapipe/cmd/internal/stageflags"
	"knapipe/format"
	"knapipe/stages"
	"knapipe/stages/partition"
	"knapipe/stages/reduce"
)

// options holds the flags of all the stages. --paper and --threads are the last stage's.
type options struct {
	reading   instances.Options
	asking    questions
	axis      format.Axis
	expand    bool
	incumbent reduce.Incumbent
	strategy  partition.Strategy
	solving   solvequeue.Options
}

func main() {
	o := new(options)
	app.Main(app.Command{
		Name:      "kn-solve",
		Usage:     "solve knapsack instances exactly, in one process",
		ArgsUsage: "[FILE...]",
		Description: `
Reads instances from each FILE or from standard input, and prints the optimum of
each with its items. It takes the flags of all four stages, and gives the same
answers as their pipe. It also answers the next questions: the next best
selections, a range of capacities, each item's margin, the nearest weight and
the fewest items.
` + instances.Help + "\n" + solvequeue.Help,
		Example: `
kn-solve items.txt
kn-solve items.csv --capacity 50 --output csv
kn-solve players.csv --capacity 100 --items 11 --best 3
kn-solve projects.csv --capacities 100..200:10 --html budget.html
kn-solve invoices.csv --capacity 430.25 --exact --tolerance 0.05 --fewest
kn-gen strong-n10000-r1000-u1-s1 | kn-solve --output json | jq .profit`,
		Flags: slices.Concat(o.reading.Flags(), o.asking.flags(),
			[]cli.Flag{stageflags.Axis(&o.axis), stageflags.Incumbent(&o.incumbent), stageflags.Expand(&o.expand), stageflags.Strategy(&o.strategy)},
			o.solving.Flags()),
		Action: o.solving.Pieces.Guard(o.run),
	})
}

func (o *options) run(command *cli.Context) error {
	if err := o.asking.check(command, &o.solving); err != nil {
		return err
	}
	// A JSON instance may ask questions of its own.
	asked := o.asking
	o.reading.Input.Question = func(key, value string) error { return asked.set(key, value) }
	o.reading.Input.Lines, o.reading.Input.HasThreshold = o.solving.ErrorLines, o.asking.above != nil
	all, err := o.reading.Read(command, command.Args().Slice(), o.solving.Threads)
	if err != nil {
		return err
	}
	early := o.stages()
	err = solvequeue.Run(command, o.solving, func(queue *solvequeue.Queue) error {
		for instance, err := range all {
			own := asked
			if asked = o.asking; err == nil {
				err = filter.Named(instance.Name, own.checkFor(instance.Goal, o.solving.Output))
			}
			switch {
			case err != nil:
				queue.Fail(err)
			case own.isWanted():
				queue.Ask(instance, early, func(turn *solvequeue.Turn) error { return own.answer(turn, instance) })
			default:
				queue.Solve(instance, early)
			}
		}
		return nil
	})
	return cmp.Or(o.asking.writePage(), err)
}

// stages returns the options of the first three stages.
func (o *options) stages() stages.Options {
	options := o.solving.Early()
	options.Sort.Axis, options.Partition.Strategy = o.axis, o.strategy
	options.Reduce.Expand, options.Reduce.Incumbent = o.expand, o.incumbent
	return options
}

// Command kn-trial tests and times a replacement for one stage.
package main

import (
	"context"
	"os"
	"os/exec"

	"github.com/urfave/cli/v2"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/trial"
	"knapipe/format"
)

type options struct {
	trial.Trial
	runs            int
	seed            int64
	replay, compare string
}

func main() {
	o := options{Trial: trial.Trial{Timeout: trial.DefaultTimeout, Save: "kn-trial-failure.txt"}, runs: 2000, seed: 1}
	app.Main(app.Command{
		Name:      "kn-trial",
		Usage:     "test and time a replacement for one stage",
		ArgsUsage: "-- COMMAND...",
		Description: `
Runs COMMAND in place of one stage, on seeded instances that are full of ties,
with default and --paper neighbours. It tests each record's own promise, and
the final answer against brute force. On a broken promise, a wrong answer, a
crash or a hang, it shrinks the instance, saves it and exits with status 1. On
success it shows COMMAND beside the built-in stage on larger instances.

COMMAND reads many instances from standard input: as text if it sorts, else as
a stream. It writes a stream. A combine stage may write one optimum a line.`,
		Example: "kn-trial --stage partition -- kn-partition --strategy single",
		Flags: []cli.Flag{
			app.Choice(&o.Stage, "stage", "replace the stage `NAME`: sort, reduce, partition or combine",
				trial.Sort, trial.Reduce, trial.Partition, trial.Combine),
			app.Int(&o.runs, "runs", "try `N` random instances (default 2000)", 1),
			app.Int(&o.seed, "seed", "draw them from the seed `N` (default 1)", 0),
			app.Bool(&o.JSON, "json", "give COMMAND JSON lines, not msgpack"),
			app.Duration(&o.Timeout, "timeout", "call it a hang if no result comes for `TIME` (default 5s)"),
			app.String(&o.Save, "save", "save a failing instance in `FILE` (default kn-trial-failure.txt)"),
			app.String(&o.replay, "replay", "try only the instances in `FILE`, such as a saved failure"),
			app.String(&o.compare, "compare", "compare with the built-in stage on the instances in `FILE`"),
		},
		Action: o.action,
	})
}

func (o *options) action(c *cli.Context) error {
	switch o.Command = c.Args().Slice(); {
	case o.Stage == "":
		return app.Usagef("say which stage to replace: --stage sort, reduce, partition or combine")
	case len(o.Command) == 0:
		return app.Usagef("name the replacement after --")
	case o.JSON && o.Stage == trial.Sort:
		return app.Usagef("--json does not go with --stage sort, which reads text")
	case o.runs > trial.MaxRuns:
		return app.Usagef("--runs is at most %d: for more, try other seeds", trial.MaxRuns)
	}
	if _, err := exec.LookPath(o.Command[0]); err != nil {
		return app.Usagef("%v", err)
	}
	ctx, _ := app.Interrupts()
	err := o.run(ctx)
	if ctx.Err() != nil {
		return app.Stopped
	}
	return err
}

func (o *options) run(ctx context.Context) error {
	samples, err := trial.Samples()
	if o.compare != "" {
		samples, err = load(o.compare)
	}
	if err != nil {
		return err
	}
	if err := o.test(ctx); err != nil || o.replay != "" && o.compare == "" {
		return err
	}
	return o.Compare(ctx, os.Stdout, samples)
}

func (o *options) test(ctx context.Context) error {
	if o.replay == "" {
		return o.Test(ctx, os.Stdout, o.runs, uint64(o.seed))
	}
	saved, err := load(o.replay)
	if err != nil {
		return err
	}
	return o.Replay(ctx, os.Stdout, saved)
}

func load(name string) ([]*format.Instance, error) {
	file, err := app.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return trial.Load(file, name)
}

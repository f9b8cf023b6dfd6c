// Command kn-trial tests a replacement for one stage, and says what it saves.
package main

import (
	"cmp"
	"os/exec"

	"github.com/urfave/cli/v2"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/trial"
)

type options struct {
	trial.Trial
	runs                           int
	seed                           int64
	replay, baseline, output, html string
	compare                        []string
	growth                         []trial.Series
}

func main() {
	o := options{Trial: trial.Trial{Timeout: trial.DefaultTimeout, Save: trial.DefaultSave}, runs: trial.DefaultRuns, seed: 1}
	app.Main(app.Command{
		Name:      "kn-trial",
		Usage:     "test a replacement for one stage, and say what it saves",
		ArgsUsage: "-- COMMAND...",
		Description: `
Runs COMMAND in place of one stage on small seeded instances, steering toward
those where its promises have the least to spare. It tests each record's own
promise, and the final answer against brute force. On a broken promise, a wrong
answer, a crash or a hang, it shrinks the instance, saves it and exits with
status 1. On success it compares COMMAND with a baseline on larger instances,
and ends with a verdict.

COMMAND reads many instances from standard input: as text if it sorts, else as
a stream. It writes a stream. A combine stage may write one optimum a line.`,
		Example: `
kn-trial --stage partition -- kn-partition --strategy single
kn-trial --stage partition --baseline ./old.py --growth circle -- ./new.py`,
		Flags: []cli.Flag{
			app.Choice(&o.Stage, "stage", "replace the stage `NAME`: sort, reduce, partition or combine",
				trial.Sort, trial.Reduce, trial.Partition, trial.Combine),
			app.Int(&o.runs, "runs", "try `N` random instances (default 10000)", 1),
			app.Int(&o.seed, "seed", "draw them from the seed `N` (default 1)", 0),
			app.Bool(&o.Groups, "groups", "try and compare on instances with groups and quotas, not on plain ones"),
			app.Bool(&o.Limits, "limits", "as --groups, but the instances that are tried have further limits too"),
			app.Bool(&o.JSON, "json", "give COMMAND and the baseline JSON lines, not msgpack"),
			app.Duration(&o.Timeout, "timeout", "call it a hang if no result comes for `TIME` (default 5s)"),
			app.String(&o.Save, "save", "save a failing instance in `FILE` (default kn-trial-failure.txt)"),
			app.String(&o.replay, "replay", "try only the instances in `FILE`, such as a saved failure"),
			app.String(&o.baseline, "baseline", "compare with the shell command `LINE` (default: the built-in stage)"),
			app.List(&o.compare, "compare", "compare on the instances in `FILE`, or one that kn-gen names"),
			app.Repeatable(app.Func("growth", "compare over doubling ranges of kn-gen's `FAMILY`, and fit exponents; may be repeated", o.addGrowth)),
			app.Choice(&o.output, "output", "print the report as `STYLE`: text (default) or json", "text", "json"),
			app.String(&o.html, "html", "also draw the comparison on a web page, in `FILE`"),
		},
		Action: o.action,
	})
}

func (o *options) addGrowth(family string) error {
	series, err := trial.ParseSeries(family)
	o.growth = append(o.growth, series)
	return err
}

func (o *options) action(c *cli.Context) error {
	switch o.Command = c.Args().Slice(); {
	case o.Stage == "":
		return app.Usagef("say which stage to replace: --stage sort, reduce, partition or combine")
	case len(o.Command) == 0:
		return app.Usagef("name the replacement after --")
	case o.JSON && o.Stage == trial.Sort:
		return app.Usagef("--json does not go with --stage sort, which reads text; for a report in JSON, use --output json")
	case (o.Groups || o.Limits) && (o.Stage == trial.Sort || len(o.growth) > 0):
		return app.Usagef("--groups and --limits go with neither --stage sort, whose text cannot state them, nor --growth")
	case o.runs > trial.MaxRuns:
		return app.Usagef("--runs is at most %d: for more, try other seeds", trial.MaxRuns)
	case o.html == "-":
		return app.Usagef("--html takes a file, as the report goes to standard output")
	}
	if _, err := exec.LookPath(o.Command[0]); err != nil {
		return app.Usagef("%v", err)
	}
	if err := cmp.Or(app.Page.Check(o.html), o.CheckSave()); err != nil {
		return err
	}
	ctx, _ := app.Interrupts()
	err := o.run(ctx)
	if ctx.Err() != nil {
		return app.Stopped
	}
	return err
}

package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/generate"
	"knapipe/cmd/internal/instances"
	"knapipe/cmd/internal/trial"
	"knapipe/format"
	"knapipe/format/input"
)

// run makes the report. In JSON there is one even if the command fails.
func (o *options) run(ctx context.Context) error {
	report := &trial.Report{Stage: o.Stage, Command: o.Command}
	err := o.fill(ctx, report)
	report.Fault, _ = errors.AsType[*trial.Fault](err)
	if err != nil && report.Fault == nil {
		return err
	}
	report.Passed = err == nil
	if o.output == "json" {
		out := json.NewEncoder(os.Stdout)
		out.SetEscapeHTML(false)
		err = cmp.Or(err, out.Encode(report))
	}
	if err != nil || o.html == "" {
		return err
	}
	return report.SavePage(o.html)
}

// fill prints the text as it goes, since the comparison takes a while.
func (o *options) fill(ctx context.Context, report *trial.Report) error {
	samples, err := o.samples() // first, so that a typo wastes no trial
	if err != nil {
		return err
	}
	report.Pass, err = o.test(ctx)
	if err != nil {
		return err
	}
	if err := o.print(report.Pass.String()); err != nil {
		return err
	}
	if len(samples) == 0 && len(o.growth) == 0 {
		return nil
	}
	return o.contest(ctx, report, samples)
}

func (o *options) print(text string) error {
	if o.output == "json" {
		return nil
	}
	_, err := os.Stdout.WriteString(text)
	return err
}

func (o *options) test(ctx context.Context) (*trial.Pass, error) {
	// Small cases leave much garbage and little heap, so a quarter of the time would go
	// to collections. This makes them rarer, and unlike GOGC, not for the large tables later.
	ballast := make([]byte, 64<<20)
	defer runtime.KeepAlive(ballast)
	if o.replay == "" {
		return o.Test(ctx, o.runs, uint64(o.seed))
	}
	saved, err := load(o.replay)
	if err != nil {
		return nil, err
	}
	return o.Replay(ctx, saved)
}

func (o *options) contest(ctx context.Context, report *trial.Report, samples []*format.Instance) (err error) {
	contest := trial.Contest{Trial: o.Trial, Baseline: trial.Shell(o.baseline)}
	report.Baseline = o.baseline
	if o.baseline == "" {
		report.Baseline, contest.Baseline, err = o.Stage.BuiltIn()
	}
	if err != nil {
		fmt.Fprintf(os.Stderr, "kn-trial: no comparison: %s is not installed, and no --baseline is given\n", report.Baseline)
		return nil
	}
	report.Matches, report.Skipped, err = contest.Compare(ctx, samples, len(o.compare) == 0)
	if err != nil {
		return err
	}
	for _, series := range o.growth {
		growth, err := contest.Grow(ctx, series)
		if err != nil {
			return err
		}
		report.Growths = append(report.Growths, growth)
	}
	report.Conclude()
	return o.print(report.Comparison())
}

// samples returns the instances to compare on. A replay has none unless it asks
// for a comparison.
func (o *options) samples() (all []*format.Instance, err error) {
	if len(o.compare) == 0 && len(o.growth) == 0 && (o.replay == "" || o.baseline != "") {
		return o.Samples()
	}
	for _, name := range o.compare {
		loaded, err := load(name)
		if errors.Is(err, fs.ErrNotExist) {
			instance, nameErr := generate.Make(name)
			if nameErr != nil {
				return nil, fmt.Errorf("%w; nor does kn-gen take it: %w", err, nameErr)
			}
			loaded, err = []*format.Instance{instance}, nil
		}
		if err != nil {
			return nil, err
		}
		all = append(all, loaded...)
	}
	return all, nil
}

func load(name string) ([]*format.Instance, error) {
	file, err := app.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return trial.Load(file, name, input.Options{
		Note: func(note string) { app.Note(os.Stderr, "kn-trial", note) },
		OptionName: func(option string) string {
			return instances.FlagName(option) + " (of kn-sort; kn-trial has no such flag)"
		},
	})
}

// Command kn-verify checks certificates.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/certificates"
	"knapipe/cmd/internal/conditions"
	"knapipe/cmd/internal/filter"
	"knapipe/cmd/internal/instances"
	"knapipe/format"
	"knapipe/stages/verify"
)

type options struct {
	certificates.Limits
	instance   string
	reading    instances.Options
	conditions conditions.Options

	known   []*format.Instance // those of that file, or nil
	matched map[*format.Instance]bool
}

func main() {
	var o options
	forInstance := slices.Concat(o.reading.Flags(), o.conditions.Flags())
	app.Main(app.Command{
		Name:      "kn-verify",
		Usage:     "check certificates, and print what they prove",
		ArgsUsage: "[FILE...]",
		Description: `
Reads certificates, one a line, from each FILE or from standard input. The exit
status is 0 only if there is one and all are valid. It is 1 if one is damaged or
false, 2 for wrong usage, and 3 after a limit or an interrupt.

A certificate states its own instance. --instance confirms that this is the one
in a file, which is read as kn-sort would with the flags that follow it below.`,
		Example: `
kn-verify items.proof
kn-verify items.proof --instance items.csv --capacity 50`,
		Flags: append([]cli.Flag{
			app.Duration(&o.TimeLimit, "time-limit", "give each certificate up after `TIME`, such as 10, 500ms or 2h; the default is 10m"),
			app.Size(&o.MemoryLimit, "memory-limit", "stop before the tables pass `SIZE`, such as 512M or 2GiB; "+
				"the default is half of the memory that the machine or the container has"),
			app.String(&o.instance, "instance", "accept only certificates about an instance of `FILE`"),
		}, forInstance...),
		Action: func(command *cli.Context) error {
			for _, given := range forInstance {
				if name := given.Names()[0]; command.IsSet(name) && !command.IsSet("instance") {
					return app.Usagef("--%s says how to read the file of --instance, and there is none", name)
				}
			}
			return o.run(command)
		},
	})
}

func (o *options) run(command *cli.Context) error {
	names := command.Args().Slice()
	if len(names) == 0 && app.IsTerminal(os.Stdin) {
		return app.Usagef("no input: name a certificate, or pipe one in from kn-prove")
	} else if len(names) == 0 {
		names = []string{"-"}
	}
	if o.TimeLimit == 0 {
		o.TimeLimit = certificates.Patience
	}
	o.Limits = o.InForce()
	known, err := o.readInstances(command)
	if err != nil {
		return err
	}
	interrupted, out := app.OutlastInterrupt(), filter.NewOutput(command.App.Name, nil, command.App.ErrWriter)
	o.known, o.matched = known, map[*format.Instance]bool{}
	for _, name := range names {
		file, err := app.Open(name)
		if err != nil {
			out.Fail(err)
			continue
		} else if name == "-" {
			name = "the input"
		}
		for place, line := range certificates.Lines(file, name, out.Fail) {
			switch verdict, err := o.judge(interrupted, line); {
			case errors.Is(err, verify.ErrLimit):
				out.Note("%s: no verdict: %v", place, err)
				out.Exit(app.Stopped)
			case err != nil:
				out.Fail(fmt.Errorf("%s: rejected: %w", place, err))
			default:
				if _, err := fmt.Fprintln(command.App.Writer, verdict); err != nil {
					return err
				}
			}
		}
		file.Close()
	}
	if missing := len(known) - len(o.matched); missing > 0 && len(known) > 1 {
		out.Note("no certificate here is about %d of the %d instances in %s", missing, len(known), o.instance)
	}
	return out.Close()
}

// judge returns what a line proves.
func (o *options) judge(ctx context.Context, line []byte) (verdict string, err error) {
	certificate, err := verify.Parse(line)
	if err != nil {
		return "", err
	}
	if o.known != nil {
		match, err := certificates.Match(certificate, o.known, o.instance)
		if err != nil {
			return "", err
		}
		o.matched[match] = true
	}
	if err := o.Check(ctx, certificate); err != nil {
		return "", err
	}
	return certificates.Verdict(certificate, o.instance), nil
}

// readInstances returns those of --instance, or nil without it.
func (o *options) readInstances(command *cli.Context) (known []*format.Instance, err error) {
	if !command.IsSet("instance") {
		return nil, nil
	}
	if o.reading.Groups, err = o.conditions.Check(command); err != nil {
		return nil, err
	}
	// The reader takes its files from a command's arguments.
	arguments := flag.NewFlagSet("", flag.ContinueOnError)
	if err := arguments.Parse([]string{"--", o.instance}); err != nil {
		return nil, err
	}
	all, err := o.reading.Read(cli.NewContext(command.App, arguments, command), 0)
	if err != nil {
		return nil, err
	}
	for instance, err := range all {
		if err == nil {
			err = o.conditions.Apply(instance)
		}
		if err != nil {
			return nil, err
		}
		known = append(known, instance)
	}
	if known == nil {
		return nil, fmt.Errorf("%s holds no instance", o.instance)
	}
	return known, nil
}

// Command kn-inspect shows any record: in words, as JSON, as an integer program
// or in pictures.
package main

import (
	"errors"
	"os"

	"github.com/urfave/cli/v2"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/inspect"
)

func main() {
	var options inspect.Options
	app.Main(app.Command{
		Name:      "kn-inspect",
		Usage:     "show what a stage has made",
		ArgsUsage: "[FILE]",
		Description: `
Reads a stream from FILE or standard input, and explains each main record in a
screenful: the sizes, the break item, the bound, the incumbent and the gap, what
each rule removed, and each part's bounds and work.

It also reads certificates from kn-prove: it checks each, and tells why it holds.

An integer program or a page holds one instance: the first, unless --instance
picks another.`,
		Example: `
kn-sort items.txt | kn-reduce | kn-partition | kn-inspect --html parts.html
kn-sort items.txt | kn-reduce | kn-inspect --pipe | kn-partition | kn-combine`,
		Flags: []cli.Flag{
			app.Bool(&options.Pipe, "pipe", "report on standard error, and pass the stream on"),
			app.Bool(&options.Parts, "parts", "list all parts in the paper's terms, and what a solution uses of each"),
			app.Bool(&options.JSON, "json", "print every record as a line of JSON, which every stage reads back"),
			app.Bool(&options.LP, "lp", "print the input, or what a middle stage has left, in LP format for a MIP solver"),
			app.String(&options.HTML, "html", "also draw the record on a web page, in `FILE`"),
			app.Int(&options.Instance, "instance", "show only instance `N` of the stream, counting from 1", 1),
		},
		Action: func(command *cli.Context) error { return run(command, options) },
	})
}

func run(command *cli.Context, options inspect.Options) error {
	if err := options.Validate(); err != nil {
		return app.Usagef("%v", err)
	}
	if err := app.Page.Check(options.HTML); err != nil && options.HTML != "-" {
		return err
	}
	file, err := app.OpenStream(command)
	if _, misused := errors.AsType[app.UsageError](err); misused {
		return err
	}
	if options.Pipe && app.IsTerminal(os.Stdout) {
		options.Pipe = false // no stage follows
	}
	inspector := inspect.New(options, os.Stdout, os.Stderr)
	interrupted := app.OutlastInterrupt()
	if err == nil {
		err = inspector.Read(command.Context, file)
	}
	if err != nil && interrupted.Err() != nil {
		return app.Stopped
	}
	return inspector.Close(err)
}

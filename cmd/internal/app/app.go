// Package app is what every command has in common: flags that may follow the
// file names, help, the version, and errors that become exit statuses.
package app

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"knapipe/format"
	"knapipe/format/pages"
	"knapipe/stages/combine"
)

// A Command describes one program. Its help, man page and completions are all
// made from this.
type Command struct {
	Name        string
	Usage       string // what it does, in one line
	ArgsUsage   string // such as "[FILE...]"
	Description string // paragraphs, wrapped at 78 columns
	Example     string // a whole pipe; one command line a line
	// Flags name their value in backquotes, as in "stop after `TIME`".
	Flags []cli.Flag
	// Action does the work. Its error is printed and chooses the exit status.
	Action func(*cli.Context) error
}

// Main runs the command on the process's arguments, and exits.
func Main(command Command) {
	pages.UseHuge()
	delayCollector()
	commandName = command.Name
	os.Exit(int(command.run(os.Args[1:], os.Stdout, os.Stderr)))
}

func (c Command) run(args []string, stdout, stderr io.Writer) Status {
	// The library's own help and version flags print into the pipe on a usage
	// error, and mistake a file named "help" for a subcommand.
	cli.HelpFlag = nil
	c.Flags = append(slices.Clip(c.Flags),
		&cli.BoolFlag{Name: "help", Aliases: []string{"h"}, Usage: "show this help"},
		&cli.BoolFlag{Name: "version", Usage: "show the release, the stream format and the kernel"},
		&cli.BoolFlag{Name: "describe", Hidden: true},
	)
	flags := make([]cli.Flag, len(c.Flags))
	for i, flag := range c.Flags {
		flags[i] = namedFlag{flag, flag.Names()}
	}
	oneDash := strings.NewReplacer(" for flag -", " for --", " for -", " for --") // as the parser's complaints spell a flag
	parser := cli.App{
		Name:           c.Name,
		Flags:          flags,
		HideHelp:       true,
		Writer:         stdout,
		ErrWriter:      stderr,
		Action:         c.act,
		OnUsageError:   func(_ *cli.Context, err error, _ bool) error { return Usagef("%s", oneDash.Replace(err.Error())) },
		ExitErrHandler: func(*cli.Context, error) {},
	}
	args, err := c.flagsFirst(args)
	if err == nil {
		err = parser.Run(append([]string{c.Name}, args...))
	}
	return report(stderr, c.Name, err)
}

// A namedFlag keeps its names. The library runs a regular expression to find them, and
// asks each flag once for each flag, which would be a tenth of a short run.
type namedFlag struct {
	cli.Flag
	names []string
}

func (f namedFlag) Names() []string { return f.names }

func (c Command) act(ctx *cli.Context) error {
	switch {
	case ctx.Bool("help"):
		return c.describe().writeHelp(ctx.App.Writer)
	case ctx.Bool("describe"):
		return json.NewEncoder(ctx.App.Writer).Encode(c.describe())
	case ctx.Bool("version"):
		_, err := fmt.Fprintf(ctx.App.Writer, "%s (knapipe) %s, stream format %d, kernel %s\n", c.Name, format.Release(), format.Version, combine.Kernel())
		return err
	}
	return c.Action(ctx)
}

// flagsFirst moves the flags before the other arguments, because the library
// stops parsing at the first file name. Nothing after "--" is a flag.
func (c Command) flagsFirst(args []string) ([]string, error) {
	var flags []string
	rest := []string{"--"}
	for i := 0; i < len(args); i++ {
		arg := args[i]
		name, _, hasValue := strings.Cut(strings.TrimLeft(arg, "-"), "=")
		known := slices.IndexFunc(c.Flags, func(flag cli.Flag) bool { return slices.Contains(flag.Names(), name) })
		switch {
		case arg == "--":
			return slices.Concat(flags, rest, args[i+1:]), nil
		case len(arg) < 2 || arg[0] != '-':
			rest = append(rest, arg)
		case known < 0:
			return nil, c.unknownFlag(name)
		case hasValue || !c.Flags[known].(cli.DocGenerationFlag).TakesValue():
			flags = append(flags, arg)
		case i+1 == len(args):
			return nil, Usagef("--%s needs a value", name)
		default:
			flags = append(flags, arg, args[i+1])
			i++
		}
	}
	return append(flags, rest...), nil
}

// unknownFlag suggests the library's guess only if that starts alike, for it always has one.
func (c Command) unknownFlag(name string) error {
	if len(name) > 2 && cli.SuggestFlag != nil {
		guess := cli.SuggestFlag(c.Flags, name, true)
		if strings.HasPrefix(guess, "--"+name[:2]) {
			return Usagef("unknown flag --%s; did you mean %s?", name, guess)
		}
	}
	return Usagef("unknown flag --%s", name)
}

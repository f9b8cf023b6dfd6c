// Package solvequeue solves a queue of instances concurrently and within limits,
// and writes their answers in order. It is the end of the pipeline, as kn-combine
// and kn-solve share it.
//
// Three parties meet in it. A feed reads the input and fills a Queue. A
// scheduler starts the queue's jobs. And the caller's goroutine takes the
// queue's steps in order, waits for each to be ready and writes it out.
package solvequeue

import (
	"cmp"
	"context"
	"io"

	"github.com/urfave/cli/v2"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/machine"
	"knapipe/stages"
)

// A Feed fills the queue from the command's input. Its error means that the
// rest of the input is lost.
type Feed func(*Queue) error

// Run is the action of a command that solves what the feed gives it.
func Run(command *cli.Context, options Options, feed Feed) error {
	if options.ErrorLines {
		if options.Output = cmp.Or(options.Output, "json"); options.Output != "json" && options.Output != "value" {
			return app.Usagef("--error-lines is for the outputs with a line for each answer: json and value")
		}
	}
	signalled, expired := app.Interrupts()
	options = options.withDefaults()
	machine.CollectAt(options.MemoryLimit)
	return Solver{Name: command.App.Name, Options: options, Stdout: command.App.Writer, Stderr: command.App.ErrWriter}.
		Run(signalled, expired, feed)
}

// A Solver is what a command needs to solve, apart from the process that it runs in.
type Solver struct {
	Name           string // of the command
	Options        Options
	Stdout, Stderr io.Writer
	lastStage      func(*stages.Job, context.Context) error
}

// Run solves what the feed gives it. When signalled ends, every search stops
// with what it has. When expired ends, the rest of the input is given up.
func (s Solver) Run(signalled, expired context.Context, feed Feed) error {
	s.Options = s.Options.withDefaults()
	out, err := newReport(signalled, s)
	if err != nil {
		return err
	}
	queue := newQueue(out, newScheduler(signalled, expired, s))
	go func() {
		if err := feed(queue); err != nil && signalled.Err() != nil {
			queue.then(out.abandon) // the stage before has given up, for the same reason
		} else if err != nil {
			queue.Fail(err)
		}
		queue.close()
	}()
	queue.drain(expired)
	return cmp.Or(out.err, out.stream.Close())
}

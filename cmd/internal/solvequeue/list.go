package solvequeue

import (
	"cmp"
	"context"
	"errors"
	"strconv"
	"time"

	"github.com/urfave/cli/v2"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/filter"
	"knapipe/cmd/internal/machine"
	"knapipe/format"
	"knapipe/stages"
)

// mostOptima is where --all-optima stops by default. A subset sum of a hundred
// amounts has more optima than any disk holds, and nobody reads a thousand.
const mostOptima = 1000

// A Listing holds the flags that ask for more than one answer to an instance.
type Listing struct {
	Best      int // the most answers; 0 is the default
	AllOptima bool
}

// Flags returns the flags that fill l.
func (l *Listing) Flags() []cli.Flag {
	return []cli.Flag{
		app.Int(&l.Best, "best", "print the `K` best selections, best first", 1),
		app.Bool(&l.AllOptima, "all-optima", "print every optimal selection, up to 1000 or the K of --best, and say if there are more"),
	}
}

// IsWanted reports whether a flag was given.
func (l Listing) IsWanted() bool { return l != Listing{} }

// Check returns wrong usage if the output cannot hold the list.
func (l Listing) Check(options Options) error {
	if l.IsWanted() && options.Output == streamStyle {
		return app.Usagef("a stream holds one answer for each instance: use --best and --all-optima with --output json")
	}
	return nil
}

// List adds an instance whose best selections are to be written as they are found.
// Its search has all the threads and the memory, once the output has come to it.
// The options are for the first three stages.
func (q *Queue) List(instance *format.Instance, listing Listing, options stages.Options) {
	q.add(step{size: stepSize(instance.Len()), write: func() { q.out.list(instance, listing, options) }})
}

func (r *report) list(instance *format.Instance, listing Listing, options stages.Options) {
	limits, start := r.solver.Options, time.Now()
	ctx, cancel := limits.withTimeLimit(r.signalled, 0)
	defer cancel()
	options.Combine = limits.combine(limits.Threads, limits.MemoryLimit)
	written, err := r.writeList(ctx, instance, listing, options)
	stopped := errors.Is(err, stages.ErrMemoryLimit) || err != nil && ctx.Err() != nil
	switch {
	case stopped && written == 0 && r.signalled.Err() != nil:
		r.abandon()
	case stopped:
		r.stream.Exit(app.Stopped)
		r.stream.Note("%s: the list stops after %s, and may be incomplete: %v", label(instance.Name),
			counted(written, "answer"), cmp.Or(context.Cause(ctx), err))
	case err != nil:
		r.stream.Fail(filter.Named(instance.Name, err))
	}
	if limits.Stats {
		r.stream.Note("%s: %s in %v; peak memory %.1f MiB", label(instance.Name), counted(written, "answer"),
			time.Since(start).Round(time.Microsecond), float64(machine.PeakMemory())/(1<<20))
	}
}

// writeList writes the answers, and says how a list that was not stopped ends.
func (r *report) writeList(ctx context.Context, instance *format.Instance, listing Listing, options stages.Options) (written int, err error) {
	answers, most, name := stages.Best, cmp.Or(listing.Best, mostOptima), label(instance.Name)
	if listing.AllOptima {
		answers = stages.Optima
	}
	for answer, err := range answers(ctx, instance, options) {
		if err != nil {
			return written, err
		}
		if written == most { // one optimum more was looked for, to be sure of this
			r.stream.Note("%s: stopped at the limit of %s, and there are more; --best K sets the limit", name,
				counted(most, "optimal selection"))
			return written, nil
		}
		r.err = r.answers.Write(instance, answer)
		written++
		switch {
		case r.err != nil, answer.Status == format.Infeasible:
			return written, nil
		case written == 1 && answer.Status != format.Optimal:
			return written, cmp.Or(context.Cause(ctx), stages.ErrMemoryLimit)
		case written == most && !listing.AllOptima:
			return written, nil
		}
	}
	noun := "selection"
	if listing.AllOptima {
		noun = "optimal selection"
	}
	r.stream.Note("%s: %s, and there is no other", name, counted(written, noun))
	return written, nil
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

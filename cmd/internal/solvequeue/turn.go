package solvequeue

import (
	"cmp"
	"context"
	"errors"
	"strconv"
	"time"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/filter"
	"knapipe/cmd/internal/machine"
	"knapipe/format"
	"knapipe/stages"
)

// A Turn is a question's hold on the machine and the output. It has all the threads
// and the memory, and one time limit for all its searches.
type Turn struct {
	Context context.Context
	Options stages.Options
	out     *report
	name    string
	written int64
}

// Ask adds an instance whose answers are written as they are found, once the output has
// come to it. The options are for the first three stages. An error that wraps the
// context's cause or stages.ErrMemoryLimit should say what is left unproven.
func (q *Queue) Ask(instance *format.Instance, options stages.Options, answer func(*Turn) error) {
	q.add(step{size: stepSize(instance.Len()), write: func() { q.out.ask(instance.Name, options, answer) }})
}

func (r *report) ask(name string, options stages.Options, answer func(*Turn) error) {
	limits, start := r.solver.Options, time.Now()
	ctx, cancel := limits.withTimeLimit(r.signalled, 0)
	defer cancel()
	options.Sort.Threads, options.Combine = limits.Threads, limits.combine(limits.Threads, limits.MemoryLimit)
	t := &Turn{Context: ctx, Options: options, out: r, name: label(name)}
	switch err := answer(t); {
	case err == nil || r.err != nil:
	case !t.IsStop(err):
		r.fail(filter.Named(name, err))
	case t.written == 0 && r.signalled.Err() != nil:
		r.abandon()
	default:
		r.stream.Exit(app.Stopped)
		t.Note(err.Error())
		if t.written == 0 {
			r.errorLine(name, err.Error())
		}
	}
	if limits.Stats {
		r.stream.Note("%s: %s in %v; peak memory %.1f MiB", t.name, Counted(t.written, "answer"),
			time.Since(start).Round(time.Microsecond), float64(machine.PeakMemory())/(1<<20))
	}
}

// Write writes an answer. An error means that the output is lost.
func (t *Turn) Write(instance *format.Instance, answer *format.Answer) error {
	t.written++
	t.out.write(instance, answer, nil)
	return t.out.err
}

// Explain names the limit that makes an answer infeasible, if one does.
func (t *Turn) Explain(instance *format.Instance, answer *format.Answer) {
	if answer.Reason == "" {
		explain(t.Context, instance, answer, t.Options)
	}
}

// Note prints a line about the instance.
func (t *Turn) Note(message string) { t.out.stream.Note("%s: %s", t.name, message) }

// IsStop reports whether an error comes from a limit or an interrupt.
func (t *Turn) IsStop(err error) bool {
	return errors.Is(err, stages.ErrMemoryLimit) || err != nil && t.Context.Err() != nil
}

// WhyStopped returns the limit or the interrupt that has left an answer unproven.
func (t *Turn) WhyStopped() error { return cmp.Or(context.Cause(t.Context), stages.ErrMemoryLimit) }

// Counted spells a number with its noun, in plain digits, for scripts read these notes.
func Counted(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.FormatInt(n, 10) + " " + noun
}

// explain names the limit that makes an answer infeasible. Without that limit an exact fill
// may be a hard problem of its own, and a hint is not worth a long wait.
func explain(ctx context.Context, instance *format.Instance, answer *format.Answer, options stages.Options) {
	const longest = 2 * time.Second
	if answer.Status == format.Infeasible && !instance.IsPlain() {
		ctx, cancel := context.WithTimeout(ctx, longest)
		defer cancel()
		at := *instance
		at.Capacity = answer.Capacity
		answer.Reason = stages.UnmetQuota(ctx, &at, options)
	}
}

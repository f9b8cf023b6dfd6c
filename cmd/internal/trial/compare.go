package trial

import (
	"context"
	"fmt"
	"io"
	"time"

	"knapipe/cmd/internal/summary"
	"knapipe/format"
	"knapipe/stages/sort"
)

// Compare writes a table of what the command and the built-in stage make of each
// instance. It judges the command's replies as Test does.
//
// The default combine stage proves bounds of its own, and so hides much of what
// a record's bounds are worth. Among --paper neighbours, the cells follow from
// the record alone.
func (t Trial) Compare(ctx context.Context, w io.Writer, instances []*format.Instance) error {
	t.Timeout *= 6 // these instances are large
	for _, instance := range instances {
		rows := [][]string{{"neighbours", "stage", "items left", "copies", "total Δ", "cells", "stage ms", "later ms"}}
		for _, kind := range []string{"default", "--paper"} {
			c := &testCase{instance: instance, neighbours: alike("", kind == "--paper")}
			builtIn, err := t.measureBuiltIn(ctx, c)
			if err != nil {
				return err
			}
			replacement, err := t.measureCommand(ctx, c)
			if err != nil {
				return err
			}
			rows = append(rows, append([]string{kind, "built-in"}, builtIn...), append([]string{"", "yours"}, replacement...))
		}
		if _, err := fmt.Fprintf(w, "\n%s\n%s", summary.Printable(instance.Name), summary.Table("llrrrrrr", rows)); err != nil {
			return err
		}
	}
	_, err := fmt.Fprintln(w, "\nYour stage's time includes starting its process; the built-in one needs none.")
	return err
}

// measureBuiltIn runs the default stage among the case's neighbours.
func (t Trial) measureBuiltIn(ctx context.Context, c *testCase) (row []string, err error) {
	if err := c.prepare(ctx, t.Stage); err != nil {
		return nil, err
	}
	limited, cancel := context.WithTimeout(ctx, t.Timeout)
	defer cancel()
	var record any
	started := time.Now()
	if t.Stage == Sort {
		_, record, err = sort.Run(limited, c.instance, c.sort)
	} else {
		record, err = alike("", false).advance(limited, c.input)
	}
	elapsed := time.Since(started)
	if err != nil {
		return nil, err
	}
	var o outcome
	o.measure(c.input)
	_, err = o.finish(ctx, c.neighbours, record)
	return o.row(elapsed), err
}

func (t Trial) measureCommand(ctx context.Context, c *testCase) ([]string, error) {
	var o outcome
	var elapsed time.Duration
	cases, started := []*testCase{c}, time.Now()
	failed, err := t.converse(ctx, cases, func(c *testCase, r reply) (err error) {
		elapsed = time.Since(started)
		o, err = t.judge(ctx, c, r)
		return err
	})
	if failed != nil {
		return nil, t.explain(ctx, cases, failed)
	}
	return o.row(elapsed), err
}

func (o outcome) row(elapsed time.Duration) []string {
	milliseconds := func(d time.Duration) string { return fmt.Sprintf("%.1f", d.Seconds()*1000) }
	cells := summary.Rough(float64(o.cells))
	if o.stopped {
		cells = ">" + cells
	} else if o.cells < 0 {
		cells = "-"
	}
	return []string{summary.Number(o.items), summary.Rough(o.copies), summary.Rough(o.delta), cells, milliseconds(elapsed), milliseconds(o.later)}
}

package main

import (
	"bytes"
	"cmp"
	"errors"
	"math/big"
	"strconv"

	"github.com/urfave/cli/v2"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/htmlreport"
	"knapipe/cmd/internal/solvequeue"
	"knapipe/format"
)

// questions holds the flags that ask for more than the optimum.
type questions struct {
	best             int // the most answers; 0 is the default
	allOptima        bool
	margins, fewest  bool
	tolerance, above *big.Rat
	capacities       *steps
	page             string
	sweeps           *[]*htmlreport.Sweep // for the page; the instances share them
}

func (q *questions) flags() []cli.Flag {
	return []cli.Flag{
		app.Int(&q.best, "best", "print the `K` best selections, best first", 1),
		app.Bool(&q.allOptima, "all-optima", "print every optimal selection, up to 1000 or the K of --best, and say if there are more"),
		app.Func("capacities", "print an answer for each capacity of a `RANGE`, which is FROM..TO:STEP", func(text string) (err error) {
			q.capacities, err = parseSteps(text)
			return err
		}),
		app.String(&q.page, "html", "with --capacities, draw the profit against the capacity in `FILE`"),
		app.Bool(&q.margins, "margins", "give for each item the profit that is lost if it is decided the other way"),
		app.Func("tolerance", "with --exact, find the weight nearest the capacity, within `T` on either side",
			func(text string) error { return q.set("tolerance", text) }),
		app.Bool(&q.fewest, "fewest", "of the optimal selections, pick one with the fewest items"),
		app.Func("above", "want only a profit above `PROFIT`, or a cost below it; if there is none, the status is infeasible",
			func(text string) error { return q.set("above", text) }),
	}
}

// set takes a question that a flag or a JSON instance may ask. If both do, they must agree.
func (q *questions) set(key, text string) error {
	disagrees := errors.New("it disagrees with the flag")
	if key == "fewest" {
		fewest, err := strconv.ParseBool(text)
		if err == nil && q.fewest && !fewest {
			return disagrees
		}
		q.fewest = fewest
		return err
	}
	to := map[string]**big.Rat{"tolerance": &q.tolerance, "above": &q.above}[key]
	n, err := parseNumber(text)
	switch {
	case err != nil:
		return err
	case key == "tolerance" && n.Sign() < 0:
		return errors.New("want a number of at least 0")
	case *to != nil && (*to).Cmp(n) != 0:
		return disagrees
	}
	*to = n
	return nil
}

func (q *questions) isList() bool { return q.best > 0 || q.allOptima }

func (q *questions) isWanted() bool {
	return q.isList() || q.margins || q.fewest || q.tolerance != nil || q.above != nil || q.capacities != nil
}

// checkFor refuses questions that do not go with each other, with the goal or with the output.
func (q *questions) checkFor(goal format.Goal, output string) error {
	switch {
	case q.isWanted() && output == solvequeue.StreamStyle:
		return errors.New("a stream holds one answer for each instance, and only the optimum: use --output json")
	case q.margins && output == "value":
		return errors.New("--output value has no place for --margins")
	case q.tolerance != nil && goal != format.Exact:
		return errors.New("--tolerance needs --exact")
	case q.tolerance != nil && (q.margins || q.above != nil):
		return errors.New("--margins and --above compare profits at one capacity, so they exclude --tolerance")
	case q.fewest && q.best > 0 && !q.allOptima:
		return errors.New("--fewest chooses among the optimal selections: to list those, add --all-optima")
	}
	return nil
}

// check returns wrong usage, or else readies the other flags for the questions.
func (q *questions) check(command *cli.Context, solving *solvequeue.Options) error {
	goal := format.AtMost
	if command.Bool("exact") {
		goal = format.Exact
	}
	switch err := q.checkFor(goal, solving.Output); {
	case err != nil:
		return app.Usagef("%w", err)
	case command.IsSet("html") && (q.capacities == nil || q.page == ""):
		return app.Usagef("--html takes a file, and draws the answers of --capacities")
	case q.capacities != nil && command.IsSet("capacity"):
		return app.Usagef("--capacities and --capacity exclude each other")
	case q.capacities != nil:
		solving.Capacities, q.sweeps = true, new([]*htmlreport.Sweep)
		// The reader wants a capacity. A whole number reads the same under any decimal mark.
		return cmp.Or(command.Set("capacity", floor(q.capacities.to, 0).String()), app.Page.Check(q.page))
	}
	return nil
}

// writePage draws the sweeps, if that was asked and there is anything to draw.
func (q *questions) writePage() error {
	if q.sweeps == nil || len(*q.sweeps) == 0 {
		return nil
	}
	var page bytes.Buffer
	if err := htmlreport.WriteSweeps(&page, *q.sweeps); err != nil {
		return err
	}
	return app.Page.Write(q.page, page.Bytes())
}

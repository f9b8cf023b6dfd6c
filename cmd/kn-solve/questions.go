package main

import (
	"bytes"
	"cmp"
	"errors"
	"math/big"

	"github.com/urfave/cli/v2"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/htmlreport"
	"knapipe/cmd/internal/solvequeue"
)

// questions holds the flags that ask for more than the optimum.
type questions struct {
	best             int // the most answers; 0 is the default
	allOptima        bool
	margins, fewest  bool
	tolerance, above *big.Rat
	capacities       *steps
	page             string
	sweeps           []*htmlreport.Sweep // for the page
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
		app.Func("tolerance", "with --exact, find the weight nearest the capacity, within `T` on either side", func(text string) (err error) {
			if q.tolerance, err = parseNumber(text); err == nil && q.tolerance.Sign() < 0 {
				return errors.New("want a number of at least 0")
			}
			return err
		}),
		app.Bool(&q.fewest, "fewest", "of the optimal selections, pick one with the fewest items"),
		app.Func("above", "want only a profit above `PROFIT`, or with --at-least a cost below it; if there is none, "+
			"the status is infeasible", func(text string) (err error) {
			q.above, err = parseNumber(text)
			return err
		}),
	}
}

func (q *questions) isList() bool { return q.best > 0 || q.allOptima }

func (q *questions) isWanted() bool {
	return q.isList() || q.margins || q.fewest || q.tolerance != nil || q.above != nil || q.capacities != nil
}

// check returns wrong usage, or else readies the other flags for the questions.
func (q *questions) check(command *cli.Context, solving *solvequeue.Options) error {
	switch {
	case q.isWanted() && solving.Output == solvequeue.StreamStyle:
		return app.Usagef("a stream holds one answer for each instance, and only the optimum: use --output json")
	case q.margins && solving.Output == "value":
		return app.Usagef("--output value has no place for --margins")
	case command.IsSet("html") && (q.capacities == nil || q.page == ""):
		return app.Usagef("--html takes a file, and draws the answers of --capacities")
	case q.capacities != nil && command.IsSet("capacity"):
		return app.Usagef("--capacities and --capacity exclude each other")
	case q.tolerance != nil && !command.Bool("exact"):
		return app.Usagef("--tolerance needs --exact")
	case q.tolerance != nil && (q.margins || q.above != nil):
		return app.Usagef("--margins and --above compare profits at one capacity, so they exclude --tolerance")
	case q.fewest && q.best > 0 && !q.allOptima:
		return app.Usagef("--fewest chooses among the optimal selections: to list those, add --all-optima")
	case q.capacities != nil:
		solving.Capacities = true
		// The reader wants a capacity. A whole number reads the same under any decimal mark.
		return cmp.Or(command.Set("capacity", floor(q.capacities.to, 0).String()), app.Page.Check(q.page))
	}
	return nil
}

// writePage draws the sweeps, if that was asked and there is anything to draw.
func (q *questions) writePage() error {
	if len(q.sweeps) == 0 {
		return nil
	}
	var page bytes.Buffer
	if err := htmlreport.WriteSweeps(&page, q.sweeps); err != nil {
		return err
	}
	return app.Page.Write(q.page, page.Bytes())
}

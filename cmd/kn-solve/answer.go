package main

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math/big"

	"knapipe/cmd/internal/htmlreport"
	"knapipe/cmd/internal/solvequeue"
	"knapipe/cmd/internal/summary"
	"knapipe/format"
	"knapipe/stages"
)

// mostOptima is where --all-optima stops by default. A subset sum of a hundred
// amounts has more optima than any disk holds, and nobody reads a thousand.
const mostOptima = 1000

// An inquiry is the questions about one instance. The lists and the capacities decide
// which answers there are, and --fewest and --margins then work on each.
type inquiry struct {
	*questions
	*solvequeue.Turn
	instance *format.Instance
	drawn    *htmlreport.Sweep // or nil
}

func (q *questions) answer(turn *solvequeue.Turn, instance *format.Instance) error {
	in := &inquiry{questions: q, Turn: turn, instance: instance}
	if q.above != nil {
		in.Options.Above = new(inUnits(q.above, instance.ProfitDecimals))
		if instance.Goal == format.AtLeast || instance.Negated { // a cost is below a number if it is below its ceiling
			*in.Options.Above = instance.Shown(-inUnits(new(big.Rat).Neg(q.above), instance.ProfitDecimals))
		}
	}
	if q.capacities == nil {
		return in.list()
	}
	capacities, err := q.capacities.of(instance)
	if err != nil {
		return err
	}
	if q.page != "" {
		in.drawn = new(htmlreport.Sweep)
		*q.sweeps = append(*q.sweeps, in.drawn)
	}
	done, err := in.sweep(capacities)
	if in.IsStop(err) {
		return fmt.Errorf("the capacities from %s on are not settled: %w", summary.Fixed(capacities[done], instance.WeightDecimals), err)
	}
	return err
}

// sweep answers at each capacity, and returns how many it has settled.
func (in *inquiry) sweep(capacities []int64) (done int, err error) {
	if in.isList() || in.tolerance != nil {
		for done, in.instance.Capacity = range capacities {
			if err = in.list(); err != nil {
				break
			}
		}
		return done, err
	}
	for answer, err := range stages.Capacities(in.Context, in.instance, capacities, in.Options) {
		if err == nil {
			err = in.write(answer)
		}
		if err == nil && isOpen(answer) {
			err = in.WhyStopped()
		}
		if err != nil {
			return done, err
		}
		done++
	}
	return done, nil
}

// isOpen reports whether the search for an answer was stopped.
func isOpen(answer *format.Answer) bool {
	return answer.Rank <= 1 && answer.Status != format.Optimal && answer.Status != format.Infeasible
}

// selections returns the answers to an instance in their order.
func (in *inquiry) selections(instance *format.Instance) iter.Seq2[*format.Answer, error] {
	switch {
	case in.tolerance != nil:
		return stages.Nearest(in.Context, instance, inUnits(in.tolerance, instance.WeightDecimals), in.Options)
	case in.allOptima:
		return stages.Optima(in.Context, instance, in.Options)
	}
	return stages.Best(in.Context, instance, in.Options)
}

// list writes the answers at the instance's capacity: one, unless a list is wanted.
func (in *inquiry) list() error {
	written, err := in.writeList()
	if in.IsStop(err) && errors.Is(err, in.Context.Err()) { // a stage that has not begun gives no cause
		err = in.WhyStopped()
	}
	switch {
	case !in.IsStop(err):
		return err
	case in.isList():
		return fmt.Errorf("the list stops after %s, and may be incomplete: %w", solvequeue.Counted(written, "answer"), err)
	}
	return fmt.Errorf("stopped without a proof: %w", err)
}

// writeList also says how a list that was not stopped ends.
func (in *inquiry) writeList() (written int64, stop error) {
	instance, err := in.shortest()
	if err != nil {
		return 0, err
	}
	most, noun := int64(max(1, in.best)), "selection"
	if in.allOptima {
		most, noun = int64(cmp.Or(in.best, mostOptima)), "optimal selection"
	}
	for answer, err := range in.selections(instance) {
		if err != nil {
			return written, err
		}
		if in.allOptima && written > 0 && answer.Status != format.Optimal {
			break
		}
		if written == most { // one optimum more was looked for, to be sure of this
			in.Note("stopped at the limit of " + solvequeue.Counted(most, noun) + ", and there are more; --best K sets the limit")
			return written, nil
		}
		written++
		switch err := in.write(answer); {
		case err != nil, answer.Status == format.Infeasible:
			return written, err
		case isOpen(answer):
			stop = in.WhyStopped() // unless an error follows that says more
		case written == most && !in.allOptima:
			return written, nil
		}
	}
	if stop == nil {
		in.Note(solvequeue.Counted(written, noun) + ", and there is no other")
	}
	return written, stop
}

// shortest returns the instance whose optima are to be listed: with --fewest, it allows no more copies than they need.
func (in *inquiry) shortest() (*format.Instance, error) {
	if !in.fewest || !in.allOptima {
		return in.instance, nil
	}
	limited := *in.instance
	for answer, err := range in.selections(in.instance) {
		if err != nil || answer.Status != format.Optimal {
			break // the list will meet the same
		}
		if answer, err = stages.Fewest(in.Context, in.instance, answer, in.Options); err != nil {
			return nil, err
		}
		limited.Chosen = new(format.Range)
		for _, count := range answer.Count {
			limited.Chosen.Min, limited.Chosen.Max = limited.Chosen.Min+count, limited.Chosen.Max+count
		}
		break
	}
	return &limited, nil
}

// write asks the remaining questions of an answer, and writes it. If one is stopped, it
// writes what is known, and returns the error.
func (in *inquiry) write(answer *format.Answer) (err error) {
	isOptimal := answer.Status == format.Optimal
	if in.fewest && !in.allOptima && isOptimal {
		if answer, err = stages.Fewest(in.Context, in.instance, answer, in.Options); err != nil && !in.IsStop(err) {
			return err
		}
	}
	if in.margins {
		if answer.Margins = []format.Margin{}; isOptimal && err == nil {
			if answer.Margins, err = in.marginsOf(answer); err != nil && !in.IsStop(err) {
				return err
			}
		}
	}
	if in.drawn != nil && answer.Rank <= 1 {
		in.drawn.Add(answer)
	}
	if !in.isList() {
		answer.Rank = 0
	}
	if answer.Status == format.Infeasible {
		in.Explain(in.instance, answer)
	}
	if answer.Status == format.Infeasible && in.above != nil && answer.Reason == "" {
		answer.Reason = "no selection has a profit above "
		if answer.Goal == format.AtLeast || answer.Negated {
			answer.Reason = "no selection has a cost below "
		}
		decimals, _ := in.above.FloatPrec()
		answer.Reason += in.above.FloatString(decimals)
	}
	return cmp.Or(in.Write(in.instance, answer), err)
}

func (in *inquiry) marginsOf(optimum *format.Answer) ([]format.Margin, error) {
	margins, err := stages.Margins(in.Context, in.instance, optimum, in.Options)
	if !in.IsStop(err) {
		return margins, err
	}
	open := 0
	for _, margin := range margins {
		if margin.Status == format.Unknown {
			open++
		}
	}
	return margins, fmt.Errorf("the profit is optimal, but %d of the %d margins are only lower bounds: %w", open, len(margins), err)
}

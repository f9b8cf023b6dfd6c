package questions

// Two optima differ only in rows that lose no more than the gap (losses.go), so only
// those are opened. A limit on their copies then either leaves the optimum or does not,
// and the least limit that does is searched for, from below: among many rows it lies
// within a few of what their profits demand, and each further copy makes a search harder.

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
)

// singleSteps is how many limits are tried one by one, before the steps double. Four
// of a thousand amounts make more sums than any ledger has cents.
const singleSteps = 5

// looseLimit is how far beyond twice the least number a limit is tried once, before the tight ones get
// hard. Matches of so many amounts abound, so a search that is stopped still has a short one to give.
const looseLimit = 32

// Fewest returns an optimum with the fewest copies. With an error, it has the fewest so far.
func (s Solver) Fewest(ctx context.Context, instance *format.Instance, optimum *format.Answer) (*format.Answer, error) {
	instance, err := answered(instance, optimum)
	if err != nil {
		return nil, err
	}
	l := s.newLosses(ctx, instance, optimum)
	best := l.optimum
	p, err := l.open(best, l.rows[:l.within(l.gap)], best.count)
	if err != nil {
		return optimum, err
	}
	least := max(limitOf(p.Chosen).least, l.fewestFor(p, best.value)) // no optimum has fewer open copies
	loosened := false
	for tried := 0; least < best.copies-p.copies; tried++ {
		most := best.copies - p.copies - 1 // first, since most optima are the only one
		if loose := exact.AddSat(exact.MulSat(least, 2), looseLimit); least >= singleSteps && loose < most && !loosened {
			most, loosened = loose, true
		} else if tried > 0 {
			most = least + min((most-least)/2, 1<<min(max(0, tried-singleSteps), 62)-1)
		}
		p.Chosen = &format.Range{Min: limitOf(p.Chosen).least, Max: most}
		x, err := l.best(ctx, p, best.value)
		if x != nil {
			best = x
		} else if err == nil {
			least = most + 1
		}
		if err != nil {
			return l.state(optimum, best), fmt.Errorf("the fewest copies are from %d to %d: %w", p.copies+least, best.copies, err)
		}
	}
	return l.state(optimum, best), nil
}

// fewestFor returns the fewest open copies that make up just a value, whatever they weigh.
// If the required ones pass it, that takes copies of negative value.
func (l *losses) fewestFor(p *part, value int64) int64 {
	short, order := exact.Of(value).Sub(p.value), make([]int, p.Len())
	for i := range order {
		order[i], short = i, short.Sub(exact.Mul(p.Profit[i], l.sign*p.Required[i]))
	}
	way := l.sign * int64(short.Cmp(exact.Int{}))
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(way*p.Profit[b], way*p.Profit[a]) })
	copies, left := exact.SumSat(p.Required), short.Abs().Clamp()
	for _, i := range order {
		if each := way * p.Profit[i]; left > 0 && each > 0 {
			taken := min(spanOf(&p.Instance, i).most-p.Required[i], (left-1)/each+1)
			copies, left = exact.AddSat(copies, taken), exact.Of(left).Sub(exact.Mul(each, taken)).Clamp()
		}
	}
	return copies
}

package reduce

// Cheap incumbents. Any feasible solution will do, so nothing here needs a
// proof; a better one only makes the gap smaller.

import (
	"cmp"
	"slices"

	"knapipe/stages/internal/classes"
)

// An exchange is a feasible change to g.
type exchange struct {
	changes        []run // by rising item; a negative count takes copies out
	profit, weight int64
}

func (in *instance) change(e *exchange, item int, count int64) {
	e.changes = append(e.changes, run{item, count})
	e.profit += count * in.Profit[item]
	e.weight += count * in.Weight[item]
}

// fill goes on past the break item and takes whatever still fits.
func (in *instance) fill() (e exchange) {
	room := in.breakItem.Room
	for i := in.Break + 1; i < in.Len() && room > 0; i++ {
		if w := in.Weight[i]; w <= room {
			in.change(&e, i, min(in.Count[i], room/w))
			room = in.breakItem.Room - e.weight
		}
	}
	return e
}

// swapCandidates limits the search for a swap, which sorts them.
const swapCandidates = 256

// bestSwap returns the best exchange of one copy for another among the
// candidates, or the empty exchange if none gains.
func (in *instance) bestSwap(open sides) (e exchange) {
	arriving := in.leaders(open.outside)
	var gain int64
	out, into := -1, -1
	richest, next := -1, 0 // the most profitable of arriving[:next]
	for _, leaving := range in.leaders(open.inside) {
		for ; next < len(arriving) && in.Weight[arriving[next]]-in.Weight[leaving] <= in.breakItem.Room; next++ {
			if richest < 0 || in.Profit[arriving[next]] > in.Profit[richest] {
				richest = arriving[next]
			}
		}
		if richest >= 0 && in.Profit[richest]-in.Profit[leaving] > gain {
			gain, out, into = in.Profit[richest]-in.Profit[leaving], leaving, richest
		}
	}
	if gain > 0 {
		in.change(&e, out, -1)
		in.change(&e, into, 1)
	}
	return e
}

// leaders returns the nearest item of each of the nearest classes, by rising weight.
func (in *instance) leaders(runs []run) (items []int) {
	var seen classes.Table[struct{}]
	for _, r := range runs {
		if _, isNew := seen.Number(in.sizes[r.item]); isNew {
			if items = append(items, r.item); len(items) == swapCandidates {
				break
			}
		}
	}
	slices.SortFunc(items, func(a, b int) int { return cmp.Or(cmp.Compare(in.Weight[a], in.Weight[b]), a-b) })
	return items
}

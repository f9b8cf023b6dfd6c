package halves

// What a list may hold.
//
// For a proof, each list must allow for a solution that spends the whole capacity or the
// whole gap on that list's moves. But where either is tight, as when five invoices of
// two hundred make the payment, nearly all solutions spend it evenly, and such lists
// fill up with states that are of no use. So every other round then aims at the bound,
// and gives each list a ration. It proves nothing.

import "knapipe/stages/internal/exact"

// limits are the most that a state may take, leave out and lose.
type limits struct{ weight, omitted, loss int64 }

// limits returns those that every part of a selection that meets the goal keeps within.
func (k *knapsack) limits(g goal) limits {
	omitted := exact.Of(g.slack - g.capacity)
	for i := range k.moves {
		omitted = omitted.Add(exact.Of(k.moves[i].weight))
	}
	return limits{g.capacity, omitted.Clamp(), g.gap}
}

// ration returns the limits of each of four lists that share the first so many moves,
// and whether any is tighter than the whole. A limit is rationed only if a typical
// state, which takes every other move, would pass the ration.
func (k *knapsack) ration(whole limits, gap int64, window int) (each limits, tighter bool) {
	var weight, loss float64
	var heaviest int64
	for _, m := range k.moves[:window] {
		weight, loss, heaviest = weight+float64(m.weight), loss+float64(m.loss), max(heaviest, m.weight)
	}
	// Of the weight, the lists get twice their due, and the rest is for steering.
	parts := max(4, int64(2*len(k.moves)/max(window, 1)))
	tighten := func(limit, ration int64, total float64) int64 {
		if float64(ration) < total/8 {
			return min(limit, ration)
		}
		return limit
	}
	each = limits{
		weight:  tighten(whole.weight, exact.AddSat(whole.weight/parts, heaviest), weight),
		omitted: tighten(whole.omitted, exact.AddSat(whole.omitted/parts, heaviest), weight),
		loss:    tighten(whole.loss, max(gap, 0)/4, loss),
	}
	return each, each != whole
}

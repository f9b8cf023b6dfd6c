package reduce

// The greedy incumbent. Any feasible solution will do, so nothing here needs a
// proof; a better one only makes the gap smaller.

import "knapipe/stages/internal/scratch"

// An exchange is a feasible change to g.
type exchange struct {
	changes        []run // by rising item; a negative count takes copies out
	profit, weight int64
}

func (in *instance) change(e *exchange, item int, count int64) {
	if last := len(e.changes) - 1; last >= 0 && e.changes[last].item == item {
		e.changes[last].count += count
	} else {
		e.changes = append(e.changes, run{item, count})
	}
	e.profit += count * in.Profit[item]
	e.weight += count * in.Weight[item]
}

// fill goes on past the break item and takes whatever still fits.
func (in *instance) fill() (e exchange) {
	room := in.room
	e.changes = scratch.Room[run](in.arena, 16)
	for i := in.Break + 1; i < in.Len() && room > 0; i++ {
		if w := in.Weight[i]; w <= room {
			in.change(&e, i, min(in.Count[i], room/w))
			room = in.room - e.weight
		}
	}
	return e
}

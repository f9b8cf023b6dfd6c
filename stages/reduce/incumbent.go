package reduce

// Cheap incumbents. Any feasible solution will do, so nothing here needs a
// proof; a better one only makes the gap smaller.

import (
	"slices"

	"knapipe/stages/internal/scratch"
)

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

// nearestItems on each side are all in a sample. They hold most changes of a good solution.
const nearestItems = 32

// sample returns the items nearest the break, and ever fewer further out.
func (in *instance) sample() sides {
	inside, outside := scratch.Room[run](in.arena, 8*nearestItems), scratch.Room[run](in.arena, 8*nearestItems)
	inside, outside = append(inside, run{in.Break, in.Taken}), append(outside, run{in.Break, in.Count[in.Break] - in.Taken})
	for d := 1; d < in.Len(); d += 1 + d/nearestItems {
		if i := in.Break - d; i >= 0 {
			inside = append(inside, run{i, in.Count[i]})
		}
		if i := in.Break + d; i < in.Len() {
			outside = append(outside, run{i, in.Count[i]})
		}
	}
	return sides{slices.DeleteFunc(inside, isFixed), outside}
}

func isFixed(r run) bool { return r.count == 0 }

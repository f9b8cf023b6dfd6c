package few

import (
	"context"
	"math"
	"sort"
	"unsafe"

	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/plain"
	"knapipe/stages/internal/price"
	"knapipe/stages/internal/tuning"
)

// The work of trying a copy, and of the three binary searches that start a level.
const copyWork, levelWork = 5, 3 * tuning.LookupWork

// A line is the copies by rising weight, at most k of an item. A copy is known by its place.
type line struct {
	item   []int32
	start  []int32 // by item, the place of its first copy; and last the end of the line
	weight []int64
	before []exact.Int // the weight of the copies before each place
	loss   []int64     // of picking a copy that g leaves out
	passed []int64     // of leaving out all that g holds before each place; it saturates, which only prunes less
}

// copyBytes is the memory for a copy, of which a level of the walk may pick each.
const copyBytes = 4 + 8 + 16 + 8 + 8 + int64(unsafe.Sizeof(level{}))

// last returns the last place before the limit that has a copy of the same item. Picking only such
// copies meets each selection once.
func (l *line) last(place, limit int) int { return min(int(l.start[l.item[place]+1]), limit) - 1 }

// choices returns at least the number of selections of so many copies before a place.
func (l *line) choices(limit, copies int) float64 {
	if limit == 0 {
		return 1
	}
	n, choices := min(limit, int(l.item[limit-1])+copies), 1.0
	for i := 0; i < min(copies, n-copies) && choices < math.MaxInt64; i++ {
		choices *= float64(n-i) / float64(i+1)
	}
	return choices
}

// A level of the walk picks the heaviest of the copies that are left to pick.
type level struct {
	room, profit, loss int64 // before it picks
	limit              int   // it picks before this place,
	first, end         int   // and only these can end within the slack;
	down, up           int   // those from down to before up have been tried
	picked             int
	rises              bool // it was picked upward
}

// begin lines the copies up, and starts the walk.
func (s *search) begin() {
	s.line = line{before: make([]exact.Int, 1), passed: make([]int64, 1)}
	for i, it := range s.items {
		s.start = append(s.start, int32(len(s.item)))
		picking, passing := s.gap.Loss(core.Run{Size: it.Weight, Value: it.Profit}), int64(0)
		if it.Held {
			picking, passing = 0, s.gap.Loss(core.Run{Size: -it.Weight, Value: -it.Profit})
		}
		for range min(it.Count, s.k) {
			s.loss, s.passed = append(s.loss, picking), append(s.passed, min(s.passed[len(s.loss)]+passing, price.MostLoss))
			s.item, s.weight = append(s.item, int32(i)), append(s.weight, it.Weight)
			s.before = append(s.before, s.before[len(s.before)-1].Add(exact.Of(it.Weight)))
		}
	}
	s.start = append(s.start, int32(len(s.item)))
	s.path, s.sums, s.residues = nil, make([]sums, min(s.k/2, mostSummed)+1), s.planResidues()
	s.report.Work += int64(len(s.item)) * tuning.LookupWork
	if s.k > 0 {
		s.descend(len(s.item), s.Capacity, 0, 0)
	} else if s.target <= 0 {
		s.report.Changes = plain.Changes(s.items, make([]int64, len(s.items)))
	}
}

// descend adds a level. It starts at the copy that leaves room for as many median lighter ones as it must.
// The average would be that of a few outliers, where amounts span many orders of magnitude.
func (s *search) descend(limit int, room, profit, loss int64) {
	others := int(s.k) - len(s.path) - 1
	from := func(least, end int, is func(place int) bool) int {
		return least + sort.Search(end-least, func(i int) bool { return is(least + i) })
	}
	heaviest, least := exact.Of(room).Sub(s.before[others]).Clamp(), exact.Of(room-s.slack)
	end := from(others, limit, func(place int) bool { return s.weight[place] > heaviest })
	first := from(others, end, func(place int) bool { return !s.before[place+1].Sub(s.before[place-others]).Less(least) })
	typical := from(first, end, func(place int) bool { return exact.MulSat(s.weight[place/2], int64(others)) >= room-s.weight[place] })
	if typical < end {
		typical = int(s.start[s.item[typical]])
	}
	s.path = append(s.path, level{room: room, profit: profit, loss: loss, limit: limit, first: first, end: end, down: typical, up: typical})
}

// next moves a level to the nearest item that is yet to be tried, and reports whether there is one.
func (s *search) next(l *level) bool {
	switch l.rises = !l.rises; {
	case l.up < l.end && (l.rises || l.down <= l.first):
		l.picked = s.last(l.up, l.limit)
		l.up = l.picked + 1
	case l.down > l.first:
		l.picked = l.down - 1
		l.down = int(s.start[s.item[l.picked]])
	default:
		return false
	}
	return true
}

// advance walks on for about so much work. No solution gains more than the bound.
func (s *search) advance(ctx context.Context, allowance, bound int64) {
	var work int64
	s.makeResidues(ctx)
	for len(s.path) > 0 && work <= max(allowance, 0) {
		l, others := &s.path[len(s.path)-1], int(s.k)-len(s.path)
		work += copyWork
		if !s.next(l) {
			s.path = s.path[:len(s.path)-1]
			continue
		}
		loss := exact.AddSat(l.loss, s.passed[l.limit]-s.passed[l.picked+1]+s.loss[l.picked])
		if loss > s.gap.Limit {
			continue
		}
		room := l.room - s.weight[l.picked]
		if others > 0 && !s.mayEnd(ctx, others, l.picked, room, &work) {
			continue
		}
		if profit := l.profit + s.items[s.item[l.picked]].Profit; others > 0 {
			s.descend(l.picked, room, profit, loss)
			work += levelWork
		} else if profit >= s.target {
			s.adopt(profit, bound)
		}
	}
	s.walked, s.report.Work = s.walked+work, s.report.Work+work
}

// mayEnd reports whether the tables allow that so many copies before the limit fill the room, but for the slack.
func (s *search) mayEnd(ctx context.Context, copies, limit int, room int64, work *int64) bool {
	if s.residues.limits != nil && !s.residuesAllow(copies, limit, room, work) {
		return false
	}
	if copies < len(s.sums) {
		table := &s.sums[copies]
		if s.walked >= table.due && (limit > table.limit || table.isCoarse(s.slack)) {
			s.makeSums(ctx, copies, limit)
		}
		if limit <= table.limit {
			*work += table.lookupWork
			return table.has(max(room-s.slack, 0), room, limit)
		}
	}
	return true
}

// adopt reports the path as a solution, and aims beyond it.
func (s *search) adopt(profit, bound int64) {
	taken := make([]int64, len(s.items))
	for _, l := range s.path {
		taken[s.item[l.picked]]++
	}
	s.report.Changes = plain.Changes(s.items, taken)
	s.report.Work += int64(len(s.items)) * tuning.ScanWork
	if gain, _ := s.core.Effect(0, profit-s.Prefix); gain < bound {
		s.aim(gain)
	} else {
		s.path = nil
	}
}

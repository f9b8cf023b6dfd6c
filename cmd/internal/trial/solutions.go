package trial

// The best solutions of a small sorted instance, and the next best.
//
// A trial needs more than the optimum: it asks how narrowly x* wins, and how
// good a solution is that breaks a promise. Both come from the undominated
// states of every suffix and every prefix of the items. That costs the number
// of items times the length of a list, and shares no logic with the stages.

import (
	"slices"
	"sort"

	"knapipe/format"
)

// An instance beyond these limits is tried all the same, but not measured.
const (
	maxStates = 100_000
	maxCopies = 1000 // of one item
)

// A state is the totals of a selection.
type state struct{ weight, profit int64 }

// A frontier lists undominated states by rising weight, from the empty selection.
type frontier []state

// best returns the most profit within a room that is not negative.
func (f frontier) best(room int64) int64 {
	return f[sort.Search(len(f), func(i int) bool { return f[i].weight > room })-1].profit
}

// with returns the frontier that may also take copies of an item.
func (f frontier) with(item state, copies, capacity int64) frontier {
	for batch := int64(1); copies > 0; batch *= 2 {
		batch = min(batch, copies)
		f, copies = f.merged(state{batch * item.weight, batch * item.profit}, capacity), copies-batch
	}
	return f
}

func (f frontier) merged(move state, capacity int64) frontier {
	merged := make(frontier, 0, min(2*int64(len(f))-1, capacity)+1)
	keep := func(s state) {
		switch last := len(merged) - 1; {
		case last >= 0 && s.profit <= merged[last].profit:
		case last >= 0 && s.weight == merged[last].weight:
			merged[last] = s
		default:
			merged = append(merged, s)
		}
	}
	rest := f
	for _, s := range f {
		if s.weight > capacity-move.weight {
			break
		}
		for ; len(rest) > 0 && rest[0].weight <= s.weight+move.weight; rest = rest[1:] {
			keep(rest[0])
		}
		keep(state{s.weight + move.weight, s.profit + move.profit})
	}
	for _, s := range rest {
		keep(s)
	}
	return merged
}

// solutions holds what is known of a sorted record.
type solutions struct {
	*format.Sorted
	from    []frontier // from[i] is of the items i and later
	before  []frontier // before[i] is of the items before i; filled on demand
	best    []int64    // x*, as a count for each item
	optimum int64
}

// solve returns nil if the record is too large.
func solve(sorted *format.Sorted) *solutions {
	n := sorted.Len()
	s := &solutions{Sorted: sorted, from: make([]frontier, n+1)}
	s.from[n] = frontier{{}}
	for i, states := n-1, 0; i >= 0; i-- {
		if s.Count[i] > maxCopies || states+len(s.from[i+1])*int(s.Count[i]) > maxStates {
			return nil
		}
		s.from[i] = s.from[i+1].with(s.item(i), s.Count[i], s.Capacity)
		states += len(s.from[i])
	}
	s.optimum, s.best = s.from[0].best(s.Capacity), s.complete(nil)
	return s
}

func (s *solutions) item(i int) state { return state{s.Weight[i], s.Profit[i]} }

// totals adds up the counts of the first few items.
func (s *solutions) totals(counts []int64) (sum state) {
	for i, copies := range counts {
		sum = state{sum.weight + copies*s.Weight[i], sum.profit + copies*s.Profit[i]}
	}
	return sum
}

// worth returns the most profit within the room from the given copies of item i
// and any of the later items.
func (s *solutions) worth(i int, copies, room int64) int64 {
	return copies*s.Profit[i] + s.from[i+1].best(room-copies*s.Weight[i])
}

// complete extends the counts of the first few items to the best solution that
// starts with them and, of those, the lexicographically greatest.
func (s *solutions) complete(counts []int64) []int64 {
	room := s.Capacity - s.totals(counts).weight
	for i := len(counts); i < s.Len(); i++ {
		copies := min(s.Count[i], room/s.Weight[i])
		for want := s.from[i].best(room); s.worth(i, copies, room) < want; {
			copies--
		}
		counts, room = append(counts, copies), room-copies*s.Weight[i]
	}
	return counts
}

// runnerUp returns a solution with less profit than x*, or nil if it finds none.
// Every other solution leaves x* at some item, so trying each way to do that
// gives the second best, unless other optima hide it.
func (s *solutions) runnerUp() []int64 {
	var (
		sofar state
		start []int64
	)
	second := int64(-1)
	for i, taken := range s.best {
		room := s.Capacity - sofar.weight
		for copies := range min(s.Count[i], room/s.Weight[i]) + 1 {
			if profit := sofar.profit + s.worth(i, copies, room); second < profit && profit < s.optimum {
				second, start = profit, append(slices.Clone(s.best[:i]), copies)
			}
		}
		sofar = state{sofar.weight + taken*s.Weight[i], sofar.profit + taken*s.Profit[i]}
	}
	if start == nil {
		return nil
	}
	return s.complete(start)
}

// bestWith returns the most profit of a solution with just so many copies of item i.
func (s *solutions) bestWith(i int, copies int64) (profit int64) {
	if s.before == nil {
		s.before = []frontier{{{}}}
	}
	for k := len(s.before) - 1; k < i; k++ {
		s.before = append(s.before, s.before[k].with(s.item(k), s.Count[k], s.Capacity))
	}
	later := s.from[i+1]
	for _, earlier := range s.before[i] {
		room := s.Capacity - copies*s.Weight[i] - earlier.weight
		if room < 0 {
			break
		}
		for later[len(later)-1].weight > room {
			later = later[:len(later)-1]
		}
		profit = max(profit, earlier.profit+copies*s.Profit[i]+later[len(later)-1].profit)
	}
	return profit
}

// prefix returns g, as a count for each item.
func (s *solutions) prefix() []int64 {
	counts := make([]int64, s.Len())
	copy(counts, s.Count[:s.Break])
	if s.Break < s.Len() {
		counts[s.Break] = s.Taken
	}
	return counts
}

// counts spells out a sound selection.
func (s *solutions) counts(selection format.Selection) []int64 {
	counts := make([]int64, s.Len())
	copy(counts, s.Count[:selection.Prefix])
	for k, item := range selection.Item {
		counts[item] = selection.Count[k]
	}
	return counts
}

// selection is the inverse of counts.
func (s *solutions) selection(counts []int64) format.Selection {
	sum := s.totals(counts)
	selection := format.Selection{Profit: sum.profit, Weight: sum.weight}
	for item, copies := range counts {
		if copies > 0 {
			selection.Item, selection.Count = append(selection.Item, int64(item)), append(selection.Count, copies)
		}
	}
	return selection
}

// changes returns, for each run of a sound record, the copies in which x*
// differs from g. Of identical copies, x* takes the first.
func (s *solutions) changes(r *format.Reduced) []int64 {
	placed, changes := s.counts(r.Fixed), make([]int64, r.Len())
	for run, item := range r.Item {
		changes[run] = min(max(s.best[item]-placed[item], 0), r.Count[run])
		placed[item] += r.Count[run]
		if run < r.Break {
			changes[run] = r.Count[run] - changes[run]
		}
	}
	return changes
}

// sizeOf adds up so many copies of each of a part's runs, along the axis.
func sizeOf(p *format.Partitioned, part format.Part, copies []int64) (size int64) {
	for _, run := range part.Runs {
		size += copies[run] * p.Sizes(p.Axis)[run]
	}
	return size
}

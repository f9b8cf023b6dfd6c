package quota

// The selection that scores most within the limits on copies, whatever it weighs.
//
// Each group gives its Least best copies in any case. Its next best, up to Most, are
// optional, and of all optional copies the best are taken: those that score above 0, or
// as many as the limit on all copies asks for. These limits form a matroid, so that
// greedy choice is right. It takes linear time, by quickselect.

import (
	"iter"
	"math"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/relax"
	"knapipe/stages/internal/workers"
)

// threadItems is the fewest items worth a thread in a pick: some tens of microseconds.
const threadItems = 1 << 15

// A pick is a selection, with its totals.
type pick struct {
	lots   []lot
	groups []share
	total
}

// A lot is some copies of an item.
type lot struct {
	item   int
	copies int64
}

// A share is the lots from one group, which has a place of its own for them, and their totals.
type share struct {
	from, end int32
	total
}

func (p problem) newPick() *pick {
	groups, places := make([]share, len(p.Size)), int32(0)
	for j, size := range p.Size {
		groups[j] = share{from: places, end: places}
		places += int32(min(p.Most[j], size+1)) // one item may give a certain lot and an optional one
	}
	return &pick{lots: make([]lot, places), groups: groups}
}

func (p *pick) of(group int32) []lot { return p.lots[p.groups[group].from:p.groups[group].end] }

// addTo adds the pick to a count for each item.
func (p *pick) addTo(taken []int64) {
	for j := range p.groups {
		for _, l := range p.of(int32(j)) {
			taken[l.item] += l.copies
		}
	}
}

func (p *pick) add(group int32, l lot, each total) {
	s := &p.groups[group]
	p.lots[s.end], s.end, s.total = l, s.end+1, s.plus(each.times(l.copies))
}

// A picker makes picks, and keeps its memory between them.
type picker struct {
	problem
	fewest, most int64 // optional copies
	coupled      bool  // the limit on all copies can bind, so a group's pick depends on the others
	largest      total // magnitudes, of any item
	hands        []hand
	scanned      int64 // items, in all picks
}

// A hand is the memory of one thread.
type hand struct {
	rows, pool ranking
	ranks      []relax.Rank
	_          [64]byte // keeps two threads off one cache line
}

func newPicker(p problem, threads int) *picker {
	least, most := exact.SumSat(p.Least), exact.SumSat(p.Most)
	return &picker{problem: p, fewest: max(p.Chosen.Min-least, 0), most: p.Chosen.Max - least,
		coupled: p.Chosen.Min > least || p.Chosen.Max < most, hands: make([]hand, threads)}
}

// choose picks anew in some groups, which must be all if they are coupled. The price may
// have a weight of 0, and then asks for the lightest selection or the heaviest.
func (p *picker) choose(to *pick, groups []int32, price format.Price) {
	var items int64
	for _, j := range groups {
		items += p.Size[j]
	}
	p.scanned += items
	hands := p.hands[:min(len(p.hands), 1+int(items/threadItems))]
	workers.InShares(len(hands), len(groups), func(k, from, end int) { p.chooseEach(&hands[k], to, groups[from:end], price) })
	for k := 1; k < len(hands); k++ { // in the order of the groups, so the threads make no difference
		hands[0].pool = append(hands[0].pool, hands[k].pool...)
	}
	pool := hands[0].pool
	p.take(&hands[0], to, pool, min(max(pool.paying(), p.fewest), p.most))
}

func (p *picker) chooseEach(h *hand, to *pick, groups []int32, price format.Price) {
	h.pool = h.pool[:0]
	narrow := isNarrow(price, p.largest)
	for _, j := range groups {
		from, end := p.start[j], p.start[j+1]
		to.groups[j].end, to.groups[j].total, h.rows = to.groups[j].from, total{}, h.rows[:0]
		if p.Most[j] == 1 && from < end && p.charges == nil { // only the best can be taken
			from += best(p.Profit[from:end], p.Weight[from:end], price, narrow)
			if end = from + 1; p.Least[j] == 1 || !p.coupled {
				if p.Least[j] == 1 || (exact.Int{}).Less(p.item(from).score(price)) {
					to.add(j, lot{from, 1}, p.item(from))
				}
				continue
			}
		} else if !p.coupled && p.takePaying(to, j, price, narrow && p.charges == nil) {
			continue
		}
		h.rows = slices.Grow(h.rows, end-from)
		for i := from; i < end; i++ {
			h.rows = append(h.rows, ranked{relax.Rank{Key: p.score(i, price), Count: p.count(i)}, int32(i), j})
		}
		p.offer(h, to, p.Least[j], p.Most[j])
	}
}

// takePaying takes a group's copies that score above 0 if they keep its quota, which then needs no ranking. Else it takes none.
func (p *picker) takePaying(to *pick, j int32, price format.Price, narrow bool) bool {
	var copies int64
	for i := p.start[j]; i < p.start[j+1] && copies <= p.Most[j]; i++ {
		if narrow && p.item(i).narrowScore(price) > 0 || !narrow && (exact.Int{}).Less(p.score(i, price)) {
			if copies += p.count(i); copies <= p.Most[j] {
				to.add(j, lot{i, p.count(i)}, p.item(i))
			}
		}
	}
	if p.Least[j] <= copies && copies <= p.Most[j] {
		return true
	}
	to.groups[j].end, to.groups[j].total = to.groups[j].from, total{}
	return false
}

// best returns the item that scores most. Inlined, its loop runs out of registers.
//
//go:noinline
func best(profits, weights []int64, price format.Price, narrow bool) (at int) {
	if !narrow {
		top := exact.Int{}.Sub(never)
		for i, weight := range weights {
			if score := (total{profits[i], weight}).score(price); top.Less(score) {
				at, top = i, score
			}
		}
		return at
	}
	top := int64(math.MinInt64)
	for i, weight := range weights[:len(profits)] {
		if score := (total{profits[i], weight}).narrowScore(price); score > top {
			at, top = i, score
		}
	}
	return at
}

// offer takes the copies of the group in hand that are certain, and pools the optional ones.
func (p *picker) offer(h *hand, to *pick, least, most int64) {
	if !p.coupled {
		p.take(h, to, h.rows, min(max(h.rows.paying(), least), most))
		return
	}
	p.take(h, to, h.rows, least)
	for row, copies := range h.top(h.rows, most-least) {
		h.pool = append(h.pool, ranked{relax.Rank{Key: row.Key, Count: copies}, row.item, row.group})
	}
}

// take moves the k best copies of some rows to a pick.
func (p *picker) take(h *hand, to *pick, rows ranking, k int64) {
	for row, copies := range h.top(rows, k) {
		to.add(row.group, lot{int(row.item), copies}, p.item(int(row.item)))
		row.Count -= copies
	}
}

// top yields the k best copies, by their rows.
func (h *hand) top(rows ranking, k int64) iter.Seq2[*ranked, int64] {
	return func(yield func(*ranked, int64) bool) {
		if k == 0 || len(rows) == 0 {
			return
		}
		h.ranks = slices.Grow(h.ranks[:0], len(rows))
		for i := range rows {
			h.ranks = append(h.ranks, rows[i].Rank)
		}
		last, tied := relax.Threshold(h.ranks, k)
		for i := range rows {
			row, copies := &rows[i], rows[i].Count
			if row.Key == last {
				copies = min(copies, tied)
				tied -= copies
			}
			if copies > 0 && !row.Key.Less(last) && !yield(row, copies) {
				return
			}
		}
	}
}

// A ranking is some copies of items, with their scores.
type ranking []ranked

type ranked struct {
	relax.Rank
	item, group int32
}

// paying returns the number of copies that score above 0.
func (r ranking) paying() (copies int64) {
	for i := range r {
		if (exact.Int{}).Less(r[i].Key) {
			copies = exact.AddSat(copies, r[i].Count)
		}
	}
	return copies
}

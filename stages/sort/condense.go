package sort

// A million rows often hold a thousand distinct ones. A hash table in the cache
// then merges them for much less than sorting them would cost.
//
// The table need not be perfect, because the sort that follows merges whatever
// it missed. So each worker has its own, and a row that finds no free slot within
// a few probes is simply kept as it is: no input can make hashing slow.

import (
	"context"
	"math"
	"slices"
	"sync"

	"knapipe/format"
	"knapipe/stages/internal/workers"
)

const (
	maxProbes     = 8
	slotsPerRow   = 8 // so that nearly every search ends at its first probe
	firstSlotBits = 12
)

// condense merges most identical rows, unless too few of them are. Each worker's
// distinct rows are in condensed from its start on, and indexOf leads from each
// row of the worker's share to one of those.
func (s sorter) condense(ctx context.Context, rows format.Items, indexOf []int32) (condensed format.Items, starts []int, ok bool) {
	if rows.Len() < s.condenseRows || !s.looksRepetitive(rows) {
		return format.Items{}, nil, false
	}
	tables := make([]*table, s.workers(rows.Len()/4)) // a row is that much cheaper to hash than to sort
	complete := make([]bool, len(tables))
	workers.InShares(len(tables), rows.Len(), func(worker, from, to int) {
		// The sample misses rare rows, so allow for more than it promised.
		tables[worker] = borrowTable(min(4*s.distinct, to-from))
		complete[worker] = true
		inStretches(ctx, from, to, func(from, to int) {
			complete[worker] = complete[worker] && tables[worker].add(slice(rows, from, to), indexOf[from:to])
		})
	})
	distinct := 0
	for _, table := range tables {
		defer table.release()
		starts = append(starts, distinct)
		distinct += len(table.rows)
	}
	if slices.Contains(complete, false) {
		return format.Items{}, nil, false
	}
	condensed = makeItems(distinct, true)
	for worker, table := range tables {
		for i, row := range table.rows {
			at := starts[worker] + i
			condensed.Profit[at], condensed.Weight[at], condensed.Count[at] = row.profit, row.weight, row.count
		}
	}
	return condensed, starts, true
}

// looksRepetitive applies the birthday problem: k rows drawn from d distinct
// ones hold about k²/2d repeats. It draws enough to expect 32 of them at the
// largest d that is worth hashing.
func (s sorter) looksRepetitive(rows format.Items) bool {
	const repeats = 32
	distinct := min(s.distinct, rows.Len()/s.repeats)
	n := min(int(math.Sqrt(float64(2*repeats*distinct)))+1, rows.Len())
	table := borrowTable(n - min(repeats, n/4))
	defer table.release()
	return table.add(sample(rows, n), make([]int32, n))
}

// A table holds distinct rows, with open addressing.
type table struct {
	rows     []entry
	slots    []int32 // 0 if free, or else 1 more than an index of rows
	slotBits int
	limit    int
}

var tables = sync.Pool{New: func() any { return new(table) }}

// borrowTable returns an empty table that may hold so many rows.
func borrowTable(limit int) *table {
	t := tables.Get().(*table)
	t.rows, t.limit = reuse(t.rows, limit+1)[:0], limit
	t.resize(firstSlotBits)
	return t
}

func (t *table) release() { tables.Put(t) }

// add merges the rows into the table and writes their indexes to indexOf. It
// gives up, and returns false, when the table has more rows than its limit.
func (t *table) add(rows format.Items, indexOf []int32) bool {
	for i, weight := range rows.Weight {
		profit := rows.Profit[i]
		index := t.slots[t.home(profit, weight)] - 1
		if index < 0 || t.rows[index].profit != profit || t.rows[index].weight != weight {
			index = t.find(profit, weight)
			if len(t.rows) > t.limit {
				return false
			}
		}
		found := &t.rows[index]
		found.count, indexOf[i] = addCounts(found.count, countAt(rows.Count, i)), index
	}
	return true
}

func (t *table) home(profit, weight int64) int {
	hash := (uint64(profit)*golden + uint64(weight)) * golden
	return int(hash >> ((64 - t.slotBits) & 63))
}

// find returns the index of a row with these numbers, which it may have to append.
func (t *table) find(profit, weight int64) int32 {
	home := t.home(profit, weight)
	for _, slot := range t.slots[home : home+maxProbes] {
		if slot == 0 {
			break
		}
		if found := t.rows[slot-1]; found.profit == profit && found.weight == weight {
			return slot - 1
		}
	}
	t.rows = append(t.rows, entry{profit: profit, weight: weight})
	if len(t.rows)*slotsPerRow > len(t.slots) {
		t.resize(t.slotBits + 2)
	} else {
		t.place(len(t.rows) - 1)
	}
	return int32(len(t.rows) - 1)
}

// place gives a row the first free slot near its home, if there is one.
func (t *table) place(index int) {
	home := t.home(t.rows[index].profit, t.rows[index].weight)
	if free := slices.Index(t.slots[home:home+maxProbes], 0); free >= 0 {
		t.slots[home+free] = int32(index + 1)
	}
}

func (t *table) resize(slotBits int) {
	t.slots, t.slotBits = reuse(t.slots, 1<<slotBits+maxProbes), slotBits
	clear(t.slots)
	for index := range t.rows {
		t.place(index)
	}
}

package sort

// A million rows often hold a thousand distinct ones. A hash table in the cache
// then merges them for much less than sorting them would cost.
//
// The table may give up at any point, because the sort that follows merges identical
// rows too. So it knows a row only by a hash of its two numbers, and gives up if two
// rows share one. The hash is drawn at random, so that no input can make it slow.
// The sorted items do not depend on it.

import (
	"context"
	"math"
	"math/rand/v2"

	"knapipe/format"
	"knapipe/stages/internal/classes"
)

// condense merges the identical rows, unless too few of them are. It writes each row's place in condensed to indexOf.
func (s sorter) condense(ctx context.Context, rows format.Items, indexOf []int32) (condensed format.Items, ok bool) {
	if rows.Len() < s.condenseRows || !s.looksRepetitive(rows) {
		return format.Items{}, false
	}
	t, ok := newTable(4*s.distinct), true // the sample misses rare rows, so allow for more than it promised
	inStretches(ctx, 0, rows.Len(), func(from, to int) { ok = ok && t.add(slice(rows, from, to), indexOf[from:to]) })
	condensed = makeItems(len(t.Values), true)
	for i, row := range t.Values {
		condensed.Profit[i], condensed.Weight[i], condensed.Count[i] = row.profit, row.weight, row.count
	}
	return condensed, ok
}

// looksRepetitive applies the birthday problem: k rows drawn from d distinct
// ones hold about k²/2d repeats. It draws enough to expect 32 of them at the
// largest d that is worth hashing.
func (s sorter) looksRepetitive(rows format.Items) bool {
	const repeats = 32
	distinct := min(s.distinct, rows.Len()/s.repeats)
	n := min(int(math.Sqrt(float64(2*repeats*distinct)))+1, rows.Len())
	return newTable(n-min(repeats, n/4)).add(sample(rows, n), make([]int32, n))
}

// A table holds up to limit distinct rows.
type table struct {
	classes.Table[entry]
	limit                      int
	profitFactor, weightFactor int64 // of the hash
}

// firstRoom is eight times the rows that repetitive inputs mostly have, so that nearly every search ends at its first slot.
const firstRoom = 1 << 13

func newTable(limit int) *table {
	t := &table{limit: limit, profitFactor: rand.Int64() | 1, weightFactor: rand.Int64() | 1}
	t.Expect(min(limit, firstRoom))
	return t
}

// add merges the rows into the table and writes their indexes to indexOf. It reports false if it gives up.
func (t *table) add(rows format.Items, indexOf []int32) bool {
	for i, weight := range rows.Weight {
		profit := rows.Profit[i]
		index := t.Number(profit*t.profitFactor + weight*t.weightFactor)
		found := &t.Values[index]
		if found.count == 0 { // the row is new
			found.profit, found.weight = profit, weight
		}
		if found.profit != profit || found.weight != weight || index >= t.limit {
			return false
		}
		found.count, indexOf[i] = addCounts(found.count, countAt(rows.Count, i)), int32(index)
	}
	return true
}

package sort

// The order by ratio takes about linear time. Where most rows are repeats, a hash table merges them
// first (condense.go). Many rows are dealt into buckets that fit in the cache (buckets.go), and each
// bucket is sorted by the digits of a key (radix.go).

import (
	"context"
	"runtime"

	"knapipe/format"
	"knapipe/format/pages"
	"knapipe/stages/internal/scratch"
	"knapipe/stages/internal/workers"
)

// tuning holds the thresholds, so that tests can send ten rows down every path.
type tuning struct {
	shareRows    int // the fewest rows that are worth a goroutine
	condenseRows int // the fewest rows that are worth hashing
	repeats      int // hashing pays if there are this many rows to a distinct one
	distinct     int // the most distinct rows whose hash table stays in the cache
	directRows   int // the most rows that are sorted without being dealt
	bucketRows   int // the size that buckets aim for
	insertRows   int // the most rows that are sorted by insertion
}

var tuned = tuning{
	shareRows:    1 << 14,
	condenseRows: 1 << 12,
	repeats:      6,
	distinct:     1 << 15,
	directRows:   1 << 13,
	bucketRows:   1 << 11,
	insertRows:   16,
}

// A sorter runs the stage with given resources.
type sorter struct {
	tuning
	threads int
	arena   *scratch.Arena // for the items, or nil
}

func newSorter(threads int, thresholds tuning) sorter {
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	return sorter{tuning: thresholds, threads: threads}
}

// order returns the distinct rows as items, by falling ratio and then by falling
// weight, and each row's item. The rows are positive. An item's count is the
// saturated sum of its rows'. Nothing in the result depends on the path taken.
func (s sorter) order(ctx context.Context, rows format.Items) (format.Items, []int32, error) {
	itemOf := scratch.Make[int32](s.arena, rows.Len())
	condensed, starts, ok := s.condense(ctx, rows, itemOf)
	if err := ctx.Err(); err != nil {
		return format.Items{}, nil, err
	}
	if !ok {
		items, err := s.merge(ctx, rows, itemOf)
		return items, itemOf, err
	}
	next := pages.Make[int32](condensed.Len())
	items, err := s.merge(ctx, condensed, next)
	if err != nil {
		return items, nil, err
	}
	workers.InShares(len(starts), len(itemOf), func(worker, from, to int) {
		follow(itemOf[from:to], next[starts[worker]:])
	})
	return items, itemOf, err
}

// merge is order by sorting alone. It fills itemOf.
func (s sorter) merge(ctx context.Context, rows format.Items, itemOf []int32) (format.Items, error) {
	column := func() []int64 { return scratch.Room[int64](s.arena, rows.Len())[:rows.Len()] }
	items := format.Items{Profit: column(), Weight: column(), Count: column()}
	if rows.Len() > s.directRows {
		return s.mergeInBuckets(ctx, rows, items, itemOf)
	}
	radix := s.borrowRadix(nil)
	defer radix.release()
	return slice(items, 0, radix.merge(rows, items, 0, itemOf)), nil
}

// workers returns how many goroutines should share so many rows.
func (s sorter) workers(rows int) int {
	return max(1, min(s.threads, rows/s.shareRows))
}

// fold sums up the items by shares, and joins the results. Most inputs are a single share, which
// must cost no more than the call.
func fold[T any](shares int, items format.Items, capacity int64, sum func(format.Items, int64) T, join func(T, T) T) T {
	if shares == 1 {
		return sum(items, capacity)
	}
	sums, all := make([]T, shares), items
	workers.InShares(shares, all.Len(), func(worker, from, to int) { sums[worker] = sum(slice(all, from, to), capacity) })
	for _, next := range sums[1:] {
		sums[0] = join(sums[0], next)
	}
	return sums[0]
}

// inStretches works on a share in stretches of a millisecond or so, until the context ends.
func inStretches(ctx context.Context, from, to int, work func(from, to int)) {
	const rows = 1 << 16
	for ; from < to && ctx.Err() == nil; from += min(rows, to-from) {
		work(from, from+min(rows, to-from))
	}
}

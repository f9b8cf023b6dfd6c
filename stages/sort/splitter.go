package sort

// Ratios are often skewed: half the rows may lie within a thousandth of the
// range. So the buckets follow a sample. Its range of keys, without the
// outliers, is cut into many equal cells, and a table gives consecutive cells to
// a bucket until it has its share of the sample. Finding a row's bucket is then
// a shift and a look-up. A poor sample costs only speed.

import (
	"math/bits"
	"slices"

	"knapipe/format"
	"knapipe/format/pages"
)

const (
	maxBuckets       = 1 << 10 // dealing writes to this many places at once
	samplesPerBucket = 8
	cellsPerBucket   = 128
)

// A splitter maps keys to buckets, in order.
type splitter struct {
	buckets  int
	tie      *tie // or nil
	keys     span
	shift    int
	bucketOf []uint16 // by cell
}

func newSplitter(rows format.Items, bucketRows int) splitter {
	s := splitter{buckets: min(rows.Len()/bucketRows+1, maxBuckets)}
	picked := sample(rows, min(s.buckets*samplesPerBucket, rows.Len()))
	s.tie = findTie(picked)
	keys := make([]uint64, picked.Len())
	s.fillKeys(picked, keys)
	slices.Sort(keys)
	outliers := len(keys) / s.buckets / 2
	s.keys = span{keys[min(outliers, len(keys)-1-outliers)], keys[len(keys)-1-outliers]}
	s.shift = max(s.keys.bits()-bits.Len(uint(s.buckets*cellsPerBucket)), 0)
	s.bucketOf = pages.Make[uint16](s.cell(s.keys.most) + 1)
	before := 0 // the samples in earlier cells
	for cell := range s.bucketOf {
		for s.cell(keys[before]) < cell {
			before++
		}
		s.bucketOf[cell] = uint16(before * s.buckets / len(keys))
	}
	return s
}

func (s *splitter) cell(key uint64) int {
	return int((min(max(key, s.keys.least), s.keys.most) - s.keys.least) >> (s.shift & 63))
}

// assign writes each row's bucket to bucketOf, and counts the rows of each bucket.
func (s *splitter) assign(rows format.Items, bucketOf []int32, sizes *[maxBuckets]int32) {
	var keys [256]uint64
	for from := 0; from < rows.Len(); from += len(keys) {
		block := slice(rows, from, min(from+len(keys), rows.Len()))
		s.fillKeys(block, keys[:])
		for i, key := range keys[:block.Len()] {
			bucket := s.bucketOf[s.cell(key)]
			bucketOf[from+i] = int32(bucket)
			sizes[bucket]++
		}
	}
}

// fillKeys writes keys that never fall along the sorted order.
func (s *splitter) fillKeys(rows format.Items, keys []uint64) {
	if s.tie != nil {
		s.tie.fillKeys(rows, keys)
		return
	}
	for i, weight := range rows.Weight {
		keys[i] = ratioKey(rows.Profit[i], weight)
	}
}

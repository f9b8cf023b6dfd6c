package sort

// Rows that fit in the cache are sorted by digits, which takes no unpredictable
// branch. Each row becomes one word: two digits for its key, a third for its
// weight, and its index below them. The digits are the leading bits of the
// distance from the least value, so they adapt to whatever range the rows have.
//
// After three counting passes, rows with different key digits are in order, and
// almost always the others are too. Exact comparison of neighbours confirms it.
// A stretch that fails is sorted again over its own, much narrower range. Once a
// stretch has a single key, all three digits go to the weight, so a large tie
// such as subset sum costs linear time. Only different ratios that agree to 53
// bits are left to a comparison sort.

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"knapipe/format"
)

// A radix is the scratch space for sorting one bucket at a time.
type radix struct {
	insertRows   int
	stop         <-chan struct{} // once this is closed, the order no longer matters
	rows         []entry
	words, spare []uint64
	digits       digits
}

var radixes = sync.Pool{New: func() any { return new(radix) }}

func (s sorter) borrowRadix(stop <-chan struct{}) *radix {
	r := radixes.Get().(*radix)
	r.insertRows, r.stop = s.insertRows, stop
	return r
}

func (r *radix) release() { radixes.Put(r) }

// merge writes the distinct rows in order to items, from the index first on, and
// returns the index after the last. It fills itemOf. The rows may lie in items.
func (r *radix) merge(rows, items format.Items, first int, itemOf []int32) int {
	r.load(rows)
	r.sort(r.words, r.spare)
	at, last := first-1, entry{}
	for _, word := range r.words {
		next := r.rows[word&indexMask]
		// This is -1 for a new item and 0 for a repeat, which is as likely.
		fresh := -((next.profit ^ last.profit) | (next.weight ^ last.weight)) >> 63
		at -= int(fresh)
		last = entry{next.profit, next.weight, addCounts(last.count&^fresh, next.count)}
		items.Profit[at], items.Weight[at], items.Count[at] = last.profit, last.weight, last.count
		itemOf[word&indexMask] = int32(at)
	}
	return at + 1
}

func (r *radix) load(rows format.Items) {
	n := rows.Len()
	r.rows, r.words, r.spare = reuse(r.rows, n), reuse(r.words, n), reuse(r.spare, n)
	for i, weight := range rows.Weight {
		r.rows[i], r.words[i] = entry{rows.Profit[i], weight, countAt(rows.Count, i)}, uint64(i)
	}
}

func (r *radix) row(word uint64) *entry { return &r.rows[word&indexMask] }

// sort puts the words in the order of their rows. Spare is as long as they are.
func (r *radix) sort(words, spare []uint64) {
	if len(words) <= r.insertRows {
		r.insert(words)
		return
	}
	if r.stopped() {
		return
	}
	keys, weights := r.measure(words, spare)
	if keys.least == keys.most && !r.tied(words) {
		slices.SortFunc(words, r.compare)
		return
	}
	digitBits := min(bits.Len(uint(len(words)))-1, maxDigitBits)
	keyBits := min(keys.bits(), 2*digitBits)
	weightBits := 3*digitBits - keyBits
	keyShift, weightShift := keys.bits()-keyBits, max(weights.bits()-weightBits, 0)
	for i, word := range words {
		key := (spare[i] - keys.least) >> (keyShift & 63)
		weight := (weights.most - uint64(r.row(word).weight)) >> (weightShift & 63)
		spare[i] = (key<<(weightBits&63)|weight)<<indexBits | word&indexMask
	}
	r.digits.distribute(spare, words, digitBits)
	if keyBits == 0 {
		r.confirm(words, spare, indexBits)
	} else {
		r.confirm(words, spare, indexBits+weightBits)
	}
}

func (r *radix) stopped() bool {
	select {
	case <-r.stop:
		return true
	default:
		return false
	}
}

// A span is the range of some numbers.
type span struct{ least, most uint64 }

func (s span) with(value uint64) span { return span{min(s.least, value), max(s.most, value)} }
func (s span) bits() int              { return bits.Len64(s.most - s.least) }

// measure writes the rows' keys to keyOf, and returns their span and the weights'.
func (r *radix) measure(words, keyOf []uint64) (keys, weights span) {
	keys, weights = span{least: math.MaxUint64}, span{least: math.MaxUint64}
	for i, word := range words {
		next := r.row(word)
		key := ratioKey(next.profit, next.weight)
		keyOf[i], keys, weights = key, keys.with(key), weights.with(uint64(next.weight))
	}
	return keys, weights
}

// confirm sorts again each stretch that is out of order. The words of a stretch
// agree from the given bit up.
func (r *radix) confirm(words, spare []uint64, sharedBit int) {
	for i := 1; i < len(words); i++ {
		if !r.row(words[i]).precedes(r.row(words[i-1])) {
			continue
		}
		shared, from, to := words[i]>>sharedBit, i-1, i+1
		for from > 0 && words[from-1]>>sharedBit == shared {
			from--
		}
		for to < len(words) && words[to]>>sharedBit == shared {
			to++
		}
		r.sort(words[from:to], spare[from:to])
		i = to
	}
}

// tied reports whether the rows have exactly one ratio.
func (r *radix) tied(words []uint64) bool {
	first := r.row(words[0])
	for _, word := range words {
		next := r.row(word)
		high, low := bits.Mul64(uint64(next.profit), uint64(first.weight))
		if otherHigh, otherLow := bits.Mul64(uint64(first.profit), uint64(next.weight)); high != otherHigh || low != otherLow {
			return false
		}
	}
	return true
}

func (r *radix) insert(words []uint64) {
	for i, word := range words {
		for ; i > 0 && r.row(word).precedes(r.row(words[i-1])); i-- {
			words[i] = words[i-1]
		}
		words[i] = word
	}
}

func (r *radix) compare(a, b uint64) int {
	switch {
	case r.stopped(): // a comparison sort of a huge bucket takes seconds, but one of equals ends at once
	case r.row(a).precedes(r.row(b)):
		return -1
	case r.row(b).precedes(r.row(a)):
		return 1
	}
	return 0
}

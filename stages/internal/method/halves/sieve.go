package halves

import (
	"math/bits"
)

// A sieve passes every key in the ranges that were marked, and few others. It is a Bloom
// filter with one hash, over cells of keys. A cell is wider than a range, so a range
// lies in the cells of its two ends. Keys may wrap around.
type sieve struct {
	words []uint64
	hash
}

// A hash maps a cell to a bit, by multiplying and keeping the top bits.
type hash struct {
	cell       uint64 // the bits of a key that tell its cell
	multiplier uint64 // odd
	shift      uint
}

func (h hash) of(key int64) uint64 { return uint64(key) & h.cell * h.multiplier >> (h.shift & 63) }

// golden is 2⁶⁴ over the golden ratio. Its powers are the multipliers.
const golden = 0x9e3779b97f4a7c15

// sieveBits is the least bits of a sieve for each range in it. About one other key in so many passes.
const sieveBits = 32

// reset empties the sieve, and gives it another hash. It is for so many ranges, each
// from some key up to that key plus the span.
func (v *sieve) reset(ranges int, span int64) {
	size := bits.Len(uint(ranges * sieveBits / 64))
	v.words = append(v.words[:0], make([]uint64, 1<<size)...)
	v.hash = hash{^uint64(0) << bits.Len64(2*uint64(span)), max(v.multiplier, 1) * golden, uint(64 - 6 - size)}
}

// openAll lets every key pass.
func (v *sieve) openAll() { v.words, v.cell = append(v.words[:0], 1), 0 }

func (v *sieve) mark(key, span int64) { v.markAll([]int64{key}, 0, span) }

// markAll marks the range that starts at each key plus the offset.
func (v *sieve) markAll(keys []int64, offset, span int64) {
	words, h := v.words, v.hash
	for _, key := range keys {
		bit := h.of(key + offset)
		words[bit/64] |= 1 << (bit % 64)
		if span > 0 {
			bit = h.of(key + offset + span)
			words[bit/64] |= 1 << (bit % 64)
		}
	}
}

func (v *sieve) passes(key int64) bool {
	bit := v.of(key)
	return v.words[bit/64]&(1<<(bit%64)) != 0
}

// next returns the first index from i on whose key plus the offset passes, or len(keys).
//
//go:noinline
func (v *sieve) next(keys []int64, i int, offset int64) int {
	words, h := v.words, v.hash
	for ; uint(i) < uint(len(keys)); i++ {
		if bit := h.of(keys[i] + offset); words[bit/64]&(1<<(bit%64)) != 0 {
			break
		}
	}
	return i
}

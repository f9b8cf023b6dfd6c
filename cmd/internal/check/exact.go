package check

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// A total is a sum of products that cannot overflow. The zero value is 0.
type total struct{ value, a, b, term big.Int }

func (t *total) add(a, b int64) {
	t.value.Add(&t.value, t.term.Mul(t.a.SetInt64(a), t.b.SetInt64(b)))
}

func (t *total) sub(a, b int64) {
	t.value.Sub(&t.value, t.term.Mul(t.a.SetInt64(a), t.b.SetInt64(b)))
}

func (t *total) cmp(n int64) int { return t.value.Cmp(t.a.SetInt64(n)) }

func (t *total) String() string { return t.value.String() }

// clamp returns the nearest number of 63 bits and a sign.
func (t *total) clamp() int64 {
	if t.value.BitLen() > 63 {
		return int64(t.value.Sign()) * math.MaxInt64
	}
	return t.value.Int64()
}

func sumOf(counts []int64) *total {
	sum := new(total)
	for _, count := range counts {
		sum.add(count, 1)
	}
	return sum
}

// compareProducts compares a·b with c·d. No factor is negative.
func compareProducts(a, b, c, d int64) int {
	leftHi, leftLo := bits.Mul64(uint64(a), uint64(b))
	rightHi, rightLo := bits.Mul64(uint64(c), uint64(d))
	return cmp.Or(cmp.Compare(leftHi, rightHi), cmp.Compare(leftLo, rightLo))
}

// scale returns a·b/c rounded down, which must fit. No argument is negative.
func scale(a, b, c int64) int64 {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	quotient, _ := bits.Div64(hi, lo, uint64(c))
	return int64(quotient)
}

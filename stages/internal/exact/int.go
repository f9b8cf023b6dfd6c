// Package exact is the integer arithmetic that keeps the stages exact: 128-bit
// products, saturating sums and divisors.
package exact

import (
	"math"
	"math/bits"
)

// An Int is a signed 128-bit integer. It holds any product of two int64s, and
// the sum or difference of two such products. The zero value is 0.
type Int struct {
	hi int64
	lo uint64
}

// Of returns a as an Int.
func Of(a int64) Int { return Int{a >> 63, uint64(a)} }

// Mul returns a·b.
func Mul(a, b int64) Int {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	return Int{int64(hi) - a>>63&b - b>>63&a, lo}
}

// Add returns a+b.
func (a Int) Add(b Int) Int {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	return Int{a.hi + b.hi + int64(carry), lo}
}

// Sub returns a−b.
func (a Int) Sub(b Int) Int {
	lo, borrow := bits.Sub64(a.lo, b.lo, 0)
	return Int{a.hi - b.hi - int64(borrow), lo}
}

// Times returns a·k, which the caller knows to fit.
func (a Int) Times(k int64) Int {
	hi, lo := bits.Mul64(a.lo, uint64(k))
	return Int{int64(hi) + a.hi*k + k>>63*int64(a.lo), lo}
}

// Abs returns |a|.
func (a Int) Abs() Int {
	if a.Negative() {
		return Int{}.Sub(a)
	}
	return a
}

// Negative reports whether a < 0.
func (a Int) Negative() bool { return a.hi < 0 }

// Less reports whether a < b.
func (a Int) Less(b Int) bool { return a.hi < b.hi || a.hi == b.hi && a.lo < b.lo }

// Cmp returns -1, 0 or 1 as a is less than, equal to or greater than b.
func (a Int) Cmp(b Int) int {
	switch {
	case a.Less(b):
		return -1
	case a == b:
		return 0
	}
	return 1
}

// BitLen returns the number of bits in a, which must not be negative.
func (a Int) BitLen() int {
	if a.hi != 0 {
		return 64 + bits.Len64(uint64(a.hi))
	}
	return bits.Len64(a.lo)
}

// Shr returns ⌊a / 2ⁿ⌋.
func (a Int) Shr(n int) Int {
	if n >= 64 {
		return Int{a.hi >> 63, uint64(a.hi >> (n - 64))}
	}
	return Int{a.hi >> n, a.lo>>n | uint64(a.hi)<<(64-n)}
}

// Fits reports whether a is an int64.
func (a Int) Fits() bool { return a.hi == int64(a.lo)>>63 }

// Clamp returns the int64 nearest to a.
func (a Int) Clamp() int64 {
	switch {
	case a.Fits():
		return int64(a.lo)
	case a.Negative():
		return math.MinInt64
	}
	return math.MaxInt64
}

// Float returns about a. It is for guiding decisions, never for making them.
func (a Int) Float() float64 {
	if a.Fits() {
		return float64(int64(a.lo))
	}
	return float64(float64(a.hi)*0x1p64) + float64(a.lo)
}

// Div returns ⌊a/b⌋ for a, b ≥ 0, or math.MaxInt64 if that is less or b is 0.
func (a Int) Div(b Int) int64 {
	if b.hi == 0 {
		if uint64(a.hi) >= b.lo {
			return math.MaxInt64
		}
		quotient, _ := bits.Div64(uint64(a.hi), a.lo, b.lo)
		return int64(min(quotient, math.MaxInt64))
	}
	// Dividing by b's top 64 bits gives the quotient or one more.
	n := bits.Len64(uint64(b.hi))
	quotient := a.Shr(n).Div(b.Shr(n))
	if a.Sub(b.Times(quotient)).Negative() {
		quotient--
	}
	return quotient
}

// FloorDiv returns ⌊a/b⌋ for a of any sign and b > 0. Its magnitude saturates.
func (a Int) FloorDiv(b int64) int64 {
	if a.Negative() {
		return -a.Abs().Add(Of(b - 1)).Div(Of(b))
	}
	return a.Div(Of(b))
}

package exact

import (
	"math"
	"math/bits"
)

// AddSat returns the int64 nearest to a+b.
func AddSat(a, b int64) int64 {
	if (a+b)^a < 0 && a^b >= 0 { // the sum of two like signs has the other
		return a>>63 ^ math.MaxInt64
	}
	return a + b
}

// SubSat returns the int64 nearest to a−b.
func SubSat(a, b int64) int64 {
	if (a-b)^a < 0 && a^b < 0 {
		return a>>63 ^ math.MaxInt64
	}
	return a - b
}

// MulSat returns the int64 nearest to a·b.
func MulSat(a, b int64) int64 { return Mul(a, b).Clamp() }

// SumSat returns the sum of counts, or math.MaxInt64 if that passes 63 bits or a
// count is negative.
func SumSat(counts []int64) (sum int64) {
	for _, count := range counts {
		sum += count
		if sum|count < 0 {
			return math.MaxInt64
		}
	}
	return sum
}

// Fitting returns the count, or as many copies of the size as the room holds if
// that is fewer. It divides only then.
func Fitting(count, size, room int64) int64 {
	if high, low := bits.Mul64(uint64(count), uint64(size)); high != 0 || low > uint64(room) {
		return room / size
	}
	return count
}

// Sign returns −1 for a negative number, and 1 for any other. It takes no branch.
func Sign(a int64) int64 { return a>>63 | 1 }

// FloorDiv returns ⌊a/b⌋ for b > 0.
func FloorDiv(a, b int64) int64 { return a/b + a%b>>63 }

// Mod returns a mod b, from 0 to b−1, for b > 0.
func Mod(a, b int64) int64 { return a%b + a%b>>63&b }

// GCD returns the greatest common divisor of a, b ≥ 0. GCD(0, b) is b.
func GCD(a, b int64) int64 {
	for a > 1 {
		a, b = b%a, a
	}
	if a == 1 {
		return 1
	}
	return b
}

// GCDOf returns the greatest common divisor of positive values, or 1 if there
// are none.
func GCDOf(values []int64) int64 {
	var divisor int64
	for _, v := range values {
		divisor = GCD(divisor, v)
		if divisor == 1 {
			break
		}
	}
	return max(divisor, 1)
}

package exact

// AddSat returns the int64 nearest to a+b.
func AddSat(a, b int64) int64 { return Of(a).Add(Of(b)).Clamp() }

// SubSat returns the int64 nearest to a−b.
func SubSat(a, b int64) int64 { return Of(a).Sub(Of(b)).Clamp() }

// MulSat returns the int64 nearest to a·b.
func MulSat(a, b int64) int64 { return Mul(a, b).Clamp() }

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
		if divisor = GCD(divisor, v); divisor == 1 {
			break
		}
	}
	return max(divisor, 1)
}

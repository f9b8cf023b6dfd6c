package exact

import (
	"math"
	"math/big"
	"testing"

	"knapipe/stages/internal/samples"

	"pgregory.net/rapid"
)

func (a Int) big() *big.Int {
	n := new(big.Int).Lsh(big.NewInt(a.hi), 64)
	return n.Add(n, new(big.Int).SetUint64(a.lo))
}

func clamped(n *big.Int) int64 {
	if n.IsInt64() {
		return n.Int64()
	}
	return math.MaxInt64 + int64(1-n.Sign())/2
}

func TestAgainstBigIntegers(t *testing.T) {
	samples.Check(t, 20000, func(t *rapid.T) {
		draw := func() (int64, *big.Int) {
			v := rapid.Int64Min(-math.MaxInt64).Draw(t, "v") >> rapid.SampledFrom([]int{0, 0, 1, 30}).Draw(t, "shift")
			return v, big.NewInt(v)
		}
		a, bigA := draw()
		b, bigB := draw()
		c, bigC := draw()
		d, bigD := draw()
		x, bigX := Mul(a, b), new(big.Int).Mul(bigA, bigB)
		y, bigY := Mul(c, d), new(big.Int).Mul(bigC, bigD)
		shift := rapid.IntRange(0, 127).Draw(t, "shift")
		for name, pair := range map[string][2]*big.Int{
			"Mul":    {x.big(), bigX},
			"Add":    {x.Add(y).big(), new(big.Int).Add(bigX, bigY)},
			"Sub":    {x.Sub(y).big(), new(big.Int).Sub(bigX, bigY)},
			"Times":  {Of(a).Times(b).big(), bigX},
			"Shr":    {x.Shr(shift).big(), new(big.Int).Rsh(bigX, uint(shift))},
			"Cmp":    {big.NewInt(int64(x.Cmp(y))), big.NewInt(int64(bigX.Cmp(bigY)))},
			"BitLen": {big.NewInt(int64(x.Abs().BitLen())), big.NewInt(int64(bigX.BitLen()))},
			"MulSat": {big.NewInt(MulSat(a, b)), big.NewInt(clamped(bigX))},
			"AddSat": {big.NewInt(AddSat(a, b)), big.NewInt(clamped(new(big.Int).Add(bigA, bigB)))},
			"SubSat": {big.NewInt(SubSat(a, b)), big.NewInt(clamped(new(big.Int).Sub(bigA, bigB)))},
			"GCD":    {big.NewInt(GCD(max(a, -a), max(b, -b))), new(big.Int).GCD(nil, nil, bigA, bigB)},
		} {
			if pair[0].Cmp(pair[1]) != 0 {
				t.Fatalf("%s gives %v, want %v", name, pair[0], pair[1])
			}
		}
		if want := new(big.Int); bigY.Sign() != 0 && x.Abs().Div(y.Abs()) != clamped(want.Abs(want.Quo(bigX, bigY))) {
			t.Fatalf("Div gives %d, want %v", x.Abs().Div(y.Abs()), want)
		}
		if b > 0 {
			if q, m := new(big.Int).DivMod(bigA, bigB, new(big.Int)); FloorDiv(a, b) != q.Int64() || Mod(a, b) != m.Int64() {
				t.Fatalf("FloorDiv and Mod give %d and %d, want %v and %v", FloorDiv(a, b), Mod(a, b), q, m)
			}
		}
	})
}

package number

import (
	"math/big"
	"strings"
	"testing"

	"knapipe/format/input/internal/source"
)

// FuzzDecimal holds the number parser against math/big.
func FuzzDecimal(f *testing.F) {
	for _, seed := range []string{"0", "-1.50", ".5e+1", "9223372036854775807", "9223372036854775808", "1e-18", "0.10000000000000000001"} {
		f.Add(seed, uint8(2))
	}
	f.Fuzz(func(t *testing.T, text string, decimals uint8) {
		value, ok := Parse([]byte(text))
		if _, exponent, _ := strings.Cut(strings.ToLower(text), "e"); !ok || len(exponent) > 3 {
			return
		}
		scale := int(decimals) % (source.MaxDecimals + 1)
		want, ok := new(big.Rat).SetString(text)
		if !ok {
			t.Fatalf("%q is no number", text)
		}
		want.Mul(want, new(big.Rat).SetUint64(PowersOfTen[scale]))
		got, ok := value.Scaled(scale)
		if fits := want.IsInt() && want.Num().BitLen() <= 63; ok != fits || ok && got != want.Num().Int64() {
			t.Fatalf("%q at %d decimals is %d (%v), want %v", text, scale, got, ok, want)
		}
	})
}

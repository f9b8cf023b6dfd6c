package input

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"knapipe/format"
)

func rounded(decimals int, goal format.Goal) Options { return Options{Decimals: &decimals, Goal: goal} }

var scaleSamples = []sample{
	{about: "the largest number", text: "1 9223372036854775807\n1 1\n", want: "f 9223372036854775807: 1/1"},
	{about: "zeros need no scale", text: "1 9223372036854775807\n1 1.000000000000000000000000\n", want: "f 9223372036854775807: 1/1"},
	{about: "17 decimals that fit", text: "1 1\n1 0.30000000000000004\n", want: "f 1: 1/0.30000000000000004"},
	{about: "each column has its scale", text: "1 9e18\n1e-18 1\n", want: "f 9000000000000000000: 0.000000000000000001/1"},
	{about: "at most", text: "2 9.99\n1.25 1.01\n1.24 -1.09\n", options: rounded(1, format.AtMost), want: "f 9.9: 1.3/1.1 1.2/-1 rounded"},
	{about: "at least", text: "2 9.91\n1 1.09\n1 -1.01\n", options: rounded(1, format.AtLeast), want: "f 10: 1/1 1/-1.1 rounded"},
	{about: "exact rounds profits", text: "1 9.5\n1.26 1.5\n", options: rounded(1, format.Exact), want: "f 9.5: 1.3/1.5 rounded"},
	{about: "nothing to round", text: "1 9e18\n1.5 1\n", options: rounded(6, format.AtMost), want: "f 9000000000000000000: 1.5/1"},
	{about: "a distant digit", text: "1 9\n1e-999999999999 1.00000000000000000000000001\n", options: rounded(0, format.AtMost), want: "f 9: 0/2 rounded"},

	{about: "past 63 bits", text: "1 9\n9223372036854775808 1\n", want: `error: line 2, column 1: the profit "9223372036854775808" is too large`},
	{about: "past 64 bits", text: "1 9\n18446744073709551617 1\n", want: `error: line 2, column 1: the profit "18446744073709551617" is too large`},
	{about: "a huge exponent", text: "1 1e99999999999999999999\n1 1\n", want: `error: line 1, column 2: the capacity "1e99999999999999999999" is too large`},
	{about: "fine after large", text: "2 9\n1 100\n1 0.30000000000000004\n",
		want: "f 9: 1/100 1/0.300000000000001 rounded", note: "the weight is rounded to 15 decimals"},
	{about: "large after fine", text: "1 100\n1 0.30000000000000004\n",
		want: "f 100: 1/0.300000000000001 rounded", note: "the weight is rounded to 15 decimals"},
	{about: "19 decimals", text: "1 0\n1e-19 0\n", want: "f 0: 0.0000000000000000001/0"},
	{about: "exact keeps weights", text: "1 9\n1 1.25\n", options: rounded(1, format.Exact),
		want: "error: --decimals 1 would round the weight or its limit, and then --exact"},
	{about: "exact keeps the capacity", text: "1 9.25\n1 1\n", options: rounded(1, format.Exact), want: "error: --decimals 1 would round the weight or its limit"},
}

func TestScaling(t *testing.T) { check(t, scaleSamples) }

func drawDecimal(t *rapid.T, label string) (string, *big.Rat) {
	text := rapid.StringMatching(`-?[0-9]{1,3}(\.[0-9]{0,25})?(e-?[0-3])?`).Draw(t, label)
	value, _ := new(big.Rat).SetString(text)
	return text, value
}

// Each number moves by less than one place, and only in the direction that makes
// the goal harder. So a selection that meets the rounded goal meets the true one.
func TestRoundingIsSafeAndClose(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		decimals, goal := rapid.IntRange(0, 9).Draw(t, "decimals"), pick(t, "goal", format.AtMost, format.AtLeast, format.Exact)
		c, trueCapacity := drawDecimal(t, "capacity")
		p, trueProfit := drawDecimal(t, "profit")
		w, trueWeight := drawDecimal(t, "weight")
		got := readAll(strings.NewReader(fmt.Sprintf("1 %s\n%s %s\n", c, p, w)), rounded(decimals, goal))
		weightPlaces, _ := trueWeight.FloatPrec()
		capacityPlaces, _ := trueCapacity.FloatPrec()
		if refuse := goal == format.Exact && max(weightPlaces, capacityPlaces) > decimals; refuse != (len(got.errs) > 0) {
			t.Fatalf("got %s", got)
		} else if refuse {
			return
		}
		moved := func(value int64, scale int, from *big.Rat) *big.Rat { // in units of the last place
			change := new(big.Rat).Sub(ratio(value, scale), from)
			return change.Quo(change, ratio(1, decimals))
		}
		in := got.instances[0]
		dp, dw := moved(in.Profit[0], in.ProfitDecimals, trueProfit), moved(in.Weight[0], in.WeightDecimals, trueWeight)
		dc := moved(in.Capacity, in.WeightDecimals, trueCapacity)
		if harder := map[format.Goal]int{format.AtMost: 1, format.AtLeast: -1}[goal]; dw.Sign()*harder < 0 || dc.Sign()*harder > 0 {
			t.Fatalf("%s rounds the wrong way", got)
		}
		if in.Rounded != (dp.Sign() != 0 || dw.Sign() != 0 || dc.Sign() != 0) {
			t.Fatalf("%s is marked wrongly", got)
		}
		if one := big.NewRat(1, 1); dp.Abs(dp).Cmp(big.NewRat(1, 2)) > 0 || dw.Abs(dw).Cmp(one) >= 0 || dc.Abs(dc).Cmp(one) >= 0 {
			t.Fatalf("%s rounds too far", got)
		}
	})
}

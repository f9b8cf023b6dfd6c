package summary

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"knapipe/format"
	"knapipe/stages/oracle"
)

// An Integer is a number that can be spelled in full.
type Integer interface{ int | ~int64 | *big.Int }

// Number spells n with its digits in groups of three.
func Number[N Integer](n N) string { return decimal(n, 0) }

func decimal[N Integer](n N, decimals int) string { return Grouped(Fixed(n, decimals)) }

// Grouped puts the whole part of a number in groups of three digits.
func Grouped(digits string) string {
	for i := strings.Index(digits+".", ".") - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Fixed spells n with a point before its last few digits.
func Fixed[N Integer](n N, decimals int) string {
	return string(format.PlacePoint(fmt.Append(nil, n), 0, decimals))
}

// Rough spells x in full below a billion, and from there on like 1.4e9.
func Rough(x float64) string {
	if math.Abs(x) < 1e9 {
		return Number(int64(math.Round(x)))
	}
	return strings.NewReplacer("e+0", "e", "e+", "e").Replace(strconv.FormatFloat(x, 'e', 1, 64))
}

// Delta spells a bound, which may have saturated.
func Delta(n int64) string {
	if n == math.MaxInt64 {
		return ">" + Rough(float64(n))
	}
	return Rough(float64(n))
}

// Counted spells n with a noun, in the plural unless n is 1.
func Counted[N Integer](n N, noun string) string {
	if Number(n) != "1" {
		noun = strings.Replace(noun+"s", "copys", "copies", 1)
	}
	return Number(n) + " " + noun
}

// Range spells the ends of a limit.
func Range(l oracle.Limit) string {
	switch {
	case l.Min == nil && l.Max == nil:
		return "any"
	case l.Min == nil:
		return "at most " + decimal(l.Max, l.Decimals)
	case l.Max == nil:
		return "at least " + decimal(l.Min, l.Decimals)
	case l.Min.Cmp(l.Max) == 0:
		return decimal(l.Min, l.Decimals)
	}
	return decimal(l.Min, l.Decimals) + " to " + decimal(l.Max, l.Decimals)
}

// LimitName spells the name of a limit. The rows in no group have a quota without one.
func LimitName(l oracle.Limit) string {
	if l.Name == "" && l.Kind == oracle.Quota {
		return "(no group)"
	}
	return Printable(l.Name)
}

// Printable shortens text from a record to a line, and escapes whatever a
// terminal would obey and not show.
func Printable(text string) string {
	const longest = 120
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest-1]) + "…"
	}
	if !utf8.ValidString(text) || strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsGraphic(r) }) {
		return strconv.QuoteToGraphic(text)
	}
	return text
}

// Package number reads decimal numbers exactly, as programs and as people write them.
package number

import (
	"math"
	"math/bits"
	"strconv"
	"strings"

	"knapipe/format/input/internal/source"
)

// A Decimal is ±digits·10^exponent. A negative exponent is as near zero as it
// can be, so it counts the decimals that the number needs.
type Decimal struct {
	Digits   uint64
	Exponent int
	Negative bool
	inexact  bool // more digits followed than fit, and not all were zero
}

// maxExponent is beyond what the digits of one line can cancel.
const maxExponent = 4 * source.MaxLine

// Parse reads a number as programs write it: -12, 0.5, .5 or 1.5e3.
func Parse(text []byte) (d Decimal, ok bool) {
	text, d.Negative = cutSign(text)
	fraction, end := false, 0
	for ; end < len(text); end++ {
		if c := text[end]; source.IsDigit(c) {
			d.push(c-'0', fraction)
			ok = true
		} else if c == '.' && !fraction {
			fraction = true
		} else {
			break
		}
	}
	if ok && end < len(text) {
		var exponent int
		exponent, ok = parseExponent(text[end:])
		d.Exponent += exponent
	}
	return d.trimmed(), ok
}

// push appends a digit. Nineteen are kept, which is all that 63 bits have.
func (d *Decimal) push(digit byte, fraction bool) {
	if d.Digits < 1e18 {
		d.Digits = 10*d.Digits + uint64(digit)
	} else {
		d.Exponent++
		d.inexact = d.inexact || digit != 0
	}
	if fraction {
		d.Exponent--
	}
}

func parseExponent(text []byte) (exponent int, ok bool) {
	if text[0] != 'e' && text[0] != 'E' {
		return 0, false
	}
	text, negative := cutSign(text[1:])
	for _, c := range text {
		if !source.IsDigit(c) {
			return 0, false
		}
		exponent = min(10*exponent+int(c-'0'), maxExponent)
	}
	if negative {
		exponent = -exponent
	}
	return exponent, len(text) > 0
}

func cutSign(text []byte) (rest []byte, negative bool) {
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		return text[1:], text[0] == '-'
	}
	return text, false
}

// trimmed drops the zeros that end a fraction.
func (d Decimal) trimmed() Decimal {
	if d.Digits == 0 {
		return Decimal{}
	}
	for d.Exponent < 0 && d.Digits%10 == 0 && !d.inexact {
		d.Digits /= 10
		d.Exponent++
	}
	return d
}

// String writes the number with a decimal point, or an exponent if that is much shorter.
func (d Decimal) String() string {
	text := strconv.FormatUint(d.Digits, 10)
	switch places := d.Decimals(); {
	case d.Exponent > 0 || places > len(PowersOfTen):
		text += "e" + strconv.Itoa(d.Exponent)
	case places > 0:
		text = strings.Repeat("0", max(places+1-len(text), 0)) + text
		text = text[:len(text)-places] + "." + text[len(text)-places:]
	}
	if d.Negative {
		return "-" + text
	}
	return text
}

// Of returns value·10^−decimals.
func Of(value int64, decimals int) Decimal {
	return Decimal{Digits: uint64(max(value, -value)), Exponent: -decimals, Negative: value < 0}.trimmed()
}

// Float returns about the number.
func (d Decimal) Float() float64 {
	value := float64(d.Digits) * math.Pow10(d.Exponent)
	if d.Negative {
		return -value
	}
	return value
}

// Neg returns −d.
func (d Decimal) Neg() Decimal {
	d.Negative = !d.Negative && d.Digits != 0
	return d
}

// Decimals returns how many decimals the digits need.
func (d Decimal) Decimals() int { return max(-d.Exponent, 0) }

// A Rounding is a direction to round in.
type Rounding int

// The directions.
const (
	Never   Rounding = iota
	Down             // towards minus infinity
	Up               // towards plus infinity
	Nearest          // halves away from zero
)

// Opposite exchanges Down and Up.
func (r Rounding) Opposite() Rounding { return [...]Rounding{Never, Up, Down, Nearest}[r] }

// Round returns d with at most so many decimals.
// An inexact number whose kept digits do not reach past those decimals stays
// inexact: it has too many digits to be scaled at all.
func (d Decimal) Round(decimals int, direction Rounding) Decimal {
	excess := d.Decimals() - decimals
	if excess <= 0 {
		return d
	}
	kept, half := uint64(0), false
	if excess < len(PowersOfTen) {
		kept, half = d.Digits/PowersOfTen[excess], d.Digits%PowersOfTen[excess] >= PowersOfTen[excess]/2
	}
	if direction == Nearest && half || direction == Up && !d.Negative || direction == Down && d.Negative {
		kept++
	}
	return Decimal{Digits: kept, Exponent: -decimals, Negative: d.Negative}.trimmed()
}

// Scaled returns d·10^decimals if that is an integer within 63 bits.
func (d Decimal) Scaled(decimals int) (int64, bool) {
	shift := d.Exponent + decimals
	if d.Digits == 0 {
		return 0, true
	}
	if d.inexact || shift < 0 || shift >= len(PowersOfTen) {
		return 0, false
	}
	high, low := bits.Mul64(d.Digits, PowersOfTen[shift])
	if high != 0 || low > math.MaxInt64 {
		return 0, false
	}
	if d.Negative {
		return -int64(low), true
	}
	return int64(low), true
}

// PowersOfTen are all that fit in 64 bits.
var PowersOfTen = [...]uint64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
}

// IsPlain reports whether Parse reads the text.
func IsPlain(text []byte) bool {
	_, ok := Parse(text)
	return ok
}

// Count reads a number that is whole, not negative and within 63 bits.
func Count(text []byte) (int64, bool) {
	value, ok := Parse(text)
	count, fits := value.Scaled(0)
	return count, ok && fits && !value.Negative
}

// Small reads a text of nothing but digits, and so few that they always fit. It is several times as fast as Count.
func Small(text []byte) (value int64, ok bool) {
	for _, c := range text {
		if !source.IsDigit(c) {
			return 0, false
		}
		value = 10*value + int64(c-'0')
	}
	return value, 0 < len(text) && len(text) <= source.MaxDecimals
}

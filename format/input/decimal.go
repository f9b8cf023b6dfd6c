package input

import (
	"math"
	"math/bits"
)

// A decimal is ±digits·10^exponent. A negative exponent is as near zero as it
// can be, so it counts the decimals that the number needs.
type decimal struct {
	digits   uint64
	exponent int
	negative bool
	inexact  bool // more digits followed than fit, and not all were zero
}

// maxExponent is beyond what the digits of one line can cancel.
const maxExponent = 4 * maxLine

// parseDecimal reads a number as programs write it: -12, 0.5, .5 or 1.5e3.
func parseDecimal(text []byte) (d decimal, ok bool) {
	text, d.negative = cutSign(text)
	fraction, end := false, 0
	for ; end < len(text); end++ {
		if c := text[end]; isDigit(c) {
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
		d.exponent += exponent
	}
	return d.trimmed(), ok
}

// push appends a digit. Nineteen are kept, which is all that 63 bits have.
func (d *decimal) push(digit byte, fraction bool) {
	if d.digits < 1e18 {
		d.digits = 10*d.digits + uint64(digit)
	} else {
		d.exponent++
		d.inexact = d.inexact || digit != 0
	}
	if fraction {
		d.exponent--
	}
}

func parseExponent(text []byte) (exponent int, ok bool) {
	if text[0] != 'e' && text[0] != 'E' {
		return 0, false
	}
	text, negative := cutSign(text[1:])
	for _, c := range text {
		if !isDigit(c) {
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
func (d decimal) trimmed() decimal {
	if d.digits == 0 {
		return decimal{}
	}
	for d.exponent < 0 && d.digits%10 == 0 && !d.inexact {
		d.digits /= 10
		d.exponent++
	}
	return d
}

// decimals returns how many decimals the digits need.
func (d decimal) decimals() int { return max(-d.exponent, 0) }

// A rounding is a direction to round in.
type rounding int

const (
	never   rounding = iota
	down             // towards minus infinity
	up               // towards plus infinity
	nearest          // halves away from zero
)

// round returns d with at most so many decimals, and whether that changed it.
// An inexact number whose kept digits do not reach past those decimals stays
// inexact: it has too many digits to be scaled at all.
func (d decimal) round(decimals int, direction rounding) (decimal, bool) {
	excess := d.decimals() - decimals
	if excess <= 0 {
		return d, false
	}
	kept, half := uint64(0), false
	if excess < len(powersOfTen) {
		kept, half = d.digits/powersOfTen[excess], d.digits%powersOfTen[excess] >= powersOfTen[excess]/2
	}
	if direction == nearest && half || direction == up && !d.negative || direction == down && d.negative {
		kept++
	}
	return decimal{digits: kept, exponent: -decimals, negative: d.negative}.trimmed(), true
}

// scaled returns d·10^decimals if that is an integer within 63 bits.
func (d decimal) scaled(decimals int) (int64, bool) {
	shift := d.exponent + decimals
	if d.digits == 0 {
		return 0, true
	}
	if d.inexact || shift < 0 || shift >= len(powersOfTen) {
		return 0, false
	}
	high, low := bits.Mul64(d.digits, powersOfTen[shift])
	if high != 0 || low > math.MaxInt64 {
		return 0, false
	}
	if d.negative {
		return -int64(low), true
	}
	return int64(low), true
}

var powersOfTen = [...]uint64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
}

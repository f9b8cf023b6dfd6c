package output

import (
	"strconv"

	"knapipe/format"
)

// appendDecimal appends value / 10^decimals with no trailing zeros.
func appendDecimal(b []byte, value int64, decimals int) []byte {
	for decimals > 0 && value%10 == 0 {
		value /= 10
		decimals--
	}
	return appendFixed(b, value, decimals)
}

// appendFixed appends value / 10^decimals with all its decimals.
func appendFixed(b []byte, value int64, decimals int) []byte {
	if decimals == 0 {
		return strconv.AppendInt(b, value, 10)
	}
	magnitude := uint64(value)
	if value < 0 {
		b, magnitude = append(b, '-'), -magnitude
	}
	var digits [format.MaxDecimals + 21]byte
	at := len(digits)
	for place := 0; place <= decimals || magnitude > 0; place++ {
		if place == decimals {
			at--
			digits[at] = '.'
		}
		at--
		digits[at] = '0' + byte(magnitude%10)
		magnitude /= 10
	}
	return append(b, digits[at:]...)
}

func decimalString(value int64, decimals int) string {
	return string(appendDecimal(nil, value, decimals))
}

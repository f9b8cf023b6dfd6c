package format

import (
	"slices"
	"strconv"
)

// Decimal spells value / 10^decimals, with no trailing zeros.
func Decimal(value int64, decimals int) string {
	return string(AppendDecimal(nil, value, decimals))
}

// AppendDecimal appends value / 10^decimals, with no trailing zeros.
func AppendDecimal(b []byte, value int64, decimals int) []byte {
	for decimals > 0 && value%10 == 0 {
		value /= 10
		decimals--
	}
	return AppendFixed(b, value, decimals)
}

// AppendFixed appends value / 10^decimals, with all its decimals.
func AppendFixed(b []byte, value int64, decimals int) []byte {
	start := len(b)
	b = strconv.AppendInt(b, value, 10)
	if decimals == 0 {
		return b
	} else if value < 0 {
		start++
	}
	for len(b)-start <= decimals {
		b = slices.Insert(b, start, '0')
	}
	return slices.Insert(b, len(b)-decimals, '.')
}

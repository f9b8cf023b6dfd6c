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
	return PlacePoint(strconv.AppendInt(b, value, 10), len(b), decimals)
}

// PlacePoint divides the integer that b spells from some place on by 10^decimals. It may have any length.
func PlacePoint(b []byte, start, decimals int) []byte {
	if decimals <= 0 {
		return b
	} else if b[start] == '-' {
		start++
	}
	for len(b)-start <= decimals {
		b = slices.Insert(b, start, '0')
	}
	return slices.Insert(b, len(b)-decimals, '.')
}

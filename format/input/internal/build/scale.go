package build

// Decimals are exact: a column and its limits are scaled to integers by one power of ten.
// They are rounded only at the user's word, or where they would not fit and rounding
// takes off no more than the noise of floats.

import (
	"math"
	"slices"

	"knapipe/format"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

const (
	// ampleRoom is the total that every stage takes, under any condition.
	ampleRoom = format.GroupedLimit
	// noise is the share of a column's typical number that rounding may take off any one. A float has
	// 16 digits, and a sum over a million items leaves about nine of them within 59 bits.
	noise = 1e-9
	// A number with fewer digits than a float of 32 bits prints was meant as it stands.
	typedDigits = 1e6
)

// A scaling asks for a column as integers.
type scaling struct {
	column *Column
	ends   []number.Decimal // its limits, which share its scale
	// direction is the one in which the column rounds. The ends round the other way, so that a
	// selection that keeps the rounded limit keeps the true one: counts are not negative.
	direction number.Rounding
	turned    bool    // the column counts with the other sign
	total     float64 // bounds the magnitude of a selection's sum
	room      float64 // that total may reach this much once it is scaled
}

// A scaled column stands for its integers over 10^decimals.
type scaled struct {
	values, ends []int64
	decimals     int
}

// scale returns the column as integers. Its error says why no scale will do.
func (b *Builder) scale(s scaling) (scaled, error) {
	needed := s.column.Decimals
	for _, value := range slices.Concat(s.column.wide[:min(len(s.column.wide), b.Rows)], s.ends) {
		needed = max(needed, value.Decimals())
	}
	if forced := b.Settings.Decimals; forced != nil && *forced < needed {
		if s.direction == number.Never {
			return scaled{}, b.Src.Invalid(s.column.at, "{Decimals} %d would round %s or its limit, and then {Exact} or an equality could not be exact",
				*forced, s.column.describe())
		}
		result, ok := b.round(s, *forced)
		if !ok {
			return result, b.errTooLarge(s.column, *forced)
		}
		b.rounded = true
		return result, nil
	}
	exact, fits := b.round(s, min(needed, format.MaxDecimals))
	if fits = fits && needed <= format.MaxDecimals; fits && (needed == 0 || s.total*math.Pow10(needed) <= s.room) {
		return exact, nil
	}
	largest := s.total
	for _, end := range s.ends {
		largest = max(largest, math.Abs(end.Float()))
	}
	decimals := int(min(math.Floor(math.Log10(ampleRoom/largest)), float64(needed), format.MaxDecimals))
	if s.direction != number.Never && decimals >= 0 && b.isNoise(s, decimals) {
		if result, ok := b.round(s, decimals); ok {
			b.rounded = true
			b.Note(source.Place{}, "%s is rounded to %s, as the sums would not fit with more", s.column.describe(), source.Plural(decimals, "decimal"))
			return result, nil
		}
	}
	if fits {
		return exact, nil // the total is only a bound, and the first stage is the judge
	}
	return exact, b.errTooLarge(s.column, needed)
}

func (b *Builder) errTooLarge(c *Column, decimals int) error {
	return b.Src.TooLarge(c.at, "%s is too large: scaled to %s, a number or the limit passes 63 bits; round to fewer with {Decimals} K",
		c.describe(), source.Plural(decimals, "decimal"))
}

// round returns the column with so many decimals, and whether each number then fits.
func (b *Builder) round(s scaling, decimals int) (result scaled, fits bool) {
	c := s.column
	result, fits = scaled{decimals: decimals}, true
	at := func(value number.Decimal, direction number.Rounding) int64 {
		value, _ = value.Round(decimals, direction)
		whole, ok := value.Scaled(decimals)
		fits = fits && ok
		return whole
	}
	for _, end := range s.ends {
		result.ends = append(result.ends, at(end, s.direction.Opposite()))
	}
	if c.wide == nil && c.Decimals == decimals && !s.turned {
		result.values = c.Values[:b.Rows:b.Rows]
		return result, fits
	}
	result.values = make([]int64, b.Rows)
	for row := range result.values {
		value := c.At(row)
		if s.turned {
			value = value.Neg()
		}
		result.values[row] = at(value, s.direction)
	}
	return result, fits
}

// isNoise reports whether rounding to so many decimals loses only the noise of floats. It must
// be slight beside the median, and leave alone every number that looks typed, unless that is all but zero.
func (b *Builder) isNoise(s scaling, decimals int) bool {
	var magnitudes []float64
	values := slices.Clone(s.ends)
	for row := range b.Rows {
		values = append(values, s.column.At(row))
	}
	for _, value := range values {
		magnitude := math.Abs(value.Float())
		if value.Decimals() > decimals && value.Digits < typedDigits && magnitude >= noise {
			return false
		} else if magnitude > 0 {
			magnitudes = append(magnitudes, magnitude)
		}
	}
	if slices.Sort(magnitudes); len(magnitudes) == 0 {
		return true
	}
	// Zeros that came out as 5e-17 may be most of a column, and are no measure of it.
	first, _ := slices.BinarySearch(magnitudes, min(noise, magnitudes[len(magnitudes)-1]*1e-14))
	return math.Pow10(-decimals) <= noise*magnitudes[(first+len(magnitudes)-1)/2]
}

// total bounds the magnitude of a column's sum over any selection. It is 0 for a column of whole
// numbers, which is never rounded. An item has at most the copies that the capacity holds, if it is positive.
func (b *Builder) total(c *Column, in *format.Instance, weight *Column, capacity float64) (sum float64) {
	for row := 0; row < b.Rows && (c.Decimals > 0 || c.wide != nil); row++ {
		copies := 1.0
		if in.Count != nil {
			copies = float64(in.Count[row])
			if w := weight.Float(row); w > 0 && (copies < 0 || copies*w > capacity) {
				copies = math.Ceil(capacity / w)
			}
		}
		sum += math.Abs(c.Float(row)) * max(copies, 1)
	}
	return sum
}

// describe words a column for a message.
func (c *Column) describe() string {
	if c.Header == c.Role.String() {
		return "the " + c.Header
	}
	return "the column " + source.Quote(c.Header)
}

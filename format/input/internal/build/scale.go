package build

// Decimals are exact: a column and its limits are scaled to integers by one power of ten.
// They are rounded only at the user's word, or where they would not fit and rounding
// takes off no more than the noise of floats.

import (
	"math"
	"slices"

	"knapipe/format"
	"knapipe/format/input/internal/heading"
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

// A scaled column has only integers, and its limits in the same scale.
type scaled struct {
	numbers
	ends []int64
	fits bool // in 63 bits, each of them
}

// scale returns a column and some limits on it as integers. Its error says why no scale will do.
//
// If the column rounds in the direction, the limits round the other way. A selection that keeps
// a rounded limit then keeps the true one, since counts are not negative.
func (b *Builder) scale(c *Column, direction number.Rounding, ends ...number.Decimal) (scaled, error) {
	needed, largest := c.decimals, 0.0
	for _, value := range c.wide[:min(len(c.wide), b.Rows)] {
		needed = max(needed, value.Decimals())
	}
	for _, end := range ends {
		needed, largest = max(needed, end.Decimals()), max(largest, math.Abs(end.Float()))
	}
	decimals, forced := min(needed, format.MaxDecimals), b.Settings.Decimals
	if forced != nil && *forced < needed {
		decimals = *forced
	}
	s := b.round(c, direction, ends, decimals)
	switch isForced := forced != nil && *forced < needed; {
	case isForced && direction == number.Never:
		return s, b.Src.Invalid(c.at, "{Decimals} %d would round %s or its limit, and then {Exact} or an equality could not be exact", decimals, c)
	case isForced:
		b.in.Rounded, needed = true, decimals
	case needed > 0 && direction != number.Never:
		total := b.total(c, b.capacity)
		if s.fits && decimals == needed && total*math.Pow10(needed) <= b.roomForSums() {
			break
		}
		fewer := int(min(math.Floor(math.Log10(ampleRoom/max(total, largest))), float64(decimals)))
		if fewer < 0 || !b.isNoise(c, ends, fewer) {
			break // if the numbers fit, the first stage is the judge of their sums, of which the total is only a bound
		}
		if rounded := b.round(c, direction, ends, fewer); rounded.fits {
			b.Note(source.Place{}, "%s is rounded to %s, as the sums would not fit with more", c, source.Plural(fewer, "decimal"))
			b.in.Rounded, s, needed = true, rounded, fewer
		}
	}
	if !s.fits || s.decimals < needed {
		return s, b.Src.TooLarge(c.at, "%s is too large: scaled to %s, a number or the limit passes 63 bits; round to fewer with {Decimals} K",
			c, source.Plural(needed, "decimal"))
	}
	return s, nil
}

// roomForSums returns how large a total may be once it is scaled. Without conditions the stages take any sum of 63 bits.
func (b *Builder) roomForSums() float64 {
	hasCondition := func(c *Column) bool {
		return c.Role == heading.Requires || c.Role == heading.Excludes || c.ends[heading.Lower] != nil || c.ends[heading.Upper] != nil
	}
	if b.in.Goal == format.Exact || b.in.HasConditions() || len(b.in.Limits) > 0 || slices.ContainsFunc(b.columns, hasCondition) {
		return ampleRoom
	}
	return 0.99 * math.MaxInt64
}

// round returns a column and its limits with so many decimals.
func (b *Builder) round(c *Column, direction number.Rounding, ends []number.Decimal, decimals int) scaled {
	s := scaled{numbers: numbers{decimals: decimals}, fits: true}
	whole := func(value number.Decimal, direction number.Rounding) int64 {
		scaled, fits := value.Round(decimals, direction).Scaled(decimals)
		s.fits = s.fits && fits
		return scaled
	}
	for _, end := range ends {
		s.ends = append(s.ends, whole(end, direction.Opposite()))
	}
	if c.wide == nil && c.decimals == decimals {
		s.values = c.values[:b.Rows:b.Rows]
		return s
	}
	s.values = make([]int64, b.Rows)
	for row := range s.values {
		s.values[row] = whole(c.At(row), direction)
	}
	return s
}

// isNoise reports whether rounding to so many decimals loses only the noise of floats. It must
// be slight beside the median, and leave alone every number that looks typed, unless that is all but zero.
func (b *Builder) isNoise(c *Column, ends []number.Decimal, decimals int) bool {
	var magnitudes []float64
	values := slices.Clone(ends)
	for row := range b.Rows {
		values = append(values, c.At(row))
	}
	for _, value := range values {
		magnitude := math.Abs(value.Float())
		if value.Decimals() > decimals && value.Digits < typedDigits && magnitude >= noise {
			return false
		} else if magnitude > 0 {
			magnitudes = append(magnitudes, magnitude)
		}
	}
	slices.Sort(magnitudes)
	if len(magnitudes) == 0 {
		return true
	}
	// Zeros that came out as 5e-17 may be most of a column, and are no measure of it.
	first, _ := slices.BinarySearch(magnitudes, min(noise, magnitudes[len(magnitudes)-1]*1e-14))
	return math.Pow10(-decimals) <= noise*magnitudes[(first+len(magnitudes)-1)/2]
}

// total bounds the magnitude of a column's sum over any selection. An item of
// positive weight has at most the copies that the capacity holds.
func (b *Builder) total(c *Column, capacity float64) (sum float64) {
	for row := range b.Rows {
		copies := 1.0
		if b.in.Count != nil {
			copies = float64(b.in.Count[row])
			if w := b.Main[heading.Weight].Float(row); w > 0 && (copies < 0 || copies*w > capacity) {
				copies = math.Ceil(capacity / w)
			}
		}
		sum += math.Abs(c.Float(row)) * max(copies, 1)
	}
	return sum
}

package build

import (
	"bytes"
	"math"

	"knapipe/format"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// A column holds decimals as integers: each times 10^decimals, with the fewest
// decimals that suit all of them.
type column struct {
	Values   []int64
	Decimals int
}

// refine gives the first rows more decimals, and reports whether they fit.
// A column can be refined only source.MaxDecimals times, so the cost stays linear.
func (c *column) refine(decimals, rows int) bool {
	factor := int64(number.PowersOfTen[decimals-c.Decimals])
	most := math.MaxInt64 / factor
	for i, value := range c.Values[:rows] {
		if value > most || value < -most {
			return false
		}
		c.Values[i] = value * factor
	}
	c.Decimals = decimals
	return true
}

// put stores a number of an item.
func (b *Builder) put(f Field) {
	if c := b.claims[f.role]; b.Err != nil || c != nil && c.misfit != nil && f.role == heading.Count {
		return
	}
	if f.role == heading.Required {
		b.putRequired(f)
		return
	}
	slot := &b.Numbers[f.role].Values[f.row]
	*slot = 0 // while the field waits
	if f.role == heading.Count && isUnlimited(f.Text) {
		*slot = format.Unlimited
		return
	}
	if f.role == heading.Count && (f.Typed && len(f.Text) == 0 || bytes.EqualFold(f.Text, []byte("null"))) {
		b.NoteOnce(f.At, "a count of null is read as one copy; write inf for no limit")
		*slot = 1
		return
	}
	switch value, ok := b.parse(f); {
	case !ok:
	case f.role == heading.Count:
		*slot = b.copies(f, value)
	default:
		if value.Negative && f.role == heading.Weight && b.Tabular {
			b.NoteOnce(f.At, "this weight is negative, so the item makes room for others")
		}
		*slot = b.scale(f, value, &b.Numbers[f.role])
	}
}

func isUnlimited(text []byte) bool {
	text = source.TrimBlanks(text)
	if len(text) == 0 || source.IsDigit(text[0]) {
		return false
	}
	for _, word := range [...]string{"inf", "infinity", "infinite", "unlimited", "unbounded", "∞"} {
		if bytes.EqualFold(text, []byte(word)) {
			return true
		}
	}
	return false
}

func (b *Builder) copies(f Field, value number.Decimal) int64 {
	copies, ok := value.Scaled(0)
	advice := ""
	if f.role == heading.Count {
		advice = "; write inf for no limit"
	}
	if value.Negative || value.Decimals() > 0 {
		b.misfit(f.role, b.Src.Invalid(f.At, "%s is not a whole number of copies%s", f, advice))
	} else if !ok {
		b.misfit(f.role, b.Src.TooLarge(f.At, "%s is too large: it passes 63 bits%s", f, advice))
	}
	return copies
}

// scale returns the value in the column's scale, which it refines if need be.
func (b *Builder) scale(f Field, value number.Decimal, c *column) int64 {
	value = b.round(f, value)
	decimals := max(c.Decimals, value.Decimals())
	if decimals == c.Decimals || decimals <= source.MaxDecimals && c.refine(decimals, b.Rows) {
		if scaled, ok := value.Scaled(decimals); ok {
			return scaled
		}
	}
	switch {
	case decimals == 0:
		b.Fail(b.Src.TooLarge(f.At, "%s is too large: it passes 63 bits", f))
	case value.Decimals() < decimals:
		b.Fail(b.Src.TooLarge(f.At, "%s is too large: scaled to the %s of its column it passes 63 bits; "+
			"round to fewer with {Decimals} K", f, source.Plural(decimals, "decimal")))
	default:
		b.Fail(b.Src.TooLarge(f.At, "%s has too many decimals: scaled to whole numbers, its column passes 63 bits; "+
			"round to fewer with {Decimals} K", f))
	}
	return 0
}

// round applies Options.Decimals.
func (b *Builder) round(f Field, value number.Decimal) number.Decimal {
	if b.Settings.Decimals == nil {
		return value
	}
	direction := safeRounding(f.role, b.Settings.Goal)
	value, changed := value.Round(*b.Settings.Decimals, direction)
	if changed && direction == number.Never {
		b.Fail(b.Src.Invalid(f.At, "{Decimals} %d would round %s, and then {Exact} could not be exact", *b.Settings.Decimals, f))
	}
	b.Rounded = b.Rounded || changed
	return value
}

// safeRounding only ever makes the goal harder. Counts are not negative, so if
// the rounded weights stay within (or reach) the rounded capacity, the true
// ones stay within (or reach) the true capacity. No direction keeps an equality.
func safeRounding(r heading.Role, goal format.Goal) number.Rounding {
	switch {
	case r == heading.Profit:
		return number.Nearest
	case goal == format.Exact:
		return number.Never
	case (r == heading.Weight) == (goal == format.AtMost):
		return number.Up
	default:
		return number.Down
	}
}

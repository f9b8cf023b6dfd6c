package input

import (
	"bytes"
	"math"

	"knapipe/format"
)

// A column holds decimals as integers: each times 10^decimals, with the fewest
// decimals that suit all of them.
type column struct {
	values   []int64
	decimals int
}

// refine gives the first rows more decimals, and reports whether they fit.
// A column can be refined only maxDecimals times, so the cost stays linear.
func (c *column) refine(decimals, rows int) bool {
	factor := int64(powersOfTen[decimals-c.decimals])
	most := math.MaxInt64 / factor
	for i, value := range c.values[:rows] {
		if value > most || value < -most {
			return false
		}
		c.values[i] = value * factor
	}
	c.decimals = decimals
	return true
}

// put stores a number of an item.
func (b *builder) put(f field) {
	if b.err != nil {
		return
	}
	if f.role == required {
		b.putRequired(f)
		return
	}
	slot := &b.numbers[f.role].values[f.row]
	*slot = 0 // while the field waits
	if f.role == count && isUnlimited(f.text) {
		*slot = format.Unlimited
	} else if value, ok := b.parse(f); ok && f.role == count {
		*slot = b.copies(f, value)
	} else if ok {
		*slot = b.scale(f, value, &b.numbers[f.role])
	}
}

func isUnlimited(text []byte) bool {
	if text = trimBlanks(text); len(text) == 0 || isDigit(text[0]) {
		return false
	}
	for _, word := range [...]string{"inf", "infinity", "infinite", "unlimited", "unbounded", "∞"} {
		if bytes.EqualFold(text, []byte(word)) {
			return true
		}
	}
	return false
}

func (b *builder) copies(f field, value decimal) int64 {
	copies, ok := value.scaled(0)
	advice := ""
	if f.role == count {
		advice = "; write inf for no limit"
	}
	if value.negative || value.decimals() > 0 {
		b.fail(b.src.invalid(f.at, "%s is not a whole number of copies%s", f, advice))
	} else if !ok {
		b.fail(b.src.tooLarge(f.at, "%s is too large: it passes 63 bits%s", f, advice))
	}
	return copies
}

// setCapacity keeps the file's capacity for the end, when the decimal mark and
// the scale of the weights are known.
func (b *builder) setCapacity(text []byte, at place) {
	b.capacity = &field{text: bytes.Clone(text), at: at, role: capacity}
}

func (b *builder) scaledCapacity() int64 {
	s := b.settings
	switch {
	case b.err != nil:
	case s.groupedCapacity && b.mark == ',':
		b.fail(b.src.invalid(place{}, "beside decimal commas, --capacity %s may have thousands or decimals: "+
			"write it in another way, or give --decimal-mark comma", s.Capacity))
	case s.Capacity != "":
		return b.scale(field{text: []byte(s.Capacity), role: capacity}, s.capacity, &b.numbers[weight])
	case b.capacity == nil:
		b.fail(b.src.invalid(place{}, "no capacity: give it with --capacity"))
	default:
		if value, ok := b.parseLast(*b.capacity); ok {
			return b.scale(*b.capacity, value, &b.numbers[weight])
		}
	}
	return 0
}

// scale returns the value in the column's scale, which it refines if need be.
func (b *builder) scale(f field, value decimal, c *column) int64 {
	value = b.round(f, value)
	decimals := max(c.decimals, value.decimals())
	if decimals == c.decimals || decimals <= maxDecimals && c.refine(decimals, b.rows) {
		if scaled, ok := value.scaled(decimals); ok {
			return scaled
		}
	}
	switch {
	case decimals == 0:
		b.fail(b.src.tooLarge(f.at, "%s is too large: it passes 63 bits", f))
	case value.decimals() < decimals:
		b.fail(b.src.tooLarge(f.at, "%s is too large: scaled to the %s of its column it passes 63 bits; "+
			"round to fewer with --decimals K", f, plural(decimals, "decimal")))
	default:
		b.fail(b.src.tooLarge(f.at, "%s has too many decimals: scaled to whole numbers, its column passes 63 bits; "+
			"round to fewer with --decimals K", f))
	}
	return 0
}

// round applies Options.Decimals.
func (b *builder) round(f field, value decimal) decimal {
	if b.settings.Decimals == nil {
		return value
	}
	direction := safeRounding(f.role, b.settings.Goal)
	value, changed := value.round(*b.settings.Decimals, direction)
	if changed && direction == never {
		b.fail(b.src.invalid(f.at, "--decimals %d would round %s, and then --exact could not be exact", *b.settings.Decimals, f))
	}
	b.rounded = b.rounded || changed
	return value
}

// safeRounding only ever makes the goal harder. Counts are not negative, so if
// the rounded weights stay within (or reach) the rounded capacity, the true
// ones stay within (or reach) the true capacity. No direction keeps an equality.
func safeRounding(r role, goal format.Goal) rounding {
	switch {
	case r == profit:
		return nearest
	case goal == format.Exact:
		return never
	case (r == weight) == (goal == format.AtMost):
		return up
	default:
		return down
	}
}

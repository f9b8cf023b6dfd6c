package build

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"knapipe/format"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// setNumbers gives the instance its capacity, its weights, its limits on other columns and its profits.
func (b *Builder) setNumbers(in *format.Instance) {
	s, weight := b.Settings, b.Main[heading.Weight]
	capacity, bounds := b.readStatements(in)
	bounds = append(b.flagBounds(), bounds...)
	if capacity == nil && b.Err == nil {
		capacity, bounds = b.capacityAmong(bounds, in)
	}
	if b.Err != nil {
		return
	}
	b.checkThousands(*capacity)
	b.checkOutflows(in, append(bounds, bound{weight, heading.Upper, *capacity}))
	// Without conditions the stages take any sum of 63 bits.
	room := float64(ampleRoom)
	if in.Goal != format.Exact && !in.HasConditions() && len(bounds) == 0 && !b.hasRules() {
		room = 0.99 * math.MaxInt64
	}
	scalingOf := func(c *Column, direction number.Rounding, ends ...number.Decimal) scaling {
		return scaling{c, ends, direction, c.Role < heading.Roles && s.Columns.Turned[c.Role], b.total(c, in, weight, capacity.Float()), room}
	}
	weights, err := b.scale(scalingOf(weight, safeRounding(in.Goal), *capacity))
	if b.Fail(err); err != nil {
		return
	}
	in.Weight, in.Capacity, in.WeightDecimals = weights.values, weights.ends[0], weights.decimals
	for _, c := range b.columns {
		b.limitColumn(in, c, bounds, scalingOf)
	}
	b.setProfits(in, scalingOf)
}

// safeRounding returns the direction for the weights that only makes the goal harder. None keeps an equality.
func safeRounding(goal format.Goal) number.Rounding {
	switch goal {
	case format.Exact:
		return number.Never
	case format.AtLeast:
		return number.Down
	}
	return number.Up
}

func (b *Builder) setProfits(in *format.Instance, scalingOf scaler) {
	in.Negated = b.Settings.Minimize && in.Goal != format.AtLeast
	in.Profit, in.ProfitDecimals = in.Weight, in.WeightDecimals // subset sum
	if c := b.Main[heading.Profit]; c != nil {
		profits, err := b.scale(scalingOf(c, number.Nearest))
		b.Fail(err)
		in.Profit, in.ProfitDecimals = profits.values, profits.decimals
		// A loop that asks for a profit to beat may well pass nothing but noise.
		if forced := b.Settings.Decimals; forced != nil && !b.Settings.HasThreshold &&
			!slices.ContainsFunc(in.Profit, func(profit int64) bool { return profit != 0 }) && c.magnitude(b.Rows) > 0 {
			b.Refuse(c.at, "{Decimals} %d rounds every profit to 0: leave it out, and they are rounded only as far as they must be", *forced)
		}
	}
	if in.Negated {
		in.Profit = slices.Clone(in.Profit)
		for row := range in.Profit {
			in.Profit[row] = -in.Profit[row]
		}
	}
}

// A scaler returns the scaling of a column of the instance.
type scaler func(c *Column, direction number.Rounding, ends ...number.Decimal) scaling

// magnitude returns the greatest of a column's first numbers, whatever its sign.
func (c *Column) magnitude(rows int) (most float64) {
	for row := range rows {
		most = max(most, math.Abs(c.Float(row)))
	}
	return most
}

// capacityAmong takes a limit on the weight for the capacity, and returns the other bounds.
func (b *Builder) capacityAmong(bounds []bound, in *format.Instance) (*number.Decimal, []bound) {
	weight := b.Main[heading.Weight]
	on := func(side heading.Side) int {
		return slices.IndexFunc(bounds, func(e bound) bool { return e.column == weight && e.side == side })
	}
	i := on(b.Settings.GoalSide())
	if i < 0 && in.Goal == format.AtMost && b.Settings.Minimize && on(heading.Lower) >= 0 { // the least cost above a floor is a cover
		i, in.Goal = on(heading.Lower), format.AtLeast
	}
	if i >= 0 {
		return new(bounds[i].value), slices.Delete(bounds, i, i+1)
	}
	if in.Goal != format.AtMost || on(heading.Lower) < 0 || slices.Contains(in.Count, format.Unlimited) {
		b.Refuse(b.Start, "no capacity: give it with {Capacity}")
		return nil, nil
	}
	// The weight has only a floor, so the capacity is one that holds everything.
	var all float64
	for row := range b.Rows {
		copies := int64(1)
		if in.Count != nil {
			copies = in.Count[row]
		}
		all += math.Abs(weight.Float(row)) * float64(copies)
	}
	capacity, _ := number.Parse(strconv.AppendFloat(nil, math.Ceil(all*(1+noise)), 'f', 0, 64))
	b.Note(source.Place{}, "%s has only a floor, so the capacity is %s, which holds every item", weight.describe(), capacity)
	return &capacity, bounds
}

// limitColumn adds the limit that the bounds put on a column. If the column must be rounded,
// each of two ends needs its own direction, and so becomes a limit of its own.
func (b *Builder) limitColumn(in *format.Instance, c *Column, bounds []bound, scalingOf scaler) {
	var ends [heading.Unclear]*number.Decimal
	for _, e := range bounds {
		if e.column == c && ends[e.side] != nil && *ends[e.side] != e.value {
			b.Refuse(c.at, "%s has two limits that disagree, %s and %s: give the one that holds with {Limit}", c.describe(), ends[e.side], e.value)
		} else if e.column == c {
			ends[e.side] = &e.value
		}
	}
	least, most := ends[heading.Lower], ends[heading.Upper]
	add := func(s scaled, least, most *int64) {
		in.Limits = append(in.Limits, format.Limit{Name: strings.TrimSpace(c.Header), Use: s.values, Min: least, Max: most, Decimals: s.decimals})
	}
	if least != nil && most != nil {
		if s, err := b.scale(scalingOf(c, number.Never, *least, *most)); err == nil {
			add(s, &s.ends[0], &s.ends[1])
			return
		} else if *least == *most {
			b.Fail(err)
		}
	}
	if least != nil {
		s, err := b.scale(scalingOf(c, number.Down, *least))
		if b.Fail(err); err == nil {
			add(s, &s.ends[0], nil)
		}
	}
	if most != nil {
		s, err := b.scale(scalingOf(c, number.Up, *most))
		if b.Fail(err); err == nil {
			add(s, nil, &s.ends[0])
		}
	}
}

// checkOutflows refuses costs that are all written as negative, as in a statement of cash flows.
// No selection would then reach the capacity, or each further item would lower the cost.
func (b *Builder) checkOutflows(in *format.Instance, bounds []bound) {
	const manyRows = 8 // so many negative weights are no chance, whatever their header
	for _, c := range b.columns {
		isSpent := slices.ContainsFunc(bounds, func(e bound) bool { return e.column == c && e.value.Float() > 0 }) ||
			c.Role == heading.Profit && (in.Goal == format.AtLeast || b.Settings.Minimize)
		if !isSpent || c.at == (source.Place{}) || c.Role < heading.Roles && b.Settings.Columns.Turned[c.Role] || b.Settings.IsAsIs("signs") {
			continue
		}
		negative := 0
		for row := 0; row < b.Rows && negative >= 0; row++ {
			if value := c.Float(row); value > 0 {
				negative = -1
			} else if value < 0 {
				negative++
			}
		}
		if negative > 0 && heading.IsMoney([]byte(c.Header)) || negative >= manyRows && c.Role == heading.Weight && b.Tabular {
			b.Refuse(c.at, "every number under %s is negative: if they are outflows, turn their sign, as {Columns} weight=-HEADER does, or else give {AsIs} signs",
				source.Quote(c.Header))
		}
	}
}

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

// setCapacity gives the instance its capacity, its weights and its limits on other columns.
func (b *Builder) setCapacity() {
	in, weight := b.in, b.Main[heading.Weight]
	for r, isTurned := range b.Settings.Columns.Turned {
		if isTurned && b.Main[r] != nil {
			b.Main[r].negate()
		}
	}
	capacity := b.readStatements()
	if capacity == nil && b.Err == nil {
		capacity = b.capacityAmongEnds()
	}
	if b.Err != nil {
		return
	}
	b.capacity = capacity.Float()
	for _, e := range b.leaning { // a weight such as 1.200 is in doubt if the capacity would hold it as a thousand too
		if e.column == weight && e.row != asLimit && 1000*math.Abs(weight.Float(e.row)) <= b.capacity {
			b.refuseThousands(e)
		}
	}
	for _, c := range b.columns {
		b.checkOutflows(c)
	}
	// The weights round in the direction that only makes the goal harder. None keeps an equality.
	direction := number.Up
	switch in.Goal {
	case format.Exact:
		direction = number.Never
	case format.AtLeast:
		direction = number.Down
	}
	weights, err := b.scale(weight, direction, *capacity)
	b.Fail(err)
	in.Weight, in.Capacity, in.WeightDecimals = weights.values, weights.ends[0], weights.decimals
	for _, c := range b.columns {
		b.limitColumn(c)
	}
	if name := strings.TrimSpace(weight.Header); len(in.Limits) > 0 && !strings.EqualFold(strings.TrimSuffix(name, "s"), "weight") {
		in.WeightName = name
	}
}

// capacityAmongEnds takes a limit on the weight for the capacity.
func (b *Builder) capacityAmongEnds() (capacity *number.Decimal) {
	in, weight, side := b.in, b.Main[heading.Weight], b.Settings.GoalSide()
	hasOnlyFloor := in.Goal == format.AtMost && weight.ends[heading.Upper] == nil && weight.ends[heading.Lower] != nil
	if hasOnlyFloor && b.Settings.Minimize { // the least cost above a floor is a cover
		side, in.Goal = heading.Lower, format.AtLeast
	}
	if capacity, weight.ends[side] = weight.ends[side], nil; capacity != nil {
		return capacity
	}
	if !hasOnlyFloor || slices.Contains(in.Count, format.Unlimited) {
		b.Refuse(b.Start, "no capacity: give it with {Capacity}")
		return nil
	}
	all, _ := number.Parse(strconv.AppendFloat(nil, math.Ceil(b.total(weight, math.Inf(1))*(1+noise)), 'f', 0, 64))
	b.Note(source.Place{}, "%s has only a floor, so the capacity is %s, which holds every item", weight, all)
	return &all
}

// limitColumn adds the limit that a column's ends put on it. If the column must be rounded,
// each of two ends needs its own direction, and so becomes a limit of its own.
func (b *Builder) limitColumn(c *Column) {
	least, most := c.ends[heading.Lower], c.ends[heading.Upper]
	add := func(s scaled, err error) *format.Limit {
		b.Fail(err)
		b.in.Limits = append(b.in.Limits, format.Limit{Name: strings.TrimSpace(c.Header), Use: s.values,
			Min: &s.ends[0], Max: &s.ends[len(s.ends)-1], Decimals: s.decimals})
		return &b.in.Limits[len(b.in.Limits)-1]
	}
	if least != nil && most != nil {
		if s, err := b.scale(c, number.Never, *least, *most); err == nil || *least == *most {
			add(s, err)
			return
		}
	}
	if least != nil {
		add(b.scale(c, number.Down, *least)).Max = nil
	}
	if most != nil {
		add(b.scale(c, number.Up, *most)).Min = nil
	}
}

// checkOutflows refuses costs that are all written as negative, as in a statement of cash flows.
// No selection would then reach the capacity, or each further item would lower the cost.
func (b *Builder) checkOutflows(c *Column) {
	const manyRows = 8 // so many negative weights are no chance, whatever their header
	isSpent := c.Role == heading.Weight && b.capacity > 0 || c.Role == heading.Profit && b.Settings.Minimises() ||
		slices.ContainsFunc(c.ends[:], func(end *number.Decimal) bool { return end != nil && end.Float() > 0 })
	isSettled := c.Role < heading.Roles && b.Settings.Columns.Turned[c.Role] || b.Settings.IsAsIs("signs")
	if !isSpent || isSettled || c.at.Line == 0 || b.Rows == 0 || c.Float(0) > 0 {
		return
	}
	if least, most := c.Span(b.Rows); least < 0 && most == 0 && (heading.IsMoney(c.Header) || b.Rows >= manyRows && c.Role == heading.Weight && b.Tabular) {
		b.Refuse(c.at, "every number under %q is negative: if they are outflows, turn their sign, "+
			"as {Columns} weight=-HEADER does, or else give {AsIs} signs", c.Header)
	}
}

func (b *Builder) setProfits() {
	in := b.in
	in.Profit, in.ProfitDecimals = in.Weight, in.WeightDecimals // subset sum
	if c := b.Main[heading.Profit]; c != nil {
		profits, err := b.scale(c, number.Nearest)
		b.Fail(err)
		in.Profit, in.ProfitDecimals = profits.values, profits.decimals
		// A loop that asks for a profit to beat may well pass nothing but noise.
		if forced := b.Settings.Decimals; forced != nil && !b.Settings.HasThreshold && profits.isZero(b.Rows) && !c.isZero(b.Rows) {
			b.Refuse(c.at, "{Decimals} %d rounds every profit to 0: leave it out, and they are rounded only as far as they must be", *forced)
		}
	}
	if in.Negated = b.Settings.Minimize && in.Goal != format.AtLeast; in.Negated {
		in.Profit = slices.Clone(in.Profit)
		(&numbers{values: in.Profit}).negate()
	}
}

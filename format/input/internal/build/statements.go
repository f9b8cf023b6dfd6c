package build

// A file states limits in many places: above or beside a table, in a row of their own, under a key.
// Each is a label and a number. They are gathered as they come, and told apart at the end,
// when all the columns and the decimal mark are known.

import (
	"bytes"
	"cmp"
	"slices"

	"knapipe/format"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// A Statement is a number outside the items, with its label.
type Statement struct {
	heading.Label
	Value Field
	On    *Column // what it limits, if the layout knows
}

// A bound is one end of a limit on a column's sum.
type bound struct {
	column *Column
	side   heading.Side
	value  number.Decimal
}

// State takes in a statement, unless the user wants it ignored.
func (b *Builder) State(s Statement) {
	switch {
	case b.Settings.Ignores([]byte(s.Text)):
	case len(b.statements) == 2*source.MaxLimits:
		b.Fail(b.Src.TooLarge(s.Value.At, "too many limits and settings: the limit is %d", 2*source.MaxLimits))
	default:
		s.Value.Text = bytes.Clone(s.Value.Text)
		b.statements = append(b.statements, s)
	}
}

// Rules returns those for matching headers, with all that has been stated so far.
func (b *Builder) Rules() *heading.Rules {
	rules := b.Settings.Rules
	rules.HasCapacity = b.Settings.Capacity != "" || b.FileCapacity != nil
	for _, s := range b.statements {
		rules.Stated = append(rules.Stated, s.Label)
	}
	return &rules
}

// SetCapacity keeps the capacity of a layout that has a place for one.
func (b *Builder) SetCapacity(f Field) {
	f.Text = bytes.Clone(f.Text)
	b.FileCapacity = &f
}

// StateCapacity keeps the capacity of a Dimension. It has the side of the goal.
func (b *Builder) StateCapacity(c *Column, f Field) {
	if c.Role == heading.Weight {
		b.SetCapacity(f)
		return
	}
	b.State(Statement{Label: heading.Label{Text: c.Header, Side: b.Settings.GoalSide()}, Value: f, On: c})
	if b.Settings.Goal == format.Exact {
		b.State(Statement{Label: heading.Label{Text: c.Header, Side: heading.Lower}, Value: f, On: c})
	}
}

// RepeatCapacity takes a cell of a column of capacities. Those that are not empty must agree.
func (b *Builder) RepeatCapacity(f Field) {
	c := b.Main[heading.Capacity]
	switch {
	case len(f.Text) == 0:
	case c.Texts == nil:
		c.Texts, c.isSample, c.at = []string{string(f.Text)}, true, f.At
		b.State(Statement{Label: heading.NewLabel([]byte(c.Header)), Value: f})
	case string(f.Text) != c.Texts[0] && !number.Read(f.Text).MayEqual(number.Read([]byte(c.Texts[0]))):
		b.Refuse(f.At, "the capacity %s differs from %s in line %d, but a table is one knapsack with one capacity",
			source.Quote(f.Text), source.Quote(c.Texts[0]), c.at.Line)
	}
}

// readStatements returns the capacity, if there is one, and the other bounds on columns. It gives
// the instance a limit on its items if the file states one.
func (b *Builder) readStatements(in *format.Instance) (capacity *number.Decimal, bounds []bound) {
	var capacities, unplaced []Statement
	weight, side := b.Main[heading.Weight], b.Settings.GoalSide()
	if b.FileCapacity != nil {
		capacities = append(capacities, Statement{Label: heading.Label{Text: "capacity", Certainty: heading.Surely}, Value: *b.FileCapacity})
	}
	for _, s := range b.statements {
		on, isPlaced := b.subjectOf(s)
		switch {
		case s.Side == heading.NoLimit && (on == nil || on.Role != heading.Spare && on.Role != heading.Limited): // "Volume" alone may be a limit too
		case on == weight && s.IsCapacity(side):
			capacities = append(capacities, s)
		case on == nil && b.countsItems(s):
			b.limitItems(in, s)
		case !isPlaced || s.Side != heading.Upper && s.Side != heading.Lower:
			unplaced = append(unplaced, s)
		case !b.Settings.limits(on): // an option replaces the file's limit, as it does the capacity
			if s.On == nil {
				b.Note(s.Value.At, "%s is read as a limit on %s", source.Quote(s.Text), on.describe())
			}
			bounds = append(bounds, bound{on, s.Side, b.valueOf(s, on)})
		}
	}
	capacity = b.chooseCapacity(capacities)
	for _, s := range unplaced {
		// "Truck capacity" is no further limit if it only repeats the one in use.
		if n := number.Read(s.Value.Text); capacity == nil || !s.MayBeCapacity() || !n.Point.OK || n.Point.Value != *capacity {
			b.Refuse(s.Value.At, "%s states a limit, but not plainly on which column or side: state it with {Capacity} or {Limit} HEADER=RANGE, "+
				"and give {Ignore} %[1]s", source.Quote(s.Text))
		}
	}
	return capacity, bounds
}

// subjectOf returns the column that a statement is about, or nil, and whether a limit on it can be kept.
func (b *Builder) subjectOf(s Statement) (on *Column, isPlaced bool) {
	if s.On != nil {
		return s.On, true
	}
	weight := b.Main[heading.Weight]
	found := s.Columns(b.allHeaders(), func(i int) bool {
		c := b.columns[i]
		return c.Role.Numeric() || c.Role == heading.Spare && b.Rows > 0 && number.Read([]byte(c.Texts[0])).Valid()
	})
	switch {
	case len(found) == 0 && s.Certainty != heading.No,
		slices.Contains(found, slices.Index(b.columns, weight)) && (len(found) == 1 || s.Certainty != heading.No):
		return weight, true
	case len(found) == 0:
		return nil, false
	}
	// A "Max value" more likely sums the table up than limits it.
	on = b.columns[found[0]]
	return on, len(found) == 1 && on.Role == heading.Limited || b.Settings.limits(on)
}

func (b *Builder) countsItems(s Statement) bool {
	nameHeader := ""
	if names := b.Main[heading.Name]; names != nil {
		nameHeader = names.Header
	}
	return (s.Side == heading.Upper || s.Side == heading.Lower) && s.CountsItems(nameHeader)
}

func (b *Builder) limitItems(in *format.Instance, s Statement) {
	key := "max_items"
	if s.Side == heading.Lower {
		key = "min_items"
	}
	settings := Settings{Items: in.Chosen}
	if err := settings.Set(key, string(s.Value.Text)); err != nil {
		b.Refuse(s.Value.At, "%s: %v; {Ignore} %[1]s leaves it unread", source.Quote(s.Text), err)
	}
	b.Note(s.Value.At, "%s is read as a limit on the number of items", source.Quote(s.Text))
	in.Chosen = settings.Items
}

// chooseCapacity returns the option's, or else the one on which the statements agree. Those that
// are not surely the capacity must agree even beside the option, for one may be a second limit.
func (b *Builder) chooseCapacity(stated []Statement) *number.Decimal {
	weight := b.Main[heading.Weight]
	isGiven := b.Settings.Capacity != "" || b.Settings.limits(weight) && slices.ContainsFunc(b.flagBounds(), func(e bound) bool {
		return e.column == weight && e.side == b.Settings.GoalSide() && b.FileCapacity == nil
	})
	for _, s := range stated[min(len(stated), 1):] {
		first := stated[0]
		if !number.Read(s.Value.Text).MayEqual(number.Read(first.Value.Text)) && (!isGiven || min(s.Certainty, first.Certainty) != heading.Surely) {
			b.Refuse(s.Value.At, "%s is %s, but %s in line %d is %s, and both would be the capacity: give {Ignore} with the label that is not, or {Capacity}",
				source.Quote(s.Text), source.Quote(s.Value.Text), source.Quote(first.Text), first.Value.At.Line, source.Quote(first.Value.Text))
		}
	}
	switch {
	case b.Settings.Capacity != "":
		return new(b.flagValue("{Capacity}", b.Settings.Capacity, weight))
	case len(stated) == 0 || isGiven:
		return nil
	}
	best := slices.MaxFunc(stated, func(s, t Statement) int { return cmp.Compare(s.Certainty, t.Certainty) })
	if best.Certainty != heading.Surely && best.On == nil {
		b.Note(best.Value.At, "%s is read as the capacity", source.Quote(best.Text))
	}
	return new(b.valueOf(best, weight))
}

// valueOf reads a statement's number, which must be in the unit of its column.
func (b *Builder) valueOf(s Statement, on *Column) number.Decimal {
	if s.Text != "capacity" && s.On == nil {
		stated, own := heading.UnitOf(s.Text), cmp.Or(heading.UnitOf(on.Header), heading.UnitOf("("+on.Unit))
		if stated != "" && own != "" && stated != own {
			b.Refuse(s.Value.At, "%s is in %s, but %s is in %s: write both in one unit, or give {Capacity} or {Limit} in that of the column",
				source.Quote(s.Text), stated, on.describe(), own)
		}
	}
	s.Value.column, s.Value.row = on, -1
	value, _ := b.parseLast(s.Value)
	b.checkMagnitude(s.Value, value)
	return value
}

// flagBounds returns the ends of the limits in the options.
func (b *Builder) flagBounds() (bounds []bound) {
	for _, limit := range b.Settings.Limits {
		i := heading.Find(limit.Header, b.allHeaders())
		if i < 0 || !b.columns[i].Role.Numeric() {
			b.Refuse(source.Place{}, "{Limit} %s names no column of numbers", source.Quote(limit.Header))
			continue
		}
		if limit.Min != "" {
			bounds = append(bounds, bound{b.columns[i], heading.Lower, b.flagValue("{Limit}", limit.Min, b.columns[i])})
		}
		if limit.Max != "" {
			bounds = append(bounds, bound{b.columns[i], heading.Upper, b.flagValue("{Limit}", limit.Max, b.columns[i])})
		}
	}
	return bounds
}

// limits reports whether an option puts a limit on the column.
func (s *Settings) limits(c *Column) bool {
	return slices.ContainsFunc(s.Limits, func(l heading.Limit) bool { return heading.Find(l.Header, [][]byte{[]byte(c.Header)}) == 0 })
}

package build

// A file states limits in many places: above or beside a table, in a row of their own, under a key.
// Each is a label and a number. They are gathered as they come, and told apart at the end,
// when all the columns and the decimal mark are known.

import (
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

// State takes in statements, but for those that the user wants ignored.
func (b *Builder) State(statements ...Statement) {
	for _, s := range statements {
		if len(b.statements) == 2*source.MaxLimits {
			b.Fail(b.Src.TooLarge(s.Value.At, "too many limits and settings: the limit is %d", 2*source.MaxLimits))
		} else if s.Value = s.Value.Clone(); !b.Settings.Ignores(s.Text) {
			b.statements = append(b.statements, s)
		}
	}
}

// Rules returns those for matching headers, with all that has been stated so far.
func (b *Builder) Rules() heading.Rules {
	rules := b.Settings.Rules
	rules.HasCapacity = b.Settings.Capacity != "" || b.FileCapacity.At.Line > 0
	for _, s := range b.statements {
		rules.Stated = append(rules.Stated, s.Label)
	}
	return rules
}

// StateCapacity keeps the capacity of a Dimension. It has the side of the goal.
func (b *Builder) StateCapacity(c *Column, f Field) {
	if c.Role == heading.Weight {
		b.FileCapacity = f.Clone()
		return
	}
	b.State(Statement{Label: heading.Label{Text: c.Header, Side: b.Settings.GoalSide()}, Value: f, On: c})
	if b.Settings.Goal == format.Exact {
		b.State(Statement{Label: heading.Label{Text: c.Header, Side: heading.Lower}, Value: f, On: c})
	}
}

// RepeatCapacity takes a cell of a column of capacities. Those that are not empty must agree.
func (b *Builder) RepeatCapacity(f Field) {
	switch c := b.Main[heading.Capacity]; {
	case len(f.Text) == 0:
	case c.Texts == nil:
		c.Texts, c.at = []string{string(f.Text)}, f.At
		b.State(Statement{Label: heading.NewLabel(c.Header), Value: f})
	case string(f.Text) != c.Texts[0] && !number.Read(f.Text).MayEqual(number.Read(c.Texts[0])):
		b.Refuse(f.At, "the capacity %q differs from %q in line %d, but a table is one knapsack with one capacity", f.Text, c.Texts[0], c.at.Line)
	}
}

// readStatements gives the columns their ends, and the instance a limit on its items if the file states one. It returns
// the capacity, if one is stated as such. An option replaces the file's limit on its column, as it does the capacity.
func (b *Builder) readStatements() (capacity *number.Decimal) {
	weight, side, limited := b.Main[heading.Weight], b.Settings.GoalSide(), b.readLimitOptions()
	var capacities, unplaced []Statement
	for _, s := range b.statements {
		on, isPlaced := b.subjectOf(s)
		switch isReplaced := slices.Contains(limited, on); {
		case s.Side == heading.NoLimit && (on == nil || on.Role != heading.Spare && on.Role != heading.Limited):
			// It is only a remark. But the bare name of a further column, as in "Volume,14", may be a limit, and is refused below.
		case on == weight && s.IsCapacity(side):
			capacities = append(capacities, s)
		case on == nil && b.countsItems(s):
			b.limitItems(s)
		case !isPlaced && !isReplaced || !s.HasSide():
			unplaced = append(unplaced, s)
		case !isReplaced:
			if s.On == nil {
				b.Note(s.Value.At, "%q is read as a limit on %s", s.Text, on)
			}
			b.setEnd(on, s.Side, b.valueOf(s, on))
		}
	}
	capacity = b.chooseCapacity(capacities, slices.Contains(limited, weight) && weight.ends[side] != nil)
	for _, s := range unplaced {
		// "Truck capacity" is no further limit if it only repeats the one in use.
		if n := number.Read(s.Value.Text); capacity == nil || !s.MayBeCapacity() || !n.Point.OK || n.Point.Value != *capacity {
			b.Refuse(s.Value.At, "%q states a limit, but not plainly on which column or side: state it with {Capacity} or {Limit} HEADER=RANGE, "+
				"and give {Ignore} %[1]q", s.Text)
		}
	}
	return capacity
}

// readLimitOptions gives their ends to the columns that the options limit, and returns those.
func (b *Builder) readLimitOptions() (limited []*Column) {
	for _, limit := range b.Settings.Limits {
		c := b.find(limit.Header)
		if c == nil || !c.Role.Numeric() {
			b.Refuse(source.Place{}, "{Limit} %q names no column of numbers", limit.Header)
			continue
		}
		for side, text := range limit.Ends {
			if text != "" {
				b.setEnd(c, heading.Side(side), b.flagValue("{Limit}", text, c))
			}
		}
		limited = append(limited, c)
	}
	return limited
}

func (b *Builder) setEnd(c *Column, side heading.Side, value *number.Decimal) {
	if known := c.ends[side]; known != nil && *known != *value {
		b.Refuse(c.at, "%s has two limits that disagree, %s and %s: give the one that holds with {Limit}", c, known, value)
	}
	c.ends[side] = value
}

// subjectOf returns the column that a statement is about, or nil, and whether a limit on it can be kept.
func (b *Builder) subjectOf(s Statement) (on *Column, isPlaced bool) {
	if s.On != nil {
		return s.On, true
	}
	var numeric heading.Columns
	for _, c := range b.columns {
		if c.Role.Numeric() || c.Role == heading.Spare && c.Content == heading.Numbers {
			numeric = append(numeric, &c.Column)
		}
	}
	weight, found := b.Main[heading.Weight], s.Subjects(numeric)
	switch {
	case len(found) == 0 && s.Certainty != heading.No, found.Has(heading.Weight) && (len(found) == 1 || s.Certainty != heading.No):
		return weight, true
	case len(found) == 0:
		return nil, false
	}
	// A "Max value" more likely sums the table up than limits it.
	on = b.columns[slices.IndexFunc(b.columns, func(c *Column) bool { return &c.Column == found[0] })]
	return on, len(found) == 1 && on.Role == heading.Limited
}

func (b *Builder) countsItems(s Statement) bool {
	return s.HasSide() && s.CountsItems(cmp.Or(b.Main[heading.Name], new(Column)).Header)
}

func (b *Builder) limitItems(s Statement) {
	key, settings := "max_items", Settings{Items: b.in.Chosen}
	if s.Side == heading.Lower {
		key = "min_items"
	}
	if err := settings.Set(key, string(s.Value.Text)); err != nil {
		b.Refuse(s.Value.At, "%q: %v; {Ignore} %[1]q leaves it unread", s.Text, err)
	}
	b.Note(s.Value.At, "%q is read as a limit on the number of items", s.Text)
	b.in.Chosen = settings.Items
}

// chooseCapacity returns the option's, or else the one on which the statements agree, or nil if a limit on the weight replaces
// them. Those that are not surely the capacity must agree even beside an option, for one may be a second limit.
func (b *Builder) chooseCapacity(stated []Statement, isLimited bool) *number.Decimal {
	weight, isGiven := b.Main[heading.Weight], b.Settings.Capacity != ""
	if b.FileCapacity.At.Line > 0 {
		stated = slices.Insert(stated, 0, Statement{Label: heading.Label{Text: "capacity", Certainty: heading.Surely}, Value: b.FileCapacity, On: weight})
	} else {
		isGiven = isGiven || isLimited
	}
	for _, s := range stated[min(len(stated), 1):] {
		first := stated[0]
		mustAgree := !isGiven || min(s.Certainty, first.Certainty) != heading.Surely
		if mustAgree && !number.Read(s.Value.Text).MayEqual(number.Read(first.Value.Text)) {
			b.Refuse(s.Value.At, "%q is %q, but %q in line %d is %q, and both would be the capacity: give {Ignore} with the label that is not, or {Capacity}",
				s.Text, s.Value.Text, first.Text, first.Value.At.Line, first.Value.Text)
		}
	}
	switch {
	case b.Settings.Capacity != "":
		return b.flagValue("{Capacity}", b.Settings.Capacity, weight)
	case len(stated) == 0 || isGiven:
		return nil
	}
	best := slices.MaxFunc(stated, func(s, t Statement) int { return cmp.Compare(s.Certainty, t.Certainty) })
	if best.Certainty != heading.Surely {
		b.Note(best.Value.At, "%q is read as the capacity", best.Text)
	}
	return b.valueOf(best, weight)
}

// valueOf reads a statement's number, which must be in the unit of its column.
func (b *Builder) valueOf(s Statement, on *Column) *number.Decimal {
	if s.On == nil {
		stated, own := heading.UnitOf(s.Text), cmp.Or(heading.UnitOf(on.Header), heading.UnitOf("("+on.Unit))
		if stated != "" && own != "" && stated != own {
			b.Refuse(s.Value.At, "%q is in %s, but %s is in %s: write both in one unit, or give {Capacity} or {Limit} in that of the column", s.Text, stated, on, own)
		}
	}
	return b.limitValue(s.Value, on)
}

package build

import (
	"bytes"

	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// SetCapacity keeps the file's capacity for the end, when the decimal mark and
// the scale of the weights are known.
func (b *Builder) SetCapacity(f Field) {
	f.Text, f.role = bytes.Clone(f.Text), heading.Capacity
	b.FileCapacity = &f
}

// SetLabelledCapacity is SetCapacity with a note where the choice is open to doubt.
func (b *Builder) SetLabelledCapacity(label []byte, f Field) {
	switch {
	case b.Settings.Capacity != "":
	case b.FileCapacity != nil && !bytes.Equal(b.FileCapacity.Text, f.Text):
		b.Note(f.At, "a knapsack here has one capacity: %s is used, and not %s of line %d",
			source.Quote(f.Text), source.Quote(b.FileCapacity.Text), b.FileCapacity.At.Line)
	case heading.NamesCapacity(label) != heading.Surely:
		b.Note(f.At, "%s is read as the capacity", source.Quote(label))
	}
	b.SetCapacity(f)
}

// RepeatCapacity takes a cell of a column of capacities. Those that are not empty must agree.
func (b *Builder) RepeatCapacity(f Field) {
	switch known := b.FileCapacity; {
	case len(f.Text) == 0:
	case known == nil:
		b.SetCapacity(f)
	case !bytes.Equal(f.Text, known.Text) && !number.Read(f.Text).MayEqual(number.Read(known.Text)):
		b.Fail(b.Src.Invalid(f.At, "the capacity %s differs from %s in line %d, but a table is one knapsack with one capacity",
			source.Quote(f.Text), source.Quote(known.Text), known.At.Line))
	}
}

// TableRules returns the rules for a table whose columns may hold the capacity, if nothing before them has.
func (b *Builder) TableRules() heading.Rules {
	rules := b.Settings.Rules
	rules.NeedsCapacity = b.Settings.Capacity == "" && b.FileCapacity == nil
	return rules
}

func (b *Builder) scaledCapacity() int64 {
	s := b.Settings
	switch {
	case b.Err != nil:
	case s.groupedCapacity && b.mark == ',':
		b.Fail(b.Src.Invalid(source.Place{}, "beside decimal commas, {Capacity} %s may have thousands or decimals: "+
			"write it in another way, or give {DecimalMark} comma", s.Capacity))
	case s.Capacity != "":
		return b.scale(Field{Text: []byte(s.Capacity), role: heading.Capacity}, s.capacity, &b.Numbers[heading.Weight])
	case b.FileCapacity == nil:
		b.Fail(b.Src.Invalid(source.Place{}, "no capacity: give it with {Capacity}"))
	default:
		if value, ok := b.parseLast(*b.FileCapacity); ok {
			return b.scale(*b.FileCapacity, value, &b.Numbers[heading.Weight])
		}
	}
	return 0
}

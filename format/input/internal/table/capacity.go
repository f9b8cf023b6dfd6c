package table

import (
	"bytes"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
	"knapipe/format/input/internal/xlsx"
)

// capacityIn recognises a row that holds only a label and a number, such as
// "Capacity, 50" or "Budget: 50". The label has the certainty that it returns.
func capacityIn(row *record) (label []byte, value build.Field, certainty heading.Certainty) {
	column := row.nextUsed(0)
	label = row.cell(column)
	var text []byte
	// These are the quick ways out, since this is asked of every row.
	if row.nextUsed(row.nextUsed(column+1)+1) < len(row.cells) || !heading.MayNameCapacity(label) {
		return nil, value, heading.No
	}
	if i := bytes.IndexAny(label, ":="); i >= 0 {
		label, text = label[:i], label[i+1:]
	}
	text = source.TrimBlanks(text)
	if len(text) == 0 {
		column = row.nextUsed(column + 1)
		text = row.cell(column)
	}
	if row.nextUsed(column+1) < len(row.cells) || !mayBeCapacity(text) {
		return nil, value, heading.No
	}
	value = row.field(column)
	value.Text = text
	return label, value, heading.NamesCapacity(label)
}

func mayBeCapacity(cell []byte) bool {
	return number.Read(cell).Valid() || string(cell) == xlsx.Uncalculated
}

// takeCapacity reads a capacity above the header, or beside it.
func (t *layout) takeCapacity(b *build.Builder, label []byte, value build.Field, certainty heading.Certainty) {
	if certainty != heading.No && certainty >= t.capacity {
		t.capacity = certainty
		b.SetLabelledCapacity(label, value)
	}
}

// takeCapacityBeside takes out the cells "Capacity" and "50" where they end a row, from a column on.
func (t *layout) takeCapacityBeside(b *build.Builder, row *record, from int) {
	for i := from; i < len(row.cells); i++ {
		if certainty := heading.NamesCapacity(row.cells[i]); certainty != heading.No &&
			mayBeCapacity(row.cell(i+1)) && row.nextUsed(i+2) >= len(row.cells) {
			t.takeCapacity(b, row.cells[i], row.field(i+1), certainty)
			row.cells[i], row.cells[i+1] = nil, nil
		}
	}
}

// holdsCapacity takes a row among the items that holds the capacity and no item.
// "Budget" and "Target" may well be names, so only "Capacity" counts here.
func (t *layout) holdsCapacity(b *build.Builder, row *record) bool {
	if first := row.nextUsed(0); first < len(t.roles) && t.roles[first] == heading.Capacity && row.nextUsed(first+1) == len(row.cells) {
		b.RepeatCapacity(row.field(first))
		return true
	}
	label, value, certainty := capacityIn(row)
	if certainty != heading.Surely {
		return false
	}
	b.Note(source.Place{Line: row.line}, "%s is read as a capacity, and not as an item", source.Quote(label))
	t.takeCapacity(b, label, value, certainty)
	return true
}

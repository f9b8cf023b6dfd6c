package table

import (
	"slices"
	"strings"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/bulk"
	"knapipe/format/input/internal/heading"
)

// plainRowFollows reports whether the next line is a plain row of this one's
// shape. It tells the fast reader of everything that readRow, addInner and addItem
// would look into, so that it stops there.
func (t *layout) plainRowFollows(b *build.Builder, row *record) bool {
	separator := t.start.rows.separator()
	if t.pause > 0 || b.Src.Sheet != "" || b.WantsSample() || b.Settings.Ignore != nil || strings.IndexByte(bulk.Separators, separator) < 0 {
		t.pause--
		return false
	}
	t.pause = 8 // rows, so that a table without plain ones pays little for the attempts
	first := slices.IndexFunc(t.roles, heading.Role.Numeric)
	cells := &t.plain
	cells.Separator, cells.Columns = separator, cells.Columns[:0]
	cells.IsItem = isItemLabel
	if slices.ContainsFunc(t.roles[first+1:], heading.Role.Numeric) { // a row with several numbers is no statement
		cells.IsItem = func(label []byte) bool { return !speaksOfTotals(label) }
	}
	for i, r := range heading.PadRoles(t.roles, len(row.cells)) {
		var c *build.Column
		if i < len(t.columns) && t.columns[i] != nil && (r != heading.Spare || t.columns[i].KeepsTexts()) {
			c = t.columns[i]
		}
		isBeside := i >= t.width || t.headed > 0 && i >= t.headed
		if c != nil && (isBeside || r == heading.Required || r == heading.Capacity || r == heading.Grouping || r.Numeric() && c.Values == nil) {
			return false
		}
		cells.Columns = append(cells.Columns, bulk.Column{
			To: c, IsLabel: i < first || r == heading.Name, IsEmpty: isBeside || r == heading.Spare && t.match != nil && t.match.IsUnjudged(i),
		})
	}
	if cells.Follows(b) {
		t.pause = 0
	}
	return t.pause == 0
}

func isItemLabel(label []byte) bool { return !speaksOfTotals(label) && !heading.MayLimit(label) }

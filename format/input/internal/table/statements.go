package table

// Limits stand above a table, beside it and among its rows. This file finds the labels and the
// numbers, and package build decides what they mean.

import (
	"bytes"
	"slices"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
	"knapipe/format/input/internal/xlsx"
)

// cutAmount splits a text such as "69" or "14 m3" into a number and its unit.
func cutAmount(text []byte) (amount, unit []byte, ok bool) {
	text = source.TrimBlanks(text)
	if number.Read(text).Valid() || string(text) == xlsx.Uncalculated {
		return text, nil, true
	}
	end := len(text) - len(bytes.TrimLeft(text, "0123456789.,' $€£"))
	amount, unit = source.TrimBlanks(text[:end]), text[end:]
	return amount, unit, number.Read(amount).Valid() && heading.IsUnit(unit)
}

// statement returns the one that a label makes of a cell's text, if that is a number. A unit joins the label.
func (r *record) statement(label, text []byte, column int) (s build.Statement, ok bool) {
	amount, unit, ok := cutAmount(text)
	if !ok {
		return s, false
	}
	if next := r.cell(column + 1); len(unit) == 0 && heading.UnitOf(string(next)) != "" && heading.IsUnit(next) {
		unit = next
	}
	if len(unit) > 0 {
		label = slices.Concat(label, []byte(" ("), unit, []byte(")"))
	}
	s = build.Statement{Label: heading.NewLabel(label), Value: r.field(column)}
	s.Value.Text = amount
	return s, true
}

// statements returns those that the cells make from a column on: "Budget: 50" in one cell, "Budget" before
// one or more numbers, and "At most 3 items". Under a header, a number's place may say what it limits.
func (r *record) statements(from int, header *record) (found []build.Statement) {
	for i := r.nextUsed(from); i < len(r.cells); i = r.nextUsed(i + 1) {
		label, before := r.cells[i], len(found)
		if _, _, isAmount := cutAmount(label); isAmount {
			continue
		}
		if s, ok := r.statementWithin(i); ok {
			found = append(found, s)
			continue
		}
		for j := r.nextUsed(i + 1); j < len(r.cells); j = r.nextUsed(j + 1) {
			s, ok := r.statement(label, r.cells[j], j)
			if !ok && !number.IsDash(r.cells[j]) {
				break
			}
			// A lone number right after "Capacity" stands there whatever the column is.
			if isPlaced := j > i+1 || s.Certainty == heading.No || number.Read(r.cell(j+1)).Valid(); isPlaced && header != nil {
				s.Under = string(bytes.TrimSpace(header.cell(j)))
			}
			if ok {
				found = append(found, s)
			}
		}
		if len(found) == before && bytes.ContainsAny(label, "0123456789") {
			found = append(found, r.sentence(i)...)
		}
	}
	return found
}

func (r *record) statementWithin(column int) (s build.Statement, ok bool) {
	cell := r.cells[column]
	at := bytes.LastIndexAny(cell, ":=≤≥<>")
	if at < 0 {
		return s, false
	}
	text := bytes.TrimLeft(cell[at:], ":=≤≥<>")
	return r.statement(bytes.TrimRight(cell[:len(cell)-len(text)], ":= "), text, column)
}

// sentence reads a cell such as "Max 3 items". In a title, a number beside "Budget" is more likely a year.
func (r *record) sentence(column int) []build.Statement {
	words := bytes.Fields(r.cells[column])
	k := slices.IndexFunc(words, func(word []byte) bool { return number.Read(word).Valid() })
	if k < 0 {
		return nil
	}
	s, _ := r.statement(bytes.Join(slices.Concat(words[:k], words[k+1:]), []byte(" ")), words[k], column)
	if !s.IsOutright() {
		return nil
	}
	return []build.Statement{s}
}

// statementsUnder returns those of a row of numbers under a row of labels. One label alone may be
// a title over a year, and counts only if it can be nothing but a limit.
func (r *record) statementsUnder(labels *record) (found []build.Statement) {
	isAlone := labels.nextUsed(labels.nextUsed(0)+1) >= len(labels.cells)
	for i, label := range labels.cells {
		if _, _, isAmount := cutAmount(label); isAmount {
			return nil
		}
		if s, ok := r.statement(label, r.cell(i), i); ok && len(label) > 0 && (!isAlone || s.IsOutright() || s.Certainty == heading.Surely) {
			found = append(found, s)
		}
	}
	return found
}

// isStatement recognises a row that holds only a limit's label and one number.
func (r *record) isStatement() bool {
	first := r.nextUsed(0)
	if r.nextUsed(r.nextUsed(first+1)+1) < len(r.cells) || !heading.MayLimit(r.cell(first)) {
		return false
	}
	found := r.statements(0, nil)
	return len(found) == 1 && found[0].Side != heading.NoLimit
}

// statementAtEnd returns the column of a label such as "Capacity" that ends a header with its number, or 0.
func (r *record) statementAtEnd() int {
	const longest = 3 // cells: the label, the number and a unit
	for i := len(r.cells) - 1; i > 0 && r.nextUsed(i+longest) >= len(r.cells); i-- {
		if found := r.statements(i, nil); heading.MayLimit(r.cells[i]) && len(found) == 1 && isLimit(found[0]) {
			return i
		}
	}
	return 0
}

// tableWidth returns where a header ends: at its first empty cell after the last column with a role.
func (r *record) tableWidth(roles []heading.Role) (width int) {
	for i, is := range roles {
		if is != heading.Spare {
			width = i + 1
		}
	}
	for len(r.cell(width)) > 0 {
		width++
	}
	return width
}

// cutStatements takes the statements out of a row at or below the header. They stand beside the
// table, or in a row that cannot be an item because it lacks a number. A row that could be either is an
// item, unless its label can be no name.
func (t *layout) cutStatements(row *record) (found []build.Statement, isNoItem bool) {
	if t.headed > 0 && row.nextUsed(t.headed) < len(row.cells) {
		if found = row.statements(t.headed, nil); slices.ContainsFunc(found, isLimit) {
			row.cells = row.cells[:t.headed]
		}
	}
	isWhole := true
	for i, r := range t.roles {
		isWhole = isWhole && (!r.Numeric() || r == heading.Count || number.IsPlain(row.cell(i)) || number.Read(row.cell(i)).Valid())
	}
	if isWhole && !row.isStatement() {
		return found, false
	}
	own := row.statements(0, &t.header)
	if len(own) == 0 || !isLimit(own[0]) || isWhole && own[0].Certainty != heading.Surely && !own[0].CountsItems("") {
		return found, false
	}
	return append(found, own...), true
}

func isLimit(s build.Statement) bool { return s.Side != heading.NoLimit }

// survey returns the labels of the statements in the first rows below the header. They may
// put a limit on a column that would otherwise go unread.
func (t *layout) survey() (labels []heading.Label) {
	t.start.rows.head(source.SurveyRows, func(row *record) bool {
		if row.line > t.header.line {
			found, _ := t.cutStatements(row)
			for _, s := range found {
				labels = append(labels, s.Label)
			}
		}
		return len(labels) < source.MaxLimits
	})
	return labels
}

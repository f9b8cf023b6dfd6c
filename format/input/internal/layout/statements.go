package layout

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

// cutAmount splits a text such as "69" or "14 m3" into a number and its unit. The number is nil if there is none.
func cutAmount(text []byte) (amount []byte, unit string) {
	if text = source.TrimBlanks(text); number.Is(text) || string(text) == xlsx.Uncalculated {
		return text, ""
	}
	end := len(text) - len(bytes.TrimLeft(text, "0123456789.,' $€£"))
	if amount = source.TrimBlanks(text[:end]); !number.Is(amount) || !heading.IsUnit(string(text[end:])) {
		return nil, ""
	}
	return amount, string(text[end:])
}

// statement returns the one that a label makes of some text in a cell, or none if that is no number. A unit joins the label.
func (r *record) statement(label, text []byte, column int) []build.Statement {
	amount, unit := cutAmount(text)
	if amount == nil {
		return nil
	}
	if next := string(r.cell(column + 1)); unit == "" && heading.UnitOf(next) != "" && heading.IsUnit(next) {
		unit = next
	}
	if unit != "" {
		unit = " (" + unit + ")"
	}
	value := r.field(column)
	value.Text = amount
	return []build.Statement{{Label: heading.NewLabel(string(label) + unit), Value: value}}
}

// statements returns those that the cells make from a column on: "Budget: 50" in one cell, "Budget" before
// one or more numbers, and "At most 3 items". Under a header, a number's place may say what it limits.
func (r *record) statements(from int, header *record) (all []build.Statement) {
	const signs = ":=≤≥<>"
	for i := r.nextUsed(from); i < len(r.cells); i = r.nextUsed(i + 1) {
		var found []build.Statement
		label := r.cell(i)
		if amount, _ := cutAmount(label); amount != nil {
			continue
		}
		if at := bytes.LastIndexAny(label, signs); at >= 0 {
			text := bytes.TrimLeft(label[at:], signs)
			found = r.statement(bytes.TrimRight(label[:len(label)-len(text)], ":= "), text, i)
		}
		if found == nil {
			found = r.statementsAfter(i, header)
		}
		if found == nil && bytes.ContainsAny(label, "0123456789") {
			found = r.sentence(i)
		}
		all = append(all, found...)
	}
	return all
}

// statementsAfter returns one for each number that follows a label.
func (r *record) statementsAfter(label int, header *record) (found []build.Statement) {
	for i := r.nextUsed(label + 1); i < len(r.cells); i = r.nextUsed(i + 1) {
		s := r.statement(r.cell(label), r.cell(i), i)
		if s == nil && !number.IsDash(r.cell(i)) {
			break
		}
		// A lone number right after "Capacity" stands there whatever the column is.
		if s != nil && header != nil && (i > label+1 || s[0].Certainty == heading.No || number.Is(r.cell(i+1))) {
			s[0].Under = string(header.cell(i))
		}
		found = append(found, s...)
	}
	return found
}

// sentence reads a cell such as "Max 3 items". In a title, a number beside "Budget" is more likely a year.
func (r *record) sentence(column int) (found []build.Statement) {
	words := bytes.Fields(r.cell(column))
	if k := slices.IndexFunc(words, number.Is); k >= 0 {
		found = r.statement(bytes.Join(slices.Concat(words[:k], words[k+1:]), []byte(" ")), words[k], column)
	}
	return slices.DeleteFunc(found, func(s build.Statement) bool { return !s.IsOutright() })
}

// statementsUnder returns those of a row of numbers under a row of labels. One label alone may be
// a title over a year, and counts only if it can be nothing but a limit.
func (r *record) statementsUnder(labels *record) (found []build.Statement) {
	for i, label := range labels.cells {
		if amount, _ := cutAmount(label.Text); amount != nil {
			return nil
		} else if len(label.Text) > 0 {
			found = append(found, r.statement(label.Text, r.cell(i), i)...)
		}
	}
	return slices.DeleteFunc(found, func(s build.Statement) bool {
		return !labels.hasSeveral() && !s.IsOutright() && s.Certainty != heading.Surely
	})
}

func isLimit(s build.Statement) bool { return s.Side != heading.NoLimit }

// statesOneLimit reports whether the cells from a column on are a limit's label and its number, and no other statement.
func (r *record) statesOneLimit(from int) bool {
	if !heading.MayLimit(r.cell(from)) {
		return false
	}
	found := r.statements(from, nil)
	return len(found) == 1 && isLimit(found[0])
}

// isStatement recognises a row that holds only a limit's label and one number.
func (r *record) isStatement() bool {
	first := r.nextUsed(0)
	return r.nextUsed(r.nextUsed(first+1)+1) >= len(r.cells) && r.statesOneLimit(first)
}

// statementAtEnd returns the column of a label such as "Capacity" that ends a header with its number, or 0.
func (r *record) statementAtEnd() int {
	const longest = 3 // cells: the label, the number and a unit
	for i := len(r.cells) - 1; i > 0 && r.nextUsed(i+longest) >= len(r.cells); i-- {
		if r.statesOneLimit(i) {
			return i
		}
	}
	return 0
}

// cutStatements takes the statements out of a row at or below the header. They stand beside the
// table, or in a row that cannot be an item because it lacks a number. A row that could be either is an
// item, unless its label can be no name.
func (t *table) cutStatements(row *record) (found []build.Statement, isNoItem bool) {
	if t.headed > 0 && row.nextUsed(t.headed) < len(row.cells) {
		if found = row.statements(t.headed, nil); slices.ContainsFunc(found, isLimit) {
			row.cells = row.cells[:t.headed]
		}
	}
	isWhole := true
	for i, r := range t.roles {
		isWhole = isWhole && (!r.Numeric() || r == heading.Count || seemsNumber(row.cell(i)))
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

// seemsNumber is asked of every row, so it parses only a cell that has a letter or lacks a digit.
func seemsNumber(cell []byte) bool {
	return slices.ContainsFunc(cell, source.IsDigit) && !slices.ContainsFunc(cell, source.IsLetter) || number.Is(cell)
}

// survey returns the labels of the statements in the first rows below the header.
func (t *table) survey() (labels []heading.Label) {
	for row := range t.rows.ahead(source.SurveyRows) {
		if row.line > t.line && len(labels) < source.MaxLimits {
			found, _ := t.cutStatements(row)
			for _, s := range found {
				labels = append(labels, s.Label)
			}
		}
	}
	return labels
}

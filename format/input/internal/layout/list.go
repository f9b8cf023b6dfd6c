package layout

// A list has an amount on each line, for subset sum. It is a table of one column that starts at once.

import (
	"bytes"
	"slices"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// isList asks for a capacity among the options, since a list has none. Without
// one, lone numbers are n, the capacity and the weights.
func isList(src *source.Source, s *build.Settings) bool {
	isOneColumn := slices.Equal(s.Columns.InOrder(), []heading.Role{heading.Weight})
	if s.Capacity == "" || !isOneColumn && s.Columns.List != "" && s.Columns.List != "profit=-" {
		return false
	}
	// "60,10" may be two numbers, unless something shows what the comma is for.
	hasComma, isExplained, lines := false, isOneColumn || s.Mark != 0, 0
	for line := src.NextContent(); line != nil && lines < source.HeadRows; line = src.NextContent() {
		n := number.Read(bytes.Trim(line, `"`))
		// The third line is the first that tells a list from kplib's rows. After
		// it, a faulty line is the list's fault unless it is such a row.
		lines++
		if lines > 3 && (n.Valid() || numbersIn(line) < 2) {
			continue
		}
		if !n.Valid() || n.Currency == "" && bytes.ContainsAny(line, " \t") {
			return false
		}
		hasComma = hasComma || bytes.Contains(line, []byte(","))
		isExplained = isExplained || n.Currency != "" || bytes.ContainsAny(line, `."`)
	}
	return lines > 0 && (isExplained || !hasComma)
}

// amounts are lines with the comments of a plain file.
type amounts struct{ delimited }

func (a amounts) read(row *record) bool {
	line := a.src.NextContent()
	a.split(row, line)
	return line != nil
}

// readList speaks up if the first amount could be the number of those after it.
func readList(b *build.Builder) bool {
	found := start{rows: amounts{delimited{src: b.Src, by: noSeparator}}, score: perRole, order: []heading.Role{heading.Weight}}.read(b)
	if b.Err != nil || b.Rows == 0 || b.Settings.Format != "auto" {
		return found && (b.Rows > 0 || b.Err != nil)
	}
	// In kplib's layout, each instance is n, a capacity and n weights.
	row := 0
	for row < b.Rows {
		row += 2 + asCount(b, heading.Weight, row)
	}
	if row == b.Rows {
		b.Note(source.Place{}, "read as a list of %d amounts; if the first two are the number of items and a capacity, give {Format} kplib", b.Rows)
	} else if asCount(b, heading.Weight, 0) == b.Rows-1 {
		b.Note(source.Place{}, "read as a list of %d amounts; if the first only counts the others, remove it", b.Rows)
	}
	return true
}

// asCount returns an item's profit or weight as a number of rows, or as many as there are if it is none.
func asCount(b *build.Builder, r heading.Role, row int) int {
	if c := b.Main[r]; c != nil {
		if n, ok := c.At(row).Scaled(0); ok && n >= 0 {
			return int(min(n, int64(b.Rows)))
		}
	}
	return b.Rows
}

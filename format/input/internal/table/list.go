package table

import (
	"bytes"
	"slices"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// List is a bare list of amounts, one on each line, for subset sum.
var List = build.Format{Name: "list", Recognise: isList, Open: openList}

// isList asks for a capacity among the options, since a list has none. Without
// one, lone numbers are n, the capacity and the weights.
func isList(src *source.Source, s *build.Settings) (list bool) {
	order, _ := s.Columns.InOrder()
	oneColumn := slices.Equal(order, []heading.Role{heading.Weight})
	if s.Capacity == "" || !oneColumn && s.Columns.List != "" && s.Columns.List != "profit=-" {
		return false
	}
	// "60,10" may be two numbers, unless something shows what the comma is for.
	hasComma, explained := false, oneColumn || s.Mark != 0
	src.LookAhead(func() {
		for i := range source.HeadRows {
			line, ok := src.NextContent()
			if !ok {
				return
			}
			n := number.Read(bytes.Trim(line, `"`))
			// The third line is the first that tells a list from kplib's rows. After
			// it, a faulty line is the list's fault unless it is such a row.
			fields := bytes.Fields(line)
			isRow := !n.Valid() && len(fields) > 1 && number.IsPlain(fields[0]) && number.IsPlain(fields[1])
			if i >= 3 && !isRow {
				continue
			}
			list = n.Valid() && (n.Currency != "" || !bytes.ContainsAny(line, " \t"))
			if !list {
				return
			}
			hasComma = hasComma || bytes.Contains(line, []byte(","))
			explained = explained || n.Currency != "" || bytes.ContainsAny(line, `."`)
		}
	})
	return list && (explained || !hasComma)
}

// A list is a table of one column that starts at once.
type list struct{ layout }

func openList(src *source.Source, _ *build.Settings) (build.Layout, error) {
	first := start{rows: amounts{delimited{src, noSeparator}}, line: 1, order: []heading.Role{heading.Weight}}
	return &list{layout{start: first}}, nil
}

// amounts are lines with the comments of a plain file.
type amounts struct{ delimited }

func (a amounts) read(row *record) (more bool, err error) {
	line, ok := a.src.NextContent()
	if !ok {
		return false, nil
	}
	row.line = a.src.Line
	err = row.split(a.src, line, a.by)
	return err == nil, err
}

// Read speaks up if the first amount could be the number of those after it.
func (l *list) Read(b *build.Builder) error {
	err := l.layout.Read(b)
	b.Settle()
	if err != nil || b.Err != nil || b.Rows == 0 || b.Settings.Format != "auto" {
		return err
	}
	// In kplib's layout, each instance is n, a capacity and n weights.
	row := 0
	for row < b.Rows {
		row += 2 + asCount(b, heading.Weight, row)
	}
	switch {
	case row == b.Rows:
		b.Note(source.Place{}, "read as a list of %d amounts; if the first two are the number of items and a capacity, give {Format} kplib", b.Rows)
	case asCount(b, heading.Weight, 0) == b.Rows-1:
		b.Note(source.Place{}, "read as a list of %d amounts; if the first only counts the others, remove it", b.Rows)
	}
	return nil
}

// asCount returns an item's profit or weight as a number of rows, or more than there are if it is none.
func asCount(b *build.Builder, r heading.Role, row int) int {
	if b.Main[r] == nil {
		return b.Rows
	}
	n, ok := b.Main[r].At(row).Scaled(0)
	if !ok || n < 0 {
		return b.Rows
	}
	return int(min(n, int64(b.Rows)))
}

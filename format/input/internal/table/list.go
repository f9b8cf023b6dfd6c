package table

import (
	"bytes"
	"io"
	"slices"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/role"
	"knapipe/format/input/internal/source"
)

// List is a bare list of amounts, one on each line, for subset sum.
var List = build.Format{Name: "list", Recognise: isList, Open: openList}

// isList asks for a capacity among the options, since a list has none. Without
// one, lone numbers are n, the capacity and the weights.
func isList(src *source.Source, s *build.Settings) (list bool) {
	if order, _ := s.Columns.InOrder(); s.Capacity == "" || s.Columns.List != "" && !slices.Equal(order, []role.Role{role.Weight}) {
		return false
	}
	src.LookAhead(func() {
		// The third line is the first that tells a list from kplib's rows.
		for range 3 {
			line, ok := src.NextContent()
			if !ok {
				return
			}
			if list = isOneAmount(line, s); !list {
				return
			}
		}
	})
	return list
}

// isOneAmount is false for "60 100" and "60,10", which may be two.
func isOneAmount(line []byte, s *build.Settings) bool {
	line = bytes.Trim(line, `"`)
	n := number.Read(line)
	hasBoth := bytes.IndexByte(line, ',') >= 0 && bytes.IndexByte(line, '.') >= 0
	return n.Valid() && (n.Currency != "" || !bytes.ContainsAny(line, " \t") && (s.Mark != 0 || hasBoth || bytes.IndexByte(line, ',') < 0))
}

type list struct{ done bool }

func openList(*source.Source, *build.Settings) (build.Layout, error) { return new(list), nil }

func (l *list) Read(b *build.Builder) error {
	src := b.Src
	line, ok := src.NextContent()
	if !ok || l.done {
		return io.EOF
	}
	l.done, b.Formatted, b.PointIsUsual, b.Tabular = true, true, true, true
	b.Use(role.Weight)
	start, roles := src.Here(), []role.Role{role.Weight}
	at := func(int) source.Place { return src.Here() }
	for cells := make([][]byte, 1); ok && b.Err == nil; line, ok = src.NextContent() {
		cells[0] = bytes.Trim(line, `"`)
		if err := b.AddRow(cells, nil, roles, at); err != nil {
			return err
		}
	}
	b.Settle()
	if b.Err == nil && b.Settings.Format == "auto" {
		noteFirstAmount(b, start)
	}
	return nil
}

// noteFirstAmount speaks up if the first amount could be the number of those after it.
func noteFirstAmount(b *build.Builder, at source.Place) {
	weights := b.Numbers[role.Weight]
	one := int64(number.PowersOfTen[weights.Decimals])
	switch n := weights.Values[0] / one; {
	case weights.Values[0]%one != 0:
	case n == int64(b.Rows)-2:
		b.Note(at, "read as a list of %d amounts; if the first two are the number of items and a capacity, give {Format} kplib", b.Rows)
	case n >= 1 && n < int64(b.Rows):
		b.Note(at, "read as a list of %d amounts; if the first only counts others, remove it", b.Rows)
	}
}

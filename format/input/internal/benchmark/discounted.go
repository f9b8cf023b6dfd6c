package benchmark

import (
	"bytes"
	"io"
	"strconv"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/source"
)

// Discounted is the public files of the discounted {0-1} knapsack problem. Each
// instance has a name, a sentence with "d=3*n" and the capacity, and then the
// profits and the weights, each as a list under a caption. The items come in
// groups of three, of which at most one is taken.
//
// Only a file's title names that problem, so without one the user must.
var Discounted = build.Format{Name: "discounted", Recognise: isDiscounted, Open: openDiscounted}

const (
	discountedSize  = "d=3*"
	discountedTitle = "D{0-1}KP"
)

func isDiscounted(src *source.Source, s *build.Settings) (is bool) {
	if startsWithNumbers(src, s) { // no second line may come
		return false
	}
	src.LookAhead(func() {
		line, _ := src.NextContent()
		if bytes.HasPrefix(line, []byte("*")) {
			line, _ = src.NextContent()
		}
		if bytes.HasSuffix(line, []byte(":")) {
			line, _ = src.NextContent()
		}
		is = bytes.HasPrefix(line, []byte("The ")) && bytes.Contains(line, []byte(discountedSize))
	})
	return is
}

func openDiscounted(_ *source.Source, s *build.Settings) (build.Layout, error) {
	return &discounted{named: s.Format != "auto" || s.Groups}, nil
}

type discounted struct{ named bool }

func (l *discounted) Read(b *build.Builder) error {
	src := b.Src
	line, ok := src.NextContent()
	for ; ok && line[0] == '*'; line, ok = src.NextContent() {
		l.named = l.named || bytes.Contains(line, []byte(discountedTitle))
	}
	switch {
	case !ok:
		return io.EOF
	case !l.named:
		return src.Invalid(src.Here(), "this looks like a discounted knapsack, but no title says so: "+
			"to take at most one of each group of three items, give {Format} discounted")
	case bytes.HasSuffix(line, []byte(":")):
		b.Name = b.Keep(line[:len(line)-1])
		line, _ = src.NextContent()
	}
	_, sizes, _ := bytes.Cut(line, []byte(discountedSize))
	words := splitList(sizes)
	if len(words) < 2 {
		return src.Invalid(src.Here(), `expected "The dimension is d=3*GROUPS, the cubage of knapsack is CAPACITY", not %s`, source.Quote(line))
	}
	b.SetCapacity(fieldAt(src, words[len(words)-1], 0))
	set, err := announcedRows(src, fieldAt(src, words[0], 0))
	if err != nil {
		return err
	}
	return readTriples(b, 3*set.n)
}

func readTriples(b *build.Builder, n int) error {
	var lists [2][]build.Field
	for k, r := range [...]heading.Role{heading.Profit, heading.Weight} {
		if caption, _ := b.Src.NextContent(); !bytes.Contains(caption, []byte(r.String())) {
			return b.Src.Invalid(b.Src.Here(), `expected "The %s of items are:", not %s`, r, source.Quote(caption))
		}
		for len(lists[k]) < n {
			if len(lists[k]) > b.Src.MostItems() {
				return b.Src.ErrTooMany(b.Src.Here())
			}
			line, ok := b.Src.NextContent()
			if !ok || line[0] == 'T' || line[0] == '*' {
				break
			}
			for i, text := range splitList(line) {
				lists[k] = append(lists[k], fieldAt(b.Src, text, i+1))
			}
		}
		if len(lists[k]) != n {
			return b.Src.Invalid(b.Src.Here(), "%s are announced, but the list has %s", source.Plural(n, "item"), source.Plural(len(lists[k]), r.String()))
		}
	}
	roles := []heading.Role{heading.Profit, heading.Weight, heading.Group}
	b.ReadsGroups, b.Quota.Max = true, 1
	columns := b.Use(roles...)
	for i := range n {
		cells := [][]byte{lists[0][i].Text, lists[1][i].Text, strconv.AppendInt(nil, int64(i/3+1), 10)}
		if err := b.AddRow(cells, nil, columns, func(k int) source.Place { return lists[k%2][i].At }); err != nil {
			return err
		}
	}
	return nil
}

// splitList cuts at commas and blanks, and drops the full stop that may end a line.
func splitList(line []byte) [][]byte {
	return bytes.FieldsFunc(bytes.TrimSuffix(line, []byte(".")), func(r rune) bool { return r == ',' || r == ' ' || r == '\t' })
}

package layout

// The public files of the discounted {0-1} knapsack problem. Each instance has a name, a sentence
// with "d=3*n" and the capacity, and then the profits and the weights, each as a list under a
// caption. The items come in groups of three, of which at most one is taken.

import (
	"bytes"
	"strconv"

	"knapipe/format"
	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/source"
)

const discountedSize = "d=3*"

func isDiscounted(src *source.Source, _ *build.Settings) bool {
	line := src.NextContent()
	if bytes.HasPrefix(line, []byte("*")) {
		line = src.NextContent()
	}
	if bytes.HasSuffix(line, []byte(":")) {
		line = src.NextContent()
	}
	return bytes.HasPrefix(line, []byte("The ")) && bytes.Contains(line, []byte(discountedSize))
}

func readDiscounted(b *build.Builder) bool {
	// Only a file's title names the problem, so without one the user must.
	src, isNamed := b.Src, b.Index > 0 || b.Settings.Format != "auto" || b.Settings.Groups
	line := src.NextContent()
	for ; bytes.HasPrefix(line, []byte("*")); line = src.NextContent() {
		isNamed = isNamed || bytes.Contains(line, []byte("D{0-1}KP"))
	}
	switch {
	case line == nil:
		return false
	case !isNamed:
		b.Abort(src.Here(), "this looks like a discounted knapsack, but no title says so: "+
			"to take at most one of each group of three items, give {Format} discounted")
	case bytes.HasSuffix(line, []byte(":")):
		b.Name = string(line[:len(line)-1])
		line = src.NextContent()
	}
	_, sizes, _ := bytes.Cut(line, []byte(discountedSize))
	words := bytes.FieldsFunc(sizes, func(r rune) bool { return r == ',' || r == ' ' || r == '\t' })
	if len(words) < 2 {
		b.Abort(src.Here(), `expected "The dimension is d=3*GROUPS, the cubage of knapsack is CAPACITY", not %q`, line)
		return true
	}
	b.FileCapacity = build.Field{Text: bytes.TrimSuffix(words[len(words)-1], []byte(".")), At: src.Here()}.Clone()
	n, numbers := 3*readSize(b, build.Field{Text: words[0], At: src.Here()}), stream{b: b, separators: " \t,"}
	for _, r := range [...]heading.Role{heading.Profit, heading.Weight} {
		if caption := src.NextContent(); !bytes.Contains(caption, []byte(r.String())) {
			b.Abort(src.Here(), `expected "The %s of items are:", not %q`, r, caption)
		}
		numbers.readColumn(b.Use(r), n)
		numbers.finish(false)
	}
	b.Quota = &format.Range{Max: 1}
	for row, groups := 0, b.Use(heading.Group); row+3 <= b.Rows; row += 3 {
		groups.SetGroup(strconv.Itoa(row/3+1), row, row+3)
	}
	return true
}

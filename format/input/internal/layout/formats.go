// Package layout reads each kind of file into a build.Builder: the announced rows of
// the public benchmarks, tables in text and in workbooks, participatory budgets, and JSON.
package layout

import (
	"slices"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// A Layout puts the next instance of a file into the builder, and reports whether there was one.
// A fault goes to the builder too. If the next instance then has no known start, it stops the source.
type Layout func(*build.Builder) (found bool)

// A fileFormat is a kind of file.
type fileFormat struct {
	name string // for Options.Format
	// recognise reports whether the input starts as such a file. What it reads is put back. It must not look beyond
	// the first instance, which a pipe may not follow up. It is nil if the format can only be asked for.
	recognise func(*source.Source, *build.Settings) bool
	read      Layout
}

// formats returns all that can be read, each ready for a new file. Detection goes from the last to
// the first, so the more particular stand later, and those that are not made of lines last.
func formats() []fileFormat {
	return []fileFormat{
		{"auto", startsWithNumbers, newPlain(whichever)},
		{"plain", nil, newPlain(oneLine)},
		{"kplib", nil, newPlain(twoLines)},
		{"jooken", nil, newPlain(capacityLast)},
		{"capacity-first", nil, newPlain(capacityFirst)},
		{"pisinger", isPisinger, readPisinger},
		{"ukp", isUKP, readUKP},
		{"table", nil, readText},
		{"list", isList, readList},
		{"sukp", isSUKP, newPlain(weightFirst)},
		{"discounted", isDiscounted, readDiscounted},
		{"orlib", isORLibrary, new(orLibrary).read},
		{"pabulib", isPabulib, readPabulib},
		{"json", isJSON, new(jsonFile).read},
		{"xlsx", isZip, readWorkbook},
	}
}

// Names lists the formats.
func Names() (names []string) {
	for _, f := range formats() {
		names = append(names, f.name)
	}
	return names
}

// Choose returns the layout that the settings name or the content shows. It fails the source if that holds a model.
func Choose(src *source.Source, s *build.Settings) Layout {
	all := formats()
	named := all[slices.IndexFunc(all, func(f fileFormat) bool { return f.name == s.Format })]
	for _, f := range slices.Backward(all) {
		is := false
		src.LookAhead(func() { is = f.recognise != nil && f.recognise(src, s) })
		if is && (s.Format == "auto" || f.name == "xlsx") { // no option makes text of a workbook
			return f.read
		} else if is {
			return named.read
		}
	}
	if s.Format != "auto" && s.Format != "table" {
		refuseModel(src)
		return named.read
	}
	// What is left is a table. Its title may only sound like a model if a header with items
	// follows, or at the user's word, since Options.Columns finds numbers anywhere.
	start := findInText(src, s)
	if !start.hasItems || start.order != nil && s.Format == "auto" {
		refuseModel(src)
	}
	// If it has no header and starts with a number, the fault is better told as one of a plain file.
	isPlain := false
	src.LookAhead(func() {
		first, _, _ := source.Cut(src.NextContent(), ' ')
		isPlain = number.IsPlain(first)
	})
	if start.score == 0 && isPlain && s.Format == "auto" {
		return named.read
	}
	return start.read
}

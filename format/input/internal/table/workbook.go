package table

import (
	"bytes"
	"errors"
	"slices"
	"strconv"
	"strings"

	"knapipe/format"
	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/source"
	"knapipe/format/input/internal/xlsx"
)

// Workbook is an .xlsx file, of which one sheet is read as a table.
var Workbook = build.Format{Name: "xlsx", Recognise: isZip, Open: openWorkbook}

func isZip(src *source.Source, _ *build.Settings) bool {
	const signature = "PK\x03\x04"
	return bytes.HasPrefix(src.Head(), []byte(signature))
}

func openWorkbook(src *source.Source, s *build.Settings) (build.Layout, error) {
	// A zip archive has its index at the end, so a pipe too is read whole.
	file := src.Peek(source.MaxWorkbook + 1)
	if len(file) > source.MaxWorkbook {
		return nil, src.TooLarge(source.Place{}, "the workbook is too large: the limit is %d MiB; save the sheet as CSV", source.MaxWorkbook>>20)
	}
	src.Packed = new(int64(len(file)))
	book, err := xlsx.Open(file)
	if err != nil {
		return nil, errWorkbook(src, err)
	}
	sheets, err := chooseSheets(src, book, s.Sheet)
	if err != nil {
		return nil, err
	}
	// The best sheet is the first whose header has a weight, and that has items. Failing
	// that, the nearest miss gives the most useful error.
	var best *layout
	var sheet *xlsx.Sheet
	var others []string
	var active string // a later sheet with items that is in front
	for _, candidate := range sheets {
		rows := &sheetRows{src: src, book: book, sheet: candidate}
		found := findStart(s, func(find finder) start { return find(rows) })
		switch {
		case src.Failure != nil:
			return nil, src.Failure
		case found.score == 0:
		case best == nil || found.hasItems && !best.start.hasItems:
			best, sheet, others = &layout{start: found}, candidate, nil
		case found.hasItems:
			if others = append(others, source.Quote(candidate.Name)); candidate.Active {
				active = source.Quote(candidate.Name)
			}
		}
	}
	if best == nil {
		return nil, src.Invalid(source.Place{}, "no table in %s: one needs a header such as Weight or Cost, or {Columns} to say what its columns hold",
			listSheets(sheets))
	}
	if active != "" {
		return nil, src.Invalid(source.Place{}, "the first sheet with a table is %s, but the active one is %s: choose with {Sheet}", source.Quote(sheet.Name), active)
	}
	if len(others) > 0 {
		best.remark = s.Names.Sprintf("this is the first sheet with a table; {Sheet} chooses %s", strings.Join(others, " or "))
	}
	src.Sheet = source.Quote(sheet.Name)
	return best, nil
}

// chooseSheets returns the sheet with the name or number, or else all that are not hidden.
func chooseSheets(src *source.Source, book *xlsx.Workbook, choice string) ([]*xlsx.Sheet, error) {
	visible := slices.DeleteFunc(slices.Clone(book.Sheets), func(sheet *xlsx.Sheet) bool { return sheet.Hidden })
	if choice == "" {
		return visible, nil
	}
	for i, sheet := range book.Sheets {
		if strings.EqualFold(strings.TrimSpace(sheet.Name), strings.TrimSpace(choice)) {
			return book.Sheets[i : i+1], nil
		}
	}
	if n, err := strconv.Atoi(choice); err == nil && 1 <= n && n <= len(visible) {
		return visible[n-1 : n], nil
	}
	return nil, src.Invalid(source.Place{}, "{Sheet} %s is not in the workbook, which has %s", source.Quote(choice), listSheets(book.Sheets))
}

func listSheets(sheets []*xlsx.Sheet) string {
	const most = 10
	list := source.Plural(len(sheets), "sheet")
	for _, sheet := range sheets[:min(len(sheets), most)] {
		list += ", " + source.Quote(sheet.Name)
	}
	return strings.Replace(list, ",", ":", 1)
}

func errWorkbook(src *source.Source, err error) error {
	switch {
	case errors.Is(err, xlsx.ErrNoWorkbook):
		return src.Invalid(source.Place{}, "this is a zip archive, but no .xlsx workbook: save the sheet as .xlsx or CSV, or unpack the archive")
	case errors.Is(err, format.ErrTooLarge):
		return src.TooLarge(source.Place{}, "%v", err)
	}
	return src.Invalid(source.Place{}, "the workbook or zip archive is damaged: %q", err.Error())
}

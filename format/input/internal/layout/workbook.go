package layout

import (
	"bytes"
	"errors"
	"io"
	"strconv"
	"strings"

	"knapipe/format"
	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/source"
	"knapipe/format/input/internal/xlsx"
)

func isZip(src *source.Source, _ *build.Settings) bool {
	return bytes.HasPrefix(src.Head(), []byte("PK\x03\x04"))
}

// readWorkbook reads one sheet of an .xlsx file as a table. That is the first whose header has a
// weight, and that has items. Failing that, the nearest miss gives the most useful error.
func readWorkbook(b *build.Builder) bool {
	src := b.Src
	if b.Index > 0 {
		return false
	}
	var best start
	var tried, tables []string // the names of all sheets, and of the best and the later ones with items
	for _, rows := range openSheets(b) {
		found, name := findStart(b.Settings, rows), rows.sheet.Name
		tried = append(tried, name)
		switch {
		case found.score > 0 && (best.score == 0 || found.hasItems && !best.hasItems):
			best, tables = found, []string{name}
		case found.hasItems && rows.sheet.Active:
			b.Refuse(source.Place{}, "the first sheet with a table is %q, but the active one is %q: choose with {Sheet}", tables[0], name)
		case found.hasItems:
			tables = append(tables, name)
		}
	}
	if best.score == 0 {
		b.Refuse(source.Place{}, "no table in %s: one needs a header such as Weight or Cost, or {Columns} to say what its columns hold", listSheets(tried))
	}
	if b.Err != nil || src.Failure != nil {
		return true
	}
	src.Sheet = source.Quote(tables[0])
	if len(tables) > 1 {
		b.Note(source.Place{}, "this is the first sheet with a table; {Sheet} chooses another, such as %q", tables[1])
	}
	return best.read(b)
}

// openSheets returns the sheet with the name or number that the user has chosen, or else all that are not hidden.
func openSheets(b *build.Builder) (visible []*sheetRows) {
	// A zip archive has its index at the end, so a pipe too is read whole.
	src, choice := b.Src, b.Settings.Sheet
	var file bytes.Buffer
	file.Grow(int(min(src.Left(), source.MaxWorkbook)) + bytes.MinRead)
	if _, err := file.ReadFrom(io.LimitReader(src, source.MaxWorkbook+1)); err != nil {
		src.FailToRead(err)
	} else if file.Len() > source.MaxWorkbook {
		src.Exceed(source.Place{}, "the workbook is too large: the limit is %d MiB; save the sheet as CSV", source.MaxWorkbook>>20)
	}
	src.Packed = new(int64(file.Len()))
	book, err := xlsx.Open(file.Bytes())
	if err != nil {
		failWorkbook(src, err)
		return nil
	}
	var names []string
	for _, sheet := range book.Sheets {
		rows := &sheetRows{src: src, book: book, sheet: sheet}
		names = append(names, sheet.Name)
		if choice != "" && strings.EqualFold(strings.TrimSpace(sheet.Name), strings.TrimSpace(choice)) {
			return []*sheetRows{rows}
		} else if !sheet.Hidden {
			visible = append(visible, rows)
		}
	}
	if n, _ := strconv.Atoi(choice); 1 <= n && n <= len(visible) {
		return visible[n-1 : n]
	} else if choice != "" {
		b.Refuse(source.Place{}, "{Sheet} %q is not in the workbook, which has %s", choice, listSheets(names))
	}
	return visible
}

func listSheets(names []string) string {
	return source.Plural(len(names), "sheet") + ": " + source.List(names)
}

func failWorkbook(src *source.Source, err error) {
	switch {
	case errors.Is(err, xlsx.ErrNoWorkbook):
		src.Fail(src.Invalid(source.Place{}, "this is a zip archive, but no .xlsx workbook: save the sheet as .xlsx or CSV, or unpack the archive"))
	case errors.Is(err, format.ErrTooLarge):
		src.Exceed(source.Place{}, "%v", err)
	default:
		src.Fail(src.Invalid(source.Place{}, "the workbook or zip archive is damaged: %q", err))
	}
}

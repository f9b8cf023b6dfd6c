package input

import (
	"slices"

	"knapipe/format/input/internal/benchmark"
	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/jsonfile"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
	"knapipe/format/input/internal/table"
)

// formats are all that can be read. Detection goes from the last to the first,
// so the more particular stand later, and those that are not made of lines last.
var formats = [...]*build.Format{
	&benchmark.Numbers,
	&benchmark.Plain,
	&benchmark.Kplib,
	&benchmark.Jooken,
	&benchmark.CapacityFirst,
	&benchmark.Pisinger,
	&benchmark.UKP,
	&table.Text,
	&table.List,
	&benchmark.SUKP,
	&benchmark.Discounted,
	&benchmark.ORLibrary,
	&table.Pabulib,
	&jsonfile.Format,
	&table.Workbook,
}

// chooseLayout returns the layout that the options name or the content shows.
func chooseLayout(src *source.Source, s *build.Settings) (build.Layout, error) {
	f := recognise(src, s)
	if f == nil {
		if err := refuseModel(src); err != nil {
			return openDespite(err, src, s)
		}
	}
	// No option makes text of a workbook.
	if s.Format != "auto" && f != &table.Workbook {
		f = formats[slices.Index(Formats(), s.Format)]
	}
	if f != nil {
		return f.Open(src, s)
	}
	// What is left is a table. If that has no header and starts with a number,
	// the fault is better told as one of a plain file.
	layout, err := table.Text.Open(src, s)
	if err != nil && startsWithNumber(src) {
		return benchmark.Numbers.Open(src, s)
	}
	return layout, err
}

// openDespite reads a table whose title only sounds like a model. It takes a header
// with items under it, or the user's word, since Options.Columns finds numbers anywhere.
func openDespite(model error, src *source.Source, s *build.Settings) (build.Layout, error) {
	layout, err := table.Text.Open(src, s)
	if err != nil || !table.HasItems(layout, s.Format == "table") || s.Format != "table" && s.Format != "auto" {
		return nil, model
	}
	return layout, nil
}

func recognise(src *source.Source, s *build.Settings) *build.Format {
	for _, f := range slices.Backward(formats[:]) {
		if f.Recognise != nil && f.Recognise(src, s) {
			return f
		}
	}
	return nil
}

func startsWithNumber(src *source.Source) (starts bool) {
	src.LookAhead(func() {
		line, _ := src.NextContent()
		fields := source.SplitFields(nil, line, ' ')
		starts = len(fields) > 0 && number.IsPlain(fields[0])
	})
	return starts
}

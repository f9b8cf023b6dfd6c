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
	&table.Pabulib,
	&jsonfile.Format,
	&table.Workbook,
}

// chooseLayout returns the layout that the options name or the content shows.
func chooseLayout(src *source.Source, s *build.Settings) (build.Layout, error) {
	if table.Workbook.Recognise(src, s) { // which no option makes text
		return table.Workbook.Open(src, s)
	}
	for _, f := range slices.Backward(formats[:]) {
		if s.Format == "auto" && f.Recognise != nil && f.Recognise(src, s) || s.Format != "auto" && s.Format == f.Name {
			return openFormat(f, src, s)
		}
	}
	// What is left is a table. If that has no header and starts with a number,
	// the fault is better told as one of a plain file.
	layout, err := openFormat(&table.Text, src, s)
	if err != nil && startsWithNumber(src) {
		return benchmark.Numbers.Open(src, s)
	}
	return layout, err
}

func openFormat(f *build.Format, src *source.Source, s *build.Settings) (build.Layout, error) {
	// A table skips titles and spare cells, and so could make nonsense of a model.
	if f == &table.Text {
		if err := refuseModel(src); err != nil {
			return nil, err
		}
	}
	return f.Open(src, s)
}

func startsWithNumber(src *source.Source) (starts bool) {
	src.LookAhead(func() {
		line, _ := src.NextContent()
		fields := source.SplitFields(nil, line, ' ')
		starts = len(fields) > 0 && number.IsPlain(fields[0])
	})
	return starts
}

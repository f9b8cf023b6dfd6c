// Package htmlreport draws a record, a proof, a trial or a sweep of capacities as one HTML page that
// needs no other file and runs no script. Its size is bounded, however many items there are.
package htmlreport

import (
	"bytes"
	_ "embed" // for the template
	"html/template"
	"io"
	"slices"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/summary"
	"knapipe/cmd/internal/view"
	"knapipe/format"
)

//go:embed page.html
var layout string

// Write writes a page with the facts of a sheet, the charts that are not nil, and the sheet's tables.
func Write(w io.Writer, sheet *summary.Sheet, charts ...*Chart) error {
	page, err := template.New("page").Parse(layout)
	if err != nil {
		return err
	}
	return page.Execute(w, map[string]any{"Kind": sheet.Kind, "Name": summary.Printable(sheet.Name), "Facts": sheet.Facts, "Tables": sheet.Tables, "Charts": charts})
}

// Save is Write to a file, which it touches only once the whole page is drawn. It replaces nothing but a page.
func Save(path string, sheet *summary.Sheet, charts ...*Chart) error {
	var page bytes.Buffer
	if err := Write(&page, sheet, charts...); err != nil {
		return err
	}
	return app.Page.Write(path, page.Bytes())
}

// Record draws a record that has an origin and has passed the checker, over its sorted items.
// The charts of Parts go with those of the items.
func Record(r, sorted *view.Record, parts ...*Chart) []*Chart {
	items := newItems(r, sorted)
	state := []*Chart{items.draw(), items.drawGroups(), drawDivisors(r.Proven)}
	if !r.Ordered {
		state = append(state, drawWindows(r))
	} else if r.Kind != format.KindSolved {
		state = append(state, drawClasses(r, sorted))
	}
	state = append(state, parts...)
	// A solved record is about how the pipe went, and the others about what is left.
	first, second := state, []*Chart{drawTrace(r), drawPieces(r)}
	if r.Kind == format.KindSolved {
		first, second = second, first
	}
	return slices.Concat(first, second, []*Chart{drawFunnel(r.History)})
}

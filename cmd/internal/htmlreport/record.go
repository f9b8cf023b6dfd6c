// Package htmlreport draws a record as one HTML page that needs no other file and
// runs no script. Its size is bounded, however many items there are.
package htmlreport

import (
	_ "embed" // for the template
	"html/template"
	"io"

	"knapipe/cmd/internal/check"
	"knapipe/cmd/internal/summary"
	"knapipe/format"
)

//go:embed page.html
var layout string

// Write draws a main record, with its sheet, over the items of its origin.
func Write(w io.Writer, sheet *summary.Sheet, origin *format.Origin, record any) error {
	checker, err := check.New(origin)
	if err != nil {
		return err
	}
	if err := checker.Check(record); err != nil {
		return err
	}
	items, err := newScatter(origin, checker, record)
	if err != nil {
		return err
	}
	charts := []*chart{items.draw()}
	if p, ok := record.(*format.Partitioned); ok && p.Len() > 0 {
		parts := sheet.Costliest(maxParts)
		charts = append(charts, drawParts(p, parts), drawBounds(p.Axis, parts))
	}
	if len(sheet.History) > 0 {
		charts = append(charts, drawFunnel(sheet.History))
	}
	page, err := template.New("page").Parse(layout)
	if err != nil {
		return err
	}
	return page.Execute(w, map[string]any{
		"Kind": sheet.Kind, "Name": summary.Printable(sheet.Name), "Facts": sheet.Facts, "Charts": charts,
	})
}

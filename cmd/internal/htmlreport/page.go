// Package htmlreport draws a record or a trial as one HTML page that needs no
// other file and runs no script. Its size is bounded, however many items there are.
package htmlreport

import (
	_ "embed" // for the template
	"html/template"
	"io"

	"knapipe/cmd/internal/summary"
)

//go:embed page.html
var layout string

func writePage(w io.Writer, kind, name string, facts []summary.Fact, charts []*chart) error {
	page, err := template.New("page").Parse(layout)
	if err != nil {
		return err
	}
	return page.Execute(w, map[string]any{"Kind": kind, "Name": summary.Printable(name), "Facts": facts, "Charts": charts})
}

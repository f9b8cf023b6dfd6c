package htmlreport

import (
	"io"

	"knapipe/cmd/internal/check"
	"knapipe/cmd/internal/summary"
	"knapipe/format"
)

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
	var charts []*chart
	if solved, ok := record.(*format.Solved); ok && len(solved.Trace) > 0 {
		charts = append(charts, drawTrace(solved))
	}
	if len(sheet.Pieces) > 0 {
		charts = append(charts, drawPieces(sheet))
	}
	charts = append(charts, items.draw())
	if len(summary.Divisors(items.proven)) > 0 {
		charts = append(charts, drawDivisors(items.proven))
	}
	if p, ok := record.(*format.Partitioned); ok && p.Len() > 0 {
		parts := sheet.Costliest(maxParts)
		charts = append(charts, drawParts(p, parts), drawBounds(p.Axis, parts))
	}
	if len(sheet.History) > 0 {
		charts = append(charts, drawFunnel(sheet.History))
	}
	return writePage(w, sheet.Kind, sheet.Name, sheet.Facts, charts)
}

package inspect

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"knapipe/cmd/internal/check"
	"knapipe/cmd/internal/filter"
	"knapipe/cmd/internal/htmlreport"
	"knapipe/cmd/internal/lp"
	"knapipe/cmd/internal/summary"
	"knapipe/cmd/internal/view"
	"knapipe/format"
)

var errNoOrigin = errors.New("the record has no origin record before it, so its items are not known")

// show writes all that the options ask for about the record, but its JSON twin.
func (in *Inspector) show(ctx context.Context, record *format.Record) error {
	o := in.options
	if o.JSON && o.HTML == "" {
		return nil
	}
	in.origins.Add(record)
	inWords := !o.JSON && !o.LP && o.HTML != "-"
	if record.Kind == format.KindAnswer && inWords && in.shown == in.instances {
		return in.showAnswer(record)
	}
	if !record.Kind.IsMain() {
		return nil
	}
	origin, err := in.origins.Take()
	chosen := in.instances == max(o.Instance, 1)
	if !chosen && (o.Instance != 0 || !inWords) {
		return nil
	}
	value, undecodable := record.Decode()
	if err = cmp.Or(err, undecodable); err != nil {
		return err
	}
	r, err := view.Of(origin, value)
	if err == nil && o.LP {
		err = in.showProgram(r)
	}
	if err != nil {
		return err
	}
	return in.showRecord(ctx, r, value, inWords, chosen && o.HTML != "")
}

// showRecord prints a record's sheet, draws its page, or both.
func (in *Inspector) showRecord(ctx context.Context, r *view.Record, record any, inWords, drawn bool) error {
	const partsOnPage = 2000 // which keeps it small
	sheet, allParts := summary.Describe(r, summary.Screenful), inWords && in.options.Parts
	if allParts {
		sheet = summary.Describe(r, math.MaxInt)
	}
	if inWords {
		in.showSheet(sheet)
	}
	var sorted *view.Record
	var err error
	parted, solution, solved := r, []int64(nil), r.Kind == format.KindSolved && r.Ordered
	if drawn || allParts && solved {
		sorted, err = sortedItems(ctx, r.Origin, record)
	}
	if sorted != nil && solved {
		parted, solution, err = paperParts(ctx, r, sorted)
	}
	if err == nil && allParts {
		fmt.Fprint(&in.report, lemmas(parted, solution, math.MaxInt))
	}
	if err != nil || !drawn {
		return err
	}
	sheet.Tables = []summary.Table{lemmas(parted, solution, partsOnPage)} // the charts say what the other tables do
	return in.showPage(sheet, htmlreport.Record(r, sorted, htmlreport.Parts(parted, solution)...)...)
}

// sortedItems returns the items of a record's origin, once the record has passed the checker.
func sortedItems(ctx context.Context, origin *format.Origin, record any) (*view.Record, error) {
	if origin == nil {
		return nil, errNoOrigin
	}
	checker, err := check.New(ctx, origin)
	if err == nil {
		_, err = checker.Check(record)
	}
	if err != nil {
		return nil, err
	}
	sorted, _ := checker.Priced(ctx)
	return sorted, nil
}

func (in *Inspector) showSheet(sheet *summary.Sheet) {
	if in.shown != 0 {
		fmt.Fprintln(&in.report)
	}
	in.shown = in.instances
	fmt.Fprint(&in.report, sheet)
}

func (in *Inspector) showAnswer(record *format.Record) error {
	answer, err := filter.Decode[format.Answer](record)
	if err == nil {
		fmt.Fprintf(&in.report, "\n  answer      %s\n", summary.Answer(answer))
	}
	return err
}

// showProgram writes the program of what a middle stage has left, and otherwise the input's own. That is the one
// to add constraints to, so it has the counts as they were stated: with more constraints, an optimum may need them all.
func (in *Inspector) showProgram(r *view.Record) error {
	if r.Kind == format.KindReduced || r.Kind == format.KindPartitioned {
		return lp.WriteRecord(&in.report, r)
	} else if r.Origin == nil {
		return errNoOrigin
	} else if err := check.Shape(r.Origin); err != nil {
		return err
	}
	return lp.WriteInstance(&in.report, r.Origin.Input())
}

func (in *Inspector) showPage(sheet *summary.Sheet, charts ...*htmlreport.Chart) error {
	if in.options.HTML == "-" {
		return htmlreport.Write(&in.report, sheet, charts...)
	}
	return htmlreport.Save(in.options.HTML, sheet, charts...)
}

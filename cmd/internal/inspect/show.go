package inspect

import (
	"bytes"
	"errors"
	"io"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/check"
	"knapipe/cmd/internal/check/grouped"
	"knapipe/cmd/internal/filter"
	"knapipe/cmd/internal/htmlreport"
	"knapipe/cmd/internal/lp"
	"knapipe/cmd/internal/summary"
	"knapipe/format"
)

var errNoOrigin = errors.New("the record has no origin record before it, so its items are not known")

// show writes all that the options ask for about the record, but its JSON twin.
func (in *Inspector) show(record *format.Record) error {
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
	if err != nil {
		return err
	}
	value, err := record.Decode()
	if err != nil {
		return err
	}
	if origin != nil && origin.Groups != nil && !origin.Infeasible && !grouped.Has(value) {
		return errors.New("the record has no groups, but its origin has: a stage before this one does not know groups")
	}
	sheet, err := summary.Describe(value)
	if err != nil {
		return err
	}
	sheet.AddOrigin(origin)
	if inWords {
		err = in.showSheet(sheet)
	} else if o.LP {
		err = in.showProgram(origin, value)
	}
	if err == nil && chosen && o.HTML != "" {
		err = in.showPage(sheet, origin, value)
	}
	return err
}

func (in *Inspector) print(text string) error {
	_, err := io.WriteString(in.report, text)
	return written(err)
}

func written(err error) error {
	if err != nil {
		return writeError{err}
	}
	return nil
}

func (in *Inspector) showSheet(sheet *summary.Sheet) error {
	text := sheet.String()
	if in.shown != 0 {
		text = "\n" + text
	}
	in.shown = in.instances
	return in.print(text)
}

func (in *Inspector) showAnswer(record *format.Record) error {
	answer, err := filter.Decode[format.Answer](record)
	if err != nil {
		return err
	}
	return in.print("\n  answer      " + summary.Answer(answer) + "\n")
}

// showProgram writes the instance of a valid record.
func (in *Inspector) showProgram(origin *format.Origin, record any) error {
	if origin != nil && lp.StatesInput(origin, record) {
		if origin.Groups != nil {
			if err := origin.Groups.Validate(origin.Len()); err != nil {
				return err
			}
		}
		return written(lp.WriteInstance(in.report, &origin.Instance))
	}
	switch r := record.(type) {
	case *format.Sorted:
		if r.Groups != nil {
			return errNoOrigin
		}
		return written(lp.WriteSorted(in.report, r.Name, r.Items, r.Capacity))
	case *format.Reduced:
		if r.Groups != nil {
			return written(lp.WriteGroups(in.report, r.Name, r.Groups, nil))
		}
		return written(lp.WriteReduced(in.report, r, nil))
	case *format.Partitioned:
		if r.Groups != nil {
			return written(lp.WriteGroups(in.report, r.Name, r.Groups, r.GroupParts))
		}
		return written(lp.WriteReduced(in.report, &r.Reduced, r.Parts))
	}
	if origin == nil {
		return errNoOrigin
	}
	checker, err := check.New(origin)
	if err != nil {
		return err
	}
	items, capacity := checker.Sorted()
	return written(lp.WriteSorted(in.report, origin.Name, items, capacity))
}

// showPage touches the file only once the whole page is drawn.
func (in *Inspector) showPage(sheet *summary.Sheet, origin *format.Origin, record any) error {
	if origin == nil {
		return errNoOrigin
	}
	var html bytes.Buffer
	if err := htmlreport.Write(&html, sheet, origin, record); err != nil {
		return err
	}
	if in.options.HTML == "-" {
		return in.print(html.String())
	}
	return app.Page.Write(in.options.HTML, html.Bytes())
}

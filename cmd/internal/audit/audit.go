// Package audit applies the checker to a stream, for kn-check.
package audit

import (
	"context"
	"errors"
	"fmt"

	"knapipe/cmd/internal/check"
	"knapipe/cmd/internal/filter"
	"knapipe/cmd/internal/view"
	"knapipe/format"
)

// An Auditor follows one stream.
type Auditor struct {
	Deep   bool  // prove the promises about x* too
	States int64 // the budget of each such proof

	origins format.OriginBuilder
	// What is known of the current instance:
	checker  *check.Checker
	main     *view.Record
	withheld bool // its main record was too large to prove
}

// Handle is a filter.Handler that passes on a record only once it is checked.
func (a *Auditor) Handle(ctx context.Context, out *filter.Output, record *format.Record) error {
	a.origins.Add(record)
	switch {
	case record.Kind == format.KindOrigin:
		a.main, a.withheld = nil, false
	case record.Kind.IsMain():
		return a.handleMain(ctx, out, record)
	case record.Kind == format.KindAnswer && a.withheld:
		return nil
	case record.Kind == format.KindAnswer:
		if err := a.checkAnswer(record); err != nil {
			return err
		}
	}
	out.Copy(record)
	return nil
}

func (a *Auditor) handleMain(ctx context.Context, out *filter.Output, record *format.Record) error {
	value, err := record.Decode()
	if err != nil {
		return err
	}
	origin, err := a.origins.Take()
	if err != nil {
		return err
	}
	if origin == nil {
		return fmt.Errorf("a %s record has no origin record before it, so there are no items to check it against", record.Kind)
	}
	verdict, err := a.check(ctx, origin, value)
	switch a.withheld = errors.Is(err, format.ErrTooLarge); {
	case a.withheld:
		out.Fail(fmt.Errorf("%w within %d states; raise --states, or leave out --deep", err, a.States))
		return nil
	case errors.Is(err, check.ErrUnconfirmed): // only an account that is false fails a record
		out.Note("%v", err)
	case err != nil:
		return err
	}
	if out.Copy(record); !out.IsStream() {
		out.Note("%s", verdict)
	}
	return nil
}

func (a *Auditor) check(ctx context.Context, origin *format.Origin, record any) (verdict string, err error) {
	if a.checker, err = check.New(ctx, origin); err != nil {
		return "", err
	}
	a.main, err = a.checker.Check(record)
	if verdict = "no promise is broken; those about the optimum take --deep"; err == nil && a.Deep {
		verdict, err = "every promise is proven", a.checker.Certify(ctx, a.main, a.States)
	}
	if err != nil {
		return "", err
	}
	return verdict, a.checker.Account(ctx, a.main)
}

func (a *Auditor) checkAnswer(record *format.Record) error {
	answer, err := filter.Decode[format.Answer](record)
	if err != nil {
		return err
	}
	if a.main == nil || a.main.Kind != format.KindSolved {
		return fmt.Errorf("answer record %q: no solved record comes before it", answer.Name)
	}
	return a.checker.CheckAnswer(answer, a.main)
}

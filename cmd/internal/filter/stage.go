package filter

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"knapipe/format"
)

// Stage returns the handler of a middle stage, which turns each main record of
// the kind it takes into the next kind, and copies all other records. An
// instance that it cannot take becomes an error record, and the rest go on.
func Stage[In, Out any](takes format.Kind, run func(context.Context, *In) (*Out, error)) Handler {
	return func(ctx context.Context, out *Output, record *format.Record) error {
		if !record.Kind.IsMain() {
			out.Copy(record)
			return nil
		}
		if err := CheckKind(record.Kind, takes); err != nil {
			return err
		}
		in, err := Decode[In](record)
		if err != nil {
			out.Fail(err)
		} else if result, err := run(ctx, in); err != nil {
			out.Fail(Named(nameOf(in), err))
		} else {
			out.Write(result)
		}
		return nil
	}
}

// Decode decodes a record whose kind is known to be T's.
func Decode[T any](record *format.Record) (*T, error) {
	value, err := record.Decode()
	if err != nil {
		return nil, err
	}
	return value.(*T), nil
}

// CheckKind says which stage is missing or repeated, if a stage that takes one
// main kind has got another.
func CheckKind(got, takes format.Kind) error {
	kinds := []format.Kind{format.KindSorted, format.KindReduced, format.KindPartitioned, format.KindSolved}
	writers := []string{"kn-sort", "kn-reduce", "kn-partition", "kn-combine"}
	done, needed := slices.Index(kinds, got), slices.Index(kinds, takes)
	var fault string
	switch {
	case done == needed:
		return nil
	case done == needed-1:
		fault = writers[needed] + " is missing before it"
	case done < needed:
		fault = strings.Join(writers[done+1:needed+1], " and ") + " are missing before it"
	default:
		fault = writers[needed+1] + " is repeated"
	}
	return fmt.Errorf("got a %s record, but takes a %s one: %s", got, takes, fault)
}

// Named puts the name of a file or an instance, if it has one, before an error.
func Named(name string, err error) error {
	if name == "" || err == nil {
		return err
	}
	return named{fmt.Errorf("%s: %w", name, err), name}
}

type named struct {
	error
	name string
}

func (e named) Unwrap() error        { return e.error }
func (e named) InstanceName() string { return e.name }

func nameOf(record any) string {
	switch r := record.(type) {
	case *format.Sorted:
		return r.Name
	case *format.Reduced:
		return r.Name
	}
	return ""
}

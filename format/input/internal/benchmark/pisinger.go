package benchmark

import (
	"bytes"
	"io"

	"knapipe/format/input/internal/build"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// Pisinger is the files of "Where are the hard knapsack problems?".
// Each instance has a name, the lines "n", "c", "z" and "time", rows
// "index,profit,weight,x" and a closing line. The optimum z and the solution x
// are not read.
var Pisinger = build.Format{Name: "pisinger", Recognise: isPisinger, Open: openPisinger}

func isPisinger(src *source.Source, s *build.Settings) (is bool) {
	if startsWithNumbers(src, s) { // "0 7" is a whole instance, and no second line may come
		return false
	}
	src.LookAhead(func() {
		src.NextContent() // the name
		second, _ := src.NextContent()
		if fields := source.SplitFields(nil, second, ' '); len(fields) == 2 && string(fields[0]) == "n" && number.IsPlain(fields[1]) {
			third, _ := src.NextContent()
			is = bytes.HasPrefix(third, []byte("c"))
		}
	})
	return is
}

func openPisinger(*source.Source, *build.Settings) (build.Layout, error) { return pisinger{}, nil }

type pisinger struct{}

const pisingerEnd = "-----"

func (pisinger) Read(b *build.Builder) error {
	src := b.Src
	line, ok := src.NextContent()
	if !ok {
		return io.EOF
	}
	b.Name = b.Keep(line)
	set, line, err := readPisingerHeader(b)
	if err != nil {
		return err
	}
	if set.n > 0 {
		set.separator, set.end = ',', pisingerEnd
		set.usual = []heading.Role{heading.Spare, heading.Profit, heading.Weight, heading.Spare}
		if len(line) == 0 {
			return set.errShort(b)
		}
		if err := set.read(b, line); err != nil {
			return err
		}
		line, _ = src.NextContent()
	}
	if len(line) > 0 && string(line) != pisingerEnd {
		return src.Invalid(src.Here(), "expected %s after the %s that line %d announces, not %s",
			pisingerEnd, source.Plural(set.n, "item"), set.announced.Line, source.Quote(line))
	}
	return nil
}

// readPisingerHeader also returns the line after the header, if there is one.
func readPisingerHeader(b *build.Builder) (set rowSet, line []byte, err error) {
	src := b.Src
	for {
		line, _ = src.NextContent()
		key := ""
		fields := source.SplitFields(nil, line, ' ')
		if len(fields) == 2 {
			key = string(fields[0])
		}
		switch key {
		case "n":
			set, err = announcedRows(src, fieldAt(src, fields[1], 2))
			if err != nil {
				return set, nil, err
			}
		case "c":
			b.SetCapacity(fieldAt(src, fields[1], 2))
		case "z", "time":
		default:
			if set.announced.Line == 0 || b.FileCapacity == nil {
				err = src.Invalid(src.Here(), `expected the lines "n ITEMS" and "c CAPACITY" after the name %s`, source.Quote(b.Name))
			}
			return set, line, err
		}
	}
}

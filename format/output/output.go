// Package output writes answers for people and for programs.
//
// Numbers are exact and in the input's own units, and the same answer always
// gives the same bytes.
package output

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"knapipe/format"
)

// flushSize is how much output gathers before it is written. It is what a pipe holds.
const flushSize = 64 << 10

// Styles lists the values of Options.Style.
func Styles() []string { return []string{"text", "json", "csv", "value"} }

// Options says how answers are written.
type Options struct {
	// Style is text (also ""), json, csv or value.
	Style string
	// MaxRows shortens the table of the text style. Zero shows all its rows.
	MaxRows int
	// Terminal spells out control characters in the csv style, as the text style always
	// does. Otherwise a name comes back from the file as it was.
	Terminal bool
	// Capacities gives the csv style a column for the capacity, which the others always show.
	Capacities bool
}

// A Writer writes a sequence of answers. It is for one goroutine at a time.
type Writer struct {
	options Options
	out     io.Writer
	buf     []byte
	extras  extras // of the first answer, which has the header
	err     error  // the first failed write
	started bool   // an answer has been written
}

// NewWriter returns a Writer to w, or an error if it does not know the style.
func NewWriter(w io.Writer, options Options) (*Writer, error) {
	if options.Style != "" && !slices.Contains(Styles(), options.Style) {
		return nil, fmt.Errorf("output style %q is not one of %s", options.Style, strings.Join(Styles(), ", "))
	}
	return &Writer{options: options, out: w}, nil
}

// Write writes the answer to an instance and holds nothing back. After a write
// has failed, every call returns that error.
func (w *Writer) Write(instance *format.Instance, answer *format.Answer) error {
	return w.WriteWithStats(instance, answer, nil)
}

// WriteWithStats is Write with a JSON object that the json style adds under a last key, "stats".
func (w *Writer) WriteWithStats(instance *format.Instance, answer *format.Answer, stats []byte) error {
	if err := matches(instance, answer); err != nil {
		return err
	}
	switch w.options.Style {
	case "json":
		w.json(instance, answer, stats)
	case "csv":
		w.csv(instance, answer)
	case "value":
		if hasSolution(answer) {
			w.buf = append(format.AppendDecimal(w.buf, answer.Shown(answer.Profit), answer.ProfitDecimals), '\n')
		} else { // each instance has its line
			w.buf = fmt.Appendln(w.buf, answer.Status)
		}
	default:
		w.text(instance, answer)
	}
	w.started = true
	w.buf = w.flush(w.buf)
	return w.err
}

// WriteError writes a line in the place of an instance that has no answer, if the style
// has one line for each: an object with the status "error" in json, and that word in value.
func (w *Writer) WriteError(name, message string) error {
	switch w.options.Style {
	case "json":
		w.jsonError(name, message)
	case "value":
		w.buf = append(w.buf, "error\n"...)
	}
	w.buf = w.flush(w.buf)
	return w.err
}

// spill writes b out once it is long, and returns what to append to next.
func (w *Writer) spill(b []byte) []byte {
	if len(b) < flushSize {
		return b
	}
	return w.flush(b)
}

func (w *Writer) flush(b []byte) []byte {
	if w.err == nil && len(b) > 0 {
		_, w.err = w.out.Write(b)
	}
	return b[:0]
}

// matches checks that the answer can be printed against the instance.
func matches(instance *format.Instance, answer *format.Answer) error {
	switch n, g := instance.Len(), instance.Groups; {
	case len(instance.Profit) != n || len(instance.Names) != 0 && len(instance.Names) != n:
		return format.Errorf(format.ErrInvalid, "the columns of the instance differ in length")
	case len(answer.Count) != 0 && len(answer.Count) != n, len(answer.Margins) != 0 && (len(answer.Margins) != n || len(answer.Count) != n):
		return format.Errorf(format.ErrInvalid, "the answer has %d counts and %d margins for %d items", len(answer.Count), len(answer.Margins), n)
	case g != nil && (len(g.Of) != n || slices.ContainsFunc(g.Of, func(group int32) bool { return int(group) >= len(g.Names) })):
		return format.Errorf(format.ErrInvalid, "the instance's groups do not suit its items")
	case min(answer.ProfitDecimals, answer.WeightDecimals) < 0 || max(answer.ProfitDecimals, answer.WeightDecimals) > format.MaxDecimals:
		return format.Errorf(format.ErrInvalid, "the answer's decimals are not between 0 and %d", format.MaxDecimals)
	}
	return instance.ValidateLimits()
}

func hasSolution(answer *format.Answer) bool {
	return answer.Status == format.Optimal || answer.Status == format.Feasible
}

// itemName returns the name of item i, or "" if it has none.
func itemName(instance *format.Instance, i int) string {
	if len(instance.Names) == 0 {
		return ""
	}
	return instance.Names[i]
}

// groupName returns the name of item i's group, or "" if it is in none.
func groupName(instance *format.Instance, i int) string {
	if instance.Groups == nil || instance.Groups.Of[i] < 0 {
		return ""
	}
	return instance.Groups.Names[instance.Groups.Of[i]]
}

// isShown reports whether a table has a row for item i. A margin is of interest for every item.
func isShown(answer *format.Answer, i int) bool {
	return answer.Count[i] != 0 || len(answer.Margins) > 0
}

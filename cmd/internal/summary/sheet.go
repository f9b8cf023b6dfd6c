// Package summary explains a record in words, in at most a screenful.
package summary

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"knapipe/cmd/internal/view"
	"knapipe/format"
)

// Write explains a *format.Sorted, Reduced, Partitioned or Solved. It refuses one that is not valid.
func Write(w io.Writer, record any) error {
	r, err := view.Of(nil, record)
	if err == nil {
		_, err = io.WriteString(w, Describe(r, Screenful).String())
	}
	return err
}

// A Sheet is what there is to say about a record, a certificate or a trial.
type Sheet struct {
	Kind, Name string
	Facts      []Fact
	Tables     []Table
}

// A Fact is one labelled line.
type Fact struct{ Label, Text string }

// Screenful is the number of parts, groups or limits that a sheet usually lists.
const Screenful = 12

// Describe gathers what Write prints, and what the record's origin adds to it. It lists up to so many parts or limits.
func Describe(r *view.Record, rows int) *Sheet {
	s := &Sheet{Kind: string(r.Kind), Name: r.Name}
	if r.Origin != nil {
		s.addOrigin(r.Origin, r.Ordered)
	}
	s.addHistory(r.History)
	s.addPieces(r)
	if r.Kind == format.KindSolved {
		s.addSolution(r)
	} else {
		s.addProblem(r)
		s.addGap(r)
		s.addDivisor(r)
		s.addParts(r, rows)
		s.addLimits(r, rows)
	}
	s.addWork(r)
	return s
}

// Add adds a fact.
func (s *Sheet) Add(label, text string, args ...any) {
	s.Facts = append(s.Facts, Fact{label, fmt.Sprintf(text, args...)})
}

// String lays the sheet out for a terminal.
func (s *Sheet) String() string {
	var b strings.Builder
	b.WriteString(strings.TrimSpace(s.Kind+" "+Printable(s.Name)) + "\n")
	for _, fact := range s.Facts {
		fmt.Fprintf(&b, "  %-10s  %s\n", fact.Label, fact.Text)
	}
	for _, table := range s.Tables {
		b.WriteString(table.String())
	}
	return b.String()
}

// A Table is rows of printable cells, of which the first are the headings.
type Table struct {
	Title string // optional
	Align string // for each column l or r: the side that is flush
	Rows  [][]string
	More  string // optional: the rows that are left out
}

// NewTable returns a table with these headings.
func NewTable(align string, headings ...string) Table {
	return Table{Align: align, Rows: [][]string{headings}}
}

// Add adds a row.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }

// addTable adds a table of some rows out of all, unless there are none.
func (s *Sheet) addTable(t Table, all int, noun string) {
	if more := all - (len(t.Rows) - 1); more > 0 {
		t.More = "and " + Counted(more, noun)
	}
	if all > 0 {
		s.Tables = append(s.Tables, t)
	}
}

// String lays the table out in indented columns, after an empty line. One without rows is nothing.
func (t Table) String() string {
	if len(t.Rows) == 0 {
		return ""
	}
	widths := make([]int, len(t.Align))
	for _, row := range t.Rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	lines := []string{t.Title}
	for _, row := range t.Rows {
		line := ""
		for i, cell := range row {
			if t.Align[i] == 'l' {
				line += fmt.Sprintf("  %-*s", widths[i], cell)
			} else {
				line += fmt.Sprintf("  %*s", widths[i], cell)
			}
		}
		lines = append(lines, strings.TrimRight(line, " "))
	}
	lines = slices.DeleteFunc(append(lines, "  "+t.More), func(line string) bool { return strings.TrimSpace(line) == "" })
	return "\n" + strings.Join(lines, "\n") + "\n"
}

// ordered returns the indexes of so many values in some order, and equal ones as they stand.
func ordered(values int, compare func(a, b int) int) []int {
	order := make([]int, values)
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, compare)
	return order
}

// greatest returns the indexes of up to n of the greatest among so many values, rising.
func greatest(values, n int, compare func(a, b int) int) []int {
	return slices.Sorted(slices.Values(ordered(values, func(a, b int) int { return compare(b, a) })[:min(n, values)]))
}

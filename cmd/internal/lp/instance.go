package lp

import (
	"bufio"
	"io"
	"strconv"

	"knapipe/cmd/internal/summary"
	"knapipe/format"
)

// StatesInput reports whether a record's program should be that of its origin's
// instance. Conditions are best stated as they were asked: their transformation
// makes numbers that a floating-point solver cannot tell apart. A reduced or
// partitioned record keeps its own program, which is there to test its promises.
func StatesInput(origin *format.Origin, record any) bool {
	switch record.(type) {
	case *format.Sorted, *format.Solved:
		return origin.HasConditions() || origin.Relaxed
	}
	return false
}

// WriteInstance writes the program of an instance as its author states it, in its
// own units: x7 counts the copies of the seventh row. Its columns have one length.
func WriteInstance(w io.Writer, in *format.Instance) error {
	p := program{Writer: bufio.NewWriter(w)}
	sense, relation := "Maximize", "<="
	switch in.Goal {
	case format.AtLeast:
		sense, relation = "Minimize", ">="
	case format.Exact:
		relation = "="
	case format.AtMost:
	}
	p.title(in.Name)
	p.printf("\\ xN counts the copies of the input's item N. Numbers are in the input's units.\n%s\n", sense)
	p.rowSum("profit", in.Len(), func(row int) string { return summary.Fixed(in.Profit[row], in.ProfitDecimals) })
	p.printf("\nSubject To\n")
	p.rowSum("capacity", in.Len(), func(row int) string { return summary.Fixed(in.Weight[row], in.WeightDecimals) })
	p.printf(" %s %s\n", relation, summary.Fixed(in.Capacity, in.WeightDecimals))
	one := func(int) string { return "1" }
	if in.Chosen != nil && in.Chosen.Min > 0 {
		p.rowSum("min_items", in.Len(), one)
		p.printf(" >= %d\n", in.Chosen.Min)
	}
	if in.Chosen != nil && in.Chosen.Max != format.Unlimited {
		p.rowSum("max_items", in.Len(), one)
		p.printf(" <= %d\n", in.Chosen.Max)
	}
	p.rowVariables(in)
	p.printf("End\n")
	return p.Flush()
}

// rowSum writes a sum over the rows, which count from 1 as in an answer.
func (p program) rowSum(label string, rows int, coefficient func(row int) string) {
	p.printf(" %s:", label)
	for row := range rows {
		p.spelledTerm(row, coefficient(row), int64(row+1))
	}
	if rows == 0 {
		p.printf(" 0 none") // the format has no empty sum
	}
}

func (p program) rowVariables(in *format.Instance) {
	if in.Len() == 0 {
		return
	}
	p.printf("Bounds\n")
	for row := range in.Len() {
		least, most := int64(0), "1"
		if in.Required != nil {
			least = in.Required[row]
		}
		if in.Count != nil && in.Count[row] == format.Unlimited {
			most = "+inf"
		} else if in.Count != nil {
			most = strconv.FormatInt(in.Count[row], 10)
		}
		p.printf(" %d <= x%d <= %s\n", least, row+1, most)
	}
	p.printf("Generals\n")
	for row := range in.Len() {
		p.printf(" x%d\n", row+1)
	}
}

// Package lp writes an instance or a record as an integer program in CPLEX's LP
// format, which CBC, GLPK, HiGHS, SCIP and Gurobi read too.
package lp

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"

	"knapipe/cmd/internal/summary"
	"knapipe/cmd/internal/view"
	"knapipe/format"
	"knapipe/stages/oracle"
)

// WriteInstance writes the program of a valid instance as its author states it, in its own
// units. x7 counts the copies of the seventh row, as in an answer.
func WriteInstance(w io.Writer, in *format.Instance) error {
	p := program{Writer: bufio.NewWriter(w), Problem: oracle.Stated(in), first: 1}
	objective := oracle.Dense(oracle.Other, "", make([]int64, in.Len()))
	for row, profit := range in.Profit {
		objective.Use[row], objective.Decimals = in.Shown(profit), in.ProfitDecimals
	}
	sense := "Maximize"
	if in.Negated != (in.Goal == format.AtLeast) {
		sense = "Minimize"
	}
	p.comment("", in.Name)
	p.printf("\\ xN counts the copies of the input's item N. Numbers are in the input's units.\n")
	for row, name := range in.Names {
		p.comment("x"+strconv.Itoa(row+1)+": ", name)
	}
	p.printf("%s\n", sense)
	p.sum(summary.Quantity(in.Units), objective)
	p.printf("\nSubject To\n")
	p.limits()
	p.variables()
	p.printf("End\n")
	return p.Flush()
}

// WriteRecord writes the program of what a record leaves open: x7 counts the copies of its entry 7.
//
// A record promises nothing unless something beats its incumbent. So the program chooses between the
// incumbent and a search that adds to the fixed copies. Its optimum is the sorted record's, if the promises hold.
func WriteRecord(w io.Writer, r *view.Record) error {
	p := program{Writer: bufio.NewWriter(w), Problem: &r.Problem, switched: true}
	p.comment("", r.Name)
	p.printf("\\ xN counts the copies of the record's %s N. Numbers are in the record's own units.\nMaximize\n", summary.Noun(r))
	p.sum("profit", oracle.Dense(oracle.Other, "", r.Profit))
	if p.printf("\n  %+d search", r.Fixed.Profit); r.Incumbent != nil {
		p.printf(" %+d incumbent\nSubject To\n either: search + incumbent = 1\n", r.Incumbent.Profit)
	} else {
		p.printf("\nSubject To\n either: search = 1\n neither: incumbent = 0\n")
	}
	p.limits()
	for k, part := range r.Parts {
		if min(part.Up, part.Down) < r.Span(part) {
			p.limit("part"+strconv.Itoa(k), part.Limit)
		}
	}
	p.variables()
	p.printf("Binaries\n search incumbent\nEnd\n")
	return p.Flush()
}

// A program leaves write errors for Flush to report.
type program struct {
	*bufio.Writer
	*oracle.Problem
	first int // the number of the first variable
	// switched makes each limit's ends a multiple of the variable search. Without the search, the
	// capacity or the limit on the copies then allows no copy, and no limit binds.
	switched bool
}

func (p program) printf(text string, args ...any) { _, _ = fmt.Fprintf(p, text, args...) }

// comment writes users' text on one short line of ASCII, which no reader can take for anything else.
func (p program) comment(label, text string) {
	const longest = 50 // bytes, of which each may take four letters
	p.printf("\\ %s%s\n", label, strconv.QuoteToASCII(text[:min(len(text), longest)]))
}

// sum breaks its line now and then, as readers limit the length.
func (p program) sum(label string, l oracle.Limit) {
	p.printf(" %s:", label)
	for k, item := range l.Item {
		if k > 0 && k%6 == 0 {
			p.printf("\n ")
		}
		sign := "+"
		magnitude, negative := strings.CutPrefix(summary.Fixed(l.Use[k], l.Decimals), "-")
		if negative {
			sign = "-"
		}
		p.printf(" %s %s x%d", sign, magnitude, int(item)+p.first)
	}
	if len(l.Item) == 0 {
		p.printf(" 0 none") // the format has no empty sum
	}
}

// limits numbers the groups and the further limits from 1. Their names stand in comments, as a label allows few characters.
func (p program) limits() {
	numbers := map[oracle.Kind]int{}
	for _, l := range p.Limits {
		label := l.Name
		if noun := map[oracle.Kind]string{oracle.Quota: "group", oracle.Other: "limit"}[l.Kind]; noun != "" && (l.Min != nil || l.Max != nil) {
			numbers[l.Kind]++
			label = noun + strconv.Itoa(numbers[l.Kind])
			p.comment(label+": ", l.Name)
		}
		p.limit(label, l)
	}
}

// limit writes one constraint, or one for each of two different ends.
func (p program) limit(label string, l oracle.Limit) {
	if p.switched {
		l.Decimals = 0 // a record's units are whole
	}
	constrain := func(label, relation string, end *big.Int) {
		if p.sum(label, l); p.switched {
			p.printf("\n  %+d search %s 0\n", new(big.Int).Neg(end), relation)
		} else {
			p.printf(" %s %s\n", relation, summary.Fixed(end, l.Decimals))
		}
	}
	switch {
	case l.Min != nil && l.Max != nil && l.Min.Cmp(l.Max) == 0:
		constrain(label, "=", l.Max)
	case l.Min != nil && l.Max != nil:
		constrain("min_"+label, ">=", l.Min)
		constrain("max_"+label, "<=", l.Max)
	case l.Min != nil:
		constrain(label, ">=", l.Min)
	case l.Max != nil:
		constrain(label, "<=", l.Max)
	}
}

func (p program) variables() {
	if p.Len() == 0 {
		return
	}
	p.printf("Bounds\n")
	for i, count := range p.Count {
		most := strconv.FormatInt(count, 10)
		if count == math.MaxInt64 {
			most = "+inf"
		}
		p.printf(" %d <= x%d <= %s\n", p.Least(i), i+p.first, most)
	}
	p.printf("Generals\n")
	for i := range p.Len() {
		p.printf(" x%d\n", i+p.first)
	}
}

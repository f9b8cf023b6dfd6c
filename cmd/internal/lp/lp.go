// Package lp writes a record's instance as an integer program in CPLEX's LP
// format, which CBC, GLPK, HiGHS, SCIP and Gurobi read too.
package lp

import (
	"bufio"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"

	"knapipe/format"
)

// WriteSorted writes the program of a sorted instance: x7 counts the copies of item 7.
func WriteSorted(w io.Writer, name string, t format.Items, capacity int64) error {
	p := program{Writer: bufio.NewWriter(w)}
	p.header(name, "sorted item")
	p.sum("profit", t.Profit)
	p.printf("\nSubject To\n")
	p.sum("capacity", t.Weight)
	p.printf(" <= %d\n", capacity)
	p.variables(t.Count)
	p.printf("End\n")
	return p.Flush()
}

// WriteReduced writes the program of a valid reduced record and its parts, if
// any: x7 counts the copies of run 7.
//
// The record promises nothing unless something beats its incumbent, so the
// program chooses between the incumbent and a search that adds runs to the
// fixed copies. Its optimum is then the sorted record's, if the promises hold.
func WriteReduced(w io.Writer, r *format.Reduced, parts []format.Part) error {
	p := program{Writer: bufio.NewWriter(w)}
	p.header(r.Name, "run")
	p.sum("profit", r.Profit)
	p.printf("\n  + %d search + %d incumbent\nSubject To\n", r.Fixed.Profit, r.Incumbent.Profit)
	p.printf(" either: search + incumbent = 1\n")
	p.sum("capacity", r.Weight)
	p.printf("\n  - %d search <= 0\n", r.Capacity)
	for k, part := range parts {
		p.part(r, k, part)
	}
	p.variables(r.Count)
	p.printf("Binaries\n search incumbent\nEnd\n")
	return p.Flush()
}

// A program leaves write errors for Flush to report.
type program struct{ *bufio.Writer }

func (p program) printf(text string, args ...any) { _, _ = fmt.Fprintf(p, text, args...) }

func (p program) title(name string) {
	p.printf("\\ %s\n", strconv.QuoteToASCII(name[:min(len(name), 50)]))
}

func (p program) header(name, noun string) {
	p.title(name)
	p.printf("\\ xN counts the copies of %s N. Numbers are in the record's own units.\nMaximize\n", noun)
}

func (p program) term(n int, coefficient, variable int64) {
	p.spelledTerm(n, strconv.FormatInt(coefficient, 10), variable)
}

// spelledTerm writes the nth term of a sum. Readers limit the length of a line.
func (p program) spelledTerm(n int, coefficient string, variable int64) {
	if n > 0 && n%6 == 0 {
		p.printf("\n ")
	}
	sign := "+"
	magnitude, negative := strings.CutPrefix(coefficient, "-")
	if negative {
		sign = "-"
	}
	p.printf(" %s %s x%d", sign, magnitude, variable)
}

func (p program) sum(label string, coefficients []int64) {
	p.printf(" %s:", label)
	for i, coefficient := range coefficients {
		p.term(i, coefficient, int64(i))
	}
	if len(coefficients) == 0 {
		p.printf(" 0 none") // the format has no empty sum
	}
}

// part limits the distance from g: the copies added plus the copies dropped.
func (p program) part(r *format.Reduced, k int, part format.Part) {
	sizes := r.Sizes(r.Axis)
	var inside, whole big.Int
	for _, run := range part.Runs {
		size := big.NewInt(sizes[run] * r.Count[run])
		whole.Add(&whole, size)
		if run < int64(r.Break) {
			inside.Add(&inside, size)
		}
	}
	if whole.Cmp(big.NewInt(part.Delta)) <= 0 {
		return
	}
	p.printf(" part%d:", k)
	for i, run := range part.Runs {
		if run < int64(r.Break) {
			p.term(i, -sizes[run], run)
		} else {
			p.term(i, sizes[run], run)
		}
	}
	p.printf("\n  + %v search <= %d\n", &inside, part.Delta)
}

func (p program) variables(counts []int64) {
	if len(counts) == 0 {
		return
	}
	p.printf("Bounds\n")
	for i, count := range counts {
		p.printf(" 0 <= x%d <= %d\n", i, count)
	}
	p.printf("Generals\n")
	for i := range counts {
		p.printf(" x%d\n", i)
	}
}

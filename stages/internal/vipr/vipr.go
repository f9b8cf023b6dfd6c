// Package vipr writes a certificate in VIPR, the format of exact SCIP, so that a checker
// which owes nothing to this project can judge it.
//
// The file assumes a better selection, derives 0 ≤ −1 by the certificate's steps, and
// concludes the bound. It does without VIPR's sol rule.
package vipr

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"knapipe/format"
	"knapipe/stages/verify"
)

// mostBytes is about what viprchk reads in a minute, and holds in a few gigabytes.
const mostBytes = 256 << 20

var errTooLarge = fmt.Errorf("%w: the proof would pass %d MiB in VIPR", format.ErrTooLarge, mostBytes>>20)

// A limits is the lines that bound a row or a form from below and above. Either may be nil.
type limits struct{ low, high *line }

// A side is a case of the checker, with the line that states each of its limits.
type side struct {
	*verify.Case
	*file
	rows, forms []limits
}

// Write writes a certificate that was made with the prover's option Elementary. The error
// wraps [format.ErrTooLarge] if VIPR cannot bear it, and nothing is written then.
func Write(ctx context.Context, w io.Writer, certificate *verify.Certificate) error {
	c, err := verify.NewCase(certificate, &verify.Budget{Context: ctx, Work: math.MaxInt64, Memory: math.MaxInt64})
	if err != nil {
		return err
	}
	s := state(c, len(certificate.Quota))
	s.solution = sparse(certificate.Selection)
	profit, sense, claim, solutions := sum{}, "max", "infeas", "SOL 0"
	if certificate.Goal == string(format.AtLeast) {
		sense = "min"
	}
	var bound, better *line
	if z := certificate.Optimum; z != nil {
		profit, claim = sparse(certificate.Profit), fmt.Sprint("range ", z, " ", z)
		if sense == "max" {
			bound, better = s.assume(profit, &z.Int)
		} else {
			better, bound = s.assume(profit, c.Forms[verify.Cost].Max)
		}
		s.forms[verify.Cost].high = better
	}
	absurd, err := s.refute(certificate.Proof)
	if err != nil {
		return err
	}
	if bound != nil {
		bound.objective = true
		s.unsplit(bound, bound, bound, better, absurd)
		solutions = "SOL 1\nbest " + string(s.solution.text(false))
	}
	if s.isFull() {
		return errTooLarge
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "VER 1.0\nVAR %d\n%s\nINT %d\n", len(s.variables), strings.Join(s.variables, " "), len(s.variables))
	for variable := range s.variables {
		fmt.Fprint(out, variable, " ")
	}
	fmt.Fprintf(out, "\nOBJ %s\n%s\nCON %d 0\n%sRTP %s\n%s\nDER %d\n", sense, profit.text(false), s.givens, &s.given, claim, solutions, s.made)
	s.resolve(out)
	return out.Flush()
}

// resolve writes the derived lines, with their final numbers in place of the marks.
func (f *file) resolve(out *bufio.Writer) {
	for text, found := f.derived.Bytes(), true; found; {
		var before []byte
		before, text, found = bytes.Cut(text, []byte{mark})
		_, _ = out.Write(before) // Flush reports an error
		if end := bytes.IndexByte(text, ' '); found {
			index, _ := strconv.Atoi(string(text[:end]))
			_, _ = out.WriteString(strconv.Itoa(f.givens + index))
			text = text[end:]
		}
	}
}

func sparse(column []verify.Int) sum {
	s := sum{}
	for i, value := range column {
		if value != 0 {
			s[i] = big.NewInt(int64(value))
		}
	}
	return s
}

func alone(variable int) sum { return sum{variable: big.NewInt(1)} }

// state gives the instance's constraints.
func state(c *verify.Case, groups int) *side {
	s := &side{Case: c, file: new(file), rows: make([]limits, len(c.Rows)), forms: make([]limits, len(c.Forms))}
	for i, row := range c.Rows {
		s.variables = append(s.variables, fmt.Sprint("x", i))
		if s.rows[i].low = s.give(fmt.Sprint("low", i), atLeast(alone(i), big.NewInt(row.Low))); row.High != verify.Endless {
			s.rows[i].high = s.give(fmt.Sprint("high", i), atMost(alone(i), big.NewInt(row.High)))
		}
	}
	for form, sum := range s.sums() {
		name := [...]string{"", "weight", "copies", fmt.Sprint("group", form-3)}[min(form, 3)]
		if form >= 3+groups {
			name = fmt.Sprint("limit", form-3-groups)
		}
		if limit := c.Forms[form].Min; limit != nil {
			s.forms[form].low = s.give(name+"_min", atLeast(sum, limit))
		}
		if limit := c.Forms[form].Max; limit != nil && form != verify.Cost {
			s.forms[form].high = s.give(name+"_max", atMost(sum, limit))
		}
	}
	return s
}

// sums returns the sum that each form is.
func (s *side) sums() []sum {
	sums := make([]sum, len(s.Forms))
	for form := range sums {
		sums[form] = sum{}
	}
	for i := range s.Rows {
		for form, use := range s.Rows[i].Uses {
			if use != 0 {
				sums[form][i] = big.NewInt(use)
			}
		}
	}
	return sums
}

// refute derives an absurd line by the steps of a proof.
func (s *side) refute(proof []verify.Step) (absurd *line, err error) {
	for i, row := range s.Rows {
		if row.Low > row.High {
			return s.add(once(s.rows[i].low), once(s.rows[i].high)), nil
		}
	}
	for i := 0; i < len(proof) && !s.isFull(); i++ {
		step, before, below := &proof[i], slices.Clone(s.Rows), (*verify.Case)(nil)
		closed, err := s.Apply(step, func(part *verify.Case, _ []verify.Int) { below = part })
		switch {
		case err != nil:
			return nil, err
		case step.Rule == "set":
			s.forms = append(s.forms, limits{})
		case (step.Rule == "split" || step.Rule == "branch") && len(step.Cases) == 1:
			return s.split(step, below, proof[i+1:])
		case step.Rule == "round":
			absurd = s.round(step.Form, closed)
		case step.Rule == "price":
			absurd = s.price(step, before, closed)
		case step.Rule == "sweep":
			return s.sweep(step)
		default:
			return nil, fmt.Errorf("%w: VIPR cannot bear a %s step", format.ErrTooLarge, step.Rule)
		}
		if closed {
			return absurd, nil
		}
	}
	return nil, errTooLarge
}

func (s *side) split(step *verify.Step, part *verify.Case, rest []verify.Step) (*line, error) {
	other := &side{part, s.file, slices.Clone(s.rows), slices.Clone(s.forms)}
	var below, above *line
	if step.Rule == "branch" {
		below, above = s.assume(alone(step.Row), &step.At.Int)
		other.rows[step.Row].high, s.rows[step.Row].low = below, above
	} else {
		below, above = s.assume(s.sums()[step.Form], &step.At.Int)
		other.forms[step.Form].high, s.forms[step.Form].low = below, above
	}
	first, err := other.refute(step.Cases[0].Proof)
	if err != nil {
		return nil, err
	}
	second, err := s.refute(rest)
	if err != nil {
		return nil, err
	}
	return s.unsplit(atMost(nil, big.NewInt(-1)), below, first, above, second), nil
}

// cancel returns the multiple of a row's bound that takes so much of its variable out of a sum.
func (b limits) cancel(coefficient *big.Int) term {
	if coefficient.Sign() > 0 {
		return term{b.low, coefficient}
	}
	return term{b.high, signed(coefficient, true)}
}

// without returns a line and the bounds that take some rows out of it.
func (s *side) without(l *line, rows []int) []term {
	terms := []term{once(l)}
	for _, i := range rows {
		if l.sum[i] != nil {
			terms = append(terms, s.rows[i].cancel(l.sum[i]))
		}
	}
	return terms
}

func (s *side) where(holds func(i int) bool) (rows []int) {
	for i := range s.Rows {
		if holds(i) {
			rows = append(rows, i)
		}
	}
	return rows
}

// round takes the fixed rows out of a form's limit, rounds, and puts them back.
func (s *side) round(form int, closed bool) *line {
	fixed, f := s.where(func(i int) bool { return s.Rows[i].Low == s.Rows[i].High }), &s.forms[form]
	var ends []term
	for _, limit := range []*line{f.high, f.low} {
		if limit == nil {
			continue
		}
		rounded := s.add(s.without(limit, fixed)...)
		if len(rounded.sum) == 0 && rounded.limit.Sign() < 0 {
			return rounded
		}
		ends = append(ends, once(rounded))
	}
	if closed {
		return s.add(ends...)
	}
	for i, coefficient := range ends[0].sum { // any open row tells the divisor
		ends[0].times = new(big.Int).Quo(f.high.sum[i], coefficient)
	}
	terms := ends[:1]
	for _, i := range fixed {
		if coefficient := f.high.sum[i]; coefficient != nil {
			terms = append(terms, s.rows[i].cancel(signed(coefficient, true)))
		}
	}
	f.high = s.combine(false, terms)
	return nil
}

// price adds the limits up, and takes out all rows, or all but each one that has been narrowed.
func (s *side) price(step *verify.Step, before []verify.Row, closed bool) *line {
	var terms []term
	for form, price := range step.Prices {
		if step.On != nil {
			form = step.On[form]
		}
		terms = append(terms, s.forms[form].cancel(signed(&price.Int, true)))
	}
	moved := func(i int) bool { return s.Rows[i].Low != before[i].Low || s.Rows[i].High != before[i].High }
	rest := s.combine(false, s.without(s.combine(false, terms), s.where(func(i int) bool { return !moved(i) })))
	if !closed {
		s.isolate(rest, s.where(moved))
	}
	return rest
}

// isolate derives each row's bound from a line on some rows. By halves that takes n log n terms, and not n².
// A new bound is on the side that no other row's needs.
func (s *side) isolate(l *line, rows []int) {
	switch half := len(rows) / 2; {
	case half > 0:
		s.isolate(s.combine(false, s.without(l, rows[half:])), rows[:half])
		s.isolate(s.combine(false, s.without(l, rows[:half])), rows[half:])
	case len(rows) == 1 && l.sum[rows[0]].Sign() > 0:
		s.rows[rows[0]].high = s.add(once(l))
	case len(rows) == 1:
		s.rows[rows[0]].low = s.add(once(l))
	}
}

package vipr

import (
	"bytes"
	"fmt"
	"maps"
	"math/big"
	"slices"
)

// A sum has a coefficient for some variables.
type sum map[int]*big.Int

// A line is a numbered constraint: its sum is at most its limit, or equal to it.
type line struct {
	index     int // among the derived lines, or −1 less that among the given ones
	sum       sum
	limit     *big.Int
	flipped   bool // the file has it negated, with ≥
	objective bool // the file names its sum, as it must in the last line
}

// A term is a multiple of a line.
type term struct {
	*line
	times *big.Int
}

func once(l *line) term { return term{l, big.NewInt(1)} }

// A file gathers the lines. A sweep adds given ones, which shifts the numbers of the derived
// ones, so their text refers to lines by a mark that is resolved at the end.
type file struct {
	variables    []string
	solution     sum // the value of each variable at the optimum
	given        bytes.Buffer
	derived      bytes.Buffer
	givens, made int
}

// mark comes before the number of a derived line.
const mark = '#'

func (l *line) String() string {
	if l.index < 0 {
		return fmt.Sprint(-1 - l.index)
	}
	return fmt.Sprintf("%c%d", mark, l.index)
}

func signed(n *big.Int, negate bool) *big.Int {
	if negate {
		return new(big.Int).Neg(n)
	}
	return n
}

func (s sum) text(negate bool) (text []byte) {
	text = fmt.Append(text, len(s))
	for _, variable := range slices.Sorted(maps.Keys(s)) {
		text = fmt.Appendf(text, " %d %v", variable, signed(s[variable], negate))
	}
	return text
}

func (l *line) text() []byte {
	sense, sum := "L", []byte("OBJ")
	if l.flipped {
		sense = "G"
	}
	if !l.objective {
		sum = l.sum.text(l.flipped)
	}
	return fmt.Appendf(nil, "%s %v %s", sense, signed(l.limit, l.flipped), sum)
}

// atMost returns an unnumbered line, as atLeast does.
func atMost(s sum, limit *big.Int) *line { return &line{sum: s, limit: limit} }

func atLeast(s sum, limit *big.Int) *line {
	negated := make(sum, len(s))
	for variable, coefficient := range s {
		negated[variable] = signed(coefficient, true)
	}
	return &line{sum: negated, limit: signed(limit, true), flipped: true}
}

// give adds a constraint of the problem.
func (f *file) give(name string, l *line) *line {
	f.givens++
	l.index = -f.givens
	fmt.Fprintf(&f.given, "%s %s\n", name, l.text())
	return l
}

// define adds a variable that equals a sum. The line says that the sum less the variable is 0.
func (f *file) define(s sum) (variable int, definition *line) {
	variable, value := len(f.variables), new(big.Int)
	for addend, coefficient := range s {
		if f.solution[addend] != nil {
			value.Add(value, new(big.Int).Mul(coefficient, f.solution[addend]))
		}
	}
	if value.Sign() != 0 {
		f.solution[variable] = value
	}
	f.variables, f.givens, s[variable] = append(f.variables, fmt.Sprint("s", variable)), f.givens+1, big.NewInt(-1)
	fmt.Fprintf(&f.given, "def%d E 0 %s\n", variable, s.text(false))
	return variable, &line{index: -f.givens, sum: s, limit: new(big.Int)}
}

func (f *file) derive(l *line, reason string) *line {
	l.index, f.made = f.made, f.made+1
	if !f.isFull() {
		fmt.Fprintf(&f.derived, "d%v %s { %s } -1\n", l, l.text(), reason) // names must differ, so each has its number
	}
	return l
}

func (f *file) isFull() bool { return f.given.Len()+f.derived.Len() > mostBytes }

// assume returns the two sides of a split: the sum is at most this, or at least one more.
func (f *file) assume(s sum, at *big.Int) (below, above *line) {
	return f.derive(atMost(s, at), "asm"), f.derive(atLeast(s, new(big.Int).Add(at, big.NewInt(1))), "asm")
}

// unsplit derives what follows on both sides. Each proof must imply it, given its own side.
func (f *file) unsplit(result, below, belowProof, above, aboveProof *line) *line {
	return f.derive(new(*result), fmt.Sprint("uns ", belowProof, below, aboveProof, above))
}

func total(terms []term) *line {
	l := atMost(sum{}, new(big.Int))
	for _, t := range terms {
		l.limit.Add(l.limit, new(big.Int).Mul(t.times, t.limit))
		for variable, coefficient := range t.sum {
			product := new(big.Int).Mul(t.times, coefficient)
			if before := l.sum[variable]; before != nil {
				product.Add(product, before)
			}
			if l.sum[variable] = product; product.Sign() == 0 {
				delete(l.sum, variable)
			}
		}
	}
	return l
}

// add derives the sum of some terms, divided by the common divisor of its coefficients and rounded down.
func (f *file) add(terms ...term) *line { return f.combine(true, terms) }

// combine is add, which leaves the coefficients as they are unless it is to round.
func (f *file) combine(round bool, terms []term) *line {
	terms = slices.DeleteFunc(slices.Clone(terms), func(t term) bool { return t.line == nil || t.times.Sign() == 0 })
	l, divisor, rule := total(terms), new(big.Int), "lin"
	for _, coefficient := range l.sum {
		divisor.GCD(nil, nil, divisor, coefficient)
	}
	if round && divisor.BitLen() > 1 {
		rule = "rnd"
		l.limit.Div(l.limit, divisor)
		for _, coefficient := range l.sum {
			coefficient.Quo(coefficient, divisor)
		}
	}
	reason := fmt.Appendf(nil, "%s %d", rule, len(terms))
	for _, t := range terms {
		times := signed(t.times, t.flipped).String()
		if rule == "rnd" {
			times = new(big.Rat).SetFrac(signed(t.times, t.flipped), divisor).RatString()
		}
		reason = fmt.Appendf(reason, " %v %s", t.line, times)
	}
	return f.derive(l, string(reason))
}

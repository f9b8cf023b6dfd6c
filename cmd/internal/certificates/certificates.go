// Package certificates is what kn-prove, kn-verify and kn-inspect share about certificates:
// their files, their limits, and their claims in words.
package certificates

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"knapipe/cmd/internal/machine"
	"knapipe/cmd/internal/summary"
	"knapipe/stages/verify"
)

// Patience is the time that a check gets by default. A few bytes can ask for any amount of work.
const Patience = 10 * time.Minute

// Limits are those of one proof or check. Zero is no limit on time, and half of the machine's memory.
type Limits struct {
	TimeLimit   time.Duration
	MemoryLimit int64
}

// Context returns one that ends at the time limit.
func (l Limits) Context(ctx context.Context) (context.Context, context.CancelFunc) {
	if l.TimeLimit == 0 {
		return ctx, func() {}
	}
	return context.WithTimeoutCause(ctx, l.TimeLimit, fmt.Errorf("time limit of %v", l.TimeLimit))
}

// InForce returns the limits with the memory filled in, and holds the collector to that.
func (l Limits) InForce() Limits {
	const unknownMemory = 8 << 30
	l.MemoryLimit = machine.Cap(cmp.Or(l.MemoryLimit, cmp.Or(machine.Memory(), unknownMemory)/2))
	// The collector starts only after an allocation, so the rest is room for a new table.
	machine.CollectAt(l.MemoryLimit / 4 * 3)
	return l
}

// Check is verify.Check within limits that are in force.
func (l Limits) Check(ctx context.Context, certificate *verify.Certificate) error {
	ctx, cancel := l.Context(ctx)
	defer cancel()
	return verify.Check(ctx, certificate, l.MemoryLimit)
}

// A Place is a line of a file.
type Place struct {
	File string `json:"file"`
	Line int    `json:"line"`
}

func (p Place) String() string { return fmt.Sprintf("%s: line %d", p.File, p.Line) }

// Lines yields the place and the text of each line of a file that is not blank. It reports
// a file that cannot be read or has none.
func Lines(file io.Reader, name string, fail func(error)) iter.Seq2[Place, []byte] {
	return func(yield func(Place, []byte) bool) {
		lines, found := bufio.NewScanner(file), false
		lines.Buffer(nil, 1<<31-1)
		for number := 1; lines.Scan(); number++ {
			if len(bytes.TrimSpace(lines.Bytes())) == 0 {
				continue
			}
			// A file of another kind gets one message, and not one for each line.
			if !found && !bytes.HasPrefix(bytes.TrimSpace(lines.Bytes()), []byte(`{"`)) && !bytes.HasSuffix(bytes.TrimSpace(lines.Bytes()), []byte("}")) {
				fail(fmt.Errorf("%s: line %d: not a certificate, which is one line of JSON that kn-prove writes", name, number))
				return
			}
			if found = true; !yield(Place{name, number}, lines.Bytes()) {
				return
			}
		}
		if err := lines.Err(); err != nil {
			fail(fmt.Errorf("%s: %w", name, err))
		} else if !found {
			fail(fmt.Errorf("%s holds no certificate", name))
		}
	}
}

// Decimal returns an integer with its last digits after a point, and no zeros at the end of those.
func Decimal[N summary.Integer](n N, decimals uint8) string {
	digits := summary.Fixed(n, int(decimals))
	if decimals > 0 {
		digits = strings.TrimSuffix(strings.TrimRight(digits, "0"), ".")
	}
	return digits
}

// Label returns a name as it may stand beside a verdict. It is quoted if it could pose as one: by a
// colon or a verdict's words, by a run of blanks, or by words in letters that only look like ours.
// Within the quotes a colon is escaped, so that not even a search of the line finds a false verdict.
func Label(name string) string {
	has := func(text string) bool { return strings.Contains(strings.ToLower(name), text) }
	isForeign := strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxASCII })
	isOdd := strings.ContainsFunc(name, func(r rune) bool { return r != ' ' && !unicode.IsPrint(r) })
	if isOdd || isForeign && has(" ") || slices.ContainsFunc([]string{":", `"`, "  ", "verified", "optimal ", "infeasible "}, has) {
		return strings.ReplaceAll(strconv.Quote(name), ":", `\x3a`)
	}
	return name
}

// Optimum returns the optimum of a certificate that has one, with the sign that the input gave it.
func Optimum(c *verify.Certificate) *big.Int {
	if c.Negated {
		return new(big.Int).Neg(&c.Optimum.Int)
	}
	return &c.Optimum.Int
}

// Claim says what a well-formed certificate claims, with every condition that it assumes.
func Claim(c *verify.Certificate) string {
	claim := "infeasible"
	if c.Optimum != nil {
		claim = "optimal profit " + Decimal(Optimum(c), c.ProfitDecimals)
	}
	terms := []string{
		Plural(len(c.Profit), "item"),
		"weight " + map[string]string{"": "at most", "at-most": "at most", "exact": "exactly", "at-least": "at least"}[c.Goal] + " " + Decimal(c.Capacity, c.WeightDecimals),
	}
	add := func(holds bool, term string) {
		if holds {
			terms = append(terms, term)
		}
	}
	add(slices.ContainsFunc(c.Count, func(count verify.Int) bool { return count != 1 }), "counts")
	add(slices.ContainsFunc(c.Required, func(count verify.Int) bool { return count != 0 }), "required copies")
	if r := c.Chosen; len(r) == 2 {
		add(r[0] == r[1], fmt.Sprint("exactly ", r[0], " chosen"))
		add(r[0] != r[1] && r[0] > 0, fmt.Sprint("at least ", r[0], " chosen"))
		add(r[0] != r[1] && r[1] >= 0, fmt.Sprint("at most ", r[1], " chosen"))
	}
	add(len(c.Quota) > 0, Plural(len(c.Quota), "quota"))
	add(len(c.Limits) > 0, Plural(len(c.Limits), "further limit"))
	add(c.Negated, "minimized")
	add(c.Rounded, "rounded numbers")
	return claim + " (" + strings.Join(terms, ", ") + ")"
}

// Plural returns a number with its noun.
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprint(n, " ", noun, "s")
}

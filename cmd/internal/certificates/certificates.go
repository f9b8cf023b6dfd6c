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
	"slices"
	"strings"
	"time"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/machine"
	"knapipe/format"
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

// Lines yields the place and the text of each line of a file that is not blank. It reports
// a file that cannot be read or has none.
func Lines(file io.Reader, name string, fail func(error)) iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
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
			if found = true; !yield(fmt.Sprintf("%s: line %d", name, number), lines.Bytes()) {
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

// Decimal returns an integer with its last digits after a point.
func Decimal(number any, decimals uint8) string {
	digits, negative := strings.CutPrefix(fmt.Sprint(number), "-")
	if places := int(decimals); places > 0 {
		digits = strings.Repeat("0", max(0, places+1-len(digits))) + digits
		digits = strings.TrimSuffix(strings.TrimRight(digits[:len(digits)-places]+"."+digits[len(digits)-places:], "0"), ".")
	}
	if negative {
		return "-" + digits
	}
	return digits
}

// Verdict says what a valid certificate proves, and that it is about a file unless that is "".
func Verdict(c *verify.Certificate, file string) string {
	verdict := "verified: " + Claim(c)
	if c.Name != "" {
		verdict = app.Printable(c.Name) + ": " + verdict
	}
	if file != "" {
		verdict += ", as in " + app.Printable(file)
	}
	return verdict
}

// Claim says what a well-formed certificate claims, with every condition that it assumes.
func Claim(c *verify.Certificate) string {
	claim := "infeasible"
	if c.Optimum != nil {
		claim = "optimal profit " + Decimal(c.Optimum, c.ProfitDecimals)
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

// Match returns the instance of a file that the certificate is about. The error says how it
// differs from that of its name, or else from the first.
func Match(c *verify.Certificate, instances []*format.Instance, file string) (*format.Instance, error) {
	nearest := instances[max(0, slices.IndexFunc(instances, func(in *format.Instance) bool { return in.Name == c.Name }))]
	for _, instance := range append([]*format.Instance{nearest}, instances...) {
		if difference(c, instance) == "" {
			return instance, nil
		}
	}
	return nil, fmt.Errorf("it is not about %s: %s", file, difference(c, nearest))
}

// difference returns the first one between a certificate's instance and another, or "".
func difference(c *verify.Certificate, in *format.Instance) string {
	differs := func(what string, stated, read any) string {
		if stated == read {
			return ""
		}
		return fmt.Sprintf("%s is %v here, and %v there", what, stated, read)
	}
	groups, chosen := cmp.Or(in.Groups, new(format.Groups)), cmp.Or(in.Chosen, &format.Range{Max: format.Unlimited})
	found := cmp.Or(
		differs("the number of items", len(c.Profit), in.Len()),
		differs("the goal", cmp.Or(c.Goal, "at-most"), string(cmp.Or(in.Goal, format.AtMost))),
		differs("the number of decimals of the profits", int(c.ProfitDecimals), in.ProfitDecimals),
		differs("the number of decimals of the weights", int(c.WeightDecimals), in.WeightDecimals),
		differs("that numbers were rounded", c.Rounded, in.Rounded),
		differs("the capacity", Decimal(c.Capacity, c.WeightDecimals), Decimal(in.Capacity, c.WeightDecimals)),
		differs("the least number of items", entry(c.Chosen, 0, 0), chosen.Min),
		differs("the most number of items", entry(c.Chosen, 1, format.Unlimited), chosen.Max),
		differs("the number of groups", len(c.Quota), len(groups.Quota)))
	for i := 0; found == "" && i < len(c.Quota); i++ {
		found = differs(fmt.Sprint("the quota of group ", i), format.Range{Min: entry(c.Quota[i], 0, 0), Max: entry(c.Quota[i], 1, 0)}, groups.Quota[i])
	}
	names, decimals := [...]string{"profit", "weight", "count", "required count", "group"}, [5]uint8{c.ProfitDecimals, c.WeightDecimals}
	for i := 0; found == "" && i < in.Len(); i++ {
		stated := [...]int64{int64(c.Profit[i]), entry(c.Weight, i, 0), entry(c.Count, i, 1), entry(c.Required, i, 0), entry(c.Group, i, format.NoGroup)}
		read := [...]int64{in.Profit[i], in.Weight[i], entry(in.Count, i, 1), entry(in.Required, i, 0), entry(groups.Of, i, format.NoGroup)}
		for k := 0; found == "" && stated != read; k++ {
			found = differs(fmt.Sprint("the ", names[k], " of item ", i+1), Decimal(stated[k], decimals[k]), Decimal(read[k], decimals[k]))
		}
	}
	return found
}

// entry returns the usual value where a column ends. The checker refuses one that is only short.
func entry[T ~int32 | ~int64](column []T, i int, usual int64) int64 {
	if i >= len(column) {
		return usual
	}
	return int64(column[i])
}

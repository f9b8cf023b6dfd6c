package certificates

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math/big"
	"path/filepath"
	"slices"
	"strings"

	"knapipe/format"
	"knapipe/stages/verify"
)

// A Known is an instance that was read from a file.
type Known struct {
	Name, File string
	problem    problem
	digest     digest
}

// An Index finds the instance that a certificate is about, in constant time.
type Index struct {
	all   []*Known
	first map[indexKey]*Known // of each name, of each content, and of each with both
	met   map[digest]bool
}

// A digest is all that a problem states, in a few bytes for each row. Go's SHA-256 would add 32 MiB
// to the data of each command that links it, which counts against ulimit -d.
type digest string

// An indexKey leaves at zero what it does not ask for.
type indexKey struct {
	name   string
	digest digest
}

// NewIndex returns an empty one.
func NewIndex() *Index { return &Index{first: map[indexKey]*Known{}, met: map[digest]bool{}} }

// Add adds an instance of a file.
func (x *Index) Add(in *format.Instance, file string) {
	k := &Known{Name: in.Name, File: file, problem: problemOf(in)}
	k.digest, x.all = k.problem.digest(), append(x.all, k)
	for _, key := range [...]indexKey{{name: k.Name}, {digest: k.digest}, {k.Name, k.digest}} {
		x.first[key] = cmp.Or(x.first[key], k)
	}
}

// Match returns the instance that a certificate is about. If it bears the name of some, it must be
// about one of those. Any other name says nothing, as the file may have been piped in or renamed.
func (x *Index) Match(c *verify.Certificate) (*Known, error) {
	stated := problem{Instance: c.Instance}
	key, namesake := indexKey{digest: stated.digest()}, x.first[indexKey{name: c.Name}]
	if namesake != nil {
		key.name = c.Name
	}
	if match := x.first[key]; match != nil {
		x.met[key.digest] = true
		return match, nil
	}
	nearest := cmp.Or(namesake, x.all[0])
	return nil, fmt.Errorf("it is not about %s: %s", nearest, stated.difference(&nearest.problem))
}

// Unmet returns the instances that no certificate has matched, and the number of all.
func (x *Index) Unmet() (unmet []*Known, all int) {
	return slices.DeleteFunc(slices.Clone(x.all), func(k *Known) bool { return x.met[k.digest] }), len(x.all)
}

func (k *Known) String() string {
	if k.Name == filepath.Base(k.File) {
		return Label(k.File)
	}
	return Label(k.Name) + " of " + Label(k.File)
}

// A problem is an instance as a certificate states it.
type problem struct{ verify.Instance }

// problemOf shares no code with the prover, so a condition that the prover drops shows as a difference.
func problemOf(in *format.Instance) problem {
	p := problem{Instance: verify.Instance{
		Goal: string(in.Goal), Capacity: verify.Int(in.Capacity),
		Profit: column(in.Profit), Weight: column(in.Weight), Count: column(in.Count), Required: column(in.Required),
		ProfitDecimals: uint8(in.ProfitDecimals), WeightDecimals: uint8(in.WeightDecimals), Rounded: in.Rounded, Negated: in.Negated,
	}}
	if r := in.Chosen; r != nil {
		p.Chosen = column([]int64{r.Min, r.Max})
	}
	if in.Groups != nil {
		p.Group = column(in.Groups.Of)
		for _, r := range in.Groups.Quota {
			p.Quota = append(p.Quota, column([]int64{r.Min, r.Max}))
		}
	}
	for _, l := range in.Limits {
		limit := verify.Limit{Uses: column(l.Use)}
		for row := range l.Terms() {
			limit.Rows = append(limit.Rows, row)
		}
		if l.Min != nil {
			limit.Min = &verify.Big{Int: *big.NewInt(*l.Min)}
		}
		if l.Max != nil {
			limit.Max = &verify.Big{Int: *big.NewInt(*l.Max)}
		}
		p.Limits = append(p.Limits, limit)
	}
	return p
}

func column[T int32 | int64](values []T) []verify.Int {
	numbers := make([]verify.Int, len(values))
	for i, value := range values {
		numbers[i] = verify.Int(value)
	}
	return numbers
}

// A fact is one thing that a problem states beside its rows.
type fact struct {
	what  string
	value any
}

// facts gives each number of entries before the entries, so two lists differ before either ends.
func (p *problem) facts() []fact {
	facts := []fact{
		{"the number of items", len(p.Profit)},
		{"the goal", cmp.Or(p.Goal, string(format.AtMost))},
		{"that the cost is minimized", p.Negated},
		{"the number of decimals of the profits", p.ProfitDecimals},
		{"the number of decimals of the weights", p.WeightDecimals},
		{"that numbers were rounded", p.Rounded},
		{"the capacity", Decimal(p.Capacity, p.WeightDecimals)},
		{"the least number of items", entry(p.Chosen, 0, 0)},
		{"the most number of items", entry(p.Chosen, 1, format.Unlimited)},
		{"the number of further limits", len(p.Limits)},
		{"the number of groups", len(p.Quota)},
	}
	for group, quota := range p.Quota {
		facts = append(facts, fact{fmt.Sprint("the quota of group ", group), fmt.Sprint(quota)})
	}
	for k, limit := range p.Limits {
		ends := strings.ReplaceAll(fmt.Sprint(limit.Min, "..", limit.Max), "<nil>", "")
		facts = append(facts, fact{fmt.Sprint("the range of further limit ", k+1), ends}, fact{fmt.Sprint("the number of rows in further limit ", k+1), len(limit.Rows)})
	}
	return facts
}

func (p *problem) row(i int) [5]int64 {
	return [...]int64{int64(p.Profit[i]), entry(p.Weight, i, 0), entry(p.Count, i, 1), entry(p.Required, i, 0), entry(p.Group, i, format.NoGroup)}
}

// term returns the row and the use of an entry of a limit.
func term(limit verify.Limit, k int) [2]int64 {
	return [2]int64{int64(limit.Rows[k]), entry(limit.Uses, k, 1)}
}

// entry returns the usual value where a column ends. The checker refuses one that is only short.
func entry(column []verify.Int, i int, usual int64) int64 {
	if i >= len(column) {
		return usual
	}
	return int64(column[i])
}

// digest is the same for two problems just if they have no difference.
func (p *problem) digest() digest {
	var all []byte
	for _, f := range p.facts() {
		all = fmt.Appendf(all, "%#v\n", f.value)
	}
	for i := range p.Profit {
		for _, number := range p.row(i) {
			all = binary.AppendVarint(all, number)
		}
	}
	for _, limit := range p.Limits {
		for k := range limit.Rows {
			all = binary.AppendVarint(binary.AppendVarint(all, term(limit, k)[0]), term(limit, k)[1])
		}
	}
	return digest(all)
}

// difference returns the first one between a certificate's problem and one that was read.
func (p *problem) difference(read *problem) string {
	const differs = "%s is %v here, and %v there"
	theirs := read.facts()
	for i, ours := range p.facts() {
		if ours != theirs[i] {
			return fmt.Sprintf(differs, ours.what, Label(fmt.Sprint(ours.value)), theirs[i].value)
		}
	}
	names, decimals := [...]string{"profit", "weight", "count", "required count", "group"}, [5]uint8{p.ProfitDecimals, p.WeightDecimals}
	for i := range p.Profit {
		for k, ours := range p.row(i) {
			if other := read.row(i)[k]; ours != other {
				return fmt.Sprintf(differs, fmt.Sprint("the ", names[k], " of item ", i+1), Decimal(ours, decimals[k]), Decimal(other, decimals[k]))
			}
		}
	}
	for i, limit := range p.Limits {
		for k := range limit.Rows {
			if ours, other := term(limit, k), term(read.Limits[i], k); ours != other {
				return fmt.Sprintf(differs, fmt.Sprint("the row and the use in entry ", k+1, " of further limit ", i+1), ours, other)
			}
		}
	}
	return ""
}

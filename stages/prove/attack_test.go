package prove_test

// These tests hold the checker against brute force. They are here because they need the prover too.

import (
	"encoding/json"
	"flag"
	"math"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"knapipe/format"
	"knapipe/stages/prove"
	"knapipe/stages/verify"
)

var mutants = flag.Int("mutants", 20_000, "how many changed certificates to check")

func number(n int64) *verify.Big { return &verify.Big{Int: *big.NewInt(n)} }

// claimOf returns a certificate without a proof.
func claimOf(in *verify.Instance, all [][]int64) *verify.Certificate {
	c := &verify.Certificate{Version: verify.Version, Instance: *in, Status: "infeasible", Proof: []verify.Step{}}
	c.Profit, c.Weight = append([]verify.Int{}, c.Profit...), append([]verify.Int{}, c.Weight...)
	if len(all) > 0 {
		c.Status, c.Optimum = "optimal", &verify.Big{Int: *dot(in.Profit, all[0])}
		for _, copies := range all[0] {
			c.Selection = append(c.Selection, verify.Int(copies))
		}
	}
	return c
}

// anyPrices draws prices that are mostly allowed, and often about the best: those at the ratio of a row.
func anyPrices(random *rand.Rand, c *verify.Case) []*verify.Big {
	cost, weight := random.Int64N(4), random.Int64N(6)
	if len(c.Rows) > 0 && random.IntN(4) > 0 {
		size := c.Rows[random.IntN(len(c.Rows))].Size
		cost, weight = max(size[1], -size[1]), max(size[0], -size[0])
	}
	if c.Forms[verify.Weight].Min != nil && random.IntN(4) == 0 {
		weight = -weight
	}
	prices := []*verify.Big{number(cost), number(weight)}
	for _, form := range c.Forms[verify.Copies:] {
		price := number(random.Int64N(13) - 6)
		if random.IntN(3) == 0 || price.Sign() > 0 && form.Max == nil || price.Sign() < 0 && form.Min == nil {
			price = number(0)
		}
		price.Mul(&price.Int, big.NewInt(max(cost, 1)))
		prices = append(prices, price)
	}
	return prices
}

func anyStep(random *rand.Rand, c *verify.Case, rows int) *verify.Step {
	rules := []string{"set", "set", "split", "split", "branch", "round", "price", "residue", "sweep", "sweep", "halves", "layers"}
	step := &verify.Step{Rule: rules[random.IntN(len(rules))]}
	some := func(from, to int) []int {
		return slices.DeleteFunc(random.Perm(to), func(i int) bool { return i < from || random.IntN(2) == 0 })
	}
	switch step.Rule {
	case "set":
		step.Rows = slices.Sorted(slices.Values(some(0, rows)))
		for range len(step.Rows) * random.IntN(2) {
			step.Uses = append(step.Uses, verify.Int(random.IntN(7)-2))
		}
	case "split":
		step.Form, step.At = verify.Weight+random.IntN(len(c.Forms)-verify.Weight), number(random.Int64N(4)<<random.IntN(2)<<random.IntN(4))
	case "branch":
		step.Row, step.At = random.IntN(rows+1), number(random.Int64N(2))
	case "round":
		step.Form = random.IntN(len(c.Forms))
	case "residue":
		step.Prices, step.Form, step.Modulus = anyPrices(random, c), random.IntN(2), verify.Int(1+random.IntN(12))
	case "sweep":
		step.Prices, step.Forms, step.Total, step.Heavy = anyPrices(random, c), some(verify.Copies+1, len(c.Forms)), random.IntN(2) == 0, random.IntN(2) == 0
	case "layers":
		step.Forms, step.Grain = some(verify.Copies, len(c.Forms)), uint8(random.IntN(12)*random.IntN(7))
		for range 1 + random.IntN(3) {
			step.Tests = append(step.Tests, anyPrices(random, c))
		}
	default:
		step.Prices = anyPrices(random, c)
	}
	if step.Prices != nil && random.IntN(4) == 0 {
		all := step.Prices
		step.On, step.Prices = append(some(verify.Copies, len(c.Forms)), verify.Weight, verify.Cost), nil
		for _, form := range step.On {
			step.Prices = append(step.Prices, all[form])
		}
	}
	return step
}

// holds reports whether a selection is in a case. It reads a dropped row where the case keeps it.
func holds(c *verify.Case, copies []int64, sets map[int]*verify.Step) bool {
	values := make([]big.Int, len(c.Forms))
	for i, taken := range copies {
		row, _ := c.Find(i)
		if taken < row.Low || taken > row.High {
			return false
		}
		for form, use := range row.Uses {
			if sets[form] == nil {
				values[form].Add(&values[form], new(big.Int).Mul(big.NewInt(use), big.NewInt(taken)))
			}
		}
	}
	for i, form := range c.Forms {
		if set := sets[i]; set != nil {
			for k, row := range set.Rows {
				values[i].Add(&values[i], big.NewInt(entry(set.Uses, k, 1)*copies[row]))
			}
		}
		if form.Min != nil && values[i].Cmp(form.Min) < 0 || form.Max != nil && values[i].Cmp(form.Max) > 0 {
			return false
		}
	}
	return true
}

// Each claim here is false by as little as can be, so a rule that cuts a little too much is caught.
func TestNoRuleLosesASelection(t *testing.T) {
	for seed := range uint64(*mutants / 4) {
		random := rand.New(rand.NewPCG(seed, 4))
		in := stated(tiny(random))
		all := selections(in)
		if len(all) == 0 {
			continue
		}
		start, err := verify.NewCase(claimOf(in, worse(in, all)), &verify.Budget{Context: t.Context(), Work: math.MaxInt64, Memory: 1 << 30})
		if err != nil {
			t.Fatal(err)
		}
		c, sets := start.Clone(), map[int]*verify.Step{}
		for range 40 {
			c.DropFixed()
			step, next, left := anyStep(random, c, len(in.Profit)), c.Clone(), []*verify.Case(nil)
			sets[len(c.Forms)] = step // if it adds a form, that is the one
			closed, err := next.Apply(step, func(part *verify.Case, _ []verify.Int) { left = append(left, part) })
			if err != nil {
				continue
			} else if !closed {
				left = append(left, next)
			}
			i := slices.IndexFunc(left, func(part *verify.Case) bool { return holds(part, all[0], sets) })
			if i < 0 {
				t.Fatalf("seed %d: %+v loses %v from %+v", seed, step, all[0], c)
			}
			if c = left[i]; random.IntN(10) == 0 {
				c = start.Clone()
			}
		}
	}
}

// anyProof closes a case by random steps, which use every rule in ways that the prover would not.
func anyProof(random *rand.Rand, c *verify.Case, rows int, tries *int) (proof []verify.Step) {
	for ; *tries > 0; *tries-- {
		step, next := anyStep(random, c, rows), c.Clone()
		closed, err := next.Apply(step, func(part *verify.Case, counts []verify.Int) {
			*tries--
			step.Cases = append(step.Cases, verify.Branch{Counts: counts, Proof: anyProof(random, part, rows, tries)})
		})
		if err == nil {
			if proof, c = append(proof, *step), next; closed {
				break
			}
		}
	}
	return append([]verify.Step{}, proof...)
}

var token = regexp.MustCompile(`"?-?\d+"?|true|"(at-most|exact|at-least|sweep|halves|price)"`)

// mutate changes one number or word of some JSON.
func mutate(random *rand.Rand, text []byte) []byte {
	places := token.FindAllIndex(text, -1)
	if places == nil {
		return text
	}
	place := places[random.IntN(len(places))]
	old := strings.Trim(string(text[place[0]:place[1]]), `"`)
	word := map[string]string{"true": "false", "at-most": `"at-least"`, "exact": `"at-most"`, "at-least": `"exact"`, "sweep": `"halves"`, "halves": `"price"`, "price": `"sweep"`}[old]
	if n, ok := new(big.Int).SetString(old, 10); ok {
		word = []*big.Int{
			new(big.Int).Add(n, big.NewInt(1)), new(big.Int).Sub(n, big.NewInt(1)), new(big.Int).Add(n, big.NewInt(random.Int64N(21)-10)),
			new(big.Int).Neg(n), new(big.Int).Lsh(n, 1), new(big.Int).Rsh(n, 1), big.NewInt(0), big.NewInt(math.MaxInt64 >> random.IntN(5)),
		}[random.IntN(8)].String()
		if len(word) > 15 {
			word = `"` + word + `"`
		}
	}
	return slices.Concat(text[:place[0]], []byte(word), text[place[1]:])
}

// mutant changes any part of a certificate. Half of them then get an optimum that their selection has,
// or a selection that is just short of optimal, so that only the proof stands in their way.
func mutant(random *rand.Rand, original *verify.Certificate, second [][]int64) (*verify.Certificate, error) {
	c := *original
	if random.IntN(4) == 0 {
		c = *claimOf(&c.Instance, second)
		c.Proof = original.Proof
	}
	text, _ := json.Marshal(c)
	for range 1 + random.IntN(2) {
		text = mutate(random, text)
	}
	changed, err := verify.Parse(text)
	if err == nil && changed.Optimum != nil && random.IntN(2) == 0 {
		changed.Optimum.Set(dot(changed.Profit, selectionOf(changed)))
	}
	return changed, err
}

func selectionOf(c *verify.Certificate) []int64 {
	copies := make([]int64, len(c.Selection))
	for i, n := range c.Selection {
		copies[i] = int64(n)
	}
	return copies
}

// isFalse reports whether brute force refutes the claim of a certificate that is well formed.
func isFalse(c *verify.Certificate) bool {
	all, copies := selections(&c.Instance), selectionOf(c)
	if c.Status == string(format.Infeasible) {
		return len(all) > 0
	}
	return !isFeasible(&c.Instance, copies) || dot(c.Profit, copies).Cmp(&c.Optimum.Int) != 0 || len(all) > 0 && gain(&c.Instance, all[0], copies) > 0
}

func TestNoFalseMutantIsAccepted(t *testing.T) {
	var made, accepted, stoppedByProof int
	for seed := uint64(0); made < *mutants; seed++ {
		random := rand.New(rand.NewPCG(seed, 5))
		in := tiny(random)
		all := selections(stated(in))
		original, err := prove.Run(t.Context(), in, answerWith(in, all), prove.Options{})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if tries := 60; seed%2 == 0 {
			c, _ := verify.NewCase(original, &verify.Budget{Context: t.Context(), Work: math.MaxInt64, Memory: 1 << 30})
			if proof := anyProof(random, c, in.Len(), &tries); tries > 0 {
				original.Proof = proof
			}
		}
		second := worse(stated(in), all)
		for range 25 {
			made++
			c, err := mutant(random, original, second)
			if err != nil {
				continue
			}
			switch err = verify.Check(t.Context(), c, 1<<24); {
			case err == nil && isFalse(c):
				text, _ := json.Marshal(c)
				t.Fatalf("seed %d: accepted %s", seed, text)
			case err == nil:
				accepted++
			case strings.HasPrefix(err.Error(), "step "):
				stoppedByProof++
			}
		}
	}
	t.Logf("of %d mutants, %d were accepted and true, and %d had a sound selection and were rejected at a step", made, accepted, stoppedByProof)
	if accepted < made/10 || stoppedByProof < made/10 {
		t.Error("too few mutants reach the proof")
	}
}

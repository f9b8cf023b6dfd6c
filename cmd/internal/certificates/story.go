package certificates

// This file says why a certificate's claim holds.

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"knapipe/cmd/internal/summary"
	"knapipe/stages/verify"
)

// A Node is a step of a proof, or the heading of one side of a split.
type Node struct {
	Rule   string // empty for a heading
	Text   string
	Open   int       // the items that are open before it
	Closes bool      // its case
	Sides  [][]*Node // of a split, each under its heading
}

// A teller follows one case of a valid certificate.
type teller struct {
	*verify.Certificate
	*verify.Case
	sums []string // the name of each form, as it follows a number
}

// Tell returns the tree of a valid certificate's proof. It does not go into the cases of layers.
func Tell(ctx context.Context, c *verify.Certificate) ([]*Node, error) {
	start, err := verify.NewCase(c, &verify.Budget{Context: ctx, Work: math.MaxInt64, Memory: math.MaxInt64})
	if err != nil {
		return nil, err
	}
	t := teller{c, start, []string{verify.Weight: " in weight", verify.Copies: ""}}
	for group := range c.Quota {
		t.sums = append(t.sums, fmt.Sprint(" of group ", group+1))
	}
	for limit := range c.Limits {
		t.sums = append(t.sums, fmt.Sprint(" in limit ", limit+1))
	}
	return t.tell(c.Proof), context.Cause(ctx)
}

func (t teller) open() (rows int) {
	for _, row := range t.Rows {
		if row.Low < row.High {
			rows++
		}
	}
	return rows
}

func (t teller) tell(proof []verify.Step) (nodes []*Node) {
	for i, step := range proof {
		t.DropFixed()
		node, below := &Node{Rule: step.Rule, Open: t.open(), Closes: i == len(proof)-1}, t
		if !node.Closes { // the last step narrows nothing, and may take long
			if _, err := t.Apply(&step, func(part *verify.Case, _ []verify.Int) { below.Case = part }); err != nil {
				return nodes
			}
		}
		switch {
		case node.Closes && slices.ContainsFunc(t.Rows, func(row verify.Row) bool { return row.Low > row.High }):
			node.Text = "an item requires more copies than it has"
		case step.Rule == "set":
			name := " of a set of " + items(len(step.Rows))
			if len(step.Rows) == 1 {
				name = fmt.Sprint(" of item ", step.Rows[0]+1)
			}
			if len(step.Uses) > 0 {
				name = " in a sum over " + items(len(step.Rows))
			}
			t.sums = append(slices.Clip(t.sums), name)
			continue
		case step.Rule == "split" || step.Rule == "branch":
			own := slices.IndexFunc(step.Cases, func(branch verify.Branch) bool { return len(branch.Counts) == 0 })
			copies := t.copies(&step, &step.At.Int)
			node.Text, node.Sides = "split at "+copies, [][]*Node{
				append([]*Node{{Text: "at most " + copies}}, below.tell(step.Cases[own].Proof)...),
				append([]*Node{{Text: "at least " + t.copies(&step, new(big.Int).Add(&step.At.Int, big.NewInt(1)))}}, t.tell(proof[i+1:])...),
			}
			return append(nodes, node)
		default:
			node.Text = t.phrase(&step, node)
		}
		nodes = append(nodes, node)
	}
	return nodes
}

func items(n int) string { return summary.Counted(n, "item") }

// copies spells an amount of what a step splits.
func (t teller) copies(step *verify.Step, n *big.Int) string {
	noun, name := "copy", t.sums[step.Form]
	switch {
	case step.Rule == "branch":
		name = fmt.Sprint(" of item ", step.Row+1)
	case step.Form == verify.Weight || t.Forms[step.Form].HasUses:
		return summary.Number(n) + name
	case len(t.Count) == 0 && step.Form == verify.Copies:
		noun = "item"
	}
	return summary.Counted(n, noun) + name
}

// noneFits is the phrase of prices that close a case whatever the profits are.
const noneFits = "no selection meets the limits"

func (t teller) phrase(step *verify.Step, node *Node) string {
	end := "none is feasible"
	if t.Optimum != nil {
		end = "nothing beats " + summary.Grouped(Decimal(Optimum(t.Certificate), t.ProfitDecimals))
	}
	if !node.Closes {
		end = "the counts narrow, and " + summary.Number(t.open()) + " of " + items(node.Open) + " stay open"
	}
	axis := "sum" + t.sums[step.Form]
	if step.Form < verify.Copies {
		axis = [...]string{"profit", "weight"}[step.Form]
	}
	switch {
	case step.Rule == "round" && node.Closes:
		return "the open items cannot make up a " + axis + " that would do"
	case step.Rule == "round":
		return "the open items share a divisor, so the limit on the " + axis + " is rounded"
	case step.Rule == "residue":
		return fmt.Sprintf("by the %s modulo %s, %s", axis, summary.Number(step.Modulus), end)
	case step.Rule == "sweep":
		return "in a table over the " + items(node.Open) + " still open, " + end
	case step.Rule == "halves":
		return "meeting in the middle of the " + items(node.Open) + " still open, " + end
	case step.Rule == "layers" && len(step.Cases) == 0:
		return fmt.Sprintf("however many are taken from each of %d sets of items, %s", len(step.Forms), end)
	case step.Rule == "layers":
		return fmt.Sprintf("prices rule out all but %s of taking from %d sets of items, and in those %s", Plural(len(step.Cases), "way"), len(step.Forms), end)
	case len(step.On) > 0 && step.Prices[0].Sign() != 0 && t.Optimum != nil:
		return "at prices on " + Plural(len(step.On)-1, "limit") + ", " + end
	case len(step.On) == 0 && len(step.Prices) > 0 && step.Prices[verify.Cost].Sign() > 0 && t.Optimum != nil:
		return "at " + t.prices(step.Prices) + ", " + end
	case node.Closes:
		return noneFits
	}
	return "by the limits alone " + end
}

// prices spells them in the input's profit, for a unit of the input's weight and for a copy.
func (t teller) prices(prices []*verify.Big) string {
	worth := func(form int, decimals uint8) string {
		if form >= len(prices) {
			return "0"
		}
		value, _ := new(big.Rat).SetFrac(&prices[form].Int, &prices[verify.Cost].Int).Float64()
		if value *= math.Pow10(int(decimals) - int(t.ProfitDecimals)); math.Abs(value) >= 1000 {
			return summary.Rough(value)
		}
		return strconv.FormatFloat(value, 'g', 4, 64)
	}
	text := worth(verify.Weight, t.WeightDecimals) + " on weight"
	switch {
	case len(prices) <= verify.Copies:
		return "a price of " + text
	case len(prices) == verify.Copies+1:
		return "prices of " + text + " and " + worth(verify.Copies, 0) + " on a copy"
	}
	return "a price of " + text + ", and others on further sums"
}

// Size returns the number of steps in a tree.
func Size(nodes []*Node) (steps int) {
	for _, node := range nodes {
		if node.Rule != "" { // a heading is no step
			steps += 1 + Size(slices.Concat(node.Sides...))
		}
	}
	return steps
}

// Sentences tells the main line of a tree: at a split it sums up the shorter side, and follows the other.
func Sentences(nodes []*Node) (sentences []string) {
	const most = 8
	for first := true; len(nodes) > 0 && len(sentences) < most; first = false {
		node := nodes[0]
		if nodes = nodes[1:]; node.Sides == nil {
			sentences = append(sentences, node.Text)
			continue
		}
		short, long := node.Sides[1], node.Sides[0]
		if Size(long) < Size(short) || Size(long) == 1 && long[1].Text == noneFits {
			short, long = long, short
		}
		switch nodes = long[1:]; {
		case Size(short) > 1:
			sentences = append(sentences, fmt.Sprintf("%d steps rule out %s, which leaves %s", Size(short), short[0].Text, long[0].Text))
		case short[1].Text != noneFits:
			sentences = append(sentences, "with "+short[0].Text+", "+short[1].Text, "that leaves "+long[0].Text)
		case first && strings.HasPrefix(long[0].Text, "at most"):
			sentences = append(sentences, long[0].Text+" can be taken")
		default:
			sentences = append(sentences, "the limits call for "+long[0].Text)
		}
	}
	if len(nodes) > 0 {
		sentences = append(sentences, "the rest takes "+Plural(Size(nodes), "step"))
	}
	for i, sentence := range sentences {
		sentences[i] = strings.ToUpper(sentence[:1]) + sentence[1:] + "."
	}
	return sentences
}

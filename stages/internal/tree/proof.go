package tree

// A Rule is what a step of a proof does. Package verify has the same ones.
type Rule int8

// The rules.
const (
	Price Rule = iota // narrows or closes by Profit and Prices, the latter on the Variables
	Split             // proves Below for a Variable of at most At, and goes on with it above
	Round             // lowers the max of a Variable's sum, or with −1 raises the target
	Sum               // adds the next variable: the sum of some Items, each with its Use
)

// A Step is one that the search has taken, in the whole program's terms. Its variables are the items, and
// then the sums of the limits.
type Step struct {
	Rule             Rule
	Variable         int32
	At, Profit       int64
	Variables, Items []int32
	Prices, Uses     []int64
	Below            *[]Step
}

// stepBytes is about what a step holds, apart from its prices.
const stepBytes = 200

// note adds a step to a proof, unless none is kept.
func (w *worker) note(proof *[]Step, step Step) {
	if proof == nil {
		return
	}
	if step.Rule != Price && step.Rule != Sum && step.Variable >= 0 {
		step.Variable, step.At = w.source[step.Variable], step.At+w.offset[step.Variable]
	}
	*proof, w.bytes = append(*proof, step), w.bytes+stepBytes+12*int64(len(step.Prices))
}

// notePrices adds the worker's prices to a node's proof.
func (w *worker) notePrices(n *node, onProfit int64) {
	if n.proof == nil {
		return
	}
	step := Step{Rule: Price, Profit: onProfit}
	for _, p := range w.prices {
		variable := int32(w.items) + p.limit
		if w.source != nil {
			variable = w.source[variable]
		}
		step.Variables, step.Prices = append(step.Variables, variable), append(step.Prices, p.price)
	}
	w.note(n.proof, step)
}

// noteSplit adds a split to a node's proof, and returns the proof of the side below.
func (w *worker) noteSplit(n *node, variable int32, at int64) (below *[]Step) {
	if n.proof != nil {
		below = new([]Step)
		w.note(n.proof, Step{Rule: Split, Variable: variable, At: at, Below: below})
	}
	return below
}

package verify

// Layers lists the vectors of counts that some disjoint sets can have. Each test is a list of prices.
// Under it a count loses what its copies of least value exceed the set's base by, and the losses of a
// vector must sum to at most the gap. The sets are added up in two halves. Sums whose first losses
// share a bucket become one node, with the least of each loss, so whatever rules out the node rules
// out all of them. Every vector is one path through the nodes, and a walk back along them finds it.

import (
	"cmp"
	"math/big"
	"slices"
	"sort"
)

// A node has a loss for each test, from 0 to twice wide.
type node [8]int64

func (n *node) within(spare *node) bool {
	return (spare[0]-n[0])|(spare[1]-n[1])|(spare[2]-n[2])|(spare[3]-n[3])|(spare[4]-n[4])|(spare[5]-n[5])|(spare[6]-n[6])|(spare[7]-n[7]) >= 0
}

func (n node) plus(sign int64, losses *node) *node {
	for i := range n {
		n[i] += sign * losses[i]
	}
	return &n
}

// A layer is the nodes after one more set, by rising first loss.
type layer struct {
	set   int
	nodes []node
}

func (l layer) upTo(loss int64) []node {
	return l.nodes[:sort.Search(len(l.nodes), func(i int) bool { return l.nodes[i][0] > loss })]
}

type graph struct {
	*Case
	grain   uint8
	gaps    node
	choices [][]node // by set, and by its copies beyond the fewest
	counts  []Int    // those copies, on the way of the walk
}

// layers hands over the part of the case for each vector that it does not rule out.
func (c *Case) layers(step *Step, refute func(*Case, []Int)) {
	sets := len(step.Forms)
	require(len(step.Tests) > 0 && len(step.Tests) <= len(node{}) && sets <= 1000, "it needs 1 to 8 tests, and at most 1,000 forms")
	g := &graph{Case: c.Clone(), grain: step.Grain, choices: make([][]node, sets), counts: make([]Int, sets)}
	for test, prices := range step.Tests {
		p := c.price(prices, nil)
		if g.gaps[test] = p.gap; p.gap < 0 {
			return
		}
		g.choose(p, step.Forms, test)
	}
	halves := [2][]layer{{{nodes: []node{{}}}}, {{nodes: []node{{}}}}}
	for range sets { // one half starts from the first set and one from the last, and the smaller grows
		if a, b := halves[0], halves[1]; len(a[len(a)-1].nodes) <= len(b[len(b)-1].nodes) {
			halves[0] = g.grow(a, len(a)-1)
		} else {
			halves[1] = g.grow(b, sets-len(b))
		}
	}
	lows := c.values(func(i int) int64 { return c.Rows[i].Low })
	g.join(halves[0], halves[1], func(*node) {
		part := g.Clone()
		for set, form := range step.Forms {
			count := sub(&lows[form], big.NewInt(-int64(g.counts[set])))
			if part.Forms[form].Min, part.Forms[form].Max = count, count; !c.Forms[form].allows(count) {
				return
			}
		}
		refute(part, slices.Clone(g.counts))
	})
}

// choose works out the loss of each count of each set under one test.
func (g *graph) choose(p *priced, forms []int, test int) {
	p.assign(forms)
	slices.SortFunc(p.changes, func(a, b change) int { return a.value.Cmp(b.value) })
	sums, counts := make([]big.Int, len(forms)+1), make([]int64, len(forms)+1)
	for _, c := range p.changes {
		if c.set < len(forms) {
			require(c.copies <= 1<<16-counts[c.set], "form %d has over 2^16 open copies", forms[c.set])
			counts[c.set] += c.copies
			sums[c.set].Sub(&sums[c.set], mul(c.value, c.copies*(1-c.sign)/2)) // taking none loses the base
		}
	}
	for set := range forms {
		if test == 0 {
			g.choices[set], g.held = make([]node, counts[set]+1), g.held+64*counts[set]+1024 // with its frame of the walk
		}
		g.spend(64*len(g.choices[set]), 0)
		g.choices[set][0][test], counts[set] = p.scale(&sums[set]), 0
	}
	for _, c := range p.changes {
		for k := int64(0); k < c.copies && c.set < len(forms); k++ {
			counts[c.set]++
			g.choices[c.set][counts[c.set]][test] = p.scale(sums[c.set].Add(&sums[c.set], c.value))
		}
	}
}

// grow adds the layer of a set to a half.
func (g *graph) grow(half []layer, set int) []layer {
	buckets, nodes := map[int64]int{}, []node(nil)
	for _, choice := range g.choices[set] {
		spare := g.gaps.plus(-1, &choice)
		before := half[len(half)-1].upTo(spare[0])
		g.spend(4*len(before), 192*(len(nodes)+len(before)))
		for k := range before {
			if from := &before[k]; from.within(spare) {
				bucket := (from[0] + choice[0]) >> g.grain
				at, known := buckets[bucket]
				if !known {
					at, buckets[bucket], nodes = len(nodes), len(nodes), append(nodes, g.gaps)
				}
				for i, to := 0, &nodes[at]; i < len(to); i++ {
					to[i] = min(to[i], from[i]+choice[i])
				}
			}
		}
	}
	g.spend(64*len(nodes), 0)
	g.held += 128 * int64(len(nodes))
	slices.SortFunc(nodes, func(a, b node) int { return cmp.Compare(a[0], b[0]) })
	return append(half, layer{set, nodes})
}

// join walks back from each pair of last nodes that is within the gaps.
func (g *graph) join(first, second []layer, found func(*node)) {
	others := second[len(second)-1]
	floors := slices.Clone(others.nodes) // the least losses of the others up to each
	for k := 1; k < len(floors); k++ {
		for i := range floors[k] {
			floors[k][i] = min(floors[k][i], floors[k-1][i])
		}
	}
	for _, a := range first[len(first)-1].nodes {
		spare := g.gaps.plus(-1, &a)
		for k := len(others.upTo(spare[0])) - 1; k >= 0 && floors[k].within(spare); k-- {
			if b := &others.nodes[k]; b.within(spare) {
				g.walk(first, &a, g.gaps.plus(-1, b), func(left *node) { g.walk(second, b, left.plus(1, b), found) })
			}
			g.spend(2, 0)
		}
	}
}

// walk sets the counts of each path to a node of the last layer whose losses are within what
// is spare, and calls found with what they leave. A node's first loss is the least of its bucket.
func (g *graph) walk(half []layer, to, spare *node, found func(left *node)) {
	if len(half) == 1 {
		found(spare)
		return
	}
	set, before := half[len(half)-1].set, half[len(half)-2]
	g.spend(16*len(g.choices[set]), 0)
	for count, choice := range g.choices[set] {
		left := spare.plus(-1, &choice)
		for k := len(before.upTo(to[0] - choice[0] - 1)); k < len(before.nodes) && (before.nodes[k][0]+choice[0])>>g.grain == to[0]>>g.grain; k++ {
			if g.counts[set] = Int(count); before.nodes[k].within(left) {
				g.walk(half[:len(half)-1], &before.nodes[k], left, found)
			}
		}
	}
}

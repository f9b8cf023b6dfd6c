package clusters

// This file lists the vectors of counts that the costs do not rule out.
//
// A root is a last state of each half. From there the search goes back through the
// layers, depth first and best bound first, and each step fixes one count. The bound of
// a node adds the costs of the counts that are fixed to those of its two states. Every
// vector within the limits is one path, and no state on it costs more than the vector.

import (
	"cmp"
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/tuning"
)

// mostStates leaves room for one more step before a state's index passes 31 bits.
const mostStates = 1 << 30

// A node is a state of each half, with the counts of all later layers fixed.
type node struct {
	margin int64
	depth  int32    // so many counts are fixed; −1 if the light state is not chosen yet
	choice int32    // the last of them
	states [2]int32 // by side
}

// A tree is the search through a complete graph.
type tree struct {
	*graph
	// A solution's two last states have weights that sum to at least this.
	lightest int64
	joined   int  // the first heavy state whose roots have not been looked for
	best     node // the root with the greatest margin, which may be negative

	stack     []node  // the last is visited next
	belowDive int     // so many of them are no part of the dive
	counts    []int64 // by cluster: those on the way to the last node visited
	spare     vectors // by depth: what they leave of the limits
	left      [2][]int64
}

func newTree(g *graph, p *problem) *tree {
	// A solution fills the capacity but for the slack. The lightest copies with its counts
	// weigh at most the excess less, and each merge takes off less than a bucket more.
	width, drift := len(g.limits), exact.MulSat(int64(g.depth()), 1<<g.grain-1)
	return &tree{
		graph: g, lightest: max(0, p.Capacity-exact.AddSat(exact.AddSat(p.slack, p.excess()), drift)),
		joined: g.last(heavy).from, best: node{margin: tooHeavy},
		counts: make([]int64, g.depth()), spare: vectors{slices.Repeat(g.limits, g.depth()+1), width},
		left: [2][]int64{make([]int64, width), make([]int64, width)},
	}
}

// layerAt returns the layer whose count a node of this depth fixes next. The heavy half goes back first.
func (t *tree) layerAt(depth int) (side, index int) {
	if index = len(t.halves[heavy]) - 1 - depth; index > 0 {
		return heavy, index
	}
	return light, t.depth() - depth
}

const nodeBytes = 24

func (t *tree) bytes() int64 { return nodeBytes*int64(cap(t.stack)) + 8*int64(len(t.spare.words)) }

// growth returns the bytes that the next call of join asks for.
func (t *tree) growth() int64 { return nodeBytes * growthOf(t.stack, t.toJoin()) }

// toJoin returns the most heavy states that one call of join looks at.
func (t *tree) toJoin() int {
	return min(t.last(heavy).to-t.joined, tuning.ContextInterval/rootWork)
}

// roots calls found with each root of a heavy state that may hold a solution, and with
// the heaviest that is too light: that one misses the target, but may beat the incumbent.
func (t *tree) roots(state int32, found func(node)) (work int64) {
	other, left := t.last(light), t.left[0]
	subtract(left, t.limits, t.costs.at(int(state)))
	from := t.find(other, t.lightest-t.costs.weight(int(state)))
	if from > other.from {
		found(node{margin: min(margin(left, t.costs.at(from-1)), -1), states: [2]int32{state, int32(from - 1)}})
	}
	k := from
	for ; k < other.to && t.costs.weight(k) <= left[0]; k++ {
		found(node{margin: margin(left, t.costs.at(k)), states: [2]int32{state, int32(k)}})
	}
	return rootWork + int64((k-from)*(len(left)+edgeWork))
}

// join pushes the heavy states that have a root within the limits, for about so much
// work. Their roots may be far too many to keep. It reports whether that was all of them.
func (t *tree) join(allowance int64) (work int64, done bool) {
	end := t.joined + t.toJoin()
	for t.stack = roomy(t.stack, t.toJoin()); t.joined < end && work <= max(allowance, 0); t.joined++ {
		best := node{margin: tooHeavy}
		work += t.roots(int32(t.joined), func(root node) {
			if root.margin > best.margin {
				best = root
			}
		})
		if best.margin > t.best.margin {
			t.best = best
		}
		if best.margin >= 0 {
			t.stack = append(t.stack, node{margin: best.margin, depth: -1, states: best.states})
		}
	}
	if t.joined < t.last(heavy).to {
		return work, false
	}
	sortNodes(t.stack)
	return work + int64(len(t.stack))*tuning.SortWork, true
}

func sortNodes(nodes []node) {
	slices.SortFunc(nodes, func(a, b node) int { return cmp.Compare(a.margin, b.margin) })
}

// beginDive makes the best root the next node, whatever its margin.
func (t *tree) beginDive() { t.belowDive, t.stack = len(t.stack), append(t.stack, t.best) }

// visit takes the next node. It reports whether that is a leaf with at least this
// margin, whose counts are then in t.counts.
func (t *tree) visit(least int64) (work int64, leaf bool) {
	top := len(t.stack) - 1
	n, depth := t.stack[top], int(t.stack[top].depth)
	t.stack = t.stack[:top]
	if n.margin < least {
		return 2, false
	}
	if depth > 0 {
		side, index := t.layerAt(depth - 1)
		cluster := t.halves[side][index].cluster
		t.counts[cluster] = t.choices[cluster].counts[n.choice]
		subtract(t.spare.at(depth), t.spare.at(depth-1), t.choices[cluster].costs.at(int(n.choice)))
	}
	switch depth {
	case t.depth():
		return tuning.LookupWork, true
	case -1:
		work = t.roots(n.states[heavy], func(root node) { t.push(root, least) })
	default:
		work = t.expand(n, least)
	}
	sortNodes(t.stack[top:])
	return work + int64(len(t.stack)-top)*tuning.LookupWork, false
}

func (t *tree) push(n node, least int64) {
	if n.margin >= least {
		t.stack = append(t.stack, n)
	}
}

// expand pushes the edges into one state of a node: for each count, the states of the
// layer before that it takes into the same bucket.
func (t *tree) expand(n node, least int64) (work int64) {
	side, index := t.layerAt(int(n.depth))
	own, before := t.halves[side][index], t.halves[side][index-1]
	spare, left, c := t.left[0], t.left[1], &t.choices[own.cluster]
	subtract(spare, t.spare.at(int(n.depth)), t.costs.at(int(n.states[1-side])))
	first := t.costs.weight(int(n.states[side]))
	last := first | (1<<t.grain - 1)
	for i := range c.counts {
		work += int64(len(spare))
		if margin(spare, c.costs.at(i)) < least {
			continue
		}
		work += tuning.LookupWork
		for k := t.find(before, first-c.costs.weight(i)); k < before.to && t.costs.weight(k) <= last-c.costs.weight(i); k++ {
			work += int64(2 * len(spare))
			subtract(left, spare, c.costs.at(i))
			child := node{margin(left, t.costs.at(k)), n.depth + 1, int32(i), n.states}
			child.states[side] = int32(k)
			t.push(child, least)
		}
	}
	return work
}

package clusters

// This file adds up the clusters, one by one, in a dynamic program over weight. The
// weight of some counts is their first cost: that of the lightest copies.
//
// A state stands for all the vectors of counts so far whose weights meet in one bucket.
// It keeps the least of each of their costs, so whatever rules out the state rules out
// all of them. Sizes in simple ratios make many vectors meet, and the states stay few.
// Other sizes do not, but then some vector of little loss fills the capacity, and the
// limits are tight.
//
// One half starts from the heaviest cluster and the other from the lightest, and the
// smaller takes the next step. A step costs its states × counts × prices, and each new
// state costs one look at each count.

import (
	"math"
	"sort"

	"knapipe/format/pages"
	"knapipe/stages/internal/tuning"
)

// The two halves.
const heavy, light = 0, 1

// coarsest is the grain at which a layer has at most two states.
const coarsest = 62

// A graph is the two halves. Each starts with a layer whose one state takes nothing.
type graph struct {
	*budget
	grain  int // a bucket is 2^grain wide
	halves [2][]layer

	// By state. An edge into a state is a state of the layer before and a count. All
	// edges end in the state's bucket, and each of its costs is the least of theirs.
	costs vectors

	// The step under way:
	side  int
	next  layer
	edges []edge // the next of each count, or nil between steps
	least uint64 // weight among them
}

// An edge adds a count to a state.
type edge struct {
	state      int
	weight     uint64  // of both together, or noEdge once the count has passed every state
	own, spare []int64 // the count's costs, and what they leave of the limits
}

const noEdge = math.MaxUint64

// A layer is the states of a half after one more cluster, by rising weight.
type layer struct{ cluster, from, to int }

func (l layer) len() int { return l.to - l.from }

// begin starts afresh, with no cluster added. It keeps the memory of the states.
func (g *graph) begin(b *budget, grain int) {
	first := vectors{append(g.costs.words[:0], make([]int64, len(b.limits))...), len(b.limits)}
	*g = graph{budget: b, grain: grain, halves: [2][]layer{{{to: 1}}, {{to: 1}}}, costs: first}
}

func (g *graph) len() int { return len(g.costs.words) / max(g.costs.width, 1) }

func (g *graph) last(side int) layer { return g.halves[side][len(g.halves[side])-1] }

// depth returns the number of clusters that have been added.
func (g *graph) depth() int { return len(g.halves[heavy]) + len(g.halves[light]) - 2 }

func (g *graph) isComplete() bool { return g.depth() == len(g.choices) }

// find returns a layer's first state of at least this weight.
func (g *graph) find(l layer, weight int64) int {
	return l.from + sort.Search(l.len(), func(k int) bool { return g.costs.weight(l.from+k) >= weight })
}

// growth returns the bytes that so many more states would ask for.
func (g *graph) growth(states int) int64 { return 8 * growthOf(g.costs.words, states*g.costs.width) }

// roomy returns the slice with room for more. Where append would grow it by a quarter,
// this doubles it: fresh memory costs more than the search does.
func roomy[T any](s []T, more int) []T {
	if len(s)+more <= cap(s) {
		return s
	}
	return append(pages.Make[T](2 * (len(s) + more))[:0], s...)
}

// growthOf returns how many elements roomy would allocate.
func growthOf[T any](s []T, more int) int64 {
	if len(s)+more <= cap(s) {
		return 0
	}
	return 2 * int64(len(s)+more)
}

// grow adds up to so many states to the next layer. The edges of each count rise in weight, so the
// lightest one that is left tells the next bucket.
func (g *graph) grow(states int) (work int64) {
	if g.edges == nil {
		work = g.beginLayer()
	}
	width, last := g.costs.width, g.last(g.side)
	g.costs.words = roomy(g.costs.words, states*width)
	for ; states > 0 && g.least != noEdge; states-- {
		for range width {
			g.costs.words = append(g.costs.words, math.MaxInt64)
		}
		costs, end, least := g.costs.at(g.len()-1), g.least|(1<<g.grain-1), uint64(noEdge)
		for i := range g.edges {
			e := &g.edges[i]
			for e.weight <= end {
				for k, cost := range g.costs.at(e.state) {
					costs[k] = min(costs[k], cost+e.own[k])
				}
				work += edgeWork + int64(width) + g.seek(e, e.state+1, last.to)
			}
			least = min(least, e.weight)
		}
		g.least, work = least, work+tuning.LookupWork+int64(len(g.edges))
	}
	if g.least == noEdge {
		g.next.to = g.len()
		g.halves[g.side], g.edges = append(g.halves[g.side], g.next), nil
	}
	return work
}

// beginLayer starts the step that has fewer edges.
func (g *graph) beginLayer() (work int64) {
	cluster := [2]int{heavy: len(g.halves[heavy]) - 1, light: len(g.choices) - len(g.halves[light])}
	edges := func(side int) int64 { return int64(g.last(side).len()) * int64(len(g.choices[cluster[side]].counts)) }
	g.side = heavy
	if edges(light) < edges(heavy) {
		g.side = light
	}
	g.next = layer{cluster: cluster[g.side], from: g.len()}
	c, last := &g.choices[g.next.cluster], g.last(g.side)
	g.edges, g.least = make([]edge, len(c.counts)), noEdge
	for i := range g.edges {
		e := &g.edges[i]
		e.own, e.spare = c.costs.at(i), make([]int64, len(g.limits))
		subtract(e.spare, g.limits, e.own)
		work += tuning.StepWork + g.seek(e, last.from, last.to)
		g.least = min(g.least, e.weight)
	}
	return work
}

// seek moves an edge to the first of some states with which it is within the limits. No cost is
// negative, so the others lead to no solution.
func (g *graph) seek(e *edge, from, to int) (work int64) {
	for e.state, e.weight = from, noEdge; e.state < to; e.state++ {
		costs := g.costs.at(e.state)
		var left int64 // negative if any difference is
		for k, spare := range e.spare {
			left |= spare - costs[k]
		}
		if left >= 0 {
			e.weight = uint64(costs[0] + e.own[0])
			break
		}
	}
	return int64(e.state-from+1) * int64(len(e.spare)) / 2
}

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
// smaller takes the next step. A step costs its states × counts × prices.

import (
	"math"
	"slices"
	"sort"

	"knapipe/format/pages"
	"knapipe/stages/internal/exact"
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
	side    int
	next    layer
	cursors []int // by count: the first state that it has yet to be added to
}

// A layer is the states of a half after one more cluster, by rising weight.
type layer struct{ cluster, from, to int }

func (l layer) len() int { return l.to - l.from }

// emptied returns a graph without states that has the memory of g.
func (g *graph) emptied() graph {
	return graph{costs: vectors{words: g.costs.words[:0]}}
}

// begin starts afresh, with no cluster added.
func (g *graph) begin(b *budget, grain int) {
	*g = g.emptied()
	g.budget, g.grain, g.halves = b, grain, [2][]layer{{{to: 1}}, {{to: 1}}}
	g.costs = vectors{append(g.costs.words, make([]int64, len(b.limits))...), len(b.limits)}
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

func (g *graph) bytes() int64 {
	bytes := 8 * int64(cap(g.costs.words))
	if g.budget != nil {
		bytes += g.budget.bytes()
	}
	return bytes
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

// grow adds a slice of about so many edges to the next layer for each merger. A slice is
// a range of whole buckets, so slices share nothing.
func (g *graph) grow(mergers []merger, edges int, parallel func(int, func(int))) (work int64) {
	if g.cursors == nil {
		g.beginLayer()
	}
	end, tasks := g.last(g.side).to, 0
	for ; tasks < len(mergers) && slices.Min(g.cursors) < end; tasks++ {
		m := &mergers[tasks]
		m.starts = append(m.starts[:0], g.cursors...)
		g.advance(max(1, edges/len(g.cursors)))
		m.ends = append(m.ends[:0], g.cursors...)
	}
	parallel(tasks, func(task int) { mergers[task].merge(g) })
	// The slices are appended in their order, whichever thread made them.
	for i := range mergers[:tasks] {
		m := &mergers[i]
		g.costs.words = roomy(g.costs.words, len(m.costs.words))
		for _, s := range m.states {
			g.costs.words = append(g.costs.words, m.costs.at(s.index)...)
		}
		work += m.work + int64(len(g.cursors))*tuning.LookupWork
	}
	if slices.Min(g.cursors) == end {
		g.next.to = g.len()
		g.halves[g.side], g.cursors = append(g.halves[g.side], g.next), nil
	}
	return work
}

// beginLayer starts the step that has fewer edges.
func (g *graph) beginLayer() {
	cluster := [2]int{heavy: len(g.halves[heavy]) - 1, light: len(g.choices) - len(g.halves[light])}
	edges := func(side int) int64 { return int64(g.last(side).len()) * int64(len(g.choices[cluster[side]].counts)) }
	g.side = heavy
	if edges(light) < edges(heavy) {
		g.side = light
	}
	g.next = layer{cluster: cluster[g.side], from: g.len()}
	g.cursors = slices.Repeat([]int{g.last(g.side).from}, len(g.choices[g.next.cluster].counts))
}

// advance moves the cursors to the end of the first bucket in which one of them has
// passed so many states.
func (g *graph) advance(states int) {
	to, c := g.last(g.side).to, &g.choices[g.next.cluster]
	reached := func(state, i int) int64 { return exact.AddSat(g.costs.weight(state), c.costs.weight(i)) }
	end := int64(math.MaxInt64)
	for i, cursor := range g.cursors {
		if cursor+states <= to {
			end = min(end, reached(cursor+states-1, i))
		}
	}
	end |= 1<<g.grain - 1
	// Each state has a bucket of its own, so no cursor passes more than one further state.
	for i, cursor := range g.cursors {
		g.cursors[i] += sort.Search(min(to-cursor, states+1), func(k int) bool { return reached(cursor+k, i) > end })
		if end == math.MaxInt64 {
			g.cursors[i] = to
		}
	}
}

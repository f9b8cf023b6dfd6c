package clusters

// This file is the inner loop of the layers: it follows every edge of a slice, and
// merges those that end in one bucket. A slice is small enough to stay in the cache.

import (
	"cmp"
	"math/bits"
	"slices"

	"knapipe/stages/internal/tuning"
)

// A merger makes one slice of a layer, and keeps its memory for the next.
type merger struct {
	starts, ends []int // by count: the states to add it to
	states       []mergedState
	costs        vectors
	table        []int32 // by hash of a bucket: 1 + the index of its state
	spare        []int64
	work         int64
}

type mergedState struct {
	bucket int64
	index  int // of its costs
}

func (m *merger) bytes() int64 {
	return int64(16*cap(m.states) + 8*cap(m.costs.words) + 4*cap(m.table))
}

// mergerBytes returns the most that a merger holds for one edge: a state with so many
// costs, in arrays that double, and four slots of the table.
func mergerBytes(costs int) int64 { return int64(2*(16+8*costs) + 4*4) }

// merge leaves the slice's states in m, by rising weight. It only reads g.
func (m *merger) merge(g *graph) {
	edges, width, c := 0, len(g.limits), &g.choices[g.next.cluster]
	for i, start := range m.starts {
		edges += m.ends[i] - start
	}
	size := bits.Len(uint(edges)) + 1 // the table stays under half full
	m.table = append(m.table[:0], make([]int32, 1<<size)...)
	m.spare = append(m.spare[:0], g.limits...)
	table, spare, states, words := m.table, m.spare[:width], m.states[:0], m.costs.words[:0]
	grain, kept := uint(g.grain)&63, 0
	for i := range c.counts {
		own := c.costs.at(i)[:width]
		subtract(spare, g.limits, own)
		states, words = roomy(states, m.ends[i]-m.starts[i]), roomy(words, width*(m.ends[i]-m.starts[i]))
		for k := m.starts[i]; k < m.ends[i]; k++ {
			costs := g.costs.at(k)[:width]
			// No cost is negative, so an edge that passes a limit leads to no solution.
			var over int64
			for x, left := range spare {
				over |= left - costs[x]
			}
			if over < 0 {
				continue
			}
			kept++
			bucket := (costs[0] + own[0]) >> grain
			slot := int(uint64(bucket) * 0x9e3779b97f4a7c15 >> (64 - size)) // Fibonacci hashing
			for table[slot] != 0 && states[table[slot]-1].bucket != bucket {
				slot = (slot + 1) & (len(table) - 1)
			}
			if table[slot] == 0 {
				states = append(states, mergedState{bucket, len(states)})
				table[slot] = int32(len(states))
				for x, cost := range costs {
					words = append(words, cost+own[x])
				}
				continue
			}
			// The bucket has a state already, which keeps the least of each cost.
			index := int(table[slot] - 1)
			least := words[index*width:][:width]
			for x, cost := range costs {
				least[x] = min(least[x], cost+own[x])
			}
		}
	}
	slices.SortFunc(states, func(a, b mergedState) int { return cmp.Compare(a.bucket, b.bucket) })
	m.states, m.costs = states, vectors{words, width}
	m.work = int64(edges*width/2+kept*(edgeWork+width)) + int64(len(states))*tuning.SortWork
}

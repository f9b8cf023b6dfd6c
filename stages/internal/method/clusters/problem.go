package clusters

import (
	"cmp"
	"math/bits"
	"slices"

	"knapipe/stages/core"
	"knapipe/stages/internal/bands"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/plain"
)

// An item is the copies of a run that a solution within the gap may change.
type item = plain.Item

// A set is a cluster, or the free items.
type set struct {
	items  []item // by rising weight
	least  int64  // no item of a cluster weighs less
	spread int64  // nor more by over this
	most   int64  // no solution takes more copies of a cluster
}

// A problem is the copies that may change in a solution that meets a target, as a plain knapsack.
type problem struct {
	sets   []set // the clusters from the heaviest down, and last the free items
	items  int
	copies exact.Int
	plain.Knapsack
	slack int64 // a solution that meets the target leaves at most so much unused

	// No selection of the core's copies overflows under a price whose parts are within these.
	dearest rate
}

// newProblem returns the problem for a target on the weight axis, or nil if the
// fractional bound rules the target out. A cluster of which a solution may take over
// mostCopies has too many counts to try, and is left free.
func newProblem(c *core.Core, byWeight []core.Run, target core.Target, clusters spans, mostCopies int64) *problem {
	gap := c.Gap(target)
	if gap.Limit < 0 {
		return nil
	}
	p := &problem{Knapsack: plain.Knapsack{Capacity: target.Size}, slack: gap.MostSlack()}
	members := make([][]item, len(clusters)+1)
	var weight, profit exact.Int
	for _, r := range byWeight {
		weight, profit = weight.Add(exact.Of(r.Size*r.Count).Abs()), profit.Add(exact.Of(r.Value*r.Count).Abs())
		// No loss is negative, so a solution changes only copies that the gap pays for.
		r.Count = exact.Fitting(r.Count, gap.Loss(r), gap.Limit)
		if r.Count == 0 {
			continue
		}
		it := p.Open(r)
		i := clusters.index(it.Weight)
		members[i], p.items, p.copies = append(members[i], it), p.items+1, p.copies.Add(exact.Of(it.Count))
	}
	if p.Capacity < 0 {
		return nil
	}
	// A score is two products of 123 bits, so a few of them add up within 127.
	p.dearest = rate{1 << min(62, 123-weight.BitLen()), 1 << min(62, 123-profit.BitLen())}

	free := members[len(clusters)]
	for i, cluster := range slices.Backward(clusters) {
		g := set{items: members[i], least: cluster.least, spread: cluster.spread()}
		for _, it := range g.items {
			g.most = min(exact.AddSat(g.most, it.Count), p.Capacity/g.least)
		}
		if len(g.items) > 0 && g.most <= mostCopies {
			p.sets = append(p.sets, g)
		} else {
			free = append(free, g.items...)
		}
	}
	slices.SortStableFunc(free, func(a, b item) int { return cmp.Compare(a.Weight, b.Weight) })
	p.sets = append(p.sets, set{items: free})
	return p
}

// clusters returns the sets that have a count.
func (p *problem) clusters() []set { return p.sets[:len(p.sets)-1] }

// leaf returns the search among the selections with these counts. A filler gives the free items a count too.
func (p *problem) leaf(counts []int64) *bands.Search {
	free := p.WithFiller(p.sets[len(counts)].items)
	counted := []bands.Set{{Items: free, Copies: free[0].Count}}
	for j, count := range slices.Backward(counts) {
		counted = append(counted, bands.Set{Items: p.sets[j].items, Copies: count})
	}
	return bands.New(p.Knapsack, counted...)
}

// counts returns how many counts the clusters have in all.
func (p *problem) counts() (counts int64) {
	for _, g := range p.clusters() {
		counts += g.most + 1
	}
	return counts
}

// excess returns the most by which a selection outweighs the lightest one with its counts.
func (p *problem) excess() (most int64) {
	for _, g := range p.sets {
		for _, it := range g.items {
			most = exact.AddSat(most, (it.Weight-g.least)*it.Count)
		}
	}
	return most
}

// grain returns log₂ of so many times the spread of the median item's cluster.
func (p *problem) grain(times int64) int {
	var spreads []int64
	for _, g := range p.clusters() {
		spreads = append(spreads, slices.Repeat([]int64{g.spread}, len(g.items))...)
	}
	if len(spreads) == 0 {
		return 0
	}
	slices.Sort(spreads)
	return min(coarsest, bits.Len64(uint64(exact.MulSat(spreads[len(spreads)/2]+1, times))/2))
}

package clusters

// This file finds the clusters. Any division of the items is right, as it only says
// what the search counts, so all here is a matter of speed.
//
// The sorted weights are cut at gaps that are many times the median gap, and so is
// each piece in turn. That knows no scale: clusters may be of any width, each its own.
// A piece whose greatest weight is under twice its least is a cluster. In any other
// the number of copies says little about their weight, and its items are free, unless
// most of its weights occur more than once: then they are sizes without any spread.

import (
	"slices"
	"sort"

	"knapipe/format"
	"knapipe/stages/core"
)

// A span is the least and the greatest weight of a cluster.
type span struct{ least, most int64 }

func (s span) spread() int64 { return s.most - s.least }

// spans are disjoint, by rising weight.
type spans []span

// weightsOf returns the weights of every stride-th run, in rising order.
func weightsOf(c *core.Core, stride int) []int64 {
	weights := make([]int64, 0, len(c.Runs)/stride+1)
	for i := 0; i < len(c.Runs); i += stride {
		weight := c.Runs[i].Size
		if c.Axis() == format.ProfitAxis {
			weight = c.Runs[i].Value
		}
		weights = append(weights, max(weight, -weight))
	}
	slices.Sort(weights)
	return weights
}

// cut returns the clusters of sorted weights. A gap is wide at so many times the median.
func cut(weights []int64, wide int64) spans {
	if len(weights) == 0 {
		return nil
	}
	return spans{}.with(weights, wide, 0)
}

// fewGaps is the fewest gaps whose median is trusted.
const fewGaps = 4

// with appends the clusters among sorted weights. Where they are too few to have a median
// gap of their own, the usual one stands in.
func (s spans) with(weights []int64, wide, usual int64) spans {
	gaps := gapsOf(weights)
	if len(gaps) == 0 {
		return append(s, span{weights[0], weights[0]})
	}
	if len(gaps) >= fewGaps || usual == 0 {
		usual = gaps[(len(gaps)-1)/2]
	}
	piece, widest := span{weights[0], weights[len(weights)-1]}, gaps[len(gaps)-1]
	switch {
	case widest/wide >= usual:
	case piece.spread() < piece.least:
		return append(s, piece)
	case widest >= wide && 2*len(gaps) < len(weights)-1:
		usual = 1
	default:
		return s
	}
	// Only gaps near the widest are cut at once: a lesser one may be usual in its piece.
	least, from := max(usual*wide, widest/4), 0
	for i := 1; i <= len(weights); i++ {
		if i == len(weights) || weights[i]-weights[i-1] >= least {
			s, from = s.with(weights[from:i], wide, usual), i
		}
	}
	return s
}

// gapsOf returns the gaps between distinct neighbours, in rising order.
func gapsOf(weights []int64) (gaps []int64) {
	for i := 1; i < len(weights); i++ {
		if weights[i] > weights[i-1] {
			gaps = append(gaps, weights[i]-weights[i-1])
		}
	}
	slices.Sort(gaps)
	return gaps
}

// index returns the cluster of a weight, or len(s) if it is free.
func (s spans) index(weight int64) int {
	i := sort.Search(len(s), func(i int) bool { return s[i].most >= weight })
	if i < len(s) && s[i].least > weight {
		return len(s)
	}
	return i
}

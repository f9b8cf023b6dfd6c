package clusters

// This file prices the weight. Score a copy at p − λ·w, for any λ ≥ 0. A selection that
// fits has a profit of at most its score plus λ·capacity. Of all selections with given
// counts, the one with the greatest score takes the best copies of each cluster, and
// the free ones that score above 0. So one sort for each λ bounds every vector of counts.

import (
	"cmp"
	"context"
	"math/bits"
	"slices"
	"sort"

	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
)

// A rate is the price λ = weight/profit. Scores are profit times those above, to keep
// them whole. The profit is a power of two, or 0 for the infinite price.
type rate struct{ weight, profit int64 }

var infinite = rate{1, 0}

func (r rate) compare(other rate) int {
	return exact.Mul(r.weight, other.profit).Cmp(exact.Mul(other.weight, r.profit))
}

func (r rate) score(t total) exact.Int { return t.profit.Times(r.profit).Sub(t.weight.Times(r.weight)) }

func (p *problem) zero() rate { return rate{0, p.dearest.profit} }

// fixedRates is the number of prices that every graph has.
const fixedRates = 3

// firstRates returns them. The infinite price keeps a selection from being too heavy,
// the price 0 from being too light, and the break run's gives the fractional bound.
func (p *problem) firstRates(at core.Run) []rate {
	return []rate{infinite, p.zero(), p.rateAbove(exact.Of(at.Value).Abs(), exact.Of(at.Magnitude()))}
}

// rateAbove returns a price just above profit/weight, or the dearest finite one.
func (p *problem) rateAbove(profit, weight exact.Int) rate {
	spare := exact.Of(p.dearest.weight).BitLen() - 2 - (profit.BitLen() - weight.BitLen())
	unit := min(1<<min(max(spare, 0), 62), p.dearest.profit)
	return rate{min(profit.Times(unit).Div(weight), p.dearest.weight-1) + 1, unit}
}

// A total is the weight and profit of a selection, which need not fit.
type total struct{ weight, profit exact.Int }

func (t total) plus(u total) total { return total{t.weight.Add(u.weight), t.profit.Add(u.profit)} }

func times(it *item, copies int64) total {
	return total{exact.Of(it.Weight * copies), exact.Of(it.Profit * copies)}
}

// A ranking holds each set's items by falling score under one price.
type ranking struct {
	rate
	sets []rankedSet
}

type rankedSet struct {
	ranks  []rank // ends with one that has no item
	paying int    // so many of them score above 0
}

type rank struct {
	*item
	copies int64 // of the items before this one
	before total
}

// rank sorts the items. Of equal scores the lighter comes first, so that a selection
// never gets heavier as the price rises.
func (p *problem) rank(r rate) *ranking {
	type key struct {
		score exact.Int
		*item
	}
	var keys []key
	sets, ranks := make([]rankedSet, len(p.sets)), make([]rank, 0, p.items+len(p.sets))
	for j, g := range p.sets {
		keys = keys[:0]
		for i := range g.items {
			it := &g.items[i]
			keys = append(keys, key{exact.Mul(it.Profit, r.profit).Sub(exact.Mul(it.Weight, r.weight)), it})
		}
		slices.SortFunc(keys, func(a, b key) int {
			if a.score != b.score {
				return b.score.Cmp(a.score)
			}
			return cmp.Or(cmp.Compare(a.Weight, b.Weight), cmp.Compare(b.Profit, a.Profit), cmp.Compare(a.ID, b.ID))
		})
		from, next := len(ranks), rank{}
		for _, k := range keys {
			ranks = append(ranks, rank{k.item, next.copies, next.before})
			next.copies, next.before = exact.AddSat(next.copies, k.Count), next.before.plus(times(k.item, k.Count))
			if (exact.Int{}).Less(k.score) {
				sets[j].paying++
			}
		}
		ranks = append(ranks, next)
		sets[j].ranks = ranks[from:]
	}
	return &ranking{r, sets}
}

// best returns the total of so many copies with the greatest scores.
func (g *rankedSet) best(copies int64) total {
	if copies < int64(len(g.ranks)) && g.ranks[copies].copies == copies { // as where all the items are single
		return g.ranks[copies].before
	}
	last := &g.ranks[sort.Search(len(g.ranks), func(i int) bool { return g.ranks[i].copies >= copies })-1]
	return last.before.plus(times(last.item, copies-last.copies))
}

// top returns the total of the copies that score above 0. No selection scores more.
func (g *rankedSet) top() total { return g.ranks[g.paying].before }

// best returns the total of the selection with these counts that scores most.
func (r *ranking) best(counts []int64) total {
	sum := r.sets[len(counts)].top()
	for j, count := range counts {
		sum = sum.plus(r.sets[j].best(count))
	}
	return sum
}

// gap returns, in score, how far the bound of a selection lies above a profit.
func (r rate) gap(t total, capacity, profit int64) exact.Int {
	return r.score(total{t.weight.Sub(exact.Of(capacity)), t.profit.Sub(exact.Of(profit))})
}

// A ranker keeps the rankings of a problem, as the same prices serve many counts.
type ranker struct {
	*problem
	rankings []*ranking // by rising price; those of 0 and the infinite price stay
	most     int        // of them to keep
	work     *int64
}

func (r *ranker) rankingBytes() int64 { return 64 * int64(r.items+len(r.sets)) }

// bytes counts two more rankings, for the items themselves and a leaf's copy of them.
func (r *ranker) bytes() int64 { return r.rankingBytes() * int64(len(r.rankings)+2) }

// at returns the ranking under a price.
func (r *ranker) at(price rate) *ranking {
	i, found := slices.BinarySearchFunc(r.rankings, price, (*ranking).compare)
	if found {
		return r.rankings[i]
	}
	if len(r.rankings) >= r.most {
		r.rankings, i = slices.Delete(r.rankings, 1, len(r.rankings)-1), 1
	}
	r.rankings = slices.Insert(r.rankings, i, r.rank(price))
	for _, g := range r.sets {
		*r.work += int64(len(g.items)+1) * int64(1+bits.Len(uint(len(g.items)))) * rankWork
	}
	return r.rankings[i]
}

// bestFor returns the ranking under the best price for these counts, at which their best
// selection just fits. It returns nil once a price shows that they cannot reach the profit.
// If ctx ends, it makes do with a dearer price.
//
// The bound is convex in the price, and each selection is a tangent. The search keeps
// one that is too heavy and one that fits, and tries the price at which they cross.
func (r *ranker) bestFor(ctx context.Context, counts []int64, profit int64) *ranking {
	var cheap, dear *ranking
	var over, under total // their best selections
	rulesOut := func(tried *ranking) bool {
		*r.work += int64(len(counts)+1) * countWork
		sum := tried.best(counts)
		if exact.Of(r.Capacity).Less(sum.weight) {
			cheap, over = tried, sum
		} else {
			dear, under = tried, sum
		}
		return tried.gap(sum, r.Capacity, profit).Negative()
	}
	// Bisect the rankings in hand. If even the lightest selection is too heavy, the
	// infinite price rules the counts out.
	for known := r.rankings; len(known) > 0; {
		middle := len(known) / 2
		switch {
		case rulesOut(known[middle]):
			return nil
		case known[middle] == cheap:
			known = known[middle+1:]
		default:
			known = known[:middle]
		}
	}
	for cheap != nil && under.profit.Less(over.profit) && ctx.Err() == nil {
		crossing := r.rateAbove(over.profit.Sub(under.profit), over.weight.Sub(under.weight))
		if crossing.compare(cheap.rate) <= 0 || crossing.compare(dear.rate) >= 0 {
			break
		}
		if rulesOut(r.at(crossing)) {
			return nil
		}
	}
	return dear
}

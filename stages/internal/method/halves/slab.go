package halves

// One slab of a join.
//
// The key of a left pair is its weight, and that of a right pair is the room that it
// leaves. Two pairs fit together if the left key is at most the right one. A slab is
// the pairs with keys in some range: for each outer state, a stretch of the inner list.
// The best partner of a right pair is in the same slab, or else it is the best of all
// the left pairs below the slab. So slabs can be searched in any order.
//
// A slab is sorted by key, and one pass finds each right pair's best partner. Mostly,
// though, the keys lie much further apart than the slack, and sieves leave next to
// nothing to sort.

import (
	"cmp"
	"slices"

	"knapipe/stages/internal/exact"
)

// A stretch is the pairs of one half in a slab: outer state i with the inner states
// from[i] up to to[i].
type stretch struct {
	*half
	from, to []int32
	count    int
	passed   []pair
}

// start makes it the empty stretch below a key.
func (s *stretch) start(h *half, key int64) {
	s.half, s.to = h, s.to[:0]
	inner := h.innerKeys // those that are below the key; each outer state has fewer
	for _, outer := range h.outerKeys {
		below, _ := slices.BinarySearch(inner, key-outer)
		inner = inner[:below]
		s.to = append(s.to, int32(len(inner)))
	}
	s.from = append(s.from[:0], s.to...)
}

// extend makes the stretch end with a key. It gives up, and reports false, if that
// makes more than the most pairs.
func (s *stretch) extend(key int64, most int) bool {
	const stride = 8
	inner, count := s.innerKeys, 0
	for i, outer := range s.outerKeys {
		j, limit := int(s.from[i]), key-outer
		for j+stride <= len(inner) && inner[j+stride-1] <= limit {
			j += stride
		}
		for _, k := range inner[j:min(j+stride-1, len(inner))] {
			j += oneIf(k <= limit)
		}
		s.to[i], count = int32(j), count+j-int(s.from[i])
		if count > most {
			break
		}
	}
	s.count = count
	return count <= most
}

// oneIf compiles to no branch.
func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}

// advance makes the next stretch begin where this one ends.
func (s *stretch) advance() { s.from, s.to = s.to, s.from }

// bestBelow returns the most profitable left pair below the stretch, if there is any.
// For each outer state that is the last, as profits rise along a list.
func (s *stretch) bestBelow() (best pair, found bool) {
	best.profit = -1
	for i, j := range s.from {
		if j == 0 {
			continue
		}
		if profit := s.outer.states[i].profit + s.inner.states[j-1].profit; profit > best.profit {
			best = pair{s.outerKeys[i] + s.innerKeys[j-1], profit, int32(i), j - 1}
		}
	}
	return best, best.profit >= 0
}

// markIn lets the keys that are up to the slack above its own pass a sieve.
func (s *stretch) markIn(v *sieve, slack int64) {
	for i, outer := range s.outerKeys {
		v.markAll(s.innerKeys[s.from[i]:s.to[i]], outer, slack)
	}
}

// sift collects the pairs that pass a sieve.
func (s *stretch) sift(v *sieve) {
	passed := s.passed[:0]
	for i, outer := range s.outerKeys {
		inner := s.innerKeys[:s.to[i]]
		for j := v.next(inner, int(s.from[i]), outer); j < len(inner); j = v.next(inner, j+1, outer) {
			passed = append(passed, pair{key: outer + inner[j], outer: int32(i), inner: int32(j)})
		}
	}
	s.passed = passed
}

// price gives the collected pairs their profits. It keeps those that are within the gap
// and beat a profit, and returns the greatest profit of all, or that one.
func (s *stretch) price(gap, beat int64) (greatest int64) {
	kept, greatest := 0, beat
	for _, p := range s.passed {
		total := s.sum(p)
		p.profit = total.profit
		s.passed[kept] = p
		kept += oneIf(total.loss <= gap) & oneIf(p.profit > beat)
		greatest = max(greatest, p.profit)
	}
	s.passed = s.passed[:kept]
	return greatest
}

// A slab holds all that one thread needs.
type slab struct {
	left, right stretch
	sieve       sieve
}

// A match is a pair from each half, with their total profit.
type match struct {
	left, right pair
	profit      int64
	found       bool
}

// search returns the best match of a right pair in the slab that meets the goal, and
// the work that it took. The slab's keys go from low to high.
func (s *slab) search(g goal, low, high int64) (best match, work int64) {
	left, right := &s.left, &s.right
	below, isBelow := left.bestBelow()
	if right.count == 0 || left.count == 0 && !isBelow {
		return best, 0
	}
	work = int64(left.count+right.count) * pairWork
	if g.slack < (high-low)/int64(left.count+1) {
		s.sieveBoth(g.slack, below)
	} else {
		s.sieve.openAll()
		left.sift(&s.sieve)
		right.sift(&s.sieve)
	}
	work += int64(len(left.passed)+len(right.passed)) * matchWork
	// The pair below dominates the left pairs of no more profit. A right pair needs to
	// beat the goal with the most profitable left one.
	richest := left.price(g.gap, below.profit)
	right.price(g.gap, exact.SubSat(g.beat, richest))
	work += int64(len(left.passed)+len(right.passed)) * matchWork
	byKey := func(a, b pair) int { return cmp.Compare(a.key, b.key) }
	slices.SortFunc(left.passed, byKey)
	slices.SortFunc(right.passed, byKey)

	// The partner is the best of the left pairs up to the key at hand.
	partner, lefts := below, left.passed
	best.profit = g.beat
	for _, r := range right.passed {
		for ; len(lefts) > 0 && lefts[0].key <= r.key; lefts = lefts[1:] {
			if lefts[0].profit > partner.profit {
				partner = lefts[0]
			}
		}
		if partner.profit >= 0 && partner.profit+r.profit > best.profit {
			best = match{partner, r, partner.profit + r.profit, true}
		}
	}
	return best, work
}

// sieveBoth collects at least the pairs that have a partner within the slack. Each
// sieve is made from what passed the one before, and so lets fewer pairs without a partner through.
func (s *slab) sieveBoth(slack int64, below pair) {
	left, right, v := &s.left, &s.right, &s.sieve
	v.reset(left.count, slack)
	left.markIn(v, slack)
	v.mark(below.key, slack)
	right.sift(v)

	v.reset(left.count, slack)
	for _, p := range right.passed {
		v.mark(p.key-slack, slack)
	}
	left.sift(v)

	v.reset(len(right.passed), slack)
	for _, p := range left.passed {
		v.mark(p.key, slack)
	}
	v.mark(below.key, slack)
	kept := 0
	for _, p := range right.passed {
		right.passed[kept] = p
		kept += oneIf(v.passes(p.key))
	}
	right.passed = right.passed[:kept]
}

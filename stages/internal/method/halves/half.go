package halves

// A half is two lists, and stands for all the pairs of a state from each
// (Schroeppel and Shamir). So it holds far more selections than it stores.
//
// Pairs are not pruned as states are. So the inner list, which is the longer, gets
// the moves of most loss, and the outer list those that would double a list anyway.
// In that order the lists also stay short for as long as they can.

import (
	"math"
	"slices"

	"knapipe/format/pages"
	"knapipe/stages/internal/tuning"
)

type half struct {
	inner, outer list
	waiting      []int32 // the moves that are in neither list, by falling loss

	// The key of a pair is the sum of an outer and an inner key. Both rise.
	outerKeys, innerKeys []int64
}

// open returns the list that takes the next move, or nil if the half is complete.
func (h *half) open() *list {
	switch {
	case len(h.waiting) == 0 || h.pairs() == 0:
		return nil
	case !h.inner.full():
		return &h.inner
	case !h.outer.full():
		return &h.outer
	}
	return nil
}

// grow adds moves for about so much work, and returns that and the states that it merged.
func (h *half) grow(k *knapsack, most limits, allowance int64) (work, states int64) {
	for l := h.open(); l != nil && work < allowance; l = h.open() {
		merged := 2 * int64(len(l.states))
		l.add(&k.moves[h.waiting[0]], h.waiting[0], most)
		h.waiting = h.waiting[1:]
		states, work = states+merged, work+tuning.StepWork+merged*stateWork
	}
	return work, states
}

func (h *half) pairs() float64 { return float64(len(h.inner.states)) * float64(len(h.outer.states)) }

// bits returns how many moves would give as many pairs if none were pruned.
func (h *half) bits() int { return math.Ilogb(max(h.pairs(), 1)) }

// setInnerKeys makes the keys the weights times a sign, and turns the lists so that keys
// rise. No move can be added after that.
func (h *half) setInnerKeys(sign int64) {
	if sign < 0 {
		slices.Reverse(h.inner.states)
		slices.Reverse(h.outer.states)
	}
	h.innerKeys = pages.Make[int64](len(h.inner.states))
	for i := range h.innerKeys {
		h.innerKeys[i] = sign * h.inner.states[i].weight
	}
}

// setOuterKeys makes the key of a pair the origin plus its weight times the sign.
func (h *half) setOuterKeys(origin, sign int64) {
	h.outerKeys = h.outerKeys[:0]
	for _, s := range h.outer.states {
		h.outerKeys = append(h.outerKeys, origin+sign*s.weight)
	}
}

// A pair is a selection of a half's moves.
type pair struct {
	key, profit  int64
	outer, inner int32
}

func (h *half) sum(p pair) sum { return h.outer.states[p.outer].plus(h.inner.states[p.inner].sum) }

// trace appends the moves whose loss a pair has.
func (h *half) trace(moves []int32, p pair) []int32 {
	return h.inner.trace(h.outer.trace(moves, p.outer), p.inner)
}

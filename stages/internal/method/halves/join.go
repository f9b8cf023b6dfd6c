package halves

// The join of two halves (Horowitz and Sahni).
//
// The range of keys is cut into stripes with about equally many pairs, and each stripe
// is searched upward, slab by slab. That costs a few operations for each pair, and
// tries every combination of two.
//
// The densest stripes go first. Lists of n states make n² pairs, so a slab of n pairs
// there is only 1/n of the range wide, and its n² combinations all come that close to
// the capacity. An exact fill among weights of up to R thus takes about ∛R steps, as in
// Wagner's generalised birthday algorithm, where plain halves take √R.

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/tuning"
)

const (
	// mostStripes only have to tell the dense weights from the sparse ones, and to give each thread its own.
	mostStripes = 64
	// stripeSamples pairs of each half are drawn for a stripe, which tells its density to within a third.
	stripeSamples = 8
	// longestTask, in units of taskWork, is when the context is looked at again.
	longestTask = 8
)

// A stripe is the keys from low to high that are still to be searched.
type stripe struct {
	low, high int64
	width     int64   // of its next slab
	yield     float64 // about how many exact fills a pair finds here
	done      bool
}

// A tally is what some slabs have cost and found.
type tally struct {
	best        match
	work, pairs int64
	fills       float64 // how many exact fills they would hold by chance
}

func (t *tally) add(u tally) {
	if u.best.found && (!t.best.found || u.best.profit > t.best.profit) {
		t.best = u.best
	}
	t.work, t.pairs, t.fills = t.work+u.work, t.pairs+u.pairs, t.fills+u.fills
}

type join struct {
	left, right *half
	stripes     []stripe // by falling yield
	pairs       float64  // about how many the stripes held at first
	slabPairs   int      // what a slab aims at, in the fuller half
	sizes       *thresholds
}

// slabPairs returns how many pairs of a half a slab aims at, and it holds at most twice that.
func slabPairs(sizes *thresholds, inner, outer int) int {
	return max(min(sizes.slabPairs, 2*inner), sizes.runPairs*outer)
}

// newJoin returns the join for a goal, and the work of laying it out.
func newJoin(left, right *half, g goal, sizes *thresholds) (*join, int64) {
	left.setOuterKeys(0, 1)
	right.setOuterKeys(g.capacity, -1)
	inner, outer := max(len(left.innerKeys), len(right.innerKeys)), max(len(left.outerKeys), len(right.outerKeys))
	j := &join{left: left, right: right, sizes: sizes, slabPairs: slabPairs(sizes, inner, outer)}
	work := tuning.StepWork + int64(outer)*tuning.ScanWork

	// A right pair needs a left one that is no heavier than its key, and within the slack of it.
	leftLow, leftHigh := left.keyRange()
	rightLow, rightHigh := right.keyRange()
	low, high := max(leftLow, rightLow), min(exact.AddSat(leftHigh, g.slack), rightHigh)
	if low <= high {
		stripes := int(min(1+(left.pairs()+right.pairs())/float64(sizes.stripePairs), mostStripes))
		j.cut(low, high, stripes*stripeSamples)
		work += int64(2*stripes*stripeSamples) * tuning.SortWork
	}
	return j, work
}

// keyRange returns the least and the greatest key, saturated.
func (h *half) keyRange() (low, high int64) {
	return exact.AddSat(h.outerKeys[0], h.innerKeys[0]), exact.AddSat(h.outerKeys[len(h.outerKeys)-1], h.innerKeys[len(h.innerKeys)-1])
}

// cut divides the keys into stripes, by so many random pairs of each half.
func (j *join) cut(low, high int64, draws int) {
	type sample struct {
		key  int64
		side int
	}
	var samples []sample
	random, stands := rand.NewPCG(1, 1), [2]float64{} // how many pairs a sample stands for
	for side, h := range []*half{j.left, j.right} {
		stands[side] = h.pairs() / float64(draws)
		draw := func(keys []int64) int64 { return keys[random.Uint64()%uint64(len(keys))] }
		for range draws {
			if key := exact.AddSat(draw(h.outerKeys), draw(h.innerKeys)); low <= key && key < high {
				samples = append(samples, sample{key, side})
			}
		}
	}
	slices.SortFunc(samples, func(a, b sample) int { return cmp.Compare(a.key, b.key) })
	for done := false; !done; {
		s := stripe{low: low, high: high}
		if len(samples) > 2*stripeSamples {
			s.high = samples[2*stripeSamples-1].key
		}
		pairs := [2]float64{stands[0] / 2, stands[1] / 2} // a stripe without samples is not empty
		for ; len(samples) > 0 && samples[0].key <= s.high; samples = samples[1:] {
			pairs[samples[0].side] += stands[samples[0].side]
		}
		keys := float64(s.high-s.low) + 1
		s.width = toWidth(keys * float64(j.slabPairs) / max(pairs[0], pairs[1]))
		s.yield = pairs[0] * pairs[1] / keys / (pairs[0] + pairs[1])
		j.stripes, j.pairs = append(j.stripes, s), j.pairs+pairs[0]+pairs[1]
		low, done = s.high+1, s.high == high
	}
	slices.SortStableFunc(j.stripes, func(a, b stripe) int { return cmp.Compare(b.yield, a.yield) })
}

func toWidth(keys float64) int64 { return int64(min(max(keys, 1), math.MaxInt64/2)) }

// advance searches on for about so much work, or until a profit passes enough. Each task
// has its own stripe, slab and share of the work, and hears nothing of the others, so the
// threads do not matter.
func (j *join) advance(parallel func(int, func(int)), slabs []slab, g goal, enough, allowance int64) (total tally) {
	taskWork := max(j.sizes.taskWork, int64(2*j.slabPairs)*pairWork)
	tasks := int(max(1, min(allowance/taskWork, int64(len(j.stripes)), int64(len(slabs)))))
	if tasks > 1 {
		tasks &^= 1 // an odd one would leave a thread idle
	}
	share, tallies := min(allowance/int64(tasks), longestTask*j.sizes.taskWork), make([]tally, tasks)
	parallel(tasks, func(task int) { tallies[task] = j.searchStripe(&j.stripes[task], &slabs[task], g, enough, share) })
	for _, t := range tallies {
		total.add(t)
	}
	j.stripes = slices.DeleteFunc(j.stripes, func(s stripe) bool { return s.done })
	return total
}

// searchStripe searches the next slabs of a stripe, at least one, with the limits of advance.
func (j *join) searchStripe(at *stripe, s *slab, g goal, enough, allowance int64) (t tally) {
	s.left.start(j.left, at.low)
	s.right.start(j.right, at.low)
	outerWork := int64(len(j.left.outerKeys)+len(j.right.outerKeys)) * outerStateWork
	t.work = outerWork
	for searched := false; !searched || !at.done && t.work < allowance && g.beat <= enough; {
		t.work += tuning.StepWork + outerWork
		// A slab of one key has at most one pair for each outer state, so narrowing ends.
		high := at.low + min(at.width-1, at.high-at.low)
		keys := float64(high-at.low) + 1
		if !s.left.extend(high, 2*j.slabPairs) || !s.right.extend(high, 2*j.slabPairs) {
			at.width = toWidth(keys / 4)
			continue
		}
		best, work := s.search(g, at.low, high)
		t.add(tally{best, work, int64(s.left.count + s.right.count), float64(s.left.count) * float64(s.right.count) / keys})
		if best.found {
			g.beat = best.profit
		}
		at.width = toWidth(keys * min(4, float64(j.slabPairs)/float64(max(s.left.count, s.right.count, 1))))
		at.low, at.done, searched = high+1, high == at.high, true
		s.left.advance()
		s.right.advance()
	}
	return t
}

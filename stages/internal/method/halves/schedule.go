package halves

// The size of each round, when it gives way to the next, and the forecast. Floats guide
// here, and nothing in this file bears on the optimum.

import (
	"math"
	"math/bits"
	"unsafe"

	"knapipe/stages/method"
)

const (
	// leastStates is the shortest list that can take a move.
	leastStates = 2
	// mostStates keeps one merge, which cannot be interrupted, to a fraction of a second,
	// and mostOuterStates does so for a slab.
	mostStates, mostOuterStates = 1 << 24, 1 << 18
	// Steering movesPerState moves costs as much as one more state in each list.
	movesPerState = 16
	// mostTasks is the most stripes that advance at once. Each needs room for a slab.
	mostTasks = 8
	// The method pauses if its forecast is over pauseFactor times all the work so far, and it has had one part
	// in leastShare of that. Forecasts of a pruned proof are far too high at first, so it never stops for good.
	pauseFactor, leastShare = 32, 32
	// It stops counting on an exact fill once it has expected missedFills better ones in vain. Fills are
	// not independent, so a few prove little.
	missedFills = 64
	// Where lists are pruned, the moves that they have room for grow by about 1.6 in a round, and the
	// work by 2. So the work goes with the moves to the power of prunedGrowth.
	prunedGrowth = 1.5
)

// The most bytes that each thing takes, with its indexes, its keys and room to grow.
const (
	moveBytes  = int64(unsafe.Sizeof(move{}) + unsafe.Sizeof(node{}) + 48)
	stateBytes = int64(unsafe.Sizeof(state{}) + (linksPerState+1)*unsafe.Sizeof(link{}) + 8)
	pairBytes  = int64(4*unsafe.Sizeof(pair{}) + sieveBits/4)
)

// A plan is the size of a round.
type plan struct {
	sizes  *thresholds
	states int // the most of an inner list; a power of two
	dealt  int // the halves get so many moves, those of least loss
	tasks  int // the most slabs in hand
}

func (p plan) outerStates() int {
	return min(max(p.states/p.sizes.outerShare, leastStates), mostOuterStates)
}

// bytes returns the most memory that a round takes, with so many moves in all.
func (p plan) bytes(moves int) int64 {
	outer := p.outerStates()
	pairs := 2 * slabPairs(p.sizes, p.states, outer) * p.tasks
	return int64(moves)*moveBytes + 2*int64(p.states+outer)*stateBytes + int64(pairs)*pairBytes
}

// A schedule is the plan of the latest round, and what the earlier ones have shown.
type schedule struct {
	plan
	spare     int     // how many moves pruning makes room for, beyond those that double a list
	shuffle   uint64  // orders the moves of equal loss; see newKnapsack
	dueFills  float64 // the exact fills that the next round should expect at least
	work      int64   // of all the rounds that have given way
	lastWork  int64   // of the last of them
	laterWork float64 // the work that later rounds look to need; +Inf if no end is in sight
	cramped   bool    // memory has changed the course
}

// fit settles the plan for so many moves and bytes. Lists start at a length that costs
// as much as steering the moves. Where memory is short, tasks go first, but for two.
func (s *schedule) fit(moves int, memory int64) {
	s.states = min(max(s.states, s.sizes.firstStates, 1<<bits.Len(uint(moves/movesPerState))), mostStates)
	s.tasks = mostTasks
	for s.bytes(moves) > memory && (s.tasks > 1 || s.states > leastStates) {
		s.cramped = true
		if s.tasks > 2 || s.states == leastStates {
			s.tasks /= 2
		} else {
			s.states /= 2
		}
	}
	doublings := bits.Len(uint(s.states)) + bits.Len(uint(s.outerStates())) - 2
	s.dealt = min(2*doublings+s.spare, moves)
}

// goesOn reports whether a round that has used its budget should have as much again.
func (s *schedule) goesOn(r *round, turn *method.Turn) bool {
	if r.bytes > turn.Memory {
		s.cramped = true
		return false
	}
	// It does if its end is near.
	if r.workLeft() <= s.sizes.proofBuilds*float64(r.buildWork)+float64(r.work) {
		return true
	}
	// So does the largest round that fits, unless the gap has halved and would now prune it more.
	largest := plan{sizes: s.sizes, states: 2 * r.plan.states, tasks: 2}.bytes(len(r.moves)) > turn.Memory
	s.cramped = s.cramped || largest
	gap := r.goal(turn.Gain).gap
	prunesMore := gap < r.first.loss/2 && len(r.moves) > 0 && r.moves[len(r.moves)-1].loss > gap/int64(len(r.moves))
	return (largest || r.plan.states == mostStates) && !prunesMore
}

// learn plans the round after r, and reports whether the method should pause before it:
// if r found nothing, no end is in sight, and it has had its share of all that is spent.
func (s *schedule) learn(r *round, turn *method.Turn, spent int64) (pause bool) {
	s.states *= 2
	if r.walk == nil {
		return false
	}
	s.work, s.lastWork = s.work+r.work, r.work
	// Two moves of the walk would double a join, if the halves held them.
	proof := r.proofWork() / math.Exp2(float64(r.walkBits())/2)
	s.laterWork = min(proof, s.learnFills(r, turn), s.learnPruning(r))
	return !r.joined.best.found && s.laterWork > pauseFactor*float64(spent) && s.work > spent/leastShare
}

// learnFills returns the work until an exact fill is likely to meet the bound.
func (s *schedule) learnFills(r *round, turn *method.Turn) float64 {
	// The lightest moves make the densest lists. But they are no fair sample, and where the
	// weights are nearly equal, the others may be unable to make up for them. Then the
	// fills stop growing, and the rounds alternate with a random sample.
	fills := r.joined.fills
	switch {
	case fills > s.dueFills:
	case s.shuffle == 0:
		s.shuffle = uint64(s.work) * golden
	default:
		s.shuffle = 0
	}
	s.dueFills = 2 * max(s.dueFills, fills)
	// A fill that is short by less than this would have beaten the incumbent. If many of
	// those were expected and none has come, it takes more than a fill.
	short := float64(r.goal(turn.Gain).slack-r.goal(turn.Bound-1).slack) + 1
	if fills*short >= missedFills {
		return math.Inf(1)
	}
	// Each round costs twice the last, and can expect eight times the fills.
	return 2 * float64(r.work) * max(1, math.Cbrt(1/fills))
}

// learnPruning deals more moves where pruning has left room for them. While that room
// grows, it returns the work until the lists hold every move.
func (s *schedule) learnPruning(r *round) float64 {
	left, right, before := &r.halves[0], &r.halves[1], s.spare
	waiting := len(left.waiting) + len(right.waiting)
	s.spare = r.dealt - waiting - left.bits() - right.bits()
	if waiting == 0 { // there may be room for yet more
		s.spare += s.spare / 2
	}
	if s.spare <= max(before, 0) || len(r.walk.moves) == 0 {
		return math.Inf(1)
	}
	// The last of those rounds costs as much as all before it, and its join as much again.
	return 4 * float64(r.work) * math.Pow(1+float64(len(r.walk.moves))/float64(s.spare), prunedGrowth)
}

// forecast returns about how much work is left, and whether that is unlikely to grow.
// The first round is cheap and tells much, so until it has ended the forecast is small.
func (s *schedule) forecast(r *round) (work int64, steady bool) {
	left := s.laterWork
	if r != nil && r.extended {
		left, steady = r.workLeft(), true
	}
	return int64(min(max(left, 1), math.MaxInt64/2)), steady
}

// walkBits returns the moves of the walk, but not so many that a float overflows.
func (r *round) walkBits() int { return min(len(r.walk.moves), 900) }

// proofWork returns about what the round's joins cost if it runs to its end.
func (r *round) proofWork() float64 {
	pairs, each := r.halves[0].pairs()+r.halves[1].pairs(), float64(pairWork)
	if r.joined.pairs > 0 {
		each = float64(r.joined.work) / float64(r.joined.pairs)
	}
	if len(r.walk.moves) == 0 && r.joinPairs > 0 { // only the pairs that could fit together
		pairs = r.joinPairs
	}
	return math.Ldexp(pairs*each, r.walkBits())
}

func (r *round) workLeft() float64 {
	return max(r.proofWork()-float64(r.joined.work), float64(r.buildWork))
}

package halves

// The size of each round.

import (
	"math/bits"
	"unsafe"

	"knapipe/stages/internal/portfolio/tuning"
)

const (
	leastStates = 2       // a list with less room takes no move
	mostStates  = 1 << 28 // links are counted in 31 bits
)

// A plan is the size of a round.
type plan struct {
	states int // the most of an inner list; a power of two
	window int // the halves are dealt so many moves, those of least loss
	pruned int // how many more than if every move doubled a list
	tasks  int // the most slabs in hand
}

func (p plan) outerStates(sizes *tuning.Halves) int {
	return max(p.states/sizes.OuterShare, leastStates)
}

// bytes returns the most memory that a round takes, with so many moves in all.
func (p plan) bytes(sizes *tuning.Halves, moves int) int64 {
	const (
		perMove  = int64(unsafe.Sizeof(move{}) + unsafe.Sizeof(node{}) + 32) // and some indexes and flags
		perState = int64(unsafe.Sizeof(state{}) + linksPerState*unsafe.Sizeof(link{}) + 8)
		perPair  = int64(3*unsafe.Sizeof(pair{}) + tuning.HalvesSieveBits/4)
	)
	outer := p.outerStates(sizes)
	pairs := 2 * int64(slabPairs(sizes, p.states, outer)) * int64(max(p.tasks, 1))
	return int64(moves)*perMove + 2*int64(p.states+outer)*perState + pairs*perPair
}

// isLargest reports whether longer lists would not fit in memory, with two tasks.
func (p plan) isLargest(sizes *tuning.Halves, moves int, memory int64) bool {
	return p.states == mostStates || plan{states: 2 * p.states, tasks: 2}.bytes(sizes, moves) > memory
}

// fit settles the plan for so many moves and bytes. Lists start at a length that costs
// as much as steering the moves.
func (p *plan) fit(sizes *tuning.Halves, moves int, memory int64) {
	p.states, p.tasks = min(max(p.states, sizes.FirstStates, 1<<bits.Len(uint(moves/16))), mostStates), tuning.HalvesTasks
	for p.bytes(sizes, moves) > memory && (p.tasks > 1 || p.states > leastStates) {
		if p.tasks > 2 || p.states == leastStates {
			p.tasks /= 2
		} else {
			p.states /= 2
		}
	}
	doublings := bits.Len(uint(p.states)) + bits.Len(uint(p.outerStates(sizes))) - 2
	p.window = min(2*doublings+p.pruned, moves)
}

// next plans the round after r. Where pruning has left room in the lists, it deals more moves.
func (p *plan) next(r *round) {
	left, right := &r.halves[0], &r.halves[1]
	waiting := len(left.waiting) + len(right.waiting)
	p.pruned = p.window - waiting - left.bits() - right.bits()
	if waiting == 0 {
		p.pruned += p.pruned / 2
	}
	if !r.proves && !r.rationed {
		p.states *= 2
	}
}

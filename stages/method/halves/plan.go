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
	states int  // the most of an inner list; a power of two
	window int  // the halves are dealt so many moves, those of least loss
	pruned int  // how many more than if every move doubled a list
	last   bool // longer lists would not fit in memory
}

func (p plan) outerStates(sizes *tuning.Halves) int {
	return max(p.states/sizes.OuterShare, leastStates)
}

// bytes returns the most memory that a round takes, with so many moves in all.
func (p plan) bytes(sizes *tuning.Halves, moves int) int64 {
	const (
		perMove  = int64(unsafe.Sizeof(move{}) + unsafe.Sizeof(node{}) + 32) // and some indexes and flags
		perState = int64(2*unsafe.Sizeof(state{}) + linksPerState*unsafe.Sizeof(link{}) + 8)
		perPair  = int64(3*unsafe.Sizeof(pair{}) + tuning.HalvesSieveBits/4)
	)
	outer := p.outerStates(sizes)
	pairs := 2 * slabPairs(sizes, p.states, outer) * p.tasks(sizes)
	return int64(moves)*perMove + 2*int64(p.states+outer)*perState + int64(pairs)*perPair
}

// tasks returns how many slabs may be in hand at once.
func (p plan) tasks(*tuning.Halves) int { return tuning.HalvesTasks }

// fit settles the plan for so many moves and bytes.
func (p *plan) fit(sizes *tuning.Halves, moves int, memory int64) {
	p.states = min(max(p.states, sizes.FirstStates, 1<<bits.Len(uint(moves/16))), mostStates)
	for p.states > leastStates && p.bytes(sizes, moves) > memory {
		p.states /= 2
	}
	p.last = p.states == mostStates || plan{states: 2 * p.states}.bytes(sizes, moves) > memory
	doublings := bits.Len(uint(p.states)) + bits.Len(uint(p.outerStates(sizes))) - 2
	p.window = min(2*doublings+p.pruned, moves)
}

// next plans the round after r. Where pruning has left room in the lists, it deals more moves.
func (p *plan) next(r *round, _ *tuning.Halves) {
	left, right := &r.halves[0], &r.halves[1]
	waiting := len(left.waiting) + len(right.waiting)
	p.pruned = p.window - waiting - left.bits() - right.bits()
	if waiting == 0 {
		p.pruned += p.pruned / 2
	}
	if !r.proves {
		p.states *= 2
	}
}

package dp

// The opening: a sweep that needs no plan, for the many cores that a short list settles.
//
// It takes the runs as the core has them, outward from the break on both sides in turn (after
// Pisinger's expanding core). No run ahead gives more value for its size than the next rising one,
// and none gives size back for less than the next falling one. So a state is dead unless the rate
// of one of those two leads it to the target. That completion bound has a single segment, and a
// step costs a few nanoseconds for each state, with next to nothing on top.
//
// Each state names its moves by the bits of a word. The opening gives up when those run out, when
// the list grows long, or when a product could pass 63 bits. It then leaves a good incumbent:
// each time that the list has doubled, it tries every remaining run with its best partner there.

import (
	"math"
	"math/bits"

	"knapipe/format"
	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/scratch"
	"knapipe/stages/internal/tuning"
	"knapipe/stages/method"
)

const (
	// openingBytes is what the opening takes for each state that it allows.
	openingBytes = 256
	// pickWork is the work of one state, with the move or without, in one step.
	pickWork = 3
	// picksToPair make a first pairing worth its searches.
	picksToPair = 32
	// Beyond fewPicks the opening goes on only while its states times the moves ahead are within
	// openingSteps. That costs about as much as the bounds and a plan would.
	fewPicks, openingSteps = 100, 12_000
)

// A pick is a state of the opening.
type pick struct {
	size, value int64
	moves       uint64
}

// A cursor is what is left of one side. Its first run may be partly made.
type cursor struct {
	runs       []core.Run
	left, next int64 // copies of the first run: those that are left, and those of its next move
}

type opening struct {
	core        *core.Core
	gain, bound int64
	target      core.Target
	gap         core.Gap
	sides       [2]cursor
	picks       []pick // by rising size and value
	spare       []pick
	made        []core.Change // by bit
	extent      [2]float64    // of the sizes and the values of all the runs that have been met

	best        uint64      // the moves of the incumbent, if it was found here,
	partner     core.Change // and one more
	work, cells int64
}

// open tries to settle the turn with lists of at most so many states.
func open(turn method.Turn, states int) (best solution, report method.Report) {
	c, arena := turn.Core, scratch.Of(turn.Core)
	o := opening{
		core: c, gain: turn.Gain, bound: turn.Bound, target: c.Target(turn.Gain), made: scratch.Room[core.Change](arena, 64),
		picks: append(scratch.Room[pick](arena, picksToPair), pick{}),
	}
	o.gap, o.sides = c.Gap(o.target), [2]cursor{{runs: c.Rising()}, {runs: c.Falling()}}
	report.Done = o.sweep(states)
	report.Work, report.Cells = o.work+o.cells*pickWork, o.cells
	best.gain = math.MinInt64
	if o.gain > turn.Gain {
		best.gain, best.changes = o.gain, append(scratch.Room[core.Change](arena, 65), o.partner)
		for moves := o.best; moves != 0; moves &= moves - 1 {
			best.changes = append(best.changes, o.made[bits.TrailingZeros64(moves)])
		}
	}
	return best, report
}

func magnitude(a int64) float64 { return max(float64(a), -float64(a)) + 1 }

// sweep reports whether it has come to its end.
func (o *opening) sweep(states int) bool {
	o.offerBest(core.Run{})
	o.seek(0)
	o.seek(1)
	for side, pairAt := 0, picksToPair; len(o.picks) > 0 && o.gain < o.bound; side ^= 1 {
		if len(o.sides[side].runs) == 0 {
			side ^= 1
		}
		if len(o.sides[side].runs) == 0 {
			break
		}
		if len(o.picks) > states || len(o.made) == 64 || !o.step(side) {
			o.pair()
			return o.gain >= o.bound
		}
		// Each time that the list has doubled, it goes on only if the end is near.
		if len(o.picks) >= pairAt {
			ahead := o.pair()
			if len(o.picks) > fewPicks && len(o.picks)*ahead > openingSteps {
				return o.gain >= o.bound
			}
			pairAt = max(2*len(o.picks), fewPicks+1)
		}
	}
	return true
}

// seek moves a side on to the first run that has copies left and that the gap pays for.
func (o *opening) seek(side int) {
	s := &o.sides[side]
	for ; len(s.runs) > 0; s.runs, s.next = s.runs[1:], 0 {
		r := &s.runs[0]
		o.work += tuning.ScanWork
		switch {
		case o.gap.Loss(*r) > o.gap.Limit:
		case s.next == 0:
			s.left, s.next = r.Count, 1
			o.extent[0] += magnitude(r.Size * r.Count)
			o.extent[1] += magnitude(r.Value * r.Count)
			return
		case s.left > 0:
			return
		}
	}
}

// step makes a side's next move, unless the numbers have grown too large.
func (o *opening) step(side int) bool {
	s := &o.sides[side]
	r, copies := s.runs[0], min(s.next, s.left)
	s.left, s.next = s.left-copies, exact.MulSat(s.next, 2)
	o.seek(side)
	if (o.extent[0]+magnitude(o.target.Size))*(o.extent[1]+magnitude(o.target.Value)) > 0x1p59 {
		return false
	}
	// Where no run is left, size buys nothing, and cannot be had back at any price.
	up, down := pick{size: 1}, pick{value: 1}
	if ahead := o.sides[0].runs; len(ahead) > 0 {
		up = pick{size: ahead[0].Size, value: ahead[0].Value}
	}
	if ahead := o.sides[1].runs; len(ahead) > 0 {
		down = pick{size: -ahead[0].Size, value: -ahead[0].Value}
	}
	n := len(o.picks)
	both := reserve(scratch.Of(o.core), o.spare, 2*n+2)
	moved, below := living(both[n+1:], o.picks, pick{r.Size * copies, r.Value * copies, 1 << len(o.made)}, o.target, up, down)
	o.work, o.cells = o.work+tuning.LookupWork, o.cells+int64(n+moved)
	kept, _ := living(both[:n+1], o.picks, pick{}, o.target, up, down)
	// Only a pick that has just moved can newly meet the target.
	meets := below > 0 && o.picks[below-1].value+r.Value*copies >= o.target.Value
	if moved == 0 {
		o.picks, o.spare = both[:kept], o.picks
		return true
	}
	o.picks, o.spare = mergePicks(reserve(scratch.Of(o.core), o.picks, kept+moved)[:kept+moved], both, n+1), both
	o.made = append(o.made, core.Change{ID: r.ID, Copies: copies})
	if meets {
		o.offerBest(core.Run{})
	}
	return true
}

// living writes to out the picks that are not dead after a move, and then one that is larger than
// all. It returns their number, and that of the picks that the move leaves within the target's size.
// Neither it nor the merge has a branch that depends on a pick's value.
func living(out, picks []pick, move pick, t core.Target, up, down pick) (n, below int) {
	t.Size, t.Value = t.Size-move.size, t.Value-move.value
	for least := t.Value*up.size - t.Size*up.value; below < len(picks) && picks[below].size <= t.Size; below++ {
		p := &picks[below]
		out[n] = pick{p.size + move.size, p.value + move.value, p.moves | move.moves}
		n += 1 + int((p.value*up.size-p.size*up.value-least)>>63)
	}
	least := t.Value*down.size - t.Size*down.value
	for _, p := range picks[below:] {
		out[n] = pick{p.size + move.size, p.value + move.value, p.moves | move.moves}
		n += 1 + int((p.value*down.size-p.size*down.value-least)>>63)
	}
	out[n].size = 1 << 61
	return n, below
}

// mergePicks fills out from two lists, less the dominated picks. They start at 0 and at second.
func mergePicks(out, both []pick, second int) []pick {
	first, n, top := 0, 0, int64(-1<<61)
	for range out {
		a, b := &both[first], &both[second]
		takesSecond := int((2*(b.size-a.size) + (a.value-b.value)>>63) >> 63) // −1 if b is smaller, or as large and better
		next := both[first^(first^second)&takesSecond]
		first, second = first+1+takesSecond, second-takesSecond
		out[n] = next
		n, top = n-int((top-next.value)>>63), max(top, next.value)
	}
	return out[:n]
}

// upToSize returns how many of the picks have at most this size.
func upToSize(picks []pick, size int64) (n int) {
	for step := 1 << bits.Len(uint(len(picks))) >> 1; step > 0; step >>= 1 {
		n += step &^ int((size-picks[min(n+step, len(picks))-1].size)>>63)
	}
	return min(n, len(picks))
}

// offerBest takes the best pick that meets the target with one more copy of a run, or with none.
func (o *opening) offerBest(r core.Run) {
	size, value := min(max(exact.SubSat(o.target.Size, r.Size), -1<<61), 1<<61), exact.SubSat(o.target.Value, r.Value)
	last := upToSize(o.picks, size) - 1
	if last < 0 || o.picks[last].value < value {
		return
	}
	for o.core.Axis() == format.ProfitAxis && last > 0 && o.picks[last-1].value >= value {
		last-- // the least size is the most profit
	}
	best := o.picks[last]
	o.gain, _ = o.core.Effect(best.size+r.Size, best.value+r.Value)
	o.best, o.partner, o.target = best.moves, core.Change{ID: r.ID, Copies: min(r.Count, 1)}, o.core.Target(o.gain)
	o.gap = o.gap.For(o.target)
}

// pair matches a copy of each run that no pick has touched with the best pick that it completes.
// It returns about how many moves lie ahead that the gap pays for.
func (o *opening) pair() (ahead int) {
	for _, s := range o.sides {
		fitting := 0
		if len(s.runs) > 0 && s.left > 1 {
			ahead += bits.Len64(uint64(s.left))
		}
		for i := 1; i < len(s.runs) && o.gain < o.bound; i++ {
			o.work += tuning.ScanWork
			if o.gap.Loss(s.runs[i]) <= o.gap.Limit {
				o.work, ahead = o.work+tuning.LookupWork/2, ahead+bits.Len64(uint64(s.runs[i].Count))
				// Neighbours in ratio often have nearly one size, and then the same partner.
				size := min(max(exact.SubSat(o.target.Size, s.runs[i].Size), -1<<61), 1<<61)
				if fitting > 0 && o.picks[fitting-1].size > size || fitting < len(o.picks) && o.picks[fitting].size <= size {
					fitting = upToSize(o.picks, size)
				}
				if fitting > 0 && o.picks[fitting-1].value >= exact.SubSat(o.target.Value, s.runs[i].Value) {
					o.offerBest(s.runs[i])
				}
			}
		}
	}
	return ahead
}

package bands

// Solutions come from the relaxation in up to three steps. Copies that tie are swapped for heavier
// ones while they fit, which costs nothing. The best single swap then uses what room is left. And
// where the weights of the ties differ only by multiples of some d, other copies are changed first,
// at the least loss that leaves a room near a multiple of d (Gomory's asymptotic algorithm).
//
// Nothing here needs a proof, except that the first step ends at the fractional optimum.

import (
	"cmp"
	"slices"

	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/modular"
	"knapipe/stages/internal/plain"
	"knapipe/stages/internal/price"
	"knapipe/stages/internal/tuning"
)

// round takes the relaxation to its fractional swap, and offers the solutions near it.
func (s *Search) round(n *node, bound int64) {
	s.report.Work += int64(len(n.items)) * passWork
	// At a price above 0, a selection of the same keys is too heavy, so some band ends in a swap.
	for index := 0; n.price.Profit > 0 && index < len(n.bands); index++ {
		if worstIn, _ := s.margins(n, n.bands[index]); worstIn >= 0 {
			out, in := s.fill(n, n.bands[index], s.keys[worstIn], s.take, &s.taken)
			s.swap.band, s.swap.out, s.swap.in = index, out, in
			if out < in {
				break
			}
		}
	}
	s.candidate = append(s.candidate[:0], s.take...)
	s.offer(n, s.candidate, s.taken)
	if bound >= s.Target {
		s.roundByResidues(n)
	}
}

// fill swaps the band's lightest taken copies of this key for its heaviest untaken ones. If it
// ends with out < in, then one more swap of these two does not fit.
func (s *Search) fill(n *node, b band, key exact.Int, take []int64, taken *totals) (out, in int) {
	for out, in = b.from, b.to-1; out < in; {
		switch {
		case s.keys[out] != key || take[out] == 0:
			out++
		case s.keys[in] != key || take[in] == n.items[in].Count:
			in--
		default:
			wanted := min(take[out], n.items[in].Count-take[in])
			copies := exact.Fitting(wanted, n.items[in].Weight-n.items[out].Weight, n.room-taken.Weight)
			n.exchange(take, taken, out, in, copies)
			if copies < wanted {
				return out, in
			}
		}
	}
	return out, in
}

func (n *node) exchange(take []int64, taken *totals, out, in int, copies int64) {
	take[out] -= copies
	take[in] += copies
	taken.Profit += copies * (n.items[in].Profit - n.items[out].Profit)
	taken.Weight += copies * (n.items[in].Weight - n.items[out].Weight)
}

// offer improves a selection that fits by the best swap of one copy, and reports it if it meets the
// target. The swap may cross bands: the solution need not be the node's own.
func (s *Search) offer(n *node, take []int64, taken totals) {
	var gain int64
	var out, in int
	// On the way down the items, poorest is the worst taken one that is heavy enough to make room.
	for i, heavy, poorest := len(n.items)-1, len(n.items)-1, -1; i >= 0; i-- {
		for ; heavy >= 0 && n.items[i].Weight-n.items[heavy].Weight <= n.room-taken.Weight; heavy-- {
			if take[heavy] > 0 && (poorest < 0 || n.items[heavy].Profit < n.items[poorest].Profit) {
				poorest = heavy
			}
		}
		if poorest >= 0 && take[i] < n.items[i].Count && n.items[i].Profit-n.items[poorest].Profit > gain {
			gain, out, in = n.items[i].Profit-n.items[poorest].Profit, poorest, i
		}
	}
	if n.items[in].Weight-n.items[out].Weight <= n.room-taken.Weight { // bands of strays are out of order
		n.exchange(take, &taken, out, in, 1)
	}
	if value := n.value + taken.Profit; value >= s.Target {
		s.Target, s.report.Changes = value+1, s.changes(n, take)
	}
}

// changes states a selection of the node as a change to the prefix solution.
func (s *Search) changes(n *node, take []int64) []core.Change {
	copies := make([]int64, len(s.items))
	for i, it := range n.items {
		copies[it.index] += take[i]
	}
	for ; n != nil; n = n.parent {
		for _, f := range n.fixed {
			copies[f.index] += f.copies
		}
	}
	changes := plain.Changes(s.items, copies)
	s.report.Work += int64(len(copies))*tuning.ScanWork + int64(len(changes))*tuning.SortWork
	return changes
}

const (
	// manyTies is the fewest tied copies that look able to make up for any other moves.
	manyTies = 32
	// A table of mostResidues cells takes a millisecond and a megabyte. mostDivisor leaves room in it for 16 moves.
	mostResidues, mostDivisor = 1 << 20, 1 << 16
)

// lossScale keeps the sum of a table's losses within 62 bits.
const lossScale = 1 << 40

// A move adds some copies of an item that does not tie, or drops them if they are negative. As
// many tied copies go the other way.
type move struct {
	item         int
	copies       int64
	modular.Move // of the weight, with a loss in units of 1/lossScale of the gap
}

// roundByResidues offers the best solution that there would be if the band of the fractional swap
// had no end of tied copies.
func (s *Search) roundByResidues(n *node) {
	b, key, base := n.bands[s.swap.band], s.keys[s.swap.out], n.items[s.swap.out].Weight
	var divisor, tiedIn, tiedOut int64
	for i := b.from; i < b.to; i++ {
		if it := n.items[i]; s.keys[i] == key && it.Weight > 0 {
			divisor = exact.GCD(max(it.Weight-base, base-it.Weight), divisor)
			tiedIn, tiedOut = tiedIn+s.take[i], exact.AddSat(tiedOut, it.Count-s.take[i])
		}
	}
	if base == 0 || divisor < 2 || divisor > mostDivisor || s.credit <= 0 || exact.AddSat(tiedIn, tiedOut) < manyTies {
		return
	}
	room := (n.room - s.taken.Weight) % divisor
	moves := s.cheapestMoves(n, b, divisor, exact.Mul(n.price.Profit, room))
	rotations := make([]modular.Move, len(moves))
	for i, m := range moves {
		rotations[i] = m.Move
	}
	chosen, work := modular.Choose(rotations, divisor, room, func(loss, left int64) float64 {
		return float64(loss) + float64(lossScale*float64(left)/float64(max(room, 1)))
	})
	s.credit, s.report.Work = s.credit-work, s.report.Work+work

	// Make the moves, and start the ties over from the lightest.
	take := append(s.candidate[:0], s.take...)
	for _, i := range chosen {
		take[moves[i].item], tiedIn = take[moves[i].item]+moves[i].copies, tiedIn-moves[i].copies
	}
	var sum adder
	for i := range n.items {
		if b.from <= i && i < b.to && s.keys[i] == key && n.items[i].Weight > 0 {
			take[i] = min(max(tiedIn, 0), n.items[i].Count)
			tiedIn -= take[i]
		}
		sum.add(&n.items[i], take[i])
	}
	if taken, fits := sum.totals(); fits && taken.Weight <= n.room {
		s.fill(n, b, key, take, &taken)
		s.offer(n, take, taken)
	}
}

// cheapestMoves splits the band's other items into 1, 2, 4… copies, and returns as many of those
// moves as a table may hold. None loses more than the gap, which is what the room is worth.
func (s *Search) cheapestMoves(n *node, b band, divisor int64, gap exact.Int) (moves []move) {
	key, base := s.keys[s.swap.out], n.items[s.swap.out].Weight
	// The ties may be too few to make up for many copies, so each costs a millionth of a profit more.
	toll := float64(n.price.Weight) / 1e6
	for i := b.from; i < b.to; i++ {
		if s.keys[i] == key {
			continue
		}
		loss, sign := s.keys[i].Sub(key).Abs(), int64(1)
		if s.take[i] > 0 {
			sign = -1
		}
		shift := exact.Mod(sign*(n.items[i].Weight-base), divisor)
		if shift == 0 {
			continue
		}
		for copies := range price.Chunks(min(price.Afford(gap, loss, n.items[i].Count), divisor)) {
			share := min((loss.Float()+toll)*float64(copies)/gap.Float(), 2)
			moves = append(moves, move{i, sign * copies, modular.Move{Shift: shift * copies % divisor, Loss: int64(share * lossScale)}})
		}
	}
	slices.SortStableFunc(moves, func(a, b move) int { return cmp.Compare(a.Loss, b.Loss) })
	s.report.Work += int64(len(moves)) * tuning.SortWork
	return moves[:min(int64(len(moves)), mostResidues/divisor)]
}

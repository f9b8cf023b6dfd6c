package quota

// The method lists, which searches in rounds. A round takes the moves of least loss, as many each way,
// and finds the best selection that they can make (plan.go, round.go). Each next round has twice as many.
// So the incumbent is good, and the gap small, before the lists grow long.
//
// A solution that a round has not seen makes a move that it left out. So the least loss among
// those lowers the bound, and once it passes the gap the incumbent is optimal.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/price"
	"knapipe/stages/internal/tuning"
)

// firstMoves is the size of the first round, each way. Its lists stay within a few hundred states, and
// on uncorrelated groups it mostly finds the optimum.
const firstMoves = 4

// A Search looks for solutions that beat a profit, where there are no further limits. Its course depends on no clock.
type Search struct {
	// Best is the profit to beat, which the caller may raise between two runs. Nothing that beats it has
	// more than Bound. So the search has ended when Best ≥ Bound.
	Best, Bound int64
	Parts       *format.GroupParts // their order and reach, or nil to do without
	Memory      int64              // the most bytes for its lists
	Limit       int64              // the work at which it breaks off for good, even within a step

	Work, Cells int64 // so far
	States      int64 // in hand
	Needs       int64 // unless 0, it has stopped for want of so many bytes

	*Relaxation
	found   *[]change // the best solution since it was last asked for, or nil
	scale   price.Scale
	limit   int64          // the gap, scaled
	ways    [2][]candidate // the moves within the gap
	size    int            // moves each way in this round, or 0 until the moves are listed
	omitted int64          // the least loss of a move that is not in it
	round   *round         // or nil between two
	paired  int64          // the work at the last pairing
}

// A candidate is a lot of a move. The lots have 1, 2, 4… copies, and the last what is left. Only a
// solution that moves at least 2ᵏ copies needs lot k, so the rounds take in the large lots late.
type candidate struct {
	loss        int64 // of such a solution, scaled
	item, group int32
	turn        int32 // its place among the moves of its group and sign
	sign, lot   int8
}

// candidate also returns the way that the move takes the weight.
func (r *Relaxation) candidate(m move, scale price.Scale) (candidate, int) {
	effect, _ := r.effect(r.alone(m.item, m.group, m.sign))
	return candidate{loss: scale.Loss(m.loss), item: m.item, group: m.group, sign: int8(m.sign)}, direction(effect.weight)
}

// cheaper orders moves by loss. Where losses tie, every group gets its turn.
func cheaper(a, b candidate) int {
	if a.loss != b.loss {
		return cmp.Compare(a.loss, b.loss)
	}
	return cmp.Or(cmp.Compare(a.turn, b.turn), cmp.Compare(a.group, b.group), cmp.Compare(a.sign, b.sign))
}

// NewSearch starts a search.
func (r *Relaxation) NewSearch(best, bound int64) *Search {
	s := &Search{Relaxation: r, Best: best, Bound: min(bound, r.Bound()), Limit: math.MaxInt64}
	if s.beats(total{}) {
		s.adopt(total{}, nil)
	}
	return s
}

// Greedy returns the best of g and of g with any single change, or nil unless that beats a profit.
func (r *Relaxation) Greedy(best int64) *format.Selection {
	s := r.NewSearch(best, math.MaxInt64)
	gap := r.gap(s.Best)
	for m := range r.moves(&gap) {
		c := r.alone(m.item, m.group, m.sign)
		if effect, copies := r.effect(c); s.beats(effect) && r.Chosen.Min <= r.copies+copies && r.copies+copies <= r.Chosen.Max {
			s.adopt(effect, []change{c})
			gap = r.gap(s.Best)
		}
	}
	return s.Solution()
}

// list lists the moves within the gap.
func (s *Search) list() {
	gap := s.gap(s.Best)
	s.scale = price.ScaleFor(gap)
	s.limit = s.scale.Gap(gap)
	var turns [2]int32
	group := int32(-1)
	for m := range s.moves(&gap) {
		if m.group != group {
			group, turns = m.group, [2]int32{}
		}
		c, way := s.candidate(m, s.scale)
		turn := &turns[direction(m.sign)]
		for each, copies := c.loss, s.afford(m, gap); copies>>c.lot > 0; c.lot++ {
			c.loss, c.turn, *turn = price.Times(each, 1<<c.lot), *turn, *turn+1
			s.ways[way] = append(s.ways[way], c)
		}
	}
	s.Work += int64(len(s.groups)+3*(len(s.ways[up])+len(s.ways[down]))) * tuning.ScanWork
}

// beats reports whether a change to g meets the capacity with more than the best profit.
func (s *Search) beats(t total) bool {
	return s.prefix.profit+t.profit > s.Best && t.weight <= s.room && (!s.Exact || t.weight == s.room && !s.unfillable)
}

func (s *Search) adopt(t total, changes []change) {
	s.Best, s.found = s.prefix.profit+t.profit, &changes
	s.limit = s.scale.Gap(s.gap(s.Best))
}

// Solution returns the best solution found since the last call, or nil.
func (s *Search) Solution() *format.Selection {
	if s.found == nil {
		return nil
	}
	defer func() { s.found = nil }()
	return new(s.selection(*s.found))
}

// Run searches until the end, or until ctx ends, memory runs out or a step takes Work past some amount.
func (s *Search) Run(ctx context.Context, until int64) {
	if s.size == 0 {
		s.list()
		s.size = firstMoves / 2
	}
	s.limit = s.scale.Gap(s.gap(s.Best))
	for s.Best < s.Bound && s.Work < until {
		if s.round == nil {
			s.size *= 2
			s.round = s.newRound(s.cheapestMoves())
		}
		if !s.round.advance(ctx) {
			return
		}
		if !s.round.isOver() {
			continue
		}
		if s.round = nil; s.omitted > s.limit {
			s.Bound = s.Best
		} else {
			s.Bound = max(min(s.Bound, s.boundAfter(s.scale.Unscale(s.omitted))), s.Best)
		}
	}
}

// cheapestMoves returns those of the next round, and notes the least loss of the others.
func (s *Search) cheapestMoves() []candidate {
	var core [2][]candidate
	s.omitted = price.MostLoss
	for way := range s.ways {
		s.Work += int64(len(s.ways[way])) * tuning.ScanWork
		s.ways[way] = slices.DeleteFunc(s.ways[way], func(c candidate) bool { return c.loss > s.limit })
		core[way] = cheapest(s.ways[way], s.size+1)
		if len(core[way]) > s.size {
			s.omitted, core[way] = min(s.omitted, core[way][s.size].loss), core[way][:s.size]
		}
	}
	return alternate(core)
}

// cheapest moves the n cheapest to the front, in order, and returns them.
func cheapest(moves []candidate, n int) []candidate {
	// Gather those that beat the n-th so far, and sort whenever there are twice as many.
	held := 0
	for i := range moves {
		if i >= 2*n && cheaper(moves[i], moves[n-1]) > 0 {
			continue
		}
		moves[held], moves[i] = moves[i], moves[held]
		if held++; held == 2*n {
			slices.SortFunc(moves[:held], cheaper)
			held = n
		}
	}
	slices.SortFunc(moves[:held], cheaper)
	return moves[:min(held, n)]
}

// scaled returns the loss of some copies that each lose the difference of two scores.
func (s *Search) scaled(a, b exact.Int, copies int64) int64 {
	return price.Times(s.scale.Loss(a.Sub(b).Abs()), max(copies, -copies))
}

package few

// Ten prices that end in 99, 95 or 49 seldom make a round sum, and ten sizes in whole blocks never make
// an odd one. The table says, for each number of copies and each residue of their weight, by which place in the
// line it is first reached. So it knows both the count and the divisor.
//
// The lightest item stays out of it, as that is the filler if there is one, or a lift's. How many copies of it can
// be among the j depends on the room.
//
// A copy extends only the residues that have been reached since the last copy of its class. So the
// table costs its cells times the classes, however many copies there are.

import (
	"context"

	"knapipe/stages/internal/classes"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/modular"
)

const (
	// A modulus is taken if over leastAlike of the pairs of weights are alike modulo it: four or five endings.
	// The step within a class counts if that has classItems, which chance seldom makes all even.
	leastAlike, classItems = 0.25, 8
	// The table has at most mostResidues cells. Its cost is mostly far below the most that it could be,
	// so the walk need only have paid one part in residueCredit of that.
	mostResidues, residueCredit = 1 << 22, 16
)

type residues struct {
	modulus int64   // 0 if there is to be no table
	work    int64   // the most that it takes to make
	limits  []int32 // by copies and residue, the least limit that reaches it, or 0; nil until it is made
}

func (r *residues) bytes() int64 { return 8 * int64(len(r.limits)) }

// planResidues guesses the modulus. Some classes of the first guess may be alike modulo more, as 00 is where
// 49 and 99 make it 50. A fill can hang on those alone, so it becomes a multiple of their steps.
func (s *search) planResidues() residues {
	modulus, _ := modular.Step(len(s.items)-1, func(i int) int64 { return s.items[i+1].Weight }, leastAlike)
	if modulus == 1 {
		return residues{}
	}
	var seen classes.Table[struct{ last, step, items int64 }]
	for _, it := range s.items[1:] {
		class := seen.At(it.Weight % modulus)
		if class.items > 0 {
			class.step = exact.GCD(class.step, it.Weight-class.last)
		}
		class.last, class.items = it.Weight, class.items+1
	}
	for _, class := range seen.Values {
		if class.items >= classItems && class.step > 0 {
			modulus = exact.MulSat(modulus, class.step/exact.GCD(class.step, modulus))
		}
	}
	cells := exact.MulSat(modulus, s.k+1)
	if cells > mostResidues {
		return residues{}
	}
	return residues{modulus: modulus, work: (cells + residueCredit*s.k*s.k) * int64(len(seen.Values))}
}

// makeResidues fills the table, once it can rule something out and the walk has paid for a share of it.
func (s *search) makeResidues(ctx context.Context) {
	r := &s.residues
	if r.limits != nil || s.slack+1 >= r.modulus || s.walked < r.work/residueCredit || !s.affords(8*r.modulus*(s.k+1)) {
		return
	}
	limits, reached := make([]int32, r.modulus*(s.k+1)), make([][]int32, s.k+1)
	reached[0], limits[0] = []int32{0}, 1
	var extended classes.Table[[]int] // by class and copies, how many of those reached; last, its copies so far
	for place := s.last(0, len(s.item)) + 1; place < len(s.item); place++ {
		if ctx.Err() != nil {
			return
		}
		step := s.weight[place] % r.modulus
		done := extended.At(step)
		if *done == nil {
			*done = make([]int, s.k+1)
		}
		if (*done)[s.k]++; (*done)[s.k] > int(s.k) { // more copies of a class than a selection has add nothing
			continue
		}
		for copies := min(int64(place), s.k-1); copies >= 0; copies-- {
			next, fresh := limits[(copies+1)*r.modulus:], reached[copies][(*done)[copies]:]
			for _, residue := range fresh {
				to := int64(residue) + step
				if to >= r.modulus {
					to -= r.modulus
				}
				if next[to] == 0 {
					next[to], reached[copies+1] = int32(place+1), append(reached[copies+1], int32(to))
				}
			}
			(*done)[copies] += len(fresh)
			s.report.Work, s.report.Cells = s.report.Work+2*int64(1+len(fresh)), s.report.Cells+int64(len(fresh))
		}
	}
	r.limits = limits
}

// residuesAllow reports whether so many copies before the limit can fill the room modulo the modulus, but for the slack.
func (s *search) residuesAllow(copies, limit int, room int64, work *int64) bool {
	for lightest := 0; lightest <= min(copies, s.last(0, limit)+1) && room >= 0; lightest, room = lightest+1, room-s.weight[0] {
		if s.before[limit].Sub(s.before[limit-copies+lightest]).Less(exact.Of(room - s.slack)) { // even the heaviest others are too light
			return false
		}
		if s.residues.reach(copies-lightest, limit, room, s.slack, work) {
			return true
		}
	}
	return false
}

func (r *residues) reach(copies, limit int, room, slack int64, work *int64) bool {
	limits := r.limits[int64(copies)*r.modulus:]
	for residue, left := room%r.modulus, slack; left >= 0; left-- {
		if *work++; limits[residue] != 0 && int(limits[residue]) <= limit {
			return true
		}
		if residue--; residue < 0 {
			residue += r.modulus
		}
	}
	return false
}

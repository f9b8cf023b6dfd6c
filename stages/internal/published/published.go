// Package published is the paper's Algorithm 4, as published.
//
// It keeps two tables: z⁺[s] is the best that adding copies of total size s can
// do, and z⁻[s] the same for taking copies out. It goes through the parts by
// rising Δ. Each weight class of a part gives a concave sequence (EqualWeights),
// which is convolved into the table of its side by SMAWK. After a part, x* has
// strayed by at most the sum of the Δ so far, so the tables stop there.
//
// The paper's Δ would ask for petabytes. So a table also stops at the total size
// of its copies, at the capacity, and at the classic bound of 2·wmax².
//
// On the weight axis a copy's size is its weight and its value is its profit.
// On the profit axis its size is its profit and its value is minus its weight.
package published

import (
	"context"
	"sort"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/smawk"
	"knapipe/stages/internal/task"
)

// bytesPerCell covers the tables, those of the recovery and SMAWK's buffers.
const bytesPerCell = 56

// maxCells is the longest table that package smawk can index.
const maxCells = 1<<31 - 1

type solver struct {
	*task.Task
	ctx       context.Context
	board     *task.Board
	result    task.Result
	convolver smawk.Convolver
	column    []int64
}

// Solve posts the best change on the board, unless ctx ends first.
func Solve(ctx context.Context, t *task.Task, limits task.Limits, board *task.Board) {
	s := &solver{Task: t, ctx: ctx, board: board, result: task.Result{Gain: t.Gain, Bound: t.Bound}}
	defer func() { board.Post(s.result, 0) }()
	plus, minus := s.classes()
	cells := exact.AddSat(exact.AddSat(reach(plus), reach(minus)), 2)
	if bytes := exact.MulSat(cells, bytesPerCell); bytes > limits.Memory || cells > maxCells {
		s.result.Reason = limits.Refusal("a table", bytes)
		return
	}
	added, removed, gain := s.meet(s.table(plus, reach(plus)), s.table(minus, reach(minus)))
	var changes []task.Change
	if gain > t.Gain {
		changes = s.recover(minus, removed, s.recover(plus, added, nil))
	}
	if ctx.Err() == nil {
		s.result.Changes, s.result.Gain = changes, max(t.Gain, s.gainOf(changes))
		s.result.Bound, s.result.Reason = s.result.Gain, "the paper's table"
	}
}

// table returns the best value of the classes at each total size up to limit.
func (s *solver) table(classes []class, limit int64) []int64 {
	z := make([]int64, 1, limit+1)
	for _, c := range classes {
		if s.ctx.Err() != nil {
			break
		}
		y := s.equalWeights(c, limit)
		for end := min(int64(len(z)-1)+int64(len(y)-1)*c.size, c.reach, limit); int64(len(z)) <= end; {
			z = append(z, smawk.NegInf)
		}
		s.convolve(z, y, int(c.size))
		s.result.Cells += int64(len(z))
		s.board.Post(s.result, int64(len(z)))
	}
	return z
}

// convolve folds y into z, where y's entries lie stride apart. The residues
// modulo the stride do not meet, so each is a convolution of its own.
func (s *solver) convolve(z, y []int64, stride int) {
	for residue := 0; residue < stride && residue+stride < len(z); residue++ {
		s.column = s.column[:0]
		for i := residue; i < len(z); i += stride {
			s.column = append(s.column, z[i])
		}
		s.convolver.Convolve(s.column, y)
		for k, value := range s.column {
			z[residue+k*stride] = value
		}
	}
}

// meet returns the sizes to add and to take out that gain the most and fit.
func (s *solver) meet(plus, minus []int64) (added, removed, gain int64) {
	best := bestWithin(plus, s.ByProfit)
	for out, value := range minus {
		if value == smawk.NegInf {
			continue
		}
		var in int
		var g int64
		if s.ByProfit {
			// The largest profit whose weight fits. Size 0 always does.
			in = sort.Search(len(plus), func(i int) bool { return plus[best[i]] < -value-s.Room }) - 1
			g = int64(in - out)
		} else {
			in = int(best[min(int64(out)+s.Room, int64(len(plus)-1))])
			g = plus[in] + value
		}
		if g > gain {
			added, removed, gain = int64(in), int64(out), g
		}
	}
	return added, removed, gain
}

// bestWithin returns for each size the best one up to it, or from it on.
func bestWithin(z []int64, fromItOn bool) []int32 {
	best := make([]int32, len(z))
	i, step := 0, 1
	if fromItOn {
		i, step = len(z)-1, -1
	}
	for leader := i; 0 <= i && i < len(z); i += step {
		if z[i] > z[leader] {
			leader = i
		}
		best[i] = int32(leader)
	}
	return best
}

func (s *solver) gainOf(changes []task.Change) (gain int64) {
	for _, c := range changes {
		if c.Run < s.Break {
			gain -= c.Copies * s.Runs[c.Run].Profit
		} else {
			gain += c.Copies * s.Runs[c.Run].Profit
		}
	}
	return gain
}

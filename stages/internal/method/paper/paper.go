// Package paper is Algorithm 4 of Bringmann's "Knapsack with Small Items in Near-Quadratic
// Time".
//
// It keeps two tables: the best value of rising copies at each total size, and the same for
// falling ones. It goes through the parts by rising Δ. Each weight class of a part gives a
// concave sequence (EqualWeights), which is convolved into the table of its side. After a
// part, x* has changed at most the sum of the Δ so far, so the tables stop there. At the
// end, one pass finds the best pair of entries. The cost is the sum, over the classes, of
// the table's length at the time, and it is known before the first cell is filled. It prunes
// nothing, so it is rarely the fastest method, but that known cost caps the cost of the whole search.
//
// The paper gives only the value. The copies come from halving, as in Hirschberg's
// algorithm: fill a table for each half of the classes, see how the best solution splits its
// size between them, and go on in both. That needs no more memory than the tables did, and
// the halves share the size, so all levels together cost at most twice the first.
package paper

import (
	"context"
	"math"
	"sort"

	"knapipe/format"
	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/tuning"
	"knapipe/stages/maxplus"
	"knapipe/stages/method"
)

// Method returns Algorithm 4 with a convolution. If that is nil, it uses maxplus.Default.
func Method(convolution maxplus.Convolution) method.Method {
	if convolution == nil {
		convolution = maxplus.Default
	}
	return method.Method{
		Name: "paper", Doc: "the paper's Algorithm 4: a convolution for each weight class, within the parts' Δ",
		Start: func() method.Search { return (&search{convolve: convolution}).advance },
		// It waits until its plan, which is two sorts, is a small share of the work.
		Terms: method.Terms{Late: true, Certain: true, After: 64 * tuning.SortWork},
	}
}

const (
	bytesPerCell = 35        // covers a table, and the buffers of a convolution or of the meeting
	mostCells    = 1<<31 - 1 // that a convolution takes
)

// A search fills one pair of tables after another: first the two sides, then the halves.
type search struct {
	convolve maxplus.Convolution
	core     *core.Core
	cells    int64 // in the first pair, which is the largest
	tables   [2]table
	size     int64   // that a pair of halves shares, or −1 for the first pair
	open     []share // whose copies are still to be found
	changes  []core.Change
}

// A share is the total size of the best solution's copies among some classes.
type share struct {
	classes []class
	size    int64
}

// advance is a method.Search. Its first turn only plans, so that its forecast can be weighed.
func (s *search) advance(ctx context.Context, turn method.Turn) (report method.Report) {
	if s.core == nil {
		report.Work = s.plan(turn)
	} else if s.cells > mostCells || s.cells*bytesPerCell > turn.Memory {
		return method.Report{Needs: exact.MulSat(s.cells, bytesPerCell)}
	} else {
		report = s.fill(ctx, turn)
	}
	report.Forecast, report.Steady = exact.AddSat(s.tables[0].forecast(), s.tables[1].forecast()), true
	return report
}

func (s *search) plan(turn method.Turn) (work int64) {
	rising, falling, work := classesOf(turn.Core, turn.Core.Target(turn.Gain))
	s.core, s.size = turn.Core, -1
	s.tables = [2]table{{classes: rising, limit: window(rising)}, {classes: falling, limit: window(falling)}}
	s.cells = exact.AddSat(exact.AddSat(window(rising), window(falling)), 2)
	return work
}

func (s *search) fill(ctx context.Context, turn method.Turn) (report method.Report) {
	report.Memory = s.cells * bytesPerCell
	for !report.Done && (report.Work == 0 || report.Work < turn.Allowance && ctx.Err() == nil) {
		// The two tables do not meet until both are full, so they are filled side by side.
		var cells, work [2]int64
		turn.Parallel(2, func(side int) {
			cells[side], work[side] = s.tables[side].fill(ctx, s.convolve, (turn.Allowance-report.Work)/2)
		})
		report.Cells, report.Work = report.Cells+cells[0]+cells[1], report.Work+work[0]+work[1]+1
		report.States = int64(len(s.tables[0].values) + len(s.tables[1].values))
		if !s.tables[0].isFull() || !s.tables[1].isFull() {
			continue
		}
		if s.size < 0 {
			s.meet(turn.Gain)
		} else {
			s.split()
		}
		report.Done = !s.halve()
	}
	if report.Done {
		report.Changes = s.changes
	}
	return report
}

// meet finds the sizes of the two sides that gain the most and fit, if they beat the gain.
func (s *search) meet(gain int64) {
	up, down, t := s.tables[0].values, s.tables[1].values, s.core.Target(gain)
	// leader[i] is the size up to i with the most value.
	leader := make([]int32, len(up))
	for i := 1; i < len(up); i++ {
		leader[i] = leader[i-1]
		if up[i] > up[leader[i]] {
			leader[i] = int32(i)
		}
	}
	for fall, value := range down {
		most := min(exact.AddSat(int64(fall), t.Size), int64(len(up)-1))
		if value == maxplus.NegInf || most < 0 || up[leader[most]]+value < t.Value {
			continue
		}
		// The most profit is the most value, or on the profit axis the least size.
		rise := int(leader[most])
		if s.core.Axis() == format.ProfitAxis {
			rise = sort.Search(rise, func(i int) bool { return up[leader[i]]+value >= t.Value })
		}
		gain, _ = s.core.Effect(int64(rise-fall), up[rise]+value)
		t, s.open = s.core.Target(gain), append(s.open[:0], share{s.tables[0].classes, int64(rise)}, share{s.tables[1].classes, int64(fall)})
	}
}

// split divides the size between the two halves so that they have the most value together.
func (s *search) split() {
	front, back := s.tables[0].values, s.tables[1].values
	best, size := int64(math.MinInt64), int64(0)
	for i, value := range front {
		rest := s.size - int64(i)
		if value == maxplus.NegInf || rest >= int64(len(back)) || back[rest] == maxplus.NegInf {
			continue
		}
		if total := exact.AddSat(value, back[rest]); total > best {
			best, size = total, int64(i)
		}
	}
	s.open = append(s.open, share{s.tables[0].classes, size}, share{s.tables[1].classes, s.size - size})
}

// halve sets up the tables for the next share that needs them. It reports whether one does.
func (s *search) halve() bool {
	for len(s.open) > 0 {
		next := s.open[len(s.open)-1]
		s.open = s.open[:len(s.open)-1]
		switch {
		case next.size == 0:
		case len(next.classes) == 1:
			s.changes = next.classes[0].nearest(next.size, s.changes)
		default:
			half := len(next.classes) / 2
			s.size = next.size
			s.tables = [2]table{{classes: next.classes[:half], limit: s.size}, {classes: next.classes[half:], limit: s.size}}
			return true
		}
	}
	return false
}

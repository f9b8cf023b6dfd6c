package paper

import (
	"context"
	"math/bits"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/tuning"
	"knapipe/stages/maxplus"
)

// A table holds the best value of its first classes at each total size up to the limit.
type table struct {
	classes []class
	limit   int64
	next    int // the class to add
	values  []int64
}

func (t *table) isFull() bool { return t.values != nil && t.next == len(t.classes) }

// fill adds one class or more, for about the allowance.
func (t *table) fill(ctx context.Context, convolve maxplus.Convolution, allowance int64) (cells, work int64) {
	if t.values == nil {
		t.values = make([]int64, 1, t.limit+1)
	}
	for !t.isFull() && (work == 0 || work < allowance && ctx.Err() == nil) {
		c := &t.classes[t.next]
		end := min(c.window, t.limit)
		concave := c.equalWeights(end)
		if len(concave) > 1 {
			for end = min(end, int64(len(t.values)-1)+int64(len(concave)-1)*c.size); int64(len(t.values)) <= end; {
				t.values = append(t.values, maxplus.NegInf)
			}
			convolve(t.values, concave, int(c.size))
			cells, work = cells+int64(len(t.values)), work+c.work(int64(len(t.values)))
		}
		t.next++
	}
	return cells, work
}

// forecast returns the work of the classes that are left.
func (t *table) forecast() (work int64) {
	for i := t.next; i < len(t.classes); i++ {
		work = exact.AddSat(work, t.classes[i].work(min(t.classes[i].window, t.limit)))
	}
	return work
}

// work returns the cost of convolving the class into so many cells.
func (c *class) work(cells int64) int64 {
	passes := 0
	for _, r := range c.runs {
		passes += bits.Len64(uint64(r.Count))
	}
	// A cell costs one unit to copy and a tenth for each vector pass, or ten under SMAWK.
	return tuning.StepWork + exact.MulSat(cells, int64(min(10+passes, 100)))/10
}

package search

import (
	"math/bits"

	"knapipe/format/pages"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/task"
)

// A run is identical copies, and what changing one of them does to a state. Its
// x and y have the same sign: the run leads up or down.
type run struct {
	x, y, count int64
	place
}

// A place is where a run stands in the task. As one field, it leaves a run small
// enough for the compiler to keep in registers.
type place struct{ index, part int32 }

func (r run) sign() int64 { return r.x>>63 | 1 }

func (r run) size() int64 { return r.x * r.sign() }

// bulk returns the greater of the run's total size and total y.
func (r run) bulk() int64 { return max(r.size(), r.y*r.sign()) * r.count }

// Sums of a few numbers of so many bits are safe.
const modestBits = 60

// A goal is met by a state with at most its x and at least its y.
type goal struct{ x, y int64 }

// A core is the runs that are still open. It never changes.
type core struct {
	units
	runs   []run // those that lead up, then those that lead down, each going outward
	ups    int
	moves  int        // how many moves the runs make
	line   relaxation // the fractional bound
	modest bool       // no sum of x or of y comes near 63 bits
}

// units ties x and y to profit and weight. All the open copies share these
// divisors, so a goal can be rounded to them.
type units struct {
	x, y     int64
	byProfit bool
}

// goal returns the goal of gaining more than gain within the room.
func (u units) goal(room, gain int64) goal {
	if u.byProfit {
		return goal{^exact.FloorDiv(gain, u.x), -exact.FloorDiv(room, u.y)}
	}
	return goal{exact.FloorDiv(room, u.x), exact.AddSat(exact.FloorDiv(gain, u.y), 1)}
}

// change returns what a state does to the profit and the weight.
func (u units) change(x, y int64) (profit, weight int64) {
	if u.byProfit {
		return -x * u.x, -y * u.y
	}
	return y * u.y, x * u.x
}

func newCore(t *task.Task) *core {
	runs := pages.Make[run](len(t.Runs))[:0]
	add := func(index int, sign int64) {
		r := t.Runs[index]
		if t.ByProfit {
			r.Profit, r.Weight = r.Weight, r.Profit
		}
		if r.Count > 0 {
			runs = append(runs, run{sign * r.Weight, sign * r.Profit, r.Count, place{int32(index), r.Part}})
		}
	}
	for _, sign := range []int64{1, -1} {
		if outside := t.ByProfit == (sign < 0); outside {
			for i := t.Break; i < len(t.Runs); i++ {
				add(i, sign)
			}
		} else {
			for i := t.Break - 1; i >= 0; i-- {
				add(i, sign)
			}
		}
	}
	return makeCore(runs, units{1, 1, t.ByProfit})
}

// narrow returns the core in which no run has more copies than the limit allows.
func (c *core) narrow(limit func(position int, r run) int64) *core {
	counts, open, changed := pages.Make[int64](len(c.runs)), 0, false
	for i, r := range c.runs {
		counts[i] = min(limit(i, r), r.count)
		open, changed = open+int(min(counts[i], 1)), changed || counts[i] < r.count
	}
	if !changed {
		return c
	}
	runs := pages.Make[run](open)[:0]
	for i, r := range c.runs {
		if r.count = counts[i]; r.count > 0 {
			runs = append(runs, r)
		}
	}
	return makeCore(runs, c.units)
}

// makeCore takes over the runs, and divides out their common divisors.
func makeCore(runs []run, u units) *core {
	c := &core{units: u, runs: runs}
	var divisorX, divisorY int64
	var total exact.Int
	for _, r := range runs {
		divisorX, divisorY = exact.GCD(divisorX, r.size()), exact.GCD(divisorY, r.y*r.sign())
		total = total.Add(exact.Of(r.bulk()))
		c.moves += bits.Len64(uint64(r.count))
		if r.x > 0 {
			c.ups++
		}
	}
	if divisorX > 1 || divisorY > 1 {
		c.x, c.y = u.x*divisorX, u.y*divisorY
		for i := range runs {
			runs[i].x, runs[i].y = runs[i].x/divisorX, runs[i].y/divisorY
		}
	}
	c.modest = total.BitLen() <= modestBits
	c.line = lineThrough(c.breakRun())
	return c
}

// breakRun returns the first open run outside g, or failing that the last inside.
func (c *core) breakRun() run {
	switch {
	case len(c.runs) == 0:
		return run{x: 1, y: 1}
	case c.byProfit && c.ups < len(c.runs):
		return c.runs[c.ups]
	}
	return c.runs[0]
}

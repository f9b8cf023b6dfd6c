// Package core states what is left of an instance: the open copies, as changes to
// the prefix solution g.
//
// A change adds some copies that g leaves out, and takes out some that g has. Its
// gain is the profit that it adds. It is a solution if the weight that it adds is
// within the room, the capacity that g leaves.
//
// One description serves both axes. Each copy has a signed size and value, and a
// change beats a gain if and only if it meets a [Target]: at most some total size,
// and at least some total value.
//
//	axis     size             value
//	weight   weight added     profit added
//	profit   profit removed   weight removed
//
// Sizes are divided by their greatest common divisor, and so are values.
//
// x* is the lexicographically greatest optimum (see [knapipe/format]). Whatever
// narrows a core must keep x*, unless x* fails the target.
package core

import (
	"math/bits"

	"knapipe/format"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/scratch"
)

// A Run is identical copies, with what changing one of them does. Size and Value
// have the same sign: the run rises or falls. Size·Count and Value·Count fit in an
// int64, but their sums over many runs may not.
type Run struct {
	Size, Value, Count int64
	ID                 int // the same in every core that is made from this one
}

// Side returns 0 for a rising run, and 1 for a falling one.
func (r Run) Side() int { return int(uint64(r.Size) >> 63) }

// Magnitude returns the size of one copy without its sign.
func (r Run) Magnitude() int64 { return max(r.Size, -r.Size) }

// A Change changes so many copies of the run with this ID. Changes to one run add up.
type Change struct {
	ID     int
	Copies int64
}

// A Target is met by a change with at most this size and at least this value.
type Target struct{ Size, Value int64 }

// A Core is the runs that are still open. Nothing changes it once it is made.
type Core struct {
	// Runs holds the rising runs and then the falling ones. Each side goes outward
	// from the break, so its loss per unit of size never falls.
	Runs []Run

	rising              int
	moves               int
	byProfit            bool
	sizeUnit, valueUnit int64
	room                int64
	source              *source
	home
}

// A home is the arena that a core lies in. The built-in pieces take their memory from there too.
type home = scratch.Home

// A source is the items that a core was made from. A run's ID is an index of it.
type source struct {
	format.Items
	breakAt int
	parts   []format.Part // or nil
}

// New returns the core of items in sorted order, of which g takes those before
// breakAt whole and leaves the room. Counts may be 0.
//
// Neighbours that are identical become one run, so it costs nothing that a stage has
// cut a run in two. Its ID is the index of the one nearest the break.
//
// The arena is memory that the stages reuse. Any other caller passes nil.
func New(arena *scratch.Arena, items format.Items, breakAt int, room int64, axis format.Axis) *Core {
	c := Core{sizeUnit: 1, valueUnit: 1, room: room, source: scratch.New[source](arena), home: scratch.In(arena)}
	c.source.Items, c.source.breakAt = items, breakAt
	sides := [2][3]int{{breakAt, items.Len(), 1}, {breakAt - 1, -1, -1}}
	c.byProfit = axis == format.ProfitAxis
	if c.byProfit {
		sides[0], sides[1] = sides[1], sides[0]
	}
	runs := scratch.Room[Run](arena, items.Len())
	for _, side := range sides {
		runs = c.source.appendSide(runs, side[0], side[1], side[2], c.byProfit)
	}
	return c.with(runs)
}

// appendSide appends the runs of the items from one index up to another, going outward.
func (s *source) appendSide(runs []Run, from, to, outward int, byProfit bool) []Run {
	sizes, values, sign := s.Weight, s.Profit, int64(outward)
	if byProfit {
		sizes, values, sign = values, sizes, -sign
	}
	var last *Run // if it stands for the item before this one
	for id := from; id != to; id += outward {
		r := Run{sign * sizes[id], sign * values[id], s.Count[id], id}
		switch {
		case last != nil && last.Size == r.Size && last.Value == r.Value &&
			exact.Mul(max(sizes[id], values[id]), exact.AddSat(last.Count, r.Count)).BitLen() < 63:
			last.Count += r.Count
		case r.Count > 0:
			runs = append(runs, r)
			last = &runs[len(runs)-1]
		default:
			last = nil
		}
	}
	return runs
}

// with returns a core like c that owns these runs, with their divisors divided out.
func (c Core) with(runs []Run) *Core {
	c.Runs, c.rising, c.moves = runs, 0, 0
	var sizes, values int64
	for _, r := range runs {
		if sizes != 1 || values != 1 {
			sizes, values = exact.GCD(sizes, r.Magnitude()), exact.GCD(values, max(r.Value, -r.Value))
		}
		c.moves += bits.Len64(uint64(r.Count))
		if r.Size > 0 {
			c.rising++
		}
	}
	if sizes > 1 || values > 1 {
		c.sizeUnit, c.valueUnit = c.sizeUnit*sizes, c.valueUnit*values
		for i := range runs {
			runs[i].Size, runs[i].Value = runs[i].Size/sizes, runs[i].Value/values
		}
	}
	kept := scratch.New[Core](scratch.Of(c.home))
	*kept = c
	return kept
}

// On returns the same copies on an axis. The parts' bounds hold on their own axis
// only, so a core that changes its axis has no parts.
func (c *Core) On(axis format.Axis) *Core {
	if (axis == format.ProfitAxis) == c.byProfit {
		return c
	}
	mirror := *c.WithRoom(c.room)
	mirror.byProfit, mirror.rising = !c.byProfit, len(c.Runs)-c.rising
	mirror.sizeUnit, mirror.valueUnit = c.valueUnit, c.sizeUnit
	mirror.Runs = scratch.Room[Run](scratch.Of(c), len(c.Runs))
	for _, side := range [][]Run{c.Falling(), c.Rising()} {
		for _, r := range side {
			mirror.Runs = append(mirror.Runs, Run{-r.Value, -r.Size, r.Count, r.ID})
		}
	}
	return &mirror
}

// WithRoom returns the same copies with another room, which may be negative. That is
// another instance with another x*, so it has no parts.
func (c *Core) WithRoom(room int64) *Core {
	other := *c
	other.room, other.source = room, &source{Items: c.source.Items, breakAt: c.source.breakAt}
	return &other
}

// Narrow returns the core in which no run has more copies than limit gives for it.
// It calls limit once for each run, in order. If nothing is fixed, it returns c.
func (c *Core) Narrow(limit func(position int, r Run) int64) *Core {
	var counts []int64 // made once a copy is fixed, as most calls fix none
	first, open := 0, 0
	for i, r := range c.Runs {
		count := min(max(limit(i, r), 0), r.Count)
		if counts == nil && count < r.Count {
			first, counts = i, scratch.Make[int64](scratch.Of(c), len(c.Runs)-i)
		}
		if counts != nil {
			counts[i-first] = count
		}
		open += int(min(count, 1))
	}
	if counts == nil {
		return c
	}
	runs := append(scratch.Room[Run](scratch.Of(c), open), c.Runs[:first]...)
	for i, r := range c.Runs[first:] {
		if counts[i] > 0 {
			r.Count = counts[i]
			runs = append(runs, r)
		}
	}
	return c.with(runs)
}

// Rising returns the runs of positive size. On the weight axis they lie outside g.
func (c *Core) Rising() []Run { return c.Runs[:c.rising] }

// Falling returns the runs of negative size.
func (c *Core) Falling() []Run { return c.Runs[c.rising:] }

// Axis returns what sizes measure.
func (c *Core) Axis() format.Axis {
	if c.byProfit {
		return format.ProfitAxis
	}
	return format.WeightAxis
}

// Units returns the divisors that sizes and values have been divided by.
func (c *Core) Units() (size, value int64) { return c.sizeUnit, c.valueUnit }

// Moves returns the number of 0/1 items that the runs make when each is split into
// 1, 2, 4… copies and a rest. It is the usual measure of a core.
func (c *Core) Moves() int { return c.moves }

// Break returns the open run nearest the break outside g, or failing that inside.
func (c *Core) Break() Run {
	switch {
	case len(c.Runs) == 0:
		return Run{Size: 1, Value: 1}
	case c.byProfit && c.rising < len(c.Runs):
		return c.Runs[c.rising]
	}
	return c.Runs[0]
}

// Target returns what a change must do to fit and to gain more than gain.
func (c *Core) Target(gain int64) Target {
	if c.byProfit {
		return Target{-inUnits(gain, c.sizeUnit) - 1, -inUnits(c.room, c.valueUnit)}
	}
	return Target{inUnits(c.room, c.sizeUnit), exact.AddSat(inUnits(gain, c.valueUnit), 1)}
}

// inUnits rounds down. Nearly every unit is 1, and a division is dear.
func inUnits(amount, unit int64) int64 {
	if unit == 1 {
		return amount
	}
	return exact.FloorDiv(amount, unit)
}

// Effect returns the profit and the weight that a change of this total size and
// value adds.
func (c *Core) Effect(size, value int64) (profit, weight int64) {
	if c.byProfit {
		return -size * c.sizeUnit, -value * c.valueUnit
	}
	return value * c.valueUnit, size * c.sizeUnit
}

package relax

// The dual simplex method, for a whole program.
//
// The variables are the copies of each item and the sum of each limit. At the start every item is
// at the end that its profit prefers, and the sums are basic. Each pivot takes a basic variable that
// is out of its range to the end of it (longstep.go). The prices give a true bound at any time.
//
// A program may have a few limits over all items, and thousands of rules and groups over a few each.
// So the variables are laid out with those that small limits tie together side by side, and each
// line of the tableau holds only the stretch in which it is not 0. Then all lines are short but for
// about one for each wide limit, and a pivot on a short line costs next to nothing. Those go first.

import (
	"context"
	"math"
	"slices"

	"knapipe/stages/internal/tuning"
)

const (
	// A limit or a line is wide if it spans more than one in wideShare of the variables.
	wideShare = 32
	// The lines are listed by blocks of so many variables, which is a few groups' worth.
	blockSize = 32
	// The method gives up at mostCells, half a gigabyte, or after mostWork, a few seconds.
	mostCells, mostWork = 1 << 26, 1 << 32
	// It also ends after mostIdle wide pivots in a row that do not lower the bound. That happens where
	// all losses are 0, as among amounts, and there the prices are the best already.
	mostIdle = 200
	// A cell is dropped from the end of a line if it is below noise.
	noise = Tolerance / 64
)

// A line of the tableau says that its basic variable is the sum of the cells times the variables from one on.
type line struct {
	basic, from int
	cells       []float64
}

func (l *line) at(variable int) float64 {
	if i := variable - l.from; uint(i) < uint(len(l.cells)) {
		return l.cells[i]
	}
	return 0
}

type simplex struct {
	low, high, value []float64
	gains            line // what a unit more of each variable adds to the profit
	lines            []line
	crossing         [][]int32 // for each block, at least the lines that reach into it
	moved            []int32   // short lines whose basic variable may have left its range
	points           []Breakpoint
	cells, work      int64
}

// Duals returns about the best price of each limit, with 1 as that of profit. If it finds that not even
// fractions of copies keep the limits, the prices show that, with 0 as that of profit.
func (p *Program) Duals(ctx context.Context) (profit float64, prices []float64, work int64) {
	s, sums := p.newSimplex()
	proof, profit := s.solve(ctx)
	prices, unit := make([]float64, len(p.Limits)), Unit(p.Profit)
	for j := range prices {
		limit := &p.Limits[j]
		prices[j] = proof.at(sums[j]) * Unit(limit.Use) / unit
		// The bound is no worse without a price on an end that cannot be passed.
		if least, most := limit.Reach(p.Count); prices[j] > 0 && limit.Max >= most || prices[j] < 0 && limit.Min <= least || math.IsNaN(prices[j]-prices[j]) {
			prices[j] = 0
		}
	}
	return profit, prices, s.work
}

// Prices is Duals, rounded to integers in lowest terms.
func (p *Program) Prices(ctx context.Context) (prices Prices, work int64) {
	if p.known.Profit != 0 {
		return p.known, 0
	}
	profit, duals, work := p.Duals(ctx)
	magnitudes := profit
	for _, dual := range duals {
		magnitudes += math.Abs(dual)
	}
	scale := Scale(magnitudes)
	prices = Prices{Profit: int64(profit * scale), Limit: make([]int64, len(duals))}
	for j, dual := range duals {
		prices.Limit[j] = int64(dual * scale)
	}
	prices.Reduce()
	return prices, work
}

// layOut returns the place of each item, and after those of each limit's sum. It goes depth first through the narrow limits.
func (p *Program) layOut() []int {
	n := len(p.Profit)
	places, limitsOf := slices.Repeat([]int{-1}, n+len(p.Limits)), make([][]int32, n)
	for j, limit := range p.Limits {
		for k := 0; k < len(limit.Item) && len(limit.Item) <= n/wideShare; k++ {
			limitsOf[limit.Item[k]] = append(limitsOf[limit.Item[k]], int32(n+j))
		}
	}
	var waiting []int32
	for first, placed := 0, 0; first < len(places); first++ {
		for waiting = append(waiting, int32(first)); len(waiting) > 0; {
			next := int(waiting[len(waiting)-1])
			if waiting = waiting[:len(waiting)-1]; places[next] >= 0 {
				continue
			}
			if places[next], placed = placed, placed+1; next < n {
				waiting = append(waiting, limitsOf[next]...)
			} else if first < n {
				waiting = append(waiting, p.Limits[next-n].Item...)
			}
		}
	}
	return places
}

// newSimplex returns the first tableau, and the variable of each limit's sum.
func (p *Program) newSimplex() (s *simplex, sums []int) {
	places := p.layOut()
	column := func() []float64 { return make([]float64, len(places)) }
	s = &simplex{low: column(), high: column(), value: column(), gains: line{cells: column()},
		lines: make([]line, len(p.Limits)), crossing: make([][]int32, len(places)/blockSize+1)}
	unit := Unit(p.Profit)
	for i, profit := range p.Profit {
		at := places[i]
		if s.high[at], s.gains.cells[at] = float64(p.Count[i]), float64(profit)*unit; profit > 0 {
			s.value[at] = s.high[at]
		}
	}
	sums = places[len(p.Profit):]
	for j, limit := range p.Limits {
		l, at, unit := &s.lines[j], sums[j], Unit(limit.Use)
		// An open sum gets the end that its items imply, so that a long step can flip it too.
		least, most := limit.Reach(p.Count)
		l.basic, s.low[at], s.high[at] = at, float64(max(limit.Min, min(least, limit.Max)))*unit, float64(min(limit.Max, max(most, limit.Min)))*unit
		from, to := at, at
		for _, item := range limit.Item {
			from, to = min(from, places[item]), max(to, places[item])
		}
		if s.cells > mostCells { // the limit is left out, and keeps the price 0
			s.low[at], s.high[at] = 0, 0
			continue
		}
		s.widen(j, from, to+1)
		for k, item := range limit.Item {
			l.cells[places[item]-l.from] = float64(limit.Use[k]) * unit
			s.value[at] += float64(l.at(places[item]) * s.value[places[item]])
		}
		s.move(j, 0)
		s.work += int64(len(limit.Item)) * tuning.ScanWork
	}
	return s, sums
}

// solve returns a line whose cells are the prices, and the price of profit.
func (s *simplex) solve(ctx context.Context) (prices *line, profit float64) {
	for idle := 0; idle < mostIdle && s.cells <= mostCells && s.work < mostWork; {
		j := s.nextShort()
		isWide := j < 0
		if isWide {
			if j = s.steepest(); j < 0 || ctx.Err() != nil {
				break
			}
		}
		l := &s.lines[j]
		excess := s.excess(l.basic)
		price, ok := s.pivot(j, excess)
		switch {
		case !ok:
			for i := range l.cells {
				l.cells[i] *= -math.Copysign(1, excess)
			}
			return l, 0
		case isWide && price > noise:
			idle = 0
		case isWide:
			idle++
		}
	}
	return &s.gains, 1
}

// excess returns how far a variable lies above its range, or below it if that is negative.
func (s *simplex) excess(variable int) float64 {
	value := s.value[variable]
	if excess := value - min(max(value, s.low[variable]), s.high[variable]); math.Abs(excess) > Tolerance*(1+math.Abs(value)/1024) {
		return excess
	}
	return 0
}

// isDue reports whether a line is short, and has an excess.
func (s *simplex) isDue(l *line) bool {
	return len(l.cells) <= len(s.value)/wideShare && s.excess(l.basic) != 0
}

// nextShort returns a short line with an excess, or −1.
func (s *simplex) nextShort() int {
	for last := len(s.moved) - 1; last >= 0; last-- {
		j := s.moved[last]
		if s.moved = s.moved[:last]; s.isDue(&s.lines[j]) {
			return int(j)
		}
	}
	return -1
}

// steepest returns the line with the greatest excess for its length, or −1.
func (s *simplex) steepest() int {
	best, steepest := -1, 0.0
	for j := range s.lines {
		if excess, length := s.excess(s.lines[j].basic), noise; excess != 0 {
			for _, cell := range s.lines[j].cells {
				length += float64(cell * cell)
			}
			if s.work += int64(len(s.lines[j].cells)); excess*excess/length > steepest {
				best, steepest = j, excess*excess/length
			}
		}
	}
	s.work += int64(len(s.lines))
	return best
}

// pivot takes a line's basic variable to the end of its range, and returns the price that this puts
// on it. It reports whether any setting of the other variables gets it there.
func (s *simplex) pivot(j int, excess float64) (price float64, ok bool) {
	l := &s.lines[j]
	s.points = slices.Grow(s.points[:0], len(l.cells))
	for i, cell := range l.cells {
		// A variable can mend the excess if the way from its end takes the basic one back.
		v := l.from + i
		if span := s.high[v] - s.low[v]; math.Abs(cell) > Tolerance && span > 0 && (cell*excess < 0) == (s.value[v] == s.low[v]) {
			s.points = append(s.points, Breakpoint{math.Abs(s.gains.cells[v] / cell), math.Abs(cell) * span, v})
		}
	}
	s.work += tuning.StepWork + int64(len(l.cells))*tuning.ScanWork
	passed, leaving := LongStep(s.points, math.Abs(excess)), l.basic
	end := min(max(s.value[leaving], s.low[leaving]), s.high[leaving])
	s.widen(j, leaving, leaving+1)
	if passed == len(s.points) {
		l.cells[leaving-l.from] = -1
		return 0, false
	}
	for _, point := range s.points[:passed] {
		v, to := point.Column, s.low[point.Column]
		if s.value[v] == to {
			to = s.high[v]
		}
		s.shift(v, to-s.value[v])
		s.value[v] = to
	}
	entering := s.points[passed].Column
	cell := l.at(entering)
	s.shift(entering, (end-s.value[leaving])/cell)
	s.value[leaving] = end

	// With the leaving variable among its cells, the line sums to 0, so any multiple may be added to another.
	l.cells[leaving-l.from] = -1
	s.eliminate(&s.gains, l, entering)
	for _, other := range s.crossing[entering/blockSize] {
		if target := &s.lines[other]; target != l && target.at(entering) != 0 {
			s.widen(int(other), l.from, l.from+len(l.cells))
			s.eliminate(target, l, entering)
			s.trim(target)
		}
	}
	for i := range l.cells {
		l.cells[i] /= -cell
	}
	l.basic, l.cells[entering-l.from] = entering, 0
	s.trim(l)
	s.move(j, 0)
	return s.points[passed].At, true
}

// shift changes a variable that is not basic, and the basic ones with it.
func (s *simplex) shift(variable int, by float64) {
	s.value[variable] += by
	block := variable / blockSize
	s.work += int64(len(s.crossing[block])) * tuning.ScanWork
	s.crossing[block] = slices.DeleteFunc(s.crossing[block], func(j int32) bool {
		l := &s.lines[j]
		if cell := l.at(variable); cell != 0 {
			s.move(int(j), float64(cell*by))
		}
		return block < l.from/blockSize || block*blockSize >= l.from+len(l.cells)
	})
}

// move changes a line's basic variable.
func (s *simplex) move(j int, by float64) {
	l := &s.lines[j]
	if s.value[l.basic] += by; s.isDue(l) {
		s.moved = append(s.moved, int32(j))
	}
}

// eliminate adds the multiple of a line to another that takes a variable out of it.
func (s *simplex) eliminate(target, l *line, variable int) {
	times, cells := -target.at(variable)/l.at(variable), target.cells[l.from-target.from:][:len(l.cells)]
	for i, cell := range l.cells {
		cells[i] += float64(times * cell) // the conversion keeps a CPU from fusing the two, so that all get the same
	}
	cells[variable-l.from] = 0
	s.work += int64(len(cells))
}

// widen makes a line hold the variables from one up to another.
func (s *simplex) widen(j, from, to int) {
	l := &s.lines[j]
	if len(l.cells) > 0 {
		from, to = min(from, l.from), max(to, l.from+len(l.cells))
	}
	if to-from == len(l.cells) {
		return
	}
	for block := from / blockSize; block*blockSize < to; block++ {
		if !slices.Contains(s.crossing[block], int32(j)) {
			s.crossing[block] = append(s.crossing[block], int32(j))
		}
	}
	cells := make([]float64, to-from)
	if len(l.cells) > 0 {
		copy(cells[l.from-from:], l.cells)
	}
	s.cells, l.from, l.cells = s.cells+int64(len(cells)-len(l.cells)), from, cells
}

// trim makes a line short again, once what a wide line had added to it has cancelled.
func (s *simplex) trim(l *line) {
	from, to := 0, len(l.cells)
	for from < to && math.Abs(l.cells[from]) < noise {
		from++
	}
	for from < to && math.Abs(l.cells[to-1]) < noise {
		to--
	}
	if 2*(to-from) < len(l.cells) {
		s.cells, l.from, l.cells = s.cells-int64(len(l.cells)-to+from), l.from+from, slices.Clone(l.cells[from:to])
	}
}

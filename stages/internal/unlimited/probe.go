package unlimited

// Where all rows tie, as among amounts, the limits have no price, and yet the plain optimum may break them
// by far more than a repair can mend. Optima then abound, so a small box around a fractional one has some.
//
// Noise on the profits breaks the ties. The prices of that program decide all rows but those of least loss,
// which are left to fill the capacity. Its limits are drawn in a little, so that most fills keep the true ones.
//
// Only the rows off a lattice can change the residue. So the noise favours some, and those that are taken stay open too.

import (
	"math"
	"math/rand/v2"
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/relax"
	"knapipe/stages/internal/tuning"
)

// The first box has about as many rows as fill any capacity that has 32 bits. The second is for those that the limits hold back.
var probeRows = []int{64, 256}

// noise is the share of a profit that may be added to it: far below what tells rows apart, and far above the simplex method's tolerance.
const noise = 1.0 / 1024

// neighbourhood returns a box with so many open rows, near a fractional optimum.
func (s *search) neighbourhood(rows int) box {
	p := relax.Program{Profit: make([]int64, s.Len()), Count: s.program.Count, Limits: slices.Clone(s.program.Limits)}
	random, scale := rand.New(rand.NewPCG(1, uint64(rows))), math.Ldexp(relax.Unit(s.Profit), profitBits)
	isSpare, spares := make([]bool, s.Len()), 0
	for i, profit := range s.Profit {
		share := random.Float64()
		if isSpare[i] = s.stray(int32(i)) == 1 && spares < rows/2; isSpare[i] {
			share, spares = share+1, spares+1
		}
		p.Profit[i] = int64(float64(profit) * scale * (1 + float64(noise*share)))
	}
	ones := slices.Repeat([]int64{1}, s.Len())
	for j := range p.Limits {
		// A fill strays from a sum by about the root of its rows times a mean use. Repairs see to the limits on copies.
		if limit := &p.Limits[j]; j != s.kept && relax.Unit(limit.Use) != 1 {
			least, most := limit.Reach(ones)
			stray := exact.MulSat((most-least)/int64(len(limit.Use)), int64(math.Sqrt(float64(rows))))
			stray = min(stray, exact.SubSat(limit.Max, limit.Min)/2)
			limit.Min, limit.Max = exact.AddSat(limit.Min, stray), exact.SubSat(limit.Max, stray)
		}
	}
	_, prices, work := p.Duals(s.ctx)
	values, losses := p.Centre(prices), make([]float64, s.Len())
	for i, value := range values {
		losses[i] = math.Abs(value)
	}
	slices.Sort(losses)
	b := box{make([]int64, s.Len()), slices.Clone(p.Count)}
	for i, value := range values {
		switch isDecided := math.Abs(value) > losses[rows-1]; {
		case isDecided && value < 0:
			b.high[i] = 0
		case isDecided && !isSpare[i]:
			b.low[i] = b.high[i]
		}
	}
	s.turn.Ledger.Charge(relaxing, work+int64(s.Len())*tuning.SortWork, 0)
	return b
}

// probe looks for an incumbent in the neighbourhoods.
func (s *search) probe() {
	solves := s.solves
	s.mayProbe, s.isProbing = false, true
	for _, rows := range probeRows {
		if rows < s.Len() && s.report.Best < min(s.report.Bound, s.turn.Bound) {
			s.solves = 0
			b := s.neighbourhood(rows)
			if p, err := s.sort(b); err == nil {
				s.explore(b, p)
			}
		}
	}
	s.solves, s.isProbing = solves, false
}

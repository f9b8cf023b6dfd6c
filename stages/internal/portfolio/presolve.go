package portfolio

// What the earlier stages ask of the portfolio.
//
// The reduce stage wants an incumbent good enough for the corrected gap to be small, and the copies
// that the bounds then fix. The incumbent comes from the same search, cut short. It runs while it
// costs about as much as passing the runs on, and then for as long as Algorithm 4 would not be
// near-quadratic on what is left, within a budget of O(wmax²). So the stage takes Õ(n + wmax²).
//
// A method may come to its end meanwhile. That stops the search, but fixes no copy: what is left
// open depends on the incumbent and the bounds alone.

import (
	"cmp"
	"context"
	"math"

	"knapipe/format"
	"knapipe/stages/bound"
	"knapipe/stages/core"
	"knapipe/stages/internal/classes"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/tuning"
	"knapipe/stages/internal/workers"
)

const (
	// earlyMemory is the most bytes for that search, and for the bounds of the partition stage. The last stage has far more.
	earlyMemory = 1 << 28
	// The later stages take about leastStretch to read and set up any record, and runWork more for each run.
	leastStretch, runWork = 100_000, 200
	// A sample gets itemWork for each item of the instance, which for some hundreds is the opening of dp, but
	// at most sampleWork and one unit an item. It pays for itself in the runs that are never listed.
	itemWork, sampleWork = 10, 100_000
	// With over manyRuns, the bounds go before the first turn. That turn settles most smaller cores.
	manyRuns = 1000
	// earlyBoundWork, for each move, pays for the tables of small divisors in every record. One more unit
	// pays for at least residuesPerWork cells of a larger one.
	earlyBoundWork, residuesPerWork = 64, 4
	// Algorithm 4 counts as near-quadratic at an estimate of nearQuadratic·wmax² cells. It may then fill ten
	// times as many, but the instances of the quadratic lower bound, which no search helps, come out at 1. Until
	// then the search gets up to quadraticWork·wmax², but at most mostPresolve: no time limit applies in a pipe.
	nearQuadratic, quadraticWork, mostPresolve = 2, 16, 1 << 28
)

// Early is the pieces and the limits of the reduce stage.
type Early struct {
	*Pieces
	Greedy bool  // no method is to search
	MayEnd bool  // the caller needs no record, so a method's proof may end the whole solve
	Memory int64 // bytes; 0 or more than earlyMemory means that
	Ledger *ledger.Ledger
	Prefix int64 // as in Options
}

// Presolved is an incumbent, and what the bounds make of it. Its claim is a bound's.
type Presolved struct {
	Result
	Core  *core.Core  // what is left open; nil if the bound meets the incumbent
	Fixed []Fixed     // by each bound
	Gap   *format.Gap // or nil
}

// SearchMemory returns the most bytes for a search.
func (e Early) SearchMemory() int64 { return min(cmp.Or(max(e.Memory, 0), math.MaxInt64), earlyMemory) }

func (e Early) portfolio(c *core.Core, gain int64) *portfolio {
	p := newPortfolio(c, gain, Options{Pieces: e.Pieces, Threads: 1, Memory: e.SearchMemory(), Ledger: e.Ledger, Prefix: e.Prefix})
	p.methods, p.reducing = e.early, true
	return p
}

// Searches reports whether any method looks for the incumbent.
func (e Early) Searches() bool { return !e.Greedy && len(e.early) > 0 }

// Sample looks for a good change within a core that holds a sample of so many items.
func (e Early) Sample(ctx context.Context, c *core.Core, gain int64, items int) Result {
	// The sample is not the instance, so a proof is worth nothing: the first of each piece will do.
	account := e.Ledger
	e.Pieces, e.Ledger = &Pieces{Bounds: e.Bounds[:min(len(e.Bounds), 1)], early: e.early[:1], steep: e.steep}, account.Branch()
	p := e.portfolio(c, gain)
	defer p.release()
	p.prepare()
	p.runFor(ctx, min(sampleWork, itemWork*int64(items))+int64(items))
	account.Merge(e.Ledger)
	account.Note(e.Prefix+p.Gain, math.MaxInt64, ledger.Method(e.early[0].Name))
	return p.Result
}

// Presolve finds the incumbent of the reduce stage, and applies the bounds.
func (e Early) Presolve(ctx context.Context, c *core.Core, gain int64) Presolved {
	p := e.portfolio(c, gain)
	defer p.release()
	if len(c.Runs) > manyRuns {
		p.tighten(ctx, 0)
	}
	p.prepare()
	if e.Searches() {
		p.runWhileHalving(ctx, leastStretch+int64(len(p.core.Runs))*runWork)
	}
	if e.MayEnd && !p.open() { // as most small instances do
		return Presolved{Result: p.Result}
	}
	largest := float64(largestSize(c))
	enough, budget := largest*largest*nearQuadratic, int64(min(largest*largest*quadraticWork, mostPresolve))
	for going := e.Searches(); going && p.open() && p.spent < budget && ctx.Err() == nil && !p.isWithin(enough); {
		going = p.runFor(ctx, min(p.spent, budget-p.spent))
	}
	if e.MayEnd && !p.open() {
		return Presolved{Result: p.Result}
	}

	// From here on, only the bounds count. The dear ones get what is left of the budget.
	p.Claim, p.members = p.byBounds, p.members[:0]
	p.note(p.By)
	p.applyAll()
	p.tighten(ctx, int64(p.core.Moves())*earlyBoundWork)
	if p.open() && p.spent < budget && !p.isWithin(enough) {
		p.tighten(ctx, budget-p.spent)
	}
	p.bookFixed()
	presolved := Presolved{Result: p.Result, Fixed: p.fixed}
	if p.explainer != nil {
		presolved.Gap = p.explainer(p.Gain)
	}
	if p.Gain < p.Bound {
		presolved.Core = p.core
	}
	return presolved
}

// runWhileHalving searches in stretches of so much work, until one fails to halve the distance from
// the incumbent to the bound. To stop just after a bound has bitten would have the later stages
// pay for it again.
func (p *portfolio) runWhileHalving(ctx context.Context, work int64) {
	for halved := true; halved && p.open(); {
		distance := p.Bound - p.Gain
		halved = p.runFor(ctx, work) && p.Bound-p.Gain <= distance/2
	}
}

// runFor searches for about so much more work, and reports whether it could go on. It gives up
// once memory is short, as the last stage has far more.
func (p *portfolio) runFor(ctx context.Context, work int64) bool {
	p.limit = exact.AddSat(p.spent, work)
	for p.running(ctx) {
		if !p.round(ctx) || p.Cramped {
			return false
		}
	}
	return true
}

func largestSize(c *core.Core) (largest int64) {
	for _, r := range c.Runs {
		largest = max(largest, r.Magnitude())
	}
	return largest
}

// isWithin reports whether Algorithm 4 looks set to fill at most so many cells. It supposes a part
// for each doubling of the distance from the break, and the outer parts first.
func (p *portfolio) isWithin(cells float64) bool {
	var total float64
	for _, r := range p.core.Runs {
		total += float64(r.Magnitude() * r.Count)
	}
	if total*float64(len(p.core.Runs)) <= cells { // even with no bound at all
		return true
	}
	reach := p.reach()
	for _, side := range [][]core.Run{p.core.Rising(), p.core.Falling()} {
		var window int64
		for end := len(side); end > 0 && cells >= 0; end /= 2 {
			var sizes classes.Table[struct{}]
			for _, r := range side[end/2 : end] {
				sizes.Number(r.Size)
			}
			window = exact.AddSat(window, reach(side[end/2:end]))
			cells -= float64(window) * float64(len(sizes.Values))
		}
	}
	return cells >= 0
}

// A Reach is what one bound says of how much x* changes among some runs.
type Reach struct {
	Name  string // of a Δ that it gives
	Among func(runs []core.Run) int64
}

// Reaches works out the bounds for the partition stage, in Õ(n + wmax²). It fixes no copy, as the
// parts must hold them all.
func Reaches(ctx context.Context, c *core.Core, gain int64, bounds []bound.Bound, hint *format.Gap, account *ledger.Ledger) (reaches []Reach) {
	if len(c.Runs) == 0 {
		return nil
	}
	// A table that the reduce stage found useful is worth its cost again. Others must be cheap.
	var modulus int64
	for i := 0; hint != nil && i < len(hint.Divisors); i++ {
		modulus = max(modulus, hint.Divisors[i].Divisor)
	}
	if modulus > 0 {
		modulus = min(modulus, largestSize(c))
	}
	perMove := earlyBoundWork + modulus/residuesPerWork
	request := bound.Request{
		Core: c, Target: c.Target(gain), Gap: hint, Threads: 1, Parallel: workers.Parallel(1),
		Allowance: min(exact.MulSat(perMove, int64(c.Moves())), mostPresolve), Memory: earlyMemory / 8 * boundEighths,
	}
	for _, b := range bounds {
		if b.Late {
			continue
		}
		proof := b.Prove(ctx, request)
		if proof.Reach != nil {
			reaches = append(reaches, Reach{cmp.Or(b.Delta, b.Name), proof.Reach(c, request.Target)})
			proof.Work = exact.AddSat(proof.Work, int64(len(c.Runs))*6*tuning.ScanWork) // a few passes for its curves
		}
		if proof.Work > 0 {
			account.Charge(ledger.Bound(b.Name), proof.Work, max(proof.Cells, 0))
		}
	}
	return reaches
}

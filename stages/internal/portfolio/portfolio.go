// Package portfolio decides who works next and for how long.
//
// No method is fast on every instance, and no bound pays on every instance. So the methods take
// turns and share their incumbents, and between turns the bounds that the work so far has paid
// for are worked out. They end the proof or fix copies. The portfolio knows of a method only its
// terms and its reports, and of a bound only its proofs.
//
// Every choice rests on counted work, never on a clock or on the threads, so the result is the
// same on any machine.
//
//	methods.go      the list of methods, and the choice among the pieces
//	rounds.go       the shares of the work, and whose turn it is
//	turns.go        running the turns, and reading their reports
//	memory.go       what follows when a method runs out of memory
//	bounds.go       when a bound is worked out and applied
//	aspiration.go   a second portfolio, just under the upper bound
//	presolve.go     the short search of the reduce stage, and the proofs for the partition stage
package portfolio

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sync"

	"knapipe/format"
	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/lagrange"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/scratch"
	"knapipe/stages/internal/workers"
	"knapipe/stages/method"
)

// Options is the pieces of a search, its limits and its account.
type Options struct {
	*Pieces
	Hint    *format.Gap
	Threads int
	Memory  int64 // bytes
	Limit   int64 // of the work in Solve, or 0
	Ledger  *ledger.Ledger
	Prefix  int64 // g's profit, which makes a gain a profit for the ledger
	// Observe, unless nil, is called after each round with the result so far.
	Observe func(Result)

	tuned *thresholds // nil for the default
}

// thresholds are the tuned numbers that the tests lower.
type thresholds struct {
	leastRound int64 // the leader's first allowance: a dozen steps
	sideBySide int64 // the allowance from which a round's turns run at once; below it, a thread costs more than it saves
	eager      bool  // every method and bound works at once, whatever it costs
}

var tunedThresholds = thresholds{leastRound: 2000, sideBySide: 200_000}

// A Claim says that no solution gains more than Bound, and who has proven it.
type Claim struct {
	Bound int64
	By    ledger.Piece
}

// Reason is the proof in a record's words. A bound sees only the copies that are still open, so
// it may prove more than it would of the whole instance.
func (c Claim) Reason() string {
	if c.By == ledger.Bound(c.By.Name) {
		return c.By.String() + " on the core"
	}
	return c.By.String()
}

// A Result is the best that a search has found and proven.
type Result struct {
	Gain    int64
	Changes []core.Change // by item, as from core.Check; nil until something beats the first gain
	Claim
	Needs   int64 // unless 0, the search has stopped for want of this memory limit
	Cramped bool  // the memory limit has changed its course
	Err     error // a piece has reported something false
	States  int64
}

// A portfolio is a search for a change that beats the gain.
type portfolio struct {
	Options
	Result
	parallel func(tasks int, do func(task int))
	core     *core.Core
	work     int64 // that has been done
	spent    int64 // that, and what counts as work when turns and bounds fall due: reading the record, and skipped pauses
	limit    int64 // of spent
	methods  []method.Method
	members  []member  // one for each of those
	alive    []*member // a buffer for those that have not failed
	proofs   []proof   // one for each bound
	fixed    []Fixed   // likewise

	// The reduce stage takes no method's word that nothing is better. Such a claim only ends its search.
	reducing bool
	byBounds Claim // the least claim of a bound

	// The Explain of the latest proof that has one, and the index of its bound. A later bound says more.
	explainer   func(gain int64) *format.Gap
	explainedBy int

	appliedAt  int64 // the gain when the proofs were last applied
	oneAtATime bool  // memory is too short for methods to run side by side
}

// Solve searches the core for the best change that beats the gain, until it has a proof, the
// memory limit stops it, or ctx ends.
func Solve(ctx context.Context, c *core.Core, gain int64, options Options) Result {
	p := newPortfolio(c, gain, options)
	defer p.release()
	p.begin(ctx)
	for p.running(ctx) && p.round(ctx) {
		if p.Observe != nil {
			p.Observe(p.Result)
		}
	}
	p.bookFixed()
	return p.Result
}

// Start returns the result of a search that has done nothing yet.
func Start(c *core.Core, gain int64) Result {
	r := Result{Gain: gain, Claim: Claim{gain, ledger.Bound("fractional")}}
	line, t := lagrange.Line(c), c.Target(gain)
	if gap := line.Gap(t.Size, t.Value); len(c.Runs) > 0 && !gap.Negative() {
		// Each further unit of profit takes its price out of the gap.
		_, unit := c.Units()
		price := line.Value
		if c.Axis() == format.ProfitAxis {
			unit, _ = c.Units()
			price = line.Size
		}
		r.Bound = exact.MulSat(exact.AddSat(exact.FloorDiv(gain, unit)+1, gap.Div(exact.Of(price))), unit)
	}
	return r
}

// portfolios holds those that have ended. A loop over small instances reuses their memory.
var portfolios = sync.Pool{New: func() any { return new(portfolio) }}

func newPortfolio(c *core.Core, gain int64, options Options) *portfolio {
	p, bounds := portfolios.Get().(*portfolio), len(options.Bounds)
	p.Options, p.Result, p.core, p.limit, p.methods = options, Start(c, gain), c, cmp.Or(max(options.Limit, 0), math.MaxInt64), options.Methods
	p.tuned, p.parallel, p.byBounds = cmp.Or(p.tuned, &tunedThresholds), workers.Parallel(options.Threads), p.Claim
	p.proofs, p.fixed = append(p.proofs, make([]proof, bounds)...), scratch.Make[Fixed](scratch.Of(c), bounds)
	p.note(p.By)
	return p
}

// release lets a later search reuse the portfolio, unless a caller's piece might still refer to it.
// A core has an arena only if all the pieces are built in.
func (p *portfolio) release() {
	if scratch.Of(p.core) != nil {
		clear(p.proofs)
		clear(p.members)
		*p = portfolio{proofs: p.proofs[:0], members: p.members[:0], alive: p.alive[:0]}
		portfolios.Put(p)
	}
}

// begin applies the bounds that cost nothing, and prepares for the first round.
func (p *portfolio) begin(ctx context.Context) {
	p.tighten(ctx, 0)
	p.prepare()
}

// readingWork, for each run, counts as spent before the search begins. So whatever costs about as much as
// reading the record is soon due.
const readingWork = 25

// prepare makes a member of each method.
func (p *portfolio) prepare() {
	p.spent = exact.AddSat(p.spent, p.tuned.leastRound+int64(len(p.core.Runs))*readingWork)
	p.members = append(p.members[:0], make([]member, len(p.methods))...)
	for i := range p.members {
		p.members[i].Method = &p.methods[i]
	}
}

// open reports that a better solution is still possible.
func (p *portfolio) open() bool { return p.Gain < p.Bound && p.Err == nil }

func (p *portfolio) running(ctx context.Context) bool {
	return p.open() && p.spent < p.limit && ctx.Err() == nil
}

// charge books work, which also pays for later turns and bounds.
func (p *portfolio) charge(by ledger.Piece, work, cells int64) {
	work, cells = max(work, 0), max(cells, 0)
	p.spent, p.work = exact.AddSat(p.spent, work), exact.AddSat(p.work, work)
	p.Ledger.Charge(by, work, cells)
}

// note puts the incumbent and the bound into the trace.
func (p *portfolio) note(by ledger.Piece) {
	bound := p.Bound
	if p.reducing {
		bound = p.byBounds.Bound
	}
	p.Ledger.Note(p.Prefix+p.Gain, exact.AddSat(p.Prefix, bound), by)
}

// lower notes a proof that nothing beats both the incumbent and this gain.
func (p *portfolio) lower(gain int64, by ledger.Piece) {
	claim := Claim{max(gain, p.Gain), by}
	if claim.Bound >= p.Bound {
		return
	}
	p.Claim = claim
	if by == ledger.Bound(by.Name) {
		p.byBounds = claim
	}
	p.note(by)
}

// adopt makes the changes the incumbent, if they are better.
func (p *portfolio) adopt(changes []core.Change, by ledger.Piece) {
	gain, byItem, err := p.core.Check(changes)
	switch {
	case err != nil:
		p.Err = format.Errorf(format.ErrInvalid, "%v: %v", by, err)
	case gain > p.Bound:
		p.Err = format.Errorf(format.ErrInvalid, "%v has found a profit of %d, but %v had proven that none is above %d: %s",
			by, p.Prefix+gain, p.By, p.Prefix+p.Bound, p.blame(byItem))
	case gain > p.Gain:
		p.Gain, p.Changes = gain, byItem
		p.note(by)
	}
}

// blame says why a solution has passed the bound. A method's proof rests on the parts' Δ and on
// the copies that the bounds have fixed, and a bound's on those copies.
func (p *portfolio) blame(byItem []core.Change) string {
	if part, size := p.core.Exceeded(byItem); size > 0 && p.By == ledger.Method(p.By.Name) {
		return fmt.Sprintf("the Δ of part %d looks false, as the solution changes %d there", part, size)
	}
	blame := p.By.String() + " is false"
	for i, fixed := range p.fixed {
		if by := ledger.Bound(p.Bounds[i].Name); by != p.By && fixed.Copies != (exact.Int{}) {
			blame += ", or " + by.String() + " has fixed too much"
		}
	}
	return blame
}

// lowestRefuted returns the least gain from low on that cannot be beaten, or else high.
func lowestRefuted(c *core.Core, low, high int64, refutes func(core.Target) bool) int64 {
	// Most calls prove nothing new, which the first probe shows. The others end near low.
	if low >= high || !refutes(c.Target(high-1)) {
		return high
	}
	high--
	for step := int64(0); low < high; step = exact.AddSat(exact.MulSat(step, 4), 3) {
		if probe := low + min(step, (high-low)/2); refutes(c.Target(probe)) {
			high = probe
		} else {
			low = probe + 1
		}
	}
	return high
}

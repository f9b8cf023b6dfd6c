package portfolio

// When a bound is worked out, and how its proof is applied. Working one out may be dear, so it
// waits until the search has paid for it, and is done again only when it would come out
// differently. Applying a proof is a pass over the runs, and follows each better incumbent.

import (
	"context"
	"math"
	"slices"
	"sync"

	"knapipe/stages/bound"
	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/lagrange"
	"knapipe/stages/internal/ledger"
	"knapipe/stages/internal/scratch"
	"knapipe/stages/internal/tuning"
)

const (
	// A bound may ask for boundFactor times the work so far, as one that will be of no use shows that
	// early and costs much less than it asks for.
	boundFactor = 4
	// A forecast that is not steady counts unsteadyFactor times: a list may well double three more times.
	unsteadyFactor = 8
	// A bound is worked out anew once the core has shrunk by proveAgain, or the gap has if it proved nothing.
	proveAgain = 2
)

// A proof is the latest of a bound, with the size of the core and of the gap at that time.
type proof struct {
	bound.Proof
	moves int     // 0 if there has been none in the core's present units
	gap   float64 // in units of value
}

// Fixed is what a bound has taken out of the core.
type Fixed struct {
	Runs   int
	Copies exact.Int
}

// bookFixed books the copies that the bounds have fixed.
func (p *portfolio) bookFixed() {
	for i, fixed := range p.fixed {
		p.Ledger.Credit(ledger.Bound(p.Bounds[i].Name), fixed.Copies.Clamp())
	}
}

// CopiesIn counts a core's copies, which may pass 63 bits.
func CopiesIn(c *core.Core) (copies exact.Int) {
	for _, r := range c.Runs {
		copies = copies.Add(exact.Of(r.Count))
	}
	return copies
}

func (p *portfolio) target() core.Target { return p.core.Target(p.Gain) }

// boundAllowance returns the work that a bound may ask for now. That is at most half of what the search
// looks to have left, but always half of what it has spent, in case the forecasts are wrong.
func (p *portfolio) boundAllowance() int64 {
	if p.tuned.eager {
		return math.MaxInt64 - 1
	}
	left := min(p.leastForecast(true), exact.MulSat(p.leastForecast(false), unsteadyFactor))
	return max(p.spent/2, min(exact.MulSat(p.spent, boundFactor), left/2))
}

// tighten applies the proofs in hand to the latest incumbent, and works out those that are due.
func (p *portfolio) tighten(ctx context.Context, allowance int64) {
	if p.Gain != p.appliedAt {
		p.applyAll()
	}
	var measured *core.Core
	var t core.Target
	var gap float64
	for i := 0; i < len(p.Bounds) && p.open() && ctx.Err() == nil; i++ {
		if measured != p.core {
			line := lagrange.Line(p.core)
			measured, t = p.core, p.target()
			gap = line.GapInValue(t.Size, t.Value)
		}
		if p.Bounds[i].Late && p.reducing || !p.proofs[i].isDue(p.core.Moves(), gap, allowance) {
			continue
		}
		made := p.Bounds[i].Prove(ctx, bound.Request{
			Core: p.core, Target: t, Gap: p.Hint,
			Allowance: allowance, Memory: p.Memory / 8 * boundEighths, Parallel: p.parallel, Threads: p.Threads,
		})
		if made.Work > 0 {
			p.charge(ledger.Bound(p.Bounds[i].Name), made.Work, made.Cells)
		}
		p.Cramped = p.Cramped || made.Cramped
		// An older proof still holds, so it stays unless the new one has something to say.
		if isEmpty(made) {
			wants := made.Wants
			made = p.proofs[i].Proof
			made.Wants = wants
		} else { // the methods must still get their time to make use of it
			p.limit = exact.AddSat(p.limit, made.Work)
		}
		p.proofs[i] = proof{made, p.core.Moves(), gap}
		units := unitsOf(p.core)
		p.apply(i)
		if unitsOf(p.core) != units { // all the proofs are gone: start over
			i = -1
		} else if made.Note != nil && slices.ContainsFunc(p.members, p.awaitsFirstTurn) {
			return
		}
	}
}

// awaitsFirstTurn reports that the member has just got the note that it follows. It often ends the search in
// its first turn, so the dearer bounds wait for that.
func (p *portfolio) awaitsFirstTurn(m member) bool {
	return m.isNewFollower() && !m.failed && p.hasNote(m.Follows)
}

func (p *proof) isDue(moves int, gap float64, allowance int64) bool {
	return p.moves == 0 || proveAgain*moves < p.moves || 0 < p.Wants && p.Wants <= allowance ||
		isEmpty(p.Proof) && proveAgain*gap < p.gap
}

func isEmpty(p bound.Proof) bool {
	return p.Refutes == nil && p.Narrow == nil && p.Reach == nil && p.Note == nil
}

func unitsOf(c *core.Core) [2]int64 {
	size, value := c.Units()
	return [2]int64{size, value}
}

func (p *portfolio) applyAll() {
	p.appliedAt = p.Gain
	for i := range p.proofs {
		p.apply(i)
	}
}

// apply lowers the upper bound as far as a proof allows, and fixes copies.
func (p *portfolio) apply(i int) {
	proof, by := &p.proofs[i], ledger.Bound(p.Bounds[i].Name)
	if proof.Explain != nil && (p.explainer == nil || i >= p.explainedBy) {
		p.explainer, p.explainedBy = proof.Explain, i
	}
	if proof.Refutes != nil {
		p.lower(lowestRefuted(p.core, p.Gain, p.Bound, proof.Refutes), by)
	}
	if proof.Narrow == nil || !p.open() {
		return
	}
	before := p.core
	p.core = proof.Narrow(before, p.target())
	p.charge(by, int64(len(before.Runs))*tuning.ScanWork, 0)
	if p.core == before {
		return
	}
	p.fixed[i].Runs += len(before.Runs) - len(p.core.Runs)
	p.fixed[i].Copies = p.fixed[i].Copies.Add(CopiesIn(before)).Sub(CopiesIn(p.core))
	switch {
	case len(p.core.Runs) == 0: // only g is left, and it beats nothing
		p.lower(p.Gain, by)
	case unitsOf(p.core) != unitsOf(before):
		// The runs that are left share a divisor. Proofs and searches are in the old units.
		clear(p.proofs)
		for i := range p.members {
			p.members[i].restart()
		}
	}
}

// hasNote reports whether some bound's latest proof has a note that is wanted.
func (p *portfolio) hasNote(wanted func(note any) bool) bool {
	for i := range p.proofs {
		if p.proofs[i].Note != nil && wanted(p.proofs[i].Note) {
			return true
		}
	}
	return false
}

// notes returns Turn.Notes.
func (p *portfolio) notes() (notes map[string]any) {
	for i := range p.proofs {
		proof := &p.proofs[i]
		if proof.Note == nil {
			continue
		}
		if notes == nil {
			notes = map[string]any{}
		}
		notes[p.Bounds[i].Name] = proof.Note
	}
	return notes
}

// A reach is Turn.Reach: the least that any proof gives. It prepares them on first use.
type reach struct {
	proofs  []proof
	core    *core.Core
	target  core.Target
	once    sync.Once
	reaches []func([]core.Run) int64
}

func (p *portfolio) reach() func([]core.Run) int64 {
	r := scratch.New[reach](scratch.Of(p.core))
	r.proofs, r.core, r.target = p.proofs, p.core, p.target()
	return r.among
}

func (r *reach) among(runs []core.Run) int64 {
	r.once.Do(func() {
		for _, proof := range r.proofs {
			if proof.Reach != nil {
				r.reaches = append(r.reaches, proof.Reach(r.core, r.target))
			}
		}
	})
	least := int64(math.MaxInt64)
	for _, among := range r.reaches {
		least = min(least, among(runs))
	}
	return least
}

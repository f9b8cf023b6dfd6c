package bound

// The residue bound (Gomory's group relaxation), and the paper's Δ computed from it.
//
// Take any modulus M. A change and its slack sum to the target's size, so they also do
// modulo M. A table over the M residues (residuetable.go) gives the least loss of
// reaching each. Call the one of the target's residue L. Three things follow.
//
// If L passes the gap, the target is refuted.
//
// If x* changes some copies, the rest of it leads from their residue to the target's.
// So the copies are fixed if their own loss and that cell together pass the gap.
//
// And the lemma. From the copies that a change makes, remove subsets whose sizes sum
// to 0 modulo M, until there is none. What is left are the strays. None is a multiple
// of M, and they are fewer than M, since among M numbers two prefix sums agree. With
// the slack they still reach the target's residue, so they lose at least L. Hence all
// the other copies together lose at most the corrected gap, which is the gap less L.
// reach.go turns that into a bound on their size.
//
// Any M is sound. It helps if the cheap copies wrap to nothing, while the target does
// not: that is the almost divisor of the paper's proof (divisors.go). The break run's
// size is tried last, as its table is the largest. A table costs M cells for each move.

import (
	"context"
	"slices"

	"knapipe/format"
	"knapipe/stages/core"
	"knapipe/stages/internal/exact"
	"knapipe/stages/internal/price"
)

const (
	// A table is given up if it proves less than the gap divided by usefulShare.
	usefulShare = 2
	// A divisor's table is also kept if it proves more than the loss of the run that lies nearRuns from
	// the break. A divisor that chance made passes that once in about 2^(2·nearRuns) times.
	nearRuns = 8
)

func residue(ctx context.Context, r Request) (proof Proof) {
	c, gap := r.Core, r.Core.Gap(r.Target)
	if gap.Limit < 0 {
		return Proof{}
	}
	if r.Allowance == 0 {
		return Proof{Wants: 1}
	}
	divisors := almostDivisors(c, r.Gap)
	proof.Work = divisorWork(len(c.Runs))
	var tables residueTables
	for i, modulus := range append(divisors, c.Break().Magnitude()) {
		// The break run's table must prove much, or it is given up. That of a divisor
		// is kept for less, as it decides the bound once the incumbent is good.
		useless := gap.Limit / usefulShare
		if i < len(divisors) {
			useless = min(useless, nearLoss(c, &gap))
		}
		work, bytes := tableCost(c, &gap, modulus)
		switch {
		case modulus == 1 || i == len(divisors) && slices.Contains(divisors, modulus):
		case work > r.Allowance:
			if proof.Wants == 0 || work < proof.Wants {
				proof.Wants = work
			}
		case bytes > r.Memory:
			proof.Cramped = true
		default:
			if table := fillTable(ctx, r, &gap, modulus, useless, &proof); table != nil {
				table.divides = i < len(divisors)
				tables, r.Memory = append(tables, table), r.Memory-bytes/2
			}
		}
	}
	if tables == nil {
		return proof
	}
	proof.Refutes, proof.Reach = tables.refute, tables.reach
	proof.Narrow = func(other *core.Core, t core.Target) *core.Core { return tables.narrow(other, t, other == c) }
	proof.Explain = func(gain int64) *format.Gap { return tables.explain(c, c.Target(gain)) }
	return proof
}

// nearLoss returns the loss of a copy that is only a few runs from the break.
func nearLoss(c *core.Core, gap *core.Gap) int64 {
	loss := gap.Limit
	for _, side := range [][]core.Run{c.Rising(), c.Falling()} {
		if len(side) > 0 {
			loss = min(loss, gap.Loss(side[min(len(side)-1, nearRuns)]))
		}
	}
	return loss
}

// residueTables is one or more tables under the same prices and scale.
type residueTables []*residueTable

// gap returns the gap of a target in the tables' own scale.
func (tables residueTables) gap(t core.Target) core.Gap { return tables[0].gap.For(t) }

func (tables residueTables) refute(t core.Target) bool {
	gap := tables.gap(t)
	return slices.ContainsFunc(tables, func(table *residueTable) bool { return table.toReach(t.Size) > gap.Limit })
}

func (tables residueTables) narrow(c *core.Core, t core.Target, byClass bool) *core.Core {
	gap := tables.gap(t)
	// No cell is dearer than this, so a run that leaves so much of the gap needs no look at any.
	var dearest int64
	for _, table := range tables {
		dearest = max(dearest, table.dearest)
	}
	return narrowByLoss(c, &gap, byClass, func(r core.Run, each int64, before tally) int64 {
		budget := gap.Limit - before.loss
		r.Count = afford(budget, each, r.Count)
		if r.Count == 0 || each*r.Count+dearest <= budget {
			return r.Count
		}
		for _, table := range tables {
			m := table.modulus
			step, rest := r.Size%m, t.Size%m
			if step == 0 {
				r.Count = afford(budget-table.toReach(rest), each, r.Count)
				continue
			}
			// A solution that changes some copies of a run changes any fewer of them, so
			// it is enough to try a few counts.
			rest -= before.copies % m * step
			for copies := int64(1); copies <= min(r.Count, m); copies *= 2 {
				if price.Times(each, copies)+table.toReach(rest-step*copies) > budget {
					r.Count = copies - 1
				}
			}
		}
		return r.Count
	})
}

func (tables residueTables) reach(c *core.Core, t core.Target) func([]core.Run) int64 {
	var reaches []*reach
	for _, table := range tables {
		reaches = append(reaches, newReach(c, t, tables.gap(t), table.modulus, table.toReach(t.Size)))
	}
	return func(runs []core.Run) int64 {
		least := reaches[0].among(runs)
		for _, r := range reaches[1:] {
			least = min(least, r.among(runs))
		}
		return least
	}
}

// explain restates the tables in the record's units. It returns nil if 63 bits are too few.
func (tables residueTables) explain(c *core.Core, t core.Target) *format.Gap {
	gap := tables.gap(t)
	record, factor := explainGap(c, t)
	if record == nil {
		return nil
	}
	unit, _ := c.Units()
	for _, table := range tables {
		r := reach{gap: gap, modulus: table.modulus}
		d := format.Divisor{
			Divisor:   exact.MulSat(table.modulus, unit),
			StrayLoss: exact.MulSat(table.toReach(t.Size), factor),
			Inside:    exact.MulSat(r.strays(c.Falling()), unit),
			Outside:   exact.MulSat(r.strays(c.Rising()), unit),
		}
		d.Corrected = exact.SubSat(record.Loss, d.StrayLoss)
		// Nearly all copies are strays of the break run's size, so it tells a later stage nothing.
		if !table.divides && d.Corrected >= 0 {
			continue
		}
		if c.Axis() == format.ProfitAxis {
			d.Inside, d.Outside = d.Outside, d.Inside
		}
		record.Divisors = append(record.Divisors, d)
	}
	return record
}

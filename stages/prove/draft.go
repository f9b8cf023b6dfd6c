package prove

// This file has the steps that cost little, and that every case gets first.

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/verify"
)

const (
	// rowWork is one row, in all that a step costs before its tables.
	rowWork = 256
	// latticeSample rows of least loss suggest the moduli.
	latticeSample = 24
	// A table of residues is tried once its allowance pays for leastPasses over it.
	leastPasses = 32
)

// A draft is a case, and the steps that have narrowed it. Each was applied by the checker.
type draft struct {
	*verify.Case
	*search
	steps   []verify.Step
	closed  bool
	relaxed *relaxation // of the case as it stands, or nil
}

func (d *draft) part(c *verify.Case) *draft { return &draft{Case: c, search: d.search} }

// fork returns a copy whose steps may come to nothing.
func (d *draft) fork() *draft {
	return &draft{Case: d.Clone(), search: d.search, steps: slices.Clip(d.steps), relaxed: d.relaxed}
}

// isOver reports whether there is no point in a further step.
func (d *draft) isOver() bool {
	return d.closed || d.better != nil || d.Work < 0 || d.Context.Err() != nil
}

// relaxation returns that of the case, and notes a better selection if it shows one.
func (d *draft) relaxation() *relaxation {
	if d.relaxed == nil {
		d.relaxed = relaxationOf(d.Case)
		if selection := d.relaxed.better(); selection != nil && !d.further {
			d.better = selection
		}
	}
	return d.relaxed
}

// apply has the checker take a step, and keeps it if it holds.
func (d *draft) apply(step *verify.Step, refute func(*verify.Case, []verify.Int)) error {
	closed, err := d.Apply(step, refute)
	if err == nil {
		d.steps, d.closed, d.relaxed = append(d.steps, *step), closed, nil
	} else if errors.Is(err, verify.ErrLimit) && !d.isOver() {
		d.cramped = true
	}
	return err
}

// narrow applies a step that has no cases, and keeps it only if it closes or narrows the case.
func (d *draft) narrow(step verify.Step) (helped bool) {
	if d.isOver() {
		return false
	}
	size, limit, relaxed := d.size(), d.Forms[step.Form].Max, d.relaxed
	if d.apply(&step, nil) != nil {
		return false
	}
	if d.closed || d.size() != size || limit != nil && limit.Cmp(d.Forms[step.Form].Max) != 0 {
		return true
	}
	d.steps, d.relaxed = d.steps[:len(d.steps)-1], relaxed
	return false
}

// size returns the number of open copies.
func (d *draft) size() (copies exact.Int) {
	for _, row := range d.Rows {
		copies = copies.Add(exact.Of(row.High - row.Low))
	}
	return copies
}

// unit returns the prices that use one form alone.
func unit(form int, price int64) []*verify.Big {
	prices := make([]*verify.Big, form+1)
	for i := range prices {
		prices[i] = new(verify.Big)
	}
	prices[form].SetInt64(price)
	return prices
}

// tighten rounds and prices until that gains little.
func (d *draft) tighten() {
	for again := true; again && !d.isOver(); {
		before := len(openRows(d.Case))
		if !d.relaxation().closes() && d.round() {
			continue
		}
		r := d.relaxation()
		d.narrow(verify.Step{Rule: "price", Prices: r.prices(keepOut)})
		if len(r.root.children) > 0 {
			d.narrow(verify.Step{Rule: "price", Prices: r.prices(keepIn)})
		}
		again = d.limit() || !d.closed && (d.round() || 2*len(openRows(d.Case)) < before)
	}
}

// round rounds the cost and the weight, where the open rows share a divisor.
func (d *draft) round() (helped bool) {
	for form := range verify.Copies {
		var divisor int64
		for i := 0; i < len(d.Rows) && divisor != 1; i++ {
			if row := &d.Rows[i]; row.Low < row.High {
				divisor = exact.GCD(divisor, max(row.Size[form], -row.Size[form]))
			}
		}
		helped = divisor != 1 && d.narrow(verify.Step{Rule: "round", Form: form}) || helped
	}
	return helped
}

// limit gives rows that have no limit the one that the weight, the cost, the copies or a further limit alone implies.
func (d *draft) limit() (helped bool) {
	for form := 0; form < len(d.Forms) && slices.ContainsFunc(d.Rows, func(row verify.Row) bool { return row.High == verify.Endless }); form++ {
		if form <= verify.Copies || d.Forms[form].HasUses {
			helped = d.narrow(verify.Step{Rule: "price", Prices: unit(form, 1)}) || helped
		}
		if d.Forms[form].HasUses {
			helped = d.narrow(verify.Step{Rule: "price", Prices: unit(form, -1)}) || helped
		}
	}
	return helped
}

// byLoss returns the open rows by rising loss, roughly.
func (d *draft) byLoss() []*verify.Row {
	type entry struct {
		row  *verify.Row
		loss float64
	}
	r := d.relaxation()
	entries, prices := make([]entry, len(r.open)), make([]float64, len(d.Forms))
	for form, price := range r.prices(even) {
		prices[form], _ = price.Float64()
	}
	for k, i := range r.open {
		row := &d.Rows[i]
		value := exact.Mul(row.Size[0], r.rate[0]).Add(exact.Mul(row.Size[1], r.rate[1])).Float()
		for _, t := range row.Terms {
			value += prices[t.Form] * float64(t.Use)
		}
		entries[k] = entry{row, math.Abs(value)}
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(a.loss, b.loss) })
	rows := make([]*verify.Row, len(entries))
	for k, e := range entries {
		rows[k] = e.row
	}
	return rows
}

// A lattice is a number that divides what most rows of little loss add to a form.
type lattice struct {
	form    int
	modulus int64
}

// lattices returns the moduli that are worth a table, smallest first: the divisors that three
// rows of little loss share with most others, and the sizes of the row of least loss.
func (d *draft) lattices() (found []lattice) {
	rows := d.byLoss()
	rows = rows[:min(len(rows), latticeSample)]
	for form := range verify.Copies {
		size := func(k int) int64 { return max(rows[k].Size[form], -rows[k].Size[form]) }
		for k := range rows {
			divisor, members := exact.GCD(size(k), exact.GCD(size((k+1)%len(rows)), size((k+2)%len(rows)))), 0
			for other := range rows {
				if divisor > 0 && size(other)%divisor == 0 {
					members++
				}
			}
			if divisor > 1 && 3*members > 2*len(rows) {
				found = append(found, lattice{form, divisor})
			}
		}
		if len(rows) > 0 && size(0) > 1 {
			found = append(found, lattice{form, size(0)})
		}
	}
	slices.SortFunc(found, func(a, b lattice) int { return cmp.Or(cmp.Compare(a.modulus, b.modulus), a.form-b.form) })
	return slices.Compact(found)
}

// residues tries the tables of up to so much work each.
func (d *draft) residues(allowance int64) {
	if d.isOver() || d.elementary {
		return
	}
	for _, l := range d.lattices() {
		if l.modulus > min(allowance/leastPasses, 1<<26) || d.isOver() {
			break
		}
		var helped bool
		step := verify.Step{Rule: "residue", Prices: d.relaxation().prices(even), Form: l.form, Modulus: verify.Int(l.modulus)}
		if d.within(allowance, func() { helped = d.narrow(step) }); helped {
			d.tighten()
		}
	}
}

// within runs a task on no more than so much of the work that is left, beside that of reading the case.
func (d *draft) within(allowance int64, task func()) {
	left := d.Work
	allowance = min(left, exact.AddSat(allowance, d.reading()))
	d.Work = allowance
	task()
	d.Work = left - (allowance - max(d.Work, 0))
}

// reading returns about the work that any step costs.
func (d *draft) reading() int64 { return rowWork * int64(len(d.Rows)+len(d.Forms)) }

// newSet adds a form for some rows, in rising order, and returns it.
func (d *draft) newSet(rows []int) int {
	if d.apply(&verify.Step{Rule: "set", Rows: rows}, nil) != nil {
		d.Work = -1 // no later step may name the form
		return verify.Copies
	}
	return len(d.Forms) - 1
}

// fewest returns the copies that a form counts if each row takes its fewest.
func (d *draft) fewest(form int) *big.Int {
	var copies exact.Int
	for _, row := range d.Rows {
		if counts(&row, form) {
			copies = copies.Add(exact.Of(row.Low))
		}
	}
	return toBig(copies)
}

// fewestOfEach returns the selection in which each row takes its fewest copies.
func (d *draft) fewestOfEach() []int64 {
	copies := make([]int64, len(d.Rows))
	for i, row := range d.Rows {
		copies[i] = row.Low
	}
	return copies
}

// counts reports whether a set counts the copies of a row.
func counts(row *verify.Row, form int) bool {
	return slices.Contains(row.Terms, verify.Term{Form: form, Use: 1})
}

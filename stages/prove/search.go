package prove

// No way to close a case is best on every instance. So each is given an allowance in turn,
// and the allowance grows until one succeeds.

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"slices"

	"knapipe/stages/internal/exact"
	"knapipe/stages/verify"
)

// The prover's work is in the checker's unit, which is a few nanoseconds.
const (
	// The first allowance is about a millisecond. Most ways start afresh with each, so a growth of
	// four wastes a third on their failures, and gives the others up to four times what one needed.
	firstAllowance, allowanceGrowth = 1 << 18, 4
	// Where there are clusters, layers nearly always win, and where there are further limits the tree does.
	// Such a way gets lead times the others' allowance.
	lead = 16
	// A table of residues is the cheapest step to check, and narrows the case for all ways.
	residueLead = 4
	// In VIPR a sweep takes far more bytes than a tree for the same work, so its work counts so many times.
	elementarySweeps = 64
	// A node of the way of splits gets one part in leafShare of the allowance for its sweep.
	leafShare = 16
	// At an allowance of rivalAllowance, about a second, solving again costs little beside the proof.
	rivalAllowance = 1 << 28
	// Once a way has run out of memory, the others get so many more rounds.
	roundsAfterMemory = 3
	// Splitting on fewStrays rows makes at most a few hundred nodes.
	fewStrays = 8
	// Halves of more than mostHalves rows outgrow any memory, unless one sweep would do.
	mostHalves = 100
	// mostDepth keeps a proof within the 10,000 levels that readers of JSON allow, at four for a split.
	mostDepth = 2000
)

// A search is what all drafts of one proof share.
type search struct {
	better     []int64        // a selection that refutes the claim
	rival      func() []int64 // looks for one elsewhere; nil once it was asked
	cramped    bool           // some step ran out of memory
	claimed    []verify.Int   // the selection that is said to be optimal
	given      int            // so many forms are the instance's own
	limited    bool           // the instance limits the copies in all
	further    bool           // it has further limits, which the relaxation leaves out
	threads    int
	elementary bool // only sets, splits, rounding, prices and plain sweeps may be used
}

// A way tries to close a draft with the work that is left. It reports whether more might do.
type way func(d *draft) (again bool)

// prove closes the draft, or finds a better selection, or meets a limit.
func (d *draft) prove() {
	d.splitOffCount(true)
	d.tighten()
	d.splitOffCount(false)
	if d.isOver() {
		return
	}
	ways, shares := d.ways()
	patience := roundsAfterMemory
	for allowance := max(firstAllowance, d.reading()); !d.isOver() && patience > 0; allowance = exact.MulSat(allowance, allowanceGrowth) {
		if allowance > firstAllowance { // where one quick sweep will do, that is the plainer proof
			d.residues(exact.MulSat(allowance/shares[len(shares)-1], residueLead))
		}
		for i := 0; i < len(ways) && !d.isOver(); i++ {
			if ways[i] == nil {
				continue
			}
			trial := d.fork()
			d.within(allowance/shares[i], func() {
				if !ways[i](trial) {
					ways[i] = nil
				}
			})
			if trial.closed {
				*d = *trial
			}
		}
		if allowance >= rivalAllowance {
			d.doubt()
		}
		if d.cramped || allowance == math.MaxInt64 {
			patience--
		}
	}
}

// doubt asks the rival. A claim that is far from optimal leaves a gap that no way can close.
func (d *draft) doubt() {
	if rival := d.rival; rival != nil && !d.isOver() {
		d.rival, d.better = nil, rival()
	}
}

// ways returns the ways, and what to divide the allowance by for each.
func (d *draft) ways() (ways []way, shares []int64) {
	tree, share := new(treeWay).try, int64(lead)
	if d.further {
		ways = []way{tree}
	} else if plan := planLayers(d); plan != nil && !d.elementary {
		ways = []way{plan.try}
	} else {
		share = 1
	}
	shares = slices.Repeat([]int64{1}, len(ways))
	ways = append(ways,
		func(d *draft) bool { return d.sweep(verify.Step{Rule: "sweep"}) },
		func(d *draft) bool { return d.sweep(verify.Step{Rule: "sweep", Heavy: true}) },
		func(d *draft) bool {
			return len(openRows(d.Case)) <= mostHalves && d.sweep(verify.Step{Rule: "halves", Heavy: true})
		},
		(*draft).sweepUncounted,
		(*draft).splitOffRanks,
		// It comes after the sweeps, whose proof is one step. In VIPR a plain sweep is the smaller too.
		func(d *draft) bool { return !d.further && (d.given > verify.Copies+1 || !d.elementary) && tree(d) },
		func(d *draft) bool { d.branch(d.Work/leafShare, 0); return true },
	)
	return ways, append(shares, slices.Repeat([]int64{share}, len(ways)-len(shares))...)
}

// sweepUncounted is the way of a sweep at the prices that there would be without the limits on all copies.
// Where a price on copies explains the profits, it leaves no row a loss, and the sweep nothing to prune by.
func (d *draft) sweepUncounted() (again bool) {
	uncounted := d.Clone()
	uncounted.Forms[verify.Copies] = verify.Form{}
	prices := relaxationOf(uncounted).prices(even)
	isSame := slices.EqualFunc(prices, d.relaxation().prices(even), func(a, b *verify.Big) bool { return a.Cmp(&b.Int) == 0 })
	return !isSame && !d.elementary && d.sweep(verify.Step{Rule: "sweep", Prices: prices})
}

// splitOffRanks is the way for groups that give one row each. Give each row its rank by weight in its
// group. If every step up is worth its weight and a constant, prices close both sides of a split on the sum of the ranks.
func (d *draft) splitOffRanks() (again bool) {
	groups, ranks := map[int][]int{}, make([]int64, len(d.Rows))
	for i, row := range d.Rows {
		if form := row.Terms[min(1, len(row.Terms)-1)].Form; form > verify.Copies && !d.Forms[form].HasUses && d.Forms[form].Max != nil && d.Forms[form].Max.BitLen() == 1 {
			groups[form] = append(groups[form], i)
		}
	}
	if len(groups) == 0 || d.claimed == nil {
		return false
	}
	set, claimed := &verify.Step{Rule: "set"}, new(big.Int)
	for _, rows := range groups {
		slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(d.Rows[a].Size[verify.Weight], d.Rows[b].Size[verify.Weight]) })
		for rank, i := range rows {
			ranks[i] = int64(rank + 1)
		}
	}
	for i, rank := range ranks {
		if rank > 0 {
			set.Rows, set.Uses = append(set.Rows, i), append(set.Uses, verify.Int(rank))
			claimed.Add(claimed, big.NewInt(rank*int64(d.claimed[i])))
		}
	}
	if d.apply(set, nil) == nil {
		d.split(len(d.Forms)-1, claimed, func(side *draft) { again = new(treeWay).try(side) })
	}
	return again || d.Work < 0
}

// sweep is the way of one sweep, or of two halves. It fills in the step's prices, unless that has some.
func (d *draft) sweep(wanted verify.Step) (again bool) {
	step := &wanted
	plain := step.Rule == "sweep" && !d.limited && d.given == verify.Copies+1 && d.Forms[verify.Weight].Min == nil
	if d.isOver() || d.elementary && !plain {
		return d.isOver()
	}
	if step.Prices == nil {
		step.Prices = d.relaxation().prices(even)
	}
	if d.elementary { // its states know of no counts
		uncounted := d.Clone()
		clear(uncounted.Forms[verify.Copies:])
		step.Prices = relaxationOf(uncounted).prices(even)
	} else if step.Rule == "sweep" {
		step.Forms, step.Total = d.followed()
	}
	// Work counts for more in a sweep that VIPR must spell out, beyond that of reading the case.
	left := d.Work
	if d.elementary {
		d.Work = left/elementarySweeps + d.reading()
	}
	if err := d.apply(step, nil); err != nil && !errors.Is(err, verify.ErrLimit) {
		d.doubt()
	}
	if d.elementary {
		d.Work = min(left-d.reading(), d.Work*elementarySweeps)
	}
	return d.Work < 0
}

// followed returns the counts that a sweep must follow to be exact: the instance's own. It adds
// those of the outermost sets that are fixed, which keep the states few. They come by rising loss.
func (d *draft) followed() (forms []int, total bool) {
	r, wanted := d.relaxation(), map[int]bool{}
	for sets := slices.Clone(r.root.children); len(sets) > 0; sets = sets[1:] {
		if s := sets[0]; s.form == verify.Copies {
			total, sets = d.limited, append(sets, s.children...)
		} else {
			wanted[s.form] = s.form < d.given || s.least == s.most
		}
	}
	if len(wanted) == 0 {
		return nil, total
	}
	for _, row := range d.byLoss() {
		for _, t := range row.Terms {
			if wanted[t.Form] {
				forms, wanted[t.Form] = append(forms, t.Form), false
			}
		}
	}
	return forms, total
}

// splitOffCount splits on the number of all copies, if prices alone then close one side, or
// both if that is asked for. The other stays as the case, with a price on copies that narrows it.
func (d *draft) splitOffCount(both bool) {
	if d.isOver() || d.relaxation().closes() || d.isOver() {
		return
	}
	at, fractional := d.relaxation().count(func(int) bool { return true })
	if !fractional {
		return
	}
	at.Add(at, d.fewest(verify.Copies))
	below, above := d.Clone(), d.Clone()
	below.Forms[verify.Copies].Max, above.Forms[verify.Copies].Min = at, new(big.Int).Add(at, big.NewInt(1))
	if a, b := relaxationOf(above).closes(), relaxationOf(below).closes(); a && b || (a || b) && !both {
		d.split(verify.Copies, at, (*draft).proveSide)
	}
}

func (d *draft) proveSide() {
	if d.tighten(); !d.isOver() {
		d.prove()
	}
}

// split closes the draft if finish closes both sides.
func (d *draft) split(form int, at *big.Int, finish func(*draft)) {
	if d.splitBy(&verify.Step{Rule: "split", Form: form, At: &verify.Big{Int: *at}}, finish) {
		finish(d)
	}
}

// splitBy takes a step with two sides, and reports whether finish has closed the one below.
func (d *draft) splitBy(step *verify.Step, finish func(*draft)) bool {
	var below *draft
	if d.apply(step, func(c *verify.Case, _ []verify.Int) { below = d.part(c) }) != nil {
		return false
	}
	if finish(below); !below.closed {
		d.Work = -1 // the case no longer holds that side
		return false
	}
	d.steps[len(d.steps)-1].Cases = []verify.Branch{{Proof: below.steps}}
	return true
}

// branch is the way of branch and bound, with tables and a sweep of so much work at each node.
func (d *draft) branch(allowance int64, depth int) {
	if depth > 0 {
		d.tighten()
		d.residues(allowance / leafShare)
		d.within(allowance, func() { d.sweep(verify.Step{Rule: "sweep"}) })
	}
	if d.isOver() || depth > mostDepth {
		return
	} else if len(d.relaxation().open) == 0 {
		d.judgeLastSelection()
		return
	}
	form, at, alone := d.choose()
	d.split(form, at.Add(at, d.fewest(form)), func(side *draft) {
		if price := int64(1); alone { // the limit on the form becomes one on its row
			if side == d {
				price = -1
			}
			side.narrow(verify.Step{Rule: "price", Prices: unit(form, price)})
		}
		side.branch(allowance, depth+1)
	})
}

// judgeLastSelection ends a case that has no open row. Its one selection breaks a limit that the relaxation leaves out, or is better.
func (d *draft) judgeLastSelection() {
	for form := range d.Forms {
		d.narrow(verify.Step{Rule: "round", Form: form})
	}
	if !d.isOver() {
		d.better = d.fewestOfEach()
	}
}

// choose returns a form to split, the copies beyond the fewest at which to, and whether
// the form is of one row. The first of these that the relaxation breaks is taken:
//
//  1. A row that is one of the few off a lattice. Without those, rounding closes much of the gap.
//  2. All copies.
//  3. Where the relaxation swaps a light copy for a heavy one, the rows that are heavier than
//     halfway between them. Few such splits suffice if profit is a smooth function of weight.
//  4. One row.
func (d *draft) choose() (form int, at *big.Int, alone bool) {
	r := d.relaxation()
	one := func(k int) (int, *big.Int, bool) {
		at, _ := r.count(func(other int) bool { return other == k })
		row := d.Rows[r.open[k]]
		return d.newSet([]int{r.open[k]}), big.NewInt(min(saturated(at), row.High-row.Low-1)), true
	}
	if k := d.stray(); k >= 0 {
		return one(k)
	}
	if at, fractional := r.count(func(int) bool { return true }); fractional {
		return verify.Copies, at, false
	}
	in, out := -1, -1
	for k := range r.open {
		if more := r.heavy.copies[k] - r.light.copies[k]; more > 0 {
			in = k
		} else if more < 0 {
			out = k
		}
	}
	if in >= 0 && out >= 0 {
		heavy, light := d.Rows[r.open[in]], d.Rows[r.open[out]]
		var band []int
		at, fractional := r.count(func(k int) bool {
			row := &d.Rows[r.open[k]]
			if row.Size[verify.Weight] <= heavy.Size[verify.Weight]/2+light.Size[verify.Weight]/2 || !slices.Equal(row.Terms, heavy.Terms) {
				return false
			}
			band = append(band, r.open[k])
			return true
		})
		if fractional {
			return d.newSet(band), at, len(band) == 1
		}
	}
	return one(max(in, out, 0))
}

// stray returns the place of an open row among the few that some lattice lacks, or −1.
func (d *draft) stray() int {
	open := d.relaxation().open
	for _, l := range d.lattices() {
		var strays []int
		for k := 0; k < len(open) && len(strays) <= fewStrays; k++ {
			if d.Rows[open[k]].Size[l.form]%l.modulus != 0 {
				strays = append(strays, k)
			}
		}
		if len(strays) > 0 && len(strays) <= min(fewStrays, len(open)/2) {
			return strays[0]
		}
	}
	return -1
}
